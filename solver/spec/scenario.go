// Package spec describes a problem for the solver: a [Scenario] and its parts, whose fields are the
// keys of a scenario file. Package solver offers the same types under the same names.
//
// A field marked "may vary" takes a formula of the day, of the epidemic's state, of levers and of
// parameters that change. Elsewhere such a formula is refused.
package spec

// A Scenario is everything that describes one problem: the model, a fixed policy, the
// regulator's aims and any observed data. Its fields mirror the keys of a scenario file.
type Scenario struct {
	Name  string `json:"name,omitempty"`
	Notes string `json:"notes,omitempty"`
	// Days is the horizon. It is required.
	Days Number `json:"days"`
	// Population, if given, lets shares be shown and entered as people.
	Population Number `json:"population,omitempty"`
	// StartDate is the date of day 0, as YYYY-MM-DD.
	StartDate string `json:"start_date,omitempty"`
	// RiskAversion is a in the agents' utility ln(1 + aξ)/a. The default, 0, is risk-neutral.
	RiskAversion Number `json:"risk_aversion,omitempty"`
	// Currency, such as "EUR", says that every cost is money for one person.
	Currency string `json:"currency,omitempty"`
	// DiscountRate is for a year. Day t counts exp(−DiscountRate·t/365) in every cost and payment.
	DiscountRate Number `json:"discount_rate,omitempty"`
	// Alike lists sets of states that nobody can tell apart. In each group, a set shares one level
	// and one contact factor.
	Alike [][]string `json:"alike,omitempty"`
	// DeviationShape defaults to ShapeSquared.
	DeviationShape Shape `json:"deviation_shape,omitempty"`

	Parameters  []Parameter   `json:"parameters,omitempty"`
	Groups      Groups        `json:"groups,omitzero"`
	States      []State       `json:"states"`
	Transitions []Transition  `json:"transitions,omitempty"`
	Policy      Policy        `json:"policy,omitzero"`
	Regulator   Regulator     `json:"regulator,omitzero"`
	Observed    []Observation `json:"observed,omitempty"`
}

// Shape is the form of the cost of a contact factor α that strays from the level λ.
type Shape string

// The shapes.
const (
	ShapeSquared Shape = "squared" // w/2·(λ − α)²
	ShapeLog     Shape = "log"     // w·(α/λ − 1 − ln(α/λ))
)

// A Parameter is a named number that formulas can use.
type Parameter struct {
	Name  string `json:"name"`
	Value Number `json:"value"`
	Label string `json:"label,omitempty"`
	Unit  string `json:"unit,omitempty"`
	Hint  string `json:"hint,omitempty"`
	// Lowest and Highest bound a lever and cut a distribution. Otherwise they only suggest a range
	// for sliders and sweeps.
	Lowest  Number `json:"lowest,omitempty"`
	Highest Number `json:"highest,omitempty"`
	// On is a list of rising days or dates, as in "[60, 2022-06-01]", and Becomes a list of the values
	// from then on. Value holds before the first. They are Numbers so that a Parameter stays comparable.
	On      Number `json:"on,omitempty"`
	Becomes Number `json:"becomes,omitempty"`
	// Gradually draws straight lines between the days of On, in place of steps.
	Gradually bool `json:"gradually,omitempty"`
	// Lever lets periods, rules and the regulator set the parameter. Value is then normal life.
	Lever bool `json:"lever,omitempty"`
	// Range is a list of two numbers, between which the true value is thought to lie.
	Range Number `json:"range,omitempty"`
	// Distribution defaults to Uniform.
	Distribution Distribution `json:"distribution,omitempty"`
}

// Distribution says how doubt is spread over a [Parameter]'s range.
type Distribution string

// The distributions.
const (
	Uniform   Distribution = "uniform"   // fills the range
	Normal    Distribution = "normal"    // the range is its central 95%
	LogNormal Distribution = "lognormal" // the range is its central 95%
)

// Groups splits the population into ages, cities or the like. The zero value is one group.
type Groups struct {
	Names []string `json:"names,omitempty"`
	// Sizes holds people or shares, one for each group. The default is equal sizes.
	Sizes []Number `json:"sizes,omitempty"`
	// Contacts holds, in row g and column h, the contacts of one person in g with people in h.
	// The default is mixing in proportion to size.
	Contacts [][]Number `json:"contacts,omitempty"`
	// Settings take the place of Contacts.
	Settings []ContactSetting `json:"settings,omitempty"`
}

// A ContactSetting holds the contacts made in one kind of place, such as home, school or work.
type ContactSetting struct {
	Name     string     `json:"name"`
	Contacts [][]Number `json:"contacts"`
	// Weight is a constant factor, and Scale one that may vary. Both default to 1.
	Weight Number `json:"weight,omitempty"`
	Scale  Number `json:"scale,omitempty"`
	// Unavoidable contacts are changed by nobody's contact factor.
	Unavoidable bool `json:"unavoidable,omitempty"`
}

// A State is one compartment of the model. Every group has every state.
type State struct {
	Name  string `json:"name"`
	Label string `json:"label,omitempty"`
	// Initial is a share of each group, or people when the states sum to the population. One
	// state may have [Rest].
	Initial Number `json:"initial,omitempty"`
	// DeviationWeight is w, the cost of straying from the announced level. The default is 1.
	DeviationWeight Number `json:"deviation_weight,omitempty"`
	// DailyCost may vary.
	DailyCost Number `json:"daily_cost,omitempty"`
	// Deceased states count as deaths, and have no level, no contact factor and no way out.
	Deceased bool `json:"deceased,omitempty"`
	// FinalCost is borne by those who are in the state at the horizon.
	FinalCost Number `json:"final_cost,omitempty"`
	// YearsLost are lost by one who enters this deceased state.
	YearsLost Number `json:"years_lost,omitempty"`
}

// Rest, as a state's Initial, stands for everyone whom the other states leave.
const Rest Number = "rest"

// A Transition moves people between two states at a rate per day. Rate, ContactWith, Cost, Reward
// and Limit may vary.
type Transition struct {
	From string `json:"from"`
	To   string `json:"to"`
	Rate Number `json:"rate"`
	// ContactWith says who infects and how strongly. It makes this a contact transition.
	ContactWith ByState `json:"contact_with,omitempty"`
	// Cost is borne by one who takes the transition, and Reward is paid to them.
	Cost   Number `json:"cost,omitempty"`
	Reward Number `json:"reward,omitempty"`
	// Limit is the most people a day, over all groups, who can take a plain transition. They are
	// served in the Order of groups, or else in proportion.
	Limit Number   `json:"limit,omitempty"`
	Order []string `json:"order,omitempty"`
	// EffortWeight makes a plain transition a choice: each person picks an uptake ν of the rate, from
	// 0 to 1, at a cost of EffortWeight/2·ν² a day.
	EffortWeight Number `json:"effort_weight,omitempty"`
}

// ByState gives a number to some of the states, in the order in which they were written.
type ByState []StateValue

// A StateValue is one entry of a [ByState].
type StateValue struct {
	State string `json:"state"`
	Value Number `json:"value"`
}

// A Policy is a fixed announcement of contact levels, levers and payments.
type Policy struct {
	// Levels hold outside every period. The default is 1.
	Levels ByState `json:"levels,omitempty"`
	// Payment goes to those who end in a state.
	Payment ByState  `json:"payment,omitempty"`
	Periods []Period `json:"periods,omitempty"`
	// DailyPayment goes to those in a state, in every regime. It may vary.
	DailyPayment ByState `json:"daily_payment,omitempty"`
	Rules        []Rule  `json:"rules,omitempty"`
}

// A Period replaces the standing levels for From ≤ t < To. Where periods overlap, the lowest
// level holds, and the lever value that is farthest from normal.
type Period struct {
	Name string `json:"name,omitempty"`
	// From and To are days, or dates written YYYY-MM-DD.
	From   Number  `json:"from"`
	To     Number  `json:"to"`
	Levels ByState `json:"levels,omitempty"`
	// Groups names the groups whose levels are concerned. The default is all.
	Groups []string `json:"groups,omitempty"`
	Set    ByLever  `json:"set,omitempty"`
}

// ByLever gives a value to some of the levers, in the order in which they were written.
type ByLever []LeverValue

// A LeverValue is one entry of a [ByLever].
type LeverValue struct {
	Lever string `json:"lever"`
	Value Number `json:"value"`
}

// A Rule is a [Period] that starts at the instant when Watch passes StartAbove, and ends when it falls
// to StopBelow, again and again. People foresee those instants.
type Rule struct {
	Name string `json:"name,omitempty"`
	// Watch may vary.
	Watch      Number   `json:"watch"`
	StartAbove Number   `json:"start_above"`
	StopBelow  Number   `json:"stop_below"`
	Levels     ByState  `json:"levels,omitempty"`
	Groups     []string `json:"groups,omitempty"`
	Set        ByLever  `json:"set,omitempty"`
}

// Regulator holds what the regulator wants and what it may do.
type Regulator struct {
	// ReservationCost is κ, the highest expected cost that agents accept.
	ReservationCost Number `json:"reservation_cost,omitempty"`
	// Advised levels default to 1, and the AdviceWeight on leaving them to 0.
	Advised      ByState `json:"advised,omitempty"`
	AdviceWeight ByState `json:"advice_weight,omitempty"`
	// Lowest and Highest bound the levels. They default to 0 and 1.
	Lowest  ByState `json:"lowest,omitempty"`
	Highest ByState `json:"highest,omitempty"`
	// ReviewEvery lets levels and levers change only every so many days. The default, 0, is at any time.
	ReviewEvery Number `json:"review_every,omitempty"`
	Costs       []Cost `json:"costs,omitempty"`
	// SameForAllGroups allows only one level for a state, whatever the group.
	SameForAllGroups bool `json:"same_for_all_groups,omitempty"`
	// From is a day or date. Until then all happens as under the fixed policy; the optimum starts from
	// that state, unforeseen, and reviews count from there.
	From   Number  `json:"from,omitempty"`
	Limits []Limit `json:"limits,omitempty"`
}

// A Limit is a bound that an optimum must keep, and that every other result reports on.
type Limit struct {
	Name string `json:"name,omitempty"`
	// Formula may vary. It must stay at or below AtMost at every instant.
	Formula Number `json:"formula"`
	AtMost  Number `json:"at_most"`
	// InTotal limits the undiscounted sum of Formula over the days instead.
	InTotal bool `json:"in_total,omitempty"`
}

// A Cost is one term of the regulator's objective: a Formula, or else one in
// x = max(0, share of States − Above).
type Cost struct {
	Kind   CostKind `json:"kind"`
	States []string `json:"states"`
	Weight Number   `json:"weight"`
	Above  Number   `json:"above,omitempty"`
	Name   string   `json:"name,omitempty"`
	// Formula may vary. One that differs by group is averaged over the population.
	Formula Number `json:"formula,omitempty"`
}

// CostKind says how a [Cost] counts.
type CostKind string

// The kinds of cost.
const (
	CostLinear  CostKind = "linear"  // weight·x a day
	CostSquared CostKind = "squared" // weight·x² a day
	CostFinal   CostKind = "final"   // weight·x at the end
	CostFormula CostKind = "formula" // the formula, for each head and day
)

// An Observation is a series of real data, drawn on charts and used by fits.
type Observation struct {
	Name string `json:"name,omitempty"`
	// Measure defaults to MeasureCurrent.
	Measure Measure  `json:"measure,omitempty"`
	States  []string `json:"states"`
	// Groups names the groups counted. The default is all.
	Groups []string `json:"groups,omitempty"`
	// Days count from the scenario's day 0.
	Days []float64 `json:"days"`
	// Values are people if the scenario has a population, and shares otherwise.
	Values []float64 `json:"values"`
	// Every is the number of days that one value of MeasureNew covers, ending on its day. The default is 1.
	Every Number `json:"every,omitempty"`
	// Reported is the share that gets counted. The default is 1.
	Reported Number `json:"reported,omitempty"`
}

// Measure says what an [Observation] counts.
type Measure string

// The measures.
const (
	MeasureCurrent Measure = "current" // people now in the states
	MeasureNew     Measure = "new"     // entries into the states during the Every days that end then
	MeasureTotal   Measure = "total"   // those in the states on day 0, plus all entries since
)
