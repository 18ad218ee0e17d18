package scenariofile

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/internal/wording"
)

// A writer lays out TOML by hand, since the library's encoder sorts keys and has no inline tables.
type writer struct {
	out bytes.Buffer
	// place is the key of the current table. Its header waits in pending until it has a value.
	place, pending string
	err            error
}

func (w *writer) table(name string) {
	w.place, w.pending = name, "\n["+name+"]\n"
}

// pair writes nothing for an empty value.
func (w *writer) pair(name, value string) {
	if value != "" {
		w.out.WriteString(w.pending + name + " = " + value + "\n")
		w.pending = ""
	}
}

// inlineTable writes values by state or by lever.
func (w *writer) inlineTable(f keys.Field) string {
	var entries []string
	seen := map[string]bool{}
	f.Numbers(func(name string, n *solver.Number) {
		w.once(seen, w.place+"."+f.Name, name)
		entries = append(entries, key(name)+" = "+number(*n))
	})
	return "{ " + strings.Join(entries, ", ") + " }"
}

// once refuses a key that its table already has.
func (w *writer) once(seen map[string]bool, table, name string) {
	if seen[key(name)] && w.err == nil {
		w.err = badInput(table+"."+wording.Short(name), "this name is used twice; rename or remove one")
	}
	seen[key(name)] = true
}

var (
	bareKey    = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)
	bareNumber = regexp.MustCompile(`^-?(0|[1-9]\d{0,17})(\.\d+)?([eE][-+]?\d{1,2})?$`)
)

func key(name string) string {
	if bareKey.MatchString(name) {
		return name
	}
	return quote(name)
}

func quote(text string) string { return `"` + escape(text, false) + `"` }

func escape(text string, keepLines bool) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case unicode.IsControl(r) && (r != '\n' || !keepLines):
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// text keeps line breaks as they are.
func text(words string) string {
	if !strings.Contains(words, "\n") {
		return quote(words)
	}
	return `"""` + "\n" + escape(words, true) + `"""`
}

func dateOr(text, otherwise string) string {
	if date, err := time.Parse(time.DateOnly, text); err == nil && date.Year() > 0 {
		return text
	}
	return otherwise
}

func scalar(n solver.Number) string {
	if bareNumber.MatchString(string(n)) {
		return string(n)
	}
	return quote(string(n))
}

func number(n solver.Number) string { return oneOrList(n, scalar) }

func day(n solver.Number) string { return dateOr(string(n), number(n)) }

func numberOfKind(n solver.Number, kind keys.Kind) string {
	switch kind {
	case keys.Day:
		return day(n)
	case keys.Days:
		return oneOrList(n, day)
	case keys.List:
		return oneOrList(n, number)
	default:
		return number(n)
	}
}

func oneOrList(n solver.Number, show func(solver.Number) string) string {
	items := n.Items()
	if items == nil {
		return show(n)
	}
	// A half-typed list stays text, so that none of it is lost.
	rejoined := "[" + join(items, func(item solver.Number) string { return string(item) }) + "]"
	if strings.ReplaceAll(rejoined, " ", "") != strings.ReplaceAll(string(n), " ", "") {
		return scalar(n)
	}
	return list(items, show)
}

func matrix(rows [][]solver.Number) string {
	var out strings.Builder
	for _, row := range rows {
		out.WriteString("  [" + join(row, scalar) + "],\n")
	}
	return "[\n" + out.String() + "]"
}

func float(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.ToLower(strconv.FormatFloat(x, 'g', -1, 64))
	}
	return string(constant(x))
}

func join[T any](items []T, show func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = show(item)
	}
	return strings.Join(texts, ", ")
}

// list is empty for no items, and breaks a long list into lines.
func list[T any](items []T, show func(T) string) string {
	const perLine = 10
	if len(items) == 0 {
		return ""
	}
	if len(items) <= 2*perLine {
		return "[" + join(items, show) + "]"
	}
	var lines []string
	for line := range slices.Chunk(items, perLine) {
		lines = append(lines, join(line, show))
	}
	return "[\n  " + strings.Join(lines, ",\n  ") + ",\n]"
}
