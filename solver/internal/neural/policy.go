package neural

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
)

// A policy is the three networks, with the controls that they give on the time grid. z has one output
// for each edge, so the agent's state picks its outputs; y₀ takes the state as a one-hot input.
type policy struct {
	*model.Model
	model.Controls
	// λ is nil where the levels are the model's fixed policy.
	z, lambda, y0 *Network
	// The outputs are about 1 in size: a stake or a start is its output times a scale, and a level
	// is its output plus a base.
	stakeScale, startScale, base []float64
	// period gives each step's row of λ.
	period []int
	steps  int
}

const gridSteps = 120

// timeGrid cuts the horizon into about gridSteps steps, with an edge at each cut.
func timeGrid(cuts []float64) (times []float64, period []int) {
	times = []float64{0}
	for k, end := range cuts[1:] {
		parts := int(math.Max(1, math.Round(gridSteps*(end-cuts[k])/cuts[len(cuts)-1])))
		for part := parts - 1; part >= 0; part-- {
			times, period = append(times, end-(end-cuts[k])*float64(part)/float64(parts)), append(period, k)
		}
	}
	return times, period
}

// middles returns the middle of each step, on a horizon from −1 to 1.
func middles(times []float64) []float64 {
	inputs := make([]float64, len(times)-1)
	for k := range inputs {
		inputs[k] = (times[k]+times[k+1])/times[len(times)-1] - 1
	}
	return inputs
}

// newPolicy takes the levels that λ starts from, or nil if the levels are fixed.
func newPolicy(m *model.Model, o Options, base []float64) *policy {
	random, cuts := rand.New(rand.NewPCG(o.Seed, 1)), m.Schedule.Time
	if base != nil {
		cuts = m.ReviewDates()
	}
	p := &policy{Model: m, base: base}
	p.Controls.Time, p.period = timeGrid(cuts)
	p.Start = make([]float64, m.Cells())
	shape := func(outputs int) []int {
		return slices.Concat([]int{1}, slices.Repeat([]int{o.Width}, o.Layers), []int{outputs})
	}
	oneHot := make([]float64, m.Cells()*m.Cells())
	for i := range m.Cells() {
		oneHot[i*m.Cells()+i] = 1
	}
	p.z, p.y0 = newNetwork("z", shape(len(m.Edges)), middles(p.Controls.Time), random), newNetwork("y0", []int{m.Cells(), 1}, oneHot, random)
	for k, period := range p.period {
		p.Controls.Stake, p.Values = append(p.Controls.Stake, make([]float64, len(m.Edges))), append(p.Values, make([]float64, m.Cells()))
		if base == nil {
			copy(p.Values[k], m.Schedule.Values[period])
		} else if m.Regulator.ReviewEvery == 0 {
			p.period[k], cuts = k, p.Controls.Time
		}
	}
	if base != nil {
		p.lambda = newNetwork("lambda", shape(m.Cells()), middles(cuts), random)
	}
	p.setScales()
	return p
}

// setScales takes the size of a cell's costs from what it would cost to stay there until leaving, and
// then in the cells that follow. Nothing but the order of magnitude matters.
func (p *policy) setScales() {
	exit, size := make([]float64, p.Cells()), make([]float64, p.Cells())
	values := p.Coefficients.Values
	for k := p.Contacts; k < len(p.Edges); k++ {
		exit[p.Edges[k].From] += values[p.Slots.RateOf(k)]
	}
	for range p.States {
		next := make([]float64, p.Cells())
		for k := p.Contacts; k < len(p.Edges); k++ {
			next[p.Edges[k].From] += values[p.Slots.RateOf(k)] * size[p.Edges[k].To]
		}
		for i := range size {
			size[i] = (next[i]+math.Abs(values[p.Slots.DailyCost.From+i]))/(exit[i]+1/p.Days) + math.Abs(p.Utility(p.Payment[i]))/float64(p.States)
		}
	}
	floor := 0.0
	for _, e := range p.Edges[:p.Contacts] {
		floor = max(floor, size[e.To])
	}
	floor = max(floor, 0.1)
	for _, s := range size {
		p.startScale = append(p.startScale, max(s, floor))
	}
	for _, e := range p.Edges {
		p.stakeScale = append(p.stakeScale, max(p.startScale[e.From], p.startScale[e.To]))
	}
}

func (p *policy) networks() []*Network {
	if p.lambda == nil {
		return []*Network{p.z, p.y0}
	}
	return []*Network{p.z, p.lambda, p.y0}
}

// evaluate sets the controls from the weights. A contract's y₀ is shifted to have the mean κ, so that the
// reservation constraint holds at every iteration.
func (p *policy) evaluate() {
	for _, n := range p.networks() {
		n.forward()
	}
	for i, scale := range p.startScale {
		p.Start[i] = scale * p.y0.output(i)[0]
	}
	for k, period := range p.period {
		floats.MulTo(p.Controls.Stake[k], p.z.output(k), p.stakeScale)
		if p.lambda != nil {
			for i, x := range p.lambda.output(period) {
				p.Values[k][i] = model.Clip(p.base[i]+x, p.Regulator.Lowest[i], p.Regulator.Highest[i])
			}
		}
	}
	if p.lambda != nil {
		floats.AddConst(p.Regulator.Reservation-floats.Dot(p.Initial, p.Start), p.Start)
	}
}

// A gradient holds a loss with its derivatives in the controls.
type gradient struct {
	loss float64
	model.Controls
}

func (p *policy) newGradient() *gradient {
	g := &gradient{}
	g.Start = make([]float64, p.Cells())
	for range p.period {
		g.Values, g.Stake = append(g.Values, make([]float64, p.Cells())), append(g.Stake, make([]float64, len(p.Edges)))
	}
	return g
}

// absorb adds a gradient to the slopes of the outputs.
func (p *policy) absorb(g *gradient) {
	shift := 0.0
	if p.lambda != nil {
		shift = floats.Sum(g.Start)
	}
	for i, slope := range g.Start {
		p.y0.outputSlope(i)[0] += (slope - shift*p.Initial[i]) * p.startScale[i]
	}
	for k, period := range p.period {
		for e, slope := range g.Stake[k] {
			p.z.outputSlope(k)[e] += slope * p.stakeScale[e]
		}
		if p.lambda != nil {
			floats.Add(p.lambda.outputSlope(period), g.Values[k])
		}
	}
}

// learn takes one step along the gradients absorbed.
func (p *policy) learn(rate float64) {
	// A level beyond a bound is pushed no further, but may be pulled back.
	for row := 0; p.lambda != nil && row <= p.period[len(p.period)-1]; row++ {
		slopes := p.lambda.outputSlope(row)
		for i, x := range p.lambda.output(row) {
			if x += p.base[i]; x <= p.Regulator.Lowest[i] && slopes[i] > 0 || x >= p.Regulator.Highest[i] && slopes[i] < 0 {
				slopes[i] = 0
			}
		}
	}
	p.steps++
	for _, n := range p.networks() {
		n.backward()
		// A unit moves by the sum of its inputs' steps, and y₀ has only one input that is not 0.
		n.adam(rate*10/float64(max(n.Sizes[len(n.Sizes)-2]*min(len(n.Sizes)-2, 1), 3)), p.steps)
	}
}
