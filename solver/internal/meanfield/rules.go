package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/fixedpoint"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// shiftCost is about the most that a summary figure moves when a switch comes a day later.
const shiftCost = 0.1

// foresight finds the instants at which rules switch, which agents foresee. Given stakes, a forward pass finds them
// as events; given them, the equilibrium has stakes. They are a fixed point of the two.
type foresight struct {
	solver *Solver
	events *eventFinder
	// solution is that under the switches last foreseen, with its stakes, and found is when the rules then switch.
	solution *Solution
	stakes   *mesh.Mesh
	found    switches
	err      error
}

func (s *Solver) withRules(o Options) (*Solution, error) {
	const rounds, roughly, nearly = 3, 1e-4, 0.05
	f := &foresight{solver: s, stakes: o.Warm, events: newEventFinder(s.game, o.Tolerance/4)}
	exact, rough := o, Options{Tolerance: max(o.Tolerance, roughly), Care: Adapted, Arena: o.Arena}
	exact.Tolerance = max(o.Tolerance/2, 1e-13)
	if f.found, f.err = f.events.find(o.Warm); f.err != nil {
		return nil, f.err
	}
	if !s.adapts {
		f.foresee(f.found, exact)
		return f.solution, nil
	}
	shift := math.Inf(1)
	for round := 0; round < rounds && !(shift <= o.Tolerance/2) && f.err == nil; round++ {
		if apart := f.relax(rough, nearly); apart > 10*nearly || s.iteration.Budget.Spent() {
			shift = shiftCost * apart
			f.foresee(f.found, exact)
			break
		}
		shift = f.polish(exact, o.Tolerance/2)
		exact.Tolerance, f.events.tolerance = max(exact.Tolerance/5, 1e-13), f.events.tolerance/5
	}
	if f.err != nil {
		return nil, f.err
	}
	if f.solution.Error += min(shift, 1); !(shift <= o.Tolerance/2) && f.solution.Verdict != Unsettled {
		f.solution.Verdict = Unforeseeable
	}
	return f.solution, nil
}

// foresee solves the equilibrium in which agents expect some switches.
func (f *foresight) foresee(times switches, o Options) {
	g := f.solver.game
	schedule, spells := new(policy.Schedule), times.spells(g.Days)
	g.Policy.Schedule(schedule, g.Days, spells)
	// The edges of earlier trials would pile up in a mesh that is kept.
	if o.Warm, o.remesh = f.stakes, true; o.Care == Frozen {
		o.Care = Adapted
	}
	f.solution = f.solver.under(schedule, o)
	f.solution.Spells = spells
}

// answer is foresee, and then finds when the rules switch. It reports whether both went well.
func (f *foresight) answer(times switches, o Options) bool {
	if f.foresee(times, o); f.solution.Verdict == Unsettled {
		return false
	}
	f.stakes = f.solution.WarmStart()
	f.found, f.err = f.events.find(f.stakes)
	return f.err == nil
}

// relax moves the expected switches towards those found until they are some days apart at most, and returns how far
// apart they are. Steps grow while they keep their direction, since expectations can all but fulfil themselves, and
// shrink when they turn.
func (f *foresight) relax(o Options, near float64) (apart float64) {
	const steps, longest, shortest = 60, 3, 0.01
	days, expected, length := f.solver.game.Days, f.found, 1.0
	var last switches
	apart = math.Inf(1)
	for k := 0; k < steps && length > shortest && !f.solver.iteration.Budget.Spent() && f.answer(expected, o); k++ {
		move := f.found.less(expected, days)
		if apart = floats.Norm(slices.Concat(move...), math.Inf(1)); apart <= near {
			break
		}
		if along := move.dot(last); along < 0 {
			length = min(length, 1) / 2
		} else if along > 0.7*last.dot(last) {
			length = min(1.5*length, longest)
		}
		expected, last = expected.moved(move, length, days), move
	}
	return apart
}

// polish takes the switches to their fixed point by Anderson mixing, and returns what their error may cost.
func (f *foresight) polish(o Options, tolerance float64) float64 {
	days := f.solver.game.Days
	room := f.found.padded(days)
	var mixing fixedpoint.Anderson
	return mixing.Solve(func(image, x []float64) float64 {
		if !f.answer(room.from(x), o) || !room.fits(image, f.found, days) {
			return math.Inf(1)
		}
		worst := 0.0
		for k := range x {
			worst = max(worst, math.Abs(image[k]-min(x[k], days)))
		}
		return shiftCost * worst
	}, slices.Concat(room...), tolerance)
}
