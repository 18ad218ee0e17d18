package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"cordon/solver/internal/vec"
)

// Generations computes reproduction numbers as the spectral radius of the next-generation matrix
// (Diekmann, Heesterbeek and Metz, 1990), which here maps the flows through the contact edges to
// the flows that they cause.
type Generations struct {
	instant *Instant
	stays   []stay
	// Endless says that some infection never ends, so that every reproduction number is infinite.
	Endless bool

	// flow is the latest leading eigenvector, and so a good start for the next instant.
	flow, next, occupancy []float64
}

// A stay is the expected time in an infectious cell of someone who has just taken a contact edge.
type stay struct {
	edge, cell int
	days       float64
}

// NewGenerations prepares the reproduction numbers of a model.
func NewGenerations(m *Model) *Generations {
	g := &Generations{
		instant:   NewInstant(m),
		flow:      make([]float64, m.Contacts),
		next:      make([]float64, m.Contacts),
		occupancy: make([]float64, m.Cells()),
	}
	floats.AddConst(1, g.flow)
	for group := range m.Groups {
		g.findStays(group)
	}
	return g
}

func (g *Generations) findStays(group int) {
	m := g.instant.Model
	cells, slot := m.infectedCells(group)
	if len(cells) == 0 {
		return
	}
	leave := mat.NewDense(len(cells), len(cells), nil)
	for k := m.Contacts + group; k < len(m.Edges); k += m.Groups {
		e := m.Edges[k]
		if from := slot[e.From/m.Groups]; from >= 0 {
			leave.Set(from, from, leave.At(from, from)+e.Rate)
			if to := slot[e.To/m.Groups]; to >= 0 {
				leave.Set(from, to, leave.At(from, to)-e.Rate)
			}
		}
	}
	if err := leave.Inverse(leave); err != nil {
		g.Endless = true
		return
	}
	for k := group; k < m.Contacts; k += m.Groups {
		from := slot[m.Edges[k].To/m.Groups]
		for to, cell := range cells {
			if from >= 0 && m.Infectious[cell] && leave.At(from, to) > 0 {
				g.stays = append(g.stays, stay{edge: k, cell: cell, days: leave.At(from, to)})
			}
		}
	}
}

// infectedCells lists a group's carriers that an infection can lead to, and gives each state's
// place in that list, or −1.
func (m *Model) infectedCells(group int) (cells, slot []int) {
	slot = make([]int, m.States)
	for i := range slot {
		slot[i] = -1
	}
	for found := -1; found < len(cells); {
		found = len(cells)
		for k := group; k < len(m.Edges); k += m.Groups {
			e := m.Edges[k]
			reached := k < m.Contacts || slot[e.From/m.Groups] >= 0 && e.Rate > 0
			if reached && m.Carrier[e.To] && slot[e.To/m.Groups] < 0 {
				slot[e.To/m.Groups], cells = len(cells), append(cells, e.To)
			}
		}
	}
	return cells, slot
}

// Basic is R0: everyone is susceptible and has full contact. Where several states are
// susceptible, they keep their initial proportions.
func (g *Generations) Basic() float64 {
	m := g.instant.Model
	share, contact := make([]float64, m.Cells()), make([]float64, m.Cells())
	floats.AddConst(1, contact)
	for group, size := range m.Size {
		total, first := 0.0, -1
		for i := group; i < m.Cells(); i += m.Groups {
			if m.AtRisk[i] && !m.Carrier[i] {
				share[i], total = m.Initial[i], total+m.Initial[i]
				if first < 0 {
					first = i
				}
			}
		}
		for i := group; i < m.Cells() && total > 0; i += m.Groups {
			share[i] = share[i] / total * size
		}
		if total == 0 && first >= 0 {
			share[first] = size
		}
	}
	return g.Number(share, contact, 1e-13)
}

// Number is the reproduction number at the given shares and contact factors. The power iteration
// behind it ends when it changes by less than the relative tolerance.
func (g *Generations) Number(share, contact []float64, tolerance float64) float64 {
	if g.Endless {
		return math.Inf(1)
	}
	upper := math.Inf(1)
	for pass := range 2000 {
		clear(g.occupancy)
		for _, s := range g.stays {
			g.occupancy[s.cell] += s.days * g.flow[s.edge]
		}
		g.instant.Force(g.next, g.occupancy, contact)
		for k, e := range g.instant.Edges[:len(g.next)] {
			g.next[k] *= share[e.From] * contact[e.From]
		}
		previous, lower := upper, 0.0
		lower, upper = powerStep(g.flow, g.next, pass)
		if !(upper-lower > tolerance*upper && previous-upper > tolerance*upper) {
			break
		}
	}
	return upper
}

// powerStep takes image = M·x for a non-negative M and a positive x. It returns the
// Collatz–Wielandt bounds on the spectral radius, and moves x towards the leading eigenvector.
func powerStep(x, image []float64, pass int) (lower, upper float64) {
	lower = math.Inf(1)
	total := 0.0
	for i, y := range image {
		ratio := y / x[i]
		if ratio < lower {
			lower = ratio
		}
		if ratio > upper {
			upper = ratio
		}
		total += y
	}
	if !(total > 1e-280) {
		return 0, 0
	}
	// Keeping a part of x breaks the cycle of a periodic matrix, and keeps x positive.
	keep := 0.05 + 0.45*math.Min(float64(pass)/20, 1)
	scale := (1 - keep) / total
	for i, y := range image {
		x[i] = keep*x[i] + scale*y + 1e-100
	}
	return lower, upper
}

// SpectralRadius is the largest eigenvalue of a non-negative n×n matrix, given row by row.
func SpectralRadius(n int, entries []float64) float64 {
	matrix := vec.NewMatrix(n, entries)
	x, image := make([]float64, n), make([]float64, n)
	floats.AddConst(1/float64(n), x)
	for pass := range 1000 {
		matrix.Apply(image, x)
		if lower, upper := powerStep(x, image, pass); upper-lower <= 1e-14*upper {
			return upper
		}
	}
	// The bounds do not meet if some groups never reach others.
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(n, n, entries), mat.EigenNone) {
		return 0
	}
	radius := 0.0
	for _, value := range eigen.Values(nil) {
		radius = max(radius, real(value))
	}
	return radius
}
