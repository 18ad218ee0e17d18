package meanfield

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// Totals sum a flow up, per head.
type Totals struct {
	Peak, PeakDay, Infections float64
	// Illness and Deviation are the two parts of agents' running cost.
	Illness, Deviation float64
	// Terms and Advice are the regulator's own costs.
	Terms  []float64
	Advice float64
	// AgentCost is net of the utility of the payment, whose mean is Payment. Compensation is the
	// mean payment that would bring AgentCost to the reservation cost.
	AgentCost, Payment, Compensation float64
	Exploitability                   float64
}

// RegulatorCost is the regulator's objective.
func (t *Totals) RegulatorCost() float64 { return floats.Sum(t.Terms) + t.Advice + t.Payment }

// CompensatedCost is the regulator's objective, had it to pay Compensation.
func (t *Totals) CompensatedCost() float64 { return floats.Sum(t.Terms) + t.Advice + t.Compensation }

func (s *Solution) tally() {
	m := s.Model
	s.Terms = make([]float64, len(m.Regulator.Terms))
	for k := range s.Grid.Panels {
		p := &s.Grid.Panels[k]
		for point, weight := range &grid.Boole {
			row, days := p.Row(point), weight*(p.To-p.From)
			s.AddDays(m, days, s.Share.Of(row), s.Level.Of(row), s.Contact.Of(row))
			s.Infections += days * m.Incidence(s.Share.Of(row), s.Contact.Of(row), s.Forces.Of(row))
		}
	}
	for k := range m.Regulator.Terms {
		s.Terms[k] = s.termCost(&m.Regulator.Terms[k])
	}
	s.findPeak()
	s.settleAccounts()
}

// AddDays adds the agents' running costs and the advice cost of some days.
func (t *Totals) AddDays(m *model.Model, days float64, share, level, contact []float64) {
	illness, deviation := m.RunningCosts(share, level, contact)
	t.Illness += days * illness
	t.Deviation += days * deviation
	t.Advice += days * m.Regulator.AdviceCost(level)
}

// AddTerms adds the regulator's daily terms for some days, or else its final ones.
func (t *Totals) AddTerms(m *model.Model, days float64, share []float64, final bool) {
	for k := range m.Regulator.Terms {
		if term := &m.Regulator.Terms[k]; term.Final == final {
			cost, _ := term.Cost(term.Total(share))
			t.Terms[k] += days * cost
		}
	}
}

func (s *Solution) termCost(term *model.Term) float64 {
	if term.Final {
		cost, _ := term.Cost(term.Total(s.Share.Of(s.Grid.Last())))
		return cost
	}
	total := 0.0
	for k := range s.Grid.Panels {
		p := &s.Grid.Panels[k]
		var share grid.Quartic
		for point := range share {
			share[point] = term.Total(s.Share.Of(p.Row(point)))
		}
		// The cost has a kink at the ceiling, so only the stretches above it are integrated.
		total += (p.To - p.From) * share.MeanAbove(term.Above, func(x float64) float64 {
			cost, _ := term.Cost(x)
			return cost
		})
	}
	return total
}

func (s *Solution) findPeak() {
	s.Peak = math.Inf(-1)
	for k := range s.Grid.Panels {
		p := &s.Grid.Panels[k]
		var infectious grid.Quartic
		for point := range infectious {
			infectious[point] = s.Model.InfectiousShare(s.Share.Of(p.Row(point)))
		}
		// The margin keeps the first day of a level stretch from losing to rounding.
		if at, peak := infectious.Highest(); peak > s.Peak+1e-14*peak {
			s.Peak, s.PeakDay = peak, p.From+at*(p.To-p.From)
		}
	}
	s.Peak = model.Clip(s.Peak, 0, 1)
}

// Reprice works out a contract's cheapest payments anew, for a model that differs only in its reservation cost.
func (s *Solution) Reprice(m *model.Model) {
	s.Model, s.Start = m, nil
	s.settleAccounts()
}

// settleAccounts works out the payments from the running costs.
func (s *Solution) settleAccounts() {
	m, running := s.Model, s.Illness+s.Deviation
	kappa := m.Regulator.Reservation
	switch s.Pay {
	case PolicyPayment:
		s.payByPolicy(s.Share.Of(s.Grid.Last()))
	case FlatPayment:
		s.AgentCost, s.Payment = kappa, m.Money(running-kappa)
		s.Compensation = s.Payment
	case AccountPayment:
		v := s.Value.Of(s.Grid.First())
		s.AgentCost = kappa
		if s.Start == nil {
			s.Start = cheapestStart(m, v)
		} else {
			s.AgentCost = floats.Dot(m.Initial, s.Start)
		}
		s.Payment, s.Compensation = running-s.AgentCost, running-kappa
		if m.RiskAversion > 0 {
			s.Payment, s.Compensation = 0, 0
			for i, share := range m.Initial {
				if share > 0 {
					s.Payment += share * m.Money(v[i]-s.Start[i])
					s.Compensation += share * m.Money(v[i]-s.Start[i]+s.AgentCost-kappa)
				}
			}
		}
	}
}

func (s *Solution) payByPolicy(final []float64) {
	m := s.Model
	s.AgentCost, s.Payment, s.Compensation = s.Illness+s.Deviation, 0, 0
	for i, share := range final {
		s.AgentCost -= share * m.Utility(m.Payment[i])
		s.Payment += share * m.Payment[i]
	}
	for i, share := range final {
		s.Compensation += max(share, 0) * m.Money(m.Utility(m.Payment[i])+s.AgentCost-m.Regulator.Reservation)
	}
}

// cheapestStart is the y₀ with mean κ that costs least. It makes up to risk-averse agents for the
// state in which they happen to start.
func cheapestStart(m *model.Model, v []float64) []float64 {
	start, mean := make([]float64, len(v)), floats.Dot(m.Initial, v)
	for i := range start {
		if start[i] = m.Regulator.Reservation; m.RiskAversion > 0 {
			start[i] += v[i] - mean
		}
	}
	return start
}
