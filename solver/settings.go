package solver

// Settings choose what to compute and how. The zero value of every field is its default, so
// Settings{} is the equilibrium under the scenario's fixed policy.
type Settings struct {
	Kind Kind `json:"kind,omitempty"`
	// Regime defaults to FullContract for KindOptimise, and to FixedPolicy otherwise.
	Regime Regime `json:"regime,omitempty"`
	Method Method `json:"method,omitempty"`
	// Against lists regimes that are solved as well, for Result.Baselines.
	Against []Regime `json:"against,omitempty"`
	// Tolerance is the relative error sought, 1e-6 by default, or 1e-4 for an optimum with levers
	// or limits or under a steep ceiling, and for the draws of a forecast. For MethodEuler it is the change between two sweeps at
	// which to stop.
	Tolerance float64 `json:"tolerance,omitempty"`
	// Step is MethodEuler's time step in days. The default is 0.01, or less if rates need it.
	Step float64 `json:"step,omitempty"`
	// Iterations limits the sweeps of MethodEuler, and is the training length of MethodNeural.
	Iterations int `json:"iterations,omitempty"`
	// Seed fixes every random choice.
	Seed uint64 `json:"seed,omitempty"`
	// Agents is the size of a simulated population, for KindSimulate and MethodNeural.
	Agents int `json:"agents,omitempty"`
	// Repeats is the number of populations that KindSimulate draws.
	Repeats int             `json:"repeats,omitempty"`
	Network NetworkSettings `json:"network,omitzero"`
	Sweep   SweepSettings   `json:"sweep,omitzero"`
	Fit     FitSettings     `json:"fit,omitzero"`

	// Draws is the number of futures: by default 1,000 for KindForecast.
	Draws int `json:"draws,omitempty"`
	// Sample holds a fit's draws. For a forecast or a robust plan they take the place of those parameters' ranges.
	Sample *Sample `json:"sample,omitempty"`
	// Robust makes an optimum the one FlatContract that is best on average over the futures, and that keeps each
	// limit in the share Confidence of them, 0.9 by default.
	Robust     bool    `json:"robust,omitempty"`
	Confidence float64 `json:"confidence,omitempty"`

	// Progress is called now and then, never concurrently, and must return quickly.
	Progress func(Progress) `json:"-"`
	// WarmStart is a result that Solve returned for a similar scenario. It speeds up an
	// equilibrium. For an optimum it is one more start, so that it cannot hold it in a local minimum.
	// For a forecast under a contract it is the optimum itself, whose plan is then held fixed.
	WarmStart *Result `json:"-"`
	// Quick makes WarmStart an optimum's only start. That is much faster, but may miss a better plan.
	Quick bool `json:"-"`
}

// Kind is the job to do.
type Kind string

// The jobs.
const (
	KindEquilibrium Kind = "equilibrium" // what people do under FreeSpread or FixedPolicy
	KindOptimise    Kind = "optimise"    // the best FullContract or FlatContract
	KindSimulate    Kind = "simulate"    // finite populations under any regime
	KindSweep       Kind = "sweep"       // any regime, over a range of assumptions
	KindFit         Kind = "fit"         // the parameters that best explain Scenario.Observed
	KindFrontier    Kind = "frontier"    // the optimum of either contract, as the price of a death rises
	KindForecast    Kind = "forecast"    // any regime, over draws of the uncertain parameters; a contract is held fixed
)

// A Regime says who decides what.
type Regime string

// The regimes.
const (
	FreeSpread   Regime = "free-spread"  // people follow the announced levels and never adapt
	FixedPolicy  Regime = "fixed-policy" // the Nash equilibrium under the scenario's policy
	NoPolicy     Regime = "no-policy"    // the Nash equilibrium without the scenario's levels, periods, rules and payments
	FlatContract Regime = "flat"         // the best levels, with one payment for everyone
	FullContract Regime = "full"         // the best levels, with payments that depend on one's history
)

// Method is the numerical method.
type Method string

// The methods.
const (
	MethodODE    Method = "ode"    // fourth order with error control; the default
	MethodEuler  Method = "euler"  // the paper's Algorithm 3
	MethodNeural Method = "neural" // the paper's Algorithm 2
)

// Progress is a report from a running solve.
type Progress struct {
	// Stage says in a few plain words what is going on.
	Stage string
	// Done counts the steps taken in this stage, out of Total; Total is 0 where it is not known.
	Done, Total int
	// Value is the latest residual, cost or loss.
	Value float64
	// Target is the value that Value should approach, if HasTarget: during neural training, the
	// deterministic optimum.
	Target    float64
	HasTarget bool
}
