package study

import (
	"cmp"
	"fmt"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// A Fault is what is wrong with the answer to one question.
type Fault struct {
	Question Question
	Message  string
}

func (f *Fault) Error() string { return f.Question.Label + ": " + f.Message }

// answers are a form's, once read.
type answers struct {
	questions map[string]Question
	texts     map[string]solver.Number
	// faults holds the first of each page.
	faults [Pages]*Fault
}

func (f Form) read() *answers {
	a := &answers{questions: map[string]Question{}, texts: map[string]solver.Number{}}
	for page := range Page(Pages) {
		for _, q := range f.Questions(page) {
			if a.questions[q.ID] = q; q.ID != "vaccine" {
				a.take(q, f, solver.Scenario{})
			}
		}
	}
	date, err := entrytext.Date(a.text("date"))
	if a.texts["date"] = solver.Number(date); err != nil {
		a.refuse("date", err.Error())
	}
	// A day is checked against the dates that the other answers give.
	a.take(a.questions["vaccine"], f, solver.Scenario{Days: a.texts["days"], StartDate: date})
	for _, id := range []string{"doses", "efficacy"} {
		if text, given := f.Answers[id]; given && text != a.questions[id].Default && strings.TrimSpace(f.Answers["vaccine"]) == "" {
			a.refuse("vaccine", "say when they arrive, or write never")
		}
	}
	return a
}

// take reads one answer. A faulty one gets its default, so that the other pages can still be shown.
func (a *answers) take(q Question, f Form, s solver.Scenario) {
	text, given := f.Answers[q.ID]
	if !given {
		text = q.Default
	}
	n, problem := q.read(s, text)
	if problem != "" {
		a.refuse(q.ID, problem)
		n, _ = q.read(s, q.Default)
	}
	a.texts[q.ID] = n
}

func (q Question) read(s solver.Scenario, text string) (n solver.Number, problem string) {
	if text = strings.TrimSpace(text); q.Text {
		if text == "" {
			return "", "this needs an answer"
		}
		return solver.Number(text), ""
	}
	if q.Blank != "" && strings.EqualFold(text, q.Blank) {
		return "", ""
	}
	n, err := q.Read(s, text)
	if err != nil {
		return "", err.Error()
	}
	if x, plain := entrytext.Constant(n); plain && q.most > 0 && (x < q.least || x > q.most) {
		return "", fmt.Sprintf("give a number from %s to %s", entrytext.Rounded(q.least, 3), entrytext.Rounded(q.most, 3))
	}
	return n, ""
}

func (a *answers) refuse(id, message string) {
	q := a.questions[id]
	a.faults[q.Page] = cmp.Or(a.faults[q.Page], &Fault{q, message})
}

func (a *answers) text(id string) string { return string(a.texts[id]) }

// number is 0 for an answer that was left empty.
func (a *answers) number(id string) float64 {
	x, _ := edit.DayOf(solver.Scenario{StartDate: a.text("date")}, a.texts[id])
	return x
}

// disease is the one chosen, with the figures that were typed.
func (a *answers) disease(d disease) disease {
	d.r0, d.low, d.high = a.number("R0"), a.number("low"), a.number("high")
	switch {
	case (d.low == 0) != (d.high == 0):
		a.refuse("high", "give both ends of the range, or neither")
	case d.low > d.r0:
		a.refuse("low", "give a number below R0, or clear both ends of the range")
	case d.high > 0 && (d.high < d.r0 || d.high == d.low):
		a.refuse("high", "give a number above R0, or clear both ends of the range")
	}
	if d.id != ownDisease {
		return d
	}
	d.name, d.critical = a.text("disease name"), every(1, 100*a.number("critical"))
	d.admitted.percent, d.dead.percent = nil, nil
	for i := range usualBands {
		admitted, dead := a.number(fmt.Sprint("admitted ", i)), a.number(fmt.Sprint("dead ", i))
		if dead > admitted {
			a.refuse(fmt.Sprint("dead ", i), "all who die are admitted first; give at most that share")
		}
		d.admitted.percent, d.dead.percent = append(d.admitted.percent, 100*admitted), append(d.dead.percent, 100*dead)
	}
	return d
}
