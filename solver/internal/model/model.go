// Package model holds a scenario compiled to plain numbers, and what happens in it at one instant.
//
// A cell is one state of one group, and has the index state·Groups + group. An edge is one
// transition of one group.
package model

import (
	"slices"
	"sort"

	"cordon/solver/internal/vec"
)

// A Model is read-only once Prepare has run, so goroutines may share it.
type Model struct {
	States, Groups int
	Days           float64
	RiskAversion   float64

	// Size is each group's share of the population.
	Size []float64
	// Mixing is the contact matrix over its largest eigenvalue.
	Mixing vec.Matrix

	// By cell. Initial shares are of the whole population.
	Initial, Weight, DailyCost, Payment []float64
	// By state.
	Deceased []bool

	// Edges holds the contact edges first. The edges of one transition are neighbours, in the
	// order of the groups.
	Edges []Edge
	// Contacts is the number of contact edges.
	Contacts int
	Sources  []Source
	// FirstEdge gives, for each transition of the scenario, its edge in group 0.
	FirstEdge []int

	Policy    Schedule
	Regulator Regulator

	// Prepare derives the rest, each by cell.

	// Infectious cells are named by some source. AtRisk cells have a contact edge out.
	Infectious, AtRisk []bool
	// Carrier cells are infectious, or lie between an infection and an infectious cell.
	Carrier []bool

	// These list the cells that are so marked; mutual cells are both.
	InfectiousCells, AtRiskCells, mutual []int

	// risks lists the contact edges cell by cell, so that sums over them can stay in a register.
	risks         []risk
	liveSources   []Source
	inverseWeight []float64
}

// An Edge leads from one cell to another. A contact edge's force is Rate times its mixed pressure.
type Edge struct {
	From, To int
	Rate     float64
}

type risk struct {
	cell, edge    int
	inverseWeight float64
	// last marks the last edge of a cell.
	last bool
}

// A Source adds Weight·α·p of a cell to the pressure that the cell's group exerts through a contact
// transition. Edge is that transition's edge in the same group, and Weight includes 1/n_h.
type Source struct {
	Edge, Cell int
	Weight     float64
}

// A Schedule holds Level[k], by cell, for Time[k] ≤ t < Time[k+1]. Deceased cells have level 0.
type Schedule struct {
	Time  []float64
	Level [][]float64
}

// Step returns the k for which Time[k] ≤ t < Time[k+1], or the nearest.
func (s Schedule) Step(t float64) int {
	return sort.Search(len(s.Time)-2, func(k int) bool { return t < s.Time[k+1] })
}

// Cells is the number of cells.
func (m *Model) Cells() int { return m.States * m.Groups }

// Prepare derives the model's structure from its edges and sources.
func (m *Model) Prepare() {
	n := m.Cells()
	m.Infectious, m.AtRisk = make([]bool, n), make([]bool, n)
	m.inverseWeight = make([]float64, n)
	m.InfectiousCells, m.AtRiskCells, m.mutual = nil, nil, nil
	for _, s := range m.Sources {
		m.Infectious[s.Cell] = true
	}
	for _, e := range m.Edges[:m.Contacts] {
		m.AtRisk[e.From] = true
	}
	for i := range n {
		m.inverseWeight[i] = 1 / m.Weight[i]
		if m.Infectious[i] {
			m.InfectiousCells = append(m.InfectiousCells, i)
		}
		if m.AtRisk[i] {
			m.AtRiskCells = append(m.AtRiskCells, i)
			if m.Infectious[i] {
				m.mutual = append(m.mutual, i)
			}
		}
	}
	slices.SortStableFunc(m.Sources, func(a, b Source) int { return a.Edge - b.Edge })
	m.listRisks()
	m.findCarriers()
	m.findLiveSources()
}

func (m *Model) listRisks() {
	m.risks = make([]risk, m.Contacts)
	for k, e := range m.Edges[:m.Contacts] {
		m.risks[k] = risk{cell: e.From, edge: k, inverseWeight: m.inverseWeight[e.From]}
	}
	slices.SortStableFunc(m.risks, func(a, b risk) int { return a.cell - b.cell })
	for k, r := range m.risks {
		m.risks[k].last = k == len(m.risks)-1 || m.risks[k+1].cell != r.cell
	}
}

// findLiveSources keeps the sources whose cells can ever hold anyone.
func (m *Model) findLiveSources() {
	reached, spreading := make([]bool, m.Cells()), make([]bool, m.Contacts)
	for i, share := range m.Initial {
		reached[i] = share > 0
	}
	exposed := func(edge int) bool {
		group := edge % m.Groups
		for h := range m.Groups {
			if spreading[edge-group+h] && m.Mixing.At(group, h) > 0 {
				return true
			}
		}
		return false
	}
	for changed := true; changed; {
		changed, m.liveSources = false, m.liveSources[:0]
		for _, s := range m.Sources {
			if reached[s.Cell] && s.Weight > 0 {
				spreading[s.Edge], m.liveSources = true, append(m.liveSources, s)
			}
		}
		for k, e := range m.Edges {
			if reached[e.From] && !reached[e.To] && e.Rate > 0 && (k >= m.Contacts || exposed(k)) {
				reached[e.To], changed = true, true
			}
		}
	}
}

func (m *Model) findCarriers() {
	afterInfection := make([]bool, m.Cells())
	for _, e := range m.Edges[:m.Contacts] {
		afterInfection[e.To] = true
	}
	m.Carrier = append([]bool(nil), m.Infectious...)
	for changed := true; changed; {
		changed = false
		for _, e := range m.Edges[m.Contacts:] {
			if afterInfection[e.From] && !afterInfection[e.To] && !m.AtRisk[e.To] {
				afterInfection[e.To], changed = true, true
			}
			if m.Carrier[e.To] && afterInfection[e.From] && !m.Carrier[e.From] {
				m.Carrier[e.From], changed = true, true
			}
		}
	}
}

// FastestExit is the highest total rate at which plain edges empty a cell.
func (m *Model) FastestExit() float64 {
	exit := make([]float64, m.Cells())
	fastest := 0.0
	for _, e := range m.Edges[m.Contacts:] {
		exit[e.From] += e.Rate
		fastest = max(fastest, exit[e.From])
	}
	return fastest
}
