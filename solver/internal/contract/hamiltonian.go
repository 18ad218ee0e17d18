package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/boxmin"
	"cordon/solver/internal/model"
)

// escape minimises the Hamiltonian globally at each instant. Infection is a product of two contact
// factors, so either side may be shut in, and no gradient leads from one choice to the other.
func (n *neutral) escape(at boxmin.Outcome, tolerance float64) bool {
	if n.reviewed {
		return false
	}
	worthwhile := max(tolerance, 10*at.Gain) * max(1, math.Abs(at.Cost))
	better, gains := n.search.Zeros(len(n.x)), make([]float64, 0, len(n.x)/max(1, len(n.pointwise)))
	trial, total := make([]float64, n.width()), 0.0
	n.eachRow(func(row []float64, days float64, pointwise, _ int) {
		gain := n.improve(better[pointwise:], trial, row)
		gains, total = append(gains, gain), total+days*gain
	})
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
		if n.search.Minimise(switched, tolerance, 50).Cost < before-worthwhile/2 {
			return true
		}
	}
	n.costAt(kept)
	return false
}

// improve writes the best controls that it finds for one row to dst, and returns by how much they
// lower the Hamiltonian. It minimises exactly over one side and then the other, letting each go first.
func (n *neutral) improve(dst, trial, row []float64) float64 {
	copy(trial, row)
	current := n.hamiltonian(trial)
	lowest := current
	for _, atRiskFirst := range [2]bool{true, false} {
		for i := range n.Cells() {
			trial[n.Level.From+i] = n.advised(i)
			if !n.AtRisk[i] && !n.Infectious[i] {
				trial[n.Level.From+i] = row[n.Level.From+i]
			}
		}
		model.Comply(n.Contact.Of(trial), n.Level.Of(trial))
		// The Hamiltonian is flat at its minimum, so this leaves an error of the square.
		const settled = 1e-3
		for turn := range 6 {
			move := n.bestInfectious
			if (turn%2 == 0) == atRiskFirst {
				move = n.bestAtRisk
			}
			if move(trial) < settled && turn > 0 {
				break
			}
		}
		if h := n.hamiltonian(trial); h < lowest {
			lowest = h
			for j, c := range n.pointwise {
				dst[j] = trial[c]
			}
		}
	}
	return current - lowest
}

// hamiltonian returns the terms that depend on the controls.
func (n *neutral) hamiltonian(row []float64) float64 {
	share, level, contact := n.Share.Of(row), n.Level.Of(row), n.Contact.Of(row)
	n.announce(row)
	n.Force(n.Forces.Of(row), share, contact)
	n.endanger(n.Value.Of(row), row)
	_, total := n.RunningCosts(share, level, contact)
	for _, i := range n.AtRiskCells {
		total += share[i] * contact[i] * n.danger[i]
	}
	return total + n.Regulator.AdviceCost(level)
}

// bestAtRisk and bestInfectious each set one side's best controls, and return the largest change.
func (n *neutral) bestAtRisk(row []float64) (change float64) {
	y, share, contact := n.Value.Of(row), n.Share.Of(row), n.Contact.Of(row)
	n.Force(n.Forces.Of(row), share, contact)
	n.endanger(y, row)
	for _, i := range n.AtRiskCells {
		price := n.danger[i]
		if n.Infectious[i] {
			n.expose(y, row)
			price += n.exposure[i]
		}
		best := model.Clip(n.bestLevel(i, share[i]*price)-price/n.Weight[i], 0, 1)
		contact[i], change = best, max(change, math.Abs(best-contact[i]))
	}
	return change
}

func (n *neutral) bestInfectious(row []float64) (change float64) {
	share, level, contact := n.Share.Of(row), n.Level.Of(row), n.Contact.Of(row)
	n.expose(n.Value.Of(row), row)
	for _, i := range n.InfectiousCells {
		if !n.AtRisk[i] {
			best := n.bestLevel(i, share[i]*n.exposure[i])
			level[i], contact[i], change = best, min(best, 1), max(change, math.Abs(best-level[i]))
		}
	}
	return change
}

// bestLevel minimises a cell's advice cost plus price·λ.
func (n *neutral) bestLevel(cell int, price float64) float64 {
	if price == 0 {
		return n.advised(cell)
	}
	r, column := &n.Regulator, n.Level.From+cell
	return model.Clip(r.Advised[cell]-price/r.AdviceWeight[cell], n.low[column], n.high[column])
}
