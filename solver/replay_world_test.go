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
