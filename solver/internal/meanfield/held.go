package meanfield

import (
	"context"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// A Held contract stays as it was announced, whatever the model's numbers turn out to be. Solves may share one.
type Held struct {
	// Plan is that of a flat contract, to which agents find their equilibrium.
	Plan *policy.Schedule
	// Terms are those of a full one, from [Solution.FullTerms].
	Terms *mesh.Mesh
	// Past, if set, is a warm start for the fixed policy, which holds until Regulator.From.
	Past *mesh.Mesh
}

// FullTerms returns a full contract's announcements and stakes. They do not depend on any arena.
func (s *Solution) FullTerms() *mesh.Mesh { return s.Mesh.Extract(mesh.Columns{To: s.Stakes.To}) }

// Instant returns the solver's scratch space, which is free between solves.
func (s *Solver) Instant() (*model.Instant, *model.Aims) {
	s.game.Reload()
	return s.game.Instant, &s.game.Aims
}

// Hold is Solve under a contract. As for an optimum, agents do not foresee one that starts after day 0.
func (s *Solver) Hold(ctx context.Context, h *Held, o Options) (*Solution, error) {
	if s.game.Regulator.From == s.game.Begin {
		return s.hold(ctx, h, o)
	}
	before := o
	before.Warm = h.Past
	past, err := s.Solve(ctx, before)
	if err != nil {
		return nil, err
	}
	later, err := NewSolver(past.Onward(), true).hold(ctx, h, o)
	if err != nil {
		return nil, err
	}
	return past.Then(ctx, later)
}

func (s *Solver) hold(ctx context.Context, h *Held, o Options) (*Solution, error) {
	g := s.game
	s.begin(ctx, &o)
	if h.Terms == nil {
		solution := s.under(h.Plan, o)
		solution.Pay = FlatPayment
		solution.settleAccounts()
		return solution.finish(ctx, o.Care)
	}
	g.Stakes.To, s.warmEdges = h.Terms.Width, h.Terms.Edges(s.warmEdges[:0])
	defer func() { g.Stakes = g.Stake }()
	g.NewMesh(h.Terms.Width, s.warmEdges)
	g.Mesh.Sample(g.Announced, h.Terms, g.Announced)
	g.Mesh.Sample(g.Stakes, h.Terms, g.Stakes)
	if o.Care == Verified {
		return g.follow(o, AccountPayment, func(local float64) { g.ValueContract(local) }).finish(ctx, Adapted)
	}
	ok := g.Forward(o.Local())
	if g.RiskAversion > 0 {
		g.ValueContract(o.Local())
	}
	solution := g.Summarise(&s.unverified, AccountPayment)
	if !ok {
		solution.Verdict = Unsettled
	}
	return solution.finish(ctx, o.Care)
}
