package particles

import "cordon/solver/internal/model"

// A box is a range of counts and of time, with bounds that hold all over it.
type box struct {
	*model.Enclosure
	fewest, most []int
	// batch is the number of people who take each edge together. Batches come at 1/batch of the rate of people.
	batch []int
	// reach[k+1] sums the upper bounds on those rates up to edge k, and sure[k] is the lower bound of edge k.
	reach, sure []float64

	aims, watches model.Range
	// alert says that somewhere in the box a formula may fail, a limit reach a new peak, or a rule switch.
	alert bool

	unit float64
	// A batch is at most largest, and at most 1/detail of the cell that it leaves and of the one that it enters.
	largest, detail int
}

// A box lets a count move by a part of itself, but by no more than so many jumps: a wider box lasts longer, and
// thins more.
const slackPart, slackJumps = 64, 256

func newBox(m *model.Model, o Options) box {
	// Batches reach their full size in cells that hold a hundredth of the population.
	const fullFrom = 100
	b := box{
		Enclosure: model.NewEnclosure(m), fewest: make([]int, m.Cells()), most: make([]int, m.Cells()), batch: make([]int, len(m.Edges)),
		reach: make([]float64, len(m.Edges)+1), sure: make([]float64, len(m.Edges)),
		aims: m.NewRange(&m.Regulator.Formulas), watches: m.NewRange(&m.Watches),
		unit: 1 / float64(o.People), largest: o.People / o.Agents, detail: max(o.Agents/fullFrom, slackPart),
	}
	for k := range b.batch {
		b.batch[k] = 1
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

// enclose puts a box around the present counts, and returns the time until which it holds. Where a formula's
// bounds are loose, as near a division by 0, the box shrinks: first to the counts themselves, and then in time.
func (p *Population) enclose(t, end float64) (until float64) {
	const mostHalvings = 40
	b := &p.box
	for k := 0; k < len(b.batch) && b.largest > 1; k++ {
		e := &p.Edges[k]
		b.batch[k] = min(max(min(p.Count[e.From], p.Count[e.To])/b.detail, 1), b.largest)
	}
	low, high := p.Share.Of(b.Low), p.Share.Of(b.High)
	for i, n := range p.Count {
		slack := min(n/slackPart, slackJumps*b.largest) + min(n, 2)
		b.fewest[i], b.most[i] = n-slack, n+slack
		low[i], high[i] = float64(n-slack)*b.unit, float64(n+slack)*b.unit
	}
	until = end
	for tries := 0; p.boundRates(t, until) && p.Coefs.Machine.Depends != 0 && tries < mostHalvings; tries++ {
		if tries == 0 {
			copy(b.fewest, p.Count)
			copy(b.most, p.Count)
			copy(low, p.place(t))
			copy(high, low)
		} else if middle := (t + until) / 2; middle > t && len(p.Clock) > 0 {
			until = middle
		} else {
			break
		}
	}
	b.alert = p.needsInspection()
	return until
}

// boundRates reports whether the bounds are so loose that many candidates would be wasted.
func (p *Population) boundRates(from, to float64) (loose bool) {
	const looseRatio, fewCandidates = 4, 16
	b := &p.box
	if len(p.Clock) > 0 {
		p.SetTime(b.Low, from, p.middle)
		p.SetTime(b.High, to, p.middle)
	}
	b.Enclose(!p.Options.Comply)
	sure, total := 0.0, 0.0
	for k := range b.sure {
		i := p.Edges[k].From
		least, most := float64(b.fewest[i])*b.Least[k], float64(b.most[i])*b.Most[k]
		if n := b.batch[k]; n > 1 {
			least, most = least/float64(n), most/float64(n)
		}
		sure, total = sure+least, total+most
		b.sure[k], b.reach[k+1] = least, total
	}
	return total > looseRatio*sure && total*(to-from) > fewCandidates
}
