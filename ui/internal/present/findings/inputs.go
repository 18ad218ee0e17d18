package findings

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// An input is one assumption. Its key is the same in every run that has it.
type input struct{ key, label, value string }

type inputList []input

func (l *inputList) add(label string, value solver.Number) { l.keyed(label, label, string(value)) }

func (l *inputList) keyed(key, label, value string) {
	for slices.ContainsFunc(*l, func(in input) bool { return in.key == key }) {
		key += "'"
	}
	if strings.TrimSpace(value) != "" {
		*l = append(*l, input{key, format.Line(label), format.Line(value)})
	}
}

func byState(table solver.ByState) solver.Number {
	var entries []string
	for _, entry := range table {
		entries = append(entries, entry.State+" "+string(entry.Value))
	}
	return solver.Number(strings.Join(entries, ", "))
}

// fingerprint stands for a table that is too long to show, and differs when the table does.
func fingerprint(what, content string) solver.Number {
	return solver.Number(fmt.Sprintf("%s (checksum %08x)", what, crc32.ChecksumIEEE([]byte(content))))
}

func (r Run) inputs() inputList {
	var l inputList
	s := r.Scenario
	l.add("Job", solver.Number(r.What()))
	l.add("Days", s.Days)
	l.add("Population", s.Population)
	l.add("Start date", solver.Number(s.StartDate))
	l.add("Risk aversion", s.RiskAversion)
	for _, p := range s.Parameters {
		l.keyed("parameter "+p.Name, r.Variable(p.Name), string(p.Value))
	}
	l.addModel(s)
	l.addPolicy(s)
	for k, o := range s.Observed {
		what := fmt.Sprintf("%s of %s, %s", count(len(o.Values), "value"), format.List(o.States), cmp.Or(o.Measure, solver.MeasureCurrent))
		l.add(fmt.Sprint("Observed series ", k+1), fingerprint(strings.TrimSpace(o.Name+" "+what), fmt.Sprint(o.Groups, o.Days, o.Values)))
	}
	l.addSettings(r.Settings)
	return l
}

func (l *inputList) addModel(s solver.Scenario) {
	if g := s.Groups; len(g.Names) > 0 {
		l.add("Groups", solver.Number(strings.Join(g.Names, ", ")))
		if sizes := strings.Trim(fmt.Sprint(g.Sizes), "[]"); len(sizes) < 80 {
			l.add("Group sizes", solver.Number(strings.ReplaceAll(sizes, " ", ", ")))
		} else {
			l.add("Group sizes", fingerprint(count(len(g.Sizes), "size"), sizes))
		}
		if contacts := fmt.Sprint(g.Contacts); len(contacts) > 120 {
			l.add("Contacts", fingerprint(fmt.Sprintf("%d × %[1]d matrix", len(g.Contacts)), contacts))
		} else if g.Contacts != nil {
			l.add("Contacts", solver.Number(contacts))
		}
	}
	for _, state := range s.States {
		l.add(state.Name+": at the start", cmp.Or(state.Initial, "0"))
		l.add(state.Name+": cost of a day", state.DailyCost)
		l.add(state.Name+": cost of deviating", state.DeviationWeight)
		if state.Deceased {
			l.add(state.Name+": deceased", "yes")
		}
	}
	for _, t := range s.Transitions {
		if len(t.ContactWith) > 0 {
			t.Rate += ", by contact with " + byState(t.ContactWith)
		}
		l.add("Rate "+t.From+" → "+t.To, t.Rate)
	}
}

func (l *inputList) addPolicy(s solver.Scenario) {
	l.add("Standing levels", byState(s.Policy.Levels))
	l.add("Final payments", byState(s.Policy.Payment))
	for k, p := range s.Policy.Periods {
		words := fmt.Sprintf("%s to %s: %s", p.From, p.To, byState(p.Levels))
		if len(p.Groups) > 0 {
			words += ", for " + format.List(p.Groups)
		}
		l.add("Period "+cmp.Or(p.Name, fmt.Sprint(k+1)), solver.Number(words))
	}
	r := s.Regulator
	l.add("Reservation cost", r.ReservationCost)
	l.add("Advised levels", byState(r.Advised))
	l.add("Weight of the advice", byState(r.AdviceWeight))
	l.add("Lowest levels", byState(r.Lowest))
	l.add("Highest levels", byState(r.Highest))
	l.add("Days between reviews", r.ReviewEvery)
	for k, c := range r.Costs {
		words := fmt.Sprintf("%s in %s, weight %s", c.Kind, format.List(c.States), c.Weight)
		if c.Above != "" {
			words += ", above " + string(c.Above)
		}
		l.add(fmt.Sprint("Regulator's cost ", k+1), solver.Number(words))
	}
}

func (l *inputList) addSettings(s solver.Settings) {
	given := func(label string, x float64) {
		if x != 0 {
			l.add(label, solver.Number(format.Short(x)))
		}
	}
	given("Tolerance", s.Tolerance)
	given("Time step", s.Step)
	given("Iterations", float64(s.Iterations))
	given("Agents", float64(s.Agents))
	given("Repeats", float64(s.Repeats))
	given("Batch", float64(s.Network.Batch))
	given("Hidden layers", float64(s.Network.Layers))
	given("Width", float64(s.Network.Width))
	given("Learning rate", s.Network.LearningRate)
	if s.Seed != 0 {
		l.add("Seed", solver.Number(fmt.Sprint(s.Seed)))
	}
	for _, a := range s.Sweep.Axes {
		l.add("Sweep of "+a.Name, solver.Number(fmt.Sprintf("%s from %s to %s", count(a.Count, "value"), format.Short(a.From), format.Short(a.To))))
	}
}

// Assumptions lists a run's inputs.
func (r Run) Assumptions() Table {
	t := Table{Title: "Assumptions", Prose: true}
	for _, in := range r.inputs() {
		t.Rows = append(t.Rows, []string{in.label, in.value})
	}
	return t
}

// Differences lists the inputs in which runs differ, and those that all share.
func Differences(runs []Run) (differing, shared Table) {
	differing = Table{Title: "Inputs that differ", Header: []string{""}, Prose: true}
	shared = Table{Title: "Assumptions that all share", Prose: true}
	var order []string
	rows := map[string][]string{}
	for i, r := range runs {
		differing.Header = append(differing.Header, r.Title())
		for _, in := range r.inputs() {
			if rows[in.key] == nil {
				order, rows[in.key] = append(order, in.key), append([]string{in.label}, slices.Repeat([]string{"–"}, len(runs))...)
			}
			rows[in.key][i+1] = in.value
		}
	}
	for _, key := range order {
		if row := rows[key]; len(slices.Compact(slices.Clone(row[1:]))) > 1 {
			differing.Rows = append(differing.Rows, row)
		} else {
			shared.Rows = append(shared.Rows, row[:2])
		}
	}
	if differing.Rows == nil {
		differing.Header, differing.Rows = nil, [][]string{{"None: the scenarios and settings are the same."}}
	}
	return differing, shared
}
