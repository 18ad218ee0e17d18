package meanfield

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// Reprice works out a contract's cheapest payments anew, for a model that differs only in its reservation cost.
func (s *Solution) Reprice(m *model.Model) {
	s.Model, s.Start = m, nil
	s.settleAccounts()
}

// Recount totals a contract's flow anew, for a model that differs only in what the regulator minds.
func (s *Solution) Recount(ctx context.Context, m *model.Model) {
	exploitability := s.Exploitability
	s.Model = m
	s.tally(NewGame(ctx, m, nil))
	s.settleAccounts()
	s.Exploitability = exploitability
}

// settleAccounts works out the payments from what agents bear.
func (s *Solution) settleAccounts() {
	m, gross := s.Model, s.Gross()
	kappa := m.Regulator.Reservation
	switch s.Pay {
	case PolicyPayment:
		s.PayByPolicy(m, s.Final())
	case FlatPayment:
		s.AgentCost, s.Payment = kappa, m.Money(gross-kappa)
		s.Compensation = s.Payment
	case AccountPayment:
		v := m.Value.Of(s.Mesh.First())
		s.AgentCost = kappa
		if s.Start == nil {
			s.Start = cheapestStart(m, v)
		} else {
			s.AgentCost = floats.Dot(m.Initial, s.Start)
		}
		s.Payment, s.Compensation = gross-s.AgentCost, gross-kappa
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

// PayByPolicy sets the payments of the fixed policy, given the shares at the horizon.
func (t *Totals) PayByPolicy(m *model.Model, final []float64) {
	t.AgentCost, t.Payment = t.Gross()-t.Paid, t.Paid
	discount := m.PresentValue(m.Days)
	for i, share := range final {
		t.AgentCost -= discount * share * m.Utility(m.Payment[i])
		t.Payment += discount * share * m.Payment[i]
	}
	if t.Compensation = t.Gross() - m.Regulator.Reservation; m.RiskAversion == 0 {
		return
	}
	t.Compensation = 0
	for i, share := range final {
		t.Compensation += max(share, 0) * m.Money(m.Utility(m.Payment[i])+t.AgentCost-m.Regulator.Reservation)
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

// stakes sets dst to the stake on every edge at a row. A risk-neutral contract needs none on what agents cannot
// choose; otherwise an edge without one in the row has the gap in their values.
func (s *Solution) stakes(dst, row []float64) {
	m := s.Model
	if clear(dst); s.Pay != AccountPayment || m.RiskAversion > 0 {
		m.Gaps(dst, m.Value.Of(row))
	}
	copy(dst, s.Stakes.Of(row))
}

// writeTerms works out a full contract's pay at every point of the mesh. It is both what is reported and what
// the exploitability is scored against.
func (s *Solution) writeTerms(in *model.Instant) {
	m, stake := s.Model, make([]float64, len(s.Model.Edges))
	s.dailyPay = s.Mesh.Like(m.Cells())
	for k := range s.Mesh.Panels {
		for point := range mesh.Points {
			row := s.Mesh.Panels[k].Row(point)
			in.Load(row)
			s.stakes(stake, row)
			in.Pay(s.dailyPay.Panels[k].Row(point), m.Level.Of(row), m.Action.Of(row), stake)
		}
	}
}
