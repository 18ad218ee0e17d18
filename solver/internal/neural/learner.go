package neural

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// A learner is the three networks, with the controls that they give on the time grid. z has one output
// for each edge, so the agent's state picks its outputs; y₀ takes the state as a one-hot input.
type learner struct {
	model.Controls
	model *model.Model
	// λ is nil where the announcement is the model's fixed policy. Otherwise it has one output for each of dials.
	z, lambda, y0 *Network
	dials         []dial
	// The outputs are about 1 in size: a stake or a start is its output times a scale.
	stakeScale, startScale []float64
	// period gives each step's row of λ.
	period []int
	steps  int
}

// A dial is a lever or a shared level, whose Columns are those of an announcement. Its value is base + scale·output.
type dial struct {
	policy.Control
	base, scale float64
}

// newDials starts the levers at normal, and the levels at a part of the way from their lowest to the advice for
// those at risk, and at the advice for others.
func newDials(m *model.Model, part float64) (dials []dial) {
	r, levers := &m.Regulator, m.Policy.Levers
	for k := range levers {
		c := policy.Control{Columns: []int{k}, Low: r.Lowest[k], High: r.Highest[k]}
		dials = append(dials, dial{c, m.Policy.Standing[k], c.High - c.Low})
	}
	for _, cells := range m.LevelSets() {
		c := policy.Control{Low: r.Lowest[levers+cells[0]], High: r.Highest[levers+cells[0]]}
		for _, i := range cells {
			c.Columns = append(c.Columns, levers+i)
		}
		base := model.Clip(r.Advised[cells[0]], c.Low, c.High)
		if m.AtRisk[cells[0]] {
			base = c.Low + part*(base-c.Low)
		}
		dials = append(dials, dial{c, base, 1})
	}
	return dials
}

// timeGrid cuts the horizon into about 120 steps, with an edge at each cut and wherever a parameter changes.
func timeGrid(m *model.Model, cuts []float64) []float64 {
	const steps = 120
	cuts = policy.TidyCuts(m.AppendBreaks(slices.Clone(cuts)), m.Begin, m.Days)
	times := []float64{m.Begin}
	for k, end := range cuts[1:] {
		parts := int(math.Max(1, math.Round(steps*(end-cuts[k])/(m.Days-m.Begin))))
		for part := parts - 1; part >= 0; part-- {
			times = append(times, end-(end-cuts[k])*float64(part)/float64(parts))
		}
	}
	return times
}

// middles returns the middle of each step, on a horizon from −1 to 1.
func middles(times []float64) []float64 {
	inputs, first, last := make([]float64, len(times)-1), times[0], times[len(times)-1]
	for k := range inputs {
		inputs[k] = (times[k]+times[k+1]-2*first)/(last-first) - 1
	}
	return inputs
}

// newLearner takes what λ sets, or nil if the policy is fixed.
func newLearner(m *model.Model, o Options, dials []dial) *learner {
	random, cuts := rand.New(rand.NewPCG(o.Seed, 1)), m.ReviewDates()
	if dials == nil {
		cuts = m.Policy.AppendDates(nil)
	}
	p := &learner{model: m, dials: dials}
	p.Time, p.Start = timeGrid(m, cuts), make([]float64, m.Cells())
	if dials == nil || m.Regulator.ReviewEvery == 0 {
		cuts = p.Time
	}
	shape := func(outputs int) []int {
		return slices.Concat([]int{1}, slices.Repeat([]int{o.Width}, o.Layers), []int{outputs})
	}
	oneHot := make([]float64, m.Cells()*m.Cells())
	for i := range m.Cells() {
		oneHot[i*m.Cells()+i] = 1
	}
	p.z, p.y0 = newNetwork("z", shape(len(m.Edges)), middles(p.Time), random), newNetwork("y0", []int{m.Cells(), 1}, oneHot, random)
	periods := policy.Schedule{Time: cuts}
	for k, end := range p.Time[1:] {
		middle := (p.Time[k] + end) / 2
		p.Stake, p.Values = append(p.Stake, make([]float64, len(m.Edges))), append(p.Values, slices.Clone(m.Schedule.At(middle)))
		p.period = append(p.period, periods.Step(middle))
	}
	if dials != nil {
		p.lambda = newNetwork("lambda", shape(len(dials)), middles(cuts), random)
	}
	p.setScales()
	return p
}

// setScales takes the size of a cell's costs from what it would cost to stay there until leaving, and
// then in the cells that follow, as of the first day. Nothing but the order of magnitude matters.
func (p *learner) setScales() {
	m := p.model
	in, row := model.NewInstant(m), make([]float64, m.Stake.To)
	m.SetTime(row, m.Begin, m.Begin)
	copy(m.Announced.Of(row), m.Policy.Standing)
	in.Comply(row, m.Initial)
	daily, exit, size := make([]float64, m.Cells()), make([]float64, m.Cells()), make([]float64, m.Cells())
	in.NetCosts(daily, m.Level.Of(row), m.Action.Of(row))
	for k := m.Acting; k < len(m.Edges); k++ {
		exit[m.Edges[k].From] += in.Rate[k]
	}
	days := m.Days - m.Begin
	for range m.States {
		next := make([]float64, m.Cells())
		for k := m.Acting; k < len(m.Edges); k++ {
			next[m.Edges[k].From] += in.Rate[k] * size[m.Edges[k].To]
		}
		for i := range size {
			end := math.Abs(m.FinalCost[i]-m.Utility(m.Payment[i])) / days
			size[i] = (next[i] + math.Abs(daily[i]) + end) / (exit[i] + 1/days)
		}
	}
	floor := 0.1
	for _, e := range m.Edges[:m.Contacts] {
		floor = max(floor, size[e.To])
	}
	for _, s := range size {
		p.startScale = append(p.startScale, max(s, floor))
	}
	for _, e := range m.Edges {
		p.stakeScale = append(p.stakeScale, max(p.startScale[e.From], p.startScale[e.To]))
	}
}

func (p *learner) networks() []*Network {
	if p.lambda == nil {
		return []*Network{p.z, p.y0}
	}
	return []*Network{p.z, p.lambda, p.y0}
}

// evaluate sets the controls from the weights. A contract's y₀ is shifted to have the mean κ, so that the
// reservation constraint holds at every iteration.
func (p *learner) evaluate() {
	for _, n := range p.networks() {
		n.forward()
	}
	for i, scale := range p.startScale {
		p.Start[i] = scale * p.y0.output(i)[0]
	}
	for k, period := range p.period {
		floats.MulTo(p.Stake[k], p.z.output(k), p.stakeScale)
		for j := range p.dials {
			d := &p.dials[j]
			d.Set(p.Values[k], model.Clip(d.base+d.scale*p.lambda.output(period)[j], d.Low, d.High))
		}
	}
	if p.lambda != nil {
		floats.AddConst(p.model.Regulator.Reservation-floats.Dot(p.model.Initial, p.Start), p.Start)
	}
}

// A gradient holds a loss with its derivatives in the controls.
type gradient struct {
	loss float64
	model.Controls
}

func (p *learner) newGradient() *gradient {
	g := &gradient{}
	g.Start = make([]float64, p.model.Cells())
	for range p.period {
		g.Values, g.Stake = append(g.Values, make([]float64, p.model.Announced.Len())), append(g.Stake, make([]float64, len(p.model.Edges)))
	}
	return g
}

// absorb adds a gradient to the slopes of the outputs.
func (p *learner) absorb(g *gradient) {
	shift := 0.0
	if p.lambda != nil {
		shift = floats.Sum(g.Start)
	}
	for i, slope := range g.Start {
		p.y0.outputSlope(i)[0] += (slope - shift*p.model.Initial[i]) * p.startScale[i]
	}
	for k, period := range p.period {
		for e, slope := range g.Stake[k] {
			p.z.outputSlope(k)[e] += slope * p.stakeScale[e]
		}
		for j := range p.dials {
			p.lambda.outputSlope(period)[j] += p.dials[j].scale * p.dials[j].Sum(g.Values[k])
		}
	}
}

// learn takes one step along the gradients absorbed.
func (p *learner) learn(rate float64) {
	// A dial beyond a bound is pushed no further, but may be pulled back.
	for row := 0; p.lambda != nil && row <= p.period[len(p.period)-1]; row++ {
		slopes := p.lambda.outputSlope(row)
		for i, x := range p.lambda.output(row) {
			d := &p.dials[i]
			if x = d.base + d.scale*x; x <= d.Low && slopes[i] > 0 || x >= d.High && slopes[i] < 0 {
				slopes[i] = 0
			}
		}
	}
	p.steps++
	for _, n := range p.networks() {
		n.backward()
		// An output moves by the sum of its inputs' steps, so more inputs get shorter ones. Those of y₀ are one-hot.
		inputs := n.Sizes[len(n.Sizes)-2]
		if n == p.y0 {
			inputs = 1
		}
		n.adam(rate*10/float64(max(inputs, 3)), p.steps)
	}
}
