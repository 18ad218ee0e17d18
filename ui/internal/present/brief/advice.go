package brief

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/findings"
)

// verdict calls nothing a recommendation but a best policy that was found and keeps its limits.
func verdict(r findings.Run) string {
	switch {
	case !r.Result.Converged:
		return "No recommendation: this result has not converged"
	case r.Optimal() && r.Broken() != "":
		return "No plan was found that keeps every limit; this is the closest"
	case r.Result.Regime == solver.FullContract:
		return "A bound: what perfect incentives would reach"
	case r.Optimal():
		return "Recommendation"
	case r.Result.Regime == solver.FreeSpread:
		return "What to expect if nobody adapts to the risk"
	}
	return "What to expect (no better policy was sought)"
}

// planSentence says what is done, in as much of the plan's words as one sentence can carry.
func planSentence(r findings.Run) string {
	const longest = 330
	if r.RegimeOf(r.Result) == solver.NoPolicy {
		return "With no policy, only people's own caution slows the spread."
	}
	words := r.Followed().Words()
	if len(words) == 0 {
		return ""
	}
	text := strings.TrimSuffix(words[0], ".")
	for _, more := range words[1:] {
		if len(text)+len(more) > longest {
			text += "; the plan has further measures"
			break
		}
		text += "; " + lowered(strings.TrimSuffix(more, "."))
	}
	if !r.Optimal() {
		text = "The fixed policy is this: " + lowered(text)
	}
	return text + "."
}

func lowered(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToLower(first)) + text[size:]
}

// effectSentence says what the result brings against each other course, and how it stands to its limits.
func effectSentence(r findings.Run) string {
	var clauses []string
	for _, regime := range []solver.Regime{solver.NoPolicy, solver.FixedPolicy} {
		// A simulation's means include outbreaks that die out, so they cannot be set against another regime's curve.
		if other := r.Under(regime); other != nil && other != r.Result && r.Result.Simulation == nil {
			phrase := r.Phrase(other)
			if regime == solver.NoPolicy && r.PlanStart() > 0 {
				phrase += " from the very start"
			}
			clauses = append(clauses, "against "+phrase+" "+difference(r, r.With(other)))
		}
	}
	// A total cost that is lower must not read as cash saved.
	if clauses != nil && pricesLives(r) {
		clauses[0] += ", with lives counted in"
	}
	if clauses == nil {
		o := r.Harm()
		clauses = []string{fmt.Sprintf("%s come to %s, and the %s to %s", strings.ToLower(o.Label), r.Says(o, r.Result),
			strings.ToLower(r.TotalCost().Label), r.Says(r.TotalCost(), r.Result))}
	}
	if cost := r.Measures(); cost > 0 && r.Units.Currency != "" {
		clauses = append(clauses, "the measures themselves cost "+r.MoneyInAll(cost))
	}
	if len(r.Result.Limits) > 0 {
		clauses = append(clauses, standing(r))
	}
	return format.Capital(strings.Join(clauses, "; ")) + "."
}

// standing says how the result stands to its limits. One that holds on the central assumptions alone must
// not read as a promise.
func standing(r findings.Run) string {
	if broken := r.Broken(); broken != "" {
		return "the plan does not keep " + broken
	}
	text := "the plan keeps every limit"
	if limits := r.Limits(r.Result.Limits); len(limits) == 1 {
		text = "the plan keeps " + limits[0].Name + " within " + r.LimitOutcome(0).Write(limits[0].AtMost, r.Units) +
			either(r.CountsBeds(0) && !strings.Contains(strings.ToLower(limits[0].Name), "bed"), " beds", "")
	}
	chance, _ := chanceOfExcess(r)
	switch several := len(r.Result.Limits) > 1; {
	case chance == 0:
		return text
	case r.Result.Robust != nil:
		return text + either(several, ", each in at least ", " in ") + findings.Chance(1-chance) + " of the futures"
	default:
		return text + " on the central assumptions"
	}
}

// chanceOfExcess is the largest share of the futures in which one of the limits is passed, with that limit's name.
func chanceOfExcess(r findings.Run) (chance float64, name string) {
	for k, limit := range r.Limits(r.Result.Limits) {
		if own, _ := r.ChanceOver(r.LimitOutcome(k), r.Result); own > chance {
			chance, name = own, limit.Name
		}
	}
	return chance, name
}

// fragility warns of a plan that keeps its limits on the central assumptions, but not in every future.
func fragility(r findings.Run) string {
	chance, name := chanceOfExcess(r)
	if chance == 0 || r.Broken() != "" || r.Result.Robust != nil {
		return ""
	}
	return "If the plan is followed whatever happens, " + name + " goes over its limit in " + findings.Chance(chance) +
		" of the futures that were tried. Review it as figures come in, or ask for a robust plan."
}

// difference says how a run stands to another in lives and in money.
func difference(r, other findings.Run) string {
	gap := func(o findings.Outcome) (size string, lower bool) {
		own, theirs := o.Of(r.Figures(r.Result)), o.Of(other.Figures(other.Result))
		if o.Write(own, r.Units) == o.Write(theirs, r.Units) {
			return "", false
		}
		amount := math.Abs(own - theirs)
		if people := r.Units.Population; o.Unit == findings.Share && people > 0 {
			amount = format.Significant(amount*people, 3) / people
		}
		return o.Write(amount, r.Units), own < theirs
	}
	o := r.Harm()
	what := strings.ToLower(o.Label)
	size, lower := gap(o)
	text := "it leaves " + what + " as they are"
	if size != "" && r.Units.Population > 0 {
		text = "it means about " + size + either(lower, " fewer ", " more ") + what
	} else if size != "" {
		text = "it " + either(lower, "lowers ", "raises ") + what + " by " + size + " of the population"
	}
	if own, theirs := r.Result.Forecast, other.Result.Forecast; own != nil && theirs != nil && size != "" {
		if paired, ok := own.Compare(theirs, o.Name); ok {
			text += either(lower, " (fewer in "+findings.Chance(paired.Lower), " (more in "+findings.Chance(paired.Higher)) + " of the futures)"
		}
	}
	if size, lower = gap(r.TotalCost()); size == "" {
		return text + " at the same total cost"
	} else if r.TotalCost().Unit == findings.Cost {
		size += " a head"
	}
	return text + " at a total cost " + size + either(lower, " lower", " higher")
}

func pricesLives(r findings.Run) bool {
	return r.HasDeaths() && r.Ever(func(c solver.CostSplit) float64 { return c.Lives + c.LivesInTerms })
}

func either(first bool, one, other string) string {
	if first {
		return one
	}
	return other
}
