package findings

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

const robustName = "Robust plan"

// Averaged says what a robust plan's figures and curves are of, or is "" for any other result.
func (r Run) Averaged() string {
	if r.Result.Robust == nil {
		return ""
	}
	return "Figures are means over " + format.Count(r.Result.Robust.Draws, "future") +
		"; lines and the peaks of limits are for the central guess."
}

// keptWords says how a robust plan stands to each limit, going by the futures that it was not made for.
func (r Run) keptWords() (words []string) {
	robust := r.Result.Robust
	for k, limit := range r.Limits(r.Result.Limits) {
		if k >= len(robust.Fresh.Kept) || k >= len(robust.Own.Kept) {
			continue
		}
		text := fmt.Sprintf("%s: the limit of %s is kept in %s of %s; %s was asked for.", limit.Name,
			r.LimitOutcome(k).Write(limit.AtMost, r.Units), Chance(robust.Fresh.Kept[k]),
			format.Count(robust.FreshDraws-robust.Fresh.Failed, "fresh future"), format.Rounded(100*robust.Confidence)+"%")
		if robust.Own.Kept[k] < robust.Confidence-1/float64(max(robust.Draws, 1)) {
			text += " No plan was found that keeps it so often, and this is the closest."
		}
		words = append(words, text+r.priceWords(k, limit, r.LimitOutcome(k)))
	}
	return words
}

// overfitted says if a robust plan keeps a limit in its own futures, but clearly less often than asked in fresh ones.
func (r Run) overfitted() []string {
	robust := r.Result.Robust
	if robust == nil || len(robust.Fresh.Kept) == 0 || r.Broken() != "" {
		return nil
	}
	asked, kept := robust.Confidence, slices.Min(robust.Fresh.Kept)
	if standardError := math.Sqrt(asked * (1 - asked) / float64(robust.FreshDraws)); kept >= asked-2*standardError {
		return nil
	}
	return []string{fmt.Sprintf("The plan is fitted too closely to its own %s: in fresh ones it keeps a limit in %s, not %s%%. "+
		"Plan for more futures, or ask for a higher share.", format.Count(robust.Draws, "future"), Chance(kept), format.Rounded(100*asked))}
}

// RivalWords sets a robust plan beside the plan for the central guess, and says what knowing would be worth.
func (r Run) RivalWords() []string {
	robust := r.Result.Robust
	if robust == nil {
		return nil
	}
	own := robust.Own.Summary.CompensatedCost
	beside := func(name string, rival solver.Rival) string {
		gap, more := rival.Summary.CompensatedCost-own, "more"
		if gap < 0 {
			gap, more = -gap, "less"
		}
		text := fmt.Sprintf("On average, %s costs %s %s", name, r.MoneyInAll(gap), more)
		var limits []string
		for k, limit := range r.Limits(r.Result.Limits)[:min(len(rival.Kept), len(r.Result.Limits))] {
			limits = append(limits, "the limit on "+limit.Name+" in "+Chance(rival.Kept[k]))
		}
		if limits != nil {
			text += ", and keeps " + format.List(limits) + " of the futures"
		}
		return text + "."
	}
	words := []string{beside("the plan made for the central guess", robust.Central), beside(r.fixedPhrase(), robust.Fixed)}
	switch {
	case robust.KnownDraws == 0:
	case robust.WorthOfKnowing >= 0:
		words = append(words, fmt.Sprintf("Knowing the truth beforehand would be worth about %s (from %s).",
			r.roughMoney(robust.WorthOfKnowing), format.Count(robust.KnownDraws, "future")))
	default:
		words = append(words, fmt.Sprintf("Knowing the truth beforehand would let a plan keep the limits in every future, "+
			"for about %s more (from %s).", r.roughMoney(-robust.WorthOfKnowing), format.Count(robust.KnownDraws, "future")))
	}
	return words
}

func (r Run) fixedPhrase() string {
	if r.Scenario.HasPolicy() {
		return "the fixed policy"
	}
	return "having no policy"
}

// A NamedRival is one column of the table of rivals.
type NamedRival struct {
	Name string
	solver.Rival
}

// Rivals lists a robust plan's rivals on the same futures, and last the plan itself on fresh ones.
func (r Run) Rivals() []NamedRival {
	robust := r.Result.Robust
	fixed := Regime(r.RegimeOf(&solver.Result{Regime: solver.FixedPolicy}))
	return []NamedRival{
		{fixed, robust.Fixed}, {"Plan for the central guess", robust.Central}, {robustName, robust.Own},
		{robustName + ", fresh futures", robust.Fresh},
	}
}

// RivalTable has the means of the Rivals, and how often each keeps the limits.
func (r Run) RivalTable() Table {
	t := Table{Title: "Means over the futures", Header: []string{""}}
	row := func(label string, cell func(solver.Rival) string) {
		cells := []string{label}
		for _, rival := range r.Rivals() {
			cells = append(cells, cell(rival.Rival))
		}
		t.Rows = append(t.Rows, cells)
	}
	failed := 0
	for _, rival := range r.Rivals() {
		t.Header, failed = append(t.Header, rival.Name), failed+rival.Failed
	}
	for _, o := range r.Outcomes() {
		if o.Unit == Share || o.Unit == Years || o == r.TotalCost() {
			row(o.Label, func(rival solver.Rival) string { return o.Write(o.Of(Figures{Summary: rival.Summary}), r.Units) })
		}
	}
	for k, limit := range r.Limits(r.Result.Limits) {
		row(limit.Name+": futures within the limit", func(rival solver.Rival) string {
			if k >= len(rival.Kept) {
				return "–"
			}
			return Chance(rival.Kept[k])
		})
	}
	if failed > 0 {
		row("Futures that failed", func(rival solver.Rival) string { return format.Short(float64(rival.Failed)) })
	}
	return t
}

// averaged reports whether the summaries of the run and its baselines are means over futures.
func (r Run) averaged() bool { return r.Settings.Robust || r.Result.Robust != nil }
