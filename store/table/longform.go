package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"cordon/store/internal/wording"
)

var (
	personWord  = regexp.MustCompile(`contactor|participant|respondent|^part|part$|^ego|ego$|^from|from$|individual|source|^row`)
	contactWord = regexp.MustCompile(`contactee|contacted|contact|cnt|cotact|^alter|alter$|^to|to$|target|^col`)
)

// pairColumns finds the two columns of a matrix in long form, which has a row for each pair of groups:
// that of the person, and that of those whom they meet.
func (r *reading) pairColumns() (person, met int, found bool) {
	numeric := len(r.columnsOf(kindNumber))
	labels := make([]map[string]bool, min(len(r.kinds), sampleSize))
	for column := range labels {
		// Among numbers, a square table is a matrix as it stands.
		if r.kinds[column] == kindNumber && (numeric >= len(r.rows) || numeric > 12) {
			continue
		}
		if texts := r.distinct(r.rows, column); len(texts) > 1 && len(texts) < min(len(r.rows), mostDistinct) {
			labels[column] = map[string]bool{}
			for _, text := range texts {
				labels[column][labelKey(text)] = true
			}
		}
	}
	for person := range labels {
		for met := person + 1; met < len(labels); met++ {
			if !r.arePairs(person, met, labels[person], labels[met]) {
				continue
			}
			first, second := loose(r.heading(person)), loose(r.heading(met))
			if !personWord.MatchString(first) && (personWord.MatchString(second) || contactWord.MatchString(first) && !contactWord.MatchString(second)) {
				return met, person, true
			}
			return person, met, true
		}
	}
	return 0, 0, false
}

// arePairs reports whether two columns name much the same groups, and are no mere copies.
func (r *reading) arePairs(a, b int, inA, inB map[string]bool) bool {
	r.poll()
	shared := 0
	for label := range inA {
		if inB[label] {
			shared++
		}
	}
	if shared < 2 {
		return false
	}
	// Columns of numbers may well agree by chance, so they must have every pair.
	if r.kinds[a] == kindNumber && (shared < max(len(inA), len(inB)) || len(r.rows) < shared*shared || len(r.columnsOf(kindNumber)) < 3) {
		return false
	}
	return 2*shared > max(len(inA), len(inB)) &&
		slices.ContainsFunc(r.rows, func(w row) bool { return w.at(a).text != w.at(b).text })
}

// stacked finds matrices that stand one below the other, as for several settings, and unpivots them.
// It returns the column with the rows' groups.
func (r *reading) stacked() (person int, found bool, err error) {
	columns := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return isTotal(r.heading(column)) })
	if len(columns) < 2 || len(r.rows) <= len(columns) || len(r.rows)%len(columns) != 0 {
		return 0, false, nil
	}
	texts := r.columnsOf(kindText)
	// The rows' groups are likelier to be named like the columns, and to stand next to them.
	slices.Reverse(texts)
	texts = slices.DeleteFunc(texts, func(column int) bool { return len(r.distinct(r.rows, column)) != len(columns) })
	if len(texts) == 0 {
		return 0, false, nil
	}
	named := func(column int) bool { return labelKey(r.rows[0].at(column).text) == labelKey(r.heading(columns[0])) }
	label := texts[max(0, slices.IndexFunc(texts, named))]
	groups, name := r.distinct(r.rows, label), r.Columns[label]
	order, err := matchLabels(r.names(columns), len(columns), groups)
	if err != nil {
		return 0, false, errDifferentGroups
	}
	keys := make([]cell, len(groups))
	for i, group := range groups {
		keys[i].text = group
	}
	if err := r.unpivot(pick(columns, order), keys, "the header", "contacts"); err != nil {
		return 0, false, err
	}
	person = slices.Index(r.Columns, name)
	return person, person > cellColumn, nil
}

// pivot reads a matrix in long form.
func (r *reading) pivot(person, met int) (Matrix, error) {
	r.leaveOut("a total", func(w row) bool {
		return isTotal(w.at(person).text) || isTotal(w.at(met).text) || isTotal(w.lead()) && w.at(met).missing()
	})
	candidates := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool {
		return column == person || column == met || r.isRowNumber(column) || r.isFiltered(column)
	})
	columns, err := r.valueColumns(candidates, "the contacts")
	if err != nil {
		return Matrix{}, err
	}
	if err := r.checkWidths(); err != nil {
		return Matrix{}, err
	}
	values, err := r.added(columns, func(column int) ([]float64, error) {
		rows, err := r.contacts([]int{column})
		return slices.Concat(rows...), err
	})
	if err != nil {
		return Matrix{}, err
	}
	m, pairs := r.pairs(person, met)
	if len(m.Labels) == 0 || len(m.Labels) > mostDistinct {
		return Matrix{}, fmt.Errorf("%s has %d groups; a contact matrix has 1 to %d", r.title(person), len(m.Labels), mostDistinct)
	}
	entries, keys := keyed(r.ctx, r.rows, pairs, values)
	sums, err := r.combine(entries, len(keys), append([]int{person, met}, columns...), func(w row) string {
		return "the pair " + wording.Quote(w.at(person).text) + ", " + wording.Quote(w.at(met).text)
	})
	if err != nil {
		return Matrix{}, err
	}
	for range m.Labels {
		m.Values = append(m.Values, slices.Repeat([]float64{math.NaN()}, len(m.Labels)))
	}
	for i, pair := range keys {
		m.Values[pair[0]][pair[1]] = sums[i]
	}
	if err := r.fillPairs(m); err != nil {
		return Matrix{}, err
	}
	if !r.reshaped {
		r.notes.add("Each row was read as the contacts of one person in %s with people in %s.", r.title(person), r.title(met))
	}
	m, _ = m.ByAge()
	return Matrix{Labels: namesOrNil(m.Labels), Values: m.Values}, nil
}

// pairs returns a matrix with only its labels, and each row's place in it.
func (r *reading) pairs(person, met int) (m Matrix, pairs [][2]int) {
	pairs = make([][2]int, len(r.rows))
	byText, byKey := map[string]int{}, map[string]int{}
	for side, column := range []int{person, met} {
		for i, w := range r.rows {
			r.poll()
			text := w.at(column).text
			if _, found := byText[text]; !found {
				if _, found := byKey[labelKey(text)]; !found {
					byKey[labelKey(text)], m.Labels = len(m.Labels), append(m.Labels, text)
				}
				byText[text] = byKey[labelKey(text)]
			}
			pairs[i][side] = byText[text]
		}
	}
	return m, pairs
}

func (r *reading) fillPairs(m Matrix) error {
	for g, contacts := range m.Values {
		for h, x := range contacts {
			if !math.IsNaN(x) {
				continue
			}
			if contacts[h] = 0; !r.options.EmptyIsZero {
				return emptyCellsQuestion(fmt.Sprintf("there is no row for the pair %s, %s", wording.Quote(m.Labels[g]), wording.Quote(m.Labels[h])))
			}
		}
	}
	return nil
}
