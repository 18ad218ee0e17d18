package solver

// Robustness sets a robust plan beside its rivals. The result's Summary and those of its equilibrium baselines hold
// means over the draws; its curves
// and Limits are those of the scenario's own values under the plan, and its Forecast is made of the fresh draws.
type Robustness struct {
	// Draws is the number that the plan was made for. Failed more were invalid, and left out.
	Draws      int     `json:"draws"`
	Failed     int     `json:"failed,omitempty"`
	FreshDraws int     `json:"fresh_draws"`
	Confidence float64 `json:"confidence"`
	// ReviewEvery is the scenario's or, if that has no review dates, the days between those chosen for it.
	ReviewEvery float64 `json:"review_every"`

	// On the same draws: the robust plan, the plan made for the central guess, and the fixed policy with its rules.
	Own     Rival `json:"own"`
	Central Rival `json:"central"`
	Fixed   Rival `json:"fixed"`
	// Fresh is the robust plan on draws that it was not made for. Its Kept is the figure to trust.
	Fresh Rival `json:"fresh"`

	// WorthOfKnowing is what a head would save on average if each future had its own optimum, estimated from
	// KnownDraws of the draws. Those optima keep every limit, so it can be negative.
	WorthOfKnowing float64 `json:"worth_of_knowing"`
	KnownDraws     int     `json:"known_draws"`
}

// A Rival is one policy's record over many draws.
type Rival struct {
	// Summary holds means over the draws that did not fail.
	Summary Summary `json:"summary"`
	Failed  int     `json:"failed,omitempty"`
	// Kept has, for each limit, the share of those draws that keep it.
	Kept []float64  `json:"kept,omitempty"`
	Plan []PlanStep `json:"plan,omitempty"`
}
