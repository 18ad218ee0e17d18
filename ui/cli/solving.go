package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cordon/solver"
)

func equilibriumCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindEquilibrium, "equilibrium FILE", "What people do under the scenario's policy",
		"cordon equilibrium sir.toml --set R0=3")
	j.regimeFlags(true, false)
	j.methodFlags("ode, euler or neural", "at most `N` sweeps of euler (default 200), or N steps of training (default 1000)")
	j.Flags().Var(positive(&j.settings.Step), "step", "time step of euler, in `days` (default 0.01)")
	return j.Command
}

func optimiseCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindOptimise, "optimise FILE", "The regulator's best levels and payments",
		"cordon optimise sir.toml --contract flat")
	j.Aliases = []string{"optimize"}
	j.regimeFlags(false, true)
	j.Flags().BoolVar(&j.settings.Robust, "robust", false, "one flat plan for all the futures that the ranges, or a fit's draws, allow")
	j.Flags().Var(positive(&j.settings.Confidence), "confidence", "robust: keep each limit in this `share` of the futures (default 0.9)")
	j.drawFlags("robust: plan for `N` futures (default 50)")
	j.prepare(func(s *solver.Scenario) error {
		noteIdle(j.Command, j.settings.Robust, "--robust", "confidence")
		noteIdle(j.Command, !j.settings.Robust || len(s.Regulator.Limits) > 0, "a limit in the scenario", "confidence")
		return nil
	})
	j.methodFlags("ode or neural", "neural: `N` steps of training (default 1000)")
	return j.Command
}

func frontierCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindFrontier, "frontier FILE", "Lives against money: the best plan as the price of a death rises",
		"cordon frontier italy.toml --contract flat --out frontier.png")
	j.regimeFlags(false, true)
	return j.Command
}

func incentivesCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindOptimise, "incentives FILE",
		"No policy, the fixed policy, the best policy and perfect incentives in one table", "cordon incentives sir.toml")
	j.settings.Against = []solver.Regime{solver.FreeSpread, solver.FixedPolicy, solver.FlatContract, solver.NoPolicy}
	j.settings.Regime = solver.FullContract
	return j.Command
}

func simulateCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindSimulate, "simulate FILE", "Finite populations, agent by agent",
		"cordon simulate sir.toml --agents 1000 --repeats 500")
	j.regimeFlags(true, true)
	j.Flags().Var(positive(&j.settings.Agents), "agents",
		"follow large numbers in the detail of `N` agents (default: the population up to 100000, or 10000)")
	j.Flags().Var(positive(&j.settings.Repeats), "repeats", "`M` populations (default 100)")
	return j.Command
}

func sweepCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindSweep, "sweep FILE", "Outcomes over a range of assumptions", "cordon sweep sir.toml --vary R0=1.5:4:26")
	j.regimeFlags(true, true)
	flags, sweep := j.Flags(), &j.settings.Sweep
	ranges := flags.StringArray("vary", nil, "`NAME=FROM:TO:COUNT` of a parameter or period; once for curves, twice for a heat map")
	flags.BoolVar(&sweep.Tornado, "tornado", false, "move each parameter down and up, and rank their effects")
	flags.Var(positive(&sweep.Spread), "spread", "relative `size` of a tornado's moves (default 0.1)")
	flags.StringVar(&sweep.Outcome, "outcome", "", "the summary `figure` to chart and rank by (default infections)")
	j.prepare(func(*solver.Scenario) error {
		noteIdle(j.Command, sweep.Tornado, "--tornado", "spread")
		for _, text := range *ranges {
			axis, err := parseAxis(text)
			if err != nil {
				return err
			}
			sweep.Axes = append(sweep.Axes, axis)
		}
		return nil
	})
	return j.Command
}

func parseAxis(text string) (axis solver.Axis, err error) {
	name, numbers, _ := strings.Cut(text, "=")
	parts := strings.Split(strings.ReplaceAll(numbers, " ", ""), ":")
	if len(parts) == 3 {
		var faults [3]error
		axis.Name = strings.TrimSpace(name)
		axis.From, faults[0] = strconv.ParseFloat(parts[0], 64)
		axis.To, faults[1] = strconv.ParseFloat(parts[1], 64)
		if axis.Count, faults[2] = strconv.Atoi(parts[2]); errors.Join(faults[:]...) == nil {
			return axis, nil
		}
	}
	return axis, fmt.Errorf("--vary %s: write it as NAME=FROM:TO:COUNT, such as R0=1.5:4:26", text)
}

// regimeFlags adds the flags that choose among the regimes that a job allows.
func (j *job) regimeFlags(freeSpread, contracts bool) {
	var free bool
	optimum, contract := j.settings.Kind == solver.KindOptimise || j.settings.Kind == solver.KindFrontier, ""
	if freeSpread {
		j.Flags().BoolVar(&free, "free-spread", false, "nobody adapts to the risk")
	}
	if contracts && !optimum {
		j.Flags().BoolVar(&optimum, "optimum", false, "use the best contract in place of the scenario's policy")
	}
	if contracts {
		j.Flags().StringVar(&contract, "contract", "", "`kind` of contract: full (default) or flat")
	}
	j.prepare(func(*solver.Scenario) error {
		switch optimum = optimum || contract != ""; {
		case free && optimum:
			return errors.New("--free-spread has no contract; leave out either it or --optimum and --contract")
		case contract != "" && contract != string(solver.FullContract) && contract != string(solver.FlatContract):
			return fmt.Errorf("--contract: there is no contract %q; use full or flat", contract)
		case j.settings.Robust:
			j.settings.Regime = cmp.Or(solver.Regime(contract), solver.FlatContract)
		case optimum:
			j.settings.Regime = cmp.Or(solver.Regime(contract), solver.FullContract)
		case free:
			j.settings.Regime = solver.FreeSpread
		default:
			j.settings.Regime = solver.FixedPolicy
		}
		return nil
	})
}

func (j *job) methodFlags(methods, iterations string) {
	flags, s := j.Flags(), &j.settings
	flags.StringVar((*string)(&s.Method), "method", "", "the `method`: "+methods+" (default ode)")
	flags.Var(positive(&s.Iterations), "iterations", iterations)
	flags.Var(positive(&s.Agents), "agents", "neural: `N` agents in each sample (default: by the scenario)")
	flags.Var(positive(&s.Network.Batch), "batch", "neural: `N` samples in each step (default 1)")
	flags.Var(positive(&s.Network.Layers), "layers", "neural: `N` hidden layers (default 2)")
	flags.Var(positive(&s.Network.Width), "width", "neural: `N` units in each (default 32)")
	flags.Var(positive(&s.Network.LearningRate), "learning-rate", "neural: highest learning `rate` (default 0.02)")
	j.prepare(func(*solver.Scenario) error {
		euler, neural := s.Method == solver.MethodEuler, s.Method == solver.MethodNeural
		noteIdle(j.Command, euler, "--method euler", "step")
		noteIdle(j.Command, euler || neural, "another --method", "iterations")
		noteIdle(j.Command, neural, "--method neural", "agents", "batch", "layers", "width", "learning-rate")
		return nil
	})
}
