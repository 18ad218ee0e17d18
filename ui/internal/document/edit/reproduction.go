package edit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
)

func calledR0(name string) bool { return strings.EqualFold(strings.ReplaceAll(name, "_", ""), "R0") }

// WhyR0Differs explains why a parameter called R0 is not the model's R0. It is empty if there is no such
// parameter, or the two agree.
func WhyR0Differs(s solver.Scenario, model float64) string {
	row := slices.IndexFunc(ParameterNames(s), calledR0)
	if row < 0 {
		return ""
	}
	name := s.Parameters[row].Name
	values, err := s.Evaluate(solver.Number(name))
	if err != nil || slices.Min(values) != slices.Max(values) || math.Abs(values[0]-model) <= 0.005*model {
		return ""
	}
	reasons := factorsOnInfection(s, name)
	if len(InfectiousStates(s)) > 1 {
		reasons = append(reasons, "the model adds up what a case causes in each of "+strings.Join(InfectiousStates(s), ", "))
	}
	switch {
	case Uses(s, name) == nil:
		reasons = []string{"no formula uses it"}
	case reasons == nil:
		reasons = []string{"the model's is the rate of infection times the days spent infectious, and those do not cancel"}
	}
	return fmt.Sprintf("The parameter %s is %.3g, but %s.", name, values[0], strings.Join(reasons, ", and "))
}

// factorsOnInfection names what varies in the rates of infection and the settings, and is not neutral on day 0.
func factorsOnInfection(s solver.Scenario, r0 string) (reasons []string) {
	add := func(what string, n solver.Number) {
		// A varying term of 0, such as a variant that has not come yet, is as neutral as a factor of 1.
		if values, err := s.Evaluate(n); err == nil && values[0] != 0 && math.Abs(values[0]-1) > 1e-3 {
			if reason := fmt.Sprintf("%s is %.3g on day 0", what, values[0]); !slices.Contains(reasons, reason) {
				reasons = append(reasons, reason)
			}
		}
	}
	for _, t := range s.Transitions {
		for _, name := range t.Rate.Names() {
			if t.ContactWith != nil && name != r0 && Varies(s, solver.Number(name)) {
				add("the factor "+name, solver.Number(name))
			}
		}
	}
	for _, setting := range s.Groups.Settings {
		add("the openness of "+setting.Name, setting.Scale)
	}
	return reasons
}
