package addition

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

func isolated(s solver.Scenario, state string) bool {
	return strings.Contains(strings.ToLower(edit.StateLabel(s, state)), "isolated")
}

// Testing moves some of the infectious into isolation. It asks for "from", "found", "cut" and, where there
// is a population and one infectious state, "capacity".
func Testing(s solver.Scenario) Addition {
	found := Question{ID: "found", Kind: Share, Label: "Cases found", Default: "30%", positive: true, highest: 0.95,
		Hint: "The share of the infectious who test positive before they move on."}
	questions := []Question{
		dayQuestion(s, "from", "Testing starts on", 1.0/6), found,
		{ID: "cut", Kind: Share, Label: "Isolation cuts their spreading by", Default: "80%"},
	}
	if s.Population != "" && len(spreaders(s)) == 1 {
		questions = append(questions, Question{
			ID: "capacity", Kind: People, Label: "Most cases found a day", Blank: "no limit", positive: true,
		})
	}
	a := newAddition(s, "Testing and isolation",
		"Those who are found infect fewer others. Their illness takes the same course, and they bear no further cost.",
		writeTesting, questions...)
	if a.Obstacle == nil && spreaders(s) == nil {
		a.Obstacle = errors.New("nobody recovers yet; first add a transition out of the infectious state")
	}
	return a
}

func writeTesting(d *draft) {
	found := d.parameter(from(d.answers["from"], d.answers["found"], solver.Parameter{
		Name: "found", Label: "Share of cases found by tests", Lowest: "0", Highest: "0.95",
	}))
	cut := d.asked("cut", "isolation", "Cut in spreading by the isolated")
	var capacity solver.Number
	if d.answers["capacity"] != "" {
		capacity = d.asked("capacity", "tests", "Most cases found a day")
	}
	states, twins := spreaders(d.Scenario), map[string]string{}
	for _, state := range states {
		twins[state] = d.twin(state, state+"q", edit.StateLabel(d.Scenario, state)+", isolated")
		edit.CountWith(&d.Scenario, state, twins[state])
		for k, t := range d.Transitions {
			if weight := edit.Get(t.ContactWith, state); weight != "" {
				edit.Set(&d.Transitions[k].ContactWith, twins[state], edit.Times(weight, "1 - "+cut))
			}
		}
	}
	for _, state := range states {
		var leaving solver.Number
		for _, k := range append(waysOut(d.Scenario, state, false), waysOut(d.Scenario, state, true)...) {
			t := d.copyOf(k)
			if t.Limit != "" || isolated(d.Scenario, t.To) {
				continue
			}
			if len(t.ContactWith) == 0 {
				leaving = edit.Sum(leaving, t.Rate)
			}
			if t.From = twins[state]; twins[t.To] != "" {
				t.To = twins[t.To]
			}
			d.Transitions = append(d.Transitions, t)
		}
		// Of two competing rates, each wins in proportion to its size.
		t := solver.Transition{From: state, To: twins[state], Rate: edit.Times(found+" / (1 - "+found+")", leaving), Limit: capacity}
		d.Transitions = append(d.Transitions, t)
		d.say("Tests are the transition %s.", edit.Arrow(t))
	}
	d.say("Change them through the parameters %s and %s.", found, cut)
}

// deathsFrom lists the rows of the transitions by which people in a state die.
func deathsFrom(s solver.Scenario, state string) []int {
	return slices.DeleteFunc(waysOut(s, state, false), func(k int) bool { return !deceased(s, s.Transitions[k].To) })
}

// wards lists the states whose people may lack a bed: hospitals in which people die, else any hospital,
// else any state in which people die, else the infectious.
func wards(s solver.Scenario) []string {
	deadly := func(states []string) []string {
		return slices.DeleteFunc(states, func(state string) bool { return len(deathsFrom(s, state)) == 0 || isolated(s, state) })
	}
	for _, states := range [][]string{deadly(edit.Hospitals(s)), edit.Hospitals(s), deadly(edit.LivingStates(s))} {
		if len(states) > 0 {
			return states
		}
	}
	return []string{lastInfectious(s)}
}

// FullHospitals raises the death rate of those for whom there is no bed. It asks for "beds" and "times"
// and, where the scenario leaves them open, "state", "admitted" and "fatality".
func FullHospitals(s solver.Scenario) Addition {
	var questions []Question
	states := wards(s)
	last := states[len(states)-1]
	if len(states) > 1 {
		questions = append(questions, Question{ID: "state", Kind: Choice, Label: "Beds for",
			Default: last, Options: stateOptions(s, states)})
	}
	fatality := Question{ID: "fatality", Kind: Share, Label: "Patients who die, given a bed", Default: "10%", positive: true}
	if edit.Hospitals(s) == nil {
		fatality.Label, fatality.Default = "Cases who die while beds last", "0.5%"
		questions = append(questions, Question{
			ID: "admitted", Kind: Share, Label: "Share who need a bed", Default: "3%", positive: true,
			Hint: "Of those in the state " + edit.StateLabel(s, last) + " on any day, since the model has no hospital.",
		})
	}
	if len(deathsFrom(s, last)) == 0 {
		questions = append(questions, fatality)
	}
	questions = append(questions, bedsQuestion(s, last), Question{
		ID: "times", Label: "Without a bed, deaths are", Unit: "times as fast", Default: "3", positive: true, highest: 100,
	})
	a := newAddition(s, "Deaths rise when beds run out",
		"When more people need a bed than there are beds, those left over die at a higher rate.", writeOverflow, questions...)
	if a.Obstacle == nil && waysOut(s, last, false) == nil {
		a.Obstacle = errors.New("nobody leaves " + edit.StateLabel(s, last) + " yet; first add a transition out of it")
	}
	return a
}

// bedsQuestion offers the beds that the scenario already has for a state, in a limit or in a parameter.
func bedsQuestion(s solver.Scenario, state string) Question {
	q, known := peopleQuestion(s, "beds", "Beds", 0.001), solver.Number("beds")
	for _, limit := range s.Regulator.Limits {
		if !limit.InTotal && limit.Formula == heads(s, state) {
			known = limit.AtMost
		}
	}
	if values, err := s.Evaluate(known); err == nil && values[0] >= 1 {
		q.Default = string(entrytext.FromFloat(values[0]))
	}
	if slices.Contains(edit.Hospitals(s), state) && len(edit.Hospitals(s)) == 1 {
		q.Hint = "For those in the state " + edit.StateLabel(s, state) + "."
	}
	return q
}

// beds returns the parameter for the answer of that name: the scenario's own, if it has the same value. A
// limit on the same patients to the same number follows it.
func (d *draft) beds(patients solver.Number) solver.Number {
	name := solver.Number("beds")
	if values, err := d.Evaluate(name); err != nil || len(values) > 1 || values[0] != d.number("beds") {
		name = d.asked("beds", "beds", "Beds available")
	}
	for k, limit := range d.Regulator.Limits {
		if most, plain := entrytext.Constant(limit.AtMost); plain && most == d.number("beds") && limit.Formula == patients {
			d.Regulator.Limits[k].AtMost = name
		}
	}
	return name
}

func writeOverflow(d *draft) {
	state := cmp.Or(string(d.answers["state"]), wards(d.Scenario)[0])
	states := []string{state}
	for _, other := range edit.AlikeWith(d.Scenario, state) {
		if isolated(d.Scenario, other) && strings.HasPrefix(other, state+"q") {
			states = append(states, other)
		}
	}
	if d.answers["fatality"] != "" {
		d.addDeaths(states)
	}
	patients := heads(d.Scenario, states...)
	if d.answers["admitted"] != "" {
		patients = d.parameter(solver.Parameter{
			Name: "patients", Label: "People who need a bed",
			Value: d.asked("admitted", "need_bed", "Share of cases who need a bed") + " * " + patients,
		})
	}
	beds, times := d.beds(patients), d.asked("times", "no_bed_risk", "Death rate without a bed")
	without := d.parameter(solver.Parameter{
		Name: "turned_away", Label: "Share of patients without a bed",
		Value: "max(0, " + patients + " - " + beds + ") / max(" + patients + ", " + beds + ")",
	})
	for _, state := range states {
		for _, k := range deathsFrom(d.Scenario, state) {
			t := &d.Transitions[k]
			t.Rate = edit.Times(t.Rate, "1 + ("+times+" - 1) * "+without)
			d.say("The transition %s speeds up once %s is passed.", edit.Arrow(*t), beds)
		}
	}
}

// addDeaths turns a share of those who leave some states into deaths.
func (d *draft) addDeaths(states []string) {
	fatality := d.asked("fatality", "fatality", "Share who die while beds last")
	dead := slices.IndexFunc(d.States, func(state solver.State) bool { return state.Deceased })
	if dead < 0 {
		dead = edit.AddState(&d.Scenario, solver.State{Name: "D", Label: "Deceased", Deceased: true})
	}
	for _, state := range states {
		var leaving solver.Number
		for _, k := range waysOut(d.Scenario, state, false) {
			if t := &d.Transitions[k]; !slices.Contains(states, t.To) {
				leaving, t.Rate = edit.Sum(leaving, t.Rate), edit.Times("1 - "+fatality, t.Rate)
			}
		}
		d.Transitions = append(d.Transitions, solver.Transition{From: state, To: d.States[dead].Name,
			Rate: edit.Times(fatality, leaving)})
	}
	d.say("Deaths are new here and have no price yet: give the transition into %s a one-off cost.", d.States[dead].Name)
}
