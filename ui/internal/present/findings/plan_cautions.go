package findings

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// PlanCautions says what a reader should weigh before announcing the result's own plan.
func (r Run) PlanCautions() []string {
	p := r.Plan()
	cautions := slices.Concat(r.overfitted(), p.unequal(), r.costsLives(r.Result.Summary), p.letsGo())
	if r.Result.Regime == solver.FullContract {
		cautions = append(cautions, "This is a bound: it also takes payments that follow each person's history. "+
			"The best policy needs none.")
	}
	return cautions
}

// unequal finds where groups in one state get very different levels.
func (p Plan) unequal() []string {
	const wide = 0.25
	var worst struct {
		size               float64
		span               solver.Span
		step               int
		strictest, mildest Track
	}
	r := p.run
	for _, groups := range p.byGroup {
		if state := groups[0].States[0]; !r.AtRisk(state) && !slices.Contains(r.Infectious(), state) {
			continue
		}
		for k := 0; k < len(p.Steps); k++ {
			strictest, mildest := extremes(groups, k)
			first, widest, size := k, k, 0.0
			gap := func(k int) float64 { return mildest.Values[k] - strictest.Values[k] }
			for ; k < len(p.Steps) && gap(k) >= wide; k++ {
				if size += gap(k) * (p.Steps[k].To - p.Steps[k].From); gap(k) > gap(widest) {
					widest = k
				}
			}
			if size > worst.size {
				worst.size, worst.step, worst.strictest, worst.mildest = size, widest, strictest, mildest
				worst.span = solver.Span{From: p.Steps[first].From, To: p.Steps[k-1].To}
			}
		}
	}
	if worst.size == 0 {
		return nil
	}
	level := func(t Track) string {
		return format.Decimals(t.Values[worst.step], 2) + " for " + format.Line(r.Scenario.Groups.Names[t.Groups[0]])
	}
	return []string{fmt.Sprintf("The plan treats groups very differently: %s their levels are as far apart as %s and %s. "+
		"Ask for one level for all groups to see what fairness costs.",
		(&calendar{run: r}).span(worst.span), level(worst.strictest), level(worst.mildest))}
}

// costsLives says if a plan has more deaths than the fixed policy or, in a model without any, more infections.
func (r Run) costsLives(plan solver.Summary) []string {
	fixed := r.Under(solver.FixedPolicy)
	if fixed == nil {
		fixed = r.Under(solver.NoPolicy)
	}
	if fixed == nil {
		return nil
	}
	o, what := deaths, "costs more lives"
	if !r.HasDeaths() {
		o, what = infections, "allows more infections"
	}
	own, other := o.Of(Figures{Summary: plan}), o.Of(Figures{Summary: fixed.Summary})
	if own <= other*1.001 || o.Write(own, r.Units) == o.Write(other, r.Units) {
		return nil
	}
	text := fmt.Sprintf("The plan %s than %s: %s against %s.", what, r.Phrase(fixed), o.Write(own, r.Units), o.Write(other, r.Units))
	if saved := OtherCost(fixed.Summary) - OtherCost(plan); saved > 0 && r.HasDeaths() {
		text += " It saves " + r.MoneyInAll(saved) + " in other costs."
	}
	return []string{text}
}

// letsGo finds a last easing into a wave that the horizon cuts off.
func (p Plan) letsGo() []string {
	r, last := p.run, len(p.Steps)-1
	if last < 1 || !r.warned("still-growing") {
		return nil
	}
	// An easing long before the last wave has other reasons.
	const lead = 0.15
	since, upturn := math.Inf(1), r.lastUpturn()
	for _, t := range slices.Concat(p.Levels, p.Levers) {
		reach := t.reach()
		strength := func(k int) float64 { return math.Abs(t.Values[k]-t.Normal) / reach }
		// Going back from the end, the easing lasts for as long as the measure gets stronger.
		top := strength(last)
		for k := last; k >= 0 && strength(k) > top-0.03 && p.Steps[k].To > upturn-lead*r.Days(); k-- {
			top = max(top, strength(k))
		}
		if top-strength(last) < 0.05 || strength(last) > 0.7*top {
			continue
		}
		k := last
		for strength(k-1) < (top+strength(last))/2 {
			k--
		}
		since = min(since, max(p.Steps[k].From, upturn))
	}
	if math.IsInf(since, 1) {
		return nil
	}
	return []string{fmt.Sprintf("From %s the plan lets go only because the horizon is near, and the wave that follows "+
		"is not counted. Plan further ahead before announcing that part.", r.Units.Day(since))}
}

// lastUpturn is the start of the step in which R was last near 1 or below, or 0.
func (r Run) lastUpturn() float64 {
	const held = 1.05
	for k, number := range slices.Backward(r.Result.Reproduction) {
		if number > held {
			continue
		}
		for _, step := range slices.Backward(r.Result.Plan) {
			if step.From <= r.Result.Time[k] {
				return step.From
			}
		}
		return r.Result.Time[k]
	}
	return 0
}

// RunnerUp is the run of the clearly different plan that costs nearly as little, if there is one.
func (r Run) RunnerUp() (Run, bool) {
	if r.Result.RunnerUp == nil {
		return r, false
	}
	other := *r.Result.RunnerUp
	other.Baselines, other.RunnerUp = r.Result.Baselines, nil
	r.Result = &other
	return r, true
}

// RunnerUpWords says how the runner-up differs from the best plan.
func (r Run) RunnerUpWords() []string {
	other, found := r.RunnerUp()
	if !found {
		return nil
	}
	o, own := r.Harm(), r.Result.Summary.CompensatedCost
	extra := other.Result.Summary.CompensatedCost - own
	return []string{fmt.Sprintf("%s costs only %s (%s) more. %s: %s against the best plan's %s.",
		Marked("A clearly different plan, the runner-up,", other.Result), r.MoneyInAll(extra), format.Percent(extra/max(math.Abs(own), 1e-300)),
		o.Label, other.Says(o, other.Result), r.Says(o, r.Result))}
}
