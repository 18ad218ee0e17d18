package scenariofile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"cordon/store/internal/wording"
	"cordon/store/table"
)

// A reference is the path of a table, alone or as { table = "path", … } with the options of cordon table.
type reference struct {
	node    node
	path    string
	options table.Options
	bands   []int
	faulty  bool
}

func isReference(n node) bool {
	_, described := n.value.(map[string]any)
	return described || n.isText()
}

func readReference(n node, as string) reference {
	if n.isText() {
		return reference{node: n, path: n.text()}
	}
	known := len(n.problems)
	n.expect("table", "as", "sheet", "column", "filter", "sum", "totals", "bands", "transpose", "empty_cells",
		"separator", "decimal", "encoding")
	ref := reference{node: n, path: n.at("table").text(), options: table.Options{
		Sheet: n.at("sheet").word(), Encoding: n.at("encoding").text(), Filters: n.at("filter").filters(),
		Separator: table.Separator(n.at("separator").text()), Decimal: table.Decimal(n.at("decimal").text()),
		Sum: n.at("sum").flag(), Totals: table.Totals(n.at("totals").text()), Transpose: n.at("transpose").flag(),
		EmptyIsZero: n.at("empty_cells").only("zero"),
	}}
	n.at("as").only(as)
	if columns := n.at("column").words(); columns != nil {
		ref.options.Column, ref.options.MoreColumns = columns[0], columns[1:]
	}
	ref.bands = each(n.at("bands"), "give the first age of each band, as in [0, 20, 65]", func(item node) int {
		age := item.float()
		if age != math.Trunc(age) || math.Abs(age) > math.MaxInt16 {
			item.fault("give an age in whole years")
			return 0
		}
		return int(age)
	})
	if n.at("table").value == nil {
		n.fault(`say which file to read, as in { table = "population.csv" }`)
	}
	ref.faulty = len(n.problems) > known
	return ref
}

// only reports whether a key that has one possible value is given.
func (n node) only(value string) bool {
	if n.value != nil && n.value != value {
		n.wrongType(fmt.Sprintf("write %q, or leave the key out", value))
	}
	return n.value != nil
}

// word reads a name, which may be a number such as a year.
func (n node) word() string {
	if _, whole := n.value.(int64); whole {
		return string(n.scalar())
	}
	return n.text()
}

// words reads one word or a list of them.
func (n node) words() []string {
	if _, listed := n.value.([]any); listed || n.value == nil {
		return each(n, "", node.word)
	}
	return []string{n.word()}
}

// filters reads "SEX=Total", a list of such, or { SEX = "Total" }.
func (n node) filters() (filters []table.Filter) {
	if _, described := n.value.(map[string]any); described {
		for _, column := range n.names("") {
			for _, value := range n.at(column).words() {
				filters = append(filters, table.Filter{Column: column, Value: value})
			}
		}
		return filters
	}
	for _, text := range n.words() {
		column, value, ok := strings.Cut(text, "=")
		if !ok {
			n.fault(`write a filter as "COLUMN=VALUE"`)
		}
		filters = append(filters, table.Filter{Column: column, Value: value})
	}
	return filters
}

// A tableSource reads the tables that a scenario names.
type tableSource func(path string, options table.Options) (*table.Table, error)

func tablesIn(ctx context.Context, folder string) tableSource {
	return func(path string, options table.Options) (*table.Table, error) {
		// A scenario written on Windows should open elsewhere too.
		file := filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
		if !filepath.IsAbs(file) {
			file = folder + string(filepath.Separator) + file
		}
		return table.ReadContext(ctx, file, options)
	}
}

func noTables(string, table.Options) (*table.Table, error) {
	return nil, errors.New("a table can be named only in a scenario that is read from a file; give the numbers as a list")
}

// open returns nil if the table cannot be read, having said why.
func (ref reference) open(tables tableSource) *table.Table {
	if ref.faulty {
		return nil
	}
	t, err := tables(ref.path, ref.options)
	ref.accept(0, err)
	return t
}

// accept reports whether a reading of so many groups went well, and otherwise says why not.
func (ref reference) accept(groups int, err error) bool {
	const mostGroups, longestPath = 1000, 200
	if err == nil && groups > mostGroups {
		err = fmt.Errorf("the table has %d rows; keep one for each group", groups)
	}
	if q := (*table.Question)(nil); errors.As(err, &q) {
		err = fmt.Errorf("%w; %s", err, ref.remedy(q))
	}
	if err != nil {
		ref.node.fault(fmt.Sprintf("%.*q: %v", longestPath, ref.path, err))
	}
	return err == nil
}

// remedy gives the option that answers a question, since a file cannot be asked.
func (ref reference) remedy(q *table.Question) string {
	var values []string
	for _, choice := range q.Choices {
		if q.Topic == table.TopicFilter {
			choice.Value = q.Column + "=" + choice.Value
		}
		values = append(values, choice.Value)
	}
	remedy := fmt.Sprintf(`write { table = "…", %s = … } with one of %s`, strings.ReplaceAll(string(q.Topic), "-", "_"),
		wording.List(values))
	if q.CanSum {
		remedy += ", or with sum = true"
	}
	return remedy
}

func (ref reference) note(notes []string) {
	for _, note := range notes {
		ref.node.notes = append(ref.node.notes, ref.node.key+": "+note)
	}
}
