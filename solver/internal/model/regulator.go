package model

import "math"

// Regulator holds the regulator's objective and limits.
type Regulator struct {
	Reservation float64
	ReviewEvery float64
	// By cell. AdviceWeight includes the group's size. All are 0 for deceased cells.
	Advised, AdviceWeight, Lowest, Highest []float64
	Terms                                  []Term
}

// A Term costs Weight·x or Weight·x², where x = max(0, share of Cells − Above).
type Term struct {
	Cells         []int
	Weight, Above float64
	Squared       bool
	// Final terms count once, at the horizon. The others count every day.
	Final bool
}

// Total is the share of the term's cells.
func (t *Term) Total(share []float64) float64 {
	total := 0.0
	for _, i := range t.Cells {
		total += share[i]
	}
	return total
}

// Cost returns the term's value and slope at a total share of its cells.
func (t *Term) Cost(total float64) (value, slope float64) {
	x := total - t.Above
	switch {
	case x < 0 && t.Above > 0:
		return 0, 0
	case t.Squared:
		return t.Weight * x * x, 2 * t.Weight * x
	}
	return t.Weight * x, t.Weight
}

// StateCost returns c₀(p), or C₀(p) if final, and adds its gradient to grad unless that is nil.
func (r *Regulator) StateCost(grad, share []float64, final bool) float64 {
	total := 0.0
	for k := range r.Terms {
		t := &r.Terms[k]
		if t.Final != final {
			continue
		}
		value, slope := t.Cost(t.Total(share))
		total += value
		if grad != nil {
			for _, i := range t.Cells {
				grad[i] += slope
			}
		}
	}
	return total
}

// AdviceCost is f₀(λ).
func (r *Regulator) AdviceCost(level []float64) float64 {
	total := 0.0
	for i, weight := range r.AdviceWeight {
		gap := level[i] - r.Advised[i]
		total += weight * gap * gap
	}
	return total / 2
}

// ReviewDates returns 0, each date on which levels may change, and the horizon. Without reviews
// it returns just the two ends.
func (m *Model) ReviewDates() []float64 {
	dates := []float64{0}
	if every := m.Regulator.ReviewEvery; every > 0 {
		for k := 1.0; k*every < m.Days*(1-1e-12); k++ {
			dates = append(dates, k*every)
		}
	}
	return append(dates, m.Days)
}

// Utility is U(ξ).
func (m *Model) Utility(payment float64) float64 {
	if a := m.RiskAversion; a > 0 {
		return math.Log1p(a*payment) / a
	}
	return payment
}

// Money is U⁻¹, the payment that has a given utility.
func (m *Model) Money(utility float64) float64 {
	if a := m.RiskAversion; a > 0 {
		return math.Expm1(a*utility) / a
	}
	return utility
}
