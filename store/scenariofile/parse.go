package scenariofile

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/BurntSushi/toml"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/internal/textfile"
	"cordon/store/internal/wording"
)

// topKeys make sense only for the scenario as a whole.
var topKeys = []string{
	"format", "days", "population", "start_date", "risk_aversion", "currency", "discount_rate", "alike", "deviation_shape",
}

// content is what a file says, and what was assumed in reading it.
type content struct {
	scenario solver.Scenario
	notes    []string
}

func parse(data []byte, tables tableSource) (content, error) {
	root, err := parseTOML(data)
	if err != nil {
		return content{}, err
	}
	if format := root.at("format"); format.value != nil {
		// Other faults may only be the newer format's features.
		if version := format.float(); version > keys.NewestFormat {
			return content{}, badInput("format", fmt.Sprintf("the file has format %g, from a newer version of Cordon; update Cordon to open it", version))
		} else if (version < 1 || version != math.Trunc(version)) && root.problems == nil {
			format.wrongType(fmt.Sprintf("write format = %d", keys.NewestFormat))
		}
	}
	s := readScenario(root, tables)
	if root.problems != nil {
		return content{}, &solver.InputError{Problems: root.problems}
	}
	return content{s, root.notes}, nil
}

func parseTOML(data []byte) (node, error) {
	if len(data) > maxFileSize {
		return node{}, textfile.TooLarge(maxFileSize)
	}
	text, note, err := textfile.Decode(context.Background(), data, "")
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
	if slices.Contains(topKeys, name) {
		return "move it to the top of the file, before the first [table]"
	}
	return wording.Suggest(name, known)
}

func readScenario(n node, tables tableSource) (s solver.Scenario) {
	n.fill(&s, "format", "parameters", "groups")
	s.Parameters = readParameters(n.at("parameters"))
	s.Groups = readGroups(n.at("groups"), tables)
	return s
}

func readParameters(table node) []solver.Parameter {
	var parameters []solver.Parameter
	for _, name := range table.names("start the table with [parameters], then give name = number on each line") {
		p, n := solver.Parameter{Name: name}, table.at(name)
		if _, described := n.value.(map[string]any); described {
			n.fill(&p)
		} else {
			p.Value = n.number()
		}
		parameters = append(parameters, p)
	}
	return parameters
}

// inHeader reports whether a key is written as the name of its table, as a parameter's name is.
func inHeader(f keys.Field) bool { return f.Table == "parameters" && f.Name == "name" }

// fill reads n into a pointer to one of a scenario's tables, and refuses keys that the table does not
// have. The keys named as apart are allowed, and left for the caller to read.
func (n node) fill(table any, apart ...string) {
	fields := slices.DeleteFunc(slices.Collect(keys.In(table)), func(f keys.Field) bool {
		return inHeader(f) || slices.Contains(apart, f.Name)
	})
	var known []string
	for _, f := range fields {
		known = append(known, f.Name)
	}
	n.expect(append(known, apart...)...)
	for _, f := range fields {
		if value := n.at(f.Name); value.value != nil {
			value.read(f)
		}
	}
}

func (n node) read(f keys.Field) {
	switch v := f.Value.(type) {
	case *string:
		if f.Kind == keys.Date {
			*v = n.date()
		} else {
			*v = n.text()
		}
	case *bool:
		*v = n.flag()
	case *solver.Number:
		*v = n.numberOfKind(f.Kind)
	case *[]string:
		*v = n.texts()
	case *[][]string:
		const remedy = `give lists of names within a list, as in [["S", "E"]]`
		*v = each(n, remedy, func(set node) []string { return each(set, remedy, node.text) })
	case *[]float64:
		*v = each(n, "give a list of numbers, as in [1, 2, 3]", node.float)
	case *solver.ByState:
		*v = n.byState()
	case *solver.ByLever:
		*v = n.byLever()
	default:
		n.readTables(f)
	}
}

func (n node) readTables(f keys.Field) {
	if f.Kind == keys.Table {
		n.fill(f.Value)
		return
	}
	entries := rows(n, func(row node) node { return row })
	list := reflect.ValueOf(f.Value).Elem()
	list.Grow(len(entries))
	list.SetLen(len(entries))
	for row, table := range f.Tables() {
		entries[row].fill(table)
	}
}
