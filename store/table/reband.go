package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/store/internal/wording"
)

func checkBands(starts []int) error {
	for i, start := range starts {
		if start < 0 || start > oldest || i > 0 && start <= starts[i-1] {
			return errors.New("give the bands as the first age of each, rising, as in 0, 20, 65")
		}
	}
	return nil
}

// A rebanding says which of the wanted bands each of a table's groups goes into.
type rebanding struct {
	own   []band
	into  []int
	names []string
	notes notes
}

// ownBands returns the ages of a table's n groups. Without labels, only the two layouts that
// published collections have can be told.
func ownBands(labels []string, n int) (bands []band, said notes, err error) {
	if labels != nil {
		if bands, _ = bandsOf(labels); bands == nil {
			odd := labels[max(0, slices.IndexFunc(labels, func(label string) bool { return !isBand(label) }))]
			return nil, nil, fmt.Errorf("%s is not an age band; to be put into bands, groups need names such as 0-4 and 85+",
				wording.Quote(odd))
		}
		if first, second, found := overlap(labels); found {
			return nil, nil, fmt.Errorf("the ages %s and %s overlap; keep one set of bands", wording.Quote(first), wording.Quote(second))
		}
		return bands, nil, nil
	}
	width := 1
	switch {
	case n >= 15 && n <= 21:
		width = 5
	case n < 60 || n > oldest:
		return nil, nil, fmt.Errorf("the table does not say which ages its %d groups have; name them, as in 0-4 and 85+", n)
	}
	for i := range n {
		bands = append(bands, band{i * width, (i + 1) * width})
	}
	bands[n-1].to = endless
	said.add("The table does not name its %d groups, which were taken as the ages %s, %s … %s.", n, bands[0], bands[1], bands[n-1])
	return bands, said, nil
}

func newRebanding(labels []string, n int, starts []int) (b rebanding, err error) {
	if err = checkBands(starts); err == nil {
		b.own, b.notes, err = ownBands(labels, n)
	}
	if err != nil {
		return b, err
	}
	wanted := make([]band, len(starts))
	for i, start := range starts {
		if wanted[i] = (band{start, endless}); i+1 < len(starts) {
			wanted[i].to = starts[i+1]
		}
		b.names = append(b.names, wanted[i].String())
	}
	for _, own := range b.own {
		i := slices.IndexFunc(wanted, func(w band) bool { return w.from <= own.from && own.from < w.to })
		switch {
		case i < 0:
			return b, fmt.Errorf("the bands leave out the table's ages %s; start the first band at %d", own, own.from)
		case own.to > wanted[i].to && wanted[i].to < endless:
			return b, fmt.Errorf("the table's ages %s cannot be split at %d; start that band at %d, or use a table with finer ages",
				own, wanted[i].to, own.from)
		case own.to < endless && own.to <= oldest && !slices.ContainsFunc(b.own, func(next band) bool { return next.from == own.to }):
			if slices.ContainsFunc(b.own, func(later band) bool { return later.from > own.to }) {
				return b, fmt.Errorf("the table lacks the age %d; add it, with 0 if there is nobody", own.to)
			}
			b.notes.add("The table ends at the age of %d.", own.to-1)
		}
		b.into = append(b.into, i)
	}
	for i, w := range wanted {
		if !slices.Contains(b.into, i) {
			return b, fmt.Errorf("the table has nobody's age in the band %s; leave that band out", w)
		}
	}
	b.notes.add("The table's %d ages were put into %d bands, from %s to %s.", n, len(wanted), wanted[0], wanted[len(wanted)-1])
	return b, nil
}

func (s Sizes) ageLabels() []string {
	if s.Labels == nil && len(s.ages) == len(s.Values) {
		return s.ages
	}
	return s.Labels
}

// InBands adds up sizes by age into bands that start at these ages. No age of the table is split.
func (s Sizes) InBands(starts []int) (Sizes, error) {
	b, err := newRebanding(s.ageLabels(), len(s.Values), starts)
	if err != nil {
		return Sizes{}, err
	}
	values := make([]float64, len(starts))
	for i, size := range s.Values {
		values[b.into[i]] += size
	}
	return Sizes{Labels: b.names, Values: values, Notes: slices.Concat(s.Notes, b.notes)}, nil
}

// InBands is [Sizes.InBands] for contacts: columns are added up, and rows are averaged over the people
// in them. people may be coarser than the matrix, or empty.
func (m Matrix) InBands(starts []int, people Sizes) (Matrix, error) {
	labels := m.Labels
	if own, _ := people.ByAge(); labels == nil && len(own.Labels) == len(m.Values) {
		labels = own.Labels
	}
	b, err := newRebanding(labels, len(m.Values), starts)
	if err != nil {
		return Matrix{}, err
	}
	weights := b.weights(people)
	values, totals := make([][]float64, len(starts)), make([]float64, len(starts))
	for g, weight := range weights {
		totals[b.into[g]] += weight
	}
	for g := range values {
		values[g] = make([]float64, len(starts))
	}
	for g, contacts := range m.Values {
		for h, x := range contacts {
			values[b.into[g]][b.into[h]] += x * (weights[g] / totals[b.into[g]])
		}
	}
	if sum := floats.Sum(slices.Concat(values...)); math.IsNaN(sum - sum) {
		return Matrix{}, errors.New("the numbers are too large to add up; check them")
	}
	return Matrix{Labels: b.names, Values: values, Notes: slices.Concat(m.Notes, b.notes)}, nil
}

// years is the band's part of a life. Few live long past 90, whatever the last band is called.
func (b band) years() band {
	const lifespan, fewest = 90, 6
	return band{b.from, min(b.to, max(lifespan, b.from+fewest))}
}

// weights gives the people in each of the table's own groups. Within a band of people, every year of age
// counts the same.
func (b *rebanding) weights(people Sizes) []float64 {
	known, _, err := ownBands(people.ageLabels(), len(people.Values))
	if err != nil {
		known, people.Values = []band{{0, endless}}, []float64{1}
	}
	weights, guessed := make([]float64, len(b.own)), false
	for g, own := range b.own {
		for i, k := range known {
			lived := k.years()
			shared := max(0, min(own.to, lived.to)-max(own.from, lived.from))
			weights[g] += people.Values[i] * float64(shared) / float64(lived.to-lived.from)
			guessed = guessed || k.from < own.from && own.from < k.to && own.from < 80
		}
	}
	// A band in which nobody is known to live would otherwise get a row of zeros.
	peopled := make([]bool, len(b.names))
	for g, weight := range weights {
		peopled[b.into[g]] = peopled[b.into[g]] || weight > 0
	}
	for g, own := range b.own {
		if lived := own.years(); !peopled[b.into[g]] {
			weights[g], guessed = float64(lived.to-lived.from), true
		}
	}
	if guessed && len(b.own) > len(b.names) {
		b.notes.add("Within a band, every year of age was given the same weight, for want of sizes as fine as the matrix.")
	}
	return weights
}
