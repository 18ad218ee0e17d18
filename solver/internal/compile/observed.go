package compile

import (
	"fmt"
	"math"

	"cordon/solver/internal/formula"
	"cordon/solver/spec"
)

func (c *compiler) readObserved() {
	c.out.Observed = make([]Counting, len(c.scenario.Observed))
	for k, o := range c.scenario.Observed {
		at := place{table: "observed", row: k + 1}
		switch o.Measure {
		case "", spec.MeasureCurrent, spec.MeasureNew, spec.MeasureTotal:
		default:
			c.fault(at.at("measure"), fmt.Sprintf("%q is not a measure; use current, new or total", formula.Shorten(string(o.Measure))))
		}
		if len(o.States) == 0 {
			c.fault(at.at("states"), "no state is named; say which states the data count")
		}
		c.findAll(at.at("states"), "state", o.States, c.stateNames)
		c.findAll(at.at("groups"), "group", o.Groups, c.groupNames)
		c.idle(!blank(o.Every) && o.Measure != spec.MeasureNew, at.at("every"),
			"only new cases cover a stretch of days, so make the measure new, or remove it")
		c.out.Observed[k].Every = c.fixed(c.optional(at.at("every"), o.Every, within(minDays, maxDays), 1))
		c.store(&c.out.Observed[k].Reported, c.optional(at.at("reported"), o.Reported, within(0, 1), 1))
		c.checkValues(at.at("values"), o)
	}
}

func (c *compiler) checkValues(at place, o spec.Observation) {
	if len(o.Days) != len(o.Values) || len(o.Values) > maxObserved {
		c.fault(at, fmt.Sprintf("there are %d days and %d values; give one value for each day, and at most %d",
			len(o.Days), len(o.Values), maxObserved))
		return
	}
	for i, value := range o.Values {
		if !(math.Abs(value) <= MaxAmount && math.Abs(o.Days[i]) <= MaxAmount) {
			c.fault(at, fmt.Sprintf("entry %d is not a usable number; correct or remove it", i+1))
			return
		}
	}
}
