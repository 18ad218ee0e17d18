package edit

import (
	"regexp"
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
	// From here on, the formula is derived from other parts of the scenario.
	NewCases
	Spending
	Payments
)

// InMoney reports whether a day's worth is a sum for the whole population.
func (c Counting) InMoney() bool { return c == Spending || c == Payments }

// A Quantity is what a rule watches or a limit bounds, in the terms in which it can be picked from lists.
type Quantity struct {
	Counting Counting
	// States are counted InPeople or InShares.
	States []string
	// Lever is the one whose distance from normal, or whose Spending, is counted.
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
	if lever := leverUsed(s, n); lever != "" {
		return Quantity{Counting: OfLever, Lever: lever}
	}
	for _, q := range derived(s) {
		if n != "" && squeezed(n) == squeezed(q.Formula(s)) {
			return q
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
	case NewCases:
		return newCases(s)
	case Spending:
		return leverSpending(s, q.Lever)
	case Payments:
		return dailyPayments(s)
	default:
		return ""
	}
}

// Title is the name that a limit on the quantity has until the user gives it another.
func (q Quantity) Title(s solver.Scenario) string {
	switch q.Counting {
	case OfLever:
		return LeverUseTitle(s, s.Parameters[ParameterRow(s, q.Lever)])
	case Spending:
		return "Cost of " + strings.ToLower(Quantity{Counting: OfLever, Lever: q.Lever}.Title(s))
	case NewCases:
		return "New cases a day"
	case Payments:
		return "Daily payments"
	}
	if len(q.States) == 1 && StateLabel(s, q.States[0]) != q.States[0] {
		return StateLabel(s, q.States[0])
	}
	return "Limit"
}

func squeezed(n solver.Number) string { return strings.ReplaceAll(string(n), " ", "") }

// Recount makes a formula count another kind of thing, in the same states if it had any. Between people and
// shares, the thresholds keep their meaning. Between money and anything else they have none, and are cleared.
func Recount(s *solver.Scenario, formula *solver.Number, thresholds []*solver.Number, q Quantity) {
	old := QuantityOf(*s, *formula)
	if q.States = CountedStates(*formula); q.States == nil || old.Counting >= NewCases {
		q.States, _ = scarce(*s)
	}
	*formula = q.Formula(*s)
	population, err := s.Evaluate(s.Population)
	for _, threshold := range thresholds {
		switch {
		case old.Counting.InMoney() != q.Counting.InMoney() && old.Counting != ByFormula:
			*threshold = ""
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
