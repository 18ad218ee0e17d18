package solver_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"cordon/solver"
)

// A conduct is what someone does: a contact factor in each state, and an uptake of each chosen transition.
type conduct struct{ contact, uptake grid }

// An instant is the world as one person finds it.
type instant struct {
	situation
	// conduct is the population's.
	conduct
	// By state. Pay is a full contract's.
	level, weight, dailyCost, dailyPayment, pay grid
	// By transition. Someone's rate is their action times scaled, plus fixed. Stake is a full contract's.
	scaled, fixed, effortWeight, cost, reward, stake grid
}

// price works out the rates, costs and payments, given the situation and the conduct.
func (now *instant) price() {
	w := now.world
	now.weight = w.byState(func(i, g int) float64 { return now.value(w.States[i].DeviationWeight, g, 1) })
	now.dailyCost = w.byState(func(i, g int) float64 { return now.value(w.States[i].DailyCost, g, 0) })
	now.dailyPayment = w.byState(func(i, g int) float64 { return now.value(entryOf(w.Policy.DailyPayment, w.States[i].Name), g, 0) })
	now.effortWeight = w.byTransition(func(e, g int) float64 { return now.value(w.Transitions[e].EffortWeight, g, 0) })
	now.cost = w.byTransition(func(e, g int) float64 { return now.value(w.Transitions[e].Cost, g, 0) })
	now.reward = w.byTransition(func(e, g int) float64 { return now.value(w.Transitions[e].Reward, g, 0) })
}

// spread works out the hazards.
func (now *instant) spread() {
	w := now.world
	now.scaled, now.fixed = w.byTransition(nil), w.byTransition(nil)
	for e, t := range w.Transitions {
		for g := range w.size {
			switch rate := now.value(t.Rate, g, 0); {
			case t.ContactWith != nil:
				now.scaled[e][g], now.fixed[e][g] = now.forces(e, g, now.share)
			case t.EffortWeight != "":
				now.scaled[e][g] = rate
			case t.Limit != "":
				now.fixed[e][g] = rate * now.served(e, g)
			default:
				now.fixed[e][g] = rate
			}
		}
	}
}

// forces returns F and H of a contact transition, if so many were in each state.
func (now *instant) forces(e, g int, share grid) (avoidable, unavoidable float64) {
	w, t := now.world, &now.world.Transitions[e]
	for k, setting := range w.settings {
		rate := now.value(t.Rate, g, 0) * now.value(setting.Scale, g, 1)
		for _, source := range t.ContactWith {
			j := w.state(source.State)
			for h, size := range w.size {
				force := rate * w.contacts[k][g][h] * now.value(source.Value, h, 0) * share[j][h] / size
				if setting.Unavoidable {
					unavoidable += force
				} else {
					avoidable += force * now.contact[j][h]
				}
			}
		}
	}
	return avoidable, unavoidable
}

// served is the part of a group's demand that a limited transition meets.
func (now *instant) served(e, group int) float64 {
	w, t := now.world, &now.world.Transitions[e]
	rank := func(g int) int {
		if t.Order != nil && slices.Contains(t.Order, w.Groups.Names[g]) {
			return slices.Index(t.Order, w.Groups.Names[g])
		}
		return len(t.Order)
	}
	left, wanted := now.value(t.Limit, 0, 0)/now.value(w.Population, 0, 0), 0.0
	for g := range w.size {
		if demand := now.value(t.Rate, g, 0) * now.share[w.from[e]][g]; rank(g) < rank(group) {
			left -= demand
		} else if rank(g) == rank(group) {
			wanted += demand
		}
	}
	if left <= 0 {
		return 0
	}
	return left / max(wanted, left)
}

// rate is q, for someone with a given conduct.
func (now *instant) rate(own conduct, e, g int) float64 {
	if now.world.Transitions[e].ContactWith != nil {
		return own.contact[now.world.from[e]][g]*now.scaled[e][g] + now.fixed[e][g]
	}
	return own.uptake[e][g]*now.scaled[e][g] + now.fixed[e][g]
}

// drift is ṗ for people with a given conduct.
func (now *instant) drift(own conduct, share grid) grid {
	w := now.world
	change := w.byState(nil)
	for e := range w.Transitions {
		for g := range w.size {
			flow := share[w.from[e]][g] * now.rate(own, e, g)
			change[w.from[e]][g] -= flow
			change[w.to[e]][g] += flow
		}
	}
	return change
}

func (now *instant) deviation(own conduct, i, g int) float64 {
	contact, level := own.contact[i][g], now.level[i][g]
	if now.world.DeviationShape != solver.ShapeLog {
		return now.weight[i][g] / 2 * (level - contact) * (level - contact)
	}
	if level <= 0 {
		return 0
	}
	ratio := max(contact/level, 1e-9)
	return now.weight[i][g] * (ratio - 1 - math.Log(ratio))
}

func (now *instant) effort(own conduct, e, g int) float64 {
	return now.effortWeight[e][g] / 2 * own.uptake[e][g] * own.uptake[e][g]
}

// loss is Z: all that someone with the values u loses by a transition.
func (now *instant) loss(u grid, e, g int) float64 {
	return u[now.world.to[e]][g] - u[now.world.from[e]][g] + now.cost[e][g] - now.reward[e][g] + now.stake[e][g]
}

// valueRate is −u̇ for someone with a given conduct.
func (now *instant) valueRate(own conduct, u grid) grid {
	w := now.world
	rate := w.byState(func(i, g int) float64 {
		return now.deviation(own, i, g) + now.dailyCost[i][g] - now.dailyPayment[i][g] - now.pay[i][g] - w.discount*u[i][g]
	})
	for e := range w.Transitions {
		for g := range w.size {
			rate[w.from[e]][g] += now.effort(own, e, g) + now.rate(own, e, g)*now.loss(u, e, g)
		}
	}
	return rate
}

// bestConduct is that of someone with the values u, whose chances of being in each state are belief.
func (now *instant) bestConduct(u, belief grid) conduct {
	w := now.world
	best := conduct{w.byState(nil), w.byTransition(func(e, g int) float64 {
		if w.Transitions[e].EffortWeight == "" {
			return 0
		}
		return clipped(-now.scaled[e][g] * now.loss(u, e, g) / now.effortWeight[e][g])
	})}
	for _, set := range w.sets {
		for g := range w.size {
			var risk, reluctance float64
			for _, i := range set {
				p := max(belief[i][g], 1e-100)
				reluctance += p * now.weight[i][g]
				for e, t := range w.Transitions {
					if w.from[e] == i && t.ContactWith != nil {
						risk += p * now.scaled[e][g] * now.loss(u, e, g)
					}
				}
			}
			for _, i := range set {
				best.contact[i][g] = w.bestContact(now.level[i][g], risk/reluctance)
			}
		}
	}
	return best
}

func (w *world) bestContact(level, deterrent float64) float64 {
	switch {
	case w.DeviationShape != solver.ShapeLog:
		return clipped(level - deterrent)
	case 1+level*deterrent <= 0:
		return 1
	}
	return clipped(level / (1 + level*deterrent))
}

func clipped(x float64) float64 { return min(max(x, 0), 1) }

// reproduction is the largest eigenvalue of F·V⁻¹ over the infected states, with every rate frozen.
func (now *instant) reproduction() float64 {
	w, groups := now.world, len(now.world.size)
	infected := w.infectedStates()
	n := len(infected) * groups
	slot := func(state, g int) int { return slices.Index(infected, state)*groups + g }
	caused, moved := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	add := func(m *mat.Dense, row, column int, x float64) {
		if row >= 0 && column >= 0 {
			m.Set(row, column, m.At(row, column)+x)
		}
	}
	for e, t := range w.Transitions {
		for g := range groups {
			from, to := slot(w.from[e], g), slot(w.to[e], g)
			if t.ContactWith == nil {
				add(moved, from, from, now.rate(now.conduct, e, g))
				add(moved, to, from, -now.rate(now.conduct, e, g))
			}
			for column := 0; column < n && t.ContactWith != nil; column++ {
				one := w.byState(nil)
				one[infected[column/groups]][column%groups] = 1
				avoidable, unavoidable := now.forces(e, g, one)
				add(caused, to, column, now.share[w.from[e]][g]*(now.contact[w.from[e]][g]*avoidable+unavoidable))
			}
		}
	}
	if moved.Inverse(moved) != nil {
		return math.Inf(1)
	}
	caused.Mul(caused, moved)
	return largestEigenvalue(newGrid(n, n, caused.At))
}

func (w *world) infectious(i int) bool {
	return slices.ContainsFunc(w.Transitions, func(t solver.Transition) bool { return entryOf(t.ContactWith, w.States[i].Name) != "" })
}

// infectedStates lists those that infect, and those that lead there without a new infection.
func (w *world) infectedStates() (infected []int) {
	for i := range w.States {
		if w.infectious(i) {
			infected = append(infected, i)
		}
	}
	atRisk := func(name string) bool {
		return slices.ContainsFunc(w.Transitions, func(t solver.Transition) bool { return t.From == name && t.ContactWith != nil })
	}
	for next := 0; next < len(infected); next++ {
		for e, t := range w.Transitions {
			if w.to[e] == infected[next] && !atRisk(t.From) && !slices.Contains(infected, w.from[e]) {
				infected = append(infected, w.from[e])
			}
		}
	}
	return infected
}

// regulatorCost is one of the regulator's terms: for a day, or at the end.
func (at *situation) regulatorCost(cost solver.Cost) (total float64) {
	if cost.Kind == solver.CostFormula {
		for g, size := range at.world.size {
			total += size * at.value(cost.Formula, g, 0)
		}
		return total
	}
	x := max(0, at.total(cost.States)-at.value(cost.Above, 0, 0))
	if cost.Kind == solver.CostSquared {
		x *= x
	}
	return at.value(cost.Weight, 0, 0) * x
}

func (now *instant) adviceCost() (total float64) {
	w := now.world
	for i, state := range w.States {
		for g, size := range w.size {
			gap := now.level[i][g] - now.value(entryOf(w.Regulator.Advised, state.Name), g, 1)
			total += size * now.value(entryOf(w.Regulator.AdviceWeight, state.Name), g, 0) / 2 * gap * gap
		}
	}
	return total
}
