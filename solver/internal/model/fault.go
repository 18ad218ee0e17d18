package model

import (
	"fmt"
	"math"

	"cordon/solver/internal/formula"
)

// A Fault is bad input that shows only on the way: a formula that leaves its bounds, or a rule that never rests.
type Fault struct {
	// Key is the place in the scenario.
	Key     string
	Day     float64
	problem string
}

// Error gives the day, the fault and its remedy.
func (f *Fault) Error() string { return fmt.Sprintf("on day %.4g %s", f.Day, f.problem) }

// Anything makes [Evaluator.Check] look at every formula.
const Anything = ^formula.Dependence(0)

// Check returns the fault of the last instant, if any, among the formulas that depend on nothing else.
func (e *Evaluator) Check(day float64, among formula.Dependence) *Fault {
	o, value := e.Machine.Fault(among)
	if o == nil {
		return nil
	}
	f := &Fault{Key: o.Key, Day: day, problem: fmt.Sprintf("this reaches %.4g; keep it from %g to %g", value, o.Low, o.High)}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		f.problem = "this is not a finite number; look for a division by 0, or a root or logarithm of a negative number"
	} else if value < 0 && o.Low == 0 {
		f.problem = "this turns negative; keep it at 0 or above, as in max(0, …)"
	}
	return f
}

// MaxSwitches limits how often the rules switch in one epidemic.
const MaxSwitches = 500

// EndlessSwitching is the fault of passing that limit.
func EndlessSwitching(rule int, day float64) *Fault {
	return &Fault{Key: fmt.Sprintf("policy.rule[%d].stop_below", rule+1), Day: day, problem: fmt.Sprintf(
		"the rules have switched %d times; move stop_below further from start_above", MaxSwitches)}
}
