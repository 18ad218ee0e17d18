package model

import (
	"math"
	"slices"

	"cordon/solver/internal/numeric/vec"
)

// A mutualGame is the small game between the choices whose cells both infect and are at risk. Forces are
// linear in the contact factors, so these solve α = Best(λ, base + coupling·α).
type mutualGame struct {
	coupling, base, unknown, slope []float64
	// system and step are a linear problem and its solution.
	system, step []float64
	// others says that some infectious cell has nothing at stake, and so adds to the base.
	others bool
	// sources lists those whose cell makes a mutual choice, and rows gives each contact edge's mutual choice, or −1.
	sources []mutualSource
	rows    []int
}

type mutualSource struct {
	Source
	index, group, choice int
}

// Newton's method mostly ends after one step. Gauss–Seidel takes over where it does not, or where the game is so large
// that a solve costs more than many passes. Should neither settle, the exploitability shows that.
const (
	mutualTolerance               = 1e-13
	newtonSteps, largestForNewton = 6, 32
	// Shorter steps from dampedFrom on break a cycle in which each choice chases the next.
	mutualPasses, dampedFrom = 200, 20
)

func newMutualGame(m *Model) mutualGame {
	n := m.Mutual
	if n == 0 {
		return mutualGame{}
	}
	space := make([]float64, n*(2*n+4))
	g := mutualGame{base: space[:n], unknown: space[n : 2*n], slope: space[2*n : 3*n], step: space[3*n : 4*n]}
	g.coupling, g.system = space[4*n:n*(n+4)], space[n*(n+4):]
	for _, i := range m.InfectiousCells {
		g.others = g.others || !m.AtRisk[i]
	}
	for j, s := range m.Sources {
		if choice := m.choiceOf[s.Cell]; choice >= 0 {
			g.sources = append(g.sources, mutualSource{Source: s, index: j, group: s.Cell % m.Groups, choice: choice})
		}
	}
	g.rows = slices.Repeat([]int{-1}, m.Contacts)
	for r, c := range m.Choices[:n] {
		for _, k := range c.Edges {
			g.rows[k] = r
		}
	}
	return g
}

// couple sets the derivative of each mutual deterrent in each mutual contact factor.
func (in *Instant) couple(share, incentive []float64) {
	g, n, mixing := &in.mutual, in.Mutual, &in.mixing[avoidable]
	coupling, rows := g.coupling, g.rows
	clear(coupling)
	// reach is, by contact edge, what a unit of mixed pressure adds to its choice's deterrent.
	reach, sway, rate, incentive := in.spare[:len(rows)], in.Sway[:len(rows)], in.hazardRate[:len(rows)], incentive[:len(rows)]
	for k := range reach {
		reach[k] = sway[k] * rate[k] * incentive[k]
	}
	for j := range g.sources {
		s := &g.sources[j]
		pressure, contacts := in.infectivity[s.index]*share[s.Cell], mixing.Column(s.group)
		reach, rows := reach[s.Edge-s.group:][:len(contacts)], rows[s.Edge-s.group:][:len(contacts)]
		for to, r := range rows {
			if r >= 0 {
				coupling[r*n+s.choice] += reach[to] * contacts[to] * pressure
			}
		}
	}
}

// solveMutual sets the contact factors of the mutual choices. It uses the row's hazards as scratch space.
func (in *Instant) solveMutual(row, share []float64) {
	incentive := in.Incentives(in.Stake.Of(row))
	g, n, contact, level := &in.mutual, in.Mutual, in.Contact.Of(row), in.Level.Of(row)
	choices := in.Choices[:n]
	for r := range choices {
		g.unknown[r] = contact[choices[r].Cell]
	}
	if g.others {
		setChoices(contact, choices, nil)
		in.Hazards(row, share)
		copy(g.base, in.Deterrents(in.Hazard.Of(row), incentive))
	}
	in.couple(share, incentive)
	if n > largestForNewton || !in.newton(level) {
		for r := range choices {
			g.unknown[r] = min(level[choices[r].Cell], 1)
		}
		in.gaussSeidel(level)
	}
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

// mutualVJP follows DeterrentsAt. It solves the transposed game for the derivatives in the mutual deterrents, and
// takes them back.
func (in *Instant) mutualVJP(bar, row []float64) {
	g, n, share := &in.mutual, in.Mutual, in.Share.Of(row)
	// Exposure is 0 but for infectious cells.
	exposure, contactBar := in.expose(avoidable, in.Hazard.Of(bar))[:len(share)], bar[in.Contact.From:][:len(share)]
	choices, direct, inLevel, slope, unknown := in.Choices[:n], in.pressure[:n], in.mixed[:n], g.slope[:n], g.unknown[:n]
	for r := range choices {
		total := 0.0
		for _, i := range choices[r].Actions {
			total += contactBar[i] + exposure[i]*share[i]
		}
		inLevel[r], slope[r] = in.Shape.BestSlopes(row[in.Level.From+choices[r].Cell], in.deterrent[r])
		direct[r], unknown[r] = total, slope[r]*total
	}
	in.couple(share, in.Incentives(in.Stake.Of(row)))
	coupling, system := g.coupling, g.system
	for r, s := range slope {
		for c := range n {
			system[r*n+c] = -s * coupling[c*n+r]
		}
		system[r*n+r]++
	}
	if !vec.Solve(system, unknown) {
		clear(unknown)
	}
	for r := range choices {
		total := direct[r]
		for other, x := range unknown {
			total += coupling[other*n+r] * x
		}
		bar[in.Level.From+choices[r].Cell] += inLevel[r] * total
		in.DeterrentVJP(bar, row, r, unknown[r])
	}
}

// newton reports whether it solved the game.
func (in *Instant) newton(level []float64) bool {
	g, n, shape := &in.mutual, in.Mutual, in.Shape
	unknown, step, slope, coupling, system := g.unknown[:n], g.step[:n], g.slope[:n], g.coupling, g.system[:len(g.coupling)]
	for range newtonSteps {
		miss := 0.0
		for r, x := range unknown {
			l, deterrent := level[in.Choices[r].Cell], g.base[r]
			for c, other := range unknown {
				deterrent += coupling[r*n+c] * other
			}
			step[r] = shape.Best(l, deterrent) - x
			_, slope[r] = shape.BestSlopes(l, deterrent)
			miss += math.Abs(step[r])
		}
		if miss > mutualTolerance {
			for r, s := range slope {
				for at := r * n; at < (r+1)*n; at++ {
					system[at] = -s * coupling[at]
				}
				// Where contact feeds on itself this strongly, the solution within the bounds is unstable.
				if system[r*n+r]++; system[r*n+r] < 0.1 {
					return false
				}
			}
			if !vec.Solve(system, step) {
				return false
			}
		}
		// The last step puts a choice that is on a bound exactly there.
		for r, s := range step {
			unknown[r] += s
		}
		if miss <= mutualTolerance {
			return true
		}
	}
	return false
}

func (in *Instant) gaussSeidel(level []float64) {
	g, n := &in.mutual, in.Mutual
	for pass := range mutualPasses {
		change := 0.0
		for r, old := range g.unknown {
			own := g.coupling[r*n+r]
			next := in.Shape.relax(old, level[in.Choices[r].Cell], g.base[r]+vec.Dot(g.unknown, g.coupling[r*n:])-own*old, own)
			if pass >= dampedFrom {
				next = (old + next) / 2
			}
			g.unknown[r], change = next, change+math.Abs(next-old)
		}
		if !(change > mutualTolerance) {
			return
		}
	}
}
