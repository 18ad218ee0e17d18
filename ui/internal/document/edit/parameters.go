package edit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
)

// AddParameter appends a parameter, numbering its name if that is taken, and returns its row.
func AddParameter(s *solver.Scenario, name string, value solver.Number) int {
	name = freeName(cmp.Or(name, "x"), "_", ParameterNames(*s))
	s.Parameters = append(s.Parameters, solver.Parameter{Name: name, Value: value})
	return len(s.Parameters) - 1
}

// RenameParameter renames a parameter in every formula, and wherever it is set as a lever.
func RenameParameter(s *solver.Scenario, row int, name string) error {
	name, names := strings.TrimSpace(name), ParameterNames(*s)
	if err := checkRename("parameter", names, row, name); err != nil {
		return err
	}
	if !validName(name) {
		return errors.New("formulas cannot use this name; use letters, digits and _, start with a letter, and avoid words such as in, or, min and exp")
	}
	if name != names[row] && slices.Contains(builtIn, name) && Uses(*s, name) != nil {
		return fmt.Errorf("formulas here already use %s in its own meaning; choose a different name", name)
	}
	s.Parameters[row].Name = name
	if ownsName(names, row) {
		follow(s, keys.Lever, names[row], name)
		eachNumber(s, func(_ Place, n *solver.Number) {
			if n.Uses(names[row]) {
				*n = n.Rename(names[row], name)
			}
		})
	}
	return nil
}

// Uses lists the places whose formulas mention a parameter.
func Uses(s solver.Scenario, name string) []Place {
	var places []Place
	eachNumber(&s, func(at Place, n *solver.Number) {
		own := at.Table == Parameters && at.Field == name
		if !own && n.Uses(name) && !slices.Contains(places, at) {
			places = append(places, at)
		}
	})
	return places
}

// RemoveParameter removes a parameter and writes its value into the formulas that used it: for a lever
// that of normal life, and for one that changes the first. If the value is faulty,
// it refuses and names those places.
func RemoveParameter(s *solver.Scenario, row int) error {
	if row < 0 || row >= len(s.Parameters) {
		return errors.New("this parameter no longer exists")
	}
	p := s.Parameters[row]
	places := Uses(*s, p.Name)
	if !ownsName(ParameterNames(*s), row) {
		Remove(&s.Parameters, row)
		return nil
	}
	if _, err := s.Evaluate(solver.Number(p.Name)); err != nil && places != nil {
		return fmt.Errorf("%s has no usable value to leave behind; mend it, or first take it out of: %s", p.Name, ListPlaces(*s, places))
	}
	Remove(&s.Parameters, row)
	forgetLever(s, p.Name)
	eachNumber(s, func(_ Place, n *solver.Number) {
		if !n.Uses(p.Name) {
			return
		}
		*n = byGroup(*n, p.Value, func(formula, value solver.Number) solver.Number {
			if strings.TrimSpace(string(formula)) == p.Name {
				return value
			}
			return formula.Rename(p.Name, string(bracketed(value)))
		})
	})
	return nil
}

// ListPlaces names the first few places in one line.
func ListPlaces(s solver.Scenario, places []Place) string {
	const shown = 4
	var words []string
	for _, at := range places[:min(shown, len(places))] {
		words = append(words, at.Words(s))
	}
	if more := len(places) - shown; more > 0 {
		words = append(words, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(words, "; ")
}

// Undefined lists the names at a place that are no parameter's.
func Undefined(s solver.Scenario, place Place) []string {
	var missing []string
	eachNumber(&s, func(at Place, n *solver.Number) {
		if at != place {
			return
		}
		for _, name := range n.Names() {
			if ParameterRow(s, name) < 0 && !slices.Contains(builtIn, name) && !slices.Contains(missing, name) {
				missing = append(missing, name)
			}
		}
	})
	return missing
}

// Define adds a parameter that formulas already use, with a starting value that suits that use.
func Define(s *solver.Scenario, name string) int {
	return AddParameter(s, name, roleOf(*s, name).typical)
}

// Extract moves a value into a new parameter, so that it has a slider and can be swept or fitted.
// The value must be part of s. Extract returns the parameter's row.
func Extract(s *solver.Scenario, value *solver.Number, name string) int {
	name = strings.Join(word.FindAllString(name, -1), "_")
	if !validName(name) {
		name = "x"
	}
	row := AddParameter(s, name, *value)
	*value = solver.Number(s.Parameters[row].Name)
	return row
}
