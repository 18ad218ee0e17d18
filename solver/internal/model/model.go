// Package model holds a scenario compiled to numbers, and is the only place for its equations: hazards,
// actions, costs and the Hamiltonian at one instant, each beside its derivative.
//
// A cell is one state of one group, and has the index state·Groups + group. An edge is one transition of
// one group. An action is a cell's contact factor or a chosen edge's uptake, and the rate of an edge that
// has one is action × hazard. A row holds all that is known at one instant; see [Layout].
package model

import (
	"math"

	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
)

// A Model is read-only during a solve, so goroutines may share it.
type Model struct {
	States, Groups int
	// Time runs from Begin, which is 0 but for an optimum that keeps the past, to Days.
	Begin, Days  float64
	RiskAversion float64
	// Discount is ρ, for a day.
	Discount float64
	Shape    Shape

	// Size is each group's share of the population.
	Size []float64
	// Mixing sums the avoidable settings whose scale is constant, and Unavoidable the other such, if
	// HasUnavoidable. Scaled holds the rest. All are over the largest eigenvalue of the whole.
	Mixing, Unavoidable vec.Matrix
	HasUnavoidable      bool
	Scaled              []Setting

	// By cell. Initial shares are of the whole population.
	Initial, Payment, FinalCost, YearsLost []float64
	Deceased                               []bool
	// Weight is by action: the deviation weight of each cell, then the effort weight of each chosen edge.
	Weight []float64
	// Alike lists the sets of states that share a contact factor.
	Alike [][]int

	// Edges holds the contact edges, then the chosen ones, then the plain ones. Those of one transition
	// are neighbours, in the order of the groups. Contacts counts the first kind, and Acting the first two.
	Edges            []Edge
	Contacts, Acting int
	// Sources is ordered by edge.
	Sources []Source
	// FirstEdge gives, for each transition of the scenario, its edge in group 0.
	FirstEdge []int

	// Coefficients holds every rate and cost that may vary, in the places that Slots names.
	Coefficients Formulas
	Slots        Slots
	// Priced says that some transition has a cost or a reward, or some state a daily payment. PricedEdges lists
	// the edges of such transitions.
	Priced      bool
	PricedEdges []int
	// Clock has the inputs of formulas that depend on time alone.
	Clock []Series
	// Watches has one value for each rule, and Shown one for each parameter that varies.
	Watches, Shown Formulas

	Policy policy.Fixed
	// Schedule is that of the policy while no rule is on.
	Schedule  policy.Schedule
	Regulator Regulator

	Layout
	Structure
}

// An Edge leads from one cell to another.
type Edge struct {
	From, To int
	// Action is the action that scales an acting edge.
	Action int
}

// A Source adds infectivity·α·p of a cell to the pressure that the cell's group exerts through a contact
// transition. Edge is that transition's edge in the same group.
type Source struct {
	Edge, Cell int
	// last marks an edge's last source, and live one whose cell can ever hold anyone.
	last, live bool
}

// A Setting is a contact matrix whose rows are scaled by coefficients.
type Setting struct {
	Mixing      vec.Matrix
	Scale       mesh.Columns
	Unavoidable bool
}

// Slots names the parts of the coefficients.
type Slots struct {
	// Hazard is the rate key of each acting edge. Rate is what one agent's rate comes to on every edge; for
	// plain edges it is the coefficient itself.
	Hazard, Rate mesh.Columns
	// Infectivity is by source, and includes 1/n_h.
	Infectivity mesh.Columns
	// By cell.
	DailyCost, DailyPayment mesh.Columns
	// By edge.
	Cost, Reward mesh.Columns
	// Scales holds those of all scaled settings.
	Scales mesh.Columns
}

// NewSlots lays out the coefficients of a model that has its edges and sources.
func NewSlots(m *Model, settings int) Slots {
	s := Slots{Hazard: mesh.Columns{To: m.Acting}}
	s.Rate = s.Hazard.Then(len(m.Edges))
	s.Infectivity = s.Rate.Then(len(m.Sources))
	s.DailyCost = s.Infectivity.Then(m.Cells())
	s.DailyPayment = s.DailyCost.Then(m.Cells())
	s.Cost = s.DailyPayment.Then(len(m.Edges))
	s.Reward = s.Cost.Then(len(m.Edges))
	s.Scales = s.Reward.Then(settings * m.Groups)
	return s
}

// RateOf is the slot of an edge's rate key.
func (s *Slots) RateOf(edge int) int {
	if edge < s.Hazard.To {
		return edge
	}
	return s.Rate.From + edge
}

// A Layout names the columns of a row.
type Layout struct {
	// Inputs are what formulas read: Time, which follows the model's Clock, and then Lever. Announced is
	// Lever and then Level.
	Inputs, Time, Lever, Announced mesh.Columns
	// By cell. Value is an agent's cost still to come, in the money of that day.
	Level, Share, Value mesh.Columns
	// Action is Contact, by cell, and then Uptake, by chosen edge.
	Action, Contact, Uptake mesh.Columns
	// Hazard is by acting edge: the force F of a contact edge, and the full rate of a chosen one.
	// Ambient is the force H of the unavoidable settings, by contact edge, if there are any.
	Hazard, Ambient mesh.Columns
	// Stake is what an agent expects to lose by taking an acting edge, before that edge's own cost and
	// reward: u_k − u_i, or a contract's deduction. It ends the row, unless AllStakes goes on to the plain edges.
	Stake, AllStakes mesh.Columns
}

func newLayout(m *Model) Layout {
	n, l := m.Cells(), Layout{Time: mesh.Columns{To: len(m.Clock)}}
	l.Lever = l.Time.Then(m.Policy.Levers)
	l.Level = l.Lever.Then(n)
	l.Share = l.Level.Then(n)
	l.Contact = l.Share.Then(n)
	l.Uptake = l.Contact.Then(m.Acting - m.Contacts)
	l.Hazard = l.Uptake.Then(m.Acting)
	if l.Ambient = l.Hazard.Then(0); m.HasUnavoidable {
		l.Ambient = l.Hazard.Then(m.Contacts)
	}
	l.Value = l.Ambient.Then(n)
	l.Stake, l.AllStakes = l.Value.Then(m.Acting), l.Value.Then(len(m.Edges))
	l.Inputs, l.Announced = mesh.Columns{To: l.Lever.To}, mesh.Columns{From: l.Lever.From, To: l.Level.To}
	l.Action = mesh.Columns{From: l.Contact.From, To: l.Uptake.To}
	return l
}

// Cells is the number of cells.
func (m *Model) Cells() int { return m.States * m.Groups }

// PresentValue is what a unit of cost on a day counts on day 0.
func (m *Model) PresentValue(day float64) float64 {
	if m.Discount == 0 {
		return 1
	}
	return math.Exp(-m.Discount * day)
}

// Utility is U(ξ).
func (m *Model) Utility(payment float64) float64 {
	if a := m.RiskAversion; a > 0 {
		return math.Log1p(a*payment) / a
	}
	return payment
}

// Money is U⁻¹, the payment that has a given utility.
func (m *Model) Money(utility float64) float64 {
	if a := m.RiskAversion; a > 0 {
		return math.Expm1(a*utility) / a
	}
	return utility
}

// Clip limits x to [low, high]. It is faster than min and max, which must mind signed zeros.
func Clip(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
