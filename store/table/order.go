package table

import (
	"math"
	"slices"
)

const sortedByAge = "The age bands were out of order, and now run from the youngest."

// ByAge puts age bands in order from the youngest, and reports whether any moved.
func (s Sizes) ByAge() (Sizes, bool) {
	order := ageOrder(s.Labels)
	if order == nil {
		return s, false
	}
	return Sizes{Labels: pick(s.Labels, order), Values: pick(s.Values, order), Notes: append(slices.Clone(s.Notes), sortedByAge)}, true
}

// ByAge is [Sizes.ByAge] for rows and columns alike.
func (m Matrix) ByAge() (Matrix, bool) {
	order := ageOrder(m.Labels)
	if order == nil {
		return m, false
	}
	m.Notes = append(slices.Clone(m.Notes), sortedByAge)
	return m.picked(order), true
}

func (m Matrix) picked(order []int) Matrix {
	values := pick(m.Values, order)
	for g, row := range values {
		values[g] = pick(row, order)
	}
	return Matrix{Labels: pick(m.Labels, order), Values: values, Notes: m.Notes}
}

// Beside returns age bands in the order of a matrix that does not name its groups. That is from the
// youngest, unless the contacts balance clearly better as the sizes stand.
func (s Sizes) Beside(contacts [][]float64) Sizes {
	sorted, moved := s.ByAge()
	if moved && imbalance(contacts, s.Values) < imbalance(contacts, sorted.Values)/3 {
		s.Notes = append(slices.Clone(s.Notes), "The age bands do not run from the youngest. "+
			"They keep their order, since the contacts between groups balance only so.")
		return s
	}
	return sorted
}

// imbalance is the share of contacts between groups that only one side reports.
func imbalance(contacts [][]float64, sizes []float64) float64 {
	if len(contacts) != len(sizes) || slices.ContainsFunc(contacts, func(row []float64) bool { return len(row) != len(sizes) }) {
		return math.NaN()
	}
	var gap, all float64
	for g := range sizes {
		for h := range g {
			there, back := sizes[g]*contacts[g][h], sizes[h]*contacts[h][g]
			gap, all = gap+math.Abs(there-back), all+there+back
		}
	}
	return gap / all
}
