// Package cli runs Cordon's jobs from a terminal; docs/command-line.md describes them.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"cordon/assets"
	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/heap"
)

// The exit statuses.
const (
	solved = iota
	failed
	badInput
)

// A failure is an error that is not the input's fault. Any other error is.
type failure struct{ error }

// blame marks an error as a failure, unless it is about input.
func blame(err error) error {
	if bad := (*solver.InputError)(nil); err == nil || errors.As(err, &bad) {
		return err
	}
	return failure{err}
}

// Main runs the command that the arguments name, and returns the exit status. Without a subcommand it
// calls window.
func Main(args []string, stdout, stderr io.Writer, window func(file, database string) error) int {
	heap.Pace(100)
	root := newRoot(window)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.Execute()
	if err == nil {
		return solved
	}
	for line := range strings.Lines(err.Error()) {
		// There is nowhere left to report a failure to write.
		_, _ = fmt.Fprintln(stderr, "cordon:", strings.TrimSpace(format.Line(line)))
	}
	if errors.As(err, new(failure)) {
		return failed
	}
	return badInput
}

func newRoot(window func(file, database string) error) *cobra.Command {
	// Without this, a double click in Windows Explorer would not open the window.
	cobra.MousetrapHelpText = ""
	root := &cobra.Command{
		Use: "cordon [FILE]", Version: assets.Version, SilenceErrors: true, SilenceUsage: true, SuggestionsMinimumDistance: 2,
		Long: "Cordon shows what people will really do under an epidemic policy, and finds the best policy.\n" +
			"Without a subcommand it opens its window, on a scenario FILE if one is given.\n\n" +
			"Exit status: 0 solved, 1 not converged or failed, 2 bad input.",
		Example:           "  cordon examples early-lockdown > lockdown.toml\n  cordon equilibrium lockdown.toml --set R0=3 --out epidemic.png",
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		Args:              checkFile,
	}
	database := root.PersistentFlags().String("db", "", "keep runs in the database at `PATH` (default: in your data folder)")
	root.RunE = func(_ *cobra.Command, args []string) error {
		if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
			return failure{errors.New("there is no display to open the window on\nthe subcommands need none; see cordon --help")}
		}
		return blame(window(strings.Join(args, ""), *database))
	}
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error { return fmt.Errorf("%w; see %s --help", err, c.CommandPath()) })
	root.AddCommand(
		equilibriumCommand(database), optimiseCommand(database), frontierCommand(database),
		incentivesCommand(database), simulateCommand(database),
		sweepCommand(database), fitCommand(database), forecastCommand(database),
		runsCommand(database), showCommand(database), tableCommand(), examplesCommand())
	return root
}

// checkFile tells a mistyped subcommand from a file.
func checkFile(c *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	_, err := os.Stat(args[0])
	if err == nil && len(args) == 1 {
		return nil
	}
	if near := c.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("there is no subcommand %q; did you mean %q?", args[0], near[0])
	}
	if err == nil {
		return errors.New("the window opens one file at a time; see cordon --help")
	}
	return fmt.Errorf("%q is neither a subcommand nor a file that exists; see cordon --help", args[0])
}

// interruptible returns a context that Ctrl-C ends.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}
