package solver_test

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"cordon/solver"
)

// A grid holds a number for each state and group, or for each transition and group.
type grid = [][]float64

func newGrid(rows, groups int, entry func(row, group int) float64) grid {
	all, values := make(grid, rows), make([]float64, rows*groups)
	for i := range all {
		all[i] = values[i*groups : (i+1)*groups]
		for g := 0; g < groups && entry != nil; g++ {
			all[i][g] = entry(i, g)
		}
	}
	return all
}

// A world is a scenario, with what follows from it at once.
type world struct {
	solver.Scenario
	formulas                 map[solver.Number][]expression
	days, discount, aversion float64
	size                     []float64
	// settings has one even without any. Their contacts are over the largest eigenvalue of their sum.
	settings []solver.ContactSetting
	contacts []grid
	// By transition.
	from, to []int
	// sets lists the states that share a contact factor, lone ones too.
	sets [][]int
}

func newWorld(s solver.Scenario) *world {
	w := &world{Scenario: s, formulas: map[solver.Number][]expression{}, size: make([]float64, max(1, len(s.Groups.Names)))}
	w.days, w.discount, w.aversion = w.constant(s.Days, 0, 0), w.constant(s.DiscountRate, 0, 0)/365, w.constant(s.RiskAversion, 0, 0)
	for g := range w.size {
		if w.size[g] = 1; s.Groups.Sizes != nil {
			w.size[g] = w.constant(s.Groups.Sizes[g], g, 0)
		}
	}
	floats.Scale(1/floats.Sum(w.size), w.size)
	w.mix()
	for _, t := range s.Transitions {
		w.from, w.to = append(w.from, w.state(t.From)), append(w.to, w.state(t.To))
	}
	for i, state := range s.States {
		if set := w.alikeWith(state.Name); set[0] == state.Name && !state.Deceased {
			w.sets = append(w.sets, []int{i})
			for _, name := range set[1:] {
				w.sets[len(w.sets)-1] = append(w.sets[len(w.sets)-1], w.state(name))
			}
		}
	}
	return w
}

func (w *world) mix() {
	if w.settings = w.Groups.Settings; w.settings == nil {
		w.settings = []solver.ContactSetting{{Contacts: w.Groups.Contacts}}
	}
	n := len(w.size)
	sum := newGrid(n, n, nil)
	for _, setting := range w.settings {
		contacts := newGrid(n, n, func(g, h int) float64 {
			if setting.Contacts == nil {
				return w.size[h]
			}
			return w.constant(setting.Weight, 0, 1) * w.constant(setting.Contacts[g][h], g, 0)
		})
		for g, row := range contacts {
			floats.Add(sum[g], row)
		}
		w.contacts = append(w.contacts, contacts)
	}
	radius := largestEigenvalue(sum)
	for _, row := range slices.Concat(w.contacts...) {
		floats.Scale(1/radius, row)
	}
}

func largestEigenvalue(rows grid) (largest float64) {
	var eigen mat.Eigen
	eigen.Factorize(mat.NewDense(len(rows), len(rows), slices.Concat(rows...)), mat.EigenNone)
	for _, value := range eigen.Values(nil) {
		largest = max(largest, cmplx.Abs(value))
	}
	return largest
}

func (w *world) constant(n solver.Number, group int, blank float64) float64 {
	return (&situation{world: w}).value(n, group, blank)
}

func (w *world) state(name string) int {
	return slices.IndexFunc(w.States, func(s solver.State) bool { return s.Name == name })
}

func (w *world) alikeWith(name string) []string {
	for _, set := range w.Alike {
		if slices.Contains(set, name) {
			return set
		}
	}
	return []string{name}
}

func (w *world) byState(entry func(i, g int) float64) grid {
	return newGrid(len(w.States), len(w.size), entry)
}

func (w *world) byTransition(entry func(e, g int) float64) grid {
	return newGrid(len(w.Transitions), len(w.size), entry)
}

func entryOf(table solver.ByState, state string) solver.Number {
	for _, entry := range table {
		if entry.State == state {
			return entry.Value
		}
	}
	return ""
}

func (w *world) utility(payment float64) float64 {
	if w.aversion == 0 {
		return payment
	}
	return math.Log(1+w.aversion*payment) / w.aversion
}

func (w *world) money(utility float64) float64 {
	if w.aversion == 0 {
		return utility
	}
	return (math.Exp(w.aversion*utility) - 1) / w.aversion
}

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

// announce gives the levers and the levels of the fixed policy on a day, with some rules on.
func (w *world) announce(day float64, spells []solver.Spell) (levers map[string]float64, level grid) {
	var measures []solver.Period
	for _, p := range w.Policy.Periods {
		if w.constant(p.From, 0, 0) <= day && day < w.constant(p.To, 0, 0) {
			measures = append(measures, p)
		}
	}
	for _, spell := range spells {
		if rule := w.Policy.Rules[spell.Rule]; spell.From <= day && day < spell.To {
			measures = append(measures, solver.Period{Levels: rule.Levels, Groups: rule.Groups, Set: rule.Set})
		}
	}
	levers = map[string]float64{}
	for _, measure := range measures {
		for _, set := range measure.Set {
			normal, value := w.constant(solver.Number(set.Lever), 0, 0), w.constant(set.Value, 0, 0)
			if other, ok := levers[set.Lever]; !ok || math.Abs(value-normal) > math.Abs(other-normal) {
				levers[set.Lever] = value
			}
		}
	}
	return levers, w.byState(func(i, g int) float64 {
		if w.States[i].Deceased {
			return 0
		}
		if level := w.lowestLevel(measures, i, g); !math.IsInf(level, 1) {
			return level
		}
		if level := w.lowestLevel([]solver.Period{{Levels: w.Policy.Levels}}, i, g); !math.IsInf(level, 1) {
			return level
		}
		return 1
	})
}

func (w *world) lowestLevel(measures []solver.Period, i, g int) float64 {
	lowest := math.Inf(1)
	for _, measure := range measures {
		for _, name := range w.alikeWith(w.States[i].Name) {
			if measure.Groups == nil || slices.Contains(measure.Groups, w.Groups.Names[g]) {
				lowest = min(lowest, w.constant(entryOf(measure.Levels, name), g, lowest))
			}
		}
	}
	return lowest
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
