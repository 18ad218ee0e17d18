package cli

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"cordon/store/table"
)

// tableFlags say how to read a table.
type tableFlags struct {
	// names lists the flags.
	names            []string
	columns, filters []string
	options          table.Options
}

func newTableFlags(c *cobra.Command) *tableFlags {
	t := &tableFlags{}
	flags, o := pflag.NewFlagSet("table", pflag.ContinueOnError), &t.options
	flags.StringArrayVar(&t.columns, "column", nil, "`NAME` or number of the column of values; with --sum it may be repeated")
	flags.StringArrayVar(&t.filters, "filter", nil, "keep only rows with `COLUMN=VALUE`; may be repeated")
	flags.BoolVar(&o.Sum, "sum", false, "add up the rows of one date or age, and repeated columns")
	flags.StringVar((*string)(&o.Totals), "totals", "", "`what` a sum does with rows that may be totals: only, skip or add")
	flags.BoolVar(&o.Count, "count", false, "count the rows of each date, as in a line list")
	flags.Var(positive(&o.Every), "every", "one count of new cases covers `N` days (default: told from the spacing)")
	flags.StringVar((*string)(&o.Absent), "absent", "", "`what` a day without a row stands for: zero or skip")
	flags.StringVar((*string)(&o.Weeks), "weeks", "", "`numbering` of weeks: iso or mmwr")
	flags.BoolVar(&o.Transpose, "transpose", false, "exchange rows and columns")
	flags.StringVar(&o.TimeColumn, "time-column", "", "`NAME` or number of the column of dates or days")
	flags.StringVar((*string)(&o.DateOrder), "date-order", "", "`order` of an unclear date: dmy, mdy or ymd")
	flags.StringVar((*string)(&o.Decimal), "decimal", "", "decimal `mark`: point or comma")
	flags.StringVar((*string)(&o.Separator), "separator", "", "`mark` between cells: comma, semicolon, tab, bar, space or none")
	flags.StringVar(&o.Sheet, "sheet", "", "`NAME` of a workbook's sheet")
	flags.StringVar(&o.Encoding, "encoding", "", "`code page` of text that is not Unicode, such as windows-1250")
	flags.VisitAll(func(f *pflag.Flag) { t.names = append(t.names, f.Name) })
	c.Flags().AddFlagSet(flags)
	return t
}

func (t *tableFlags) read(path string) (*table.Table, error) {
	options := t.options
	for _, text := range t.filters {
		column, value, ok := strings.Cut(text, "=")
		if !ok {
			return nil, fmt.Errorf("--filter %s: write it as COLUMN=VALUE", text)
		}
		options.Filters = append(options.Filters, table.Filter{Column: column, Value: value})
	}
	if len(t.columns) > 1 && !options.Sum {
		return nil, errors.New("--column is repeated; add --sum to add the columns up, or keep one")
	}
	if len(t.columns) > 0 {
		options.Column, options.MoreColumns = t.columns[0], t.columns[1:]
	}
	return table.Read(path, options)
}

func (t *tableFlags) series(path string) (table.Series, error) {
	read, err := t.read(path)
	if err != nil {
		return table.Series{}, err
	}
	return read.Series()
}

var shellWord = regexp.MustCompile(`^[\pL\d_=+./-]+$`)

// tableError names the table, and the flag that settles an ambiguity. Each flag is named like the topic
// of its question.
func tableError(path string, err error) error {
	var q *table.Question
	if !errors.As(err, &q) {
		return fmt.Errorf("%s: %w", path, err)
	}
	const most = 8
	var ways []string
	if q.CanSum {
		ways = []string{"--sum"}
	}
	for _, choice := range q.Choices[:min(most, len(q.Choices))] {
		if q.Topic == table.TopicFilter {
			choice.Value = q.Column + "=" + choice.Value
		}
		if !shellWord.MatchString(choice.Value) {
			choice.Value = strconv.Quote(choice.Value)
		}
		ways = append(ways, "--"+string(q.Topic)+" "+choice.Value)
	}
	if len(q.Choices) > most {
		ways = append(ways, "the like")
	}
	return fmt.Errorf("%s: %w\nadd %s", path, err, strings.Join(ways, " or "))
}
