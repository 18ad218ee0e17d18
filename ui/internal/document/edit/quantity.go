package edit

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec"
	"cordon/ui/internal/document/entrytext"
)

// A Counting says what kind of thing a [Quantity] is.
type Counting int

// The kinds of quantity.
const (
	ByFormula Counting = iota
	InPeople
	InShares
	OfLever
)

// A Quantity is what a rule watches or a limit bounds, in the terms in which it can be picked from lists.
type Quantity struct {
	Counting Counting
	// States are counted InPeople or InShares.
	States []string
	// Lever is the one whose distance from normal is counted.
	Lever string
}

var wholeCount = regexp.MustCompile(`^(people|share)\s*\((?:"(?:[^"\\]|\\.)*"|[^()"])*\)$`)

// QuantityOf recognises the formulas that [Quantity.Formula] writes.
func QuantityOf(s solver.Scenario, n solver.Number) Quantity {
	if m := wholeCount.FindStringSubmatch(strings.TrimSpace(string(n))); m != nil {
		q := Quantity{Counting: InPeople, States: CountedStates(n)}
		if m[1] == "share" {
			q.Counting = InShares
		}
		return q
	}
	for _, p := range s.Parameters {
		if p.Lever && squeezed(n) == squeezed(LeverUse(s, p.Name)) {
			return Quantity{Counting: OfLever, Lever: p.Name}
		}
	}
	return Quantity{}
}

// Formula is empty for a quantity ByFormula.
func (q Quantity) Formula(s solver.Scenario) solver.Number {
	switch q.Counting {
	case InPeople:
		return spec.People(q.States...)
	case InShares:
		return "share" + spec.People(q.States...)[len("people"):]
	case OfLever:
		return LeverUse(s, q.Lever)
	default:
		return ""
	}
}

func squeezed(n solver.Number) string { return strings.ReplaceAll(string(n), " ", "") }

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
	if q := QuantityOf(s, n); q.Counting == OfLever {
		return LeverCost{Lever: q.Lever, Price: "1"}, true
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

// Recount makes a formula count another kind of thing, in the same states if it had any. Between people and
// shares, the thresholds keep their meaning.
func Recount(s *solver.Scenario, formula *solver.Number, thresholds []*solver.Number, q Quantity) {
	old := QuantityOf(*s, *formula)
	if q.States = CountedStates(*formula); q.States == nil {
		q.States, _ = scarce(*s)
	}
	*formula = q.Formula(*s)
	population, err := s.Evaluate(s.Population)
	for _, threshold := range thresholds {
		switch {
		case err != nil:
		case old.Counting == InPeople && q.Counting == InShares:
			*threshold = combine(*threshold, "/", entrytext.Exact(population[0]))
		case old.Counting == InShares && q.Counting == InPeople:
			if share, plain := entrytext.Constant(*threshold); plain {
				*threshold = entrytext.Rounded(share*population[0], 9)
			} else {
				*threshold = bracketed(*threshold) + " * population"
			}
		}
	}
}
