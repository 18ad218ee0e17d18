package solver

import (
	"errors"
	"fmt"
	"math"
	"time"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
)

// compiled is a checked scenario in numbers.
type compiled struct {
	model      *model.Model
	parameters *formula.Scope
	population float64
	periods    []Span
}

type compiler struct {
	reader
	scenario   *Scenario
	model      *model.Model
	population float64
	periods    []Span
}

func newScope(s Scenario) *formula.Scope {
	scope := formula.NewScope(max(1, len(s.Groups.Names)))
	for _, p := range s.Parameters[:min(len(s.Parameters), maxParameters)] {
		scope.Define(p.Name, string(p.Value))
	}
	return scope
}

// compile checks a scenario and turns it into a model. Any error is an *InputError.
func compile(s Scenario) (*compiled, error) {
	c := compiler{scenario: &s}
	if c.checkCounts(); c.problems != nil {
		return nil, c.err()
	}
	c.parameters, c.groups, c.groupNames = newScope(s), max(1, len(s.Groups.Names)), s.Groups.Names
	c.model = &model.Model{States: len(s.States), Groups: c.groups}
	c.readParameters()
	c.readBasics()
	c.readGroups()
	c.readStates()
	c.readTransitions()
	c.readPolicy()
	c.readRegulator()
	c.checkObserved()
	if c.problems == nil {
		c.model.Prepare()
		c.checkWork()
	}
	if c.problems != nil {
		return nil, c.err()
	}
	return &compiled{model: c.model, parameters: c.parameters, population: c.population, periods: c.periods}, nil
}

func (c *compiler) checkCounts() {
	s := c.scenario
	groups := max(1, len(s.Groups.Names))
	for _, limit := range []struct {
		key, what   string
		count, most int
	}{
		{"state", "states", len(s.States), maxStates},
		{"groups.names", "groups", groups, maxGroups},
		{"groups.names", "states × groups", len(s.States) * groups, maxCells},
		{"transition", "transitions", len(s.Transitions), maxTransitions},
		{"transition", "transitions × groups", len(s.Transitions) * groups, maxEdges},
		{"parameters", "parameters", len(s.Parameters), maxParameters},
		{"policy.period", "periods", len(s.Policy.Periods), maxPeriods},
		{"regulator.cost", "cost terms", len(s.Regulator.Costs), maxCostTerms},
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

func (c *compiler) readParameters() {
	var names []string
	for _, p := range c.scenario.Parameters {
		if !c.affordable(place{table: "parameters", entry: p.Name}, p.Value) {
			return
		}
	}
	for _, p := range c.scenario.Parameters {
		at, known := place{table: "parameters", entry: p.Name}, len(c.problems)
		c.checkName(at, p.Name, names)
		names = append(names, p.Name)
		if len(c.problems) == known && !formula.ValidName(p.Name) {
			c.fault(at, "formulas cannot use this name; use letters, digits and _, start with a letter, and avoid words such as in, or, min and exp")
		}
		if _, err := c.parameters.Parameter(p.Name); err != nil && !errors.Is(err, formula.ErrInherited) {
			c.fault(at, err.Error())
		}
	}
}

func (c *compiler) readBasics() {
	s := c.scenario
	c.model.Days = c.single(place{field: "days"}, s.Days, bounds{minDays, maxDays})
	c.population = c.optional(place{field: "population"}, s.Population, bounds{1, maxAmount})
	c.model.RiskAversion = c.optional(place{field: "risk_aversion"}, s.RiskAversion, bounds{0, maxRiskAversion})
	if s.StartDate != "" {
		if _, err := time.Parse(time.DateOnly, s.StartDate); err != nil {
			c.fault(place{field: "start_date"}, fmt.Sprintf("%q is not a date; write it as YYYY-MM-DD", formula.Shorten(s.StartDate)))
		}
	}
}

func (c *compiler) checkObserved() {
	for k, o := range c.scenario.Observed {
		at := place{table: "observed", row: k + 1}
		switch o.Measure {
		case "", MeasureCurrent, MeasureNew, MeasureTotal:
		default:
			c.fault(at.at("measure"), fmt.Sprintf("%q is not a measure; use current, new or total", formula.Shorten(string(o.Measure))))
		}
		if len(o.States) == 0 {
			c.fault(at.at("states"), "no state is named; say which states the data count")
		}
		c.findAll(at.at("states"), "state", o.States, c.stateNames)
		c.findAll(at.at("groups"), "group", o.Groups, c.groupNames)
		if len(o.Days) != len(o.Values) || len(o.Values) > maxObserved {
			c.fault(at.at("values"), fmt.Sprintf("there are %d days and %d values; give one value for each day, and at most %d", len(o.Days), len(o.Values), maxObserved))
			continue
		}
		for i, value := range o.Values {
			if !(math.Abs(value) <= maxAmount && math.Abs(o.Days[i]) <= maxAmount) {
				c.fault(at.at("values"), fmt.Sprintf("entry %d is not a usable number; correct or remove it", i+1))
				break
			}
		}
	}
}

func (c *compiler) checkWork() {
	m := c.model
	size := float64(m.Cells() + len(m.Edges))
	if rate := m.FastestExit(); rate*m.Days*size > maxWork {
		c.fault(place{field: "days"}, fmt.Sprintf(
			"with people leaving a state at %.4g a day, a model of this size can be followed for %.4g days; shorten the horizon, or merge that state with the next",
			rate, maxWork/rate/size))
	}
	mutual := 0
	for i, atRisk := range m.AtRisk {
		if atRisk && m.Infectious[i] {
			mutual++
		}
	}
	if mutual > maxMutualCells {
		c.fault(place{table: "transition"}, fmt.Sprintf("%d states × groups both infect and are at risk; use at most %d", mutual, maxMutualCells))
	}
}
