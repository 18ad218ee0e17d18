package solver

// resultFormat is the version of a Result's JSON form.
const resultFormat = 1

// A Result is the outcome of any job. All its numbers are finite, so it always encodes as JSON.
type Result struct {
	Format int    `json:"format"`
	Kind   Kind   `json:"kind"`
	Regime Regime `json:"regime"`
	Method Method `json:"method"`
	// Converged is false for a best attempt. Status then says why, and what to try.
	Converged  bool   `json:"converged"`
	Status     string `json:"status"`
	Iterations int    `json:"iterations"`
	// Seconds is the time of the solve with its checks, without the Baselines.
	Seconds float64 `json:"seconds"`
	// ErrorEstimate is the numerical error of the summary, relative to max(1, value). For an
	// optimum it is that of the regulator's cost; for risk-neutral agents, before the reservation
	// cost is taken off.
	ErrorEstimate float64 `json:"error_estimate"`
	// History has one entry for each iteration: the residual of an equilibrium, the gain still in
	// sight for an optimum, or the loss of a training or a fit.
	History []float64 `json:"history"`
	Summary Summary   `json:"summary"`

	// Warnings say what a reader should know before trusting the figures.
	Warnings []Warning `json:"warnings"`
	// Limits has one entry for each of Regulator.Limits.
	Limits []LimitOutcome `json:"limits,omitempty"`
	// Plan is an optimum's levels and levers, in steps that can be announced. It starts at Regulator.From.
	Plan []PlanStep `json:"plan,omitempty"`
	// RunnerUp is a clearly different optimum whose cost is within 2%, if one was found.
	RunnerUp *Result `json:"runner_up,omitempty"`
	// Spells lists the stretches in which a rule was on, in the order of their starts.
	Spells []Spell `json:"spells,omitempty"`

	// Time rises strictly from 0 to the horizon. Every curve has one value for each entry.
	Time []float64 `json:"time"`
	// Changes lists the times at which levels, levers or parameters jump. Each is in Time, with the values after the jump.
	Changes []float64 `json:"changes,omitempty"`
	// Series is ordered by state, then by group.
	Series []Series `json:"series"`
	// Flows is ordered by transition, then by group.
	Flows []Flow `json:"flows,omitempty"`
	// NewInfections is the flow through contact transitions, per head and day.
	NewInfections        []float64 `json:"new_infections,omitempty"`
	CumulativeInfections []float64 `json:"cumulative_infections,omitempty"`
	// Reproduction is the effective reproduction number, at the shares and contacts of each
	// instant. It is absent where infection never ends.
	Reproduction []float64 `json:"reproduction,omitempty"`

	// Varying follows every lever, and every other parameter that varies.
	Varying []ParameterCurve `json:"varying,omitempty"`

	// Contract is present for FullContract and FlatContract.
	Contract *Contract `json:"contract,omitempty"`
	// Baselines holds one result for each entry of Settings.Against.
	Baselines []*Result `json:"baselines,omitempty"`

	// Simulation is present for KindSimulate, and Training for MethodNeural.
	Simulation *Simulation `json:"simulation,omitempty"`
	Training   *Training   `json:"training,omitempty"`
	// Points and Sweep are present for KindSweep. The curves are those of the scenario as given.
	Points []SweepPoint `json:"points,omitempty"`
	Sweep  *Sweep       `json:"sweep,omitempty"`
	// Fitted and Fit are present for KindFit. The curves are those of the fitted scenario.
	Fitted map[string]float64 `json:"fitted,omitempty"`
	Fit    *Fit               `json:"fit,omitempty"`
	// Posterior has an entry for each of Fitted, if FitSettings.Posterior asked for it.
	Posterior map[string]Marginal `json:"posterior,omitempty"`
	// Forecast is present for KindForecast. The curves and the summary are those of the scenario as given.
	Forecast *Forecast `json:"forecast,omitempty"`
	// Robust is present for a robust plan.
	Robust *Robustness `json:"robust,omitempty"`
	// Frontier is present for KindFrontier. The curves are those of the scenario's own optimum.
	Frontier []FrontierPoint `json:"frontier,omitempty"`

	// warm does not survive encoding.
	warm warmStart
}

// Summary holds the headline figures. Shares and costs are per head.
type Summary struct {
	// PeakInfectious is the highest total share of the states that infect, reached on PeakDay.
	PeakInfectious float64 `json:"peak_infectious"`
	PeakDay        float64 `json:"peak_day"`
	// Infections is the total flow through contact transitions.
	Infections float64 `json:"infections"`
	// Deaths is the final share of the deceased states.
	Deaths float64 `json:"deaths"`
	// R0 is the reproduction number on day 0, with levers at normal, in a population without immunity.
	// It is 0 where infection never ends.
	R0 float64 `json:"r0"`
	// YearsLost counts the years of life lost, undiscounted.
	YearsLost float64 `json:"years_lost"`
	// Final is each state's share at the end, over all groups.
	Final map[string]float64 `json:"final"`
	// AgentCost is an agent's expected cost, less the utility of the payment.
	AgentCost       float64 `json:"agent_cost"`
	ExpectedPayment float64 `json:"expected_payment"`
	RegulatorCost   float64 `json:"regulator_cost"`
	// CompensatedCost is RegulatorCost once payments are raised or lowered so that AgentCost is
	// exactly the reservation cost. Regimes are compared on it.
	CompensatedCost float64 `json:"compensated_cost"`
	// Acceptable says whether AgentCost is at most the reservation cost.
	Acceptable bool `json:"acceptable"`
	// Exploitability is what one agent could still gain by deviating.
	Exploitability float64   `json:"exploitability"`
	Costs          CostSplit `json:"costs"`
}

// CostSplit takes the costs apart. Terms, Advice and Compensation sum to the compensated cost.
type CostSplit struct {
	// Terms has one entry for each of Regulator.Costs.
	Terms []float64 `json:"terms"`
	// Advice is the regulator's cost of leaving the advised levels.
	Advice float64 `json:"advice"`
	// Compensation is the expected payment that leaves agents at their reservation cost.
	Compensation float64 `json:"compensation"`
	// Illness, Deviation and Effort are the agents' own costs before any payment: of their days in each
	// state, their transitions and their state at the end; of straying from the announced levels; and
	// of the uptake that they choose.
	Illness   float64 `json:"illness"`
	Deviation float64 `json:"deviation"`
	Effort    float64 `json:"effort,omitempty"`
	// Lives is the part of Illness that is counted for deaths: the daily and final costs of deceased
	// states, and the cost of entering them. LivesInTerms is the like part of Terms.
	Lives        float64 `json:"lives,omitempty"`
	LivesInTerms float64 `json:"lives_in_terms,omitempty"`
	// Paid is what rewards and daily payments take from the public purse. It is part of ExpectedPayment.
	Paid float64 `json:"paid,omitempty"`
}

// A Series follows one state of one group. Contact and Level are 0 for a deceased state.
type Series struct {
	State string `json:"state"`
	// Group is empty in a scenario without groups.
	Group string `json:"group"`
	// Share is of the whole population.
	Share   []float64 `json:"share"`
	Contact []float64 `json:"contact"`
	Level   []float64 `json:"level"`
	// Pay is what a full contract pays for a day in this state.
	Pay []float64 `json:"pay,omitempty"`
}

// A Flow follows one transition of one group.
type Flow struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Group string `json:"group"`
	// Contact says whether this is a contact transition.
	Contact bool `json:"contact"`
	// Total is the share of the whole population that has made the transition so far.
	Total []float64 `json:"total"`
	// Stake is what a full contract deducts on this transition.
	Stake []float64 `json:"stake,omitempty"`
	// Uptake is the part of the rate that people choose, for a transition with an effort weight.
	Uptake []float64 `json:"uptake,omitempty"`
}

// A Contract holds the terms that do not vary with time; see also Series.Pay and Flow.Stake.
// With risk aversion, pay and stakes are in utility, and their balance is turned into money
// at the end.
type Contract struct {
	ReservationCost float64 `json:"reservation_cost"`
	// Start is y₀ for each entry of Series: an agent's account under a full contract opens at −y₀.
	Start []float64 `json:"start,omitempty"`
	// End is, for each entry of Series, the final cost that a full contract refunds. Until then an account
	// earns interest at the discount rate.
	End []float64 `json:"end,omitempty"`
}
