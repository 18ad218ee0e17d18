package particles

import "cordon/solver/internal/model"

// A box is a range of counts, with bounds on the rate of each edge that hold all over it.
type box struct {
	fewest, most []int
	// reach[k+1] sums the upper bounds up to edge k, and sure[k] is the lower bound of edge k.
	reach, sure []float64
	low, high   []float64
	// passes is how often the bounds on forces and contacts are narrowed by each other.
	passes int
}

func newBox(m *model.Model) box {
	b := box{
		fewest: make([]int, m.Cells()), most: make([]int, m.Cells()),
		reach: make([]float64, len(m.Edges)+1), sure: make([]float64, len(m.Edges)),
		low: make([]float64, m.Stake.To), high: make([]float64, m.Stake.To), passes: 1,
	}
	for _, i := range m.AtRiskCells {
		if m.Infectious[i] {
			b.passes = 4
		}
	}
	return b
}

// pick returns the edge whose band holds x, and how far into the band x lies.
func (b *box) pick(x float64) (edge int, height float64) {
	for span := len(b.sure); span > 1; {
		half, step := span/2, 0
		// Written so as to compile to a conditional move: no processor could predict this branch.
		if x >= b.reach[edge+half] {
			step = half
		}
		edge, span = edge+step, span-half
	}
	return edge, x - b.reach[edge]
}

// enclose puts a box around the present counts. Accounts accrue at the exact rates, so with them the box
// is the one point.
func (p *Population) enclose() {
	const slackPart = 64
	b := &p.box
	if p.Accounts != nil {
		p.respond()
		copy(b.fewest, p.Count)
		copy(b.most, p.Count)
		for k := range b.sure {
			b.sure[k] = p.rate(k)
			b.reach[k+1] = b.reach[k] + b.sure[k]
		}
		return
	}
	unit := 1 / float64(p.Agents)
	for i, n := range p.Count {
		slack := n/slackPart + min(n, 2)
		b.fewest[i], b.most[i] = max(0, n-slack), n+slack
		b.low[p.Share.From+i], b.high[p.Share.From+i] = float64(b.fewest[i])*unit, float64(b.most[i])*unit
	}
	p.boundResponse()
	p.Rates(p.Action.Of(b.low), b.low)
	for k, e := range p.Edges {
		b.sure[k] = float64(b.fewest[e.From]) * p.Rate[k]
	}
	p.Rates(p.Action.Of(b.high), b.high)
	for k, e := range p.Edges {
		b.reach[k+1] = b.reach[k] + float64(b.most[e.From])*p.Rate[k]
	}
}

// boundResponse is Respond in interval arithmetic.
func (p *Population) boundResponse() {
	low, high, level, stake := p.box.low, p.box.high, p.Level.Of(p.row), p.Stake.Of(p.row)
	least, most := p.Contact.Of(low), p.Contact.Of(high)
	p.FollowLevels(p.row)
	copy(least, p.Contact.Of(p.row))
	copy(most, least)
	for _, i := range p.AtRiskCells {
		least[i], most[i] = 0, 1
	}
	for range p.box.passes {
		p.Hazards(low, p.Share.Of(low))
		p.Hazards(high, p.Share.Of(high))
		for _, c := range p.Choices {
			weakest, strongest := 0.0, 0.0
			for _, k := range c.Edges {
				a, b := low[p.Hazard.From+k]*stake[k], high[p.Hazard.From+k]*stake[k]
				weakest, strongest = weakest+min(a, b), strongest+max(a, b)
			}
			i := c.Cell
			least[i], most[i] = p.Shape.Best(level[i], strongest/p.Weight[i]), p.Shape.Best(level[i], weakest/p.Weight[i])
		}
	}
}
