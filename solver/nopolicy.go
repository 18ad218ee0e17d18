package solver

// withoutPolicy runs a job of the regime NoPolicy.
func (j *job) withoutPolicy() (*Result, error) {
	settings := j.settings
	settings.Regime, settings.Sample = FixedPolicy, settings.Sample.without(j.scenario, j.scenario.WithoutPolicy())
	settings.Tolerance = j.chosenTolerance
	stripped, err := newJob(j.ctx, j.scenario.WithoutPolicy(), settings)
	if err != nil {
		return nil, err
	}
	result, err := stripped.run()
	if err != nil {
		return nil, err
	}
	result.Regime = NoPolicy
	return result, nil
}
