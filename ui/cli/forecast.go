package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cordon/solver"
)

func forecastCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindForecast, "forecast FILE", "Bands and intervals over the parameters' ranges, or a fit's draws",
		"cordon forecast sir.toml --draws 2000")
	j.Flags().Lookup("tolerance").Usage = "relative `error` sought in each future (default 1e-4)"
	j.regimeFlags(true, true)
	j.drawFlags("`N` futures (default 1000)")
	return j.Command
}

// drawFlags adds the flags that choose the futures of a forecast or of a robust plan.
func (j *job) drawFlags(draws string) {
	j.Flags().Var(positive(&j.settings.Draws), "draws", draws)
	from := j.Flags().String("from", "", "take the fitted values and their draws from `RUN`, the ID or file of a fit with --posterior")
	j.prepare(func(s *solver.Scenario) error {
		drawing := j.settings.Kind == solver.KindForecast || j.settings.Robust
		if noteIdle(j.Command, drawing, "--robust", "draws", "from"); !drawing {
			return nil
		}
		j.holdWhatIsSet(s)
		if !j.Flags().Changed("from") {
			return nil
		}
		if err := j.output.spare(*from, "fit"); err != nil {
			return err
		}
		if err := j.takeDraws(s, *from); err != nil {
			return fmt.Errorf("--from: %w", err)
		}
		return nil
	})
}

// holdWhatIsSet takes the range from a parameter that --set names, or else the draws would ignore the value.
func (j *job) holdWhatIsSet(s *solver.Scenario) {
	for i := range s.Parameters {
		if p := &s.Parameters[i]; p.Range != "" && slices.Contains(j.setNames, p.Name) {
			p.Range, p.Distribution = "", ""
			j.PrintErrf("note: --set holds %s at one value, so its range is not used.\n", p.Name)
		}
	}
}

func (j *job) takeDraws(s *solver.Scenario, name string) error {
	run, err := load(j.Command, *j.database, name)
	if err != nil {
		return err
	}
	fit := run.Result.Fit
	if fit == nil || fit.Sampling == nil || fit.Sampling.Sample == nil {
		return fmt.Errorf("run %s has no draws; give a fit that was made with --posterior", name)
	}
	stored := fit.Sampling.Sample
	sample := &solver.Sample{Rows: make([][]float64, len(stored.Rows)), Unmixed: stored.Unmixed}
	for k, name := range stored.Names {
		v, err := s.Variable(name)
		switch {
		case err != nil && strings.HasSuffix(name, ".reported"):
			// The series came from --data, and how it was counted changes no future.
			continue
		case err != nil:
			return fmt.Errorf("the fit is of a value that this scenario lacks: %w", err)
		case slices.Contains(j.setNames, v.Name):
			j.PrintErrf("note: --set holds %s at one value, so its draws are not used.\n", v.Name)
			continue
		}
		if err := j.set(s, name, solver.Number(strconv.FormatFloat(run.Result.Fitted[name], 'g', -1, 64))); err != nil {
			return err
		}
		sample.Names = append(sample.Names, name)
		for i, row := range stored.Rows {
			sample.Rows[i] = append(sample.Rows[i], row[k])
		}
	}
	if sample.Names != nil {
		j.settings.Sample = sample
	}
	return nil
}
