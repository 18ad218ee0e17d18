// Package compile checks a scenario and turns it into a model. Some of its numbers can be left free, and set
// again and again without compiling anew.
package compile

import (
	"fmt"
	"math"
	"slices"
	"time"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
	"cordon/solver/spec/keys"
)

// A Program is a checked scenario in numbers. Goroutines may share one that is never bound again.
type Program struct {
	Model *model.Model
	// Population is 0 if the scenario has none.
	Population float64
	// Levers names the model's levers, and Shown the entries of its Shown.
	Levers, Shown []string
	// Observed has one entry for each of the scenario's.
	Observed []Counting
	// Doubts lists the parameters that have a range.
	Doubts   []Doubt
	Warnings []Warning

	scenario spec.Scenario
	scope    *formula.Scope
	free     []string
	// Where a state takes the rest: unit is how Bind reads the others, and startSums has their sum in each group.
	unit      startUnit
	startSums []formula.Term
	binder
	survey survey
}

// Counting says how an observed series counts: over how many days, and which share of the cases.
type Counting struct{ Every, Reported float64 }

// A Warning says what is doubtful about a scenario that can be solved.
type Warning struct{ Code, Text string }

type compiler struct {
	reader
	out      *Program
	scenario *spec.Scenario
	model    *model.Model
	// freeValues are those of the free parameters.
	freeValues []float64

	// These gather terms until all of them have been read.
	coefficients, aims, watches, shown formulas
	initial, weights                   []formula.Term
	// By lever.
	normal      []formula.Term
	leverBounds []bounds

	// dated becomes the clock, on which the day has the place dayInput, or −1.
	dated                 []datedSeries
	dayInput, datedValues int
	firstChanges          []firstChange
}

// Compile checks a scenario and turns it into a program. Any error is a [*spec.InputError].
func Compile(s spec.Scenario) (*Program, error) { return compile(s, nil, nil, bySum) }

func compile(s spec.Scenario, free []string, values []float64, unit startUnit) (*Program, error) {
	c := compiler{out: &Program{scenario: s, free: free, unit: unit}, scenario: &s, freeValues: values, dayInput: -1}
	if c.checkCounts(); c.problems != nil {
		return nil, c.err()
	}
	c.groups, c.groupNames = max(1, len(s.Groups.Names)), s.Groups.Names
	c.model = &model.Model{States: len(s.States), Groups: c.groups}
	c.out.Model = c.model
	if c.readParameters(); c.textRead > maxFormulaText {
		// Some parameters, and with them some levers, may be left undefined.
		return nil, c.err()
	}
	c.readBasics()
	c.readStates()
	c.readAlike()
	c.layOutEdges()
	c.readGroups()
	c.readStateNumbers()
	c.readTransitions()
	c.readPolicy()
	c.readRegulator()
	c.readObserved()
	if c.problems == nil {
		c.finish()
	}
	if c.problems != nil {
		return nil, c.err()
	}
	return c.out, nil
}

func (c *compiler) checkCounts() {
	s := c.scenario
	groups, levers := max(1, len(s.Groups.Names)), 0
	for _, p := range s.Parameters {
		if p.Lever {
			levers++
		}
	}
	for _, limit := range [...]struct {
		key, what   string
		count, most int
	}{
		{"state", "states", len(s.States), maxStates},
		{"groups.names", "groups", groups, keys.MostGroups},
		{"groups.names", "states × groups", len(s.States) * groups, maxCells},
		{"groups.setting", "settings", len(s.Groups.Settings), maxSettings},
		{"transition", "transitions", len(s.Transitions), maxTransitions},
		{"transition", "transitions × groups", len(s.Transitions) * groups, maxEdges},
		{"parameters", "parameters", len(s.Parameters) - len(c.out.free), formula.MaxParameters},
		{"parameters", "levers", levers, maxLevers},
		{"alike", "sets of alike states", len(s.Alike), maxStates},
		{"policy.period", "periods", len(s.Policy.Periods), MaxPeriods},
		{"policy.rule", "rules", len(s.Policy.Rules), maxRules},
		{"regulator.cost", "cost terms", len(s.Regulator.Costs), maxCostTerms},
		{"regulator.limit", "limits", len(s.Regulator.Limits), maxLimits},
		{"observed", "observed series", len(s.Observed), maxObservations},
	} {
		if limit.count > limit.most {
			c.fault(place{table: limit.key}, fmt.Sprintf("there are %d %s; use at most %d", limit.count, limit.what, limit.most))
			return
		}
	}
	if len(s.States) == 0 {
		c.fault(place{table: "state"}, "there are no states; add at least one")
	}
}

const daysInYear = 365

func (c *compiler) readBasics() {
	s, m := c.scenario, c.model
	m.Days = c.fixed(c.day(place{field: "days"}, s.Days, within(minDays, maxDays)))
	c.out.Population = c.fixed(c.optional(place{field: "population"}, s.Population, within(1, MaxAmount), 0))
	m.RiskAversion = c.fixed(c.optional(place{field: "risk_aversion"}, s.RiskAversion, within(0, maxRiskAversion), 0))
	m.Discount = c.fixed(c.optional(place{field: "discount_rate"}, s.DiscountRate, within(0, maxDiscountRate), 0)) / daysInYear
	// Present values must stay far from underflow.
	const steepestDiscount = 200
	if m.Discount*m.Days > steepestDiscount {
		c.fault(place{field: "discount_rate"}, "at this rate the last days count for nothing; lower it, or shorten the horizon")
	}
	c.refuseWithAversion(m.Discount > 0, place{field: "discount_rate"}, "discounting")
	if s.StartDate != "" {
		if _, err := time.Parse(time.DateOnly, s.StartDate); err != nil {
			c.fault(place{field: "start_date"}, fmt.Sprintf("%q is not a date; write it as YYYY-MM-DD", formula.Shorten(s.StartDate)))
		}
	}
	if s.Currency != "" {
		c.checkName(place{field: "currency"}, s.Currency, nil)
	}
	switch s.DeviationShape {
	case "", spec.ShapeSquared:
	case spec.ShapeLog:
		m.Shape = model.Log
	default:
		c.fault(place{field: "deviation_shape"}, fmt.Sprintf("%q is not a shape; use squared or log", formula.Shorten(string(s.DeviationShape))))
	}
}

// refuseWithAversion refuses what has no meaning for risk-averse people, whose utility is that of one sum at the end.
func (c *compiler) refuseWithAversion(given bool, at place, what string) {
	if given && c.model.RiskAversion > 0 {
		c.fault(at, "risk_aversion values one payment at the end, so it cannot go with "+what+"; remove this, or set risk_aversion to 0")
	}
}

// finish builds the model's programs and structure, once every formula has been read.
func (c *compiler) finish() {
	m := c.model
	c.finishClock()
	m.Coefficients, m.Regulator.Formulas = c.program(&c.coefficients), c.program(&c.aims)
	m.Watches, m.Shown = c.program(&c.watches), c.program(&c.shown)
	possible := func(x formula.Term) bool { return x.Depends != 0 || x.Value > 0 }
	m.Prepare(func(slot int) bool { return possible(c.coefficients.terms[slot]) }, func(cell int) bool { return possible(c.initial[cell]) })
	if mutual := m.Mutual; mutual > maxMutualCells {
		c.fault(place{table: "transition"}, fmt.Sprintf("%d states × groups both infect and are at risk; use at most %d",
			mutual, maxMutualCells))
		return
	}
	c.out.scope, c.out.binder, c.out.survey = c.scope, c.binder, newSurvey(m)
	if c.problems == nil {
		c.problems = c.out.derive()
	}
}

// Parameters returns each parameter's plain value: one number, or one for each group.
func (p *Program) Parameters() map[string][]float64 {
	all := make(map[string][]float64, len(p.scenario.Parameters))
	for _, parameter := range p.scenario.Parameters {
		terms, _ := p.scope.Parameter(parameter.Name)
		values := make([]float64, len(terms))
		for g, term := range terms {
			// A formula such as people(H) / people(I) has no value until somebody is ill.
			if x := p.scope.Tape.Value(term); !math.IsNaN(x) && !math.IsInf(x, 0) {
				values[g] = x
			}
		}
		all[parameter.Name] = values
	}
	return all
}

// When words a day for a message: as a date, if the scenario has a calendar.
func (p *Program) When(day float64) string {
	const farthest = 1e6
	if start, err := time.Parse(time.DateOnly, p.scenario.StartDate); err == nil && day > -farthest && day < farthest {
		return start.AddDate(0, 0, int(day)).Format("2 January 2006")
	}
	return fmt.Sprintf("day %.6g", day)
}

func (c *compiler) warn(code, text string) {
	if w := (Warning{code, text}); !slices.Contains(c.out.Warnings, w) {
		c.out.Warnings = append(c.out.Warnings, w)
	}
}
