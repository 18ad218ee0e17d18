package meanfield

import (
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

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
			if f.watches.Check(p.Time(point), model.Anything) != nil {
				return 0, 0, g.earliestFault(p, point, func(row []float64, day float64) *model.Fault {
					f.watches.At(row, g.Share.Of(row))
					return f.watches.Check(day, model.Anything)
				})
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
