package findings

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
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

func (r Run) inputs() inputList {
	var l inputList
	l.add("Job", solver.Number(r.What()))
	s := r.Scenario
	// The keys of one row, such as a period, share a line.
	var row edit.Place
	var parts []string
	flush := func() {
		label := row.Words(s)
		key := label
		if row.Table == edit.Parameters {
			label = r.Variable(row.Field)
		}
		l.keyed(key, label, strings.Join(parts, "; "))
		parts = nil
	}
	keys.Walk(&s, func(f keys.Field) {
		at := edit.PlaceOfField(&s, f)
		inTitle := f.Name == "name" || at.Table == edit.Transitions && (f.Name == "from" || f.Name == "to")
		if f.Empty() || f.Kind == keys.Wording || inTitle {
			return
		}
		owner, words := at, inputWords(f)
		if f.Row >= 0 {
			words = strings.TrimSuffix(strings.TrimSpace(at.FieldWords()+" "+words), " yes")
			if owner.State = ""; at.Table != edit.Parameters {
				owner.Field = ""
			}
		}
		if owner != row {
			flush()
		}
		row, parts = owner, append(parts, words)
	})
	flush()
	l.addSettings(r.Settings)
	return l
}

// inputWords gives a field's value. A checksum stands for a table that is too long to show, and differs
// when the table does.
func inputWords(f keys.Field) string {
	var entries []string
	switch v := f.Value.(type) {
	case *string:
		return *v
	case *bool:
		return "yes"
	case *[]string:
		return strings.Join(*v, ", ")
	case *[][]string:
		for _, set := range *v {
			entries = append(entries, format.List(set))
		}
		return strings.Join(entries, "; ")
	case *[][]solver.Number:
		return orChecksum(fmt.Sprint(*v), fmt.Sprintf("%d × %[1]d matrix", len(*v)))
	case *[]float64:
		for _, x := range *v {
			entries = append(entries, strconv.FormatFloat(x, 'f', -1, 64))
		}
	case *solver.Number:
		if f.Kind != keys.Days && f.Kind != keys.List {
			return string(*v)
		}
		for _, item := range edit.Entries(*v) {
			entries = append(entries, string(item))
		}
	default:
		f.Numbers(func(entry string, n *solver.Number) {
			entries = append(entries, strings.TrimSpace(entry+" "+string(*n)))
		})
		if f.Refers != keys.Nothing {
			return strings.Join(entries, ", ")
		}
	}
	return orChecksum(strings.Join(entries, ", "), format.Count(len(entries), "number"))
}

func orChecksum(content, what string) string {
	const longest = 100
	if len(content) <= longest {
		return content
	}
	return fmt.Sprintf("%s (checksum %08x)", what, crc32.ChecksumIEEE([]byte(content)))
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
		l.add("Sweep of "+a.Name, solver.Number(fmt.Sprintf("%s from %s to %s", format.Count(a.Count, "value"), format.Short(a.From), format.Short(a.To))))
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
