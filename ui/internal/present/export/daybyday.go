package export

import (
	"strings"

	"cordon/ui/internal/present/findings"
)

// dayByDaySheet has the curves that a person asks for, over all groups and in people where those are known.
func dayByDaySheet(run findings.Run) sheet {
	r, s := run.Result, newDailySheet("Day by day", run)
	in := func(unit findings.Unit) func(float64) cell {
		return func(x float64) cell { return readable(unit, x, run) }
	}
	people, decimal := in(findings.Share), func(x float64) cell { return styled(x, decimalStyle) }
	s.heading = columnStyle
	s.addDate("Date", run)
	s.addCurve("Day", s.days.Days)
	s.followAs("New infections", gained, r.CumulativeInfections, people)
	if run.HasDeaths() {
		s.followAs("New deaths", gained, run.Total(r, run.Deceased()), people)
	}
	if run.Tally().Imported > 0 {
		s.followAs("New imported cases", gained, run.Imported(r), people)
	}
	for k, limit := range run.Limits(r.Limits) {
		unit := run.LimitOutcome(k).Unit
		heading := limit.Name + " (limit " + run.LimitOutcome(k).Write(limit.AtMost, run.Units) + ")"
		if limit.InTotal {
			heading = strings.Replace(heading, " (limit ", ", so far (limit ", 1)
		}
		s.followAs(heading, limitReading(run, k), limit.Curve, in(unit))
	}
	for _, state := range run.Scenario.States {
		s.followAs(run.State(state.Name), smooth, run.Total(r, []string{state.Name}), people)
	}
	for k := range run.Scenario.Transitions {
		if run.Offered(k) {
			s.followAs(run.Arrow(k), gained, run.Taken(k), people)
			s.followAs("Uptake of "+run.Arrow(k), jumping, run.Uptake(k, findings.Everyone), in(findings.Portion))
		}
	}
	s.followAs("Reproduction number", jumping, r.Reproduction, decimal)
	if contact, level := run.FirstAtRisk(); contact != nil {
		s.followAs("Level for those at risk", jumping, level, decimal)
		s.followAs("Their contacts", jumping, contact, decimal)
	}
	for _, curve := range run.Varying() {
		s.followAs(run.Parameter(curve.Name), jumping, curve.Values, in(findings.Amount))
	}
	s.addRules(run, func(name string) string { return name + " is on" })
	s.addReadableBands(run)
	if !r.Converged {
		s.add("Status", func(int) cell { return text("not converged") })
	}
	return s.sheet
}
