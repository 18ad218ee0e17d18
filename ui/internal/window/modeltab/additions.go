package modeltab

import (
	"cmp"
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

func (t *Tab) additionsButton() *widget.Button {
	var button *widget.Button
	button = addButton("Add…", func() {
		menu := fyne.NewMenu("", AdditionItems(t.bench)...)
		widget.ShowPopUpMenuAtRelativePosition(menu, t.bench.Window.Canvas(), fyne.NewPos(0, button.Size().Height), button)
	})
	return button
}

// AdditionItems returns the entries of the Add… menu. Each asks its questions of the scenario as it then is.
func AdditionItems(bench *workbench.Bench) (items []*fyne.MenuItem) {
	for k, a := range addition.All(solver.Scenario{}) {
		items = append(items, fyne.NewMenuItem(a.Title, func() { askAbout(bench, addition.All(bench.Doc.Scenario())[k]) }))
	}
	return items
}

// A questionnaire is the dialog of one addition.
type questionnaire struct {
	bench    *workbench.Bench
	addition addition.Addition
	answers  addition.Answers
	inputs   map[string]*fields.Input
	trouble  *fields.Text
	dialog   *fields.Dialog
}

func askAbout(bench *workbench.Bench, a addition.Addition) {
	if a.Obstacle != nil {
		fields.Ask(bench.Window, a.Title, fields.NewText(fields.Sentence(a.Obstacle.Error())+"."), "Close")
		return
	}
	q := &questionnaire{bench: bench, addition: a, answers: addition.Answers{},
		inputs: map[string]*fields.Input{}, trouble: fields.NewHint("")}
	form := fields.Column(fields.NewText(a.About))
	for _, question := range a.Questions {
		form.Add(q.field(question))
	}
	form.Add(q.trouble)
	form.Add(fields.NewHint("Where you type nothing, the grey value holds. Those are illustrative."))
	add := &widget.Button{Text: "Add", Importance: widget.HighImportance}
	q.dialog = fields.Ask(bench.Window, a.Title, form, "Cancel", add)
	// Set afterwards, so that a faulty answer keeps the dialog open.
	add.OnTapped = q.submit
	q.focus(a.Questions[0].ID)
}

func (q *questionnaire) field(question addition.Question) fyne.CanvasObject {
	spec := fields.Spec{Key: question.ID, Label: question.Label, Unit: question.Unit, Hint: question.Hint}
	if question.Kind == addition.Choice {
		var options []fields.Option[string]
		for _, o := range question.Options {
			options = append(options, fields.Option[string]{Value: o.Value, Label: o.Label})
		}
		return fields.NewChoice(spec, options, question.Default, func(value string) { q.answers[question.ID] = value })
	}
	// The default is a placeholder, so that typing replaces it. Half-typed answers are left for submit to check.
	spec.Placeholder = cmp.Or(question.Default, question.Blank)
	q.inputs[question.ID] = fields.NewInput(spec, "", func(text string) error {
		q.answers[question.ID] = cmp.Or(strings.TrimSpace(text), question.Default)
		return nil
	})
	return q.inputs[question.ID]
}

func (q *questionnaire) focus(id string) {
	if in := q.inputs[id]; in != nil {
		q.bench.Window.Canvas().Focus(in.Entry)
		in.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (q *questionnaire) submit() {
	next, summary, err := q.addition.Apply(q.answers)
	if err == nil {
		q.dialog.Hide()
		doc := q.bench.Doc
		doc.Edit("addition of “"+q.addition.Title+"”", func(s *solver.Scenario) { *s = next })
		q.bench.Notice.Set(workbench.Notice{Text: summary, Lasting: true, Action: "Undo", Do: doc.Undo, Revision: doc.Revision()})
		return
	}
	if fault := (*addition.Fault)(nil); errors.As(err, &fault) && q.inputs[fault.Question.ID] != nil {
		q.inputs[fault.Question.ID].SetProblem(fault.Message)
		q.focus(fault.Question.ID)
	} else {
		q.trouble.Set(fields.Sentence(err.Error()), theme.ColorNameError)
	}
	q.dialog.Fit()
}
