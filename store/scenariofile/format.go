package scenariofile

import (
	"fmt"
	"slices"
	"strconv"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/internal/textfile"
)

// Format returns the text of a scenario file, with formulas and the order of things kept. The
// scenario need not be valid. It is refused only if the text could not be read back: when one
// table has a key twice, or past the limits on a file's size.
func Format(s solver.Scenario) ([]byte, error) {
	var w writer
	w.pair("format", strconv.Itoa(keys.Format(s)))
	w.fields(&s)
	if w.err != nil {
		return nil, w.err
	}
	if w.out.Len() > maxFileSize {
		return nil, textfile.TooLarge(maxFileSize)
	}
	if err := checkShape(w.out.String()); err != nil {
		return nil, err
	}
	return w.out.Bytes(), nil
}

func (w *writer) parameters(parameters []solver.Parameter) {
	// Plain keys must come before sub-tables, so only one form for all keeps the order.
	described := slices.ContainsFunc(parameters, func(p solver.Parameter) bool {
		return p != solver.Parameter{Name: p.Name, Value: p.Value}
	})
	w.table("parameters")
	seen := map[string]bool{}
	for _, p := range parameters {
		w.once(seen, "parameters", p.Name)
		if !described {
			w.pair(key(p.Name), number(p.Value))
			continue
		}
		w.table("parameters." + key(p.Name))
		w.pair("value", number(p.Value))
		p.Value = ""
		w.fields(&p)
	}
}

// fields writes the keys of a pointer to one of a scenario's tables.
func (w *writer) fields(table any) {
	for f := range keys.In(table) {
		switch parameters, named := f.Value.(*[]solver.Parameter); {
		case f.Empty() || inHeader(f):
		case named:
			w.parameters(*parameters)
		case f.Kind == keys.Table:
			w.table(f.Path())
			w.fields(f.Value)
		case f.Kind == keys.Rows:
			for row, inner := range f.Tables() {
				w.place, w.pending = fmt.Sprintf("%s[%d]", f.Path(), row+1), ""
				w.out.WriteString("\n[[" + f.Path() + "]]\n")
				w.fields(inner)
			}
		default:
			w.pair(f.Name, w.value(f))
		}
	}
}

func (w *writer) value(f keys.Field) string {
	switch v := f.Value.(type) {
	case *string:
		if f.Kind == keys.Date {
			return dateOr(*v, quote(*v))
		}
		return text(*v)
	case *bool:
		return strconv.FormatBool(*v)
	case *solver.Number:
		return numberOfKind(*v, f.Kind)
	case *[]string:
		return list(*v, quote)
	case *[][]string:
		return list(*v, func(set []string) string { return "[" + join(set, quote) + "]" })
	case *[]float64:
		return list(*v, float)
	case *[]solver.Number:
		return list(*v, scalar)
	case *[][]solver.Number:
		return matrix(*v)
	default:
		return w.inlineTable(f)
	}
}
