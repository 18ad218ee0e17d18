package mesh

import "cordon/solver/internal/numeric/vec"

// An Integral follows the integral of a function of a mesh's rows from the start of time. It holds
// one panel at a time, and so starts afresh if asked for an earlier one.
type Integral struct {
	mesh          *Mesh
	rate          func(dst, row []float64)
	next          int
	rates, totals *Panel
}

// NewIntegral returns the integral of a function with n components.
func NewIntegral(g *Mesh, n int, rate func(dst, row []float64)) *Integral {
	panels := g.arena.newPanels(2, n)
	clear(panels[1].values)
	return &Integral{mesh: g, rate: rate, rates: &panels[0], totals: &panels[1]}
}

// At sets dst to the integral up to t.
func (in *Integral) At(dst []float64, t float64) {
	if t < in.totals.From {
		in.next = 0
		clear(in.totals.values)
	}
	for in.next == 0 || t > in.totals.To && in.next < len(in.mesh.Panels) {
		in.advance()
	}
	in.totals.At(dst, Columns{To: len(dst)}, t)
}

// running[k] integrates the quartic from point 0 to point k+1, in units of length/2880.
var running = [Points - 1][Points]float64{
	{251, 646, -264, 106, -19},
	{232, 992, 192, 32, -8},
	{243, 918, 648, 378, -27},
	{224, 1024, 384, 1024, 224},
}

func (in *Integral) advance() {
	p, rates, totals := &in.mesh.Panels[in.next], in.rates, in.totals
	in.next++
	for point := range Points {
		in.rate(rates.Row(point), p.Row(point))
	}
	totals.From, totals.To = p.From, p.To
	copy(totals.Row(0), totals.Row(Points-1))
	unit := (p.To - p.From) / 2880
	for point, w := range &running {
		row := totals.Row(point + 1)
		weights := [4]float64{unit * w[0], unit * w[1], unit * w[2], unit * w[3]}
		vec.AddFour(row, totals.Row(0), &weights, rates.Row(0), rates.Row(1), rates.Row(2), rates.Row(3))
		vec.AddScaled(row, row, unit*w[4], rates.Row(4))
	}
}

// Accumulate replaces one column by its integral over time, which begins at start.
func (g *Mesh) Accumulate(column int, start float64) {
	for k := range g.Panels {
		p := &g.Panels[k]
		var rate Quartic
		for point := range rate {
			rate[point] = p.Row(point)[column]
		}
		p.Row(0)[column] = start
		for point, w := range &running {
			sum := w[0]*rate[0] + w[1]*rate[1] + w[2]*rate[2] + w[3]*rate[3] + w[4]*rate[4]
			p.Row(point + 1)[column] = start + sum*p.Length()/2880
		}
		start = p.Row(Points - 1)[column]
	}
}

// Value is one column at a time, which is taken at the nearest end if it lies beyond.
func (g *Mesh) Value(column int, t float64) float64 {
	p := g.Find(t)
	q := Quartic{p.Row(0)[column], p.Row(1)[column], p.Row(2)[column], p.Row(3)[column], p.Row(4)[column]}
	return q.At(min(max((t-p.From)/p.Length(), 0), 1))
}
