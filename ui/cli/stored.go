package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cordon/assets"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/findings"
)

// withStore opens the database for one piece of work, and passes on its notice.
func withStore[T any](c *cobra.Command, path string, work func(*store.Store) (T, error)) (value T, err error) {
	runs, err := store.Open(path)
	if err != nil {
		return value, err
	}
	value, err = work(runs)
	if notice := runs.Notice(); notice != "" {
		c.PrintErrln("cordon:", notice)
	}
	return value, errors.Join(err, runs.Close())
}

func runsCommand(database *string) *cobra.Command {
	c := &cobra.Command{Use: "runs", Short: "List the stored runs, newest first", Args: cobra.NoArgs}
	var query store.Query
	asJSON := c.Flags().Bool("json", false, "print them as JSON")
	c.Flags().StringVar(&query.Search, "search", "", "list only runs with all these `words` in their name, notes or kind")
	c.RunE = func(*cobra.Command, []string) error {
		entries, err := withStore(c, *database, func(runs *store.Store) ([]store.Entry, error) { return runs.List(query) })
		switch {
		case err != nil:
		case *asJSON:
			err = json.NewEncoder(c.OutOrStdout()).Encode(append([]store.Entry{}, entries...))
		case len(entries) == 0:
			_, err = io.WriteString(c.OutOrStdout(), "No stored run was found. --save stores one.\n")
		default:
			_, err = io.WriteString(c.OutOrStdout(), listing(entries).String())
		}
		return blame(err)
	}
	return c
}

func listing(entries []store.Entry) findings.Table {
	t := findings.Table{
		Title: "Stored runs", Prose: true,
		Header: []string{"ID", "Date", "Name", "Days", "Infections", "Total cost a head", "Kind"},
	}
	for _, e := range entries {
		kind := findings.Kind(e.Kind, e.Regime, e.Method)
		if !e.Converged {
			kind += " (not converged)"
		}
		if e.Warnings > 0 {
			kind += ", " + format.Count(e.Warnings, "warning")
		}
		t.Rows = append(t.Rows, []string{
			strconv.FormatInt(e.ID, 10), e.Created.Local().Format("2006-01-02 15:04"), e.Name, format.Short(e.Days),
			format.Percent(e.Infections), format.Money(e.CompensatedCost, e.Currency), kind,
		})
	}
	return t
}

func showCommand(database *string) *cobra.Command {
	c := &cobra.Command{
		Use: "show ID...", Short: "A stored run without solving it again, or several compared",
		Long:    "Shows a stored run without solving it again, or compares several. A run file can stand in place of an ID.",
		Example: "  cordon show 3 --out chart.pdf\n  cordon show 3 4 7 --out comparison.html",
	}
	o := newOutput(c)
	c.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errors.New("give the ID of a run; cordon runs lists them")
		}
		err := o.check()
		runs := make([]store.Run, len(args))
		for i := 0; i < len(args) && err == nil; i++ {
			if runs[i], err = load(c, *database, args[i]); err == nil {
				err = o.checkGroup(runs[i].Scenario)
			}
		}
		if err != nil {
			return err
		}
		return o.write(runs...)
	}
	return c
}

func load(c *cobra.Command, database, name string) (store.Run, error) {
	if isRunFile(name) {
		return store.ReadRun(name)
	}
	id, err := strconv.ParseInt(name, 10, 64)
	if err != nil {
		return store.Run{}, fmt.Errorf("%q is neither a number nor a %s file; cordon runs lists the IDs", name, store.Extension)
	}
	run, err := withStore(c, database, func(runs *store.Store) (store.Run, error) { return runs.Load(id) })
	if errors.Is(err, store.ErrNotFound) {
		return run, fmt.Errorf("%w; cordon runs lists the IDs", err)
	}
	return run, blame(err)
}

func examplesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "examples [NAME]", Short: "List the built-in scenarios, or print one as a scenario file", Args: cobra.MaximumNArgs(1),
		Example: "  cordon examples early-lockdown > lockdown.toml",
		RunE: func(c *cobra.Command, args []string) error {
			t := findings.Table{Title: "Built-in scenarios", Prose: true}
			for _, example := range assets.Examples() {
				t.Rows = append(t.Rows, []string{example.ID, example.Scenario.Name})
			}
			text := []byte(t.String())
			if len(args) == 1 {
				example, found := assets.Find(strings.TrimSuffix(args[0], scenariofile.Extension))
				if !found {
					return fmt.Errorf("there is no example %q; cordon examples lists them", args[0])
				}
				var err error
				if text, err = scenariofile.Format(example.Scenario); err != nil {
					return blame(err)
				}
			}
			_, err := c.OutOrStdout().Write(text)
			return blame(err)
		},
	}
}
