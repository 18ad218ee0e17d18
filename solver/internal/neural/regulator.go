package neural

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/particles"
)

// A regulator estimates the gradient of the regulator's cost from one sampled population. Jumps have no
// derivative, so the effect of the controls on the epidemic comes from the costate equations, run along
// the sampled path. They are those of the deterministic contract, with y the costate of the shares. Risk-neutral
// agents cost the regulator just what they bear; for others, v is the utility owed to one, and m its costate.
type regulator struct {
	*particles.Population
	path []moment
	// bar holds derivatives, laid out like a row.
	bar []float64
	// state is v, m or y on its way, rate its derivative, and middle its value half a step on.
	state, rate, middle []float64
	tamed               []float64
}

// A moment is one step of the sampled path, with the row in its middle.
type moment struct {
	days, discount float64
	row            []float64
	// Costate has m there, and by edge Δv with the premium for the risk that the stake leaves. tilt is the slope
	// of that in Δv.
	model.Costate
	tilt []float64
}

func newRegulator(m *model.Model, o *Options, steps int) *regulator {
	cells := func() []float64 { return make([]float64, m.Cells()) }
	r := &regulator{
		Population: particles.New(m, particles.Options{People: o.People, Agents: o.Agents}), path: make([]moment, steps),
		bar: make([]float64, m.AllStakes.To), state: cells(), rate: cells(), middle: cells(), tamed: make([]float64, len(m.Edges)),
	}
	for k := range r.path {
		at := &r.path[k]
		if at.row, at.Social = make([]float64, m.AllStakes.To), 1; m.RiskAversion > 0 {
			at.Costate, at.tilt = model.Costate{Value: cells(), Owed: make([]float64, len(m.Edges))}, make([]float64, len(m.Edges))
		}
	}
	return r
}

func (r *regulator) sample(ctx context.Context, g *gradient, c *model.Controls, seed, index uint64) {
	r.Start(seed, index, nil)
	var borne model.Burden
	g.loss = 0
	for k := range r.path {
		at, from, to := &r.path[k], c.Time[k], c.Time[k+1]
		at.days, at.discount = to-from, r.PresentValue((from+to)/2)
		r.Advance(ctx, from, c, k)
		copy(at.row, r.Mean(from, to))
		level := r.Level.Of(at.row)
		r.AddDays(&borne, at.days*at.discount, r.Share.Of(at.row), level, r.Action.Of(at.row))
		g.loss += at.days * at.discount * (r.termsCost(at.row, false) + r.Regulator.AdviceCost(level))
	}
	end := r.Now(r.Days, c, len(r.path)-1)
	r.AddFinal(&borne, r.Share.Of(end))
	if r.RiskAversion > 0 {
		g.loss += r.payment(ctx, g, c.Start)
	} else {
		g.loss += borne.Gross() - r.Regulator.Reservation
	}
	clear(r.bar)
	g.loss += r.PresentValue(r.Days) * r.termsCost(end, true)
	vec.AddScaled(r.state, r.Share.Of(r.bar), r.path[0].Social, r.FinalCost)
	for k := len(r.path) - 1; k >= 0; k-- {
		r.cross(ctx, &r.path[k], r.middle, r.costateRate)
		r.slopes(g.Values[k], g.Stake[k], &r.path[k])
	}
}

// payment returns the mean payment to risk-averse agents. It leaves v and m on the path, and the slopes in y₀ in g.
func (r *regulator) payment(ctx context.Context, g *gradient, start []float64) (mean float64) {
	copy(r.state, r.FinalCost)
	for k := len(r.path) - 1; k >= 0; k-- {
		r.cross(ctx, &r.path[k], r.middle, r.valueRate)
	}
	for i, share := range r.Initial {
		money, slope := r.money(r.state[i] - start[i])
		mean += share * money
		r.state[i], g.Start[i] = share*slope, -share*slope
	}
	for k := range r.path {
		r.cross(ctx, &r.path[k], r.path[k].Value, r.massRate)
	}
	return mean
}

// termsCost sums the regulator's daily or final terms, and weighs them for the gradient in bar.
func (r *regulator) termsCost(row []float64, final bool) (total float64) {
	for k := range r.Regulator.Terms {
		if term := &r.Regulator.Terms[k]; term.Final == final {
			cost, slope := term.Cost(r.Aims.Read(&term.Gauge, row, r.Share.Of(row)))
			r.Aims.Weigh(r.bar, &term.Gauge, slope)
			total += cost
		}
	}
	r.Aims.Flush(r.bar, row, model.InShares|model.InControls)
	return total
}

// cross takes the state across a step by the midpoint rule, and leaves its mean there in middle.
func (r *regulator) cross(ctx context.Context, at *moment, middle []float64, rate func(dst, x []float64, at *moment)) {
	r.Load(at.row)
	fastest := r.FastestExit + r.Discount
	for _, force := range r.Hazard.Of(at.row) {
		fastest = max(fastest, r.FastestExit+force)
	}
	parts := math.Ceil(fastest*at.days + 1e-9)
	for part := range int(parts) {
		// Only fast rates need so many parts. A sample that is stopped is thrown away.
		if part%64 == 63 && ctx.Err() != nil {
			return
		}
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

func (r *regulator) valueRate(dst, v []float64, at *moment) {
	stake := r.AllStakes.Of(at.row)
	r.Gaps(at.Owed, v)
	for k, gap := range at.Owed {
		money, slope := r.money(gap - stake[k])
		at.Owed[k], at.tilt[k] = stake[k]+money, slope
	}
	r.Pay(dst, r.Level.Of(at.row), r.Action.Of(at.row), at.Owed)
}

func (r *regulator) massRate(dst, m []float64, at *moment) {
	for k, tilt := range at.tilt {
		// However tilted, no more can leave in a step than is there.
		r.tamed[k] = min(tilt, max(1, 0.5/(at.days*r.Rate[k])))
	}
	r.MassRate(dst, m, r.tamed, nil)
}

// costateRate leaves the Hamiltonian's other derivatives in bar.
func (r *regulator) costateRate(dst, y []float64, at *moment) {
	at.Share = y
	r.Hamiltonian(r.bar, at.row, &at.Costate, model.InShares|model.InControls)
	r.termsCost(at.row, false)
	r.Regulator.AdviceVJP(r.Level.Of(r.bar), r.Level.Of(at.row))
	r.ResponseVJP(r.bar, at.row)
	r.FormulaVJP(r.bar)
	copy(dst, r.Share.Of(r.bar))
}

// slopes sets the gradient of one step, right after its costate.
func (r *regulator) slopes(announced, stake []float64, at *moment) {
	days := at.days * at.discount
	floats.ScaleTo(announced, days, r.Announced.Of(r.bar))
	clear(stake)
	for k, tilt := range at.tilt {
		stake[k] = days * at.Value[r.Edges[k].From] * r.Rate[k] * (1 - tilt)
	}
	for k, slope := range r.Stake.Of(r.bar) {
		// A stake that pins agents to a bound has no slope, but is pulled back if they should leave it.
		a := r.Edges[k].Action
		wish, action := r.Action.Of(r.bar)[a], r.Action.Of(at.row)[a]
		if slope == 0 && (action == 0 && wish < 0 || action == 1 && wish > 0) {
			slope = -wish * r.Hazard.Of(at.row)[k] / r.Weight[a]
		}
		stake[k] += days * slope
	}
}
