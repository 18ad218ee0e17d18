package layered

import (
	"cmp"
	"slices"
)

// A cell is a place in a layer: a box, an arrow's valve and label, or a stretch of a long arrow.
type cell struct {
	// box and label are indices of a box and of an arrow, or −1.
	box, label    int
	before, after []*cell
	layer         int
	y             float64
}

type layer struct {
	cells       []*cell
	left, right float64
}

// rankBoxes finds the arrows that close a circle, and gives every box a layer after those that feed it.
func (a *arranger) rankBoxes() {
	g := a.Graph
	a.rank, a.returns = slices.Repeat([]int{-1}, g.Boxes), make([]bool, len(g.Arrows))
	leaving, entered := make([][]int, g.Boxes), make([]bool, g.Boxes)
	for k, arrow := range g.Arrows {
		leaving[arrow.From] = append(leaving[arrow.From], k)
		a.rank[arrow.From], a.rank[arrow.To] = 0, 0
	}
	order := a.breakCircles(leaving)
	for _, box := range slices.Backward(order) {
		for _, k := range leaving[box] {
			if to := g.Arrows[k].To; !a.returns[k] {
				a.rank[to], entered[to] = max(a.rank[to], a.rank[box]+2), true
			}
		}
	}
	// A box that nothing feeds stands next to the first one that it feeds.
	for box, arrows := range leaving {
		if len(arrows) > 0 && !entered[box] {
			first := slices.MinFunc(arrows, func(k, l int) int { return a.rank[g.Arrows[k].To] - a.rank[g.Arrows[l].To] })
			a.rank[box] = max(0, a.rank[g.Arrows[first].To]-2)
		}
	}
	// A box with only a link stands where it is most likely to be joined on.
	for _, link := range g.Links {
		if a.rank[link.Box] < 0 {
			a.rank[link.Box] = a.rank[g.Arrows[link.Arrow].To] + 2
		}
	}
}

// breakCircles marks the return arrows, and lists the boxes so that all other arrows lead to earlier ones.
func (a *arranger) breakCircles(leaving [][]int) (order []int) {
	seen, open := make([]bool, len(leaving)), make([]bool, len(leaving))
	var visit func(box int)
	visit = func(box int) {
		if seen[box] {
			return
		}
		seen[box], open[box] = true, true
		for _, k := range leaving[box] {
			to := a.Graph.Arrows[k].To
			a.returns[k] = open[to]
			visit(to)
		}
		open[box], order = false, append(order, box)
	}
	for box := range leaving {
		visit(box)
	}
	return order
}

// labelLayer is the odd layer nearest to an arrow's middle. A return arrow passes outside the boxes,
// so its label may lie in their layer if it is no wider.
func (a *arranger) labelLayer(k int) int {
	arrow := a.Graph.Arrows[k]
	middle := (a.rank[arrow.From] + a.rank[arrow.To]) / 2
	if a.returns[k] && arrow.LabelSize.X <= a.Graph.BoxSize.X {
		return middle
	}
	return middle | 1
}

func (a *arranger) fillLayers() {
	a.layers = make([]layer, slices.Max(append([]int{-1}, a.rank...))+1)
	add := func(c *cell) *cell {
		a.layers[c.layer].cells = append(a.layers[c.layer].cells, c)
		return c
	}
	boxes := make([]*cell, len(a.rank))
	for box, rank := range a.rank {
		if rank >= 0 {
			boxes[box] = add(&cell{box: box, label: -1, layer: rank})
		}
	}
	a.chains = make([][]*cell, len(a.Graph.Arrows))
	for k, arrow := range a.Graph.Arrows {
		if a.returns[k] {
			continue
		}
		chain := []*cell{boxes[arrow.From]}
		for at := a.rank[arrow.From] + 1; at < a.rank[arrow.To]; at++ {
			chain = append(chain, add(&cell{box: -1, label: -1, layer: at}))
			if at == a.labelLayer(k) {
				chain[len(chain)-1].label = k
			}
		}
		chain = append(chain, boxes[arrow.To])
		for i := 1; i < len(chain); i++ {
			chain[i-1].after, chain[i].before = append(chain[i-1].after, chain[i]), append(chain[i].before, chain[i-1])
		}
		a.chains[k] = chain
	}
}

func meanY(cells []*cell, otherwise float64) float64 {
	if len(cells) == 0 {
		return otherwise
	}
	sum := 0.0
	for _, c := range cells {
		sum += c.y
	}
	return sum / float64(len(cells))
}

// orderLayers lessens crossings by sorting each layer by its neighbours' mean place, back and forth.
func (a *arranger) orderLayers() {
	sortBy := func(l layer, neighbours func(*cell) []*cell) {
		for _, c := range l.cells {
			c.y = meanY(neighbours(c), c.y)
		}
		slices.SortStableFunc(l.cells, func(c, d *cell) int { return cmp.Compare(c.y, d.y) })
		for i, c := range l.cells {
			c.y = float64(i) - float64(len(l.cells)-1)/2
		}
	}
	for _, l := range a.layers {
		sortBy(l, func(*cell) []*cell { return nil })
	}
	for range 4 {
		for _, l := range slices.Backward(a.layers) {
			sortBy(l, func(c *cell) []*cell { return c.after })
		}
		for _, l := range a.layers {
			sortBy(l, func(c *cell) []*cell { return c.before })
		}
	}
}
