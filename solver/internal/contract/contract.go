package contract

import (
	"context"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// Full finds the best contract whose payment depends on an agent's history.
func Full(ctx context.Context, m *model.Model, o meanfield.Options) (*meanfield.Solution, error) {
	return search(ctx, m, o, bestFull)
}

// Flat finds the best levels when everyone gets the same payment and plays the equilibrium.
func Flat(ctx context.Context, m *model.Model, o meanfield.Options) (*meanfield.Solution, error) {
	return search(ctx, m, o, bestFlat)
}

// search leaves out the reservation cost of risk-neutral agents. It only shifts the payment, and a large
// one would loosen every relative tolerance.
func search(ctx context.Context, m *model.Model, o meanfield.Options, best func(*effort) (*meanfield.Solution, error)) (*meanfield.Solution, error) {
	searched := *m
	if m.RiskAversion == 0 {
		searched.Regulator.Reservation = 0
	}
	s, err := best(newEffort(ctx, &searched, o))
	if err == nil {
		s.Reprice(m)
	}
	return s, err
}

func bestFull(e *effort) (*meanfield.Solution, error) {
	n := explore(e)
	if e.model.RiskAversion == 0 {
		s, err := n.verify(n.solution)
		if err == nil && s.Verdict == meanfield.Exploitable {
			n.keepSomeRisk()
			s, err = n.verify(n.solution)
		}
		// The regulator's first choice may still need a stake on an infection that cannot happen. Then
		// only a search over the stakes themselves finds what can really be enforced.
		if err != nil || s.Verdict != meanfield.Exploitable {
			return s, err
		}
	}
	a := newAverse(e)
	a.best(a.starts(n)...)
	return a.verify(a.solution)
}

func bestFlat(e *effort) (*meanfield.Solution, error) {
	m, n, f := e.model, explore(e), newFlat(e)
	f.best(append(f.starts(n), f.startFrom(n.Grid, func(cell int, t float64, _ []float64) float64 {
		return m.Policy.Level[m.Policy.Step(t)][cell]
	}))...)
	return f.verify(f.solution)
}
