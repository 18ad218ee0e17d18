package model

import (
	"slices"

	"cordon/solver/internal/formula"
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

	// These are parts of Coefs.Values.
	hazardRate, infectivity, dailyCost, dailyPayment, cost, reward []float64
	// mixing holds the avoidable and the unavoidable matrix, as of the scales in mixedAt.
	mixing  [2]vec.Matrix
	mixedAt []float64
	// tracking says that derivatives in the coefficients are being gathered.
	tracking bool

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
	c, space := m.Contacts, make([]float64, 3*m.Contacts+m.Acting+m.Cells())
	in.pressure, in.mixed, in.spare = space[:c:c], space[c:2*c:2*c], space[2*c:3*c:3*c]
	in.incentive, in.exposure = space[3*c:3*c+m.Acting], space[3*c+m.Acting:]
	in.ones = slices.Repeat([]float64{1}, max(c, m.Cells()))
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
}

// Evaluate brings the coefficients to a row's inputs and some shares.
func (in *Instant) Evaluate(row, share []float64) {
	if in.Coefs.Machine.Depends != 0 {
		in.evaluate(row, share)
	}
}

func (in *Instant) evaluate(row, share []float64) {
	in.Coefs.At(row, share)
	in.remix()
}

// Respond sets the row's actions and hazards that answer each other, given its announcement and stakes.
func (in *Instant) Respond(row, share []float64) {
	in.Evaluate(row, share)
	action := in.Action.Of(row)
	in.FollowLevels(row)
	if in.Mutual > 0 {
		in.solveMutual(row, share, in.Incentives(in.Stake.Of(row)))
	}
	in.Hazards(row, share)
	in.best(in.Mutual, action, row, share, in.Stake.Of(row))
	in.Rates(action, row)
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
	contact := row[m.Contact.From:][:len(level)]
	if len(level) >= vec.Shortest {
		vec.AtMost(contact, level, 1)
		return
	}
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
	edges, rate := in.Edges, in.Rate
	for k, h := range row[in.Hazard.From:in.Hazard.To] {
		rate[k] = action[edges[k].Action] * h
	}
	for k := range in.Ambient.To - in.Ambient.From {
		rate[k] += row[in.Ambient.From+k]
	}
}

// Drift sets dst to ṗ.
func (in *Instant) Drift(dst, share []float64) {
	clear(dst)
	edges, share := in.Edges, share[:len(dst)]
	for k, rate := range in.Rate[:len(edges)] {
		from, to := edges[k].From, edges[k].To
		flow := share[from] * rate
		dst[from] -= flow
		dst[to] += flow
	}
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

// depends reports whether some coefficient depends on any of some things.
func (in *Instant) depends(on formula.Dependence) bool { return in.Coefs.Machine.Depends&on != 0 }
