package table

import (
	"cmp"
	"errors"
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
	// Filters keep only the rows that match them all. Of several on one column, any may match.
	Filters []Filter
	// EmptyIsZero lets an empty cell of a matrix stand for no contacts.
	EmptyIsZero bool
	// Sum adds up the rows of one date, age or pair of groups, and MoreColumns to Column.
	Sum         bool
	MoreColumns []string
	Totals      Totals
	// Count takes each row for one case, as in a line list.
	Count  bool
	Absent Absent
	Weeks  Weeks
	// Every is the number of days that a value covers, where the spacing does not tell it. With Count,
	// rows are counted over so many days.
	Every int
	// Transpose exchanges rows and columns.
	Transpose bool
}

func (o Options) columns() []string {
	if o.Column == "" {
		return nil
	}
	return append([]string{o.Column}, o.MoreColumns...)
}

// Totals says what a sum does with rows that are, or may be, the total of others.
type Totals string

// The ways with totals.
const (
	TotalsOnly Totals = "only"
	TotalsSkip Totals = "skip"
	TotalsAdd  Totals = "add"
)

// Absent says what a day without a row stands for.
type Absent string

// The meanings of an absent day.
const (
	AbsentZero Absent = "zero"
	AbsentSkip Absent = "skip"
)

// Weeks is a way to number the weeks of a year.
type Weeks string

// The numberings.
const (
	ISOWeeks  Weeks = "iso"  // Monday to Sunday
	MMWRWeeks Weeks = "mmwr" // Sunday to Saturday
)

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
		{"way with totals", string(o.Totals), "only skip add"},
		{"meaning of an absent day", string(o.Absent), "zero skip"},
		{"numbering of weeks", string(o.Weeks), "iso mmwr"},
	} {
		if known := strings.Fields(option.known); option.value != "" && !slices.Contains(known, option.value) {
			return fmt.Errorf("there is no %s %s; use one of %s", option.name, wording.Quote(option.value), wording.List(known))
		}
	}
	switch {
	case o.Every < 0:
		return errors.New("a value covers at least one day")
	case o.Column == "" && len(o.MoreColumns) > 0:
		return errors.New("a column to add is chosen, but not the one to add it to; choose the column of values first")
	case len(o.columns()) > 1 && !o.Sum:
		return errors.New("several columns are chosen; ask for their sum, or choose one")
	case o.Count && (o.Sum || o.columns() != nil):
		return errors.New("rows that are counted have no column of values and no sum; leave out one or the other")
	case o.Totals != "" && !o.Sum:
		return errors.New("what to do with totals matters only in a sum; ask for one, or leave it out")
	}
	return nil
}

// checkUndated refuses the options that only a series has.
func (o Options) checkUndated() error {
	if o.Count || o.Every != 0 || o.Absent != "" || o.Weeks != "" {
		return errors.New("counting rows, weeks, absent days and the days that a value covers are only for a series; leave them out")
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
	// CanSum says that [Options.Sum] would settle the question too.
	CanSum bool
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
	TopicTotals     Topic = "totals"
	TopicWeeks      Topic = "weeks"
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
	case TopicTotals:
		o.Totals = Totals(value)
	case TopicWeeks:
		o.Weeks = Weeks(value)
	}
	return o
}

func choices(values []string) []Choice {
	list := make([]Choice, len(values))
	for i, value := range values {
		list[i] = Choice{Value: value, Label: cmp.Or(value, "(empty)")}
	}
	return list
}
