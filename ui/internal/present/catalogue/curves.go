package catalogue

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// overTime starts a figure with days along it, and the policy's periods and spells where they apply.
func (s subject) overTime(caption string, y figure.Axis) figure.Figure {
	f := figure.Figure{Caption: caption, Y: y, X: figure.Axis{Quantity: figure.Time, Units: s.Units}}
	f.X.Include = []float64{0, s.Days()}
	until := s.Days()
	if s.Optimal() || s.Result.Regime == solver.NoPolicy {
		until = s.PlanStart()
	}
	shade := func(span figure.Span, groups []string) {
		if span.To = min(span.To, until); span.From < span.To &&
			(s.group == findings.Everyone || len(groups) == 0 || slices.Contains(groups, s.view.Group)) {
			f.Spans = append(f.Spans, span)
		}
	}
	policy := s.Scenario.Policy
	for k, span := range s.Overview.Periods {
		shade(figure.Span{Name: policy.Periods[k].Name, From: span.From, To: span.To}, policy.Periods[k].Groups)
	}
	for _, spell := range s.Result.Spells {
		// Each repeat of a simulation has spells of its own.
		if spell.Rule >= 0 && spell.Rule < len(policy.Rules) && s.Result.Simulation == nil {
			shade(figure.Span{Name: s.Rule(spell.Rule), From: spell.From, To: spell.To, Tinted: true}, policy.Rules[spell.Rule].Groups)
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

// incidence has to differentiate one group's infections, for which a result has no curve of its own.
func (s subject) incidence(result *solver.Result) []float64 {
	if s.group == findings.Everyone && result.NewInfections != nil {
		return result.NewInfections
	}
	return rateOf(result, s.infections(result))
}

// rateOf differentiates a running total, never across a jump.
func rateOf(result *solver.Result, total []float64) []float64 {
	t, rate := result.Time, make([]float64, len(total))
	for k := range t {
		from, to := max(k-1, 0), min(k+1, len(t)-1)
		if _, jumps := slices.BinarySearch(result.Changes, t[k]); jumps && to > k {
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

// rising is jumping for a rate, which goes on rising or falling right up to each jump.
func rising(result *solver.Result, rate []float64) (x, y []float64) {
	x, y = jumping(result, rate)
	for k := 2; k < len(x)-1; k++ {
		if x[k] == x[k+1] && x[k-1] > x[k-2] {
			y[k] = max(0, y[k-1]+(y[k-1]-y[k-2])*min(1, (x[k]-x[k-1])/(x[k-1]-x[k-2])))
		}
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

var baselineInks = map[solver.Regime]palette.Ink{
	solver.FreeSpread: palette.Olive, solver.NoPolicy: palette.Grey, solver.FixedPolicy: palette.Sky,
}

// withBaselines draws one curve for the result with its bands, for its baselines and for the pinned run.
func (s subject) withBaselines(
	f figure.Figure, ink palette.Ink, fan fanOf, draw func(subject, *solver.Result) figure.Series,
) figure.Figure {
	add := func(of subject, result *solver.Result, name string, ink palette.Ink, style figure.Style) {
		if series := draw(of, result); len(series.Y) > 0 {
			series.Name, series.Ink, series.Style = name, ink, style
			series.Backdrop = series.Backdrop && style == figure.Dashed
			f.Series = append(f.Series, series)
		}
	}
	for _, regime := range []solver.Regime{solver.FreeSpread, solver.NoPolicy, solver.FixedPolicy} {
		// Beside a real policy, a world in which nobody adapts is only clutter. The Costs page has it.
		clutter := regime == solver.FreeSpread && s.realWorld() && s.Baseline() != s.Under(regime)
		if result := s.Under(regime); result != nil && result != s.Result && !clutter {
			add(s, result, s.RegimeName(result), baselineInks[regime], figure.Dashed)
		}
	}
	if p := s.comparablePin(); p != nil {
		add(*p, p.Result, findings.Marked(s.pinName(), p.Result), palette.Black, figure.Dotted)
	}
	add(s, s.Result, s.RegimeName(s.Result), ink, figure.Solid)
	return s.banded(f, ink, fan)
}

// pinName says if the pinned run is drawn for a population or from a date that is not its own.
func (s subject) pinName() string {
	own, other := s.Scenario.StartDate, s.pinned.Scenario.StartDate
	switch {
	case s.Units.Population > 0 && s.pinned.Overview.Population != s.Overview.Population:
		return "Pinned, for this population"
	case s.Units.Start != nil && own != other:
		return "Pinned, from this day 0"
	}
	return "Pinned"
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
