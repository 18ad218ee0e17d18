package particles

import "cordon/solver/internal/model"

// Accounts hold each agent's Y, where dY = −f dt + Σ Z (dN − q dt). All agents in a cell accrue alike, so
// one running integral for each cell, and one offset for each agent, make the work of a jump constant.
type Accounts struct {
	// Log, if not nil, gains each jump.
	Log []Jump

	// members lists the agents of each cell. Agents are numbered in the order of their first cells.
	members      [][]int32
	offset       []float64
	accrued, pay []float64
}

// A Jump is one agent's taking an edge.
type Jump struct {
	Agent, Edge int32
	Time        float64
}

// NewAccounts returns the accounts of so many agents.
func NewAccounts(m *model.Model, agents int) *Accounts {
	n := m.Cells()
	return &Accounts{members: make([][]int32, n), offset: make([]float64, agents), accrued: make([]float64, n), pay: make([]float64, n)}
}

func (a *Accounts) open(count []int, start []float64) {
	clear(a.accrued)
	a.Log = a.Log[:0]
	agent := int32(0)
	for i, n := range count {
		a.members[i] = a.members[i][:0]
		for range n {
			a.members[i], a.offset[agent] = append(a.members[i], agent), start[i]
			agent++
		}
	}
}

func (a *Accounts) accrue(p *Population, days float64) {
	p.Pay(a.pay, p.Level.Of(p.row), p.Action.Of(p.row), p.AllStakes.Of(p.row))
	for i, pay := range a.pay {
		a.accrued[i] -= pay * days
	}
}

// move has one of the agents who could take an edge take it.
func (a *Accounts) move(p *Population, k int, t float64) {
	e := p.Edges[k]
	from := a.members[e.From]
	at, last := p.random.IntN(len(from)), len(from)-1
	agent := from[at]
	from[at], a.members[e.From] = from[last], from[:last]
	a.members[e.To] = append(a.members[e.To], agent)
	a.offset[agent] += a.accrued[e.From] + p.AllStakes.Of(p.row)[k] - a.accrued[e.To]
	if a.Log != nil {
		a.Log = append(a.Log, Jump{Agent: agent, Edge: int32(k), Time: t})
	}
}

// Each visits every agent with their present cell and Y.
func (a *Accounts) Each(visit func(agent int32, cell int, y float64)) {
	for cell, members := range a.members {
		for _, agent := range members {
			visit(agent, cell, a.offset[agent]+a.accrued[cell])
		}
	}
}
