package contract

import (
	"math"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// explore roughly solves the full contract for risk-neutral agents. It is the cheapest problem, and
// the one whose Hamiltonian can be minimised globally, so it shows the others where to start.
func explore(e *effort) *neutral {
	n := newNeutral(e)
	n.choose(false)
	// Letting an epidemic run and holding it down are often two separate minima.
	advice, lockdown := n.startShut(nil, 0, 1), n.startShut(n.AtRiskCells, 0, 1)
	var timed []func()
	if agreed := n.best(advice, lockdown); !agreed || n.reshapesEpidemic() {
		timed = n.timedLockdowns()
		n.best(append([]func(){stay}, timed...)...)
	}
	if e.model.Regulator.ReviewEvery > 0 {
		n.choose(true)
		if timed == nil {
			timed = n.timedLockdowns()[:1]
		}
		n.best(append([]func(){stay, advice, lockdown}, timed...)...)
	}
	return n
}

// stay is the start that keeps the grid as it is.
func stay() {}

// reshapesEpidemic reports whether, over a horizon with room for many generations, the controls
// halve the infections at some time or can favour one kind of infection. Then it matters when which
// wave is let through, and each choice can be a minimum of its own.
func (n *neutral) reshapesEpidemic() bool {
	const manyGenerations = 15
	fastest := 0.0
	for _, s := range n.Sources {
		fastest = max(fastest, n.Edges[s.Edge].Rate*s.Weight*n.Size[s.Cell%n.Groups])
	}
	if fastest*n.Days < manyGenerations {
		return false
	}
	if n.Contacts > n.Groups {
		return true
	}
	force, unchecked := make([]float64, n.Contacts), make([]float64, n.Cells())
	for i := range unchecked {
		unchecked[i] = 1
	}
	for row := range n.Grid.Rows {
		share := n.Share.Of(row)
		n.Force(force, share, unchecked)
		if 2*n.Incidence(share, n.Contact.Of(row), n.Forces.Of(row)) < n.Incidence(share, unchecked, force) {
			return true
		}
	}
	return false
}

// timedLockdowns shuts in either side, early or late.
func (n *neutral) timedLockdowns() []func() {
	starts := []func(){n.startShut(n.InfectiousCells, 0, 1)}
	for _, part := range [][2]float64{{0, 0.3}, {0.15, 1}, {0, 0.6}, {0.5, 1}} {
		starts = append(starts, n.startShut(n.InfectiousCells, part[0], part[1]), n.startShut(n.AtRiskCells, part[0], part[1]))
	}
	return starts
}

// startShut returns a start at the advised levels, with some cells at their lowest for a part of the
// horizon.
func (n *neutral) startShut(cells []int, from, to float64) func() {
	return func() {
		open, shut := make([]float64, n.Cells()), make([]float64, n.Cells())
		for i := range open {
			open[i], shut[i] = n.advised(i), n.advised(i)
		}
		for _, i := range cells {
			shut[i] = n.Regulator.Lowest[i]
		}
		n.Lay(n.width(), n.dates)
		n.Grid.Fill(n.Level, func(t float64) []float64 {
			if math.Abs(t/n.Days-(from+to)/2) < (to-from)/2 {
				return shut
			}
			return open
		})
		for row := range n.Grid.Rows {
			model.Comply(n.Contact.Of(row), n.Level.Of(row))
		}
	}
}

// starts returns the levels of the risk-neutral optimum, and the lowest ones.
func (r *responsive) starts(n *neutral) []func() {
	return []func(){
		r.startFrom(n.Grid, func(cell int, _ float64, row []float64) float64 { return n.Level.Of(row)[cell] }),
		r.startFrom(n.Grid, func(cell int, _ float64, _ []float64) float64 { return r.Regulator.Lowest[cell] }),
	}
}

// startFrom returns a start on the mesh of an earlier search, with the levels that level picks from
// each of its rows, and agents in equilibrium.
func (r *responsive) startFrom(earlier *grid.Grid, level func(cell int, t float64, row []float64) float64) func() {
	return func() {
		r.Grid = earlier.Like(r.width())
		r.Grid.Limit, r.Steer = r.objective.limit, nil
		for k := range r.Grid.Panels {
			from, to := &earlier.Panels[k], &r.Grid.Panels[k]
			for point := range grid.Points {
				row := to.Row(point)
				for i := range r.Cells() {
					row[r.Level.From+i] = r.advised(i)
					if r.AtRisk[i] || r.Infectious[i] {
						row[r.Level.From+i] = model.Clip(level(i, from.Time(2), from.Row(point)), r.low[r.Level.From+i], r.high[r.Level.From+i])
					}
				}
			}
		}
		r.gather()
		r.scatter(r.x)
		r.settler.Sweep(r.options.Local())
		r.settler.Settle(roughly, r.options.Local())
		if r.steering != nil {
			r.steering.takeOver()
		}
	}
}
