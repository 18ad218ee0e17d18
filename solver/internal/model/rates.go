package model

import "cordon/solver/internal/vec"

// Drift sets dst to ṗ, given the contact factors and the force on each contact edge.
func (m *Model) Drift(dst, share, contact, force []float64) {
	clear(dst)
	for k, e := range m.Edges[:m.Contacts] {
		flow := share[e.From] * contact[e.From] * force[k]
		dst[e.From] -= flow
		dst[e.To] += flow
	}
	for _, e := range m.Edges[m.Contacts:] {
		flow := share[e.From] * e.Rate
		dst[e.From] -= flow
		dst[e.To] += flow
	}
}

// Rate is the rate at which one agent takes edge k.
func (m *Model) Rate(k int, contact, force []float64) float64 {
	if k < m.Contacts {
		return contact[m.Edges[k].From] * force[k]
	}
	return m.Edges[k].Rate
}

// AgentCost is f, an agent's cost of a day in a cell.
func (m *Model) AgentCost(cell int, level, contact float64) float64 {
	gap := level - contact
	return m.Weight[cell]/2*gap*gap + m.DailyCost[cell]
}

// AgentCosts sets dst to f in every cell.
func (m *Model) AgentCosts(dst, level, contact []float64) {
	vec.Quadratic(dst[:len(m.Weight)], m.Weight, level, contact, m.DailyCost)
}

// Pay sets dst to a full contract's pay for a day in each cell, f + Σ q·Z, given a stake on every edge.
func (m *Model) Pay(dst, level, contact, force, stake []float64) {
	m.AgentCosts(dst, level, contact)
	for k, e := range m.Edges {
		dst[e.From] += m.Rate(k, contact, force) * stake[k]
	}
}

// RunningCosts returns the two parts of Σ p·f.
func (m *Model) RunningCosts(share, level, contact []float64) (illness, deviation float64) {
	n := len(m.Weight)
	share, level, contact, daily := share[:n], level[:n], contact[:n], m.DailyCost[:n]
	for i, weight := range m.Weight {
		gap := level[i] - contact[i]
		illness += share[i] * daily[i]
		deviation += share[i] * weight * gap * gap
	}
	return illness, deviation / 2
}

// ExpectedRate sets dst = f + Σ q·(u_k − u_i): how fast the cost of a given behaviour grows,
// backwards in time.
func (m *Model) ExpectedRate(dst, u, level, contact, force []float64) {
	m.AgentCosts(dst, level, contact)
	for k, e := range m.Edges[:m.Contacts] {
		dst[e.From] += contact[e.From] * force[k] * (u[e.To] - u[e.From])
	}
	for _, e := range m.Edges[m.Contacts:] {
		dst[e.From] += e.Rate * (u[e.To] - u[e.From])
	}
}

// Flows sets dst to the share of the population that takes each edge in a day.
func (m *Model) Flows(dst, share, contact, force []float64) {
	for k, e := range m.Edges {
		dst[k] = share[e.From] * m.Rate(k, contact, force)
	}
}

// Incidence is the flow through all contact edges.
func (m *Model) Incidence(share, contact, force []float64) float64 {
	total := 0.0
	for k, e := range m.Edges[:m.Contacts] {
		total += share[e.From] * contact[e.From] * force[k]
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
