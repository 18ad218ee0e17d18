package cli

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cordon/solver"
	"cordon/store/table"
)

func fitCommand(database *string) *cobra.Command {
	j := newJob(database, solver.KindFit, "fit FILE", "Estimate parameters from observed data",
		"cordon fit school.toml --data cases.csv --column in_bed --observes I --vary beta,gamma")
	j.regimeFlags(true, false)
	flags, fit := j.Flags(), &j.settings.Fit
	vary := flags.StringSlice("vary", nil, "`names` to fit, each with optional bounds, as in beta,gamma=0.1:1")
	flags.StringVar((*string)(&fit.Loss), "loss", "", "the `loss`: least-squares (default) or poisson")
	flags.Var(positive(&fit.Starts), "starts", "`N` starting points (default 6)")
	data := newDataFlags(j.Command)
	j.prepare(func(s *solver.Scenario) error {
		if len(*vary) == 0 {
			return errors.New("say which parameters to fit, as in --vary beta,gamma")
		}
		for _, text := range *vary {
			unknown, err := parseUnknown(text)
			if err != nil {
				return err
			}
			fit.Vary = append(fit.Vary, unknown)
		}
		if err := j.output.spare(data.path); err != nil {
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
		ok = ok && err == nil && x-x == 0
		return &x
	}
	unknown := solver.Unknown{Name: strings.TrimSpace(name), Lowest: bound(low), Highest: bound(high)}
	if bounded && !ok {
		return unknown, fmt.Errorf("--vary %s: write bounds as NAME=LOWEST:HIGHEST, such as gamma=0.1:1; either may be left out", text)
	}
	return unknown, nil
}

// dataFlags say where an observed series is, and what it counts.
type dataFlags struct {
	command     *cobra.Command
	path        string
	filters     []string
	options     table.Options
	observation solver.Observation
}

func newDataFlags(c *cobra.Command) *dataFlags {
	d := &dataFlags{command: c}
	flags, o := c.Flags(), &d.options
	flags.StringVar(&d.path, "data", "", "`TABLE` of observations, in place of any in the scenario")
	flags.StringVar(&o.Column, "column", "", "`NAME` or number of the column of values")
	flags.StringSliceVar(&d.observation.States, "observes", nil, "the `states` that the values count")
	flags.StringSliceVar(&d.observation.Groups, "observes-groups", nil, "the `groups` that they count (default all)")
	flags.StringVar((*string)(&d.observation.Measure), "measure", "", "`what` they count: current (default), new or total")
	flags.StringArrayVar(&d.filters, "filter", nil, "keep only rows with `COLUMN=VALUE`; may be repeated")
	flags.StringVar(&o.TimeColumn, "time-column", "", "`NAME` or number of the column of dates or days")
	flags.StringVar((*string)(&o.DateOrder), "date-order", "", "`order` of an unclear date: dmy, mdy or ymd")
	flags.StringVar((*string)(&o.Decimal), "decimal", "", "decimal `mark`: point or comma")
	flags.StringVar((*string)(&o.Separator), "separator", "", "`mark` between cells: comma, semicolon, tab, bar, space or none")
	flags.StringVar(&o.Sheet, "sheet", "", "`NAME` of a workbook's sheet")
	flags.StringVar(&o.Encoding, "encoding", "", "`code page` of text that is not Unicode, such as windows-1250")
	return d
}

func (d *dataFlags) observe(s *solver.Scenario) error {
	switch {
	case d.path == "" && len(s.Observed) > 0:
		noteIdle(d.command, false, "--data", "column", "observes", "observes-groups", "measure", "filter", "time-column", "date-order", "decimal", "separator", "sheet", "encoding")
		return nil
	case d.path == "":
		return errors.New("there is nothing to fit to; give --data TABLE, with --column and --observes")
	case len(d.observation.States) == 0:
		return errors.New("say which states the data count, as in --observes I")
	}
	series, err := d.read()
	if err != nil {
		return fmt.Errorf("%s: %w", d.path, withFlag(err))
	}
	o := d.observation
	if o.Days, err = series.DaysFrom(s.StartDate); err != nil {
		return err
	}
	printNotes(d.command, d.path, series.Notes)
	o.Name, o.Values = series.Name, series.Values
	s.Observed = []solver.Observation{o}
	return nil
}

func (d *dataFlags) read() (table.Series, error) {
	for _, text := range d.filters {
		column, value, ok := strings.Cut(text, "=")
		if !ok {
			return table.Series{}, fmt.Errorf("--filter %s: write it as COLUMN=VALUE", text)
		}
		d.options.Filters = append(d.options.Filters, table.Filter{Column: column, Value: value})
	}
	t, err := table.Read(d.path, d.options)
	if err != nil {
		return table.Series{}, err
	}
	return t.Series()
}

var shellWord = regexp.MustCompile(`^[\pL\d_=+./-]+$`)

// withFlag adds the flag that settles an ambiguity. Each is named like the topic of its question.
func withFlag(err error) error {
	var q *table.Question
	if !errors.As(err, &q) {
		return err
	}
	const most = 8
	var ways []string
	for _, choice := range q.Choices[:min(most, len(q.Choices))] {
		if q.Topic == table.TopicFilter {
			choice.Value = q.Column + "=" + choice.Value
		}
		if !shellWord.MatchString(choice.Value) {
			choice.Value = strconv.Quote(choice.Value)
		}
		ways = append(ways, "--"+string(q.Topic)+" "+choice.Value)
	}
	if len(q.Choices) > most {
		ways = append(ways, "the like")
	}
	return fmt.Errorf("%w\nadd %s", err, strings.Join(ways, " or "))
}
