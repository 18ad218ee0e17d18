package solver

// A PlanStep holds for From ≤ t < To, in days.
type PlanStep struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Levels has an entry for each living state: one value, or one for each group where they differ.
	Levels map[string][]float64 `json:"levels"`
	// Set has the value of each lever.
	Set map[string]float64 `json:"set"`
}

// A LimitOutcome says how a result stands to one of Regulator.Limits, in the units of its formula.
type LimitOutcome struct {
	Name    string  `json:"name"`
	AtMost  float64 `json:"at_most"`
	InTotal bool    `json:"in_total,omitempty"`
	// Reached is the formula's highest value from Regulator.From on, which it has on Day, or else its total.
	Reached float64 `json:"reached"`
	Day     float64 `json:"day"`
	// Kept says that Reached is at most 0.1% above AtMost.
	Kept bool `json:"kept"`
	// Price is what one more unit of AtMost would save a head. Only an optimum that keeps its limits has one.
	Price *float64 `json:"price,omitempty"`
	// Curve is the formula's value on the result's Time, or else its running total.
	Curve []float64 `json:"curve,omitempty"`
}

// A Spell is a stretch of days in which a rule was on.
type Spell struct {
	// Rule is an index into Policy.Rules.
	Rule int     `json:"rule"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// A ParameterCurve is a parameter's value on the result's Time: its mean over the population, if it
// differs by group.
type ParameterCurve struct {
	Name   string    `json:"name"`
	Lever  bool      `json:"lever,omitempty"`
	Values []float64 `json:"values"`
}

// A FrontierPoint is the optimum of OtherCost + Price·Deaths. All three are per head or per death, in the
// scenario's units.
type FrontierPoint struct {
	Price  float64 `json:"price"`
	Deaths float64 `json:"deaths"`
	// OtherCost is the compensated cost less all that is counted for deaths.
	OtherCost float64 `json:"other_cost"`
	Converged bool    `json:"converged"`
	// Status says why a point did not converge.
	Status  string         `json:"status,omitempty"`
	Summary Summary        `json:"summary"`
	Limits  []LimitOutcome `json:"limits,omitempty"`
	Plan    []PlanStep     `json:"plan"`
}
