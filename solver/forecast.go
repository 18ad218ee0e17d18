package solver

// A Sample holds joint draws of some variables, such as those of a fit's posterior.
type Sample struct {
	// Names are of anything that [Scenario.Set] can set. Each of Rows has one value for each.
	Names []string    `json:"names"`
	Rows  [][]float64 `json:"rows"`
	// Unmixed says that the sampling had not mixed, so that the draws may misstate the doubt.
	Unmixed bool `json:"unmixed,omitempty"`
}

// A Forecast describes the futures that the doubt in a scenario allows: one solve for each draw of the parameters
// that have a range, or are in Settings.Sample. All its figures are over the draws that did not fail.
//
// An outcome is named as for [Summary.Figure], or else "limit.1", "limit.2" and so on for what a limit reached.
type Forecast struct {
	Draws int `json:"draws"`
	// Failed lists the draws that were invalid or did not converge, counted from 0. Warnings say why.
	Failed   []int     `json:"failed,omitempty"`
	Warnings []Warning `json:"warnings,omitempty"`
	// Tolerance is the error sought in each draw, and ErrorEstimate the largest found on solving a few again.
	Tolerance     float64 `json:"tolerance"`
	ErrorEstimate float64 `json:"error_estimate"`

	Parameters []DrawnParameter `json:"parameters"`
	// Outcomes has every outcome but the exploitability, which is not worked out for draws.
	Outcomes map[string]Spread `json:"outcomes"`
	// Influences ranks the parameters for each outcome that varies, the most influential first. It is empty if
	// there are too few draws to tell.
	Influences map[string][]Influence `json:"influences,omitempty"`
	// Limits has one entry for each of Regulator.Limits.
	Limits []LimitChance `json:"limits,omitempty"`
	// ByDraw keeps infections, peak_infectious, deaths, years_lost, compensated_cost and the limits for each draw,
	// with 0 for one that failed. [Forecast.Compare] reads it.
	ByDraw map[string][]float64 `json:"by_draw"`

	// Time is that of the bands. It has evenly spaced days, and ends at the horizon.
	Time []float64 `json:"time"`
	// States has each state's share over all groups, in the scenario's order.
	States []Fan `json:"states"`
	// These are per head: infections a day and so far, and the share of the deceased states.
	NewInfections        Fan `json:"new_infections"`
	CumulativeInfections Fan `json:"cumulative_infections"`
	Deaths               Fan `json:"deaths"`
}

// A Spread sums up the draws of one number. Q025 to Q975 is its 95% interval, and Q25 to Q75 its 50% interval.
type Spread struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	Q025 float64 `json:"q025"`
	Q25  float64 `json:"q25"`
	Q50  float64 `json:"q50"`
	Q75  float64 `json:"q75"`
	Q975 float64 `json:"q975"`
}

// A Fan holds the median of a curve and its 50% and 95% bands, time by time.
type Fan struct {
	Median []float64 `json:"median"`
	Low50  []float64 `json:"low50"`
	High50 []float64 `json:"high50"`
	Low95  []float64 `json:"low95"`
	High95 []float64 `json:"high95"`
}

// A DrawnParameter is one that a forecast varied.
type DrawnParameter struct {
	Name string `json:"name"`
	// Sampled says that it came from Settings.Sample, and not from its range.
	Sampled bool `json:"sampled,omitempty"`
	// Digest is the same in two forecasts if they drew the same values of it.
	Digest string `json:"digest"`
	Spread
}

// An Influence is the share of an outcome's variance that would go if one parameter were known. The shares of
// independent parameters sum to 1 at most; those of a Sample, which move together, may sum to more.
type Influence struct {
	Name  string  `json:"name"`
	Share float64 `json:"share"`
}

// A LimitChance says how the futures stand to a limit, in the units of its formula.
type LimitChance struct {
	Name   string  `json:"name"`
	AtMost float64 `json:"at_most"`
	// Chance is the share of futures that do not keep it.
	Chance  float64 `json:"chance"`
	Reached Spread  `json:"reached"`
	// Curve is as in a [LimitOutcome], on the forecast's Time.
	Curve Fan `json:"curve"`
}

// A Difference is an outcome in one forecast less that in another, future by future.
type Difference struct {
	Spread
	// Pairs counts the futures that both solved. Lower and Higher are the shares of them in which the first
	// forecast's outcome is so; in the rest the two agree to within their tolerance.
	Pairs  int     `json:"pairs"`
	Lower  float64 `json:"lower"`
	Higher float64 `json:"higher"`
}
