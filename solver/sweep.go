package solver

// SweepSettings say what [KindSweep] varies.
type SweepSettings struct {
	// Axes holds one or two ranges. Every combination is solved.
	Axes []Axis `json:"axes,omitempty"`
	// Tornado moves each parameter down and up in turn, in place of Axes.
	Tornado bool `json:"tornado,omitempty"`
	// Spread is the relative size of a tornado's moves, 0.1 by default.
	Spread float64 `json:"spread,omitempty"`
	// Outcome is what to chart first, "infections" by default: a name for [Summary.Figure], "limit.1" and so on
	// for what a limit reached, or "cost_per_death_averted".
	Outcome string `json:"outcome,omitempty"`
}

// An Axis is Count evenly spaced values, from From to To, of anything that [Scenario.Set] can set.
type Axis struct {
	Name  string  `json:"name"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Count int     `json:"count"`
}

// Sweep gives the layout of a result's Points. Over Axes, the last axis runs fastest. For a
// tornado, each parameter has two points in a row: down, then up.
type Sweep struct {
	Axes    []Axis `json:"axes,omitempty"`
	Tornado bool   `json:"tornado,omitempty"`
	Outcome string `json:"outcome"`
}

// A SweepPoint is one solve of a sweep.
type SweepPoint struct {
	Set       map[string]float64 `json:"set"`
	Converged bool               `json:"converged"`
	// Invalid says that the scenario is faulty at this point, which then has no Summary.
	Invalid       bool    `json:"invalid,omitempty"`
	ErrorEstimate float64 `json:"error_estimate"`
	// Status says why a point did not converge.
	Status  string  `json:"status,omitempty"`
	Summary Summary `json:"summary"`
	// Limits have no curves.
	Limits []LimitOutcome `json:"limits,omitempty"`
	// NoPolicy is the same point under that regime, if the scenario has a currency and a deceased state.
	NoPolicy *Summary `json:"no_policy,omitempty"`
}
