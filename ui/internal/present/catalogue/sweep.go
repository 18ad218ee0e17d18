package catalogue

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// sweepPage has a chart for each outcome, the chosen one first.
func (s subject) sweepPage() Page {
	const mostRows = 100
	// A sweep's points hold figures for all groups together.
	s.group = findings.Everyone
	sweep := s.Result.Sweep
	page := Page{Name: "Sweep", Words: s.Sentences, Tables: only(func() findings.Table { return s.Points(mostRows) })}
	first := s.Outcome(cmp.Or(s.view.Outcome, sweep.Outcome))
	page.Tall = sweep.Tornado || len(sweep.Axes) == 2
	draw := s.sweepCurve
	if sweep.Tornado {
		draw = s.tornado
	} else if len(sweep.Axes) == 2 {
		draw = s.sweepMap
	}
	for _, o := range slices.Insert(slices.DeleteFunc(s.Outcomes(), func(o findings.Outcome) bool { return o == first }), 0, first) {
		id := strings.NewReplacer("_", "-", "limit.", "limit-").Replace(o.Name)
		id, _, _ = strings.Cut(id, ".")
		chart := s.chart("sweep-"+id, strings.Replace(o.Label, "Peak on", "Day of the peak", 1), func() figure.Figure { return draw(o) })
		if chart.warning != "" {
			chart.warning = "Not converged at the points that are marked or missing"
		}
		page.Charts = append(page.Charts, chart)
	}
	return page
}

// measure returns an outcome's axis, and a caption for it.
func (s subject) measure(o findings.Outcome) (figure.Axis, string) {
	switch o.Unit {
	case findings.Share:
		return figure.Axis{Quantity: figure.Share, Units: s.Units, Log: s.view.Log}, s.ofShares("").Caption
	case findings.Day:
		return figure.Axis{}, "days from the start"
	case findings.Count:
		return figure.Axis{Quantity: figure.Count, Log: s.view.Log}, "people"
	case findings.Portion:
		return figure.Axis{Quantity: figure.Share, Log: s.view.Log}, "% of the population"
	case findings.Cost, findings.Price:
		return figure.Axis{Quantity: figure.Money, Units: s.Units}, ""
	case findings.Sum:
		return figure.Axis{Quantity: figure.Sum, Units: s.Units}, s.forWhom()
	case findings.Years:
		return figure.Axis{Quantity: figure.Total, Units: s.Units}, s.forWhom()
	}
	return figure.Axis{}, ""
}

func (s subject) forWhom() string {
	if s.Units.Population > 0 {
		return "for the whole population"
	}
	return "a head"
}

func (s subject) valueAt(o findings.Outcome, p solver.SweepPoint) float64 {
	if p.Invalid {
		return math.NaN()
	}
	return o.Of(s.PointFigures(p))
}

func (s subject) sweepCurve(o findings.Outcome) figure.Figure {
	f := figure.Figure{}
	if len(s.Result.Sweep.Axes) == 0 {
		return f
	}
	name := s.Result.Sweep.Axes[0].Name
	f.X.Label = s.Variable(name)
	f.Y, f.Caption = s.measure(o)
	points := slices.SortedStableFunc(slices.Values(s.Result.Points), func(a, b solver.SweepPoint) int {
		return cmp.Compare(a.Set[name], b.Set[name])
	})
	curve, doubtful := figure.Series{Ink: palette.Blue}, figure.Series{Name: "Not converged", Ink: palette.Red, Style: figure.Crosses}
	for _, p := range points {
		value := s.valueAt(o, p)
		if !p.Converged {
			doubtful.X, doubtful.Y, value = append(doubtful.X, p.Set[name]), append(doubtful.Y, value), math.NaN()
		}
		curve.X, curve.Y = append(curve.X, p.Set[name]), append(curve.Y, value)
	}
	if f.Series = []figure.Series{curve}; doubtful.X != nil {
		f.Series = append(f.Series, doubtful)
	}
	return f
}

func (s subject) sweepMap(o findings.Outcome) figure.Figure {
	across, up := s.Result.Sweep.Axes[0], s.Result.Sweep.Axes[1]
	f := figure.Figure{X: figure.Axis{Label: s.Variable(across.Name)}, Y: figure.Axis{Label: up.Name}}
	if across.Count < 1 || up.Count < 1 || len(s.Result.Points) != across.Count*up.Count {
		return f
	}
	h := &figure.Heat{Values: make([][]float64, up.Count), Flagged: make([][]bool, up.Count)}
	h.Scale, f.Caption = s.measure(o)
	f.Heat, f.Caption = h, strings.TrimPrefix(f.Caption+"; upwards: "+s.Variable(up.Name), "; ")
	for i, p := range s.Result.Points {
		row := i % up.Count
		h.Values[row], h.Flagged[row] = append(h.Values[row], s.valueAt(o, p)), append(h.Flagged[row], !p.Converged)
		if row == 0 {
			h.X = append(h.X, p.Set[across.Name])
		}
		if i < up.Count {
			h.Y = append(h.Y, p.Set[up.Name])
		}
	}
	return f
}

func (s subject) tornado(o findings.Outcome) figure.Figure {
	const mostBars = 14
	f := figure.Figure{Bars: &figure.Bars{Origin: o.Of(s.Figures(s.Result))}}
	f.X, f.Caption = s.measure(o)
	f.X.Log = false
	swings, spread := s.Swings(o), format.Short(100*cmp.Or(s.Settings.Sweep.Spread, 0.1))+"%"
	if len(swings) > mostBars {
		f.Caption = strings.TrimPrefix(fmt.Sprintf("%s; the %d largest effects of %d", f.Caption, mostBars, len(swings)), "; ")
	}
	for _, swing := range swings[:min(len(swings), mostBars)] {
		row := figure.BarRow{Label: s.Variable(swing.Name)}
		add := func(name string, ink palette.Ink, p solver.SweepPoint) {
			if !p.Converged {
				row.Note = "not converged"
			}
			if value := s.valueAt(o, p); !math.IsNaN(value) && !math.IsNaN(f.Bars.Origin) {
				row.Pieces = append(row.Pieces, figure.Piece{Name: name, Ink: ink, From: f.Bars.Origin, To: value, Value: value})
			}
		}
		add(spread+" lower", palette.Blue, swing.Down)
		add(spread+" higher", palette.Orange, swing.Up)
		// Where both moves go the same way, the shorter bar must lie on top.
		slices.SortStableFunc(row.Pieces, func(a, b figure.Piece) int {
			if (a.To > a.From) != (b.To > b.From) {
				return 0
			}
			return cmp.Compare(math.Abs(b.To-b.From), math.Abs(a.To-a.From))
		})
		f.Bars.Rows = append(f.Bars.Rows, row)
	}
	return f
}
