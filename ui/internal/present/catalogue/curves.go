package catalogue

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// overTime starts a figure with days along it, and the policy's periods where they apply.
func (s subject) overTime(caption string, y figure.Axis) figure.Figure {
	f := figure.Figure{Caption: caption, Y: y, X: figure.Axis{Quantity: figure.Time, Units: s.Units}}
	f.X.Include = []float64{0, s.Result.Time[len(s.Result.Time)-1]}
	for k, span := range s.Overview.Periods {
		p := s.Scenario.Policy.Periods[k]
		if !s.Optimal() && (s.group == findings.Everyone || len(p.Groups) == 0 || slices.Contains(p.Groups, s.view.Group)) {
			f.Spans = append(f.Spans, figure.Span{Name: p.Name, From: span.From, To: span.To})
		}
	}
	return f
}

// ofShares starts a figure of shares. rate completes its caption, as in " a day".
func (s subject) ofShares(rate string) figure.Figure {
	y := figure.Axis{Quantity: figure.Share, Units: s.Units, Log: s.view.Log}
	if !y.Log {
		y.Include = []float64{0}
	}
	switch {
	case s.Units.Population > 0:
		return s.overTime("people"+rate, y)
	case s.group != findings.Everyone:
		return s.overTime("% of the group"+rate, y)
	}
	return s.overTime("% of the population"+rate, y)
}

// sum adds a curve up over the chosen groups. In per cent, one group is measured against its own size.
func (s subject) sum(result *solver.Result, curves func(group int) [][]float64) []float64 {
	total := make([]float64, len(result.Time))
	for g := range s.Groups() {
		if s.group == findings.Everyone || s.group == g {
			for _, curve := range curves(g) {
				floats.Add(total, curve)
			}
		}
	}
	if s.group != findings.Everyone && s.Units.Population == 0 {
		floats.Scale(1/s.groupSize(s.group), total)
	}
	return total
}

func (s subject) groupSize(group int) float64 {
	size := 0.0
	for i := range s.Scenario.States {
		size += s.Result.Series[i*s.Groups()+group].Share[0]
	}
	return max(size, 1e-300)
}

func (s subject) share(result *solver.Result, states ...string) []float64 {
	return s.sum(result, func(g int) (curves [][]float64) {
		for i, state := range s.Scenario.States {
			if slices.Contains(states, state.Name) {
				curves = append(curves, result.Series[i*s.Groups()+g].Share)
			}
		}
		return curves
	})
}

func (s subject) infections(result *solver.Result) []float64 {
	if s.group == findings.Everyone && result.CumulativeInfections != nil {
		return result.CumulativeInfections
	}
	return s.sum(result, func(g int) (curves [][]float64) {
		for k := g; k < len(result.Flows); k += s.Groups() {
			if result.Flows[k].Contact {
				curves = append(curves, result.Flows[k].Total)
			}
		}
		return curves
	})
}

// incidence differentiates one group's infections, for which a result has no curve of its own.
func (s subject) incidence(result *solver.Result) []float64 {
	if s.group == findings.Everyone && result.NewInfections != nil {
		return result.NewInfections
	}
	total, t := s.infections(result), result.Time
	rate := make([]float64, len(t))
	for k := range t {
		from, to := max(k-1, 0), min(k+1, len(t)-1)
		if slices.Contains(result.Changes, t[k]) && to > k {
			from = k
		}
		rate[k] = max(0, (total[to]-total[from])/(t[to]-t[from]))
	}
	return rate
}

// jumping returns a curve that may jump where the levels do, with an upright line at each jump.
func jumping(result *solver.Result, curve []float64) (x, y []float64) {
	changes := result.Changes
	for k, t := range result.Time {
		if len(changes) > 0 && changes[0] <= t && k > 0 {
			x, y, changes = append(x, t), append(y, curve[k-1]), changes[1:]
		}
		x, y = append(x, t), append(y, curve[k])
	}
	return x, y
}

func line(name string, ink palette.Ink, style figure.Style, result *solver.Result, curve []float64) figure.Series {
	return figure.Series{Name: name, Ink: ink, Style: style, X: result.Time, Y: curve}
}

func steps(name, detail string, ink palette.Ink, style figure.Style, result *solver.Result, curve []float64) figure.Series {
	series := figure.Series{Name: name, Detail: detail, Ink: ink, Style: style}
	series.X, series.Y = jumping(result, curve)
	return series
}

// withBaselines draws one curve for the result, for its baselines and for the pinned run.
func (s subject) withBaselines(f figure.Figure, ink palette.Ink, draw func(subject, *solver.Result) figure.Series) figure.Figure {
	add := func(of subject, result *solver.Result, name string, ink palette.Ink, style figure.Style) {
		if series := draw(of, result); len(series.Y) > 0 {
			series.Name, series.Ink, series.Style = findings.Marked(name, result), ink, style
			f.Series = append(f.Series, series)
		}
	}
	for _, result := range s.Regimes() {
		switch name := findings.Regime(result.Regime); {
		case result == s.Result:
		case result.Regime == solver.FreeSpread:
			add(s, result, name, palette.Grey, figure.Dashed)
		case result.Regime == solver.FixedPolicy:
			add(s, result, name, palette.Sky, figure.Dashed)
		}
	}
	if p := s.comparablePin(); p != nil {
		add(*p, p.Result, "Pinned", palette.Black, figure.Dotted)
	}
	name := findings.Regime(s.Result.Regime)
	if s.Result.Regime == solver.FixedPolicy {
		name = "Equilibrium"
	}
	add(s, s.Result, name, ink, figure.Solid)
	return f
}

// comparablePin returns the pinned run in this run's units, unless it lacks the chosen group.
func (s subject) comparablePin() *subject {
	if s.pinned == nil || (s.group == findings.Everyone) != (s.pinned.group == findings.Everyone) {
		return nil
	}
	p := *s.pinned
	p.Units = s.Units
	return &p
}
