package meanfield

import "math"

// bestValueRate is the agent's Hamilton–Jacobi–Bellman equation, against the forces in the row.
func (g *Game) bestValueRate(dx, u, row []float64) {
	g.stakesOf(g.gap, u)
	level, force := g.Level.Of(row), g.Forces.Of(row)
	// Those not at risk have nothing to choose.
	copy(g.choice, g.Contact.Of(row))
	g.BestContact(g.choice, force, level, g.gap)
	g.ExpectedRate(dx, u, level, g.choice, force)
}

// stakesOf sets Z = u_k − u_i on the first len(dst) edges.
func (g *Game) stakesOf(dst, u []float64) {
	for k, e := range g.Edges[:len(dst)] {
		dst[k] = u[e.To] - u[e.From]
	}
}

// contractValueRate is the equation of v, the utility of what it costs to keep an agent's promise
// from here on: exp(a·v_i) = E[exp(−a·(Y_T − Y_t)) | X_t = i]. It is the adjoint of the forward
// equation for E[exp(−aY); X = i]. An edge without a stake in the row has the cheapest one,
// v_k − v_i.
func (g *Game) contractValueRate(dx, v, row []float64) {
	contact, force := g.Contact.Of(row), g.Forces.Of(row)
	g.ExpectedRate(dx, v, g.Level.Of(row), contact, force)
	for k, stake := range g.Stake.Of(row) {
		// A risk left with an agent costs more than its mean.
		if rate, e := g.Rate(k, contact, force), g.Edges[k]; rate > 0 {
			risk := v[e.To] - v[e.From] - stake
			dx[e.From] += rate * (g.Money(risk) - risk)
		}
	}
}

// ValueContract computes v under the grid's stakes, and returns it at time 0.
func (g *Game) ValueContract(tolerance float64) []float64 {
	return g.Run(g.valuation, g.Terminal, tolerance)
}

// reply sets image to the stakes of the best response that the Value columns hold. It returns the
// largest difference between the contact factors played and that response.
func (g *Game) reply(image []float64) float64 {
	worst := 0.0
	for row := range g.Grid.Rows {
		stake := image[:g.Contacts]
		image = image[g.Contacts:]
		g.stakesOf(stake, g.Value.Of(row))
		g.BestContact(g.choice, g.Forces.Of(row), g.Level.Of(row), stake)
		played := g.Contact.Of(row)
		for _, e := range g.Edges[:g.Contacts] {
			if miss := math.Abs(g.choice[e.From] - played[e.From]); !(miss <= worst) {
				if worst = miss; math.IsNaN(miss) {
					return math.Inf(1)
				}
			}
		}
	}
	return worst
}
