package solver

// NetworkSettings shape the networks of [MethodNeural] and their training.
type NetworkSettings struct {
	// Batch is the number of populations sampled for each iteration.
	Batch int `json:"batch,omitempty"`
	// Layers and Width are those of the hidden layers.
	Layers       int     `json:"layers,omitempty"`
	Width        int     `json:"width,omitempty"`
	LearningRate float64 `json:"learning_rate,omitempty"`
}

// Training describes a run of [MethodNeural]. Its losses are the result's History.
type Training struct {
	// Reference is the deterministic solution of the same problem.
	Reference *Result `json:"reference,omitempty"`
	// Gap is the relative distance from Reference: in the regulator's cost for an optimum, and in
	// infections for an equilibrium.
	Gap float64 `json:"gap"`
	// MeanStart is the trained y₀, averaged over the initial shares.
	MeanStart float64 `json:"mean_start"`
	// Stopped says that training was cancelled, and that these are the best weights until then.
	Stopped  bool      `json:"stopped"`
	Networks []Network `json:"networks"`
	// Sampled is present for a contract, unless the training was stopped.
	Sampled *SampledScore `json:"sampled,omitempty"`
}

// A SampledScore is what a trained contract costs in fresh finite populations, in which each agent is paid from
// their own account. The result's summary is its cost in the mean field. All are means, per head.
type SampledScore struct {
	Populations   int     `json:"populations"`
	Agents        int     `json:"agents"`
	RegulatorCost float64 `json:"regulator_cost"`
	// StandardError is that of RegulatorCost.
	StandardError   float64 `json:"standard_error"`
	ExpectedPayment float64 `json:"expected_payment"`
	AgentCost       float64 `json:"agent_cost"`
}

// A Network holds the trained weights of z, λ or y₀.
type Network struct {
	Name string `json:"name"`
	// Sizes counts the units of each layer, from input to output.
	Sizes   []int     `json:"sizes"`
	Weights []float64 `json:"weights"`
}
