package neural

import (
	"context"
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
	"cordon/solver/internal/vec"
)

// A regulator estimates the gradient of the regulator's cost from one sampled population. Jumps have no
// derivative, so the effect of the controls on the epidemic comes from the costate equations, run along
// the sampled path. They are those of the deterministic contract, with v the utility owed to an agent,
// m its costate and y that of the shares.
type regulator struct {
	*particles.Population
	path []moment
	bar  model.Sensitivity
	// state is v, m or y on its way, and rate its derivative.
	state, rate []float64
	fastestExit float64
}

// A moment is one step of the sampled path, with v and m in its middle.
type moment struct {
	days                                  float64
	level, stake                          []float64
	share, contact, force, value, mass, y []float64
	// By edge: Δv with the premium for the risk that the stake leaves, and the slope of that in Δv.
	owed, tilt []float64
}

func newRegulator(m *model.Model, agents, steps int) *regulator {
	cells := func() []float64 { return make([]float64, m.Cells()) }
	r := &regulator{Population: particles.New(m, agents), bar: model.NewSensitivity(m), state: cells(), rate: cells(), fastestExit: m.FastestExit()}
	for range steps {
		r.path = append(r.path, moment{
			share: cells(), contact: cells(), force: make([]float64, m.Contacts), value: cells(), mass: cells(), y: cells(),
			owed: make([]float64, len(m.Edges)), tilt: make([]float64, len(m.Edges)),
		})
	}
	return r
}

func (r *regulator) sample(ctx context.Context, g *gradient, c model.Controls, seed, index uint64) {
	r.Start(seed, index, nil)
	for k := range r.path {
		at := &r.path[k]
		at.days, at.level, at.stake = c.Time[k+1]-c.Time[k], c.Level[k], c.Stake[k]
		r.Step(ctx, c.Time[k], c.Time[k+1], at.level, at.stake)
		copy(at.share, r.Mean)
	}
	final := r.Mean
	for i, n := range r.Count {
		final[i] = float64(n) / float64(r.Agents)
	}
	r.differentiate(g, c.Start, final)
}

// differentiate needs the path's shares and controls.
func (r *regulator) differentiate(g *gradient, start, final []float64) {
	g.loss = 0
	clear(r.state)
	for k := len(r.path) - 1; k >= 0; k-- {
		at := &r.path[k]
		r.Respond(at.contact, at.force, at.share, at.level, at.stake)
		g.loss += at.days * (r.Regulator.StateCost(nil, at.share, false) + r.Regulator.AdviceCost(at.level))
		r.cross(at, at.value, r.valueRate)
		r.weigh(at, at.value)
	}
	for i, share := range r.Initial {
		money, slope := r.money(r.state[i] - start[i])
		g.loss += share * money
		r.state[i], g.Start[i] = share*slope, -share*slope
	}
	for k := range r.path {
		r.cross(&r.path[k], r.path[k].mass, r.massRate)
	}
	clear(r.state)
	g.loss += r.Regulator.StateCost(r.state, final, true)
	for k := len(r.path) - 1; k >= 0; k-- {
		at := &r.path[k]
		r.cross(at, at.y, r.costateRate)
		r.slopes(g.Level[k], g.Stake[k], at)
	}
}

// cross takes the state across a step by the midpoint rule, and leaves its mean there in middle.
func (r *regulator) cross(at *moment, middle []float64, rate func(dst, x []float64, at *moment)) {
	fastest := r.fastestExit
	for _, force := range at.force {
		fastest = max(fastest, r.fastestExit+force)
	}
	parts := math.Ceil(fastest*at.days + 1e-9)
	for range int(parts) {
		rate(r.rate, r.state, at)
		vec.AddScaled(middle, r.state, at.days/parts/2, r.rate)
		rate(r.rate, middle, at)
		vec.AddScaled(r.state, r.state, at.days/parts, r.rate)
	}
}

// money is U⁻¹ with its slope, going on straight where untrained stakes would make it overflow.
func (r *regulator) money(utility float64) (value, slope float64) {
	const steepest = 2
	a := r.RiskAversion
	if a == 0 {
		return utility, 1
	}
	value = r.Money(min(utility, steepest/a))
	slope = 1 + a*value
	return value + slope*max(0, utility-steepest/a), slope
}

func (r *regulator) weigh(at *moment, v []float64) {
	for k, e := range r.Edges {
		money, slope := r.money(v[e.To] - v[e.From] - at.stake[k])
		at.owed[k], at.tilt[k] = at.stake[k]+money, slope
	}
}

func (r *regulator) valueRate(dst, v []float64, at *moment) {
	r.weigh(at, v)
	r.AgentCosts(dst, at.level, at.contact)
	for k, e := range r.Edges {
		dst[e.From] += r.Rate(k, at.contact, at.force) * at.owed[k]
	}
}

func (r *regulator) massRate(dst, m []float64, at *moment) {
	clear(dst)
	for k, e := range r.Edges {
		// However tilted, no more can leave in a step than is there.
		flow := m[e.From] * r.Rate(k, at.contact, at.force)
		flow = min(flow*at.tilt[k], max(flow, m[e.From]/at.days/2))
		dst[e.From] -= flow
		dst[e.To] += flow
	}
}

// costateRate leaves the Hamiltonian's other derivatives in bar.
func (r *regulator) costateRate(dst, y []float64, at *moment) {
	bar, advice := &r.bar, &r.Regulator
	for i, m := range at.mass {
		gap := m * r.Weight[i] * (at.level[i] - at.contact[i])
		bar.Share[i], bar.Contact[i], bar.Level[i] = 0, -gap, gap+advice.AdviceWeight[i]*(at.level[i]-advice.Advised[i])
	}
	advice.StateCost(bar.Share, at.share, false)
	for k, e := range r.Edges {
		change := y[e.To] - y[e.From]
		if bar.Share[e.From] += r.Rate(k, at.contact, at.force) * change; k < r.Contacts {
			price := at.share[e.From]*change + at.mass[e.From]*at.owed[k]
			bar.Contact[e.From] += at.force[k] * price
			bar.Force[k], bar.Stake[k] = at.contact[e.From]*price, 0
		}
	}
	r.Pull(bar, at.contact, at.force, at.share, at.level, at.stake)
	copy(dst, bar.Share)
}

// slopes sets the gradient of one step, right after its costate.
func (r *regulator) slopes(level, stake []float64, at *moment) {
	for i, slope := range r.bar.Level {
		level[i] = at.days * slope
	}
	for k, e := range r.Edges {
		i := e.From
		slope := at.mass[i] * r.Rate(k, at.contact, at.force) * (1 - at.tilt[k])
		if k < r.Contacts {
			slope += r.bar.Stake[k]
			// A stake that pins agents to a bound has no slope, but is pulled back if they should leave it.
			wish := r.bar.Contact[i]
			if r.bar.Stake[k] == 0 && (at.contact[i] == 0 && wish < 0 || at.contact[i] == 1 && wish > 0) {
				slope -= wish * at.force[k] / r.Weight[i]
			}
		}
		stake[k] = at.days * slope
	}
}
