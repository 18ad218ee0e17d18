package scenariofile

import (
	"fmt"
	"slices"

	"github.com/BurntSushi/toml"

	"cordon/solver"
	"cordon/store/internal/textfile"
	"cordon/store/internal/wording"
)

var (
	// settingKeys make sense only for the scenario as a whole.
	settingKeys = []string{"format", "days", "population", "start_date", "risk_aversion"}
	topKeys     = append([]string{"name", "notes", "parameters", "groups", "state", "transition", "policy", "regulator", "observed"}, settingKeys...)
)

// parse looks for tables in folder, or nowhere if that is empty.
func parse(data []byte, folder string) (s solver.Scenario, notes []string, err error) {
	root, err := parseTOML(data)
	if err != nil {
		return s, nil, err
	}
	if format := root.at("format"); format.value != nil {
		// Other faults may only be the newer format's features.
		if version := format.float(); version > currentFormat {
			return s, nil, badInput("format", fmt.Sprintf("the file has format %g, from a newer version of Cordon; update Cordon to open it", version))
		} else if version != currentFormat && root.problems == nil {
			format.wrongType(fmt.Sprintf("write format = %d", currentFormat))
		}
	}
	if s = readScenario(root, folder); root.problems != nil {
		return solver.Scenario{}, nil, &solver.InputError{Problems: root.problems}
	}
	return s, root.notes, nil
}

func parseTOML(data []byte) (node, error) {
	if len(data) > maxFileSize {
		return node{}, textfile.TooLarge(maxFileSize)
	}
	text, note, err := textfile.Decode(data, "")
	if err != nil {
		return node{}, err
	}
	if err := checkShape(text); err != nil {
		return node{}, err
	}
	var tree map[string]any
	meta, err := toml.Decode(text, &tree)
	if err != nil {
		return node{}, syntaxError(text, err)
	}
	if len(tree) == 0 {
		return node{}, badInput(lineKey(1), "the file is empty; a scenario needs at least days and one [[state]]")
	}
	d := &decoder{written: map[string][]string{}}
	if note != "" {
		d.notes = []string{note}
	}
	for _, key := range meta.Keys() {
		path := ""
		for _, name := range key {
			d.written[path] = append(d.written[path], name)
			path += pathSeparator + name
		}
	}
	return node{decoder: d, value: tree}, nil
}

// unknownKeyRemedy allows for a key that has slipped below a [table], and so into it.
func unknownKeyRemedy(name string, known []string) string {
	if slices.Contains(settingKeys, name) {
		return "move it to the top of the file, before the first [table]"
	}
	return wording.Suggest(name, known)
}

func readScenario(n node, folder string) solver.Scenario {
	n.expect(topKeys...)
	return solver.Scenario{
		Name:         n.at("name").text(),
		Notes:        n.at("notes").text(),
		Days:         n.at("days").number(),
		Population:   n.at("population").number(),
		StartDate:    n.at("start_date").date(),
		RiskAversion: n.at("risk_aversion").number(),
		Parameters:   readParameters(n.at("parameters")),
		Groups:       readGroups(n.at("groups"), folder),
		States:       rows(n.at("state"), readState),
		Transitions:  rows(n.at("transition"), readTransition),
		Policy:       readPolicy(n.at("policy")),
		Regulator:    readRegulator(n.at("regulator")),
		Observed:     rows(n.at("observed"), readObservation),
	}
}

func readParameters(table node) []solver.Parameter {
	var parameters []solver.Parameter
	for _, name := range table.names("start the table with [parameters], then give name = number on each line") {
		parameters = append(parameters, readParameter(table.at(name), name))
	}
	return parameters
}

func readParameter(n node, name string) solver.Parameter {
	if _, described := n.value.(map[string]any); !described {
		return solver.Parameter{Name: name, Value: n.number()}
	}
	n.expect("value", "label", "unit", "hint", "lowest", "highest")
	return solver.Parameter{
		Name:    name,
		Value:   n.at("value").number(),
		Label:   n.at("label").text(),
		Unit:    n.at("unit").text(),
		Hint:    n.at("hint").text(),
		Lowest:  n.at("lowest").number(),
		Highest: n.at("highest").number(),
	}
}

func readState(n node) solver.State {
	n.expect("name", "label", "initial", "deviation_weight", "daily_cost", "deceased")
	return solver.State{
		Name:            n.at("name").text(),
		Label:           n.at("label").text(),
		Initial:         n.at("initial").number(),
		DeviationWeight: n.at("deviation_weight").number(),
		DailyCost:       n.at("daily_cost").number(),
		Deceased:        n.at("deceased").flag(),
	}
}

func readTransition(n node) solver.Transition {
	n.expect("from", "to", "rate", "contact_with")
	return solver.Transition{
		From:        n.at("from").text(),
		To:          n.at("to").text(),
		Rate:        n.at("rate").number(),
		ContactWith: n.at("contact_with").byState(),
	}
}

func readPolicy(n node) solver.Policy {
	n.expect("levels", "payment", "period")
	return solver.Policy{
		Levels:  n.at("levels").byState(),
		Payment: n.at("payment").byState(),
		Periods: rows(n.at("period"), readPeriod),
	}
}

func readPeriod(n node) solver.Period {
	n.expect("name", "from", "to", "levels", "groups")
	return solver.Period{
		Name:   n.at("name").text(),
		From:   n.at("from").day(),
		To:     n.at("to").day(),
		Levels: n.at("levels").byState(),
		Groups: n.at("groups").texts(),
	}
}

func readRegulator(n node) solver.Regulator {
	n.expect("reservation_cost", "advised", "advice_weight", "lowest", "highest", "review_every", "cost")
	return solver.Regulator{
		ReservationCost: n.at("reservation_cost").number(),
		Advised:         n.at("advised").byState(),
		AdviceWeight:    n.at("advice_weight").byState(),
		Lowest:          n.at("lowest").byState(),
		Highest:         n.at("highest").byState(),
		ReviewEvery:     n.at("review_every").number(),
		Costs:           rows(n.at("cost"), readCost),
	}
}

func readCost(n node) solver.Cost {
	n.expect("kind", "states", "weight", "above")
	return solver.Cost{
		Kind:   solver.CostKind(n.at("kind").text()),
		States: n.at("states").texts(),
		Weight: n.at("weight").number(),
		Above:  n.at("above").number(),
	}
}

func readObservation(n node) solver.Observation {
	n.expect("name", "measure", "states", "groups", "days", "values")
	const remedy = "give a list of numbers, as in [1, 2, 3]"
	return solver.Observation{
		Name:    n.at("name").text(),
		Measure: solver.Measure(n.at("measure").text()),
		States:  n.at("states").texts(),
		Groups:  n.at("groups").texts(),
		Days:    each(n.at("days"), remedy, node.float),
		Values:  each(n.at("values"), remedy, node.float),
	}
}
