package edit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// HasRanges reports whether any parameter is uncertain.
func HasRanges(s solver.Scenario) bool {
	return slices.ContainsFunc(s.Parameters, func(p solver.Parameter) bool { return p.Range != "" })
}

// SwitchRange takes a parameter's range away, or gives it one of a fifth either side. A range is for one
// number, so a parameter that is more than that gets an uncertain factor on all its uses instead.
func SwitchRange(s *solver.Scenario, row int) {
	p := &s.Parameters[row]
	value, plain := entrytext.Constant(p.Value)
	if values, err := s.Evaluate(p.Value); err == nil && len(values) == 1 && !IsFormula(p.Value) {
		value, plain = values[0], true
	}
	switch {
	case p.Range != "":
		p.Range, p.Distribution = "", ""
	case plain && p.On == "":
		d := Describe(*s, *p)
		margin := cmp.Or(math.Abs(value)/5, (d.Highest-d.Lowest)/10)
		ends := []solver.Number{entrytext.Rounded(max(value-margin, d.Lowest), 2), entrytext.Rounded(min(value+margin, d.Highest), 2)}
		p.Range = entrytext.List(ends)
	default:
		switchFactor(s, row)
	}
}

func switchFactor(s *solver.Scenario, row int) {
	p := s.Parameters[row]
	if known := ParameterRow(*s, p.Name+"_factor"); known >= 0 && len(Uses(*s, p.Name+"_factor")) > 0 {
		if factor := s.Parameters[known]; !IsFormula(factor.Value) && factor.Value.Items() == nil && factor.On == "" && !factor.Lever {
			SwitchRange(s, known)
			return
		}
	}
	factor := solver.Parameter{
		Name: freeName(p.Name+"_factor", "_", ParameterNames(*s)), Value: "1", Range: "[0.8, 1.2]",
		Label: "Factor on " + p.Name, Hint: "It multiplies " + p.Name + " in every group and on every day.",
	}
	eachNumber(s, func(_ Place, n *solver.Number) {
		if strings.TrimSpace(string(*n)) == p.Name {
			*n = solver.Number(p.Name + " * " + factor.Name)
		} else if n.Uses(p.Name) {
			*n = n.Rename(p.Name, "("+p.Name+" * "+factor.Name+")")
		}
	})
	s.Parameters = slices.Insert(s.Parameters, row+1, factor)
}

// Renames tells from the names of the parameters before and after an edit which of them it renamed, and to what.
func Renames(before, after []string) map[string]string {
	renames := map[string]string{}
	for i, old := range before {
		if len(after) == len(before) && !slices.Contains(after, old) {
			renames[old] = after[i]
		}
	}
	return renames
}

// WithRangesOf gives the parameters that have no range those of another scenario, where their values agree.
func WithRangesOf(s, other solver.Scenario) solver.Scenario {
	s = s.Clone()
	for _, source := range other.Parameters {
		if row := ParameterRow(s, source.Name); row >= 0 {
			if p := &s.Parameters[row]; p.Range == "" && p.Value == source.Value && p.On == "" && !p.Lever {
				p.Range, p.Distribution = source.Range, source.Distribution
			}
		}
	}
	return s
}
