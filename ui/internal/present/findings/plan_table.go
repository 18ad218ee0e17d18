package findings

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// PlanTable is the table of the result's own plan.
func (r Run) PlanTable() Table { return r.Plan().Table() }

// Table lists the steps, with those that read the same as one row.
func (p Plan) Table() Table {
	t := Table{Title: "The plan", Header: []string{"From", "Until"}}
	if p.run.Units.Start != nil {
		t.Header[1] = "To"
	}
	columns := p.levelColumns()
	for _, lever := range p.Levers {
		columns = append(columns, planColumn{lever.Name, func(k int) string { return p.setting(lever, lever.Values[k]) }})
	}
	for _, c := range columns {
		t.Header = append(t.Header, c.heading)
	}
	for k, step := range p.Steps {
		row := []string{format.Capital(p.run.Units.Day(step.From)), p.run.Units.Day(p.run.LastDay(step))}
		for _, c := range columns {
			row = append(row, c.cell(k))
		}
		if n := len(t.Rows); n > 0 && slices.Equal(t.Rows[n-1][2:], row[2:]) {
			t.Rows[n-1][1] = row[1]
		} else {
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// LastDay is the last date on which a step holds. Without dates, it is the time at which it ends.
func (r Run) LastDay(step solver.Span) float64 {
	if r.Units.Start == nil {
		return step.To
	}
	return max(math.Round(step.From), math.Round(step.To)-1)
}

type planColumn struct {
	heading string
	cell    func(step int) string
}

// levelColumns has a column for each track or, where those are too many, for each state over its groups.
func (p Plan) levelColumns() (columns []planColumn) {
	const mostColumns = 6
	if len(p.Levels) == 0 && len(p.Levers) == 0 {
		return []planColumn{{"Level", func(int) string { return "normal" }}}
	}
	if len(p.Levels) <= mostColumns {
		for _, track := range p.Levels {
			columns = append(columns, planColumn{track.Heading(), func(k int) string { return levelCell(track.Values[k], p.spellsCuts()) }})
		}
		return columns
	}
	var shown []string
	for _, track := range p.Levels {
		if slices.Contains(shown, track.States[0]) {
			continue
		}
		shown = append(shown, track.States...)
		groups := p.groupsOf(track.States[0])
		columns = append(columns, planColumn{"Level, " + p.run.States(track.States), func(k int) string {
			strictest, mildest := extremes(groups, k)
			return strings.Join(slices.Compact([]string{format.Decimals(strictest.Values[k], 2), format.Decimals(mildest.Values[k], 2)}), " to ")
		}})
	}
	return columns
}

// groupsOf returns a living state's level in each group.
func (p Plan) groupsOf(state string) []Track {
	return p.byGroup[slices.IndexFunc(p.byGroup, func(groups []Track) bool { return groups[0].States[0] == state })]
}

func extremes(tracks []Track, step int) (lowest, highest Track) {
	order := func(a, b Track) int { return cmp.Compare(a.Values[step], b.Values[step]) }
	return slices.MinFunc(tracks, order), slices.MaxFunc(tracks, order)
}

// spellsCuts reports whether a table has room to give each level as a cut too.
func (p Plan) spellsCuts() bool { return len(p.Levels) <= 2 }

func levelCell(level float64, spelt bool) string {
	level = math.Round(100*level) / 100
	switch {
	case level == 1:
		return "normal"
	case spelt && level < 1:
		return format.Decimals(level, 2) + " (" + percentCut(level) + " cut)"
	}
	return format.Decimals(level, 2)
}

// opens reports whether a lever is the part of a place, such as school, that is open.
func (p Plan) opens(t Track) bool {
	return t.Lever != "" && t.Normal == 1 && slices.ContainsFunc(p.run.Scenario.Groups.Settings, func(s solver.ContactSetting) bool {
		return strings.TrimSpace(string(s.Scale)) == t.Lever
	})
}

// setting writes a lever's value, to a hundredth of the size that it reaches.
func (p Plan) setting(t Track, value float64) string {
	if percent := math.Round(100 * value); p.opens(t) {
		return cmp.Or(map[float64]string{0: "closed", 100: "open"}[percent], format.Short(percent)+"% open")
	}
	size := max(math.Abs(t.Normal), math.Abs(slices.Min(t.Values)), math.Abs(slices.Max(t.Values)), 1e-9)
	unit := math.Pow10(int(math.Floor(math.Log10(size*0.999))) - 1)
	if size/unit < 30 {
		unit /= 10
	}
	return format.Short(math.Round(value/unit) * unit)
}
