package scenariofile

import (
	"fmt"
	"slices"
	"strconv"

	"cordon/solver"
	"cordon/store/internal/wording"
	"cordon/store/table"
)

// A groupReader turns the tables of [groups] into numbers, for one set of groups in one order.
type groupReader struct {
	solver.Groups
	tables tableSource
	// people are the sizes before any rebanding, by which a matrix is averaged.
	people table.Sizes
	// tabled is the number of groups in the last table read.
	tabled int
}

// readGroups reads [groups]. Where the file names no groups, a table's labels do, or else they are numbered.
func readGroups(n node, tables tableSource) solver.Groups {
	r := &groupReader{tables: tables}
	n.fill(&r.Groups, "sizes", "contacts", "setting")
	// The matrices come first, since one without labels settles the order of the sizes.
	matrices := []matrixSource{r.matrixSource(n.at("contacts"))}
	r.Settings = rows(n.at("setting"), func(row node) (setting solver.ContactSetting) {
		row.fill(&setting, "contacts")
		matrices = append(matrices, r.matrixSource(row.at("contacts")))
		return setting
	})
	r.readSizes(n.at("sizes"), matrices)
	r.Contacts = r.contacts(matrices[0])
	for i := range r.Settings {
		r.Settings[i].Contacts = r.contacts(matrices[i+1])
	}
	if r.Names == nil {
		for i := range r.tabled {
			r.Names = append(r.Names, fmt.Sprint("Group ", i+1))
		}
	}
	return r.Groups
}

// A matrixSource is a matrix as it is listed in the file, or as a table has it.
type matrixSource struct {
	listed [][]solver.Number
	table  *reference
	read   table.Matrix
}

func (r *groupReader) matrixSource(n node) (m matrixSource) {
	if !isReference(n) {
		m.listed = each(n, "give a list of rows, or the path of a table in quotes", func(row node) []solver.Number {
			return each(row, "give each row as a list, as in [[9, 2], [2, 5]]", node.scalar)
		})
		for _, row := range m.listed {
			values := make([]float64, len(row))
			for h, text := range row {
				values[h], _ = strconv.ParseFloat(string(text), 64) // a formula says nothing about the order
			}
			m.read.Values = append(m.read.Values, values)
		}
		return m
	}
	ref := readReference(n, "contacts")
	if t := ref.open(r.tables); t != nil {
		var err error
		if m.read, err = t.Matrix(); ref.accept(len(m.read.Values), err) {
			m.table = &ref
		}
	}
	return m
}

// bands returns the ages that a table of so many groups is to be put into, or nil.
func (r *groupReader) bands(ref reference, groups int) []int {
	if ref.bands == nil && groups > len(r.Names) {
		return table.AgeBands(r.Names)
	}
	return ref.bands
}

func (r *groupReader) readSizes(n node, matrices []matrixSource) {
	if !isReference(n) {
		r.Sizes = each(n, "give a list with one number for each group, or the path of a table in quotes", node.scalar)
		return
	}
	ref := readReference(n, "sizes")
	t := ref.open(r.tables)
	if t == nil {
		return
	}
	sizes, err := t.Sizes()
	if !ref.accept(len(sizes.Values), err) {
		return
	}
	if ref.options.EmptyIsZero {
		sizes.Notes = append(sizes.Notes, "empty_cells is only for contacts, and has no effect here.")
	}
	r.people = sizes
	unlabelled := slices.IndexFunc(matrices, func(m matrixSource) bool { return m.read.Labels == nil && len(m.read.Values) == len(sizes.Values) })
	switch sorted, _ := sizes.ByAge(); {
	case r.bands(ref, len(sizes.Values)) != nil:
		sizes, err = sizes.InBands(r.bands(ref, len(sizes.Values)))
	case r.Names != nil && slices.ContainsFunc(r.Names, func(name string) bool { return slices.Contains(sizes.Labels, name) }):
		// The scenario's names settle the order, below.
	case unlabelled >= 0:
		sizes = sizes.Beside(matrices[unlabelled].read.Values)
	case !isReverse(sizes.Labels, sorted.Labels):
		sizes = sorted
	}
	if err == nil && r.name(sizes.Labels) {
		sizes, err = sizes.InOrderOf(r.Names)
	}
	if ref.accept(len(sizes.Values), err) {
		ref.note(append(sizes.Notes, positionNote(sizes.Labels, r.Names)...))
		r.Sizes, r.tabled = constants(sizes.Values), len(sizes.Values)
	}
}

// isReverse spots ages from the oldest, which unlike ages sorted as text may be the order meant.
func isReverse(labels, sorted []string) bool {
	sorted = slices.Clone(sorted)
	slices.Reverse(sorted)
	return slices.Equal(labels, sorted)
}

// name lets a table's labels name groups that have no names yet, and reports whether they have any now.
func (r *groupReader) name(labels []string) bool {
	if r.Names == nil {
		r.Names = labels
	}
	return r.Names != nil
}

func (r *groupReader) contacts(m matrixSource) (contacts [][]solver.Number) {
	if m.table == nil {
		return m.listed
	}
	matrix, err := m.read, error(nil)
	if bands := r.bands(*m.table, len(matrix.Values)); bands != nil {
		matrix, err = matrix.InBands(bands, r.people)
	} else if sorted, _ := matrix.ByAge(); !isReverse(matrix.Labels, sorted.Labels) {
		matrix = sorted
	}
	if err == nil && r.name(matrix.Labels) {
		matrix, err = matrix.InOrderOf(r.Names)
	}
	if !m.table.accept(len(matrix.Values), err) {
		return nil
	}
	m.table.note(append(matrix.Notes, positionNote(matrix.Labels, r.Names)...))
	for _, row := range matrix.Values {
		contacts = append(contacts, constants(row))
	}
	r.tabled = len(contacts)
	return contacts
}

// positionNote says so if a table's labels, once in order, are not the scenario's names.
func positionNote(labels, names []string) []string {
	if ages := table.AgeBands(labels); ages != nil && slices.Equal(ages, table.AgeBands(names)) {
		return nil
	}
	for i, label := range labels {
		if wording.Fold(label) != wording.Fold(names[i]) {
			return []string{fmt.Sprintf("The table has other names, such as %s for %s; check that they mean the same groups.",
				wording.Quote(label), wording.Quote(names[i]))}
		}
	}
	return nil
}

func constants(values []float64) []solver.Number {
	numbers := make([]solver.Number, len(values))
	for i, x := range values {
		numbers[i] = constant(x)
	}
	return numbers
}
