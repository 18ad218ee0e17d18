package contract

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// manyGenerations of infection within the horizon leave room for minima that differ in their waves.
const manyGenerations = 15

func (w *work) long() bool {
	return w.model.FastestSpread*(w.model.Days-w.model.Begin) >= manyGenerations
}

// A course is the share of the infectious over time.
type course struct{ times, shares []float64 }

func (w *work) courseOf(on *mesh.Mesh) (c course) {
	for k := range on.Panels {
		for point := 0; point < mesh.Points; point += 2 {
			p := &on.Panels[k]
			c.times, c.shares = append(c.times, p.Time(point)), append(c.shares, w.model.InfectiousShare(w.model.Share.Of(p.Row(point))))
		}
	}
	return c
}

// troughs returns the first day, and the low point after each wave that another follows.
func (c course) troughs() []float64 {
	// A ripple of less than this factor is no wave.
	const swing = 1.3
	troughs, falling, extreme := []float64{c.times[0]}, false, 0
	for k, share := range c.shares {
		switch reached := c.shares[extreme]; {
		case share < reached == falling:
			extreme = k
		case falling && share > swing*reached:
			troughs, falling, extreme = append(troughs, c.times[extreme]), false, k
		case !falling && share < reached/swing:
			falling, extreme = true, k
		}
	}
	return troughs
}

// highestAfter is the highest share from a time on, or +Inf for a course that could not be solved.
func (s *sketch) highestAfter(t float64) float64 {
	if s == nil {
		return math.Inf(1)
	}
	first, _ := slices.BinarySearch(s.times, t)
	return slices.Max(s.shares[min(first, len(s.times)-1):])
}

// fewerWaves returns a schedule for each number of waves that could be let through: normal life until a trough,
// and then the mildest lasting restriction that keeps the next wave beyond the horizon.
//
// A search cannot find these by itself. From normal life, delaying a wave a little gains nothing; from a full
// lockdown, infection is so rare that only the lockdown's cost has a slope, and the first step lifts it altogether.
// Schedules that cost far more than a minimum already found are left out.
func (w *work) fewerWaves(found float64) (schedules []policy.Schedule) {
	const mostWaves, tooDear = 6, 4
	m, free := w.model, w.sketch(w.throughout(w.normal))
	if free == nil {
		return nil
	}
	course := free.course
	troughs, peak := course.troughs(), slices.Max(course.shares)
	for _, from := range troughs[:min(len(troughs), mostWaves)] {
		var best policy.Schedule
		lowest := math.Inf(1)
		start := course.shares[slices.Index(course.times, from)]
		for _, cells := range [][]int{m.AtRiskCells, m.InfectiousCells, slices.Concat(m.AtRiskCells, m.InfectiousCells)} {
			if s, cost := w.mildest(cells, from, max(1.5*start, peak/50), tooDear*found); cost < lowest {
				best, lowest = s, cost
			}
		}
		if lowest < math.Inf(1) {
			schedules = append(schedules, best)
		}
	}
	return schedules
}

// creeping makes each start take its first steps within narrow bounds. A crude restriction costs more than letting
// the next wave through, so one long step would give it up, though a better shape of it costs less.
func (p *planner) creeping(starts []start) (careful []start) {
	const rounds, steps, part = 4, 3, 0.2
	if p.work.abrupt {
		return starts
	}
	for _, begin := range starts {
		careful = append(careful, func() {
			begin()
			p.Mesh.Limit = p.objective.limit
			p.refine(roughLocal)
			for search, round := &p.firstOrder, 0; round < rounds; round++ {
				p.gather()
				reach := part * floats.Distance(search.High, p.x, math.Inf(1))
				for i, x := range p.x {
					search.Low[i], search.High[i] = max(search.Low[i], x-reach), min(search.High[i], x+reach)
				}
				p.minimiseFrom(p.x, roughly, steps)
			}
		})
	}
	return careful
}

// mildest finds by bisection the restriction of some cells from a time on that just keeps the infectious below a
// share. Its cost is +Inf if none does so within a budget.
func (w *work) mildest(cells []int, from, below, budget float64) (s policy.Schedule, cost float64) {
	const halvings = 7
	m, mild, harsh := w.model, 0.0, 1.0
	cost = math.Inf(1)
	for k := range halvings + 1 {
		strength := (mild + harsh) / 2
		if k == halvings && math.IsInf(cost, 1) {
			strength = 1
		}
		trial := w.during(w.towards(cells, strength, strength), (from-m.Begin)/(m.Days-m.Begin), 1)
		solution := w.sketch(trial)
		if solution.highestAfter(from) <= below {
			harsh, s, cost = strength, trial, solution.cost
		} else if mild = strength; solution != nil && solution.advice > budget {
			break
		}
	}
	if cost > budget {
		return s, math.Inf(1)
	}
	return s, cost
}

// reshapesEpidemic reports whether the best minimum so far halves the infections at some time, or could favour one
// kind of infection. Then it matters when which side is shut in, and each choice can be a minimum of its own.
func (n *neutral) reshapesEpidemic() bool {
	if n.Contacts > n.Groups {
		return true
	}
	unchecked := make([]float64, n.width)
	for row := range n.minima[0].mesh.Rows {
		share := n.Share.Of(row)
		n.Load(row)
		incidence := n.Incidence(share)
		copy(unchecked, row)
		for i := range n.Cells() {
			unchecked[n.Contact.From+i] = 1
		}
		if n.Follow(unchecked, share); 2*incidence < n.Incidence(share) {
			return true
		}
	}
	return false
}
