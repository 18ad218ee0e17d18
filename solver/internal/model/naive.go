package model

import "slices"

// placeNaive puts a whole group into its susceptible cells without immunity, in their initial proportions.
// A cell has some immunity if it is less easily infected than another that leads to it, or that catches the
// same infection: the recovered who can be reinfected, or the vaccinated. The recovered are never without
// it, even where a second infection is the easier one.
func (g *NextGeneration) placeNaive(share []float64, group int) {
	in, cells, ease := g.instant, g.cells[:0], g.ease
	clear(ease)
	for j, s := range in.Sources {
		if s.Edge%in.Groups != group {
			continue
		}
		if from := in.Edges[s.Edge].From; !in.Carrier[from] {
			if ease[from/in.Groups] += in.hazardRate[s.Edge] * in.infectivity[j]; !slices.Contains(cells, from) {
				cells = append(cells, from)
			}
		}
	}
	slices.Sort(cells)
	g.cells = append(cells, cells...)
	naive := slices.DeleteFunc(g.cells[len(cells):], func(i int) bool {
		return slices.ContainsFunc(cells, func(other int) bool {
			if in.recoversFrom(i, other) || in.recoversFrom(other, i) {
				return in.recoversFrom(i, other)
			}
			return ease[other/in.Groups] > ease[i/in.Groups] && (in.catchAlike(other, i) || in.leadsTo(other, i))
		})
	})
	total := 0.0
	for _, i := range naive {
		total += in.Initial[i]
	}
	for k, i := range naive {
		if total > 0 {
			share[i] = in.Initial[i] / total * in.Size[group]
		} else if k == 0 {
			share[i] = in.Size[group]
		}
	}
}

// recoversFrom reports whether an infection ends in one cell and never in another, which leads to it for good.
func (m *Model) recoversFrom(cell, other int) bool {
	recovered := func(i int) bool {
		return slices.ContainsFunc(m.Edges, func(e Edge) bool { return e.To == i && m.Carrier[e.From] })
	}
	// The vaccinated also lead to the susceptible for good, where a vaccine wanes and infection leaves no immunity.
	infectedOnly := !slices.ContainsFunc(m.Edges[m.Contacts:], func(e Edge) bool { return e.From == other && e.To == cell })
	return recovered(cell) && !recovered(other) && infectedOnly && m.leadsTo(other, cell) && !m.leadsTo(cell, other)
}

// catchAlike reports whether infection takes two cells to the same one.
func (m *Model) catchAlike(a, b int) bool {
	contacts := m.Edges[:m.Contacts]
	return slices.ContainsFunc(contacts, func(e Edge) bool {
		return e.From == a && slices.ContainsFunc(contacts, func(f Edge) bool { return f.From == b && f.To == e.To })
	})
}

// leadsTo reports whether some chain of edges leads from one cell to another.
func (m *Model) leadsTo(from, to int) bool {
	// With room for every state, the list stays on the stack.
	reached := append(make([]int, 0, 64), from)
	for next := 0; next < len(reached); next++ {
		for k := from % m.Groups; k < len(m.Edges); k += m.Groups {
			if e := m.Edges[k]; e.From == reached[next] && !slices.Contains(reached, e.To) {
				reached = append(reached, e.To)
			}
		}
	}
	return slices.Contains(reached, to)
}
