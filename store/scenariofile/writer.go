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

func writeRows[T any](w *writer, name string, rows []T, write func(T)) {
	for i, row := range rows {
		w.place, w.pending = fmt.Sprintf("%s[%d]", name, i+1), ""
		w.out.WriteString("\n[[" + name + "]]\n")
		write(row)
	}
}

// pair writes nothing for an empty value.
func (w *writer) pair(name, value string) {
	if value != "" {
		w.out.WriteString(w.pending + name + " = " + value + "\n")
		w.pending = ""
	}
}

func (w *writer) text(name, text string)              { w.pair(name, optionalText(text)) }
func (w *writer) number(name string, n solver.Number) { w.pair(name, optionalNumber(n)) }

func (w *writer) notes(text string) {
	if !strings.Contains(text, "\n") {
		w.text("notes", text)
		return
	}
	w.pair("notes", `"""`+"\n"+escape(text, true)+`"""`)
}

func (w *writer) byState(name string, table solver.ByState) {
	if len(table) == 0 {
		return
	}
	seen := map[string]bool{}
	w.pair(name, "{ "+join(table, func(entry solver.StateValue) string {
		w.once(seen, w.place+"."+name, entry.State)
		return key(entry.State) + " = " + number(entry.Value)
	})+" }")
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

func optionalText(text string) string {
	if text == "" {
		return ""
	}
	return quote(text)
}

func optionalNumber(n solver.Number) string {
	if n == "" {
		return ""
	}
	return number(n)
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

func number(n solver.Number) string {
	items := n.Items()
	// A half-typed list stays text, so that none of it is lost.
	rejoined := "[" + join(items, func(item solver.Number) string { return string(item) }) + "]"
	if len(items) == 0 || strings.ReplaceAll(rejoined, " ", "") != strings.ReplaceAll(string(n), " ", "") {
		return scalar(n)
	}
	return list(items, scalar)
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
