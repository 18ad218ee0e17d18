package solver

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
)

func (c *compiler) readPolicy() {
	m, policy, at := c.model, c.scenario.Policy, place{table: "policy"}
	standing := c.living(1)
	c.byState(standing, at.at("levels"), policy.Levels, levelBounds, false)
	m.Payment = make([]float64, m.Cells())
	c.byState(m.Payment, at.at("payment"), policy.Payment, anyAmount, true)
	if i := slices.IndexFunc(m.Payment, func(x float64) bool { return m.RiskAversion*x <= -1 }); i >= 0 {
		c.fault(place{table: "policy", field: "payment", entry: c.stateNames[i/c.groups]}, fmt.Sprintf(
			"with this risk aversion nobody can bear a fine of %.6g or more; lower the fine or risk_aversion", 1/m.RiskAversion))
	}
	levels := make([][]float64, len(policy.Periods))
	for k, p := range policy.Periods {
		levels[k] = c.readPeriod(place{table: "policy.period", row: k + 1}, p)
	}
	if c.problems == nil {
		m.Policy = schedule(m.Days, standing, c.periods, levels)
	}
}

// readPeriod records the period's days and returns its levels by cell, +Inf where it sets none.
func (c *compiler) readPeriod(at place, p Period) []float64 {
	known := len(c.problems)
	span := Span{From: c.day(at.at("from"), p.From), To: c.day(at.at("to"), p.To)}
	if span.To < span.From && len(c.problems) == known {
		c.fault(at.at("to"), fmt.Sprintf("the period ends on day %.6g, before it starts on day %.6g; move one of the two", span.To, span.From))
	}
	c.periods = append(c.periods, span)
	level := slices.Repeat([]float64{math.Inf(1)}, c.model.Cells())
	c.byState(level, at.at("levels"), p.Levels, levelBounds, false)
	if len(p.Groups) > 0 {
		concerned := make([]bool, c.groups)
		for _, g := range c.findAll(at.at("groups"), "group", p.Groups, c.groupNames) {
			concerned[g] = true
		}
		for i := range level {
			if !concerned[i%c.groups] {
				level[i] = math.Inf(1)
			}
		}
	}
	return level
}

// Anything like a date is caught here, lest 2020-3-9 or 9/3/2020 be taken for arithmetic.
var dateLike = regexp.MustCompile(`^(\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{4})$`)

func (c *compiler) day(at place, n Number) float64 {
	text := strings.TrimSpace(string(n))
	if len(text) < len("2020-3-9") || !dateLike.MatchString(text) {
		return c.single(at, n, anyAmount)
	}
	days, err := formula.DaysBetween(c.scenario.StartDate, text)
	if err != nil {
		c.fault(at, err.Error())
	}
	return days
}

// schedule cuts the horizon wherever the levels change.
func schedule(days float64, standing []float64, spans []Span, levels [][]float64) model.Schedule {
	cuts := []float64{0, days}
	for _, s := range spans {
		cuts = append(cuts, model.Clip(s.From, 0, days), model.Clip(s.To, 0, days))
	}
	slices.Sort(cuts)
	s, start := model.Schedule{}, 0.0
	for _, end := range cuts {
		// Cuts that differ only by rounding are one cut.
		if end-start <= 1e-12*days {
			continue
		}
		level := slices.Repeat([]float64{math.Inf(1)}, len(standing))
		for k, span := range spans {
			if middle := (start + end) / 2; span.From <= middle && middle < span.To {
				for i, l := range levels[k] {
					if l < level[i] {
						level[i] = l
					}
				}
			}
		}
		for i, l := range level {
			if math.IsInf(l, 1) {
				level[i] = standing[i]
			}
		}
		if n := len(s.Level); n == 0 || !slices.Equal(level, s.Level[n-1]) {
			s.Time, s.Level = append(s.Time, start), append(s.Level, level)
		}
		start = end
	}
	s.Time = append(s.Time, days)
	return s
}

func (c *compiler) readRegulator() {
	m, given, at := c.model, c.scenario.Regulator, place{table: "regulator"}
	r := model.Regulator{
		Reservation: c.optional(at.at("reservation_cost"), given.ReservationCost, anyAmount),
		ReviewEvery: c.optional(at.at("review_every"), given.ReviewEvery, positiveAmount),
		Advised:     c.living(1), AdviceWeight: c.living(0), Lowest: c.living(0), Highest: c.living(1),
	}
	if r.ReviewEvery > 0 && m.Days/r.ReviewEvery > maxReviews {
		c.fault(at.at("review_every"), fmt.Sprintf("this makes more than %d reviews; review less often, or give 0 for any time", maxReviews))
	}
	c.byState(r.Advised, at.at("advised"), given.Advised, levelBounds, false)
	c.byState(r.AdviceWeight, at.at("advice_weight"), given.AdviceWeight, positiveAmount, false)
	c.byState(r.Lowest, at.at("lowest"), given.Lowest, levelBounds, false)
	c.byState(r.Highest, at.at("highest"), given.Highest, levelBounds, false)
	for i := range r.AdviceWeight {
		r.AdviceWeight[i] *= m.Size[i%c.groups]
	}
	for i, lowest := range r.Lowest {
		if lowest > r.Highest[i] {
			c.fault(place{table: "regulator", field: "lowest", entry: c.stateNames[i/c.groups]}, fmt.Sprintf(
				"the lowest level, %.6g, is above the highest, %.6g; change one of the two", lowest, r.Highest[i]))
			break
		}
	}
	for k, cost := range given.Costs {
		r.Terms = append(r.Terms, c.readCost(place{table: "regulator.cost", row: k + 1}, cost))
	}
	m.Regulator = r
}

func (c *compiler) readCost(at place, cost Cost) model.Term {
	term := model.Term{
		Weight:  c.single(at.at("weight"), cost.Weight, anyAmount),
		Above:   c.optional(at.at("above"), cost.Above, bounds{0, 1}),
		Squared: cost.Kind == CostSquared,
		Final:   cost.Kind == CostFinal,
	}
	if !term.Squared && !term.Final && cost.Kind != CostLinear {
		c.fault(at.at("kind"), fmt.Sprintf("%q is not a kind of cost; use linear, squared or final", formula.Shorten(string(cost.Kind))))
	}
	if len(cost.States) == 0 {
		c.fault(at.at("states"), "no state is named; say which states this cost counts")
	}
	for _, state := range c.findAll(at.at("states"), "state", cost.States, c.stateNames) {
		for g := range c.groups {
			term.Cells = append(term.Cells, state*c.groups+g)
		}
	}
	return term
}
