package solver

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/study/draws"
)

// draws returns futures of the job: rows of values for [compile.WithFree] and Bind.
func (j *job) draws(count int, stream draws.Stream) (draws.Table, error) {
	source := draws.Source{Ranges: j.program.Doubts, Seed: j.settings.Seed}
	if sample := j.settings.Sample; sample != nil {
		names, err := sample.check(j.scenario)
		if err != nil {
			return draws.Table{}, badInput("sample", err.Error())
		}
		source.Stored = draws.Table{Names: names, Rows: sample.Rows}
	} else if len(source.Ranges) == 0 {
		return draws.Table{}, badInput("parameters", "no parameter has a range, so there is nothing to draw; "+
			"give one, as in R0 = { value = 2.5, range = [2, 3] }, or use the draws of a fit")
	}
	uncertain := len(source.Stored.Names)
	for _, d := range source.Ranges {
		if !slices.Contains(source.Stored.Names, d.Name) {
			uncertain++
		}
	}
	if uncertain > maxUncertain {
		return draws.Table{}, badInput("parameters", fmt.Sprintf("%d parameters are uncertain; keep the ranges of at most %d", uncertain, maxUncertain))
	}
	return source.Draw(j.ctx, count, stream)
}

// check returns the proper names of the sample's variables in a scenario.
func (s *Sample) check(scenario Scenario) (names []string, err error) {
	if len(s.Rows) == 0 || len(s.Rows) > maxDraws || len(s.Names) > maxUncertain {
		return nil, fmt.Errorf("it has %d draws of %d values; give from 1 to %d draws of at most %d", len(s.Rows), len(s.Names), maxDraws, maxUncertain)
	}
	for _, name := range s.Names {
		v, err := scenario.Variable(name)
		if err != nil {
			return nil, fmt.Errorf("the draws are of a value that this scenario lacks: %w", err)
		}
		if slices.Contains(names, v.Name) {
			return nil, fmt.Errorf("%s is listed twice; remove one", v.Name)
		}
		names = append(names, v.Name)
	}
	for i, row := range s.Rows {
		if len(row) != len(names) || slices.ContainsFunc(row, func(x float64) bool { return !(math.Abs(x) <= maxAmount) }) {
			return nil, fmt.Errorf("draw %d does not have one usable number for each name; fit again", i+1)
		}
	}
	return names, nil
}

// without returns the sample less the variables that one scenario has and another, stripped of its policy, lacks.
func (s *Sample) without(whole, stripped Scenario) *Sample {
	if s == nil {
		return nil
	}
	if _, err := s.check(whole); err != nil {
		return s
	}
	kept := &Sample{Rows: make([][]float64, len(s.Rows)), Unmixed: s.Unmixed}
	for k, name := range s.Names {
		if _, err := stripped.Variable(name); err == nil {
			kept.Names = append(kept.Names, name)
			for i, row := range s.Rows {
				kept.Rows[i] = append(kept.Rows[i], row[k])
			}
		}
	}
	return kept
}
