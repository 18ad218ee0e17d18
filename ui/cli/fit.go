package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cordon/solver"
)

func fitCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindFit, "fit FILE", "Estimate parameters from observed data",
		"cordon fit school.toml --data cases.csv --column in_bed --observes I --vary beta,gamma")
	j.regimeFlags(true, false)
	flags, fit := j.Flags(), &j.settings.Fit
	vary := flags.StringSlice("vary", nil, "`names` to fit, each with optional bounds, as in beta,gamma=0.1:1")
	flags.StringVar((*string)(&fit.Loss), "loss", "", "the `loss`: least-squares (default), poisson or negative-binomial")
	flags.Var(positive(&fit.Starts), "starts", "`N` starting points (default 6)")
	flags.StringVar((*string)(&fit.Until), "until", "", "fit only the data up to this `day` or date, and check the fit against the rest")
	flags.BoolVar(&fit.Posterior, "posterior", false,
		"sample the posterior too, with ranges as priors, for intervals, bands and forecast --from")
	data := newDataFlags(j.Command)
	j.prepare(func(s *solver.Scenario) error {
		if len(*vary) == 0 {
			return errors.New("say which parameters to fit, as in --vary beta,gamma")
		}
		if fit.Until != "" && !fit.Posterior {
			j.PrintErrln("note: with --posterior, a band would show how well the data after --until are foretold.")
		}
		for _, text := range *vary {
			unknown, err := parseUnknown(text)
			if err != nil {
				return err
			}
			fit.Vary = append(fit.Vary, unknown)
		}
		if err := j.output.spare(data.path, "data"); err != nil {
			return err
		}
		return data.observe(s)
	})
	return j.Command
}

func parseUnknown(text string) (solver.Unknown, error) {
	name, bounds, bounded := strings.Cut(text, "=")
	low, high, ok := strings.Cut(bounds, ":")
	bound := func(text string) *float64 {
		if text = strings.TrimSpace(text); text == "" {
			return nil
		}
		x, err := strconv.ParseFloat(text, 64)
		// NaN and infinity cannot be stored with the run.
		ok = ok && err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
		return &x
	}
	unknown := solver.Unknown{Name: strings.TrimSpace(name), Lowest: bound(low), Highest: bound(high)}
	if bounded && !ok {
		return unknown, fmt.Errorf("--vary %s: write bounds as NAME=LOWEST:HIGHEST, such as gamma=0.1:1; either may be left out", text)
	}
	return unknown, nil
}
