package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/observation"
	"cordon/ui/internal/present/findings"
)

// A tableReading is what Cordon reads from a table, as --json prints it.
type tableReading struct {
	As     string      `json:"as"`
	Name   string      `json:"name,omitempty"`
	Dates  []string    `json:"dates,omitempty"`
	Days   []float64   `json:"days,omitempty"`
	Every  int         `json:"every,omitempty"`
	Names  []string    `json:"names,omitempty"`
	Values []float64   `json:"values,omitempty"`
	Rows   [][]float64 `json:"rows,omitempty"`
	Notes  []string    `json:"notes,omitempty"`
}

// A tableJob holds the flags of cordon table.
type tableJob struct {
	*tableFlags
	as, sizes, emptyCells string
	bands                 []int
	json                  bool
}

func tableCommand() *cobra.Command {
	c := &cobra.Command{
		Use: "table FILE", Short: "Show what Cordon reads from a table",
		Example: "  cordon table deaths.csv --filter Country/Region=Australia --sum\n" +
			"  cordon table population.xlsx --as sizes --bands 0,20,65",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one table; see cordon table --help")
			}
			return nil
		},
	}
	j := &tableJob{tableFlags: newTableFlags(c)}
	flags := c.Flags()
	flags.StringVar(&j.as, "as", "series", "`what` the table holds: series, sizes or contacts")
	flags.IntSliceVar(&j.bands, "bands", nil, "put ages into bands that start at these `ages`, as in 0,20,65")
	flags.StringVar(&j.sizes, "sizes", "", "`TABLE` of people by age, by which --bands averages contacts")
	flags.StringVar(&j.emptyCells, "empty-cells", "", "`zero` reads a matrix's empty cells and absent pairs as no contacts")
	flags.BoolVar(&j.json, "json", false, "print JSON")
	c.RunE = func(c *cobra.Command, args []string) error {
		if err := j.check(c); err != nil {
			return err
		}
		read, err := j.run(args[0])
		if err != nil {
			return tableError(args[0], err)
		}
		printNotes(c, args[0], read.Notes)
		if j.json {
			return blame(json.NewEncoder(c.OutOrStdout()).Encode(read))
		}
		_, err = fmt.Fprint(c.OutOrStdout(), read.table().String())
		return blame(err)
	}
	return c
}

func (j *tableJob) check(c *cobra.Command) error {
	switch {
	case j.as != "series" && j.as != "sizes" && j.as != "contacts":
		return fmt.Errorf("--as %s: use series, sizes or contacts", j.as)
	case j.as == "series" && j.bands != nil:
		return errors.New("--bands is for ages; add --as sizes or --as contacts")
	case j.emptyCells != "" && j.emptyCells != "zero":
		return fmt.Errorf("--empty-cells %s: the only choice is zero", j.emptyCells)
	}
	j.options.EmptyIsZero = j.emptyCells != ""
	noteIdle(c, j.as == "series", "--as series", "time-column", "date-order")
	noteIdle(c, j.as == "contacts", "--as contacts", "empty-cells")
	noteIdle(c, j.as == "contacts" && j.bands != nil, "--as contacts and --bands", "sizes")
	return nil
}

func (j *tableJob) run(path string) (tableReading, error) {
	t, err := j.read(path)
	switch {
	case err != nil:
		return tableReading{}, err
	case j.as == "sizes":
		sizes, err := t.Sizes()
		if err == nil && j.bands != nil {
			sizes, err = sizes.InBands(j.bands)
		}
		sizes, _ = sizes.ByAge()
		return tableReading{As: j.as, Names: groupNames(sizes.Labels, len(sizes.Values)), Values: sizes.Values, Notes: sizes.Notes}, err
	case j.as == "contacts":
		m, err := j.matrix(t)
		return tableReading{As: j.as, Names: groupNames(m.Labels, len(m.Values)), Rows: m.Values, Notes: m.Notes}, err
	}
	series, err := t.Series()
	read := tableReading{As: j.as, Name: series.Name, Every: series.Every, Values: series.Values, Notes: series.Notes}
	if series.Start == "" {
		read.Days = series.Days
		return read, err
	}
	for _, day := range series.Days {
		read.Dates = append(read.Dates, observation.When(solver.Scenario{StartDate: series.Start}, day))
	}
	return read, err
}

func (j *tableJob) matrix(t *table.Table) (table.Matrix, error) {
	m, err := t.Matrix()
	if m, _ = m.ByAge(); err != nil || j.bands == nil {
		return m, err
	}
	var people table.Sizes
	if j.sizes != "" {
		if t, err = table.Read(j.sizes, table.Options{Sum: true}); err == nil {
			people, err = t.Sizes()
		}
		if err != nil {
			// The flags are for the other table, so this one's questions cannot be answered.
			return m, fmt.Errorf("--sizes %s: %s", j.sizes, err.Error())
		}
	}
	return m.InBands(j.bands, people)
}

func groupNames(labels []string, n int) []string {
	for len(labels) < n {
		labels = append(labels, fmt.Sprint("Group ", len(labels)+1))
	}
	return labels
}

func (r tableReading) table() findings.Table {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	t := findings.Table{Title: "Group sizes", Header: []string{"Group", "Size"}}
	labels := r.Names
	switch {
	case r.Rows != nil:
		t = findings.Table{Title: "Contacts of one person in a row's group", Header: append([]string{"Group"}, r.Names...)}
	case r.Dates != nil:
		t, labels = findings.Table{Title: "Series", Header: []string{"Date", r.Name}}, r.Dates
	case r.Days != nil:
		t = findings.Table{Title: "Series", Header: []string{"Day", r.Name}}
		for _, day := range r.Days {
			labels = append(labels, number(day))
		}
	}
	if r.Every > 1 {
		t.Title += fmt.Sprintf(", every %d days", r.Every)
	}
	for i, label := range labels {
		cells := []string{label}
		if r.Rows == nil {
			cells = append(cells, number(r.Values[i]))
		} else {
			for _, x := range r.Rows[i] {
				cells = append(cells, strconv.FormatFloat(x, 'g', 5, 64))
			}
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}
