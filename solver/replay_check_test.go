package solver_test

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver"
)

// An audit lists where a result and its replay disagree.
type audit struct {
	*replay
	// tolerance is what interpolating the curves may cost, relative to the size of a figure.
	tolerance float64
	findings  []string
}

// disagreements replays a result, and returns all that does not come out as reported.
func disagreements(s solver.Scenario, r *solver.Result, tolerance float64) []string {
	a := &audit{replay: newReplay(s, r), tolerance: tolerance}
	a.compare("the miss of the shares", a.defect, 0, a.moved+0.01)
	a.checkInstants()
	a.checkRules()
	a.checkEpidemic()
	a.checkCosts()
	a.checkLimits()
	a.checkResponses()
	return a.findings
}

// compare allows the tolerance times the figure, or times a scale if that is larger.
func (a *audit) compare(what string, reported, replayed, scale float64) {
	a.within(what, reported, replayed, a.tolerance*max(math.Abs(replayed), scale))
}

func (a *audit) within(what string, reported, replayed, margin float64) {
	if !(math.Abs(reported-replayed) <= margin) && len(a.findings) < 8 {
		a.findings = append(a.findings, fmt.Sprintf("%s is %.8g, and %.8g in the replay", what, reported, replayed))
	}
}

// checkInstants needs no interpolation, and so allows only for that of the solver.
func (a *audit) checkInstants() {
	r, groups := a.result, len(a.size)
	for k := 0; k < len(r.Time); k += 1 + len(r.Time)/25 {
		now, on := a.reported(k), fmt.Sprintf(" on day %.6g", r.Time[k])
		for c, series := range r.Series {
			a.within("the level of "+series.State+on, series.Level[k], now.level[c/groups][c%groups], 1e-12)
			if r.Regime == solver.FreeSpread {
				a.within("the contact factor of "+series.State+on, series.Contact[k], min(series.Level[k], 1), 1e-12)
			}
		}
		for _, curve := range r.Varying {
			value := 0.0
			for g, size := range a.size {
				value += size * now.value(solver.Number(curve.Name), g, 0)
			}
			a.within(curve.Name+on, curve.Values[k], value, 1e-9*max(1, math.Abs(value)))
		}
		a.compare("the incidence"+on, r.NewInfections[k], now.incidence(), 1e-3)
		if want := now.reproduction(); r.Reproduction != nil {
			a.within("R"+on, r.Reproduction[k], want, 1e-4*max(1, want))
		}
	}
}

// checkResponses sees a wrong incentive at first order, where the exploitability sees only its square.
func (a *audit) checkResponses() {
	if a.result.Regime == solver.FreeSpread {
		return
	}
	var miss, size float64
	for k, u := range a.playedValues()[:len(a.steps)] {
		// A full contract makes up for all costs, so that no state is worth more than another. Its stakes can be too
		// steep for interpolation to show that.
		if a.result.Regime == solver.FullContract {
			u = a.byState(nil)
		}
		now := a.steps[k][0]
		if !slices.Contains(a.result.Time, now.day) || a.result.Contract != nil && now.piece < a.from {
			continue
		}
		best, able := now.bestConduct(u, now.share), a.byTransition(func(e, g int) float64 { return now.share[a.world.from[e]][g] })
		miss += mean(now.share, func(i, g int) float64 { return math.Abs(now.contact[i][g] - best.contact[i][g]) }) +
			mean(able, func(e, g int) float64 { return math.Abs(now.uptake[e][g] - best.uptake[e][g]) })
		size += mean(now.share, func(i, g int) float64 { return math.Abs(min(now.level[i][g], 1) - best.contact[i][g]) }) +
			mean(able, func(e, g int) float64 { return best.uptake[e][g] })
	}
	a.compare("the distance from the best response", miss, 0, 5*size+0.01)
}

func (now *instant) incidence() float64 {
	return now.overFlows(func(e, _ int) float64 { return indicator(now.world.Transitions[e].ContactWith != nil) })
}

// checkRules confirms that no rule switched early or late.
func (a *audit) checkRules() {
	for index, rule := range a.Policy.Rules {
		start, stop := a.constant(rule.StartAbove, 0, 0), a.constant(rule.StopBelow, 0, 0)
		margin := 1e-4 * max(math.Abs(start), math.Abs(stop))
		onAt := func(day float64) bool {
			return slices.ContainsFunc(a.result.Spells, func(s solver.Spell) bool { return s.Rule == index && s.From < day && day < s.To })
		}
		for k, day := range a.result.Time[:len(a.result.Time)-1] {
			now := a.reported(k)
			if a.result.Contract != nil && now.piece > a.from {
				break
			}
			was, on := onAt(day-1e-7), onAt(day+1e-7)
			watch, threshold := now.value(rule.Watch, 0, 0), start
			if was {
				threshold = stop
			}
			allowed := min(watch, threshold)
			if on {
				allowed = max(watch, threshold)
			}
			a.within(fmt.Sprintf("the watch of rule %d on day %.6g", index+1, day), watch, allowed, margin)
		}
	}
}

func (a *audit) checkEpidemic() {
	r, start, end := a.result, a.steps[0][0].share, a.end()
	a.compare("infections", r.Summary.Infections, a.integral((*instant).incidence), 0.01)
	infectious := func(now *instant) float64 {
		return mean(now.share, func(i, _ int) float64 { return indicator(a.infectious(i)) })
	}
	a.compare("the peak", r.Summary.PeakInfectious, a.highest(0, infectious), 1e-3)
	a.compare("deaths", r.Summary.Deaths, mean(end.share, func(i, _ int) float64 { return indicator(a.States[i].Deceased) }), 1e-4)
	a.compare("years lost", r.Summary.YearsLost, mean(a.byState(func(i, g int) float64 { return end.share[i][g] - start[i][g] }),
		func(i, g int) float64 { return a.constant(a.States[i].YearsLost, g, 0) }), 1e-3)
	for _, state := range a.States {
		a.compare("the final share of "+state.Name, r.Summary.Final[state.Name], end.total([]string{state.Name}), 0.01)
	}
	for f, flow := range r.Flows {
		e, g := f/len(a.size), f%len(a.size)
		total := a.integral(func(now *instant) float64 { return now.share[a.world.from[e]][g] * now.rate(now.conduct, e, g) })
		a.compare(fmt.Sprintf("the flow from %s to %s", flow.From, flow.To), flow.Total[len(r.Time)-1], total, 0.1)
	}
	// The first state is that of people without immunity.
	naive := &instant{situation: situation{world: a.world}, conduct: conduct{a.byState(func(int, int) float64 { return 1 }), a.byTransition(nil)}}
	naive.share = a.byState(func(i, g int) float64 { return indicator(i == 0) * a.size[g] })
	naive.spread()
	a.within("R0", r.Summary.R0, naive.reproduction(), 1e-7)
}

// borne is what people's states and transitions cost them, among the states that count.
func (a *audit) borne(counts func(state int) float64) float64 {
	final := mean(a.end().share, func(i, g int) float64 { return counts(i) * a.constant(a.States[i].FinalCost, g, 0) })
	return a.discounted(a.days)*final + a.presentValue(func(now *instant) float64 {
		return mean(now.share, func(i, g int) float64 { return counts(i) * now.dailyCost[i][g] }) +
			now.overFlows(func(e, g int) float64 { return counts(a.to[e]) * now.cost[e][g] })
	})
}

func (a *audit) checkCosts() {
	got, want := a.result.Summary, solver.CostSplit{}
	want.Illness = a.borne(func(int) float64 { return 1 })
	want.Lives = a.borne(func(i int) float64 { return indicator(a.States[i].Deceased) })
	want.Advice = a.presentValue((*instant).adviceCost)
	want.Deviation = a.presentValue(func(now *instant) float64 {
		return mean(now.share, func(i, g int) float64 { return now.deviation(now.conduct, i, g) })
	})
	want.Effort = a.presentValue(func(now *instant) float64 {
		able := a.byTransition(func(e, g int) float64 { return now.share[a.world.from[e]][g] })
		return mean(able, func(e, g int) float64 { return now.effort(now.conduct, e, g) })
	})
	want.Paid = a.presentValue(func(now *instant) float64 {
		return mean(now.share, func(i, g int) float64 { return now.dailyPayment[i][g] }) + now.overFlows(func(e, g int) float64 { return now.reward[e][g] })
	})
	gross, own := want.Illness+want.Deviation+want.Effort, want.Advice
	scale := max(math.Abs(gross), math.Abs(want.Paid), 0.01)
	for k, cost := range a.Regulator.Costs {
		term := a.discounted(a.days) * a.end().regulatorCost(cost)
		if cost.Kind != solver.CostFinal {
			term = a.presentValue(func(now *instant) float64 { return now.regulatorCost(cost) })
		}
		own += term
		a.compare(fmt.Sprint("cost term ", k+1), got.Costs.Terms[k], term, scale)
	}
	agentCost, payment, compensation := a.payments(gross, want.Paid)
	for name, pair := range map[string][2]float64{
		"illness": {got.Costs.Illness, want.Illness}, "lives": {got.Costs.Lives, want.Lives}, "advice": {got.Costs.Advice, want.Advice},
		"deviation": {got.Costs.Deviation, want.Deviation}, "effort": {got.Costs.Effort, want.Effort}, "paid": {got.Costs.Paid, want.Paid},
		"agent cost": {got.AgentCost, agentCost}, "payment": {got.ExpectedPayment, payment},
		"regulator cost": {got.RegulatorCost, own + payment}, "compensated cost": {got.CompensatedCost, own + compensation},
	} {
		a.compare(name, pair[0], pair[1], scale)
	}
	// What interpolation does to the actions has only a second-order effect on what they cost. It also blurs a full
	// contract's stakes.
	gain := a.exploitability()
	if a.result.Regime != solver.FullContract {
		scale /= 20
	}
	a.within("exploitability", got.Exploitability, gain, a.tolerance*(5*gain+scale))
}

// payments returns an agent's cost net of all payments, their mean, and what that would be at the reservation cost.
func (a *audit) payments(gross, benefits float64) (agentCost, payment, compensation float64) {
	kappa, start, end := a.constant(a.Regulator.ReservationCost, 0, 0), a.steps[0][0].share, a.end().share
	u := a.playedValues()[0]
	agentCost = mean(start, func(i, g int) float64 { return u[i][g] })
	switch a.result.Regime {
	case solver.FlatContract:
		return kappa, a.money(gross - kappa), a.money(gross - kappa)
	case solver.FullContract:
		payment = a.contractPayment() + benefits
		return agentCost + mean(start, func(i, g int) float64 { return a.result.Contract.Start[i*len(a.size)+g] }), payment, payment
	}
	final := func(i, g int) float64 { return a.constant(entryOf(a.Policy.Payment, a.States[i].Name), g, 0) }
	payment, compensation = benefits+a.discounted(a.days)*mean(end, final), gross-kappa
	if a.aversion > 0 {
		compensation = mean(end, func(i, g int) float64 { return a.money(a.utility(final(i, g)) + agentCost - kappa) })
	}
	return agentCost, payment, compensation
}

func (a *audit) checkLimits() {
	for k, limit := range a.Regulator.Limits {
		gauge := func(now *instant) float64 { return now.value(limit.Formula, 0, 0) }
		reached, most := a.highest(a.from, gauge), a.constant(limit.AtMost, 0, 0)
		if limit.InTotal {
			reached = a.integral(func(now *instant) float64 { return indicator(now.piece > a.from) * gauge(now) })
		}
		got := a.result.Limits[k]
		a.compare(fmt.Sprint("limit ", k+1), got.Reached, reached, most)
		if math.Abs(reached/most-1) > 1e-3+a.tolerance {
			a.within(fmt.Sprint("the keeping of limit ", k+1), indicator(got.Kept), indicator(reached <= most), 0)
		}
	}
}
