package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
)

// ofPopulation writes a share so that it can stand in a sentence.
func (r Run) ofPopulation(share float64) string {
	if r.Units.Population > 0 {
		return fmt.Sprintf("%s people (%s)", r.Units.Share(share), format.Percent(share))
	}
	return format.Percent(share) + " of the population"
}

// Sentences gives a run's main findings, but for its plan.
func (r Run) Sentences() []string {
	return slices.Concat(r.FitWords(), r.aboutSweep(), r.aboutEpidemic(), r.aboutSimulation(), r.aboutTraining(),
		r.LimitWords(), r.ceilingWords(), r.RuleWords())
}

func (r Run) aboutEpidemic() []string {
	s := r.Figures(r.Result)
	if s.PeakInfectious == 0 {
		return []string{"Nobody is infectious at any time."}
	}
	first := fmt.Sprintf("Infections over %s days come to %s. The peak is on %s, with %s infectious.",
		format.Short(r.Days()), r.ofPopulation(s.Infections), r.Units.Day(s.PeakDay), r.ofPopulation(s.PeakInfectious))
	if r.Result.Simulation != nil {
		first = fmt.Sprintf("Infections over %s days come to %s. On average a repeat peaks on %s, with %s infectious; "+
			"the mean curve peaks on %s.", format.Short(r.Days()), r.ofPopulation(s.Infections), r.Units.Day(s.PeakDay),
			r.ofPopulation(s.PeakInfectious), r.Units.Day(r.PeakRow(r.Result)))
	}
	if r.HasDeaths() {
		first += " Deaths come to " + r.ofPopulation(s.Deaths)
		if s.YearsLost > 0 {
			first += "; life-years lost, to " + yearsLost.Write(s.YearsLost, r.Units)
		}
		first += "."
	}
	sentences := []string{strings.TrimSpace(first + " " + r.Counted() + " " + r.Averaged())}
	if b := r.Baseline(); b != nil {
		sentences = append(sentences, r.aboutBaseline(b))
	}
	return sentences
}

func (r Run) aboutBaseline(b *solver.Result) string {
	under := "With " + r.Phrase(b)
	if b.Regime == solver.FreeSpread {
		under = Marked("If nobody adapted to the risk", b)
	}
	figures := []string{"infections would come to " + r.Says(infections, b), "the peak to " + r.Says(peak, b)}
	if r.HasDeaths() {
		figures = append(figures, "deaths to "+r.Says(deaths, b))
	}
	text, total := under+", "+format.List(figures)+".", r.TotalCost()
	if other, own := r.Says(total, b), r.Says(total, r.Result); other != own {
		text += fmt.Sprintf(" The %s would be %s instead of %s.", strings.ToLower(total.Label), other, own)
	}
	return text
}

func (r Run) aboutSimulation() []string {
	sim := r.Result.Simulation
	if sim == nil {
		return nil
	}
	people := float64(cmp.Or(sim.People, sim.Agents))
	sentences := []string{fmt.Sprintf("These are means over %s repeats with %s people each. The outbreak died out early in %s of them.",
		format.Short(float64(sim.Repeats)), format.Short(people), format.Percent(sim.Extinction))}
	if r.Units.Population > 0 && r.Units.Population != people {
		sentences = append(sentences, fmt.Sprintf("Numbers of people are scaled to the scenario's %s, but chance is that of the %s simulated.",
			format.Short(r.Units.Population), format.Short(people)))
	}
	for _, c := range sim.Ceilings {
		sentences = append(sentences, fmt.Sprintf("%s passed the ceiling of %s in %s of the repeats.", r.States(c.States), r.Units.Share(c.Above), format.Percent(c.Chance)))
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
		sentences = append(sentences, fmt.Sprintf("In a very large population the trained contract costs %s, and the deterministic optimum %s: a gap of %s.",
			format.Digits(r.Result.Summary.RegulatorCost, 6), format.Digits(t.Reference.Summary.RegulatorCost, 6), gap))
	default:
		sentences = append(sentences, fmt.Sprintf("The networks' infections differ from the deterministic equilibrium's by a gap of %s. Their mean y₀ is %s, and its cost to a person %s.",
			gap, format.Number(t.MeanStart), format.Number(t.Reference.Summary.AgentCost)))
	}
	if s := t.Sampled; s != nil {
		sentences = append(sentences, fmt.Sprintf("On sampled accounts, in %s of %s people, it costs %s, "+
			"with a standard error of %s.", format.Count(s.Populations, "population"), format.Short(float64(s.Agents)),
			format.Digits(s.RegulatorCost, 6), format.Digits(s.StandardError, 2)))
	}
	return sentences
}

func (r Run) aboutSweep() []string {
	sweep := r.Result.Sweep
	if sweep == nil {
		return nil
	}
	asGiven := " The figures that follow are for the scenario as given."
	if r.sweepsHorizon() {
		asGiven = " The horizon differs between the points, so their total costs cannot be ranked." + asGiven
	}
	o := r.Outcome(sweep.Outcome)
	of := func(p solver.SweepPoint) float64 { return o.Of(r.PointFigures(p)) }
	if swings := r.Swings(o); sweep.Tornado && len(swings) > 0 {
		return []string{fmt.Sprintf("%s: the parameter with most effect is %s.", o.Label, r.Variable(swings[0].Name)) + asGiven}
	}
	points := slices.DeleteFunc(slices.Clone(r.Result.Points), func(p solver.SweepPoint) bool { return !p.Converged || math.IsNaN(of(p)) })
	if len(points) == 0 {
		return nil
	}
	slices.SortStableFunc(points, func(a, b solver.SweepPoint) int { return cmp.Compare(of(a), of(b)) })
	where := func(p solver.SweepPoint) string {
		var values []string
		for _, axis := range sweep.Axes {
			values = append(values, axis.Name+" = "+format.Short(p.Set[axis.Name]))
		}
		return o.Write(of(p), r.Units) + " at " + format.List(values)
	}
	return []string{fmt.Sprintf("%s: from %s to %s.", o.Label, where(points[0]), where(points[len(points)-1])) + asGiven}
}

func (r Run) sweepsHorizon() bool {
	return slices.ContainsFunc(r.Result.Points, func(p solver.SweepPoint) bool {
		for name := range p.Set {
			if name == "days" || r.Scenario.Days.Uses(name) {
				return true
			}
		}
		return false
	})
}

// Accuracy says how the run was computed, and how far it can be trusted.
func (r Run) Accuracy() []string {
	result := r.Result
	method := "Fourth-order time steps were refined until a mesh twice as fine agreed."
	switch {
	case result.Kind == solver.KindSimulate:
		method = "Every infection and recovery was drawn at random, with exact waiting times."
		if sim := result.Simulation; sim != nil && sim.People > sim.Agents {
			method += " Small numbers moved person by person, and large ones in batches."
		}
	case result.Method == solver.MethodEuler:
		method = "The paper's Algorithm 3 was used: Euler steps and plain iteration. Its error is measured against the default method."
	case result.Method == solver.MethodNeural:
		method = "Networks were trained on sampled populations (the paper's Algorithm 2). The figures are what their controls do in a very large population."
	case r.Optimal():
		method += " The optimum is the best of several starts."
	}
	verdict := fmt.Sprintf("Converged after %s, with an estimated relative error of %s.", format.Count(result.Iterations, "iteration"), format.Digits(result.ErrorEstimate, 1))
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
	words := []string{verdict + " " + gain, method + " It took " + format.Digits(result.Seconds, 2) + " seconds."}
	if why := edit.WhyR0Differs(r.Solved(), r.Overview.R0); why != "" && r.Overview.R0 > 0 {
		words = append(words, "The model's R0 is "+format.Digits(r.Overview.R0, 3)+". "+why)
	}
	return words
}
