package keys

import (
	"regexp"
	"slices"
	"strings"

	"cordon/solver/spec"
)

// NewestFormat is the highest format of scenario that this version of Cordon knows.
const NewestFormat = 2

// MostGroups is the number of groups that a scenario may have.
const MostGroups = 200

var (
	newCall = regexp.MustCompile(`(^|[^\pL\p{Nd}_])(sin|cos|people|share)\s*\(`)
	// Format 1 takes a date within a formula for a subtraction.
	dateWithin = regexp.MustCompile(`\d{4}-\d\d-\d\d`)
)

// Format returns the lowest format that can state the scenario.
func Format(s spec.Scenario) int {
	// A scenario's own parameter wins over a name of format 2.
	free := func(name string) bool {
		return !slices.ContainsFunc(s.Parameters, func(p spec.Parameter) bool { return p.Name == name })
	}
	names := slices.DeleteFunc([]string{"day", "population", "pi"}, func(name string) bool { return !free(name) })
	format := 1
	Walk(&s, func(f Field) {
		if f.Empty() {
			return
		}
		format = max(format, f.Format)
		f.Numbers(func(_ string, n *spec.Number) {
			text := strings.TrimSpace(string(*n))
			date := dateWithin.FindString(text)
			if slices.ContainsFunc(names, n.Uses) || newCall.MatchString(text) || date != "" && (date != text || f.Kind != Day) {
				format = max(format, 2)
			}
		})
	})
	takesRest := func(state spec.State) bool { return strings.TrimSpace(string(state.Initial)) == string(spec.Rest) }
	if len(s.Groups.Settings)+len(s.Policy.Rules)+len(s.Regulator.Limits) > 0 ||
		slices.ContainsFunc(s.States, takesRest) && free(string(spec.Rest)) ||
		slices.ContainsFunc(s.Regulator.Costs, func(c spec.Cost) bool { return c.Kind == spec.CostFormula }) {
		format = max(format, 2)
	}
	return format
}
