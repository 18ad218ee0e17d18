package scenariofile

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"cordon/solver"
	"cordon/store/internal/wording"
	"cordon/store/table"
)

// readGroups turns tables into numbers. Where the file names no groups, a table's labels do, or
// else they are numbered.
func readGroups(n node, folder string) solver.Groups {
	var g solver.Groups
	n.fill(&g, "sizes", "contacts", "setting")
	if sizes := n.at("sizes"); !readTable(sizes, folder, &g, takeSizes) {
		g.Sizes = each(sizes, "give a list with one number for each group, or the path of a table in quotes", node.scalar)
	}
	g.Contacts = readContacts(n.at("contacts"), folder, &g)
	g.Settings = rows(n.at("setting"), func(row node) (setting solver.ContactSetting) {
		row.fill(&setting, "contacts")
		setting.Contacts = readContacts(row.at("contacts"), folder, &g)
		return setting
	})
	if g.Names == nil && (n.at("sizes").isText() || n.at("contacts").isText()) {
		for i := range max(len(g.Sizes), len(g.Contacts)) {
			g.Names = append(g.Names, fmt.Sprint("Group ", i+1))
		}
	}
	return g
}

// readContacts reads the matrix of the groups or of one setting. A table's labels may name the groups.
func readContacts(n node, folder string, g *solver.Groups) [][]solver.Number {
	if read := (solver.Groups{Names: g.Names}); readTable(n, folder, &read, takeContacts) {
		g.Names = read.Names
		return read.Contacts
	}
	return each(n, "give a list of rows, or the path of a table in quotes", func(row node) []solver.Number {
		return each(row, "give each row as a list, as in [[9, 2], [2, 5]]", node.scalar)
	})
}

// readTable reports whether n is a path.
func readTable(n node, folder string, g *solver.Groups, take func(*table.Table, *solver.Groups) (notes []string, err error)) bool {
	path, ok := n.value.(string)
	if !ok {
		return false
	}
	if folder == "" {
		n.fault("a table can be named only in a scenario that is read from a file; give the numbers as a list")
		return true
	}
	// A scenario written on Windows should open elsewhere too.
	file := filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if !filepath.IsAbs(file) {
		file = folder + string(filepath.Separator) + file
	}
	t, err := table.Read(file, table.Options{})
	// Far more than any scenario has groups. Reading all their numbers first would take seconds.
	const mostRows = 1000
	if err == nil && t.Len() > mostRows {
		err = fmt.Errorf("the table has %d rows; keep one for each group", t.Len())
	}
	var notes []string
	if err == nil {
		notes, err = take(t, g)
	}
	for _, note := range notes {
		n.notes = append(n.notes, n.key+": "+note)
	}
	if question := (*table.Question)(nil); errors.As(err, &question) {
		err = fmt.Errorf("%w; %s, or import it in the window, which asks", err, unaskedRemedies[question.Topic])
	}
	if err != nil {
		const longestPath = 200
		n.fault(fmt.Sprintf("%.*q: %v", longestPath, path, err))
	}
	return true
}

// unaskedRemedies say how to make a table clear, since a scenario file cannot answer questions.
var unaskedRemedies = map[table.Topic]string{
	table.TopicSheet:      "keep only that sheet",
	table.TopicSeparator:  "give the table a header",
	table.TopicDecimal:    "save it as comma-separated text with decimal points",
	table.TopicColumn:     "keep only the names and the sizes",
	table.TopicFilter:     "keep one line for each group",
	table.TopicEmptyCells: "write 0 for no contacts",
}

func takeSizes(t *table.Table, g *solver.Groups) ([]string, error) {
	sizes, err := t.Sizes()
	if g.Names == nil {
		g.Names = sizes.Labels
	}
	if err == nil && g.Names != nil {
		sizes, err = sizes.InOrderOf(g.Names)
	}
	g.Sizes = constants(sizes.Values)
	return append(sizes.Notes, positionNote(sizes.Labels, g.Names)...), err
}

func takeContacts(t *table.Table, g *solver.Groups) ([]string, error) {
	matrix, err := t.Matrix()
	if g.Names == nil {
		g.Names = matrix.Labels
	}
	if err == nil && g.Names != nil {
		matrix, err = matrix.InOrderOf(g.Names)
	}
	for _, row := range matrix.Values {
		g.Contacts = append(g.Contacts, constants(row))
	}
	return append(matrix.Notes, positionNote(matrix.Labels, g.Names)...), err
}

// positionNote says so if a table's labels, once in order, are not the scenario's names.
func positionNote(labels, names []string) []string {
	for i, label := range labels {
		if wording.Fold(label) != wording.Fold(names[i]) {
			return []string{fmt.Sprintf("The table has other names, such as %s for %s; check that they mean the same groups.", wording.Quote(label), wording.Quote(names[i]))}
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
