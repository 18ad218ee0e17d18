package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/format"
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
	// prepare completes the settings, and may add to the scenario, once the flags are known.
	prepare func(*solver.Scenario) error
}

func newJob(database *string, kind solver.Kind, use, short, example string) *job {
	j := &job{database: database, settings: solver.Settings{Kind: kind}}
	j.Command = &cobra.Command{Use: use, Short: short, Example: "  " + example, RunE: j.run, Args: func(c *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("give one scenario file, as in: %s", example)
		}
		return nil
	}}
	flags := j.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&j.sets, "set", nil, "change a parameter or a period first, as `NAME=VALUE`; may be repeated")
	flags.Uint64Var(&j.settings.Seed, "seed", 0, "seed `N` of all random choices")
	flags.Float64Var(&j.settings.Tolerance, "tolerance", 0, "relative `error` sought (default 1e-6)")
	flags.BoolVar(&j.save, "save", false, "store the run")
	flags.StringVar(&j.name, "name", "", "`name` of the stored run (default: the scenario's)")
	j.output = newOutput(j.Command)
	return j
}

func (j *job) run(_ *cobra.Command, args []string) error {
	if err := cmp.Or(j.checkZeros(), j.output.check()); err != nil {
		return err
	}
	scenario, err := j.read(args[0])
	if err != nil {
		return err
	}
	// Baselines serve the words and the charts. Plain JSON has no use for them.
	if j.settings.Against == nil && (j.save || !j.output.json || len(j.output.paths) > 0) {
		j.settings.Against = baselines(j.settings)
	}
	run := store.Run{Name: j.name, Created: time.Now(), Version: assets.Version, Scenario: scenario, Settings: j.settings}
	if run.Result, err = j.solve(scenario); err != nil {
		return inFile(args[0], err)
	}
	// Neither a failed save nor a failed export may cost the other, or the result on the screen.
	var saving error
	if j.save {
		run.ID, saving = withStore(j.Command, *j.database, func(runs *store.Store) (int64, error) { return runs.Save(run) })
	}
	return errors.Join(j.output.write(run), blame(saving))
}

// checkZeros refuses a setting that is given as 0, which the solver would take for its default.
func (j *job) checkZeros() error {
	for _, name := range slices.Sorted(maps.Values(settingFlags)) {
		if flag := j.Flags().Lookup(strings.TrimPrefix(name, "--")); flag != nil && flag.Changed && flag.Value.String() == "0" {
			return fmt.Errorf("%s: the value is 0; give a larger one, or leave the flag out", name)
		}
	}
	return nil
}

func (j *job) read(path string) (solver.Scenario, error) {
	scenario, err := scenariofile.Read(path)
	if err != nil {
		return scenario, err
	}
	for _, set := range j.sets {
		name, value, ok := strings.Cut(set, "=")
		if !ok || strings.TrimSpace(value) == "" {
			return scenario, fmt.Errorf("--set %s: write it as NAME=VALUE, such as R0=2.5", set)
		}
		if err := scenario.Set(strings.TrimSpace(name), solver.Number(value)); err != nil {
			return scenario, fmt.Errorf("--set %w", err)
		}
	}
	return scenario, j.prepare(&scenario)
}

func baselines(s solver.Settings) []solver.Regime {
	switch {
	case s.Kind == solver.KindOptimise:
		return []solver.Regime{solver.FreeSpread, solver.FixedPolicy}
	case s.Kind == solver.KindEquilibrium && s.Regime != solver.FreeSpread:
		return []solver.Regime{solver.FreeSpread}
	}
	return nil
}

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

// settingFlags gives the flag behind the first part of a setting's key.
var settingFlags = map[string]string{
	"method": "--method", "tolerance": "--tolerance", "step": "--step", "iterations": "--iterations", "agents": "--agents", "repeats": "--repeats",
	"network.batch": "--batch", "network.layers": "--layers", "network.width": "--width", "network.learning_rate": "--learning-rate",
	"sweep.axes": "--vary", "sweep.spread": "--spread", "outcome": "--outcome", "fit.vary": "--vary", "fit.starts": "--starts", "loss": "--loss",
}

// inFile names the flag or the file that each problem is in.
func inFile(path string, err error) error {
	var bad *solver.InputError
	if !errors.As(err, &bad) {
		return err
	}
	for i, p := range bad.Problems {
		key, _, _ := strings.Cut(p.Key, "[")
		if bad.Problems[i].Key = settingFlags[key]; settingFlags[key] == "" {
			bad.Problems[i].Key = path + ": " + p.Key
		}
	}
	return bad
}

// A meter shows the progress of a slow job: in place on a terminal, and otherwise now and then.
type meter struct {
	out             io.Writer
	terminal, shown bool
	next            time.Time
}

func newMeter(out io.Writer) *meter {
	m := &meter{out: out, next: time.Now().Add(5 * time.Second)}
	if file, ok := out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			m.terminal, m.next = true, time.Now().Add(time.Second/2)
		}
	}
	return m
}

func (m *meter) show(p solver.Progress) {
	if time.Now().Before(m.next) {
		return
	}
	text := fmt.Sprintf("%s: step %d", p.Stage, p.Done)
	if p.Total > 0 {
		text = fmt.Sprintf("%s: %d of %d", p.Stage, p.Done, p.Total)
	}
	if p.HasTarget {
		text += ", loss " + format.Number(p.Value) + " against " + format.Number(p.Target)
	}
	layout, pause := "%s\n", 5*time.Second
	if m.terminal {
		layout, pause = "\r%-78s", time.Second/10
	}
	// Progress is not worth failing for.
	_, _ = fmt.Fprintf(m.out, layout, text)
	m.shown, m.next = true, time.Now().Add(pause)
}

func (m *meter) clear() {
	if m.shown && m.terminal {
		_, _ = fmt.Fprintf(m.out, "\r%78s\r", "")
	}
}
