package particles

import (
	"slices"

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
	// count is the length that each list of members has once the pending moves are booked.
	count   []int
	pending []move
}

// A move takes the agent at a place in one cell's list to the end of another's, and adds a step to their offset.
type move struct {
	from, to, place, edge int32
	step, time            float64
}

// mostPending is how many moves are booked together. Each reads two places at random in lists far larger than the
// cache, and only in a tight loop can the processor wait for many at once.
const mostPending = 256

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
		Accrued: make([]float64, n), pay: make([]float64, n), count: make([]int, n),
	}
}

func (a *Accounts) open(p *Population, start []float64) {
	clear(a.Accrued)
	a.Log, a.since = a.Log[:0], p.Begin
	if copy(a.Opened, p.Count); p.Agents < p.People {
		clear(a.Opened)
		p.apportion(a.Opened, p.Agents, func(i int) float64 { return float64(p.Count[i]) })
	}
	copy(a.count, a.Opened)
	first := 0
	for i, n := range a.Opened {
		a.members[i] = slices.Grow(a.members[i][:0], n)[:n]
		y := 0.0
		if a.ledger&Contract != 0 {
			y = start[i]
		}
		for k := range n {
			a.members[i][k], a.offset[first+k] = int32(first+k), y
		}
		first += n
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
		people = p.round(float64(people) * float64(a.count[e.From]) / float64(p.Count[e.From]))
	}
	for range people {
		a.pending = append(a.pending, move{int32(e.From), int32(e.To), int32(p.random.IntN(a.count[e.From])), int32(k), step, t})
		a.count[e.From]--
		if a.count[e.To]++; len(a.pending) == mostPending {
			a.book()
		}
	}
}

// book carries out the pending moves.
func (a *Accounts) book() {
	var agents [mostPending]int32
	for k, m := range a.pending {
		from := a.members[m.from]
		last := len(from) - 1
		agents[k] = from[m.place]
		from[m.place], a.members[m.from] = from[last], from[:last]
		// append grows a long list by only a quarter, and so would copy it five times over.
		if to := a.members[m.to]; len(to) == cap(to) {
			a.members[m.to] = slices.Grow(to, min(len(to), len(a.offset)-len(to)))
		}
		a.members[m.to] = append(a.members[m.to], agents[k])
	}
	for k, m := range a.pending {
		if a.offset[agents[k]] += m.step; a.Log != nil {
			a.Log = append(a.Log, Jump{Agent: agents[k], Edge: m.edge, Time: m.time})
		}
	}
	a.pending = a.pending[:0]
}

// Each visits every agent with their present cell and Y.
func (a *Accounts) Each(visit func(agent int32, cell int, y float64)) {
	for cell, members := range a.members {
		for _, agent := range members {
			visit(agent, cell, a.offset[agent]+a.Accrued[cell])
		}
	}
}
