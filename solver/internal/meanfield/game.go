// Package meanfield computes what a whole population does under given levels: free spread, the
// Nash equilibrium, and the response to given stakes. It also scores and samples any such flow.
package meanfield

import (
	"context"
	"math"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// A Layout names the columns of a row. Forces is by contact edge; Stake is by contact edge or by
// edge; the others are by cell.
type Layout struct {
	Level, Stake, Share, Contact, Forces, Value grid.Columns
}

// NewLayout lays out a row with stakes on the given number of edges.
func NewLayout(m *model.Model, stakes int) Layout {
	l := Layout{Level: grid.Columns{To: m.Cells()}}
	l.Stake = l.Level.Then(stakes)
	l.Share = l.Stake.Then(m.Cells())
	l.Contact = l.Share.Then(m.Cells())
	l.Forces = l.Contact.Then(m.Contacts)
	l.Value = l.Forces.Then(m.Cells())
	return l
}

// A Game holds a population's flow on a grid, and the equations that update it.
type Game struct {
	*model.Instant
	Layout
	Grid *grid.Grid
	// Terminal is u(T).
	Terminal []float64
	// Start is a full contract's y₀ by cell, or nil for the cheapest.
	Start []float64
	// Steer, if set, may revise a row's levels and contact factors once its forces are known.
	Steer func(row []float64)
	// Strict makes the mesh follow infectious shares however small they are. Otherwise those that
	// have all but vanished, or are dwarfed by another strain, are let go.
	Strict bool

	ctx                     context.Context
	scratch                 *grid.Scratch
	spread, best, valuation *grid.Marcher
	fastestExit, seed       float64
	valueScale              float64
	gap, choice             []float64
}

// NewGame returns a game without a grid.
func NewGame(ctx context.Context, m *model.Model, l Layout, scratch *grid.Scratch) *Game {
	g := &Game{
		Instant: model.NewInstant(m), Layout: l, Terminal: make([]float64, m.Cells()), ctx: ctx, scratch: scratch,
		fastestExit: m.FastestExit(), gap: make([]float64, m.Contacts), choice: make([]float64, m.Cells()),
	}
	for i, share := range m.Initial {
		if m.Carrier[i] {
			g.seed += share
		}
	}
	// An error of this size in a value could move a contact factor by about 1.
	g.valueScale = math.Inf(1)
	for _, e := range m.Edges[:m.Contacts] {
		g.valueScale = min(g.valueScale, m.Weight[e.From]/e.Rate)
	}
	g.spread = g.Forward(g.respond)
	g.best = g.Backward(g.Value, g.bestValueRate, nil)
	g.valuation = g.Backward(g.Value, g.contractValueRate, nil)
	return g
}

// Lay gives the game a first grid of the given width, with an edge at each cut.
func (g *Game) Lay(width int, cuts []float64) {
	// No eigenvalue of the plain transitions lies beyond twice the fastest exit.
	g.Grid = grid.New(width, cuts, min(g.Days/4, 2.7/g.fastestExit), g.scratch)
}

// Announce fills in the levels of a schedule whose times are all edges of the grid.
func (g *Game) Announce(s model.Schedule) {
	g.Grid.Fill(g.Level, func(t float64) []float64 { return s.Level[s.Step(t)] })
}

// Forward returns a marcher for the shares. At each instant behave must set the row's contact
// factors and forces.
func (g *Game) Forward(behave func(row, share []float64)) *grid.Marcher {
	return grid.NewMarcher(g.ctx, g.Cells(), grid.Equation{
		Unknown: g.Share,
		Rate: func(dx, x, row []float64) {
			behave(row, x)
			g.Drift(dx, x, g.Contact.Of(row), g.Forces.Of(row))
		},
		Observe:   func(row []float64) { behave(row, g.Share.Of(row)) },
		Norm:      g.shareError,
		Stiffness: g.stiffness,
	})
}

// Backward returns a marcher for a quantity that is measured in costs, by cell.
func (g *Game) Backward(unknown grid.Columns, rate func(dx, x, row []float64), observe func(row []float64)) *grid.Marcher {
	return grid.NewMarcher(g.ctx, g.Cells(), grid.Equation{
		Unknown: unknown, Backward: true, Rate: rate, Observe: observe, Norm: g.valueError,
	})
}

// Run marches across the grid, refining it first if the tolerance is positive.
func (g *Game) Run(m *grid.Marcher, start []float64, tolerance float64) []float64 {
	if tolerance > 0 {
		return m.Refine(g.Grid, start, tolerance)
	}
	return m.March(g.Grid, start)
}

// Spread computes the shares under the grid's levels and stakes. It reports whether they stayed
// shares, which they may not on too coarse a mesh.
func (g *Game) Spread(tolerance float64) bool {
	return Plausible(g.Run(g.spread, g.Initial, tolerance))
}

// Plausible reports whether some numbers could be shares.
func Plausible(share []float64) bool {
	for _, p := range share {
		if !(p > -1e-3 && p < 1+1e-3) {
			return false
		}
	}
	return true
}

func (g *Game) respond(row, share []float64) {
	g.Respond(g.Contact.Of(row), g.Forces.Of(row), share, g.Level.Of(row), g.Stake.Of(row))
	if g.Steer != nil {
		g.Steer(row)
	}
}

func (g *Game) stiffness(row []float64) float64 {
	force, highest := g.Forces.Of(row), 0.0
	for group := range g.Groups {
		total := 0.0
		for k := group; k < len(force); k += g.Groups {
			total += math.Abs(force[k])
		}
		highest = max(highest, total)
	}
	return g.fastestExit + highest
}

// shareError is relative for carriers, whose errors grow with the epidemic, and absolute otherwise.
func (g *Game) shareError(e, x []float64) float64 {
	var carriers, lowest, carrierError, otherError float64
	for i, carrier := range g.Carrier {
		if carrier {
			carriers, carrierError = carriers+math.Abs(x[i]), carrierError+math.Abs(e[i])
			if x[i] < lowest {
				lowest = x[i]
			}
		} else {
			otherError += math.Abs(e[i])
		}
	}
	// However small a negative share of carriers is, it could grow into a negative epidemic.
	if lowest < -0.01*carriers-1e-250 {
		return math.Max(1, otherError)
	}
	floor, dwarfed := 1e-4*g.seed+1e-250, 0.05
	if g.Strict {
		floor, dwarfed = 1e-250, 1e-9
	}
	worst := max(otherError, carrierError/(carriers+floor))
	for first := 0; first < len(x); first += g.Groups {
		if g.Infectious[first] {
			share, wrong := 0.0, 0.0
			for i := first; i < first+g.Groups; i++ {
				share, wrong = share+math.Abs(x[i]), wrong+math.Abs(e[i])
			}
			worst = max(worst, wrong/(share+dwarfed*carriers+floor))
		}
	}
	return worst
}

func (g *Game) valueError(e, x []float64) float64 {
	worst := 0.0
	for i, wrong := range e {
		worst = max(worst, math.Abs(wrong)/(math.Abs(x[i])+g.valueScale))
	}
	return worst
}
