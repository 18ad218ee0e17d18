package catalogue

import (
	"fmt"
	"slices"
	"sort"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/present/findings"
)

func (s subject) groupsPage() Page {
	page := Page{Name: "Groups", OverTime: true}
	if s.Groups() == 1 {
		return page
	}
	// Groups of different sizes are compared in per cent of their own.
	s.group, s.Units.Population = findings.Everyone, 0
	add := func(id, title, caption string, scale figure.Axis, curve func(one subject) []float64) {
		page.Charts = append(page.Charts, s.chart(id, title, func() figure.Figure { return s.heat(caption, scale, curve) }))
	}
	shares := figure.Axis{Quantity: figure.Share, Log: s.view.Log}
	if !shares.Log {
		shares.Include = []float64{0}
	}
	add("groups-infectious", "Infectious, by group", "% of each group", shares, func(one subject) []float64 {
		return one.share(s.Result, s.Infectious()...)
	})
	const mostStates = 4
	steered := s.steered()
	for _, i := range steered[:min(len(steered), mostStates)] {
		title := "Contacts of " + s.State(s.Scenario.States[i].Name) + ", by group"
		add(fmt.Sprint("groups-contacts-", i+1), title, "1 is normal life", figure.Axis{Include: []float64{0.9, 1}}, func(one subject) []float64 {
			contact, _ := one.Behaviour(s.Result, i, one.group)
			return contact
		})
	}
	return page
}

func (s subject) heat(caption string, scale figure.Axis, curve func(one subject) []float64) figure.Figure {
	const mostColumns = 240
	f, times := s.overTime(caption, figure.Axis{}), s.Result.Time
	f.Spans, f.Heat = nil, &figure.Heat{Rows: slices.Clone(s.Scenario.Groups.Names), Scale: scale}
	var columns []int
	for k := range mostColumns + 1 {
		columns = append(columns, min(sort.SearchFloat64s(times, times[len(times)-1]*float64(k)/mostColumns), len(times)-1))
	}
	columns = slices.Compact(columns)
	pick := func(values []float64) (picked []float64) {
		for _, k := range columns {
			picked = append(picked, values[k])
		}
		return picked
	}
	f.Heat.X = pick(times)
	for s.group = 0; s.group < s.Groups(); s.group++ {
		f.Heat.Values = append(f.Heat.Values, pick(curve(s)))
	}
	return f
}
