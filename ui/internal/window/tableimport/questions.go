package tableimport

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/store/table"
	"cordon/ui/internal/widget/fields"
)

// questions holds all that the user has said about how to read the table.
type questions struct {
	changed  func()
	overTime bool
	// asked shows the reader's questions. Answered ones stay, so that the answer can be changed.
	asked   *fyne.Container
	answers []answer
	// overrides is a fold with the settings that the reader finds out by itself.
	overrides *fyne.Container
	given     table.Options
	filter    table.Filter
	columns   []string
	// columnChoices follow the table's columns.
	columnChoices []func()
}

type answer struct {
	question *table.Question
	// choice is the place among the question's, or one of the steps below.
	choice int
}

const (
	unanswered = -1 - iota
	addUp
	countRows
)

func newQuestions(changed func(), overTime bool) *questions {
	return &questions{changed: changed, overTime: overTime, asked: fields.Column(), overrides: fields.Column()}
}

// reset forgets what was said about another table.
func (q *questions) reset() {
	*q = questions{changed: q.changed, overTime: q.overTime, asked: q.asked, overrides: q.overrides}
	q.asked.Objects = nil
	q.overrides.Objects = []fyne.CanvasObject{
		fields.NewSection("Add up, count or turn", false, q.shapeFields),
		fields.NewSection("If the table is misread", false, q.overrideFields),
	}
}

func (q *questions) options() table.Options {
	options := q.given
	if q.filter.Column != "" && q.filter.Value != "" {
		options.Filters = []table.Filter{q.filter}
	}
	for _, a := range q.answers {
		switch a.choice {
		case addUp:
			options.Sum = true
		case countRows:
			options.Count = true
		default:
			options = options.Answer(a.question, a.question.Choices[a.choice].Value)
		}
	}
	options.Sum = options.Sum || len(options.MoreColumns) > 0
	return options
}

// show lists the answers so far and then the open question. Either argument may be nil.
func (q *questions) show(open *table.Question, t *table.Table) {
	if q.columns = nil; t != nil {
		// Beyond these, the columns are dates or ages.
		q.columns = t.Columns[:min(len(t.Columns), 120)]
	}
	for _, follow := range q.columnChoices {
		follow()
	}
	q.asked.Objects = nil
	for i, a := range q.answers {
		q.asked.Objects = append(q.asked.Objects, q.choice(a.question, a.choice, i))
	}
	if open != nil {
		choice := q.choice(open, unanswered, len(q.answers))
		choice.SetHint(fields.Sentence(open.Cause) + ".")
		q.asked.Objects = append(q.asked.Objects, fields.Card(choice))
	}
}

func (q *questions) choice(question *table.Question, chosen, position int) *fields.Choice[int] {
	var options []fields.Option[int]
	if question.CanSum {
		options = append(options, fields.Option[int]{Value: addUp, Label: "All, added up"})
	}
	for i, c := range question.Choices {
		options = append(options, fields.Option[int]{Value: i, Label: c.Label})
	}
	if question.Topic == table.TopicColumn && q.overTime && !q.given.Sum {
		options = append(options, fields.Option[int]{Value: countRows, Label: "None: each row is one case"})
	}
	spec := fields.Spec{Key: string(question.Topic), Label: question.Ask, Placeholder: "Choose…", Wide: true}
	return fields.NewChoice(spec, options, chosen, func(choice int) {
		position = min(position, len(q.answers))
		var later []answer
		// Another sheet or separator makes another table, and other rows have other labels.
		if position < len(q.answers) && question.Topic != table.TopicSheet && question.Topic != table.TopicSeparator && choice >= 0 {
			later = slices.DeleteFunc(slices.Clone(q.answers[position+1:]), func(a answer) bool {
				return question.Topic == table.TopicFilter && (a.question.Topic == table.TopicFilter || a.question.Topic == table.TopicTotals)
			})
		}
		q.answers = slices.Concat(q.answers[:position], []answer{{question, choice}}, later)
		q.changed()
	})
}

const automatic = "Find out"

// override is a choice that takes the place of any answer on the same topic.
func override[T ~string](q *questions, topic table.Topic, label string, value *T, options ...fields.Option[T]) *fields.Choice[T] {
	options = append([]fields.Option[T]{{Label: automatic}}, options...)
	return fields.NewChoice(fields.Spec{Key: "given " + string(topic), Label: label}, options, *value, func(chosen T) {
		*value = chosen
		q.answers = slices.DeleteFunc(q.answers, func(a answer) bool { return a.question.Topic == topic })
		q.changed()
	})
}

func (q *questions) overrideFields() []fyne.CanvasObject {
	type separator = fields.Option[table.Separator]
	type decimal = fields.Option[table.Decimal]
	type order = fields.Option[table.DateOrder]
	type encoding = fields.Option[string]
	return []fyne.CanvasObject{
		override(q, table.TopicSeparator, "Between cells", &q.given.Separator,
			separator{Value: table.Comma, Label: "Comma"}, separator{Value: table.Semicolon, Label: "Semicolon"},
			separator{Value: table.Tab, Label: "Tab"}, separator{Value: table.Space, Label: "Space"},
			separator{Value: table.Bar, Label: "Vertical bar"}, separator{Value: table.OneColumn, Label: "One column only"}),
		override(q, table.TopicDecimal, "Decimal mark", &q.given.Decimal,
			decimal{Value: table.DecimalPoint, Label: "Point, 0.5"}, decimal{Value: table.DecimalComma, Label: "Comma, 0,5"}),
		override(q, table.TopicDateOrder, "Dates", &q.given.DateOrder,
			order{Value: table.DayFirst, Label: "Day, month, year"}, order{Value: table.MonthFirst, Label: "Month, day, year"},
			order{Value: table.YearFirst, Label: "Year, month, day"}),
		override(q, "encoding", "Letters", &q.given.Encoding,
			encoding{Value: "windows-1252", Label: "Western European"}, encoding{Value: "windows-1250", Label: "Central European"},
			encoding{Value: "windows-1251", Label: "Cyrillic"}, encoding{Value: "windows-1253", Label: "Greek"},
			encoding{Value: "windows-1254", Label: "Turkish"}, encoding{Value: "windows-1257", Label: "Baltic"}),
		q.ofColumns(override(q, table.TopicColumn, "Values in", &q.given.Column), automatic, &q.given.Column),
		q.ofColumns(override(q, table.TopicTimeColumn, "Dates or days in", &q.given.TimeColumn), automatic, &q.given.TimeColumn),
		q.ofColumns(override(q, table.TopicFilter, "Only rows where", &q.filter.Column), "All rows", &q.filter.Column),
		fields.NewInput(fields.Spec{Key: "filter value", Label: "has the value"}, "", func(text string) error {
			q.filter.Value = strings.TrimSpace(text)
			q.changed()
			return nil
		}),
	}
}

// ofColumns makes a choice offer the table's columns.
func (q *questions) ofColumns(choice *fields.Choice[string], none string, value *string) *fields.Choice[string] {
	follow := func() {
		options := []fields.Option[string]{{Label: none}}
		for _, column := range q.columns {
			options = append(options, fields.Option[string]{Value: column, Label: column})
		}
		choice.SetOptions(options, *value)
	}
	follow()
	q.columnChoices = append(q.columnChoices, follow)
	return choice
}
