package particles

import (
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/vec"
)

// A Ledger says what accounts count.
type Ledger uint8

// The two parts of a ledger.
const (
	// Contract is dY = −pay·dt + Σ Z dN, where the pay includes the compensator Σ q·Z.
	Contract Ledger = 1 << iota
	// Benefits are the daily payments and the rewards, which lower Y.
	Benefits
)

// Accounts hold each agent's Y, as a present value. All agents in a cell accrue alike, so one running integral for
// each cell, and one offset for each agent, make the work of a jump independent of their number. Where the pay
// depends on the time, the integral from jump to jump is by the midpoint rule.
type Accounts struct {
	// Opened counts the agents that started in each cell. They are numbered in that order.
	Opened []int
	// Accrued is, by cell, what staying there all along has added to Y.
	Accrued []float64
	// Log, if not nil, gains each jump.
	Log []Jump

	ledger  Ledger
	members [][]int32
	offset  []float64
	pay     []float64
	since   float64
}

// A Jump is one agent's taking an edge.
type Jump struct {
	Agent, Edge int32
	Time        float64
}

// NewAccounts returns the accounts of so many agents.
func NewAccounts(m *model.Model, agents int, ledger Ledger) *Accounts {
	n := m.Cells()
	return &Accounts{
		Opened: make([]int, n), ledger: ledger, members: make([][]int32, n), offset: make([]float64, agents),
		Accrued: make([]float64, n), pay: make([]float64, n),
	}
}

func (a *Accounts) open(p *Population, start []float64) {
	clear(a.Accrued)
	clear(a.offset)
	a.Log, a.since = a.Log[:0], p.Begin
	if copy(a.Opened, p.Count); p.Agents < p.People {
		clear(a.Opened)
		p.apportion(a.Opened, p.Agents, func(i int) float64 { return float64(p.Count[i]) })
	}
	agent := int32(0)
	for i, n := range a.Opened {
		a.members[i] = a.members[i][:0]
		for range n {
			if a.members[i] = append(a.members[i], agent); a.ledger&Contract != 0 {
				a.offset[agent] = start[i]
			}
			agent++
		}
	}
}

// accrue brings the accounts up to a time, at the present counts.
func (a *Accounts) accrue(p *Population, t float64) {
	middle := (a.since + t) / 2
	if a.ledger&Contract != 0 {
		p.respond(middle)
		p.Pay(a.pay, p.Level.Of(p.row), p.Action.Of(p.row), p.AllStakes.Of(p.row))
	} else {
		p.Evaluate(p.row, p.place(middle))
		clear(a.pay)
	}
	if a.ledger&Benefits != 0 {
		vec.AddScaled(a.pay, a.pay, 1, p.Slots.DailyPayment.Of(p.Coefs.Values))
	}
	vec.AddScaled(a.Accrued, a.Accrued, (a.since-t)*p.PresentValue(middle), a.pay)
	a.since = t
}

// move comes just before some people take an edge. It gives each agent who could be among them that chance.
func (a *Accounts) move(p *Population, k, people int, t float64) {
	a.accrue(p, t)
	e, step := &p.Edges[k], 0.0
	if a.ledger&Contract != 0 {
		step = p.row[p.AllStakes.From+k]
	}
	if a.ledger&Benefits != 0 {
		p.Evaluate(p.row, p.place(t))
		step -= p.Coefs.Values[p.Slots.Reward.From+k]
	}
	step = step*p.PresentValue(t) + a.Accrued[e.From] - a.Accrued[e.To]
	if p.Agents < p.People {
		people = p.round(float64(people) * float64(len(a.members[e.From])) / float64(p.Count[e.From]))
	}
	for range people {
		from := a.members[e.From]
		at, last := p.random.IntN(len(from)), len(from)-1
		agent := from[at]
		from[at], a.members[e.From] = from[last], from[:last]
		a.members[e.To] = append(a.members[e.To], agent)
		if a.offset[agent] += step; a.Log != nil {
			a.Log = append(a.Log, Jump{Agent: agent, Edge: int32(k), Time: t})
		}
	}
}

// Each visits every agent with their present cell and Y.
func (a *Accounts) Each(visit func(agent int32, cell int, y float64)) {
	for cell, members := range a.members {
		for _, agent := range members {
			visit(agent, cell, a.offset[agent]+a.Accrued[cell])
		}
	}
}
