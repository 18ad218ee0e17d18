package contract

import (
	"cmp"
	"context"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// The default tolerances. Limits are kept to a thousandth, so beside them a much more exact cost would mean nothing.
const smoothTolerance, abruptTolerance = 1e-6, 1e-4

// work is what all searches for one contract share.
type work struct {
	ctx     context.Context
	model   *model.Model
	options meanfield.Options
	budget  *meanfield.Budget
	// reserve is the part of the budget that the search under way must leave.
	reserve float64
	// precision is the relative gain that it is still after, and gain the one that its last step had in sight.
	precision, gain float64
	log             meanfield.Convergence
	abrupt          bool

	// merged is the known minimum that the start under way has all but reached, if any.
	merged *minimum
	// See model.LevelSets and normalLife.
	sets            [][]int
	normal, advised []float64
	// strictest is the announcement of a full lockdown, with each lever at its farther bound.
	strictest []float64
	// scale is about what the optimum will cost, once costScale has been asked.
	scale float64
	trial *trial
}

func newWork(ctx context.Context, m *model.Model, o meanfield.Options) *work {
	w := &work{ctx: ctx, model: m, options: o, budget: meanfield.NewBudget(ctx), precision: roughly, log: meanfield.NewConvergence(o), sets: m.LevelSets()}
	w.normal, w.advised = normalLife(m, w.sets)
	w.strictest = slices.Clone(m.Regulator.Lowest)
	for k, normal := range w.normal[:m.Policy.Levers] {
		if highest := m.Regulator.Highest[k]; highest-normal > normal-w.strictest[k] {
			w.strictest[k] = highest
		}
	}
	if w.abrupt = w.isAbrupt(); o.Tolerance == 0 && w.abrupt {
		// The looser tolerance must not be an absolute one where costs are small.
		w.options.Tolerance = abruptTolerance * model.Clip(w.costScale(), 0.01, 1)
	}
	w.options.Tolerance = cmp.Or(w.options.Tolerance, smoothTolerance)
	return w
}

// steerBeyondLevels lets starts shut in those at risk whatever the bounds on their levels, as stakes can.
func (w *work) steerBeyondLevels() {
	// The log cost of no contact at all is endless.
	const leastUnderLog = 0.2
	for _, i := range w.model.AtRiskCells {
		strictest := &w.strictest[w.model.Policy.Levers+i]
		if *strictest = 0; w.model.Shape == model.Log {
			*strictest = leastUnderLog * w.normal[w.model.Policy.Levers+i]
		}
	}
}

func (w *work) spent() bool { return w.budget.Used() >= 1-w.reserve }

func (w *work) proceed(gain float64) bool {
	w.gain = gain
	w.log.Record(min(gain, 1))
	return !w.spent()
}

// towards returns normal life, with the levels of some cells and the levers each moved a part of the way to the
// strictest.
func (w *work) towards(cells []int, levels, levers float64) []float64 {
	n, announced := w.model.Policy.Levers, slices.Clone(w.normal)
	for k := range n {
		announced[k] += levers * (w.strictest[k] - w.normal[k])
	}
	moved := make([]bool, w.model.Cells())
	for _, i := range cells {
		moved[i] = true
	}
	for _, set := range w.sets {
		if !anyOf(moved, set) {
			continue
		}
		for _, i := range set {
			announced[n+i] += levels * (w.strictest[n+i] - w.normal[n+i])
		}
	}
	return announced
}

func (w *work) throughout(announced []float64) policy.Schedule {
	return policy.Schedule{Time: []float64{w.model.Begin, w.model.Days}, Values: [][]float64{announced}}
}

// costScale is the cost of doing nothing or, if that is more, a part of the cost of doing everything.
func (w *work) costScale() float64 {
	const partOfEverything = 0.2
	if w.scale > 0 {
		return w.scale
	}
	if s := w.sketch(w.throughout(w.normal)); s != nil {
		w.scale = s.cost
	}
	if s := w.sketch(w.throughout(w.towards(w.model.AtRiskCells, 1, 1))); s != nil {
		w.scale = max(w.scale, partOfEverything*s.cost)
	}
	if !(w.scale > 1e-100 && w.scale < 1e100) {
		w.scale = 1
	}
	return w.scale
}
