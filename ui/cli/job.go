package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/present/findings"
)

// A job is a subcommand that solves a scenario.
type job struct {
	*cobra.Command
	database *string
	settings solver.Settings
	output   *output
	sets     []string
	save     bool
	name     string
	// setNames lists the variables that have been set, and warnings what that lost.
	setNames []string
	warnings []solver.Warning
	// steps complete the settings, and may add to the scenario, once the flags are known.
	steps []func(*solver.Scenario) error
}

func newJob(database *string, kind solver.Kind, use, short, example string) *job {
	j := &job{database: database, settings: solver.Settings{Kind: kind}}
	j.Command = &cobra.Command{Use: use, Short: short, Example: "  " + example, RunE: j.run}
	j.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("give one scenario file, as in: %s", example)
		}
		return nil
	}
	flags := j.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&j.sets, "set", nil, "change a parameter or a period first, as `NAME=VALUE`; may be repeated")
	flags.Var((*seed)(&j.settings.Seed), "seed", "seed `N` of all random choices")
	flags.Var(positive(&j.settings.Tolerance), "tolerance", "relative `error` sought (default 1e-6)")
	flags.BoolVar(&j.save, "save", false, "store the run")
	flags.StringVar(&j.name, "name", "", "`name` of the stored run (default: the scenario's)")
	j.output = newOutput(j.Command)
	return j
}

func (j *job) run(_ *cobra.Command, args []string) error {
	if err := cmp.Or(j.output.check(), j.checkPlanFiles(args[0])); err != nil {
		return err
	}
	noteIdle(j.Command, j.save || len(j.output.paths) > 0, "--save or --out", "name")
	scenario, err := j.read(args[0])
	if err == nil {
		err = j.output.checkGroup(scenario)
	}
	if err != nil {
		return err
	}
	// Baselines serve the words and the charts. Plain JSON has no use for them.
	if j.settings.Against == nil && (j.save || !j.output.json || len(j.output.paths) > 0) {
		j.settings.Against = findings.Against(scenario, j.settings)
	}
	run := store.Run{Name: j.name, Created: time.Now(), Version: assets.Version, Scenario: scenario, Settings: j.settings}
	if run.Result, err = j.solve(scenario); err != nil {
		return j.located(args[0], err)
	}
	run.Result.Warnings = append(run.Result.Warnings, j.warnings...)
	// Neither a failed save nor a failed export may cost the other, or the result on the screen.
	var saving error
	if j.save {
		run.ID, saving = withStore(j.Command, *j.database, func(runs *store.Store) (int64, error) { return runs.Save(run) })
	}
	return errors.Join(j.output.write(run), blame(saving))
}

func (j *job) read(path string) (solver.Scenario, error) {
	scenario, notes, err := scenariofile.ReadWithNotes(path)
	if err != nil {
		return scenario, err
	}
	printNotes(j.Command, path, notes)
	for _, set := range j.sets {
		name, value, ok := strings.Cut(set, "=")
		if !ok || strings.TrimSpace(name) == "" || strings.TrimSpace(value) == "" || strings.Contains(value, "=") {
			return scenario, fmt.Errorf("--set %s: write it as NAME=VALUE, such as R0=2.5, and repeat the flag for each name", set)
		}
		if err := j.set(&scenario, strings.TrimSpace(name), solver.Number(value)); err != nil {
			return scenario, fmt.Errorf("--set %w", err)
		}
	}
	for _, step := range j.steps {
		if err := step(&scenario); err != nil {
			return scenario, err
		}
	}
	return scenario, nil
}

// set changes a variable, and keeps what the result must say of that.
func (j *job) set(s *solver.Scenario, name string, value solver.Number) error {
	v, _ := s.Variable(name)
	j.setNames, j.warnings = append(j.setNames, v.Name), append(j.warnings, solver.WarningsOnSetting(*s, name, value)...)
	return s.Set(name, value)
}

func (j *job) prepare(step func(*solver.Scenario) error) { j.steps = append(j.steps, step) }

func (j *job) solve(scenario solver.Scenario) (*solver.Result, error) {
	ctx, stop := interruptible()
	defer stop()
	settings, meter := j.settings, newMeter(j.ErrOrStderr())
	settings.Progress = meter.show
	defer meter.clear()
	result, err := solver.Solve(ctx, scenario, settings)
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	return result, blame(err)
}

// settingFlags gives the flag behind a setting's key.
var settingFlags = map[string]string{
	"method": "--method", "tolerance": "--tolerance", "step": "--step", "iterations": "--iterations",
	"agents": "--agents", "repeats": "--repeats",
	"network.batch": "--batch", "network.layers": "--layers", "network.width": "--width", "network.learning_rate": "--learning-rate",
	"sweep.axes": "--vary", "sweep.spread": "--spread", "outcome": "--outcome",
	"fit.vary": "--vary", "fit.starts": "--starts", "loss": "--loss",
	"fit.until": "--until", "fit.posterior": "--posterior", "draws": "--draws", "sample": "--from",
	"robust": "--robust", "confidence": "--confidence",
}

// dataKeys gives the flag behind each key of a series that comes from --data.
var dataKeys = map[string]string{
	"observed[1].states": "--observes", "observed[1].groups": "--observes-groups", "observed[1].measure": "--measure", "observed": "--data",
}

// located names the flag or the file that each problem is in.
func (j *job) located(path string, err error) error {
	var bad *solver.InputError
	if !errors.As(err, &bad) {
		return err
	}
	for i, p := range bad.Problems {
		list, _, _ := strings.Cut(p.Key, "[")
		flag := settingFlags[list]
		if j.Flags().Changed("data") {
			flag = cmp.Or(flag, dataKeys[p.Key], dataKeys[list])
		}
		bad.Problems[i].Key = cmp.Or(flag, path+": "+p.Key)
	}
	return bad
}
