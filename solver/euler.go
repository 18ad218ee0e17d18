package solver

import (
	"cmp"
	"fmt"

	"cordon/solver/internal/meanfield"
)

func (j *job) euler() (*Result, error) {
	o, err := j.eulerOptions()
	if err != nil {
		return nil, err
	}
	solution, err := meanfield.Euler(j.ctx, j.model, o)
	if err != nil {
		return nil, err
	}
	// The method has no error control of its own, so it is measured against the one that has.
	exact := *j
	exact.settings = Settings{Tolerance: defaultTolerance}
	reference, err := exact.solution(j.settings.Regime)
	if err != nil {
		return nil, err
	}
	solution.Error = reference.Distance(solution) + reference.Error
	result := j.result(j.settings.Regime, solution)
	result.Method = MethodEuler
	switch solution.Verdict {
	case meanfield.Unsettled:
		result.Status = fmt.Sprintf("not converged: plain iteration had not come to rest after %d sweeps; use the default method, ode", solution.Iterations)
	case meanfield.Inaccurate:
		result.Status = "not converged: the step is too long for these rates, and shares fell below 0; shorten it, or use the default method, ode"
	}
	return result, nil
}

func (j *job) eulerOptions() (meanfield.EulerOptions, error) {
	const defaultStep, defaultSweeps = 0.01, 200
	m, s := j.model, j.settings
	shortest := m.Days * float64(m.Cells()+m.Acting+m.Inputs.Len()) / maxEulerValues
	step := cmp.Or(s.Step, max(min(defaultStep, m.Days/100, 0.5/m.FastestExit), shortest))
	if !(step >= shortest && step <= m.Days) {
		return meanfield.EulerOptions{}, badInput("step", fmt.Sprintf("the step is %g days; give one from %.3g to %g", step, shortest, m.Days))
	}
	o := meanfield.EulerOptions{
		Options: j.options(s.Regime), Step: step, Sweeps: cmp.Or(s.Iterations, defaultSweeps), FreeSpread: s.Regime == FreeSpread,
	}
	return o, nil
}
