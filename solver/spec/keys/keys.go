// Package keys describes each key of a scenario once: its name in a file, its kind, its default, its
// words on screen, the names that it refers to and the format that introduced it. Reading, writing,
// renaming, comparing, forms and reports all follow from these descriptions.
//
// To add a key, give its type in package spec a field, and describe that field in tables.go.
package keys

import (
	"iter"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/solver/spec"
)

// A Key describes one key of a scenario file.
type Key struct {
	// Table is the path of the table that holds the key, such as "policy.period", or "" at the top.
	Table, Name string
	Kind        Kind
	// Refers says what the names in the key's value are names of. Any formula may also name parameters.
	Refers Referent
	// Format is the file format that introduced the key.
	Format int
	// Default says what holds if the key is left out: a value, or words such as "none".
	Default string
	// Label, Unit and Hint present the key to a reader.
	Label, Unit, Hint string

	// field names the Go field, and index is its position.
	field string
	index int
}

// A Kind says what a key holds, where its Go type leaves that open.
type Kind int

// The kinds.
const (
	Plain   Kind = iota // as its type says; a list in a Number has one entry for each group
	Wording             // text that no result depends on
	Date                // YYYY-MM-DD
	Day                 // a day number or a date
	Days                // a list of those
	List                // a list of any length, whose entries may differ by group
	Table               // a table with keys of its own
	Rows                // a list of such tables
)

// A Referent is a kind of thing that has a name.
type Referent int

// The referents.
const (
	Nothing Referent = iota
	State
	Group
	Lever
)

// A Field is a key within one scenario.
type Field struct {
	*Key
	// Row counts from 0 in a list of tables, and is −1 elsewhere.
	Row int
	// Value points to the value. The choices, such as a [spec.Shape], come as *string.
	Value any
}

// Empty reports whether the key is left out.
func (f Field) Empty() bool {
	v := reflect.ValueOf(f.Value).Elem()
	return v.IsZero() || v.Kind() == reflect.Slice && v.Len() == 0
}

// Tables yields a pointer to each table that a field of kind [Table] or [Rows] holds, with its row.
func (f Field) Tables() iter.Seq2[int, any] {
	return func(yield func(int, any) bool) {
		if f.Kind == Table {
			yield(-1, f.Value)
			return
		}
		for row, rows := 0, reflect.ValueOf(f.Value).Elem(); f.Kind == Rows && row < rows.Len(); row++ {
			if !yield(row, rows.Index(row).Addr().Interface()) {
				return
			}
		}
	}
}

// In yields the fields of one table, such as a *[spec.State], in the order of a file.
func In(table any) iter.Seq[Field] {
	return func(yield func(Field) bool) {
		v := reflect.ValueOf(table).Elem()
		described := byType[v.Type()]
		for i := range described {
			value := v.Field(described[i].index).Addr()
			if t := value.Type().Elem(); t.Kind() == reflect.String && t != numberType {
				value = value.Convert(textPointerType)
			}
			if !yield(Field{&described[i], -1, value.Interface()}) {
				return
			}
		}
	}
}

// Walk visits every field of a scenario that holds a value and not a table, in the order of a file.
func Walk(s *spec.Scenario, visit func(Field)) { walk(s, -1, visit) }

func walk(table any, row int, visit func(Field)) {
	for f := range In(table) {
		if f.Row = row; f.Kind != Table && f.Kind != Rows {
			visit(f)
			continue
		}
		for row, inner := range f.Tables() {
			walk(inner, row, visit)
		}
	}
}

// Numbers visits each formula in a field, with the state or lever that it is given for, if any.
func (f Field) Numbers(visit func(entry string, n *spec.Number)) {
	switch v := f.Value.(type) {
	case *spec.Number:
		visit("", v)
	case *[]spec.Number:
		for i := range *v {
			visit("", &(*v)[i])
		}
	case *[][]spec.Number:
		for _, row := range *v {
			for i := range row {
				visit("", &row[i])
			}
		}
	case *spec.ByState:
		for i, entry := range *v {
			visit(entry.State, &(*v)[i].Value)
		}
	case *spec.ByLever:
		for i, entry := range *v {
			visit(entry.Lever, &(*v)[i].Value)
		}
	}
}

// References lists the names that a field refers to, apart from those within formulas.
func (f Field) References() (names []string) {
	if f.Refers == Nothing {
		return nil
	}
	switch v := f.Value.(type) {
	case *string:
		return []string{*v}
	case *[]string:
		return *v
	case *[][]string:
		return slices.Concat(*v...)
	}
	f.Numbers(func(entry string, _ *spec.Number) { names = append(names, entry) })
	return names
}

var rowNumber = regexp.MustCompile(`\[\d+\]`)

// Of returns the key at a place such as "state[2].initial", "policy.period.levels.S" or
// "parameters.R0.on". It returns the zero Key if there is none.
func Of(place string) Key {
	path := strings.Split(rowNumber.ReplaceAllString(place, ""), ".")
	if len(path) > 1 && path[0] == "parameters" {
		path = []string{path[0], append(path, "value")[2]}
	}
	for n := len(path); n > 0; n-- {
		if key, ok := byPath[strings.Join(path[:n], ".")]; ok {
			return *key
		}
	}
	return Key{}
}

// Path is the key's place without rows: "policy.period.levels".
func (k Key) Path() string { return strings.TrimPrefix(k.Table+"."+k.Name, ".") }

var (
	numberType      = reflect.TypeFor[spec.Number]()
	textPointerType = reflect.TypeFor[*string]()

	byType = map[reflect.Type][]Key{}
	byPath = map[string]*Key{}
)

// describe registers the keys of one table.
func describe[T any](table string, described []Key) {
	t := reflect.TypeFor[T]()
	for i := range described {
		key := &described[i]
		field, ok := t.FieldByName(key.field)
		if !ok {
			panic("keys: " + t.Name() + " has no field " + strconv.Quote(key.field))
		}
		key.Table, key.index, key.Format = table, field.Index[0], max(1, key.Format)
		byPath[key.Path()] = key
	}
	byType[t] = described
}
