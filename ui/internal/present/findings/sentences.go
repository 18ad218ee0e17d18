package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Warning says that a result did not converge and why, or is "".
func Warning(result *solver.Result) string {
	if result.Converged {
		return ""
	}
	reason := strings.TrimLeft(strings.TrimPrefix(format.Line(result.Status), "not converged"), ": ")
	if strings.HasPrefix(reason, "at ") {
		return "Not converged " + reason + "."
	}
	return strings.TrimSuffix("Not converged: "+reason, ".") + "."
}

// Caveat says that an optimum is a total lockdown only because that was made free, or is "".
func (r Run) Caveat() string {
	if !r.Optimal() || len(r.Scenario.Regulator.AdviceWeight) > 0 {
		return ""
	}
	return "No advised level has a weight yet, so a total lockdown costs the regulator nothing. Give weights for a useful answer."
}

// ofPopulation writes a share so that it can stand in a sentence.
func (r Run) ofPopulation(share float64) string {
	if r.Units.Population > 0 {
		return fmt.Sprintf("%s people (%s)", r.Units.Share(share), format.Percent(share))
	}
	return format.Percent(share) + " of the population"
}

// Sentences gives a run's main findings.
func (r Run) Sentences() []string {
	sentences := slices.Concat(r.aboutFit(), r.aboutSweep(), r.aboutEpidemic(), r.aboutSimulation(), r.aboutTraining())
	if caveat := r.Caveat(); caveat != "" {
		sentences = append(sentences, caveat)
	}
	for k, above := range r.Overview.Ceilings {
		if term := r.Scenario.Regulator.Costs[k]; above > 0 && term.Kind != solver.CostFinal {
			highest := slices.Max(r.Result.Expected(solver.Observation{States: term.States}, r.Result.Time))
			verdict := map[bool]string{true: "above", false: "within"}[highest > above*1.001]
			sentences = append(sentences, fmt.Sprintf("%s: at most %s, %s the ceiling of %s.", r.States(term.States), r.Units.Share(highest), verdict, r.Units.Share(above)))
		}
	}
	return sentences
}

func (r Run) aboutEpidemic() []string {
	s := r.Result.Summary
	if s.PeakInfectious == 0 {
		return []string{"Nobody is infectious at any time."}
	}
	first := fmt.Sprintf("Infections over %s days come to %s. The peak is on %s, with %s infectious.",
		format.Short(r.Result.Time[len(r.Result.Time)-1]), r.ofPopulation(s.Infections), r.Units.Day(s.PeakDay), r.ofPopulation(s.PeakInfectious))
	if r.HasDeaths() {
		first += " Deaths come to " + r.ofPopulation(s.Deaths) + "."
	}
	sentences := []string{first}
	if s.PeakDay >= r.Result.Time[len(r.Result.Time)-1] {
		sentences = append(sentences, "The epidemic is still growing on the last day, and what follows is not counted. Try a longer horizon.")
	}
	if b := r.Baseline(); b != nil {
		under := Marked("If nobody adapted to the risk", b)
		if r.Optimal() {
			under = Marked("Under the fixed policy", b)
		}
		second := fmt.Sprintf("%s, infections would come to %s and the peak to %s.", under, r.Units.Share(b.Summary.Infections), r.Units.Share(b.Summary.PeakInfectious))
		if other, own := format.Number(b.Summary.CompensatedCost), format.Number(s.CompensatedCost); other != own {
			second += fmt.Sprintf(" The total cost a head would be %s instead of %s.", other, own)
		}
		sentences = append(sentences, second)
	}
	return sentences
}

func (r Run) aboutSimulation() []string {
	sim := r.Result.Simulation
	if sim == nil {
		return nil
	}
	sentences := []string{fmt.Sprintf("These are means over %s runs with %s people each. The outbreak died out early in %s of them.",
		format.Short(float64(sim.Repeats)), format.Short(float64(sim.Agents)), format.Percent(sim.Extinction))}
	if r.Units.Population > 0 && r.Units.Population != float64(sim.Agents) {
		sentences = append(sentences, fmt.Sprintf("Numbers of people are scaled to the scenario's %s, but chance is that of the %s simulated.",
			format.Short(r.Units.Population), format.Short(float64(sim.Agents))))
	}
	for _, c := range sim.Ceilings {
		sentences = append(sentences, fmt.Sprintf("%s passed the ceiling of %s in %s of the runs.", r.States(c.States), r.Units.Share(c.Above), format.Percent(c.Chance)))
	}
	return sentences
}

func (r Run) aboutTraining() []string {
	t := r.Result.Training
	if t == nil {
		return nil
	}
	var sentences []string
	if t.Stopped {
		sentences = append(sentences, "Training was stopped early, and these are the best networks until then.")
	}
	switch gap := format.Percent(max(t.Gap, -t.Gap)); {
	case t.Reference == nil:
	case r.Optimal():
		sentences = append(sentences, fmt.Sprintf("The trained contract costs %s, and the deterministic optimum %s: a gap of %s.",
			format.Digits(r.Result.Summary.RegulatorCost, 6), format.Digits(t.Reference.Summary.RegulatorCost, 6), gap))
	default:
		sentences = append(sentences, fmt.Sprintf("The networks' infections differ from the deterministic equilibrium's by a gap of %s. Their mean y₀ is %s, and its cost to a person %s.",
			gap, format.Number(t.MeanStart), format.Number(t.Reference.Summary.AgentCost)))
	}
	return sentences
}

func (r Run) aboutFit() []string {
	fit := r.Result.Fit
	if fit == nil {
		return nil
	}
	loss := map[solver.Loss]string{solver.LeastSquares: "least squares", solver.Poisson: "Poisson likelihood"}[fit.Loss]
	return append([]string{fmt.Sprintf("The best fit by %s has a squared error of %s.", loss, format.Number(fit.SquaredError))}, fit.Warnings...)
}

func (r Run) aboutSweep() []string {
	sweep := r.Result.Sweep
	if sweep == nil {
		return nil
	}
	const asGiven = " The figures that follow are for the scenario as given."
	o := r.Outcome(sweep.Outcome)
	if swings := r.Swings(o); sweep.Tornado && len(swings) > 0 {
		return []string{fmt.Sprintf("%s: the parameter with most effect is %s.", o.Label, r.Variable(swings[0].Name)) + asGiven}
	}
	points := slices.DeleteFunc(slices.Clone(r.Result.Points), func(p solver.SweepPoint) bool { return !p.Converged })
	if len(points) == 0 {
		return nil
	}
	slices.SortStableFunc(points, func(a, b solver.SweepPoint) int { return cmp.Compare(o.Of(a.Summary), o.Of(b.Summary)) })
	where := func(p solver.SweepPoint) string {
		var values []string
		for _, axis := range sweep.Axes {
			values = append(values, axis.Name+" = "+format.Short(p.Set[axis.Name]))
		}
		return o.Write(o.Of(p.Summary), r.Units) + " at " + format.List(values)
	}
	return []string{fmt.Sprintf("%s: from %s to %s.", o.Label, where(points[0]), where(points[len(points)-1])) + asGiven}
}

// Compared gives the main findings of a comparison.
func Compared(runs []Run) []string {
	var sentences []string
	outcomes := []Outcome{runs[0].Outcome("infections"), runs[0].Outcome("peak_infectious")}
	if !slices.ContainsFunc(runs, func(r Run) bool { return !r.HasDeaths() }) {
		outcomes = append(outcomes, runs[0].Outcome("deaths"))
	}
	if CostCaveat(runs) == "" {
		outcomes = append(outcomes, totalCost)
	}
	for _, o := range outcomes {
		order := func(a, b Run) int { return cmp.Compare(o.Of(a.Result.Summary), o.Of(b.Result.Summary)) }
		name := func(r Run) string {
			return fmt.Sprintf("%s, at %s", Marked("“"+r.Title()+"”", r.Result), o.Write(o.Of(r.Result.Summary), r.Units))
		}
		if low, high := slices.MinFunc(runs, order), slices.MaxFunc(runs, order); order(low, high) == 0 {
			sentences = append(sentences, o.Label+": the same in all.")
		} else {
			sentences = append(sentences, fmt.Sprintf("%s: lowest in %s, and highest in %s.", o.Label, name(low), name(high)))
		}
	}
	if caveat := CostCaveat(runs); caveat != "" {
		sentences = append(sentences, caveat)
	}
	return sentences
}

// CostCaveat says that the runs' total costs are measured by different yardsticks, or is "".
func CostCaveat(runs []Run) string {
	first := runs[0].yardstick()
	if slices.ContainsFunc(runs[1:], func(r Run) bool { return r.yardstick() != first }) {
		return "The regulator's costs differ between these runs, so their total costs cannot be ranked."
	}
	return ""
}

// yardstick spells out the regulator's objective, with the values of the parameters that it uses.
func (r Run) yardstick() string {
	regulator := r.Scenario.Regulator
	text := fmt.Sprint(regulator.Costs, regulator.Advised, regulator.AdviceWeight, regulator.ReservationCost)
	numbers := []solver.Number{regulator.ReservationCost}
	for _, cost := range regulator.Costs {
		numbers = append(numbers, cost.Weight, cost.Above)
	}
	for _, entry := range slices.Concat(regulator.Advised, regulator.AdviceWeight) {
		numbers = append(numbers, entry.Value)
	}
	for _, p := range r.Scenario.Parameters {
		if slices.ContainsFunc(numbers, func(n solver.Number) bool { return n.Uses(p.Name) }) {
			text += fmt.Sprint(p.Name, r.Overview.Parameters[p.Name])
		}
	}
	return text
}

// Accuracy says how the run was computed, and how far it can be trusted.
func (r Run) Accuracy() []string {
	result := r.Result
	method := "Fourth-order time steps were refined until a mesh twice as fine agreed."
	switch {
	case result.Kind == solver.KindSimulate:
		method = "Every infection and recovery of every agent was drawn at random, with exact waiting times."
	case result.Method == solver.MethodEuler:
		method = "The paper's Algorithm 3 was used: Euler steps and plain iteration. Its error is measured against the default method."
	case result.Method == solver.MethodNeural:
		method = "Networks were trained on sampled populations (the paper's Algorithm 2). The figures are what their controls do in a very large population."
	case r.Optimal():
		method += " The optimum is the best of several starts."
	}
	verdict := fmt.Sprintf("Converged after %s, with an estimated relative error of %s.", count(result.Iterations, "iteration"), format.Digits(result.ErrorEstimate, 1))
	if result.Kind == solver.KindSimulate {
		verdict = "The means have a standard error of about " + format.Digits(result.ErrorEstimate, 1) + "."
	}
	if !result.Converged {
		verdict = Warning(result) + " The figures may be far off."
	}
	gain := "One person could gain " + format.Digits(result.Summary.Exploitability, 1) + " by deviating (the exploitability)."
	if result.Summary.Exploitability < 1e-12 {
		gain = "Nobody could gain by deviating: the exploitability is below 1e-12."
	}
	return []string{verdict + " " + gain, method + " It took " + format.Digits(result.Seconds, 2) + " seconds."}
}

func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return format.Short(float64(n)) + " " + thing
}
