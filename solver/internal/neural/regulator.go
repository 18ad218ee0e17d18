package neural

import (
	"context"
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/particles"
)

// A regulator estimates the gradient of the regulator's cost from one sampled population. Jumps have no
// derivative, so the effect of the controls on the epidemic comes from the costate equations, run along
// the sampled path. They are those of the deterministic contract, with v the utility owed to an agent,
// m its costate and y that of the shares.
type regulator struct {
	*particles.Population
	path []moment
	aims model.Aims
	// bar holds derivatives, laid out like a row.
	bar []float64
	// state is v, m or y on its way, and rate its derivative.
	state, rate []float64
}

// A moment is one step of the sampled path, with v and m in its middle.
type moment struct {
	days                float64
	row, value, mass, y []float64
	// By edge: Δv with the premium for the risk that the stake leaves, and the slope of that in Δv.
	owed, tilt []float64
}

func newRegulator(m *model.Model, agents, steps int) *regulator {
	cells := func() []float64 { return make([]float64, m.Cells()) }
	r := &regulator{Population: particles.New(m, agents), aims: m.NewAims(), bar: make([]float64, m.AllStakes.To), state: cells(), rate: cells()}
	for range steps {
		r.path = append(r.path, moment{
			row: make([]float64, m.AllStakes.To), value: cells(), mass: cells(), y: cells(),
			owed: make([]float64, len(m.Edges)), tilt: make([]float64, len(m.Edges)),
		})
	}
	return r
}

func (r *regulator) sample(ctx context.Context, g *gradient, c model.Controls, seed, index uint64) {
	r.Start(seed, index, nil)
	for k := range r.path {
		at := &r.path[k]
		at.days = c.Time[k+1] - c.Time[k]
		r.Step(ctx, c.Time[k], c.Time[k+1], c.Values[k], c.Stake[k])
		copy(at.row, r.AtMean())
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
		g.loss += at.days * (r.termsCost(at.row, r.Share.Of(at.row), false) + r.Regulator.AdviceCost(r.Level.Of(at.row)))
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
	clear(r.bar)
	g.loss += r.termsCost(r.path[len(r.path)-1].row, final, true)
	copy(r.state, r.Share.Of(r.bar))
	for k := len(r.path) - 1; k >= 0; k-- {
		at := &r.path[k]
		r.cross(at, at.y, r.costateRate)
		r.slopes(g.Values[k], g.Stake[k], at)
	}
}

// termsCost sums the regulator's daily or final terms, and adds their gradient to bar.
func (r *regulator) termsCost(row, share []float64, final bool) (total float64) {
	for k := range r.Regulator.Terms {
		if term := &r.Regulator.Terms[k]; term.Final == final {
			cost, slope := term.Cost(r.aims.Read(&term.Gauge, row, share))
			r.aims.Weigh(r.bar, &term.Gauge, slope)
			total += cost
		}
	}
	return total
}

// cross takes the state across a step by the midpoint rule, and leaves its mean there in middle.
func (r *regulator) cross(at *moment, middle []float64, rate func(dst, x []float64, at *moment)) {
	r.Load(at.row)
	fastest := r.FastestExit
	for _, force := range r.Hazard.Of(at.row) {
		fastest = max(fastest, r.FastestExit+force)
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
	stake := r.AllStakes.Of(at.row)
	for k, e := range r.Edges {
		money, slope := r.money(v[e.To] - v[e.From] - stake[k])
		at.owed[k], at.tilt[k] = stake[k]+money, slope
	}
}

func (r *regulator) valueRate(dst, v []float64, at *moment) {
	r.weigh(at, v)
	r.Pay(dst, r.Level.Of(at.row), r.Action.Of(at.row), at.owed)
}

func (r *regulator) massRate(dst, m []float64, at *moment) {
	clear(dst)
	for k, e := range r.Edges {
		// However tilted, no more can leave in a step than is there.
		flow := m[e.From] * r.Rate[k]
		flow = min(flow*at.tilt[k], max(flow, m[e.From]/at.days/2))
		dst[e.From] -= flow
		dst[e.To] += flow
	}
}

// costateRate leaves the Hamiltonian's other derivatives in bar.
func (r *regulator) costateRate(dst, y []float64, at *moment) {
	r.Hamiltonian(r.bar, at.row, &model.Costate{Share: y, Value: at.mass, Owed: at.owed}, model.InLevers)
	r.termsCost(at.row, r.Share.Of(at.row), false)
	r.Regulator.AdviceVJP(r.Level.Of(r.bar), r.Level.Of(at.row))
	r.ResponseVJP(r.bar, at.row)
	copy(dst, r.Share.Of(r.bar))
}

// slopes sets the gradient of one step, right after its costate.
func (r *regulator) slopes(announced, stake []float64, at *moment) {
	for i, slope := range r.Announced.Of(r.bar) {
		announced[i] = at.days * slope
	}
	for k, e := range r.Edges {
		slope := at.mass[e.From] * r.Rate[k] * (1 - at.tilt[k])
		if k < r.Acting {
			response := r.Stake.Of(r.bar)[k]
			slope += response
			// A stake that pins agents to a bound has no slope, but is pulled back if they should leave it.
			wish, action := r.Action.Of(r.bar)[e.Action], r.Action.Of(at.row)[e.Action]
			if response == 0 && (action == 0 && wish < 0 || action == 1 && wish > 0) {
				slope -= wish * r.Hazard.Of(at.row)[k] / r.Weight[e.Action]
			}
		}
		stake[k] = at.days * slope
	}
}
