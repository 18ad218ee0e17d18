package solver

// FitSettings say what [KindFit] estimates from Scenario.Observed.
type FitSettings struct {
	Vary []Unknown `json:"vary,omitempty"`
	// Loss defaults to LeastSquares.
	Loss Loss `json:"loss,omitempty"`
	// Starts is the number of starting points. The first is the scenario as given.
	Starts int `json:"starts,omitempty"`
	// Until is a day or date. Later observations are not fitted, and show how well the fit foretells them.
	Until Number `json:"until,omitempty"`
	// Posterior asks for draws from the posterior as well. A parameter's range is its prior; without one, all
	// values within the bounds are equally likely.
	Posterior bool `json:"posterior,omitempty"`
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
	// NegativeBinomial is for counts that scatter more widely: with mean m, their variance is m + m²/k.
	NegativeBinomial Loss = "negative-binomial"
)

// Fit describes the quality of a result's Fitted values.
type Fit struct {
	Loss Loss `json:"loss"`
	// SquaredError is the sum over the observations that were fitted, in their own units.
	SquaredError float64    `json:"squared_error"`
	Estimates    []Estimate `json:"estimates"`
	// Warnings say in plain words what the data cannot tell.
	Warnings []string `json:"warnings,omitempty"`
	// Dispersion is k of the NegativeBinomial, which all series share. At a million the counts are Poisson.
	Dispersion float64 `json:"dispersion,omitempty"`
	// Until is FitSettings.Until, as a day.
	Until *float64 `json:"until,omitempty"`
	// Series has one entry for each of Scenario.Observed.
	Series []FittedSeries `json:"series,omitempty"`
	// Sampling is present with a posterior.
	Sampling *Sampling `json:"sampling,omitempty"`
}

// A FittedSeries sets the observations that lie within the horizon beside the fit, in their own units.
type FittedSeries struct {
	Days     []float64 `json:"days"`
	Observed []float64 `json:"observed"`
	Expected []float64 `json:"expected"`
	// Band is the posterior's prediction of each observation, with the scatter of the data. It may be absent.
	Band *Fan `json:"band,omitempty"`
	// Fitted covers the observations up to Until, and Later the rest.
	Fitted Coverage `json:"fitted"`
	Later  Coverage `json:"later"`
}

// Coverage counts some observations and, if there is a band, those of them that lie within it.
type Coverage struct {
	Count    int `json:"count"`
	Within50 int `json:"within50"`
	Within95 int `json:"within95"`
}

// A Marginal is the posterior of one value.
type Marginal struct {
	Spread
	// ESS is the number of independent draws that the sampling is worth. RHat nears 1 as its chains agree.
	ESS  float64 `json:"ess"`
	RHat float64 `json:"rhat"`
}

// Sampling describes how a posterior was drawn.
type Sampling struct {
	// Steps counts those of each chain, after its warm-up.
	Chains int `json:"chains"`
	Steps  int `json:"steps"`
	// Mixed says that every value has an RHat of at most 1.05 and an ESS of at least 400. Otherwise the result
	// has not converged.
	Mixed bool `json:"mixed"`
	// Dispersion is the posterior of the NegativeBinomial's k. Go by its quantiles: it has a very long tail.
	Dispersion *Marginal `json:"dispersion,omitempty"`
	// Sample is for Settings.Sample.
	Sample *Sample `json:"sample"`
}

// An Estimate is one fitted value.
type Estimate struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// StandardError is absent where the data do not determine the value.
	StandardError *float64 `json:"standard_error,omitempty"`
}
