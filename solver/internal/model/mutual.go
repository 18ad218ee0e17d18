package model

import "math"

// A mutualGame is the small game between the choices whose cells both infect and are at risk. Forces are
// linear in the contact factors, so these solve α = Best(λ, base + coupling·α).
type mutualGame struct {
	coupling, base, unknown, slope []float64
	// others says that some infectious cell has nothing at stake, and so adds to the base.
	others bool
}

// Gauss–Seidel ends after two passes unless the cells infect each other in a circle. Should it not settle
// at all, the exploitability shows that.
const (
	mutualPasses    = 200
	mutualTolerance = 1e-13
	// Shorter steps from this pass on break a cycle in which each choice chases the next.
	dampedFrom = 20
)

func newMutualGame(m *Model) mutualGame {
	n := m.Mutual
	space := make([]float64, n*(n+3))
	g := mutualGame{base: space[:n], unknown: space[n : 2*n], slope: space[2*n : 3*n], coupling: space[3*n:]}
	for _, i := range m.InfectiousCells {
		g.others = g.others || !m.AtRisk[i]
	}
	return g
}

// couple sets the derivative of each mutual deterrent in each mutual contact factor.
func (in *Instant) couple(share, incentive []float64) {
	g, n, groups := &in.mutual, in.Mutual, in.Groups
	clear(g.coupling)
	// reach is, by contact edge, what a unit of mixed pressure adds to its choice's deterrent.
	reach := in.spare
	for r := range n {
		c := &in.Choices[r]
		unit := 1 / in.Inertia(c, share)
		for _, k := range c.Edges {
			reach[k] = unit * in.Stakeholders(c, k, share) * in.hazardRate[k] * incentive[k]
		}
	}
	for j, s := range in.Sources {
		column := in.choiceOf[s.Cell]
		if column < 0 {
			continue
		}
		from, pressure := s.Cell%groups, in.infectivity[j]*share[s.Cell]
		for to := range groups {
			k := s.Edge - from + to
			if r := in.choiceOf[in.Edges[k].From]; r < n {
				g.coupling[r*n+column] += reach[k] * in.mixing[avoidable].At(to, from) * pressure
			}
		}
	}
}

// solveMutual sets the contact factors of the mutual choices. It uses the row's hazards as scratch space.
func (in *Instant) solveMutual(row, share, incentive []float64) {
	g, n, contact, level := &in.mutual, in.Mutual, in.Contact.Of(row), in.Level.Of(row)
	choices := in.Choices[:n]
	for r := range choices {
		g.unknown[r] = contact[choices[r].Cell]
	}
	if g.others {
		setChoices(contact, choices, nil)
		in.Hazards(row, share)
		for r := range choices {
			g.base[r] = in.Deterrent(&choices[r], in.Hazard.Of(row), share, incentive)
		}
	}
	in.couple(share, incentive)
	g.iterate(n, 1, func(r int, others, own float64) float64 {
		return in.Shape.relax(g.unknown[r], level[choices[r].Cell], g.base[r]+others, own)
	})
	setChoices(contact, choices, g.unknown)
}

// setChoices gives each choice's actions its value, or 0 if there are none.
func setChoices(action []float64, choices []Choice, values []float64) {
	for r := range choices {
		value := 0.0
		if values != nil {
			value = values[r]
		}
		for _, a := range choices[r].Actions {
			action[a] = value
		}
	}
}

// mutualVJP solves the transposed game for the derivatives in the mutual deterrents, and takes them back.
func (in *Instant) mutualVJP(bar, row, incentive []float64) {
	g, n, share, hazard := &in.mutual, in.Mutual, in.Share.Of(row), in.Hazard.Of(row)
	exposure, direct, inLevel := in.expose(avoidable, in.Hazard.Of(bar)), in.pressure[:n], in.mixed[:n]
	for r := range n {
		c := &in.Choices[r]
		direct[r], g.unknown[r] = 0, 0
		for _, i := range c.Actions {
			if direct[r] += bar[in.Contact.From+i]; in.Infectious[i] {
				direct[r] += exposure[i] * share[i]
			}
		}
		inLevel[r], g.slope[r] = in.Shape.BestSlopes(row[in.Level.From+c.Cell], in.Deterrent(c, hazard, share, incentive))
	}
	in.couple(share, incentive)
	g.iterate(1, n, func(r int, others, own float64) float64 {
		x, pivot := g.unknown[r], 1-g.slope[r]*own
		return x + (g.slope[r]*(direct[r]+others)-pivot*x)/max(pivot, 0.1)
	})
	for r := range n {
		total := direct[r]
		for other, x := range g.unknown {
			total += g.coupling[other*n+r] * x
		}
		bar[in.Level.From+in.Choices[r].Cell] += inLevel[r] * total
		in.DeterrentVJP(bar, row, &in.Choices[r], g.unknown[r])
	}
}

// iterate is Gauss–Seidel on the unknowns, reading the coupling with the given strides. Update returns an
// unknown's next value from the other unknowns' part in its row, and its own entry.
func (g *mutualGame) iterate(rowStride, columnStride int, update func(r int, others, own float64) float64) {
	for pass := range mutualPasses {
		change, size := 0.0, 0.0
		for r, old := range g.unknown {
			others := 0.0
			for c, x := range g.unknown {
				if c != r {
					others += g.coupling[r*rowStride+c*columnStride] * x
				}
			}
			next := update(r, others, g.coupling[r*(rowStride+columnStride)])
			if pass >= dampedFrom {
				next = (old + next) / 2
			}
			g.unknown[r], change, size = next, change+math.Abs(next-old), size+math.Abs(old)
		}
		if !(change > mutualTolerance*size) {
			return
		}
	}
}
