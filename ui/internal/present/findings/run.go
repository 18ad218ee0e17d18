// Package findings puts runs into plain words and tables, for the window, the terminal and reports.
package findings

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
)

// A Run is a solved run with what it takes to speak of it.
type Run struct {
	store.Run
	// Overview describes the scenario behind the curves: for a fit, the fitted one.
	Overview solver.Overview
	Units    format.Units
}

// Of prepares a run. People and dates are used where they are asked for and the scenario has them.
func Of(run store.Run, people, dates bool) Run {
	r := Run{Run: run}
	r.Overview = overviewOf(r.Solved(), run.Result)
	r.Units.Currency = run.Scenario.Currency
	if people {
		r.Units.Population = r.Overview.Population
	}
	if start, err := time.Parse(time.DateOnly, run.Scenario.StartDate); dates && err == nil {
		r.Units.Start = &start
	}
	return r
}

// Solved is the scenario behind the curves: for a fit, with the fitted values.
func (r Run) Solved() solver.Scenario {
	if r.Result.Fitted == nil {
		return r.Scenario
	}
	solved := r.Scenario.Clone()
	for _, name := range slices.Sorted(maps.Keys(r.Result.Fitted)) {
		// The fit has set them in the same way.
		_ = solved.Set(name, solver.Number(strconv.FormatFloat(r.Result.Fitted[name], 'g', -1, 64)))
	}
	return solved
}

// All prepares runs for a comparison. They get the same units, which are people or dates only if those
// mean the same in all, and titles that differ.
func All(runs []store.Run, people, dates bool) []Run {
	all := make([]Run, len(runs))
	for i, run := range runs {
		all[i] = Of(run, people, dates)
		people = people && all[i].Overview.Population == all[0].Overview.Population
		dates = dates && run.Scenario.StartDate == runs[0].Scenario.StartDate
	}
	seen := map[string]int{}
	for i := range all {
		title := all[i].Title()
		if seen[title]++; seen[title] > 1 {
			all[i].Name = title + " (" + strconv.Itoa(seen[title]) + ")"
		}
		if !people {
			all[i].Units.Population = 0
		}
		if !dates {
			all[i].Units.Start = nil
		}
	}
	return all
}

// Title is the run's name, or else its scenario's.
func (r Run) Title() string { return format.Line(cmp.Or(r.Name, r.Scenario.Name, "Untitled")) }

// Days is the horizon.
func (r Run) Days() float64 { return r.Result.Time[len(r.Result.Time)-1] }

// Marked adds to a label that a result did not converge, if so.
func Marked(label string, result *solver.Result) string {
	if result.Converged {
		return label
	}
	return label + " (not converged)"
}

// HasDeaths reports whether the model has a deceased state.
func (r Run) HasDeaths() bool {
	return len(r.Deceased()) > 0
}

// State is a state's long name.
func (r Run) State(name string) string {
	for _, s := range r.Scenario.States {
		if s.Name == name {
			return cmp.Or(s.Label, name)
		}
	}
	return name
}

// States lists long names as in "a, b and c".
func (r Run) States(names []string) string {
	long := make([]string, len(names))
	for i, name := range names {
		long[i] = r.State(name)
	}
	return format.List(long)
}

// Parameter is a parameter's own label, or else its name.
func (r Run) Parameter(name string) string {
	if row := edit.ParameterRow(r.Scenario, name); row >= 0 {
		return format.Line(cmp.Or(r.Scenario.Parameters[row].Label, format.Capital(name)))
	}
	return name
}

// Variable is a parameter, or a period's start, length or level, in plain words.
func (r Run) Variable(name string) string {
	if row := edit.ParameterRow(r.Scenario, name); row >= 0 {
		return edit.Describe(r.Scenario, r.Scenario.Parameters[row]).Title()
	}
	for _, e := range edit.Estimables(r.Scenario) {
		if e.Name == name {
			return e.Title
		}
	}
	return name
}

// A Table has a label at the start of each row.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	// Prose tables hold words, which are set flush left.
	Prose bool
}
