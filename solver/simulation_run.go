package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
	"cordon/solver/internal/study/simulation"
)

func (j *job) simulate() (*Result, error) {
	const defaultRepeats = 100
	o := simulation.Options{Repeats: cmp.Or(j.settings.Repeats, defaultRepeats), Seed: j.settings.Seed, Comply: j.settings.Regime == FreeSpread}
	o.People, o.Agents = j.simulationSize()
	if err := cmp.Or(wholeWithin("agents", o.Agents, maxAgents), wholeWithin("repeats", o.Repeats, maxRepeats)); err != nil {
		return nil, err
	}
	r, solution, err := j.meanField()
	if err != nil {
		return nil, err
	}
	if err := wholeWithin("repeats", o.Repeats, maxBandValues/(j.model.States*len(r.Time))); err != nil {
		return nil, err
	}
	if report := j.settings.Progress; report != nil {
		o.Progress = func(done int, infections float64) {
			report(Progress{Stage: "Simulating", Done: done, Total: o.Repeats, Value: finite(infections)})
		}
	}
	ensemble, err := simulation.Run(j.ctx, solution, r.Time, o)
	if err != nil {
		return nil, inSomeRepeat(err)
	}
	r.Simulation = j.spread(ensemble, r, o)
	j.putMeans(r, ensemble, o)
	j.warnOfSize(r, o)
	r.keepFinite()
	return r, nil
}

// meanField solves the job's regime, and keeps the solution.
func (j *job) meanField() (*Result, *meanfield.Solution, error) {
	regime := j.settings.Regime
	found, err := detached(j, func(j *job) (*contract.Optimum, error) { return j.find(regime, j.options(regime)) })
	if err != nil {
		return nil, nil, err
	}
	r := j.result(regime, found.Solution)
	r.Plan = j.planSteps(&found.Plan)
	return r, found.Solution, nil
}

// simulationSize follows the whole population, if there is one. Without it the agents are all the people, unless
// their default number would hold so few first cases that most outbreaks died out for that reason alone.
func (j *job) simulationSize() (people, agents int) {
	const defaultAgents, largestByDefault, enoughCases = 10_000, 100_000, 10
	people = int(math.Round(j.program.Population))
	agents = cmp.Or(j.settings.Agents, min(people, largestByDefault), defaultAgents)
	if cases := particles.FirstCases(j.model); people == 0 && j.settings.Agents == 0 && cases > 0 {
		people = int(math.Round(min(enoughCases/cases, maxAmount)))
	}
	return max(people, agents), agents
}

func (j *job) warnOfSize(r *Result, o simulation.Options) {
	cases := particles.FirstCases(j.model) * float64(o.People)
	if cases > 0 && cases < 1-1e-6 {
		r.Warnings = append(r.Warnings, Warning{Code: "first-case-rounded-up", Text: fmt.Sprintf(
			"Among %d people the first cases come to %.2g of a person, so each run starts with one whole case, and the "+
				"epidemic comes earlier. Give the true population and its first cases.", o.People, cases)})
	} else if j.program.Population == 0 && o.People > o.Agents {
		r.Warnings = append(r.Warnings, Warning{Code: "population-assumed", Text: fmt.Sprintf(
			"The scenario has no population, so %d people were assumed, to have %.0f first cases. The chance that the "+
				"outbreak dies out depends on that number: give the true population.", o.People, cases)})
	}
}

// inSomeRepeat says that a fault is a matter of chance, since the equilibrium did not show it.
func inSomeRepeat(err error) error {
	if fault := (*model.Fault)(nil); errors.As(err, &fault) {
		return badInput(fault.Key, "in one of the simulated populations, "+fault.Error())
	}
	return err
}

func wholeWithin(key string, n, most int) error {
	if n < 1 || n > most {
		return badInput(key, fmt.Sprintf("the value is %d; give one from 1 to %d", n, most))
	}
	return nil
}
