package forecast

import (
	"fmt"
	"slices"
	"strings"

	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
)

// Explain says in sentences why draws failed: the commonest causes, each with an example.
func Explain(table draws.Table, failures []error) string {
	const mostCauses = 3
	type cause struct {
		key          string
		count, first int
	}
	var causes []cause
	for draw, failure := range failures {
		if failure == nil {
			continue
		}
		problem, _ := study.Invalid(failure)
		k := slices.IndexFunc(causes, func(c cause) bool { return c.key == problem.Key })
		if k < 0 {
			k, causes = len(causes), append(causes, cause{key: problem.Key, first: draw})
		}
		causes[k].count++
	}
	slices.SortStableFunc(causes, func(a, b cause) int { return b.count - a.count })
	var sentences []string
	for _, c := range causes[:min(len(causes), mostCauses)] {
		example := study.Describe(table.Names, table.Rows[c.first])
		if problem, invalid := study.Invalid(failures[c.first]); invalid {
			sentences = append(sentences, fmt.Sprintf("In %d, %s is faulty: with %s, %s.", c.count, problem.Key, example, problem.Message))
		} else {
			sentences = append(sentences, fmt.Sprintf("In %d, such as with %s, %v.", c.count, example, failures[c.first]))
		}
	}
	return strings.Join(sentences, " ")
}
