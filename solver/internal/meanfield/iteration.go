package meanfield

import (
	"math"

	"cordon/solver/internal/numeric/fixedpoint"
)

// An Iteration looks for the equilibrium of a game under the announcement on its mesh: the stakes that agents
// find again when they respond best to the flow that those stakes cause.
type Iteration struct {
	Game   *Game
	Budget *Budget
	// Log, if set, hears the residual of every sweep.
	Log *Convergence

	mixing        fixedpoint.Anderson
	stakes, image []float64
}

// NewIteration returns an iteration that takes its memory from the game's arena.
func NewIteration(g *Game, budget *Budget) *Iteration {
	return &Iteration{Game: g, Budget: budget, mixing: fixedpoint.Anderson{Take: func(n int) []float64 { return g.Arena.TakeStale(n) }}}
}

// Forget lets go of memory from the game's arena, which is about to be reused.
func (it *Iteration) Forget() {
	it.stakes, it.image = nil, nil
	it.mixing.Forget()
}

// Sweep is one round of Algorithm 3: the flow under the mesh's stakes, then the best response. A positive
// tolerance refines the mesh on the way.
func (it *Iteration) Sweep(tolerance float64) (residual float64) {
	g := it.Game
	ok := g.Forward(tolerance)
	g.Run(g.best, g.Terminal, tolerance)
	it.stakes = g.Mesh.Gather(it.stakes, g.Stake)
	if len(it.image) != len(it.stakes) {
		it.image = g.Arena.TakeStale(len(it.stakes))
	}
	return it.score(it.image, ok)
}

// Anticipate adopts the best response to the hazards that the mesh holds: half a sweep.
func (it *Iteration) Anticipate() {
	g := it.Game
	g.Run(g.best, g.Terminal, 0)
	for row := range g.Mesh.Rows {
		g.Gaps(g.Stake.Of(row), g.Value.Of(row))
	}
}

// Adopt takes the best response of the last Sweep as the stakes.
func (it *Iteration) Adopt() { it.Game.Mesh.Scatter(it.Game.Stake, it.image) }

func (it *Iteration) apply(image, stakes []float64) float64 {
	if it.Budget.Overdrawn() {
		return math.Inf(1)
	}
	g := it.Game
	g.Mesh.Scatter(g.Stake, stakes)
	ok := g.Forward(0)
	if ok {
		g.Run(g.best, g.Terminal, 0)
	}
	return it.score(image, ok)
}

func (it *Iteration) score(image []float64, ok bool) float64 {
	it.Budget.Charge(it.Game.Mesh)
	residual := math.Inf(1)
	if ok && it.Game.Ctx.Err() == nil {
		residual = it.Game.reply(image)
	}
	if it.Log != nil {
		it.Log.Record(min(residual, 1))
	}
	return residual
}

// reply sets image to the stakes of the best response that the Value columns hold. It returns the largest
// difference between the actions played and that response.
func (g *Game) reply(image []float64) float64 {
	worst := 0.0
	for row := range g.Mesh.Rows {
		stake, played := image[:g.Acting], g.Action.Of(row)
		image = image[g.Acting:]
		g.Gaps(stake, g.Value.Of(row))
		g.Answer(g.choice, row, stake)
		for k := range stake {
			a := g.Edges[k].Action
			if miss := math.Abs(g.choice[a] - played[a]); !(miss <= worst) {
				if worst = miss; math.IsNaN(miss) {
					return math.Inf(1)
				}
			}
		}
	}
	return worst
}

// Nearby finds an equilibrium close to the mesh's stakes, on the mesh as it is.
func (it *Iteration) Nearby(tolerance float64) bool {
	it.stakes = it.Game.Mesh.Gather(it.stakes, it.Game.Stake)
	return it.mixing.SolveOrNewton(it.apply, it.stakes, tolerance)
}

// Solve finds the equilibrium by whatever it takes, refining the mesh to the local tolerance when it has to go
// far. If it fails, the mesh holds its best attempt.
func (it *Iteration) Solve(tolerance, local float64) bool {
	g := it.Game
	it.stakes = g.Mesh.Gather(it.stakes, g.Stake)
	if it.mixing.Solve(it.apply, it.stakes, tolerance) <= tolerance {
		return true
	}
	g.Mesh.Scatter(g.Stake, it.stakes)
	newton := fixedpoint.Newton{Step: 0.5}
	best, attempt := math.Inf(1), g.Mesh
	for g.Ctx.Err() == nil {
		residual := it.Sweep(max(local, min(best, 1e-3)))
		if residual < best {
			best, attempt = residual, g.Mesh.Clone()
		}
		if it.Budget.Spent() {
			break
		}
		if newton.Advance(it.apply, it.stakes, tolerance, 4) <= tolerance {
			return true
		}
		g.Mesh.Scatter(g.Stake, it.stakes)
	}
	g.Mesh = attempt
	return false
}
