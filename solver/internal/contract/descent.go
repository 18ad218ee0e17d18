package contract

import (
	"context"
	"math"
	"slices"

	"cordon/solver/internal/boxmin"
	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// An effort is what all searches for one contract share.
type effort struct {
	ctx     context.Context
	model   *model.Model
	options meanfield.Options
	budget  *meanfield.Budget
	// reserve is the part of the budget that the search under way must leave.
	reserve float64
	course  meanfield.Course
	record  func(gain float64)
}

func newEffort(ctx context.Context, m *model.Model, o meanfield.Options) *effort {
	e := &effort{ctx: ctx, model: m, options: o, budget: meanfield.NewBudget(ctx)}
	e.record = e.course.Recorder(o)
	return e
}

func (e *effort) spent() bool { return e.budget.Used() >= 1-e.reserve }

func (e *effort) proceed(gain float64) bool {
	e.record(min(gain, 1))
	return !e.spent()
}

// roughly is how closely each start is followed before the best is chosen.
const roughly = 1e-5

// refine adapts the mesh to the controls, and reports whether that changed it much.
func (p *planner) refine(local float64) bool {
	before := slices.Clone(p.Grid.Panels)
	if p.objective.cost(local) < math.Inf(1) {
		p.objective.adjoin(local)
	} else {
		// Interpolating ragged controls can overshoot into overflow.
		p.Grid.Panels = before
	}
	return len(p.Grid.Panels) > len(before)+len(before)/10
}

// descend finds the minimum below the grid's controls, on a mesh that it adapts as it goes.
func (p *planner) descend(tolerance, local float64) boxmin.Outcome {
	p.refine(local)
	for round := 1; ; round++ {
		out := p.settle(tolerance, 50*round)
		const rounds = 12
		if round == rounds || p.spent() || math.IsInf(out.Cost, 1) {
			return out
		}
		done := out.Gain <= tolerance || out.Stalled
		if done && p.objective.escape(out, tolerance) {
			done = false
		}
		if !p.refine(local) && done {
			return out
		}
	}
}

// settle minimises on the mesh as it is, until the rounded ceilings are as good as the true ones.
func (p *planner) settle(tolerance float64, steps int) boxmin.Outcome {
	previous := math.Inf(1)
	for update := 1; ; update++ {
		out := p.minimise(tolerance, steps)
		shortfall := p.terms.update(p.Grid)
		out.Cost += shortfall
		shortfall /= max(1, math.Abs(out.Cost))
		const updates = 12
		if !(shortfall > max(tolerance, p.options.Tolerance/4)) || update == updates || p.spent() {
			return out
		}
		if shortfall > previous/3 && out.Gain < shortfall/10 {
			p.terms.rounding = max(p.terms.rounding/3, 1e-3)
		}
		previous = shortfall
	}
}

// best descends from each start, and leaves the lowest minimum on the grid. It reports whether all
// starts came to the same cost. Where each is slow, it tries only the first two.
func (p *planner) best(starts ...func()) (agreed bool) {
	var winner *grid.Grid
	lowest, highest, before := math.Inf(1), math.Inf(-1), p.budget.Used()
	defer func() { p.reserve = 0 }()
	for k, start := range starts {
		if used := p.budget.Used(); k > 0 && used > 0.5 || k > 1 && used > before+0.05 {
			break
		}
		start()
		p.Grid.Limit, p.terms.rounding = p.objective.limit, firstRounding
		// This makes the start keep to the review dates.
		p.gather()
		p.scatter(p.x)
		out := p.descend(roughly, max(p.options.Local(), 2e-3))
		// A rough way down can leave a mesh far finer than the minimum needs.
		margin := roughly * math.Abs(out.Cost)
		if k == 0 || out.Cost+margin < lowest || out.Cost-margin < lowest && 3*p.Grid.Size() < winner.Size() {
			winner, lowest = p.Grid, out.Cost
		}
		// No further start may leave too little to finish the best one.
		p.reserve = max(0.4, 0.8-p.budget.Used())
		highest = max(highest, out.Cost)
	}
	p.Grid = winner
	return highest-lowest < 20*roughly*max(1, math.Abs(lowest))
}

// verify polishes the minimum on the grid, then again on a mesh twice as fine, and refines until
// the two agree. Then solution must total the grid.
func (p *planner) verify(solution func() *meanfield.Solution) (*meanfield.Solution, error) {
	// The cost is flat at its minimum, so it must be far more exact than the other figures need be.
	tolerance, local := p.options.Tolerance/1000, p.options.Local()
	for round := 1; ; round++ {
		coarse := p.descend(tolerance*10, local)
		mesh := p.Grid
		if !p.spent() {
			p.Grid = mesh.Halve()
		}
		fine := p.settle(tolerance, 300*round)
		if math.IsInf(fine.Cost, 1) {
			p.Grid = mesh
			fine = p.settle(tolerance, 0)
		}
		if err := p.ctx.Err(); err != nil {
			return nil, err
		}
		s := solution()
		s.Course = p.course
		size := max(1, math.Abs(fine.Cost))
		s.Error = (meanfield.Richardson*math.Abs(fine.Cost-coarse.Cost)+math.Abs(s.RegulatorCost()-fine.Cost))/size + fine.Gain
		const rounds = 6
		switch {
		case math.IsInf(fine.Cost, 1):
			s.Verdict, s.Error = meanfield.Unsettled, 1
		case s.Error <= p.options.Tolerance && p.Grid != mesh:
			s.Verdict = meanfield.Converged
		case round < rounds && !p.spent() && !p.Grid.Full():
			if round == 1 {
				p.Grid = mesh
			}
			local, p.Strict = local/6, round > 2
			continue
		case fine.Gain > s.Error/2:
			s.Verdict = meanfield.Unsettled
		default:
			s.Verdict = meanfield.Inaccurate
		}
		if err := s.Score(p.ctx); err != nil {
			return nil, err
		}
		if s.Verdict == meanfield.Converged && s.Tempting(p.options.Tolerance) {
			s.Verdict = meanfield.Exploitable
		}
		return s, nil
	}
}
