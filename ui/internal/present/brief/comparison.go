package brief

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store"
	"cordon/ui/internal/present/findings"
)

// compare sets options side by side. omitted counts the runs for which there was no room.
func (b *Brief) compare(solve solving, runs []findings.Run, omitted int) {
	b.title = fmt.Sprintf("%d options compared", len(runs))
	plans := findings.Table{Title: "The options", Prose: true}
	var columns []column
	for _, r := range runs {
		heading := findings.Marked(r.Title(), r.Result)
		columns = append(columns, column{heading, r})
		plans.Rows = append(plans.Rows, []string{heading, r.What() + ". " + planSentence(r)})
		if !r.Result.Converged {
			b.warnings = append(b.warnings, quoted(r)+": "+findings.Warning(r.Result))
		}
	}
	if !slices.ContainsFunc(runs, func(r findings.Run) bool { return extent(r) != extent(runs[0]) }) {
		b.subtitle = extent(runs[0])
	}
	if omitted > 0 {
		b.warnings = append(b.warnings, fmt.Sprintf("Only the first %d of %d runs are on this page, and only they are ranked.",
			len(runs), len(runs)+omitted))
	}
	b.warnings = append(b.warnings, findings.AllWarnings(runs)...)
	b.plan = func(int) (findings.Table, string) { return plans, "" }
	shared := findings.SharedOutcomes(runs)
	b.outcomes = sideBySide(columns, shared, shared[len(shared)-1])
	b.outcomeNote = outcomeNote(runs[0], b.outcomes)
	leader := b.choose(runs)
	if text := fragility(leader); text != "" {
		b.warnings = slices.Insert(b.warnings, 0, quoted(leader)+": "+text)
	}
	b.assumptions, b.assumptionNote = assumptions(solve, leader)
	b.assumptions.Title += " for " + quoted(leader)
}

func quoted(r findings.Run) string { return "“" + r.Title() + "”" }

// choose gives the advice, and returns the option that it names first.
func (b *Brief) choose(runs []findings.Run) findings.Run {
	if reason := unrankable(runs); reason != "" {
		b.verdict, b.advice = "No recommendation", []string{reason, spreadOfHarm(runs)}
		return runs[0]
	}
	open := slices.DeleteFunc(slices.Clone(runs), func(r findings.Run) bool {
		return !r.Result.Converged || r.Broken() != "" || r.Result.Regime == solver.FullContract || r.Result.Regime == solver.FreeSpread
	})
	if len(open) == 0 {
		b.verdict, b.advice = "No recommendation", []string{
			"Each option passes a limit, has not converged or is only a bound.", spreadOfHarm(runs),
		}
		return runs[0]
	}
	byCost := func(a, b findings.Run) int {
		return cmp.Compare(a.Result.Summary.CompensatedCost, b.Result.Summary.CompensatedCost)
	}
	best := slices.MinFunc(open, byCost)
	among, rivals := "", open
	if len(open) < len(runs) {
		among = " of the options that have converged, keep their limits and can be enacted"
	}
	if len(open) == 1 {
		rivals = runs
	}
	rival := slices.MinFunc(slices.DeleteFunc(slices.Clone(rivals), func(r findings.Run) bool { return r.Title() == best.Title() }), byCost)
	b.verdict, b.advice = "Recommendation", []string{
		fmt.Sprintf("Choose %s, which has the lowest total cost%s: %s.", quoted(best), among, best.Says(best.TotalCost(), best.Result)),
		fmt.Sprintf("Against %s %s.", findings.Marked(quoted(rival), rival.Result), difference(best, rival)),
	}
	return best
}

func spreadOfHarm(runs []findings.Run) string {
	for _, sentence := range findings.Compared(runs) {
		if strings.HasPrefix(sentence, runs[0].Harm().Label+":") {
			return sentence
		}
	}
	return ""
}

// world is a scenario without its policy, and without the parameters that only the policy uses.
func world(s solver.Scenario) solver.Scenario {
	s = s.WithoutPolicy().Clone()
	s.Regulator, s.Observed = solver.Regulator{Limits: s.Regulator.Limits}, nil
	used := usedParameters(s)
	s.Parameters = slices.DeleteFunc(s.Parameters, func(p solver.Parameter) bool { return !slices.Contains(used, p.Name) })
	return s
}

func usedParameters(s solver.Scenario) (names []string) {
	keys.Walk(&s, func(f keys.Field) {
		f.Numbers(func(_ string, n *solver.Number) { names = append(names, n.Names()...) })
	})
	return names
}

// unrankable says why the runs are not options in one and the same world, or is "".
func unrankable(runs []findings.Run) string {
	if caveat := findings.CostCaveat(runs); caveat != "" {
		return caveat
	}
	var worlds []findings.Run
	for _, r := range runs {
		worlds = append(worlds, findings.Run{Run: store.Run{Scenario: world(r.Solved()), Result: runs[0].Result}})
	}
	differing, _ := findings.Differences(worlds)
	if differing.Header == nil {
		return ""
	}
	var inputs []string
	for _, row := range differing.Rows[:min(len(differing.Rows), 3)] {
		inputs = append(inputs, row[0])
	}
	return "These runs differ in their assumptions (" + strings.Join(inputs, "; ") + ") and not only in policy, so none is a choice over another."
}
