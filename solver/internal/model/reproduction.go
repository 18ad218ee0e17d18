package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// NextGeneration computes reproduction numbers as the spectral radius of the next-generation matrix
// (Diekmann, Heesterbeek and Metz, 1990), which here maps the flows through the contact edges to the flows
// that they cause. Rates that vary are frozen at the instant.
type NextGeneration struct {
	instant *Instant
	// stays holds for the rates in stayRates. Endless says that some infection never ends at those rates.
	stays     []stay
	stayRates []float64
	endless   bool

	// flow is the latest leading eigenvector, and earlier the one before. Their trend gives a good start for the next instant.
	flow, earlier, next, occupancy, row []float64
	// The rest is scratch space.
	start, ease []float64
	cells, slot []int
	leave       mat.Dense
}

// A stay is the expected time in an infectious cell of someone who has just taken a contact edge.
type stay struct {
	edge, cell int
	days       float64
}

// NewNextGeneration prepares the reproduction numbers of a model.
func NewNextGeneration(m *Model) *NextGeneration {
	return &NextGeneration{
		instant: NewInstant(m), flow: slices.Repeat([]float64{1}, m.Contacts), next: make([]float64, m.Contacts),
		earlier:   make([]float64, m.Contacts),
		occupancy: make([]float64, m.Cells()), row: make([]float64, m.Stake.To),
		start: make([]float64, m.Stake.To), ease: make([]float64, m.States), slot: make([]int, m.States),
	}
}

// Reload takes up the numbers that the model now has, and forgets the last eigenvector.
func (g *NextGeneration) Reload() {
	g.instant.Reload()
	for k := range g.flow {
		g.flow[k], g.earlier[k] = 1, 0
	}
}

// Basic is R0: on day 0, with levers at normal, full contact, no uptake and nobody immune.
func (g *NextGeneration) Basic() float64 {
	in, row := g.instant, g.start
	clear(row)
	in.SetTime(row, 0, 0)
	copy(in.Announced.Of(row), in.Policy.Standing)
	floats.AddConst(1, in.Contact.Of(row))
	in.Evaluate(row, in.Initial)
	for group := range in.Groups {
		g.placeNaive(in.Share.Of(row), group)
	}
	return g.Number(row, 1e-13)
}

// Number is the reproduction number at a row's inputs, shares and actions; it is +Inf if some infection never
// ends. The power iteration behind it stops when it changes by less than the relative tolerance.
func (g *NextGeneration) Number(at []float64, tolerance float64) float64 {
	in, row := g.instant, g.row
	copy(row, at)
	share, action := in.Share.Of(row), in.Action.Of(row)
	// Stays depend on the rates of chosen edges, but not on those of infection.
	if in.Evaluate(row, share); in.Acting > in.Contacts {
		in.Follow(row, share)
	}
	if g.updateStays(); g.endless {
		return math.Inf(1)
	}
	// A strain that was dwarfed may now lead. At powerStep's floor its part of the vector could never settle.
	for k, x := range g.flow {
		if trend := x - g.earlier[k]; math.Abs(trend) < x/10 {
			g.flow[k] += trend
		}
		g.flow[k], g.earlier[k] = max(g.flow[k], 1e-20), x
	}
	upper := math.Inf(1)
	for pass := range 2000 {
		clear(g.occupancy)
		for _, s := range g.stays {
			g.occupancy[s.cell] += s.days * g.flow[s.edge]
		}
		in.Hazards(row, g.occupancy)
		in.Rates(action, row)
		for k := range g.next {
			g.next[k] = share[in.Edges[k].From] * in.Rate[k]
		}
		previous, lower := upper, 0.0
		lower, upper = powerStep(g.flow, g.next, pass)
		if !(upper-lower > tolerance*upper && previous-upper > tolerance*upper) {
			break
		}
	}
	return upper
}

// updateStays works the stays out again if a rate that moves a carrier has changed.
func (g *NextGeneration) updateStays() {
	in, changed := g.instant, g.stayRates == nil
	for k := in.Contacts; k < len(in.Edges) && !changed; k++ {
		changed = in.Carrier[in.Edges[k].From] && in.Rate[k] != g.stayRates[k]
	}
	if changed {
		g.stayRates, g.stays, g.endless = append(g.stayRates[:0], in.Rate...), g.stays[:0], false
		for group := range in.Groups {
			g.findStays(group)
		}
	}
}

func (g *NextGeneration) findStays(group int) {
	in := g.instant
	cells, slot := g.infectedCells(group)
	if len(cells) == 0 {
		return
	}
	leave := &g.leave
	leave.Reset()
	leave.ReuseAs(len(cells), len(cells))
	for k := in.Contacts + group; k < len(in.Edges); k += in.Groups {
		e := in.Edges[k]
		if from := slot[e.From/in.Groups]; from >= 0 {
			leave.Set(from, from, leave.At(from, from)+in.Rate[k])
			if to := slot[e.To/in.Groups]; to >= 0 {
				leave.Set(from, to, leave.At(from, to)-in.Rate[k])
			}
		}
	}
	if err := leave.Inverse(leave); err != nil {
		g.endless = true
		return
	}
	for k := group; k < in.Contacts; k += in.Groups {
		from := slot[in.Edges[k].To/in.Groups]
		for to, cell := range cells {
			if from >= 0 && in.Infectious[cell] && leave.At(from, to) > 0 {
				g.stays = append(g.stays, stay{edge: k, cell: cell, days: leave.At(from, to)})
			}
		}
	}
}

// infectedCells lists a group's carriers that an infection can lead to, and gives each state's place in
// that list, or −1.
func (g *NextGeneration) infectedCells(group int) (cells, slot []int) {
	in, cells, slot := g.instant, g.cells[:0], g.slot
	for i := range slot {
		slot[i] = -1
	}
	for found := -1; found < len(cells); {
		found = len(cells)
		for k := group; k < len(in.Edges); k += in.Groups {
			e := in.Edges[k]
			reached := k < in.Contacts || slot[e.From/in.Groups] >= 0 && in.Rate[k] > 0
			if reached && in.Carrier[e.To] && slot[e.To/in.Groups] < 0 {
				slot[e.To/in.Groups], cells = len(cells), append(cells, e.To)
			}
		}
	}
	g.cells = cells
	return cells, slot
}
