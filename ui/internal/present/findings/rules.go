package findings

import (
	"cmp"
	"fmt"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Rule names one of the policy's rules.
func (r Run) Rule(k int) string {
	name := ""
	if k >= 0 && k < len(r.Scenario.Policy.Rules) {
		name = format.Line(r.Scenario.Policy.Rules[k].Name)
	}
	return cmp.Or(name, fmt.Sprint("Rule ", k+1))
}

// RuleWords says how often and for how long each rule was on.
func (r Run) RuleWords() (words []string) {
	if r.Optimal() || r.Result.Regime == solver.NoPolicy {
		return nil
	}
	for k := range r.Scenario.Policy.Rules {
		spells, days, first := 0, 0.0, 0.0
		for _, spell := range r.Result.Spells {
			if spell.Rule == k {
				if spells++; spells == 1 {
					first = spell.From
				}
				days += spell.To - spell.From
			}
		}
		text := fmt.Sprintf("“%s” never comes on.", r.Rule(k))
		if spells > 0 {
			text = fmt.Sprintf("“%s” is on for %s days in %s, starting on %s.",
				r.Rule(k), format.Decimals(days, 1), format.Count(spells, "spell"), r.Units.Day(first))
		}
		if sim := r.Result.Simulation; sim != nil && k < len(sim.Rules) {
			use := sim.Rules[k]
			text = fmt.Sprintf("“%s” comes on in %s of the repeats: on average %s times, for %s days in all.",
				r.Rule(k), Chance(use.Chance), format.Decimals(use.Spells, 1), format.Decimals(use.Days, 1))
		}
		words = append(words, text)
	}
	return words
}

// Spells lists the stretches in which a rule was on.
func (r Run) Spells() Table {
	t := Table{Title: "Spells", Header: []string{"Rule", "Comes on", "Goes off", "Days"}}
	for _, spell := range r.Result.Spells {
		off := r.Units.Day(spell.To)
		if spell.To >= r.Days() {
			off = "still on"
		}
		t.Rows = append(t.Rows, []string{r.Rule(spell.Rule), r.Units.Day(spell.From), off, format.Decimals(spell.To-spell.From, 1)})
	}
	return t
}
