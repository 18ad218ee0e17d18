package compile

// Limits on a scenario, all far above real use. They keep every number far from overflow, and the
// largest job within about two gigabytes.
const (
	maxStates       = 50
	maxCells        = 2000 // states × groups
	maxTransitions  = 200
	maxEdges        = 5000 // transitions × groups
	maxMutualCells  = 200  // states that both infect and are at risk × groups
	MaxPeriods      = 1000
	maxRules        = 20
	maxLevers       = 20
	maxSettings     = 12
	maxLimits       = 20
	maxDatedValues  = 20_000 // values × groups, in all parameters together
	maxBreaks       = 4000   // days within the horizon on which some parameter changes
	maxDiscountRate = 10     // a year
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
	MaxAmount        = 1e12 // any cost, weight, payment or population
	maxYears         = 1000
	maxRiskAversion  = 100

	// maxWork bounds days × fastest rate × (cells + edges), to which an explicit method's time and
	// memory are proportional.
	maxWork = 6e6
)
