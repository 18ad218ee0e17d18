// Package addition adds to a scenario what a real epidemic brings: seasons, a variant, vaccines and so on.
// Each addition asks a few things that an analyst knows, and writes ordinary keys that can then be edited.
package addition

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// An Addition holds the questions that suit one scenario, and applies the answers to that scenario.
type Addition struct {
	Title string
	// About says what is added, and what it assumes.
	About     string
	Questions []Question
	// Obstacle, if not nil, says why the scenario cannot take the addition.
	Obstacle error

	scenario solver.Scenario
	write    func(*draft)
}

// mostQuestions keeps an addition quick. What it does not ask gets a default, and it says so.
const mostQuestions = 4

// All returns the additions in the order of the menu.
func All(s solver.Scenario) []Addition {
	return []Addition{
		Seasons(s), Variant(s), ImportedCases(s), VaccineRollout(s), ChosenVaccine(s),
		Testing(s), FullHospitals(s), SchoolClosure(s), EmergencyBrake(s),
	}
}

func newAddition(s solver.Scenario, title, about string, write func(*draft), questions ...Question) Addition {
	a := Addition{Title: title, About: about, Questions: questions, scenario: s, write: write}
	if len(edit.InfectiousStates(s)) == 0 {
		a.Obstacle = errors.New("nobody is infected by contact yet; first add the transition by which people catch the disease")
	}
	return a
}

// Answers holds what was typed or chosen, by [Question.ID]. A question that is left out gets its default.
type Answers map[string]string

// A Fault is what is wrong with the answer to one question.
type Fault struct {
	Question Question
	Message  string
}

func (f *Fault) Error() string { return f.Question.Label + ": " + f.Message }

// Apply returns the scenario with the addition, and sentences that say what was written and where to
// change it. A faulty answer gives a [*Fault].
func (a Addition) Apply(answers Answers) (s solver.Scenario, summary string, err error) {
	if a.Obstacle != nil {
		return a.scenario, "", a.Obstacle
	}
	d := &draft{Scenario: a.scenario.Clone(), questions: a.Questions, answers: map[string]solver.Number{}}
	for id := range answers {
		if !slices.ContainsFunc(a.Questions, func(q Question) bool { return q.ID == id }) {
			return a.scenario, "", fmt.Errorf("%q asks nothing called %q of this scenario", a.Title, id)
		}
	}
	for _, q := range a.Questions {
		text, given := answers[q.ID]
		if !given {
			text = q.Default
		}
		if d.answers[q.ID], err = q.Read(a.scenario, text); err != nil {
			return a.scenario, "", &Fault{q, err.Error()}
		}
	}
	if a.write(d); d.fault != nil {
		return a.scenario, "", d.fault
	}
	if _, err := solver.Inspect(d.Scenario); err != nil {
		if _, before := solver.Inspect(a.scenario); before == nil {
			return a.scenario, "", fmt.Errorf("the scenario could no longer be solved: %w", err)
		}
	}
	return d.Scenario, strings.Join(d.said, " "), nil
}

// A draft is a scenario while an addition is written into it.
type draft struct {
	solver.Scenario
	questions []Question
	answers   map[string]solver.Number
	said      []string
	fault     *Fault
}

func (d *draft) say(format string, values ...any) {
	d.said = append(d.said, fmt.Sprintf(format, values...))
}

func (d *draft) refuse(id, message string) {
	i := slices.IndexFunc(d.questions, func(q Question) bool { return q.ID == id })
	d.fault = cmp.Or(d.fault, &Fault{d.questions[i], message})
}

// number is the value of an answer, which for a date is its day. It is 0 for one that was left empty.
func (d *draft) number(id string) float64 {
	x, _ := edit.DayOf(d.Scenario, d.answers[id])
	return x
}

// parameter adds one, numbering its name if that is taken, and returns the name.
func (d *draft) parameter(p solver.Parameter) solver.Number {
	row := edit.AddParameter(&d.Scenario, p.Name, p.Value)
	p.Name = d.Parameters[row].Name
	d.Parameters[row] = p
	return solver.Number(p.Name)
}

// asked adds a parameter that holds an answer, in the words of its question.
func (d *draft) asked(id, name, label string) solver.Number {
	q := d.questions[slices.IndexFunc(d.questions, func(q Question) bool { return q.ID == id })]
	p := solver.Parameter{Name: name, Value: d.answers[id], Label: label, Unit: q.Unit}
	if q.Kind == Share {
		p.Lowest, p.Highest = "0", entrytext.FromFloat(q.most())
		p.Hint = "As a share: 0.3 is 30%."
	}
	return d.parameter(p)
}

// from returns a parameter that is 0 until a day, and then has a value.
func from(day, value solver.Number, p solver.Parameter) solver.Parameter {
	p.Value, p.On, p.Becomes = "0", list(day), list(value)
	return p
}

func list(items ...solver.Number) solver.Number { return entrytext.List(items) }

// later is a day so many days after an answer, as a date if that was one.
func (d *draft) later(id string, days float64) solver.Number {
	if _, plain := entrytext.Constant(d.answers[id]); plain {
		return entrytext.FromFloat(d.number(id) + days)
	}
	return edit.Dated(d.Scenario, d.number(id)+days)
}

// scaleInfections multiplies the rate of every contact transition.
func (d *draft) scaleInfections(factor solver.Number) {
	for k, t := range d.Transitions {
		if len(t.ContactWith) > 0 {
			d.Transitions[k].Rate = edit.Times(t.Rate, factor)
		}
	}
}
