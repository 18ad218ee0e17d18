package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"cordon/solver"
)

// A widener adds the features of format 2 to a random scenario.
type widener struct {
	drawer
	*solver.Scenario
	days, population float64
}

// wideScenario has each feature with a chance of about one in three.
func wideScenario(seed uint64) solver.Scenario {
	s := solver.Scenario{}
	w := widener{drawer: drawer{Rand: rand.New(rand.NewPCG(seed, 2)), groups: 1}, Scenario: &s}
	w.days, w.population = w.logUniform(60, 500), float64(int(w.logUniform(1e4, 1e8)))
	s.Days, s.Population = number(w.days), number(w.population)
	if w.chance(0.5) {
		w.groups = 2 + w.IntN(2)
		s.Groups = w.mixing()
	}
	w.disease(&s, w.chance(0.3))
	w.policy(&s, w.days)
	w.regulator(&s, w.days)
	w.hospital()
	for _, feature := range []func(){
		w.fewerCases, w.seasons, w.variant, w.fear, w.imports, w.places, w.rollout, w.choice, w.testing, w.unaware, w.logShape,
		w.prices, w.brake, w.brake, w.limits,
	} {
		if w.chance(0.35) {
			feature()
		}
	}
	if w.chance(0.3) {
		s.DiscountRate = number(w.logUniform(0.01, 1))
	} else if w.chance(0.2) && !slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.EffortWeight != "" }) {
		s.RiskAversion = number(w.logUniform(0.01, 0.2))
	}
	return s
}

func formulaOf(format string, values ...float64) solver.Number {
	arguments := make([]any, len(values))
	for k, x := range values {
		arguments[k] = x
	}
	return solver.Number(fmt.Sprintf(format, arguments...))
}

func (w widener) has(state string) bool {
	return slices.ContainsFunc(w.States, func(s solver.State) bool { return s.Name == state })
}

func (w widener) addState(s solver.State) {
	if !w.has(s.Name) {
		w.States = append(w.States, s)
	}
}

func (w widener) addTransition(t solver.Transition) { w.Transitions = append(w.Transitions, t) }

// scaleInfection multiplies the rate of every contact transition by a new parameter.
func (w widener) scaleInfection(p solver.Parameter) {
	w.Parameters = append(w.Parameters, p)
	for k := range w.Transitions {
		if t := &w.Transitions[k]; t.ContactWith != nil {
			name := fmt.Sprint(p.Name, "_", k)
			w.Parameters, t.Rate = append(w.Parameters, solver.Parameter{Name: name, Value: t.Rate}), solver.Number(name+" * "+p.Name)
		}
	}
}

// addLever also lets a period set it.
func (w widener) addLever(name string, normal, set, highest float64) {
	w.Parameters = append(w.Parameters, solver.Parameter{Name: name, Value: number(normal), Lever: true, Lowest: "0", Highest: number(highest)})
	for range 1 + w.IntN(2) {
		from := w.uniform(0, 0.6) * w.days
		w.Policy.Periods = append(w.Policy.Periods, solver.Period{
			From: number(from), To: number(from + w.uniform(0.05, 0.4)*w.days),
			Set: solver.ByLever{{Lever: name, Value: number(normal + w.uniform(0.5, 1)*(set-normal))}},
		})
	}
}

// hospital is in every scenario, for rules and limits to watch. It may overflow.
func (w widener) hospital() {
	w.addState(solver.State{Name: "H", DailyCost: w.varied(w.uniform(1, 5))})
	w.addState(solver.State{Name: "D", Deceased: true})
	w.addTransition(solver.Transition{From: "I", To: "H", Rate: w.varied(w.logUniform(0.002, 0.01))})
	w.addTransition(solver.Transition{From: "H", To: "R", Rate: number(w.uniform(0.07, 0.2))})
	w.Parameters = append(w.Parameters, solver.Parameter{Name: "beds", Value: formulaOf("%g * population", w.logUniform(5e-4, 5e-3))})
	dying := solver.Transition{From: "H", To: "D", Rate: "0.01"}
	if w.chance(0.35) {
		dying.Rate = formulaOf("0.01 + %g * max(0, people(H) - beds) / max(people(H), beds)", w.uniform(0.02, 0.2))
	}
	w.addTransition(dying)
}

func (w widener) fewerCases() {
	fewer := w.logUniform(1e-3, 0.1)
	for i := range w.States[1:] {
		if s := &w.States[i+1]; s.Initial != "" {
			s.Initial += formulaOf(" * %g", fewer)
		}
	}
	if w.States[0].Initial = solver.Rest; w.chance(0.5) {
		w.scaleInfection(solver.Parameter{Name: "faster", Value: number(w.uniform(1, 2))})
	}
}

func (w widener) seasons() {
	shape := []string{"1 + %g * cos(2 * pi * (day - %g) / 365)", "1 - %g * abs(sin((day - %g) / 40))"}[w.IntN(2)]
	w.scaleInfection(solver.Parameter{Name: "season", Value: formulaOf(shape, w.uniform(0.1, 0.5), w.uniform(0, 365))})
}

func (w widener) variant() {
	first := w.uniform(0.05, 0.5) * w.days
	w.scaleInfection(solver.Parameter{
		Name: "variant", Value: "1", Gradually: w.chance(0.5), On: formulaOf("[%g, %g]", first, first+w.uniform(0.05, 0.6)*w.days),
		Becomes: formulaOf("[%g, %g]", w.uniform(0.6, 1.4), w.uniform(1, 2)),
	})
}

func (w widener) fear() {
	shape := []string{"1 / (1 + %g * share(I))", "exp(-%g * share(H, I) / 2)", "min(1, max(0.4, 1.05 - %g * share(I)))"}[w.IntN(3)]
	w.Transitions[0].ContactWith[0].Value = formulaOf(shape, w.logUniform(1, 30))
}

func (w widener) imports() {
	w.addTransition(solver.Transition{From: "S", To: "I", Rate: formulaOf("%g / population", w.logUniform(0.1, 10))})
}

func (w widener) places() {
	if w.groups == 1 {
		return
	}
	w.addLever("schools", 1, 0, 1)
	w.Groups.Settings = []solver.ContactSetting{
		{Name: "home", Contacts: w.mixing().Contacts, Weight: number(w.uniform(0.2, 0.8)), Unavoidable: true},
		{Name: "school", Contacts: w.mixing().Contacts, Scale: "schools", Unavoidable: w.chance(0.3)},
		{Name: "elsewhere", Contacts: w.Groups.Contacts},
	}
	w.Groups.Contacts = nil
	w.Regulator.Costs = append(w.Regulator.Costs, solver.Cost{Kind: solver.CostFormula, Formula: formulaOf("%g * (1 - schools)", w.uniform(0.01, 0.1))})
	w.Regulator.Limits = append(w.Regulator.Limits, solver.Limit{Formula: "1 - schools", AtMost: number(w.days / 5), InTotal: true})
}

func (w widener) vaccinated() {
	if !w.has("V") && w.chance(0.5) {
		leak := w.Transitions[0]
		leak.From, leak.ContactWith = "V", solver.ByState{{State: "I", Value: leak.ContactWith[0].Value + formulaOf(" * %g", w.uniform(0.1, 0.5))}}
		w.addTransition(leak)
	}
	w.addState(solver.State{Name: "V", DeviationWeight: number(w.uniform(2, 10))})
}

func (w widener) rollout() {
	w.vaccinated()
	w.Parameters = append(w.Parameters, solver.Parameter{
		Name: "doses", Value: "0", On: formulaOf("[%g]", w.uniform(0, 0.4)*w.days), Becomes: formulaOf("[%g * population]", w.logUniform(0.001, 0.02)),
	})
	t := solver.Transition{From: "S", To: "V", Rate: w.varied(w.logUniform(0.01, 0.3)), Limit: "doses"}
	for _, g := range w.Perm(w.groups)[:w.IntN(w.groups)] {
		t.Order = append(t.Order, w.Groups.Names[g])
	}
	w.addTransition(t)
}

func (w widener) choice() {
	w.vaccinated()
	w.addLever("bonus", 0, 2, 2)
	w.addTransition(solver.Transition{
		From: "S", To: "V", Rate: w.varied(w.logUniform(0.005, 0.05)), EffortWeight: w.varied(w.logUniform(0.02, 1)),
		Cost: number(w.uniform(0, 2)), Reward: "bonus",
	})
}

func (w widener) testing() {
	w.addState(solver.State{Name: "Q", DailyCost: number(w.uniform(0.3, 2))})
	w.addTransition(solver.Transition{From: "I", To: "Q", Rate: number(w.uniform(0.05, 0.3)), EffortWeight: number(w.logUniform(0.2, 5))})
	w.addTransition(solver.Transition{From: "Q", To: "R", Rate: number(w.uniform(0.1, 0.3))})
	w.Policy.DailyPayment = solver.ByState{{State: "Q", Value: formulaOf("%g * (1 + sqrt(day + 1) / 20)", w.uniform(0, 1))}}
}

func (w widener) unaware() {
	for _, state := range []string{"E", "A", "R"} {
		if w.has(state) {
			w.Alike = [][]string{{"S", state}}
			return
		}
	}
}

func (w widener) logShape() { w.DeviationShape = solver.ShapeLog }

func (w widener) prices() {
	for k := range w.Transitions {
		if t := &w.Transitions[k]; t.To == "D" {
			t.Cost = w.varied(w.logUniform(20, 1000))
		}
	}
	for i := range w.States {
		switch s := &w.States[i]; s.Name {
		case "I":
			s.FinalCost = w.varied(w.uniform(0, 10))
		case "H":
			s.DailyCost = formulaOf("%g * (1 + min(people(H) / beds, 2))", w.uniform(1, 3))
		case "D":
			s.YearsLost = w.varied(w.uniform(5, 40))
		}
	}
}

func (w widener) brake() {
	rule := solver.Rule{Watch: "people(H)", Levels: solver.ByState{{State: "S", Value: number(w.uniform(0.4, 0.9))}}}
	start := formulaOf("%g * beds", w.uniform(0.3, 1))
	if w.chance(0.4) {
		rule.Watch, start = "share(I)", number(w.logUniform(0.005, 0.08))
	}
	rule.StartAbove, rule.StopBelow = start, start+formulaOf(" * %g", w.uniform(0.2, 0.7))
	if w.chance(0.5) {
		rule.Levels = append(rule.Levels, solver.StateValue{State: "I", Value: number(w.uniform(0.4, 0.9))})
	}
	if w.Groups.Settings != nil {
		rule.Set = solver.ByLever{{Lever: "schools", Value: number(w.uniform(0, 0.5))}}
	} else if w.groups > 1 && w.chance(0.3) {
		rule.Groups = w.Groups.Names[1:]
	}
	w.Policy.Rules = append(w.Policy.Rules, rule)
}

func (w widener) limits() {
	w.Regulator.Limits = append(w.Regulator.Limits, solver.Limit{Formula: "people(H)", AtMost: "beds"},
		solver.Limit{Formula: "max(0, people(H) - beds / 2)", AtMost: "20 * beds", InTotal: true})
}
