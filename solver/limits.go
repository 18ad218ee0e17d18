package solver

// Limits on a scenario, all far above real use. They keep every number far from overflow, and the
// largest job within about two gigabytes.
const (
	maxStates       = 50
	maxGroups       = 200
	maxCells        = 2000 // states × groups
	maxTransitions  = 200
	maxEdges        = 5000 // transitions × groups
	maxMutualCells  = 200  // states that both infect and are at risk × groups
	maxParameters   = 500
	maxPeriods      = 1000
	maxCostTerms    = 100
	maxReviews      = 2000
	maxObservations = 100
	maxObserved     = 100_000 // values in one series
	maxNameLength   = 100
	maxFormulaText  = 2 << 20 // bytes in all numbers and formulas together

	minDays, maxDays = 0.001, 36_525
	maxRate          = 10_000 // a day
	maxLevel         = 100
	minWeight        = 1e-6
	maxAmount        = 1e12 // any cost, weight, payment or population
	maxRiskAversion  = 100

	// maxWork bounds days × fastest rate × (cells + edges), to which an explicit method's time and
	// memory are proportional.
	maxWork = 6e6

	maxAgents  = 10_000_000
	maxRepeats = 100_000
	// maxBandValues bounds repeats × states × report times, all of which quantiles need at once.
	maxBandValues                 = 60_000_000
	maxTrainingAgents             = 1_000_000
	maxBatch, maxLayers, maxWidth = 64, 8, 512

	maxSweepPoints = 10_000
	maxUnknowns    = 20
	maxStarts      = 200

	// maxEulerValues bounds steps × cells for MethodEuler.
	maxEulerValues             = 1e7
	maxIterations              = 10_000_000
	minTolerance, maxTolerance = 1e-12, 0.1
)
