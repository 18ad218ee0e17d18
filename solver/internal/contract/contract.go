package contract

import (
	"context"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// Full finds the best contract whose payment depends on an agent's history.
func Full(ctx context.Context, m *model.Model, o meanfield.Options) (*meanfield.Solution, error) {
	e := newEffort(ctx, m, o)
	n := explore(e)
	if m.RiskAversion == 0 {
		s, err := n.verify(n.solution)
		// The regulator's first choice may need a stake on an infection that cannot happen. Then
		// only a search over the stakes themselves finds what can really be enforced.
		if err != nil || s.Verdict != meanfield.Exploitable {
			return s, err
		}
	}
	a := newAverse(e)
	a.best(a.starts(n)...)
	return a.verify(a.solution)
}

// Flat finds the best levels when everyone gets the same payment and plays the equilibrium.
func Flat(ctx context.Context, m *model.Model, o meanfield.Options) (*meanfield.Solution, error) {
	e := newEffort(ctx, m, o)
	n, f := explore(e), newFlat(e)
	f.best(append(f.starts(n), f.startFrom(n.Grid, func(cell int, t float64, _ []float64) float64 {
		return m.Policy.Level[m.Policy.Step(t)][cell]
	}))...)
	return f.verify(f.solution)
}

// explore roughly solves the full contract for risk-neutral agents. It is the cheapest problem and
// the one that can be searched globally, so it shows the others where to start.
func explore(e *effort) *neutral {
	n := newNeutral(e)
	n.choose(false)
	// Letting an epidemic run and holding it down are often two separate minima.
	n.best(n.startAt(nil), n.startAt(n.AtRisk))
	if e.model.Regulator.ReviewEvery > 0 {
		n.choose(true)
		n.best(func() {}, n.startAt(nil), n.startAt(n.AtRisk), n.startAt(n.Infectious))
	}
	return n
}

func (r *responsive) starts(n *neutral) []func() {
	return []func(){
		r.startFrom(n.Grid, func(cell int, _ float64, row []float64) float64 { return n.Level.Of(row)[cell] }),
		r.startFrom(n.Grid, func(cell int, _ float64, _ []float64) float64 { return r.Regulator.Lowest[cell] }),
	}
}
