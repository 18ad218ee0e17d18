package table

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"cordon/store/internal/cancel"
)

// Sizes holds people or shares, one for each group.
type Sizes struct {
	// Labels is nil if the table does not name the groups.
	Labels []string
	Values []float64
	Notes  []string
	// ages are labels such as 0, 1, 2, which name no groups, from a column that calls them ages.
	ages []string
}

// Sizes reads group sizes from a column, or from a row. They keep the table's order.
func (t *Table) Sizes() (Sizes, error) { return cancel.Run(t.ctx, t.readSizes) }

func (t *Table) readSizes() (Sizes, error) {
	r, err := t.sizesReading()
	if err != nil {
		return Sizes{}, err
	}
	label, candidates := r.sizesColumns()
	columns, err := r.valueColumns(candidates, "the sizes")
	if err != nil {
		return Sizes{}, err
	}
	if err := r.checkWidths(); err != nil {
		return Sizes{}, err
	}
	if slices.Contains(columns, label) {
		label = -1
	}
	r.leaveOutOddAges(label, columns[0])
	var s Sizes
	if label >= 0 && !r.options.Sum {
		s.Labels, err = r.labels(label, columns...)
	}
	if err == nil {
		s.Values, err = r.added(columns, r.amounts)
	}
	if err == nil && label >= 0 && r.options.Sum {
		s, err = r.sumByLabel(s.Values, label, columns)
	}
	switch {
	case err != nil:
		return Sizes{}, err
	case len(s.Values) == 0:
		return Sizes{}, errNoNumbers
	case len(s.Values) == len(r.rows):
		r.noteOddSizes(s.Values)
	}
	if s.Notes = r.notes; s.Labels == nil && label >= 0 && ageWord.MatchString(loose(r.heading(label))) &&
		!strings.Contains(loose(r.heading(label)), "gr") {
		s.ages = r.distinct(r.rows, label)
	}
	return s, nil
}

var ageWord = regexp.MustCompile(`^(age|alter|eta|edad|leeftijd)`)

// sizesColumns returns the column of labels, or −1, and those that could hold the sizes. It leaves out
// the rows of totals.
func (r *reading) sizesColumns() (label int, candidates []int) {
	label, candidates = r.labelColumn(), r.columnsOf(kindNumber)
	if len(r.rows) > 0 && r.rows[0].under != "" {
		return keyColumn, []int{cellColumn}
	}
	// Single years of age are numbers, and repeat where there is a row for each sex or region.
	if ages := r.named(candidates, ageWord); len(ages) == 1 && len(candidates) > 1 {
		n := len(r.distinct(r.rows, ages[0]))
		if label < 0 && n > 1 || n > 1 && n < len(r.rows) && len(r.distinct(r.rows, label)) < len(r.rows) {
			label = ages[0]
		}
	}
	r.leaveOut("a total", func(w row) bool { return r.sumsUp(w, label) })
	// Ages, years and row numbers are no sizes.
	if i := slices.IndexFunc(candidates, func(column int) bool { return column == label || isIndex(r.rows, column) }); i >= 0 &&
		len(candidates) > 1 {
		if label < 0 {
			label = candidates[i]
		}
		candidates = slices.Delete(candidates, i, i+1)
	}
	sizes := slices.DeleteFunc(slices.Clone(candidates),
		func(column int) bool { return r.holdsTimes(column) || r.isFiltered(column) })
	if len(sizes) > 0 {
		return label, sizes
	}
	return label, candidates
}

// leaveOutOddAges drops, from among age bands, the rows for all ages and for an unknown one.
func (r *reading) leaveOutOddAges(label, values int) {
	if label < 0 {
		return
	}
	others := slices.DeleteFunc(r.distinct(r.rows, label), func(name string) bool { return isUnknown(name) || namesTotal(name) })
	if bands, _ := bandsOf(others); bands == nil || len(others) < 10 && !slices.ContainsFunc(others, statesAges) {
		return
	}
	r.leaveOut("a total", func(w row) bool { return namesTotal(w.at(label).text) })
	unknown := r.leaveOut("an unknown age", func(w row) bool { return isUnknown(w.at(label).text) })
	if i := slices.IndexFunc(unknown, func(w row) bool { x, _ := w.at(values).rough(); return x > 0 }); i >= 0 {
		r.notes.add("The sizes therefore fall short of the whole population (%s).", r.place(unknown[i], values))
	}
}

func (r *reading) sumByLabel(values []float64, label int, columns []int) (Sizes, error) {
	names := make([]string, len(r.rows))
	for i, w := range r.rows {
		if names[i] = r.label(w, label); names[i] == "" {
			return Sizes{}, r.unnamedGroup(w, label)
		}
	}
	entries, _ := keyed(r.ctx, r.rows, names, values)
	labels := r.distinctUpTo(len(r.rows), slices.Values(r.rows), label)
	read := append([]int{label}, columns...)
	for _, column := range r.categories(entries, len(labels), read) {
		if r.holdsTimes(column) {
			return Sizes{}, r.askFilter(column, "the sizes of several times cannot be added up: there are rows")
		}
	}
	sums, err := r.combine(entries, len(labels), read, nil)
	return Sizes{Labels: namesOrNil(labels), Values: sums}, err
}

// sumsUp reports whether a row is called a total. "Total" in a column that says so in every row, as
// for both sexes, does not count.
func (r *reading) sumsUp(w row, label int) bool {
	for column, c := range w.cells {
		if isTotal(c.text) && (column == label || label < 0 && r.kinds[column] == kindNumber) {
			return true
		}
	}
	return label >= 0 && w.at(label).text == "" && isTotal(w.lead())
}

// noteOddSizes points to rows that may be no groups, though nothing proves it.
func (r *reading) noteOddSizes(sizes []float64) {
	if r.headers == nil && len(sizes) > 1 && isYear(sizes[0]) {
		r.notes.add("Line %d was read as a group of %g; remove it if that is a year.", r.rows[0].line, sizes[0])
	}
	sum := floats.Sum(sizes)
	if sum > 1000 && sum < 2e6 && slices.ContainsFunc(sizes, func(size float64) bool { return size != math.Trunc(size) }) {
		r.notes.add("The sizes have fractions and come to %.0f. They may be in thousands, which matters only for the population.", sum)
	}
	// Among three groups, a half is common enough.
	if i := slices.IndexFunc(sizes, func(size float64) bool { return math.Abs(2*size-sum) < 1e-5*sum }); i >= 0 && len(sizes) > 3 {
		r.notes.add("Line %d was read as a group, but equals all others together; remove it if it is a total.", r.rows[i].line)
	}
}

// InOrderOf returns the sizes for groups with these names: by label if the table has the same
// names, and by position if it has none or quite different ones.
func (s Sizes) InOrderOf(names []string) (Sizes, error) {
	order, err := matchLabels(s.Labels, len(s.Values), names)
	if err != nil {
		return Sizes{}, err
	}
	return Sizes{Labels: pick(s.Labels, order), Values: pick(s.Values, order), Notes: s.Notes}, nil
}
