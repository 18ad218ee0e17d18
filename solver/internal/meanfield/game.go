// Package meanfield computes what a whole population does under a given announcement: free spread, the Nash
// equilibrium, and the response to given stakes. It also scores and samples any such flow.
package meanfield

import (
	"context"
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// A Game holds a population's flow on a mesh, and integrates the model's equations along it.
type Game struct {
	*model.Instant
	Aims  model.Aims
	Ctx   context.Context
	Arena *mesh.Arena
	Mesh  *mesh.Mesh
	// Behave sets a row's actions and hazards at some shares. It starts as Instant.Respond.
	Behave func(row, share []float64)
	// Stakes are the columns that hold stakes: the layout's Stake, or its AllStakes.
	Stakes mesh.Columns
	// Terminal is u(T).
	Terminal []float64
	// Strict makes the mesh follow infectious shares however small they are. Otherwise those that have all
	// but vanished, or are dwarfed by another strain, are let go.
	Strict bool

	forward, best, valuation *mesh.Integrator
	// firstCases and valueScale set the floors of the error norms.
	firstCases, valueScale  float64
	gap, choice, exit, cuts []float64
}

// NewGame returns a game without a mesh.
func NewGame(ctx context.Context, m *model.Model, arena *mesh.Arena) *Game {
	n := m.Cells()
	g := &Game{
		Instant: model.NewInstant(m), Aims: m.NewAims(), Ctx: ctx, Arena: arena, Stakes: m.Stake, Terminal: make([]float64, n),
		gap: make([]float64, m.Acting), choice: make([]float64, m.Action.Len()), exit: make([]float64, n),
	}
	g.Behave = g.Respond
	forward := mesh.Equation{
		Unknown: m.Share,
		Rate: func(dx, x, row []float64) {
			g.Behave(row, x)
			g.Drift(dx, x)
		},
		Observe: func(row []float64) { g.Behave(row, g.Share.Of(row)) }, Norm: g.shareError, Stiffness: g.stiffness,
	}
	if m.Coefficients.Program.Kinked || m.Regulator.Formulas.Program.Kinked {
		forward.Kinked = g.kinked
	}
	g.forward, g.best = mesh.NewIntegrator(n, forward), g.Backward(m.Value, g.bestValueRate)
	g.Reload()
	return g
}

// Reload takes up the numbers that the model now has.
func (g *Game) Reload() {
	g.Instant.Reload()
	g.Aims.Reload()
	copy(g.Terminal, g.FinalCost)
	g.firstCases, g.valueScale, g.Strict = 0, math.Inf(1), false
	for i, share := range g.Initial {
		if g.Carrier[i] {
			g.firstCases += share
		}
	}
	// An error of this size in a value could move an action by about 1.
	for k, e := range g.Edges[:g.Acting] {
		rate := g.Coefs.Values[k]
		if g.Inputs.Len() > 0 || g.StateDependent() {
			rate = max(rate, g.FastestSpread)
		}
		g.valueScale = min(g.valueScale, g.Weight[e.Action]/rate)
	}
}

// A formula of the day may do anything at any time, so a first mesh then has a point on every day.
const longestWithDay = mesh.Points - 1

// NewMesh gives the game a first mesh of some width. It has an edge at each of some cuts, and wherever a
// parameter changes.
func (g *Game) NewMesh(width int, cuts ...[]float64) {
	g.cuts = append(g.AppendBreaks(g.cuts[:0]), g.Regulator.From)
	for _, more := range cuts {
		g.cuts = append(g.cuts, more...)
	}
	g.cuts = policy.TidyCuts(g.cuts, g.Begin, g.Days)
	g.Mesh = mesh.New(width, g.cuts, g.longestPanel(), g.Arena)
	g.setTimes(g.Mesh)
}

// NewMeshOn gives the game a mesh with just the edges of an earlier one.
func (g *Game) NewMeshOn(width int, edges []float64) {
	g.Mesh = mesh.New(width, edges, math.Inf(1), g.Arena)
	g.setTimes(g.Mesh)
}

func (g *Game) longestPanel() float64 {
	// No eigenvalue of the plain transitions lies beyond twice the fastest exit.
	longest := min((g.Days-g.Begin)/4, 2.7/(g.FastestExit+g.Discount))
	if g.UsesDay() {
		return min(longest, longestWithDay)
	}
	return longest
}

func (g *Game) setTimes(on *mesh.Mesh) {
	for k := 0; k < len(on.Panels) && g.Time.Len() > 0; k++ {
		p := &on.Panels[k]
		for point := range mesh.Points {
			g.SetTime(p.Row(point), p.Time(point), p.Time(2))
		}
	}
}

// Announce fills in the levers and levels of a schedule whose times are all edges of the mesh.
func (g *Game) Announce(s *policy.Schedule) { g.Mesh.Fill(g.Announced, s.At) }

// Backward returns an integrator for a quantity by cell that is measured in costs.
func (g *Game) Backward(unknown mesh.Columns, rate func(dx, x, row []float64)) *mesh.Integrator {
	return mesh.NewIntegrator(g.Cells(), mesh.Equation{Unknown: unknown, Backward: true, Rate: rate, Norm: g.valueError})
}

// Run integrates across the mesh, refining it on the way if the tolerance is positive.
func (g *Game) Run(in *mesh.Integrator, start []float64, tolerance float64) []float64 {
	if tolerance > 0 {
		return in.Refine(g.Ctx, g.Mesh, start, tolerance)
	}
	return in.Integrate(g.Ctx, g.Mesh, start)
}

// Forward computes the shares. It reports whether they stayed shares, which they may not on too coarse a mesh.
func (g *Game) Forward(tolerance float64) bool {
	for _, p := range g.Run(g.forward, g.Initial, tolerance) {
		if !(p > -1e-3 && p < 1+1e-3) {
			return false
		}
	}
	return true
}

// bestValueRate is the agent's Hamilton–Jacobi–Bellman equation, against the hazards in the row.
func (g *Game) bestValueRate(dx, u, row []float64) {
	g.Gaps(g.gap, u)
	// Those with nothing at stake have nothing to choose.
	copy(g.choice, g.Action.Of(row))
	g.Answer(g.choice, row, g.gap)
	g.ValueRate(dx, u, g.Level.Of(row), g.choice)
}

// ValueContract computes v under the mesh's stakes, and returns it on the first day. That is the utility of what
// it costs to keep an agent's promise from here on: exp(a·v_i) = E[exp(a·(final cost − Y_T + Y_t)) | X_t = i].
func (g *Game) ValueContract(tolerance float64) []float64 {
	if g.valuation == nil {
		g.valuation = g.Backward(g.Value, g.contractValueRate)
	}
	return g.Run(g.valuation, g.Terminal, tolerance)
}

// contractValueRate gives an edge without a stake in the row the cheapest one, v_k − v_i.
func (g *Game) contractValueRate(dx, v, row []float64) {
	g.Load(row)
	g.ValueRate(dx, v, g.Level.Of(row), g.Action.Of(row))
	for k, stake := range g.Stakes.Of(row) {
		if rate, e := g.Rate[k], &g.Edges[k]; rate > 0 {
			gap := v[e.To] - v[e.From]
			owed, _ := g.Owed(gap, stake)
			dx[e.From] += rate * (owed - gap)
		}
	}
}
