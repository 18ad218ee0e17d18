package solver

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/study/fit"
)

const (
	defaultStarts = 6
	// storedDraws of a posterior are kept, for forecasts and robust plans.
	storedDraws = 2000
)

// losses is in the order of package fit's.
var losses = []Loss{LeastSquares, Poisson, NegativeBinomial}

func (j *job) fit() (*Result, error) {
	task, err := j.fitJob()
	if err != nil {
		return nil, err
	}
	found, err := task.Run(j.ctx)
	if err != nil {
		return nil, err
	}
	fitted := make(map[string]float64, len(found.Names))
	for k, name := range found.Names {
		fitted[name] = found.Values[k]
	}
	scenario, err := with(j.scenario, fitted)
	if err != nil {
		return nil, err
	}
	r, err := j.variant(j.ctx, scenario, j.settings.Tolerance)
	if err != nil {
		return nil, err
	}
	r.Kind, r.Fitted, r.History, r.Iterations = KindFit, fitted, found.History, len(found.History)
	if r.Fit = reportFit(task, found); found.Trouble != "" {
		r.Converged, r.Status = false, "not converged: "+found.Trouble
	}
	for _, w := range found.Warnings {
		r.Warnings = append(r.Warnings, Warning(w))
	}
	if found.Posterior != nil {
		r.Posterior, r.Fit.Sampling = reportPosterior(found.Names, found.Posterior)
	}
	r.keepFinite()
	return r, j.ctx.Err()
}

func (j *job) fitJob() (*fit.Job, error) {
	s := j.settings.Fit
	loss := cmp.Or(s.Loss, LeastSquares)
	if err := oneOf("loss", loss, "", losses); err != nil {
		return nil, err
	}
	task := &fit.Job{
		Subject: j.subject(), Program: j.program, Loss: fit.Loss(slices.Index(losses, loss)),
		Starts: cmp.Or(s.Starts, defaultStarts), Until: math.Inf(1), Posterior: s.Posterior,
		Seed: j.settings.Seed, Tolerance: j.settings.Tolerance, Progress: j.progress(),
	}
	if s.Posterior && task.Optimum != nil {
		return nil, badInput("fit.posterior", "a posterior needs thousands of solves, too many for an optimum; fit under the fixed policy")
	}
	for _, u := range s.Vary {
		task.Vary = append(task.Vary, fit.Unknown(u))
	}
	if s.Until != "" {
		var err error
		if task.Until, err = j.program.Day(s.Until); err != nil {
			return nil, badInput("fit.until", err.Error())
		}
	}
	return task, nil
}

func reportFit(task *fit.Job, found *fit.Outcome) *Fit {
	f := &Fit{Loss: losses[task.Loss], SquaredError: finite(found.SquaredError), Dispersion: found.Dispersion}
	if !math.IsInf(task.Until, 1) {
		f.Until = new(task.Until)
	}
	for k, name := range found.Names {
		estimate := Estimate{Name: name, Value: found.Values[k]}
		if found.Errors[k] < largest {
			estimate.StandardError = new(found.Errors[k])
		}
		f.Estimates = append(f.Estimates, estimate)
	}
	for _, w := range found.Warnings {
		f.Warnings = append(f.Warnings, w.Text)
	}
	for _, s := range found.Series {
		series := FittedSeries{Days: s.Days, Observed: s.Observed, Expected: s.Expected}
		if found.Posterior != nil {
			series.Band = new(fanOf(s.Bands))
		}
		series.cover(task.Until)
		f.Series = append(f.Series, series)
	}
	return f
}

func (s *FittedSeries) cover(until float64) {
	for i, y := range s.Observed {
		c := &s.Fitted
		if s.Days[i] > until {
			c = &s.Later
		}
		c.Count++
		if b := s.Band; b != nil && y >= b.Low50[i] && y <= b.High50[i] {
			c.Within50++
		}
		if b := s.Band; b != nil && y >= b.Low95[i] && y <= b.High95[i] {
			c.Within95++
		}
	}
}

func reportPosterior(names []string, p *fit.Posterior) (map[string]Marginal, *Sampling) {
	marginals := make(map[string]Marginal, len(names))
	sampling := &Sampling{Chains: p.Chains, Steps: p.Steps, Mixed: p.Mixed, Sample: &Sample{Names: names, Unmixed: !p.Mixed}}
	column := make([]float64, len(p.Rows))
	for k := range p.ESS {
		for i, row := range p.Rows {
			column[i] = row[k]
		}
		if m := (Marginal{Spread: spreadOf(column), ESS: p.ESS[k], RHat: p.RHat[k]}); k < len(names) {
			marginals[names[k]] = m
		} else {
			sampling.Dispersion = &m
		}
	}
	kept := min(storedDraws, len(p.Rows))
	for i := range kept {
		sampling.Sample.Rows = append(sampling.Sample.Rows, slices.Clone(p.Rows[i*len(p.Rows)/kept][:len(names)]))
	}
	return marginals, sampling
}
