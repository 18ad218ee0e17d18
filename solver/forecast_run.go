package solver

import (
	"cmp"
	"fmt"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/policy"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
	"cordon/solver/internal/study/forecast"
)

const (
	defaultDraws = 1000
	// drawTolerance is far finer than a band can be drawn.
	drawTolerance = 1e-4
)

func (j *job) forecast() (*Result, error) {
	table, err := j.draws(cmp.Or(j.settings.Draws, defaultDraws), draws.Main)
	if err != nil {
		return nil, err
	}
	r, held, err := j.central()
	if err != nil {
		return nil, err
	}
	if r.Forecast, err = j.futures(table, held); err != nil {
		return nil, err
	}
	// With more failures than lie outside a 95% band, the band says little.
	if f := r.Forecast; r.Converged && 20*len(f.Failed) > f.Draws {
		r.Converged = false
		r.Status = fmt.Sprintf("not converged: %d of the %d futures could not be solved, and a warning says why; narrow the ranges", len(f.Failed), f.Draws)
	}
	r.Kind = KindForecast
	return r, nil
}

// futures solves some draws, under a contract if one is held.
func (j *job) futures(table draws.Table, held *meanfield.Held) (*Forecast, error) {
	names := j.outcomeNames()
	names = slices.DeleteFunc(names, func(name string) bool { return name == "exploitability" })
	task := forecast.Job{
		Subject: study.Subject{Scenario: j.scenario, Names: table.Names, Adapts: j.settings.Regime != FreeSpread, Held: held},
		Rows:    table.Rows, Tolerance: cmp.Or(j.chosenTolerance, drawTolerance),
		Outcomes: len(names), NewScorer: j.newScorer, Progress: j.progress(),
	}
	found, err := task.Run(j.ctx)
	if err != nil {
		return nil, err
	}
	return j.reportFutures(table, names, found, task.Tolerance)
}

// newScorer writes the outcomes in the order of outcomeNames, but for the exploitability.
func (j *job) newScorer() forecast.Scorer {
	summary := new(Summary)
	figures := slices.DeleteFunc(summary.figures(), func(f figure) bool { return f.value == &summary.Exploitability })
	return func(dst []float64, w *study.Worker, s *meanfield.Solution) {
		summary.fill(&j.scenario, s.Model, &s.Totals, s.Final(), w.R0())
		dst = dst[:0]
		for _, f := range figures {
			dst = append(dst, *f.value)
		}
		for i := range j.scenario.States {
			dst = append(dst, summary.Final[j.scenario.States[i].Name])
		}
		for _, reading := range s.Limits {
			dst = append(dst, reading.Value)
		}
	}
}

// central solves the scenario as it is given, and returns its contract if it has one.
func (j *job) central() (r *Result, held *meanfield.Held, err error) {
	single := *j
	single.settings.Kind = j.settings.Regime.kind()
	if given := j.settings.WarmStart; given != nil && given.Regime == j.settings.Regime {
		if held = j.contractOf(given); held != nil {
			copied := *given
			r, copied.Baselines, copied.Forecast = &copied, nil, nil
		}
	}
	if r == nil {
		if r, err = single.run(); err != nil {
			return nil, nil, err
		}
		if held = j.contractOf(r); held == nil && single.settings.Kind == KindOptimise {
			return nil, nil, fmt.Errorf("no contract was found that the futures could be solved under: %s", r.Status)
		}
	}
	if held != nil && j.model.Regulator.From > 0 {
		past, err := meanfield.Equilibrium(j.ctx, j.model, meanfield.Options{Tolerance: drawTolerance, Care: meanfield.Adapted})
		if err != nil {
			return nil, nil, err
		}
		held.Past = past.WarmStart()
	}
	return r, held, nil
}

// contractOf returns an optimum's contract, or nil if it has none that suits the job's model.
func (j *job) contractOf(r *Result) *meanfield.Held {
	m, plan := j.model, &policy.Schedule{}
	switch terms := r.warm.terms; {
	case len(r.Plan) == 0 || r.Plan[0].From != m.Regulator.From || r.Plan[len(r.Plan)-1].To != m.Days || len(r.Series) != m.Cells():
		return nil
	case r.Regime == FullContract && terms != nil && (terms.Width == m.Stake.To || terms.Width == m.AllStakes.To):
		return &meanfield.Held{Terms: terms}
	case r.Regime != FlatContract:
		return nil
	}
	for _, step := range r.Plan {
		values := slices.Clone(m.Policy.Standing)
		for k, name := range j.program.Levers {
			if x, set := step.Set[name]; set {
				values[k] = x
			}
		}
		for cell := range m.Cells() {
			if levels := step.Levels[j.scenario.States[cell/m.Groups].Name]; len(levels) > 0 {
				values[m.Policy.Levers+cell] = levels[min(cell%m.Groups, len(levels)-1)]
			}
		}
		plan.Time, plan.Values = append(plan.Time, step.From), append(plan.Values, values)
	}
	plan.Time = append(plan.Time, m.Days)
	return &meanfield.Held{Plan: plan}
}
