package solver

import "slices"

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
	RiskAversion Number        `json:"risk_aversion,omitempty"`
	Parameters   []Parameter   `json:"parameters,omitempty"`
	Groups       Groups        `json:"groups,omitzero"`
	States       []State       `json:"states"`
	Transitions  []Transition  `json:"transitions,omitempty"`
	Policy       Policy        `json:"policy,omitzero"`
	Regulator    Regulator     `json:"regulator,omitzero"`
	Observed     []Observation `json:"observed,omitempty"`
}

// A Parameter is a named number that formulas can use. Only Name and Value affect a solve.
type Parameter struct {
	Name  string `json:"name"`
	Value Number `json:"value"`
	Label string `json:"label,omitempty"`
	Unit  string `json:"unit,omitempty"`
	Hint  string `json:"hint,omitempty"`
	// Lowest and Highest suggest a range for sliders and sweeps.
	Lowest  Number `json:"lowest,omitempty"`
	Highest Number `json:"highest,omitempty"`
}

// Groups splits the population into ages, cities or the like. The zero value is one group.
type Groups struct {
	Names []string `json:"names,omitempty"`
	// Sizes holds people or shares, one for each group. The default is equal sizes.
	Sizes []Number `json:"sizes,omitempty"`
	// Contacts holds, in row g and column h, the contacts of one person in g with people in h.
	// The default is mixing in proportion to size.
	Contacts [][]Number `json:"contacts,omitempty"`
}

// A State is one compartment of the model. Every group has every state.
type State struct {
	Name  string `json:"name"`
	Label string `json:"label,omitempty"`
	// Initial is a share of each group, or people when the states sum to the population.
	Initial Number `json:"initial,omitempty"`
	// DeviationWeight is w, the cost of straying from the announced level. The default is 1.
	DeviationWeight Number `json:"deviation_weight,omitempty"`
	DailyCost       Number `json:"daily_cost,omitempty"`
	// Deceased states count as deaths, and have no level, no contact factor and no way out.
	Deceased bool `json:"deceased,omitempty"`
}

// A Transition moves people between two states at a rate per day.
type Transition struct {
	From string `json:"from"`
	To   string `json:"to"`
	Rate Number `json:"rate"`
	// ContactWith says who infects and how strongly. It makes this a contact transition.
	ContactWith ByState `json:"contact_with,omitempty"`
}

// ByState gives a number to some of the states, in the order in which they were written.
type ByState []StateValue

// A StateValue is one entry of a [ByState].
type StateValue struct {
	State string `json:"state"`
	Value Number `json:"value"`
}

// A Policy is a fixed announcement of contact levels and final payments.
type Policy struct {
	// Levels hold outside every period. The default is 1.
	Levels ByState `json:"levels,omitempty"`
	// Payment goes to those who end in a state.
	Payment ByState  `json:"payment,omitempty"`
	Periods []Period `json:"periods,omitempty"`
}

// A Period replaces the standing levels for From ≤ t < To. Where periods overlap, the lowest
// level holds.
type Period struct {
	Name string `json:"name,omitempty"`
	// From and To are days, or dates written YYYY-MM-DD.
	From   Number  `json:"from"`
	To     Number  `json:"to"`
	Levels ByState `json:"levels,omitempty"`
	// Groups names the groups concerned. The default is all.
	Groups []string `json:"groups,omitempty"`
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
	// ReviewEvery lets levels change only every so many days. The default, 0, is at any time.
	ReviewEvery Number `json:"review_every,omitempty"`
	Costs       []Cost `json:"costs,omitempty"`
}

// A Cost is one term of the regulator's objective, in x = max(0, share of States − Above).
type Cost struct {
	Kind   CostKind `json:"kind"`
	States []string `json:"states"`
	Weight Number   `json:"weight"`
	Above  Number   `json:"above,omitempty"`
}

// CostKind says how a [Cost] counts.
type CostKind string

// The kinds of cost.
const (
	CostLinear  CostKind = "linear"  // weight·x a day
	CostSquared CostKind = "squared" // weight·x² a day
	CostFinal   CostKind = "final"   // weight·x at the end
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
}

// Measure says what an [Observation] counts.
type Measure string

// The measures.
const (
	MeasureCurrent Measure = "current" // people now in the states
	MeasureNew     Measure = "new"     // entries into the states during the day that ends then
	MeasureTotal   Measure = "total"   // those in the states on day 0, plus all entries since
)

// Clone returns a copy that shares no memory with s.
func (s Scenario) Clone() Scenario {
	s.Parameters = slices.Clone(s.Parameters)
	s.Groups.Names = slices.Clone(s.Groups.Names)
	s.Groups.Sizes = slices.Clone(s.Groups.Sizes)
	s.Groups.Contacts = cloneEach(s.Groups.Contacts, func(row *[]Number) { *row = slices.Clone(*row) })
	s.States = slices.Clone(s.States)
	s.Transitions = cloneEach(s.Transitions, func(t *Transition) { t.ContactWith = slices.Clone(t.ContactWith) })
	s.Policy.Periods = cloneEach(s.Policy.Periods, func(p *Period) {
		p.Levels, p.Groups = slices.Clone(p.Levels), slices.Clone(p.Groups)
	})
	r := &s.Regulator
	for _, table := range []*ByState{&s.Policy.Levels, &s.Policy.Payment, &r.Advised, &r.AdviceWeight, &r.Lowest, &r.Highest} {
		*table = slices.Clone(*table)
	}
	r.Costs = cloneEach(r.Costs, func(c *Cost) { c.States = slices.Clone(c.States) })
	s.Observed = cloneEach(s.Observed, func(o *Observation) {
		o.States, o.Groups = slices.Clone(o.States), slices.Clone(o.Groups)
		o.Days, o.Values = slices.Clone(o.Days), slices.Clone(o.Values)
	})
	return s
}

func cloneEach[T any](items []T, detach func(*T)) []T {
	items = slices.Clone(items)
	for i := range items {
		detach(&items[i])
	}
	return items
}
