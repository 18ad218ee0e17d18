package scenariofile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/internal/wording"
)

// A decoder collects what is wrong with a file instead of stopping at the first fault.
type decoder struct {
	// written lists, for each table's path, the keys below it as they come in the file. The TOML
	// library gives tables as maps, and paths without the rows of lists.
	written  map[string][]string
	problems []solver.Problem
	notes    []string
}

// A node is one TOML value and its place. An absent value is nil, and reads as a zero.
type node struct {
	*decoder
	value any
	// key is the place for messages, and path that in decoder.written.
	key, path string
}

const pathSeparator = "\x00"

func (n node) fault(message string) {
	const maxProblems = 100
	if len(n.problems) < maxProblems {
		n.problems = append(n.problems, solver.Problem{Key: n.key, Message: message})
	}
}

// wrongType reports a value that is present but is not what the remedy asks for.
func (n node) wrongType(remedy string) {
	found := "a list"
	switch v := n.value.(type) {
	case nil:
		return
	case string:
		found = "the text " + wording.Quote(v)
	case int64, float64, bool:
		found = fmt.Sprint(v)
	case time.Time:
		found = "a date or time"
	case map[string]any:
		found = "a table"
	}
	n.fault("this is " + found + "; " + remedy)
}

func (n node) at(name string) node {
	table, _ := n.value.(map[string]any)
	return node{n.decoder, table[name], strings.TrimPrefix(n.key+"."+wording.Short(name), "."), n.path + pathSeparator + name}
}

// expect checks that n is a table with no other keys than these.
func (n node) expect(known ...string) {
	table, ok := n.value.(map[string]any)
	if !ok {
		n.wrongType("give a table with the keys " + strings.Join(known, ", "))
	}
	for _, name := range slices.Sorted(maps.Keys(table)) {
		if !slices.Contains(known, name) {
			n.at(name).fault("unknown key; " + unknownKeyRemedy(name, known))
		}
	}
}

// names returns a table's keys in the order of the file. Tables with one path must be asked in
// the order of the file too.
func (n node) names(remedy string) []string {
	table, ok := n.value.(map[string]any)
	if !ok {
		n.wrongType(remedy)
	}
	var names []string
	left, queue := maps.Clone(table), n.written[n.path]
	for ; len(left) > 0 && len(queue) > 0; queue = queue[1:] {
		if _, ok := left[queue[0]]; ok {
			names = append(names, queue[0])
			delete(left, queue[0])
		}
	}
	n.written[n.path] = queue
	return append(names, slices.Sorted(maps.Keys(left))...)
}

// each reads every entry of a list.
func each[T any](n node, remedy string, read func(node) T) []T {
	var results []T
	add := func(value any) {
		key := n.key + "[" + strconv.Itoa(len(results)+1) + "]"
		results = append(results, read(node{n.decoder, value, key, n.path}))
	}
	switch list := n.value.(type) {
	case []any:
		for _, value := range list {
			add(value)
		}
	case []map[string]any:
		for _, value := range list {
			add(value)
		}
	default:
		n.wrongType(remedy)
	}
	return results
}

// rows reads a list of tables.
func rows[T any](n node, read func(node) T) []T {
	return each(n, "start each entry with [["+n.key+"]], in double brackets", read)
}

func (n node) text() string {
	text, ok := n.value.(string)
	if !ok {
		n.wrongType("give text in quotes")
	}
	return text
}

func (n node) isText() bool {
	_, ok := n.value.(string)
	return ok
}

func (n node) texts() []string {
	return each(n, `give a list of names in quotes, as in ["A", "B"]`, node.text)
}

func (n node) flag() bool {
	flag, ok := n.value.(bool)
	if !ok {
		n.wrongType("give true or false, without quotes")
	}
	return flag
}

func (n node) float() float64 {
	if whole, ok := n.value.(int64); ok {
		return float64(whole)
	}
	x, ok := n.value.(float64)
	if !ok {
		n.wrongType("give a plain number")
	}
	return x
}

// scalar reads a constant or a formula.
func (n node) scalar() solver.Number {
	switch v := n.value.(type) {
	case string:
		return solver.Number(v)
	case int64:
		return solver.Number(strconv.FormatInt(v, 10))
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return constant(v)
		}
	}
	n.wrongType("give a finite number, or a formula in quotes")
	return ""
}

// constant is the shortest text that gives x back.
func constant(x float64) solver.Number {
	if x == 0 {
		return "0"
	}
	if size := math.Abs(x); size < 1e-7 || size >= 1e15 {
		return solver.Number(strconv.FormatFloat(x, 'e', -1, 64))
	}
	return solver.Number(strconv.FormatFloat(x, 'f', -1, 64))
}

// number reads a constant, a formula or a list of them.
func (n node) number() solver.Number { return n.oneOrList(node.scalar) }

func (n node) oneOrList(read func(node) solver.Number) solver.Number {
	if _, ok := n.value.([]any); !ok {
		return read(n)
	}
	items := each(n, "", func(item node) string { return string(read(item)) })
	return solver.Number("[" + strings.Join(items, ", ") + "]")
}

func (n node) numberOfKind(kind keys.Kind) solver.Number {
	switch kind {
	case keys.Day:
		return n.day()
	case keys.Days:
		return n.oneOrList(node.day)
	case keys.List:
		return n.oneOrList(node.number)
	default:
		return n.number()
	}
}

func (n node) date() string {
	if text, ok := n.value.(string); ok {
		return text
	}
	date, ok := n.value.(time.Time)
	if hour, minute, second := date.Clock(); !ok || date.Year() == 0 || hour+minute+second > 0 {
		n.wrongType("give a date as YYYY-MM-DD, without a time of day")
		return ""
	}
	return date.Format(time.DateOnly)
}

// day reads a number of days or a date.
func (n node) day() solver.Number {
	if _, ok := n.value.(time.Time); ok {
		return solver.Number(n.date())
	}
	return n.number()
}

func (n node) byState() solver.ByState {
	var table solver.ByState
	for _, state := range n.names("give a table from state to number, as in { S = 0.7, I = 0.6 }") {
		table = append(table, solver.StateValue{State: state, Value: n.at(state).number()})
	}
	return table
}

func (n node) byLever() solver.ByLever {
	var table solver.ByLever
	for _, lever := range n.names("give a table from lever to number, as in { schools = 0 }") {
		table = append(table, solver.LeverValue{Lever: lever, Value: n.at(lever).number()})
	}
	return table
}
