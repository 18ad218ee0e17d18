package addition

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// A Kind is the sort of answer that a question takes.
type Kind int

// The kinds.
const (
	Amount Kind = iota // a number, 0 or more
	People             // the same, in which 1,500 and 1.500 are thousands
	Share              // typed as 30% or 0.3
	Day                // a day number or a date, before the horizon
	EndDay             // the same, but it may lie beyond
	Choice             // the Value of one of the Options
)

// A Question is one thing that an addition needs to know.
type Question struct {
	ID                string
	Kind              Kind
	Label, Unit, Hint string
	// Default is spelt as a user would type it. Its numbers are illustrative.
	Default string
	// Blank, if not empty, allows no answer, and says in a word or two what that means.
	Blank   string
	Options []Option
	// positive refuses 0. highest, unless 0, bounds the answer; a share is otherwise at most 1.
	positive bool
	highest  float64
}

// An Option is one answer to a [Choice].
type Option struct{ Value, Label string }

func (q Question) most() float64 {
	if q.Kind == Share {
		return cmp.Or(q.highest, 1)
	}
	return cmp.Or(q.highest, 1e12)
}

// Read checks an answer, and returns it as it is written in a scenario.
func (q Question) Read(s solver.Scenario, text string) (solver.Number, error) {
	switch text = strings.TrimSpace(text); {
	case q.Kind == Choice:
		if !slices.ContainsFunc(q.Options, func(o Option) bool { return o.Value == text }) {
			return "", errors.New("choose one of the list")
		}
		return solver.Number(text), nil
	case text == "" && q.Blank != "":
		return "", nil
	case text == "":
		return "", errors.New("this needs an answer")
	case q.Kind == Day || q.Kind == EndDay:
		return q.readDay(s, text)
	}
	return q.readNumber(text)
}

func (q Question) readDay(s solver.Scenario, text string) (solver.Number, error) {
	text = strings.TrimPrefix(strings.ToLower(text), "day ")
	n, err := entrytext.DayIn(s.StartDate, text)
	if err != nil {
		return "", err
	}
	day, known := edit.DayOf(s, n)
	_, isDate := edit.DaysBetween(string(n), string(n))
	switch {
	case isDate && s.StartDate == "":
		return "", errors.New("day 0 has no date yet; give a day number, or first date day 0 on the Scenario page")
	case !known || n.Items() != nil || edit.Varies(s, n):
		return "", errors.New("give a day number, or a date such as 2020-03-09")
	case q.Kind == Day && day >= horizon(s):
		return "", fmt.Errorf("the scenario ends on day %g, so this would change nothing; give an earlier day, "+
			"or first lengthen the horizon on the Scenario page", horizon(s))
	}
	return n, nil
}

func (q Question) readNumber(text string) (solver.Number, error) {
	parse := entrytext.Parse
	if q.Kind == People {
		parse = entrytext.Count
	}
	n, err := parse(text)
	x, plain := entrytext.Constant(n)
	switch {
	case err != nil:
		return "", err
	case !plain:
		return "", errors.New("give a plain number")
	case x < 0 || x == 0 && q.positive:
		return "", errors.New("give a number above 0")
	case q.Kind == Share && x > 1 && !strings.Contains(text, "%"):
		return "", fmt.Errorf("%s would be %g%%; for per cent, write %[1]s%%", text, 100*x)
	case q.Kind == Share && x > q.most():
		return "", fmt.Errorf("give at most %g%%", 100*q.most())
	case x > q.most():
		return "", fmt.Errorf("give at most %g", q.most())
	}
	return n, nil
}

func horizon(s solver.Scenario) float64 {
	if days, ok := edit.DayOf(s, s.Days); ok && days > 0 {
		return days
	}
	return 180
}

// dayQuestion offers the day on which a part of the horizon has passed.
func dayQuestion(s solver.Scenario, id, label string, part float64) Question {
	q := Question{ID: id, Kind: Day, Label: label, Default: string(edit.Dated(s, math.Floor(part*horizon(s))))}
	if q.Hint = "A day number."; s.StartDate != "" {
		q.Hint = "A date, or a day number."
	}
	return q
}

func endQuestion(s solver.Scenario, part float64) Question {
	q := dayQuestion(s, "until", "Until", part)
	q.Kind = EndDay
	return q
}

// checkEnd refuses an end that is not after the start.
func (d *draft) checkEnd() {
	if d.answers["until"] != "" && d.number("until") <= d.number("from") {
		d.refuse("until", "give a day after the start")
	}
}

// headsInAll is the population, or the 100,000 that numbers of people are out of in a scenario without one.
func headsInAll(s solver.Scenario) float64 {
	if values, err := s.Evaluate(s.Population); err == nil {
		return values[0]
	}
	return 100_000
}

// peopleQuestion offers a share of everyone.
func peopleQuestion(s solver.Scenario, id, label string, share float64) Question {
	q := Question{ID: id, Kind: People, Label: label, positive: true, highest: headsInAll(s)}
	if q.Default = string(entrytext.Rounded(max(1, math.Round(share*headsInAll(s))), 1)); s.Population == "" {
		q.Unit = "per 100,000"
	}
	return q
}

// heads counts the people in some states, in the unit of a [peopleQuestion].
func heads(s solver.Scenario, states ...string) solver.Number {
	if s.Population == "" {
		return "100000 * " + edit.Quantity{Counting: edit.InShares, States: states}.Formula(s)
	}
	return edit.Quantity{Counting: edit.InPeople, States: states}.Formula(s)
}
