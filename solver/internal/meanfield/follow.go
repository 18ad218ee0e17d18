package meanfield

import (
	"context"

	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// Follow solves the epidemic in which agents respond to given announcements and stakes. With AccountPayment
// they are paid under the full contract that the controls describe. With PolicyPayment the stakes are only
// their beliefs: the model's policy pays them, and announces with its rules.
func Follow(ctx context.Context, m *model.Model, c model.Controls, pay Payment, o Options) (*Solution, error) {
	g, schedule := NewGame(ctx, m, o.Arena), &c.Schedule
	g.Stakes = m.AllStakes
	lay := func() {
		g.NewMesh(g.Stakes.To, c.Time, schedule.Time)
		g.Mesh.Fill(g.Stakes, func(t float64) []float64 { return c.Stake[c.Step(t)] })
	}
	var spells []policy.Spell
	if pay == PolicyPayment {
		if len(m.Policy.Rules) > 0 {
			lay()
			times, err := newEventFinder(g, o.Tolerance).find(g.Mesh.Extract(m.Stake))
			if err != nil {
				return nil, err
			}
			spells = times.spells(m.Days)
		}
		schedule = new(policy.Schedule)
		m.Policy.Schedule(schedule, m.Days, spells)
	}
	lay()
	g.Announce(schedule)
	solution := g.follow(o, pay, func(local float64) {
		if pay == AccountPayment {
			g.ValueContract(local)
		}
	})
	if solution.Cuts, solution.Spells = schedule.Time, spells; pay == AccountPayment {
		solution.Cuts, solution.Start = m.ReviewDates(), c.Start
		solution.settleAccounts()
	}
	return solution.finish(ctx, Verified)
}
