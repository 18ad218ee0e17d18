package sweep

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/study"
	"cordon/solver/spec"
)

// Tornado scales each parameter down and then up by a relative spread: in all groups, and over its whole course.
// It leaves out levers, whose values are no assumption but normal life.
func Tornado(s spec.Scenario, program *compile.Program, spread float64) (*Plan, error) {
	if !(spread > 0 && spread < 1) {
		return nil, study.BadInput("sweep.spread", fmt.Sprintf("the spread is %g; give a part between 0 and 1, such as 0.1", spread))
	}
	plan, values := new(Plan), program.Parameters()
	for k, p := range s.Parameters {
		if p.Lever {
			continue
		}
		for _, factor := range []float64{1 - spread, 1 + spread} {
			mean := 0.0
			for _, x := range values[p.Name] {
				mean += x * factor / float64(len(values[p.Name]))
			}
			set := map[string]float64{p.Name: tidy(min(max(mean, -math.MaxFloat64/2), math.MaxFloat64/2))}
			plan.Points = append(plan.Points, Point{Set: set, family: &family{scenario: func() spec.Scenario {
				moved := s.Clone()
				moved.Parameters[k].Value, moved.Parameters[k].Becomes = scaled(p.Value, factor), scaled(p.Becomes, factor)
				return moved
			}}})
		}
	}
	if plan.Points == nil {
		return nil, study.BadInput("parameters", "a tornado varies the parameters, and there are none; add some, and use them in formulas")
	}
	return plan, nil
}

// scaled multiplies a number, a formula, or each entry of a list.
func scaled(n spec.Number, factor float64) spec.Number {
	if items := n.Items(); items != nil {
		texts := make([]string, len(items))
		for i, item := range items {
			texts[i] = string(scaled(item, factor))
		}
		return spec.Number("[" + strings.Join(texts, ", ") + "]")
	}
	if strings.TrimSpace(string(n)) == "" {
		return n
	}
	if x, err := strconv.ParseFloat(string(n), 64); err == nil {
		return number(tidy(x * factor))
	}
	return "(" + n + ") * " + number(factor)
}
