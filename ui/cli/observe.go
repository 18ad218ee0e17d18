package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"cordon/solver"
	"cordon/ui/internal/document/observation"
)

// dataFlags say where an observed series is, and what it counts.
type dataFlags struct {
	command     *cobra.Command
	path        string
	table       *tableFlags
	observation solver.Observation
}

func newDataFlags(c *cobra.Command) *dataFlags {
	d := &dataFlags{command: c, table: newTableFlags(c)}
	flags, o := c.Flags(), &d.observation
	flags.StringVar(&d.path, "data", "", "`TABLE` of observations, in place of any in the scenario")
	flags.StringSliceVar(&o.States, "observes", nil, "the `states` that the values count")
	flags.StringSliceVar(&o.Groups, "observes-groups", nil, "the `groups` that they count (default all)")
	flags.StringVar((*string)(&o.Measure), "measure", "", "`what` they count: current (default), new or total")
	flags.StringVar((*string)(&o.Reported), "reported", "",
		"the `share` that gets counted: a number, or a parameter to fit (default 1)")
	return d
}

func (d *dataFlags) observe(s *solver.Scenario) error {
	o := d.observation
	switch {
	case d.path == "" && len(s.Observed) > 0:
		noteIdle(d.command, false, "--data", append(d.table.names, "observes", "observes-groups", "measure")...)
		for i := 0; o.Reported != "" && i < len(s.Observed); i++ {
			s.Observed[i].Reported = o.Reported
		}
		return nil
	case d.path == "":
		return errors.New("there is nothing to fit to; give --data TABLE, with --column and --observes")
	case len(o.States) == 0:
		return errors.New("say which states the data count, as in --observes I")
	}
	series, err := d.table.series(d.path)
	if err != nil {
		return tableError(d.path, err)
	}
	if series.Counted && o.Measure == "" {
		o.Measure = solver.MeasureNew
	}
	notes, err := observation.Fill(&o, series, s.StartDate)
	if err != nil {
		return err
	}
	noteIdle(d.command, o.Measure == solver.MeasureNew, "--measure new", "every")
	printNotes(d.command, d.path, slices.Concat(series.Notes, notes, observation.Doubts(*s, o)))
	s.Observed = []solver.Observation{o}
	return nil
}
