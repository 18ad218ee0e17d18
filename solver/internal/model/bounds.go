package model

import (
	"slices"

	"cordon/solver/internal/formula"
)

// A Range bounds some formulas over a box, whose corners are two rows.
type Range struct {
	Low, High []float64
	// Sound says that none of them can fail anywhere in the box.
	Sound bool

	machine formula.IntervalMachine
	layout  *Layout
}

// NewRange returns the range of some of the model's formulas.
func (m *Model) NewRange(f *Formulas) Range {
	return Range{
		Low: slices.Clone(f.Values), High: slices.Clone(f.Values), Sound: true, machine: f.Program.NewIntervalMachine(), layout: &m.Layout,
	}
}

// Over bounds the formulas between the inputs and shares of two rows.
func (r *Range) Over(low, high []float64) {
	if l := r.layout; r.machine.Depends != 0 {
		r.Sound = r.machine.Run(
			formula.Corner{Outputs: r.Low, Inputs: l.Inputs.Of(low), Share: l.Share.Of(low)},
			formula.Corner{Outputs: r.High, Inputs: l.Inputs.Of(high), Share: l.Share.Of(high)}, l.Lever.Len())
	}
}

// An Enclosure is Respond and Comply in interval arithmetic, which thinning needs. A hazard rises in every share,
// contact factor and coefficient, so its bounds are its own equation at the two corners of a box.
type Enclosure struct {
	// Low and High are the corners. The caller sets their Time and Share.
	Low, High []float64
	// Least and Most bound the rate of each edge.
	Least, Most []float64
	Coefs       Range

	*Model
	lower, upper *Instant
}

// NewEnclosure returns an enclosure for a prepared model.
func NewEnclosure(m *Model) *Enclosure {
	e := &Enclosure{
		Model: m, Low: make([]float64, m.Stake.To), High: make([]float64, m.Stake.To), Coefs: m.NewRange(&m.Coefficients),
		lower: NewInstant(m), upper: NewInstant(m),
	}
	e.Coefs.Low, e.Coefs.High, e.Least, e.Most = e.lower.Coefs.Values, e.upper.Coefs.Values, e.lower.Rate, e.upper.Rate
	return e
}

// Announce takes up a row's levers, levels and stakes.
func (e *Enclosure) Announce(row []float64) {
	for _, corner := range [2][]float64{e.Low, e.High} {
		copy(e.Announced.Of(corner), e.Announced.Of(row))
		copy(e.Stake.Of(corner), e.Stake.Of(row))
		e.FollowLevels(corner)
		clear(e.Uptake.Of(corner))
	}
}

// Enclose bounds the rates all over the box, for agents who respond to the stakes or else comply.
func (e *Enclosure) Enclose(respond bool) {
	// Each pass narrows the bounds on mutual contact factors by those on the forces that they exert.
	const mutualPasses = 3
	if e.Coefs.machine.Depends != 0 {
		e.Coefs.Over(e.Low, e.High)
		e.lower.remix()
		e.upper.remix()
	}
	if respond && e.Mutual > 0 {
		for _, c := range e.Choices[:e.Mutual] {
			e.allow(&c, 0, 1)
		}
		for range mutualPasses {
			e.hazards()
			e.choose(e.Choices[:e.Mutual])
		}
	}
	if e.hazards(); respond {
		e.choose(e.Choices)
	}
	e.lower.Rates(e.Action.Of(e.Low), e.Low)
	e.upper.Rates(e.Action.Of(e.High), e.High)
}

func (e *Enclosure) hazards() {
	e.lower.Hazards(e.Low, e.Share.Of(e.Low))
	e.upper.Hazards(e.High, e.Share.Of(e.High))
}

// choose uses that a best response falls as its deterrent rises.
func (e *Enclosure) choose(choices []Choice) {
	for j := range choices {
		c := &choices[j]
		shape, level := e.Terms(c, e.Low)
		deterrent := e.deterrent(c)
		e.allow(c, shape.Best(level, deterrent.High), shape.Best(level, deterrent.Low))
	}
}

func (e *Enclosure) allow(c *Choice, least, most float64) {
	for _, a := range c.Actions {
		e.Low[e.Action.From+a], e.High[e.Action.From+a] = least, most
	}
}

// deterrent bounds one of [Instant.Deterrents].
func (e *Enclosure) deterrent(c *Choice) (total formula.Interval) {
	fewest, most := e.Share.Of(e.Low), e.Share.Of(e.High)
	lightest, heaviest := 1/e.Weight[c.Actions[0]], 1/e.Weight[c.Actions[0]]
	if len(c.Actions) > 1 {
		lightest, heaviest = 1/inertia(c.Actions, most, e.Weight), 1/inertia(c.Actions, fewest, e.Weight)
	}
	for _, k := range c.Edges {
		stake, part := e.Low[e.Stake.From+k], formula.Interval{Low: lightest, High: heaviest}
		if len(c.Actions) > 1 {
			part.Low *= belief(fewest[e.Edges[k].From])
			// No cell can have more than all of the inertia.
			part.High = min(heaviest*belief(most[e.Edges[k].From]), 1/e.Weight[e.Edges[k].From])
		}
		exposure := formula.Interval{Low: part.Low * e.Low[e.Hazard.From+k], High: part.High * e.High[e.Hazard.From+k]}
		x := exposure.Times(formula.Interval{Low: stake + e.lower.cost[k] - e.upper.reward[k], High: stake + e.upper.cost[k] - e.lower.reward[k]})
		total.Low, total.High = total.Low+x.Low, total.High+x.High
	}
	return total
}
