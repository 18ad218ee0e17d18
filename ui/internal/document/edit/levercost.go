package edit

import (
	"cmp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// LeverUse is the formula for how far a lever stands from normal life: "1 - schools", "doses".
func LeverUse(s solver.Scenario, lever string) solver.Number {
	name, row := solver.Number(lever), ParameterRow(s, lever)
	if row < 0 {
		return name
	}
	p := s.Parameters[row]
	normal := bracketed(p.Value)
	isNormal := func(bound solver.Number) bool {
		given, err := s.Evaluate(bound)
		value, _ := s.Evaluate(p.Value)
		return err == nil && slices.Equal(given, value)
	}
	switch {
	case isNormal(p.Highest):
		return normal + " - " + name
	case !isNormal(p.Lowest):
		return "abs(" + name + " - " + normal + ")"
	case isNormal("0"):
		return name
	}
	return name + " - " + normal
}

// leverUsed names the lever whose [LeverUse] n is, if any.
func leverUsed(s solver.Scenario, n solver.Number) string {
	for _, p := range s.Parameters {
		if p.Lever && squeezed(n) == squeezed(LeverUse(s, p.Name)) {
			return p.Name
		}
	}
	return ""
}

// A LeverCost is a regulator's cost of a Price for each unit by which a lever stands from normal, or for its square.
type LeverCost struct {
	Lever   string
	Price   solver.Number
	Squared bool
}

// Formula is for each head and day.
func (c LeverCost) Formula(s solver.Scenario) solver.Number {
	use := LeverUse(s, c.Lever)
	if !strings.HasPrefix(string(use), "abs(") {
		use = bracketed(use)
	}
	if c.Squared {
		use += "^2"
	}
	if c.Price == "" {
		c.Price = "0"
	}
	return byGroup(c.Price, use, func(price, use solver.Number) solver.Number { return bracketed(price) + " * " + use })
}

// LeverCostOf recognises the formulas that [LeverCost.Formula] writes, and a lever's use alone.
func LeverCostOf(s solver.Scenario, n solver.Number) (cost LeverCost, ok bool) {
	if lever := leverUsed(s, n); lever != "" {
		return LeverCost{Lever: lever, Price: "1"}, true
	}
	var prices []solver.Number
	for _, item := range Entries(n) {
		text := string(item)
		price := strings.TrimSpace(text[:max(0, strings.LastIndex(text, "*"))])
		if strings.HasPrefix(price, "(") && strings.HasSuffix(price, ")") {
			price = price[1 : len(price)-1]
		}
		prices = append(prices, solver.Number(price))
	}
	if cost.Price = entrytext.List(prices); len(prices) == 1 {
		cost.Price = prices[0]
	}
	for _, p := range s.Parameters {
		cost.Lever, cost.Squared = p.Name, strings.HasSuffix(strings.TrimSuffix(squeezed(n), "]"), "^2")
		if p.Lever && squeezed(cost.Formula(s)) == squeezed(n) {
			return cost, true
		}
	}
	return LeverCost{}, false
}

// LeverTitle is a lever's label, or else its name.
func LeverTitle(p solver.Parameter) string { return cmp.Or(p.Label, p.Name) }

// LeverUseTitle names what [LeverUse] counts.
func LeverUseTitle(s solver.Scenario, p solver.Parameter) string {
	if strings.HasSuffix(string(LeverUse(s, p.Name)), " - "+p.Name) {
		return "Cut in " + LeverTitle(p)
	}
	return "Use of " + LeverTitle(p)
}
