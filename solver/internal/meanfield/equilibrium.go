package meanfield

import (
	"context"
	"math"
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// Options are common to the deterministic methods.
type Options struct {
	// Tolerance is the error sought in the totals, relative to max(1, value).
	Tolerance float64
	// Progress, if set, hears of each iteration.
	Progress func(iteration int, value float64)
	// Warm, if set, is the [Solution.WarmStart] of a similar equilibrium. Solves may share one.
	Warm *mesh.Mesh
	// Arena, if set, lends memory to the solution, which is void once that is reset.
	Arena *mesh.Arena
	Care  Care
	// CurvesOnly lets a solve that is not Verified leave its totals out.
	CurvesOnly bool

	// remesh takes only the stakes from Warm, whatever the care.
	remesh bool
}

// Care says how far a solve goes to know its error.
type Care int

// The degrees of care. Only the first gives an error estimate and the exploitability.
const (
	// Verified solves again on a mesh twice as fine, and refines until the two agree.
	Verified Care = iota
	// Adapted starts from the mesh of Warm, if any, and splits its panels to meet the tolerance.
	Adapted
	// Frozen keeps the mesh of Warm, so that the result is smooth in the model's numbers.
	Frozen
)

// Local is the tolerance on one panel of the first mesh that usually meets the global one. A verified solve
// goes on to halve that mesh, which gains a factor of 16.
func (o *Options) Local() float64 {
	switch {
	case o.Care == Verified:
		return math.Min(200*o.Tolerance, 0.01)
	case o.Care == Frozen && o.Warm != nil:
		return 0
	}
	return math.Min(15*o.Tolerance, 0.002)
}

// A Solver solves a model under its fixed policy, again and again as the model's numbers change.
type Solver struct {
	game      *Game
	iteration *Iteration
	adapts    bool
	log       Convergence
	// comply is kept, since making it would allocate.
	comply func(row, share []float64)
	// unverified is the memory of a solution that is not Verified.
	unverified Solution
	warmEdges  []float64
}

// NewSolver returns a solver for the Nash equilibrium or, if nobody adapts, for free spread.
func NewSolver(m *model.Model, adapts bool) *Solver {
	s := &Solver{game: NewGame(context.Background(), m, nil), adapts: adapts}
	s.iteration = NewIteration(s.game, new(Budget))
	s.iteration.Log = &s.log
	if s.comply = s.game.Comply; !adapts {
		s.game.Behave = s.comply
	}
	return s
}

// Model is the model that the solver was made for.
func (s *Solver) Model() *model.Model { return s.game.Model }

// Equilibrium solves the Nash equilibrium under the model's policy.
func Equilibrium(ctx context.Context, m *model.Model, o Options) (*Solution, error) {
	return NewSolver(m, true).Solve(ctx, o)
}

// FreeSpread solves the epidemic in which everyone keeps to the model's policy.
func FreeSpread(ctx context.Context, m *model.Model, o Options) (*Solution, error) {
	return NewSolver(m, false).Solve(ctx, o)
}

// Solve takes up the model's present numbers. The solution is valid until the next call. With an arena that the
// caller resets, and less than Verified care, a model without rules is solved without allocating. A formula that
// fails on the way gives a [*model.Fault].
func (s *Solver) Solve(ctx context.Context, o Options) (*Solution, error) {
	g := s.game
	s.begin(ctx, &o)
	g.payAtEnd()
	var solution *Solution
	var err error
	if len(g.Policy.Rules) > 0 {
		solution, err = s.withRules(o)
	} else {
		solution = s.under(&g.Schedule, o)
	}
	if err != nil {
		return nil, err
	}
	return solution.finish(ctx, o.Care)
}

// begin forgets the last solve, and drops a warm start of another model's shape.
func (s *Solver) begin(ctx context.Context, o *Options) {
	g := s.game
	g.Ctx, g.Arena = ctx, o.Arena
	g.Reload()
	s.iteration.Forget()
	s.iteration.Budget.Renew(ctx)
	s.log = Convergence{History: s.log.History[:0], progress: o.Progress}
	if o.Warm != nil && o.Warm.Width != g.Acting {
		o.Warm = nil
	}
}

func (g *Game) payAtEnd() {
	for i, payment := range g.Payment {
		g.Terminal[i] = g.FinalCost[i] - g.Utility(payment)
	}
}

// under solves for an announcement that is known beforehand.
func (s *Solver) under(schedule *policy.Schedule, o Options) *Solution {
	g := s.game
	if s.warmEdges = s.warmEdges[:0]; o.Warm != nil && o.Care != Verified && !o.remesh {
		s.warmEdges = o.Warm.Edges(s.warmEdges)
	}
	g.NewMesh(g.Stake.To, schedule.Time, s.warmEdges)
	g.Announce(schedule)
	var solution *Solution
	switch {
	case o.Care != Verified:
		solution = s.unchecked(o, s.adapts && !g.Indifferent(schedule.Values...))
	case s.adapts:
		solution = s.equilibrium(o)
	default:
		solution = g.follow(o, PolicyPayment, func(float64) {})
	}
	solution.Cuts = schedule.Time
	return solution
}

// Indifferent reports whether no state is better than another under some announcements, as in a model without costs.
// Every stake is then 0.
func (g *Game) Indifferent(announcements ...[]float64) bool {
	nonzero, costs := func(x float64) bool { return x != 0 }, g.Slots.DailyCost
	varying := func(o formula.Output) bool { return costs.Holds(o.Slot) }
	// Nobody can meet a level above 1, and falling short of it costs.
	beyondReach := func(announced []float64) bool { return slices.Max(announced[g.Policy.Levers:]) > 1 }
	return !g.Priced && !slices.ContainsFunc(costs.Of(g.Coefficients.Values), nonzero) && !slices.ContainsFunc(g.Terminal, nonzero) &&
		!slices.ContainsFunc(g.Coefficients.Program.Outputs, varying) && !slices.ContainsFunc(announcements, beyondReach)
}

func (s *Solver) unchecked(o Options, iterate bool) *Solution {
	g, it, ok := s.game, s.iteration, false
	if iterate {
		if o.Warm != nil {
			g.Mesh.Sample(g.Stake, o.Warm, mesh.Columns{To: g.Acting})
		}
		first := it.Sweep(o.Local())
		if ok = first <= o.Tolerance; !ok {
			if first < 0.5 {
				it.Adopt()
			}
			ok = it.Solve(o.Tolerance, max(o.Local(), o.Tolerance))
		}
		// The mesh was adapted to a flow that agents have since left far behind.
		if ok && first > 0.05 && o.Local() > 0 && it.Sweep(o.Local()) > o.Tolerance {
			ok = it.Solve(o.Tolerance, o.Local())
		}
	} else {
		behave := g.Behave
		g.Behave = s.comply
		ok = g.Forward(o.Local())
		g.Behave = behave
	}
	solution := &s.unverified
	// The totals are also where a formula's fault on the way is found.
	if o.CurvesOnly && g.Coefs.Machine.Depends|g.Aims.Machine.Depends == 0 {
		*solution = Solution{Model: g.Model, Mesh: g.Mesh, Stakes: g.Stakes}
	} else {
		g.Summarise(solution, PolicyPayment)
	}
	if solution.Convergence = s.log; !ok {
		solution.Verdict = Unsettled
	}
	return solution
}

func (s *Solver) equilibrium(o Options) *Solution {
	g, it := s.game, s.iteration
	// First sweeps show roughly where the epidemic will be, and so where the mesh is needed.
	if o.Warm != nil {
		g.Mesh.Sample(g.Stake, o.Warm, mesh.Columns{To: g.Acting})
		it.Sweep(o.Local())
		g.Mesh.Sample(g.Stake, o.Warm, mesh.Columns{To: g.Acting})
	} else if first := it.Sweep(o.Local()); first > o.Tolerance && first < 0.5 {
		it.Adopt()
		it.Sweep(o.Local())
		it.Adopt()
	}
	return g.verify(o, &s.log, PolicyPayment, func(tolerance, local float64) bool {
		// Where plain iteration was seen to converge, half a sweep on a new mesh does the work of a whole one.
		if h := s.log.History; len(h) > 1 && h[len(h)-1] < 10*o.Tolerance && h[1] < h[0]/10 {
			it.Anticipate()
		}
		return it.Solve(tolerance, local)
	}, func(local float64) { it.Sweep(local) })
}
