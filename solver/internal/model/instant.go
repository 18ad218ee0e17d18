package model

import (
	"cordon/solver/internal/numeric/vec"
)

// An Instant works out the model's equations at one moment, which Respond, Comply, Follow or Load sets. It
// owns scratch space, so each goroutine needs its own.
type Instant struct {
	*Model
	// Coefs follows the model's Coefficients.
	Coefs Evaluator
	// Rate is q, the rate at which one agent takes each edge.
	Rate []float64
	// Sway is the weight of each acting edge in the deterrent of its choice: p / Σ p·w over the choice's cells.
	Sway []float64
	// By choice. The unit of sway is 1 / Σ p·w.
	deterrent, unitSway []float64

	// These are parts of Coefs.Values.
	hazardRate, infectivity, dailyCost, dailyPayment, cost, reward []float64
	// mixing holds the avoidable and the unavoidable matrix, as of the scales in mixedAt.
	mixing  [2]vec.Matrix
	mixedAt []float64
	// tracking says that derivatives in the coefficients are being gathered.
	tracking bool
	moving   moving

	pressure, mixed, spare, incentive, exposure, ones []float64
	mutual                                            mutualGame
}

// NewInstant returns an Instant for a prepared model.
func NewInstant(m *Model) *Instant {
	in := &Instant{Model: m, Coefs: m.NewEvaluator(&m.Coefficients), mixing: [2]vec.Matrix{m.Mixing, m.Unavoidable}, mutual: newMutualGame(m)}
	s, values := &m.Slots, in.Coefs.Values
	in.Rate, in.hazardRate, in.infectivity = s.Rate.Of(values), s.Hazard.Of(values), s.Infectivity.Of(values)
	in.dailyCost, in.dailyPayment = s.DailyCost.Of(values), s.DailyPayment.Of(values)
	in.cost, in.reward = s.Cost.Of(values), s.Reward.Of(values)
	c, choices := m.Contacts, len(m.Choices)
	space := make([]float64, 3*c+2*m.Acting+2*choices+m.Cells()+max(c, m.Cells()))
	take := func(n int) (part []float64) {
		part, space = space[:n:n], space[n:]
		return part
	}
	in.pressure, in.mixed, in.spare, in.incentive, in.exposure = take(c), take(c), take(c), take(m.Acting), take(m.Cells())
	in.Sway, in.deterrent, in.unitSway, in.ones, in.moving = take(m.Acting), take(choices), take(choices), take(max(c, m.Cells())), m.findMoving()
	for i := range in.ones {
		in.ones[i] = 1
	}
	in.reloadSway()
	if len(m.Scaled) > 0 {
		zeros := make([]float64, m.Groups*m.Groups)
		in.mixing = [2]vec.Matrix{vec.NewMatrix(m.Groups, zeros), vec.NewMatrix(m.Groups, zeros)}
		in.remix()
	}
	return in
}

// Reload takes up the numbers that the model now has.
func (in *Instant) Reload() {
	in.Coefs.Reload()
	in.remix()
	in.reloadSway()
}

// reloadSway gives each edge the sway that it has in the choice of a lone cell.
func (in *Instant) reloadSway() {
	for k := range in.Sway {
		in.Sway[k] = 1 / in.Weight[in.Edges[k].Action]
	}
}

// Evaluate brings the coefficients to a row's inputs and some shares.
func (in *Instant) Evaluate(row, share []float64) {
	if in.Coefs.Machine.Depends != 0 {
		in.evaluate(row, share)
	}
}

func (in *Instant) evaluate(row, share []float64) {
	if in.Coefs.run(row, share) {
		in.remix()
	}
}

// Respond sets the row's actions and hazards that answer each other, given its announcement and stakes.
func (in *Instant) Respond(row, share []float64) {
	in.Evaluate(row, share)
	if in.FollowLevels(row); in.sharedChoices != nil {
		in.Weigh(share)
	}
	if in.Mutual > 0 {
		in.solveMutual(row, share)
	}
	if in.Hazards(row, share); in.Mutual == len(in.Choices) {
		in.Rates(in.Action.Of(row), row)
	} else {
		in.best(in.mutualAnswers, in.Action.Of(row), row, in.Stake.Of(row))
	}
}

// Comply is free spread: everyone keeps to the level, as far as full contact, and nobody takes anything up.
func (in *Instant) Comply(row, share []float64) {
	in.FollowLevels(row)
	clear(in.Uptake.Of(row))
	in.Follow(row, share)
}

// FollowLevels sets a row's contact factors to min(λ, 1): what agents do when nothing is at stake.
func (m *Model) FollowLevels(row []float64) {
	level := m.Level.Of(row)
	if len(level) >= vec.Shortest {
		vec.AtMost(m.Contact.Of(row), level, 1)
		return
	}
	contact := row[m.Contact.From:][:len(level)]
	for i, l := range level {
		if contact[i] = l; l > 1 {
			contact[i] = 1
		}
	}
}

// Follow sets the row's hazards from the actions that it holds.
func (in *Instant) Follow(row, share []float64) {
	in.Evaluate(row, share)
	in.Hazards(row, share)
	in.Rates(in.Action.Of(row), row)
}

// Load returns to the moment that a complete row records.
func (in *Instant) Load(row []float64) {
	in.Evaluate(row, in.Share.Of(row))
	in.Rates(in.Action.Of(row), row)
}

// Rates sets Rate for an agent who takes some actions against a row's hazards: q = action·hazard + H.
func (in *Instant) Rates(action, row []float64) {
	edges, first := in.Edges[:in.Acting], in.Hazard.From
	rate := in.Rate[:len(edges)]
	for k := range edges {
		rate[k] = action[edges[k].Action] * row[first+k]
	}
	for k := range in.Ambient.To - in.Ambient.From {
		in.Rate[k] += row[in.Ambient.From+k]
	}
}

// Drift sets dst to ṗ.
func (in *Instant) Drift(dst, share []float64) {
	clear(dst)
	in.links.Carry(dst, share, in.Rate)
}

// Flows sets dst to the share of the population that takes each edge in a day.
func (in *Instant) Flows(dst, share []float64) {
	for k, rate := range in.Rate {
		dst[k] = share[in.Edges[k].From] * rate
	}
}

// Incidence is the flow through all contact edges.
func (in *Instant) Incidence(share []float64) float64 {
	total := 0.0
	for k, rate := range in.Rate[:in.Contacts] {
		total += share[in.Edges[k].From] * rate
	}
	return total
}

// InfectiousShare is the total share of the infectious cells.
func (m *Model) InfectiousShare(share []float64) float64 {
	total := 0.0
	for _, i := range m.InfectiousCells {
		total += share[i]
	}
	return total
}

// Speeds returns the present FastestExit and FastestSpread. It uses exit, by cell, as scratch space.
func (in *Instant) Speeds(exit []float64) (fastestExit, fastestSpread float64) {
	clear(exit)
	for k := in.Contacts; k < len(in.Edges); k++ {
		i := in.Edges[k].From
		exit[i] += in.Coefs.Values[in.Slots.RateOf(k)]
		fastestExit = max(fastestExit, exit[i])
	}
	for j, s := range in.Sources {
		fastestSpread = max(fastestSpread, in.hazardRate[s.Edge]*in.infectivity[j]*in.Size[s.Cell%in.Groups])
	}
	return fastestExit, fastestSpread
}
