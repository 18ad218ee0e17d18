package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
)

// A Matrix holds, in row g and column h, the contacts of one person in g with people in h.
type Matrix struct {
	// Labels is nil if the table does not name the groups.
	Labels []string
	Values [][]float64
	Notes  []string
}

// Matrix reads a square table, with or without a header and row labels, or one with a row for each pair
// of groups.
func (t *Table) Matrix() (Matrix, error) { return cancel.Run(t.ctx, t.readMatrix) }

func (t *Table) readMatrix() (m Matrix, err error) {
	r := t.reading()
	if err = t.options.checkUndated(); err == nil {
		err = r.filter()
	}
	if err == nil {
		m, err = r.matrix()
	}
	if err != nil {
		return Matrix{}, err
	}
	for g := 0; t.options.Transpose && g < len(m.Values); g++ {
		for h := range g {
			m.Values[g][h], m.Values[h][g] = m.Values[h][g], m.Values[g][h]
		}
	}
	m.Notes = r.notes
	return m, nil
}

func (r *reading) matrix() (Matrix, error) {
	if person, met, found := r.pairColumns(); found {
		return r.pivot(person, met)
	}
	if r.options.columns() != nil {
		return Matrix{}, errors.New("only a matrix with a row for each pair of groups has a column of values; choose none")
	}
	if person, found, err := r.stacked(); err != nil {
		return Matrix{}, err
	} else if found {
		return r.pivot(person, keyColumn)
	}
	r.leaveOut("a total", func(w row) bool { return isTotal(w.lead()) })
	if len(r.rows) == 0 {
		return Matrix{}, errNoNumbers
	}
	f := r.frame()
	if len(f.columns) != len(r.rows) {
		// The notes tell of a row that was taken for a title or a header.
		return Matrix{}, fmt.Errorf("there are %d rows and %d columns of numbers; a contact matrix has one row and one column for each group%s",
			len(r.rows), len(f.columns), strings.TrimSuffix(strings.TrimSpace(". "+strings.Join(r.notes, " ")), "."))
	}
	labels, err := r.matrixLabels(&f)
	if err != nil {
		return Matrix{}, err
	}
	for _, column := range f.columns {
		if err := r.checkUnmerged(column); err != nil {
			return Matrix{}, err
		}
	}
	values, err := r.contacts(f.columns)
	if err != nil {
		return Matrix{}, err
	}
	return Matrix{Labels: labels, Values: values}, nil
}

// A frame says where in a table the matrix lies.
type frame struct {
	// label is the column of row labels, or −1.
	label   int
	columns []int
	// headings has the name above each of columns, which may be empty.
	headings []string
}

// frame takes a header of numbers out of the rows, if there is one.
func (r *reading) frame() frame {
	f := frame{label: r.labelColumn()}
	for column, k := range r.kinds {
		switch {
		case k == kindMissing, column == f.label:
		case k == kindNumber && !isTotal(r.heading(column)):
			f.columns, f.headings = append(f.columns, column), append(f.headings, r.heading(column))
		case k != kindNumber && f.label < 0:
			f.label = column
		default:
			r.notes.add("Nothing was taken from %s.", r.title(column))
		}
	}
	if len(f.columns) == 0 {
		return f
	}
	// Labels that are numbers show by making the table one too wide or one too high, or by an empty corner.
	var top []string
	for _, column := range f.columns {
		top = append(top, r.rows[0].at(column).text)
	}
	switch side := texts(r.rows, f.columns[0]); {
	case len(top) > 1 && top[0] == "" && slices.Equal(top, side):
		f.label, f.columns, f.headings, r.rows = f.columns[0], f.columns[1:], top[1:], r.rows[1:]
	case len(side) == len(top)+1 && (counts(top) || f.label >= 0 && slices.Equal(top, texts(r.rows[1:], f.label))):
		f.headings, r.rows = top, r.rows[1:]
	case len(top) == len(side)+1 && (counts(side) || slices.Equal(side, f.headings[1:])):
		if f.label < 0 {
			f.label = f.columns[0]
		}
		f.columns, f.headings = f.columns[1:], f.headings[1:]
	}
	return f
}

var errDifferentGroups = errors.New("the rows and the columns name different groups, in different orders; give both the same names")

// matrixLabels also puts the columns in the order of the rows.
func (r *reading) matrixLabels(f *frame) ([]string, error) {
	named := !slices.Contains(f.headings, "")
	if f.label < 0 {
		if !named {
			return nil, nil
		}
		return namesOrNil(f.headings), nil
	}
	labels, err := r.labels(f.label)
	if err != nil || !named {
		return labels, err
	}
	order, err := matchLabels(f.headings, len(f.columns), texts(r.rows, f.label))
	if err != nil {
		return nil, errDifferentGroups
	}
	f.columns = pick(f.columns, order)
	return labels, nil
}

func (r *reading) contacts(columns []int) ([][]float64, error) {
	mark, err := r.decimalMark(columns)
	if err != nil {
		return nil, err
	}
	values, percent := make([][]float64, len(r.rows)), false
	for g, w := range r.rows {
		r.poll()
		// Between spaces there is no telling which cell is the empty one.
		if r.separator == Space && len(w.cells) <= slices.Max(columns) {
			return nil, fmt.Errorf("line %d has too few numbers; write 0 where there are no contacts", w.line)
		}
		values[g] = make([]float64, len(columns))
		for h, column := range columns {
			if values[g][h], err = r.contact(w, column, mark); err != nil {
				return nil, err
			}
			percent = percent || w.at(column).isPercent()
		}
	}
	if percent {
		r.notes.add("The values are per cent, and were read as shares: 25%% is 0.25.")
	}
	return values, nil
}

func (r *reading) contact(w row, column int, mark Decimal) (float64, error) {
	if w.at(column).missing() {
		if r.options.EmptyIsZero {
			return 0, nil
		}
		return 0, emptyCellsQuestion(fmt.Sprintf("line %d, %s has no value", w.line, r.title(column)))
	}
	value, err := r.number(w, column, mark)
	if value < 0 {
		return 0, fmt.Errorf("%s is negative; give a number of contacts", r.place(w, column))
	}
	return value, err
}

func emptyCellsQuestion(cause string) *Question {
	return &Question{
		Topic: TopicEmptyCells, Ask: "Do empty cells stand for no contacts?", Cause: cause,
		Choices: []Choice{{"zero", "Yes, read them as 0"}},
	}
}

// InOrderOf is [Sizes.InOrderOf] for rows and columns alike.
func (m Matrix) InOrderOf(names []string) (Matrix, error) {
	order, err := matchLabels(m.Labels, len(m.Values), names)
	if err != nil {
		return Matrix{}, err
	}
	return m.picked(order), nil
}
