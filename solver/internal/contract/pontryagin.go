package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/vec"
)

// escape minimises the Hamiltonian globally at each instant, as Pontryagin's principle asks. Infection is a
// product of two contact factors, so either side may be shut in, and no gradient leads from one choice to the other.
func (n *neutral) escape(at boxmin.Outcome, tolerance float64) bool {
	if !n.levelsFollow || n.Contacts == 0 || n.misled {
		return false
	}
	worthwhile := max(tolerance, 10*at.Gain) * max(1, math.Abs(at.Cost))
	if n.exploring && len(n.minima) > 0 && math.Abs(at.Cost-n.minima[0].Cost) < worthwhile || n.roughGain() < worthwhile/4 {
		return false
	}
	better, gains := slices.Clone(n.x), make([]float64, 0, len(n.x)/max(1, len(n.pointwise)))
	trial, total := make([]float64, n.width), 0.0
	for at := range n.points {
		gain := n.improve(better[at.pointwise:], trial, at.row)
		gains, total = append(gains, gain), total+at.days*gain
	}
	if !(total > worthwhile) {
		return false
	}
	// The costate holds only for small changes, so a failed switch is tried on fewer instants.
	kept, before, largest := slices.Clone(n.x), n.costAt(n.x), slices.Max(gains)
	for _, part := range []float64{0, 0.3, 0.7} {
		switched := slices.Clone(kept)
		for k, gain := range gains {
			if from := k * len(n.pointwise); gain > part*largest {
				copy(switched[from:from+len(n.pointwise)], better[from:])
			}
		}
		if n.minimiseFrom(switched, tolerance, 50).Cost < before-worthwhile/2 {
			return true
		}
		if n.misled = n.work.abrupt; n.misled {
			break
		}
	}
	n.costAt(kept)
	return false
}

// roughGain estimates what an escape could gain from the middle of each panel alone. Mostly that is nothing.
func (n *neutral) roughGain() (total float64) {
	better, trial := make([]float64, len(n.pointwise)), make([]float64, n.width)
	for k := range n.Mesh.Panels {
		p := &n.Mesh.Panels[k]
		total += p.Length() * n.PresentValue(p.From) * n.improve(better, trial, p.Row(2))
	}
	return total
}

// improve writes the best controls that it finds for one row to dst, and returns by how much they lower the
// Hamiltonian. It minimises exactly over one side and then the other, letting each go first.
func (n *neutral) improve(dst, trial, row []float64) float64 {
	copy(trial, row)
	current := n.hamiltonian(trial)
	lowest := current
	for _, atRiskFirst := range [2]bool{true, false} {
		for i, normal := range n.work.normal[n.Policy.Levers:] {
			if n.AtRisk[i] || n.Infectious[i] {
				trial[n.Level.From+i] = normal
			}
		}
		n.FollowLevels(trial)
		// The Hamiltonian is flat at its minimum, so this leaves an error of the square.
		const settled = 1e-3
		for turn := range 6 {
			if n.bestSide(trial, (turn%2 == 0) == atRiskFirst) < settled && turn > 0 {
				break
			}
		}
		if h := n.hamiltonian(trial); h < lowest {
			lowest = h
			for j, c := range n.pointwise {
				dst[j] = trial[c.Columns[0]]
			}
		}
	}
	return current - lowest
}

// hamiltonian returns the terms that depend on levels and actions.
func (n *neutral) hamiltonian(row []float64) float64 {
	var b model.Burden
	share, drift := n.Share.Of(row), n.Share.Of(n.slope)
	n.announce(row)
	n.Follow(row, share)
	n.AddDays(&b, 1, share, n.Level.Of(row), n.Action.Of(row))
	n.Drift(drift, share)
	return b.Gross() + vec.Dot(drift, n.costate.Of(row)) + n.Regulator.AdviceCost(n.Level.Of(row))
}

// contactPrices returns what a unit of each cell's contact costs through infection, caught or passed on.
func (n *neutral) contactPrices(row []float64) []float64 {
	// With the levels at the contact factors, deviating has no slope.
	level := n.Level.Of(n.below)
	copy(level, n.Level.Of(row))
	copy(n.Level.Of(row), n.Contact.Of(row))
	n.multipliers.Share = n.costate.Of(row)
	n.Follow(row, n.Share.Of(row))
	n.Hamiltonian(n.slope, row, &n.multipliers, model.InActions)
	n.HazardVJP(n.slope, row)
	copy(n.Level.Of(row), level)
	return n.Contact.Of(n.slope)
}

// bestSide sets the best controls of those at risk, or else of the other infectious, and returns the largest change.
func (n *neutral) bestSide(row []float64, atRisk bool) (change float64) {
	share, level, contact := n.Share.Of(row), n.Level.Of(row), n.Contact.Of(row)
	var prices []float64
	for j := range n.pointwise {
		c := &n.pointwise[j]
		columns := n.Level
		if atRisk {
			columns = n.Contact
		}
		first := c.Columns[0] - columns.From
		if first < 0 || first >= n.Cells() {
			continue
		}
		if prices == nil {
			prices = n.contactPrices(row)
		}
		var price, agents, advice float64
		for _, column := range c.Columns {
			i := column - columns.From
			price, agents, advice = price+prices[i], agents+max(share[i], 0)*n.Weight[i], advice+n.Regulator.AdviceWeight[i]
		}
		// The best level minimises the cost of leaving the advice plus price·λ.
		entry := n.Policy.Levers + first
		best := n.work.normal[entry]
		if price != 0 {
			best = model.Clip(n.work.advised[first]-price/advice, n.Regulator.Lowest[entry], n.Regulator.Highest[entry])
		}
		if atRisk && agents > 0 {
			best -= price / agents
		}
		best = model.Clip(best, c.Low, c.High)
		change = max(change, math.Abs(best-row[c.Columns[0]]))
		c.Set(row, best)
		for _, column := range c.Columns {
			if i := column - columns.From; !atRisk {
				contact[i] = min(level[i], 1)
			} else if n.Infectious[i] && n.Groups == 1 {
				// Those who both infect and are at risk change each other's prices.
				prices = nil
			}
		}
	}
	return change
}
