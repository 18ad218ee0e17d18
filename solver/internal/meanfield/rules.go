package meanfield

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/fixedpoint"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// shiftCost is about the most that a summary figure moves when a switch comes a day later.
const shiftCost = 0.1

// withRules finds the instants at which rules switch, which agents foresee. Given stakes, a forward pass finds
// them as events; given them, the equilibrium has stakes. They are a fixed point of the two.
func (s *Solver) withRules(o Options) (*Solution, error) {
	g, inner := s.game, o
	inner.Tolerance = max(o.Tolerance/4, 1e-13)
	events := newEventFinder(g, inner.Tolerance)
	times, err := events.find(o.Warm)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	solve := func(times switches) {
		schedule, spells := new(policy.Schedule), times.spells(g.Days)
		g.Policy.Schedule(schedule, g.Days, spells)
		solution = s.under(schedule, inner)
		solution.Spells = spells
	}
	if !s.adapts {
		solve(times)
		return solution, nil
	}
	// Each round makes room for one more spell of each rule than were last seen.
	const rounds = 12
	var mixing fixedpoint.Anderson
	shift := math.Inf(1)
	for round := 0; round < rounds && !(shift <= o.Tolerance/2) && err == nil && !s.iteration.Budget.Spent(); round++ {
		room := times.padded(g.Days)
		shift = mixing.Solve(func(image, x []float64) float64 {
			if solve(room.from(x)); solution.Verdict == Unsettled {
				return math.Inf(1)
			}
			stakes := solution.WarmStart()
			// With less care the warm mesh is kept, and the edges of earlier trials would pile up in it.
			if times, err = events.find(stakes); o.Care == Verified {
				inner.Warm = stakes
			}
			if err != nil || !room.fits(image, times, g.Days) {
				return math.Inf(1)
			}
			worst := 0.0
			for k := range x {
				worst = max(worst, math.Abs(image[k]-min(x[k], g.Days)))
			}
			return shiftCost * worst
		}, slices.Concat(room...), o.Tolerance/2)
		inner.Tolerance = max(inner.Tolerance/2, 1e-13)
	}
	if err != nil {
		return nil, err
	}
	if solution.Error += min(shift, 1); !(shift <= o.Tolerance/2) && solution.Verdict != Unsettled {
		solution.Verdict = Unforeseeable
	}
	return solution, nil
}

// switches lists, for each rule, the instants at which it goes on and off in turn.
type switches [][]float64

func (s switches) spells(days float64) []policy.Spell {
	var spells []policy.Spell
	for rule, times := range s {
		for k := 0; k < len(times); k += 2 {
			spell := policy.Spell{Rule: rule, From: max(times[k], 0), To: days}
			if k+1 < len(times) {
				spell.To = min(times[k+1], days)
			}
			if spell.From < spell.To-1e-9*days {
				spells = append(spells, spell)
			}
		}
	}
	slices.SortStableFunc(spells, func(a, b policy.Spell) int { return cmp.Compare(a.From, b.From) })
	return spells
}

// padded adds switches at the horizon, so that one which moves across it changes nothing abruptly.
func (s switches) padded(days float64) switches {
	longer := make(switches, len(s))
	for rule, times := range s {
		longer[rule] = append(slices.Clone(times), days, days)
	}
	return longer
}

// from cuts a vector up in the shape of s.
func (s switches) from(x []float64) switches {
	parts := make(switches, len(s))
	for rule, times := range s {
		parts[rule], x = x[:len(times)], x[len(times):]
	}
	return parts
}

// fits writes other switches to a vector in the shape of s, if there is room.
func (s switches) fits(x []float64, other switches, days float64) bool {
	for rule, part := range s.from(x) {
		if len(other[rule]) > len(part) {
			return false
		}
		for k := copy(part, other[rule]); k < len(part); k++ {
			part[k] = days
		}
	}
	return true
}

// An eventFinder follows the epidemic while rules switch as their watches tell them.
type eventFinder struct {
	game      *Game
	watches   model.Evaluator
	tolerance float64
	arena     mesh.Arena
	margins   []mesh.Quartic
}

func newEventFinder(g *Game, tolerance float64) *eventFinder {
	return &eventFinder{game: g, watches: g.NewEvaluator(&g.Watches), tolerance: tolerance, margins: make([]mesh.Quartic, len(g.Policy.Rules))}
}

// find returns the switches when agents hold some stakes, or none.
func (f *eventFinder) find(stakes *mesh.Mesh) (switches, error) {
	g := f.game
	cuts := g.AppendBreaks(slices.Clone(g.Schedule.Time))
	if stakes != nil {
		cuts = stakes.Edges(cuts)
	}
	times, count := make(switches, len(g.Policy.Rules)), 0
	t, share, announced := 0.0, slices.Clone(g.Initial), make([]float64, g.Announced.Len())
	for _, end := range policy.TidyCuts(cuts, 0, g.Days)[1:] {
		for end-t > 1e-12*g.Days && g.Ctx.Err() == nil {
			f.arena.Reset()
			stretch := mesh.New(g.Stake.To, []float64{t, min(end, t+g.longestPanel())}, math.Inf(1), &f.arena)
			g.setTimes(stretch)
			g.Policy.Announce(announced, stretch.Panels[0].Time(2), times.running())
			stretch.Fill(g.Announced, func(float64) []float64 { return announced })
			if stakes != nil {
				stretch.Sample(g.Stake, stakes, mesh.Columns{To: g.Acting})
			}
			g.forward.Refine(g.Ctx, stretch, share, f.tolerance)
			rule, at, fault := f.firstSwitch(stretch, times)
			if fault != nil {
				return nil, fault
			}
			t = at
			if stretch.Find(t).At(share, g.Share, t); rule < 0 {
				continue
			}
			if times[rule], count = append(times[rule], t), count+1; count > model.MaxSwitches {
				return nil, model.EndlessSwitching(rule, t)
			}
		}
	}
	return times, g.Ctx.Err()
}

// running returns an endless spell for each rule that is on.
func (s switches) running() []policy.Spell {
	var spells []policy.Spell
	for rule, times := range s {
		if len(times)%2 == 1 {
			spells = append(spells, policy.Spell{Rule: rule, From: math.Inf(-1), To: math.Inf(1)})
		}
	}
	return spells
}

// firstSwitch returns the rule that has to switch first on a stretch, and when; or else −1 and its end.
func (f *eventFinder) firstSwitch(stretch *mesh.Mesh, times switches) (rule int, at float64, fault *model.Fault) {
	g := f.game
	for k := range stretch.Panels {
		p := &stretch.Panels[k]
		for point := range mesh.Points {
			row := p.Row(point)
			for r, watch := range f.watches.At(row, g.Share.Of(row)) {
				f.margins[r][point] = g.Policy.Rules[r].Margin(watch, len(times[r])%2 == 1)
			}
			if fault := f.watches.Check(p.Time(point), model.Anything); fault != nil {
				return 0, 0, fault
			}
		}
		rule, at = -1, p.To
		for r := range f.margins {
			if fraction, ok := f.margins[r].FirstAbove(0); ok && (rule < 0 || p.From+fraction*p.Length() < at) {
				rule, at = r, p.From+fraction*p.Length()
			}
		}
		if rule >= 0 {
			break
		}
	}
	return rule, at, nil
}
