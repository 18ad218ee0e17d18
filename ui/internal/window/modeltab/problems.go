package modeltab

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

const (
	// The list keeps its height, so that the diagram does not jump while a formula is half typed.
	problemsHeight = 96
	mostProblems   = 20
)

// A remark is a line in the list under the diagram.
type remark struct {
	at           edit.Place
	title, words string
	// fault is false for a remark that does not stand in the way of a solve.
	fault bool
	// define is a parameter that the remark offers to add, and balance offers to make the start add up.
	define  string
	balance bool
	// transpose offers to swap the rows and columns of the matrix at the remark's place.
	transpose bool
}

// remarks lists the problems or, without any, the warnings and what a modeller is likely to have left undone.
func remarks(doc *workbench.Document) []remark {
	s, problems := doc.Scenario(), doc.Problems()
	if len(problems) == 0 {
		return append(warnings(s, doc.Overview()), omissions(s, doc.Overview())...)
	}
	var all []remark
	for _, p := range problems[:min(len(problems), mostProblems)] {
		at := placeOf(s, p.Key)
		r := remark{at: at, title: edit.PlaceOf(p.Key).Words(s), words: fields.Sentence(p.Message), fault: true}
		if missing := edit.Undefined(s, at); missing != nil {
			r.define = missing[0]
		} else if at.Table == edit.States && at.Field == "initial" {
			trial := s.Clone()
			r.balance = edit.BalanceInitial(&trial) == nil && edit.RestState(s) < 0
		}
		all = append(all, r)
	}
	return all
}

// placeOf leads a problem with alike states to the first state that is in a set.
func placeOf(s solver.Scenario, key string) edit.Place {
	if !workbench.Within(key, "alike") {
		return edit.PlaceOf(key)
	}
	row := slices.IndexFunc(s.States, func(state solver.State) bool { return edit.AlikeWith(s, state.Name) != nil })
	return edit.Place{Table: edit.States, Row: max(0, row), Field: "alike"}
}

func warnings(s solver.Scenario, o solver.Overview) (all []remark) {
	for _, w := range o.Warnings {
		r := remark{at: edit.Place{Row: -1, Field: "days"}, title: "Worth checking", words: w.Text}
		if w.Code == "contacts-not-reciprocal" {
			setting := slices.IndexFunc(edit.SettingNames(s),
				func(name string) bool { return strings.Contains(w.Text, strconv.Quote(name)) })
			r.at = edit.Place{Table: edit.Settings, Row: setting}
			r.title, r.transpose = "Check the contacts", slices.Contains(edit.Transposed(s), setting)
		}
		all = append(all, r)
	}
	return all
}

func omissions(s solver.Scenario, o solver.Overview) []remark {
	if len(s.Transitions) == 0 {
		return []remark{{
			at: edit.Place{Table: edit.States, Row: -1}, title: "Nobody moves yet",
			words: "Add the states that you need, then drag from one to another in the diagram.",
		}}
	}
	var all []remark
	infectious := edit.InfectiousStates(s)
	for row, state := range s.States {
		at := edit.Place{Table: edit.States, Row: row}
		leaves := slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.From == state.Name })
		entered := slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.To == state.Name })
		switch {
		case !entered && !leaves:
			all = append(all, remark{at: at, title: edit.StateLabel(s, state.Name) + " has no transition",
				words: "Drag from one state to another in the diagram to join them."})
		case !leaves && math.IsInf(o.R0, 1) && slices.Contains(infectious, state.Name):
			all = append(all, remark{at: at, title: edit.StateLabel(s, state.Name) + " has no way out, and so infects for ever",
				words: "Add a transition out of it, such as recovery."})
		}
	}
	if infectious == nil {
		all = append(all, remark{
			at: edit.Place{Table: edit.Transitions, Row: 0}, title: "Nobody is infected by contact",
			words: "Tick Infection on the transition by which people catch the disease.",
		})
	}
	return all
}

// A problemList says what is wrong and where. Each line leads to its field.
type problemList struct {
	tab     *Tab
	content fyne.CanvasObject
	lines   *fyne.Container
	shown   []remark
}

func newProblemList(t *Tab) *problemList {
	l := &problemList{tab: t, lines: fields.Tight()}
	scroll := fields.NewScroll(fields.Inset(6, fields.Margin, l.lines))
	scroll.SetMinSize(fyne.NewSize(0, problemsHeight))
	l.content = container.NewBorder(widget.NewSeparator(), nil, nil, nil, scroll)
	return l
}

func (l *problemList) update() {
	doc := l.tab.bench.Doc
	all := remarks(doc)
	if len(l.lines.Objects) > 0 && slices.Equal(all, l.shown) {
		return
	}
	l.shown, l.lines.Objects = all, nil
	for _, r := range all {
		l.lines.Objects = append(l.lines.Objects, l.line(r))
	}
	if more := len(doc.Problems()) - mostProblems; more > 0 {
		l.lines.Objects = append(l.lines.Objects, fields.NewHint("More problems will show as these are mended."))
	}
	if len(all) == 0 {
		next := widget.NewButtonWithIcon("See the epidemic", theme.NavigateNextIcon(),
			func() { l.tab.bench.Tab.Set(workbench.EquilibriumTab) })
		next.IconPlacement = widget.ButtonIconTrailingText
		words := fields.Tight(fields.NewText("Nothing is wrong with this model."),
			fields.NewHint("Anything that needs mending will be listed here."))
		l.lines.Objects = append(l.lines.Objects, fields.Inset(4, 0, fields.Row(words, next)))
	}
	l.content.Refresh()
}

func (l *problemList) line(r remark) fyne.CanvasObject {
	t, colour := l.tab, theme.ColorNameWarning
	if r.fault {
		colour = theme.ColorNameError
	}
	line := newItem(func() { t.bench.GoTo(r.at) })
	line.set(caption{title: r.title, detail: r.words, colour: theme.Color(colour)}, false)
	switch {
	case r.define != "":
		name := fields.Elide(r.define, 160, theme.TextSize(), fyne.TextStyle{})
		return fields.Row(line, addButton("Add parameter "+name, func() { t.define(r.define) }))
	case r.transpose:
		return fields.Row(line, widget.NewButton("Transpose", func() {
			t.bench.Doc.Edit("transposition", func(s *solver.Scenario) { edit.Transpose(s, r.at.Row) })
			t.bench.OfferUndo("Rows and columns are swapped.")
		}))
	case r.balance:
		return fields.Row(line, widget.NewButton("Let one state take the rest", func() {
			var err error
			t.bench.Doc.Edit("change of the start", func(s *solver.Scenario) { err = edit.BalanceInitial(s) })
			t.bench.Failed("The start was not changed", err)
		}))
	}
	return line
}

func (t *Tab) define(name string) {
	var row int
	t.bench.Doc.Edit("add parameter", func(s *solver.Scenario) { row = edit.Define(s, name) })
	t.bench.GoTo(edit.Place{Table: edit.Parameters, Row: -1, Field: t.bench.Doc.Scenario().Parameters[row].Name})
}

// seek brings the place sought into view, and puts the cursor there.
func (t *Tab) seek() {
	switch at := t.bench.Sought.Get(); {
	case t.bench.Tab.Get() != workbench.ModelTab:
	case at.Table == edit.Parameters:
		t.choose(at.Table, edit.ParameterRow(t.bench.Doc.Scenario(), at.Field))
		t.focus(at.Key())
	case at.Field == "alike":
		t.choose(edit.States, at.Row)
		t.focus("alike")
	case at.Table == edit.Settings && at.Field == "contacts" && len(t.bench.Doc.Scenario().Groups.Names) > 0:
		t.choose(at.Table, at.Row)
		t.contacts.selectFaulty()
	case at.Table == edit.Groups:
		t.goToGroup(at)
	default:
		t.choose(at.Table, at.Row)
		t.focus(at.Key())
	}
}

// goToGroup finds the faulty group or cell itself, since the solver's keys name none.
func (t *Tab) goToGroup(at edit.Place) {
	s, row := t.bench.Doc.Scenario(), -1
	switch at.Field {
	case "sizes":
		row = slices.IndexFunc(s.Groups.Sizes, func(size solver.Number) bool {
			values, err := s.Evaluate(size)
			return err != nil || values[0] <= 0
		})
	case "names":
		for g, name := range s.Groups.Names {
			if strings.TrimSpace(name) == "" || slices.Index(s.Groups.Names, name) < g {
				row = g
			}
		}
	}
	t.choose(edit.Groups, row)
	if at.Field == "contacts" {
		t.contacts.selectFaulty()
	} else {
		t.focus(at.Key())
	}
}
