package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/store/internal/wording"
)

var sexWord = regexp.MustCompile(`^(pop|population)?(m|f|w|males?|females?|men|women|mannlich|weiblich|manner|frauen|` +
	`maschi|femmine|hommes|femmes|hombres|mujeres)$`)

// valueColumns returns the columns that the options name or, failing that, the only candidate.
func (r *reading) valueColumns(candidates []int, what string) ([]int, error) {
	var columns []int
	for _, name := range r.options.columns() {
		column, err := r.find(name, TopicColumn)
		switch {
		case err != nil:
			return nil, err
		case slices.Contains(columns, column):
			return nil, fmt.Errorf("%s is chosen twice; choose it once", r.title(column))
		case len(r.options.MoreColumns) > 0 && isTotal(r.heading(column)):
			return nil, fmt.Errorf("%s is a total already; choose it alone, or only its parts", r.title(column))
		}
		columns = append(columns, column)
	}
	sexes := r.named(candidates, sexWord)
	bySex := len(sexes) == 2 && len(sexes)+len(slices.DeleteFunc(r.names(candidates), func(name string) bool { return !isTotal(name) })) == len(candidates)
	switch {
	case columns != nil:
		return columns, nil
	case len(candidates) == 0:
		return nil, fmt.Errorf("no column holds %s; add one with numbers", what)
	case len(candidates) == 1:
		if len(sexes) == 1 && r.options.Sum {
			r.notes.add("Only %s has numbers, so the sum may lack the other sex.", r.title(sexes[0]))
		}
		return candidates, nil
	case bySex && r.options.Sum:
		return sexes, nil
	}
	return nil, &Question{
		Topic: TopicColumn, Ask: "Which column holds " + what + "?", CanSum: bySex,
		Cause: fmt.Sprintf("%d columns could hold %s", len(candidates), what), Choices: choices(r.names(candidates)),
	}
}

// added gives each row's sum over some columns, each of which is read by one.
func (r *reading) added(columns []int, read func(column int) ([]float64, error)) ([]float64, error) {
	if first, second, found := overlap(r.names(columns)); found {
		return nil, fmt.Errorf("the ages of the columns %s and %s overlap; choose columns that do not", wording.Quote(first),
			wording.Quote(second))
	}
	sums := make([]float64, len(r.rows))
	for _, column := range columns {
		if err := r.checkUnmerged(column); err != nil {
			return nil, err
		}
		values, err := read(column)
		if err != nil {
			return nil, err
		}
		for i, value := range values {
			if sums[i] += value; math.IsInf(sums[i], 0) {
				return nil, fmt.Errorf("%s is too large to add; check it", r.place(r.rows[i], column))
			}
		}
	}
	if len(columns) > 1 {
		r.notes.add("The columns %s were added up.", wording.List(r.names(columns)))
	}
	return sums, nil
}

func (r *reading) checkUnmerged(column int) error {
	if i := r.firstCell(column, func(c cell) bool { return c.merged }); i >= 0 {
		return fmt.Errorf("%s is merged with the cell above; give each row a value of its own", r.place(r.rows[i], column))
	}
	return nil
}

// numbers reads one column of every row.
func (r *reading) numbers(column int) ([]float64, error) {
	return r.numbersUnless(column, func(cell) bool { return false })
}

// numbersUnless gives NaN for the cells that are absent.
func (r *reading) numbersUnless(column int, absent func(cell) bool) ([]float64, error) {
	mark, err := r.decimalMark([]int{column})
	values := make([]float64, len(r.rows))
	for i := 0; i < len(values) && err == nil; i++ {
		r.poll()
		if values[i] = math.NaN(); !absent(r.rows[i].at(column)) {
			values[i], err = r.number(r.rows[i], column, mark)
		}
	}
	if i := r.firstCell(column, cell.isPercent); i >= 0 && err == nil {
		r.notes.add("The values in %s are per cent, and were read as shares: %.6g%% is %.6g.", r.title(column), 100*values[i],
			values[i])
	}
	return values, err
}

// amounts reads a column of people, shares or contacts.
func (r *reading) amounts(column int) ([]float64, error) {
	values, err := r.numbers(column)
	if i := slices.IndexFunc(values, func(x float64) bool { return x < 0 }); i >= 0 && err == nil {
		return nil, fmt.Errorf("%s is negative; give a number of people, or a share", r.place(r.rows[i], column))
	}
	return values, err
}

// withheld reports whether a series has no value in a cell. The CDC writes X, and others a star.
func (c cell) withheld() bool {
	return c.missing() || strings.EqualFold(c.text, "x") || strings.Trim(c.text, "*") == ""
}

// observations reads a column of a series, with NaN where there is no value or a code for none.
func (r *reading) observations(column int) ([]float64, error) {
	values, err := r.numbersUnless(column, cell.withheld)
	if err != nil {
		return nil, err
	}
	for _, code := range r.missingCodes(values) {
		n := 0
		for i := range values {
			if values[i] == code {
				values[i], n = math.NaN(), n+1
			}
		}
		r.notes.add("In %s, %s was taken as a code for no value, in %d of %d rows.", r.title(column), plainNumber(code), n, len(values))
	}
	return values, nil
}

func plainNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

var codeDigits = regexp.MustCompile(`^(-9{2,}[0-8]?(\.9+)?|-8{3,}|-7{3,}|-6{3,}|9{4,}[78]?|-32768|-2147483648)$`)

// missingCodes returns the values such as -9999 that stand far apart from all others. -1 and -9 count
// only where they repeat among large counts and nothing else is negative, since corrections look alike.
func (r *reading) missingCodes(values []float64) []float64 {
	suspects, large, lowest, highest := map[float64]int{}, 0, 0.0, 0.0
	for _, x := range values {
		r.poll()
		if x == -1 || x == -9 || (x <= -99 || x >= 9999) && codeDigits.MatchString(plainNumber(x)) {
			suspects[x]++
		} else if !math.IsNaN(x) {
			if lowest, highest = min(lowest, x), max(highest, x); x >= 20 {
				large++
			}
		}
	}
	var codes []float64
	for x, n := range suspects {
		small := x == -1 || x == -9
		if small && lowest == 0 && n > 1 && 2*large > len(values) || !small && (x < 3*lowest || x > 3*highest && highest > 0) {
			codes = append(codes, x)
		}
	}
	slices.Sort(codes)
	return codes
}
