package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/equilibriumtab"
	"cordon/ui/internal/window/historytab"
	"cordon/ui/internal/window/modeltab"
	"cordon/ui/internal/window/solvetab"
	"cordon/ui/internal/window/stackelbergtab"
)

var tabNames = [...]string{
	workbench.ModelTab: "Model", workbench.EquilibriumTab: "Equilibrium",
	workbench.StackelbergTab: "Stackelberg", workbench.HistoryTab: "History",
}

// tabPurposes stand beside the names, which say little to someone who knows no game theory.
var tabPurposes = [len(tabNames)]string{
	workbench.ModelTab: "Describe the disease and the population", workbench.EquilibriumTab: "See what your own policy would do",
	workbench.StackelbergTab: "Find the best policy within your limits", workbench.HistoryTab: "Reopen and compare saved runs",
}

// tabs builds each tab when it is first shown. Fyne's own tab container is not used, because it
// measures the hidden tabs too on every frame.
type tabs struct {
	bench      *workbench.Bench
	content    fyne.CanvasObject
	bar        *fields.Tabs
	body       *fyne.Container
	pages      [len(tabNames)]fyne.CanvasObject
	solving    [len(tabNames)]*solvetab.Tab
	lastSolved *solvetab.Tab
	history    *historytab.Tab
	name, mark *fields.Text
	purpose    *widget.Label
	undo, redo *widget.Button
}

func newTabs(bench *workbench.Bench) *tabs {
	t := &tabs{bench: bench, body: container.NewStack(), name: fields.NewText(""), mark: fields.NewHint("")}
	t.bar = fields.NewTabs(tabNames[:], func(i int) { bench.Tab.Set(workbench.Tab(i)) })
	t.name.Natural, t.mark.Natural = 420, 100
	t.undo = &widget.Button{Text: "Undo", Icon: theme.ContentUndoIcon(), Importance: widget.LowImportance, OnTapped: bench.Doc.Undo}
	t.redo = &widget.Button{Text: "Redo", Icon: theme.ContentRedoIcon(), Importance: widget.LowImportance, OnTapped: bench.Doc.Redo}
	t.purpose = &widget.Label{Truncation: fyne.TextTruncateEllipsis, SizeName: theme.SizeNameCaptionText}
	header := fields.Row(container.NewBorder(nil, nil, t.bar, nil, fields.Row(fields.Inset(0, fields.Margin, t.purpose))), t.name, t.mark, fields.Sized(fields.Margin, layout.NewSpacer()), t.undo, t.redo)
	t.content = fields.Above(fields.Inset(0, fields.Margin, header), t.body)
	bench.Tab.Listen(t.showFront)
	bench.Doc.OnChange(t.showDocument)
	t.showFront()
	t.showDocument()
	return t
}

func (t *tabs) showFront() {
	front := t.bench.Tab.Get()
	// Keys must not go on reaching a field that is out of sight.
	if page := t.pages[front]; page == nil || !page.Visible() {
		t.bench.Window.Canvas().Unfocus()
	}
	if t.pages[front] == nil {
		t.pages[front] = t.build(front)
		t.pages[front].Resize(t.body.Size())
		t.body.Objects = append(t.body.Objects, t.pages[front])
	}
	for _, page := range t.body.Objects {
		fields.SetVisible(page, page == t.pages[front])
	}
	if t.solving[front] != nil {
		t.lastSolved = t.solving[front]
	}
	t.bar.Select(int(front))
	t.purpose.SetText(tabPurposes[front])
}

func (t *tabs) build(tab workbench.Tab) fyne.CanvasObject {
	switch tab {
	case workbench.ModelTab:
		return modeltab.New(t.bench).Content()
	case workbench.HistoryTab:
		t.history = historytab.New(t.bench)
		return t.history.Content()
	case workbench.EquilibriumTab:
		t.solving[tab] = equilibriumtab.New(t.bench)
	case workbench.StackelbergTab:
		t.solving[tab] = stackelbergtab.New(t.bench)
	}
	return t.solving[tab].Content()
}

func (t *tabs) showDocument() {
	doc, mark := t.bench.Doc, ""
	if doc.Dirty() {
		mark = "• not saved"
	}
	t.name.SetText(fields.Elide(documentName(doc), t.name.Natural, theme.TextSize(), fyne.TextStyle{}))
	t.mark.SetText(mark)
	fields.SetEnabled(t.undo, doc.UndoLabel() != "")
	fields.SetEnabled(t.redo, doc.RedoLabel() != "")
}

// front returns the solving tab in front, or nil.
func (t *tabs) front() *solvetab.Tab { return t.solving[t.bench.Tab.Get()] }

// A showing tab has a result that can be pinned and exported.
type showing interface {
	Pin()
	Export()
}

// showing returns the tab in front, or nil if that is the Model tab.
func (t *tabs) showing() showing {
	if t.bench.Tab.Get() == workbench.HistoryTab {
		return t.history
	}
	if front := t.front(); front != nil {
		return front
	}
	return nil
}

// regime is the one last on show.
func (t *tabs) regime() solver.Regime {
	if t.lastSolved == nil {
		return solver.FixedPolicy
	}
	return t.lastSolved.Regime()
}
