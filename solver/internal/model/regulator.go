package model

import (
	"cmp"
	"math"

	"cordon/solver/internal/formula"
)

// Regulator holds the regulator's objective and limits.
type Regulator struct {
	Reservation float64
	ReviewEvery float64
	// From is the day on which an optimum takes over from the fixed policy.
	From             float64
	SameForAllGroups bool
	// By cell, and 0 for deceased cells. AdviceWeight includes the group's size.
	Advised, AdviceWeight []float64
	// Lowest and Highest bound an announcement: levers, then levels.
	Lowest, Highest []float64
	Terms           []Term
	Limits          []Limit
	// Formulas holds those of the terms and the limits.
	Formulas Formulas
	// WithoutLives leaves what agents count for deaths out of the objective, as the frontier needs.
	WithoutLives bool
}

// A Gauge is a quantity that the regulator minds: the share of some cells or, without any, one of its formulas.
type Gauge struct {
	Cells []int
	Slot  int
}

// A Term costs Weight·x or Weight·x², where x = max(0, gauge − Above). With Above at 0, x is the gauge itself.
type Term struct {
	Gauge
	Weight, Above float64
	Squared       bool
	// Final terms count once, at the horizon. The others count every day.
	Final bool
}

// A Limit bounds a gauge at every instant, or its undiscounted integral if InTotal.
type Limit struct {
	Gauge
	AtMost  float64
	InTotal bool
}

// LimitSlack is the part of its scale by which a limit that is kept may be passed.
const LimitSlack = 1e-3

// Scale is the size that an excess over the limit is relative to. For a limit of 0 it is a hundredth of a unit.
func (l *Limit) Scale() float64 { return cmp.Or(math.Abs(l.AtMost), 0.01) }

// Kept reports whether a reading keeps the limit.
func (l *Limit) Kept(reading float64) bool { return reading <= l.AtMost+LimitSlack*l.Scale() }

// Depends says what a gauge can change with.
func (m *Model) Depends(g *Gauge) formula.Dependence {
	if g.Cells != nil {
		return formula.OnShares
	}
	for _, o := range m.Regulator.Formulas.Program.Outputs {
		if o.Slot == g.Slot {
			return o.Depends
		}
	}
	return 0
}

// Cost returns the term's value and slope at a reading of its gauge.
func (t *Term) Cost(reading float64) (value, slope float64) {
	x := reading - t.Above
	switch {
	case x < 0 && t.Above > 0:
		return 0, 0
	case t.Squared:
		return t.Weight * x * x, 2 * t.Weight * x
	}
	return t.Weight * x, t.Weight
}

// Aims reads the regulator's gauges at one instant. Each goroutine needs its own.
type Aims struct {
	Evaluator
	weighed bool
}

// NewAims returns a reader of the model's gauges.
func (m *Model) NewAims() Aims { return Aims{Evaluator: m.NewEvaluator(&m.Regulator.Formulas)} }

// Read returns a gauge's value at a row's inputs and some shares.
func (a *Aims) Read(g *Gauge, row, share []float64) float64 {
	if g.Cells == nil {
		return a.At(row, share)[g.Slot]
	}
	total := 0.0
	for _, i := range g.Cells {
		total += share[i]
	}
	return total
}

// Weigh adds weight times a gauge's gradient to a row of derivatives. For formulas that is put off until Flush.
func (a *Aims) Weigh(bar []float64, g *Gauge, weight float64) {
	if g.Cells == nil {
		a.Bar[g.Slot] += weight
		a.weighed = a.weighed || weight != 0
	}
	for _, i := range g.Cells {
		bar[a.share.From+i] += weight
	}
}

// Flush completes the gradient of the gauges weighed, at a row.
func (a *Aims) Flush(bar, row []float64, extent Extent) {
	if a.weighed {
		a.flush(bar, row, extent)
	}
}

func (a *Aims) flush(bar, row []float64, extent Extent) {
	if extent.Concerns(a.Machine.Depends) {
		a.At(row, a.share.Of(row))
		a.VJP(bar)
	}
	clear(a.Bar)
	a.weighed = false
}

// AdviceCost is f₀(λ).
func (r *Regulator) AdviceCost(level []float64) float64 {
	// Two sums in turn need not wait for each other.
	total, other := 0.0, 0.0
	level, advised := level[:len(r.AdviceWeight)], r.Advised[:len(r.AdviceWeight)]
	for i, weight := range r.AdviceWeight {
		gap := level[i] - advised[i]
		total, other = other, total+weight*gap*gap
	}
	return (total + other) / 2
}

// AdviceVJP adds the gradient of f₀ to levelBar.
func (r *Regulator) AdviceVJP(levelBar, level []float64) {
	weight, level, advised := r.AdviceWeight[:len(levelBar)], level[:len(levelBar)], r.Advised[:len(levelBar)]
	for i := range levelBar {
		levelBar[i] += weight[i] * (level[i] - advised[i])
	}
}

// ReviewDates returns the first day, each date on which levels may change, and the horizon. Without reviews
// it returns just the two ends.
func (m *Model) ReviewDates() []float64 {
	dates := []float64{m.Begin}
	if every := m.Regulator.ReviewEvery; every > 0 {
		for k := 1.0; m.Begin+k*every < m.Days*(1-1e-12); k++ {
			dates = append(dates, m.Begin+k*every)
		}
	}
	return append(dates, m.Days)
}

// CountsDeaths reports whether a term has a part that is counted for deaths: all of it, if its states are all
// deceased, or else the deceased's share of a term that is linear throughout.
func (m *Model) CountsDeaths(t *Term) bool {
	dead := 0
	for _, i := range t.Cells {
		if m.Deceased[i] {
			dead++
		}
	}
	return dead > 0 && (dead == len(t.Cells) || !t.Squared && t.Above == 0)
}

// LivesIn is that part of a term's cost.
func (m *Model) LivesIn(t *Term, share []float64) float64 {
	if !m.CountsDeaths(t) {
		return 0
	}
	dead := 0.0
	for _, i := range t.Cells {
		if m.Deceased[i] {
			dead += share[i]
		}
	}
	cost, _ := t.Cost(dead)
	return cost
}
