package table

import (
	"fmt"
	"slices"
	"strings"

	"cordon/store/internal/wording"
)

// Options settle what a table does not say itself. The zero value leaves everything to be found out.
type Options struct {
	// Sheet is a workbook's sheet.
	Sheet string
	// Encoding is the code page of text that is not Unicode, such as "windows-1250".
	Encoding  string
	Separator Separator
	Decimal   Decimal
	DateOrder DateOrder
	// Column holds the values of a series, or the sizes. TimeColumn holds dates or days. Columns go
	// by name, whatever its case and punctuation, or by number, from 1.
	Column, TimeColumn string
	// Filters keep only the rows that match them all.
	Filters []Filter
	// EmptyIsZero lets an empty cell of a matrix stand for no contacts.
	EmptyIsZero bool
}

// A Filter keeps the rows that have this value in this column.
type Filter struct {
	Column, Value string
}

// A Separator stands between the cells of a line.
type Separator string

// The separators.
const (
	Comma     Separator = "comma"
	Semicolon Separator = "semicolon"
	Tab       Separator = "tab"
	Bar       Separator = "bar"
	Space     Separator = "space"
	OneColumn Separator = "none"
)

// Decimal is the mark before a number's fraction.
type Decimal string

// The decimal marks.
const (
	DecimalPoint Decimal = "point"
	DecimalComma Decimal = "comma"
)

// DateOrder says how to read a date such as 03/04/20.
type DateOrder string

// The orders of a date's parts.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

func (o Options) check() error {
	for _, option := range []struct{ name, value, known string }{
		{"separator", string(o.Separator), "comma semicolon tab bar space none"},
		{"decimal mark", string(o.Decimal), "point comma"},
		{"date order", string(o.DateOrder), "dmy mdy ymd"},
	} {
		if known := strings.Fields(option.known); option.value != "" && !slices.Contains(known, option.value) {
			return fmt.Errorf("there is no %s %s; use one of %s", option.name, wording.Quote(option.value), wording.List(known))
		}
	}
	return nil
}

// A Question is the error for a table that can be read in more than one way.
type Question struct {
	Topic Topic
	// Cause says what is unclear and where, and Ask is the question to put to the user.
	Cause, Ask string
	// Column is the one to filter on, for TopicFilter.
	Column  string
	Choices []Choice
}

// A Choice is one answer to a [Question].
type Choice struct {
	// Value is for [Options.Answer], and Label for people.
	Value, Label string
}

// A Topic names the field of [Options] that settles a [Question].
type Topic string

// The topics.
const (
	TopicSheet      Topic = "sheet"
	TopicSeparator  Topic = "separator"
	TopicDecimal    Topic = "decimal"
	TopicDateOrder  Topic = "date-order"
	TopicColumn     Topic = "column"
	TopicTimeColumn Topic = "time-column"
	TopicFilter     Topic = "filter"
	TopicEmptyCells Topic = "empty-cells"
)

// Error gives the cause.
func (q *Question) Error() string { return q.Cause }

// Answer returns the options with a question settled by the Value of one of its choices.
func (o Options) Answer(q *Question, value string) Options {
	switch q.Topic {
	case TopicSheet:
		o.Sheet = value
	case TopicSeparator:
		o.Separator = Separator(value)
	case TopicDecimal:
		o.Decimal = Decimal(value)
	case TopicDateOrder:
		o.DateOrder = DateOrder(value)
	case TopicColumn:
		o.Column = value
	case TopicTimeColumn:
		o.TimeColumn = value
	case TopicFilter:
		o.Filters = append(slices.Clone(o.Filters), Filter{Column: q.Column, Value: value})
	case TopicEmptyCells:
		o.EmptyIsZero = true
	}
	return o
}

func choices(values []string) []Choice {
	list := make([]Choice, len(values))
	for i, value := range values {
		list[i] = Choice{Value: value, Label: value}
	}
	return list
}
