package solver

// FitSettings say what [KindFit] estimates from Scenario.Observed.
type FitSettings struct {
	Vary []Unknown `json:"vary,omitempty"`
	// Loss defaults to LeastSquares.
	Loss Loss `json:"loss,omitempty"`
	// Starts is the number of starting points. The first is the scenario as given.
	Starts int `json:"starts,omitempty"`
}

// An Unknown is anything that [Scenario.Set] can set, with optional bounds.
type Unknown struct {
	Name    string   `json:"name"`
	Lowest  *float64 `json:"lowest,omitempty"`
	Highest *float64 `json:"highest,omitempty"`
}

// Loss is the measure of misfit.
type Loss string

// The measures of misfit.
const (
	LeastSquares Loss = "least-squares"
	Poisson      Loss = "poisson"
)

// Fit describes the quality of a result's Fitted values.
type Fit struct {
	Loss Loss `json:"loss"`
	// SquaredError is the sum over all observations, in their own units.
	SquaredError float64    `json:"squared_error"`
	Estimates    []Estimate `json:"estimates"`
	// Warnings say in plain words what the data cannot tell.
	Warnings []string `json:"warnings,omitempty"`
}

// An Estimate is one fitted value.
type Estimate struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// StandardError is absent where the data do not determine the value.
	StandardError *float64 `json:"standard_error,omitempty"`
}
