package shell

import (
	"cmp"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

const (
	noticeTime = 5 * time.Second
	// actionTime leaves time to think about an offer such as Undo.
	actionTime = 12 * time.Second
	// tabsWidth and undoWidth are the ends of the header, which a notice leaves in view.
	tabsWidth, undoWidth          = 400, 160
	narrowestNotice, widestNotice = 360, 820
)

// notices floats the bench's notice between the tabs and Undo, where it covers no input or result
// and nothing has to move.
type notices struct {
	bench         *workbench.Bench
	text          *fields.Text
	meter         *fields.Meter
	action, other *widget.Button
	card          fyne.CanvasObject
	content       *fyne.Container
	timer         *workbench.Timer
	shown         workbench.Notice
	// held is a lasting notice that a passing one covers for now.
	held workbench.Notice
}

func newNotices(bench *workbench.Bench) fyne.CanvasObject {
	n := &notices{bench: bench, text: fields.NewText("")}
	n.timer = bench.NewTimer(n.dismiss)
	act := func(do func()) {
		n.dismiss()
		do()
	}
	n.action = &widget.Button{OnTapped: func() { act(n.shown.Do) }}
	n.other = &widget.Button{OnTapped: func() { act(n.shown.DoOther) }}
	n.meter = fields.NewMeter(n.text, n.action, n.other, fields.NewNamedButton("Dismiss", theme.CancelIcon(), n.dismiss))
	n.card = fields.Float(n.meter.Row)
	n.card.Hide()
	n.content = container.New(n, n.card)
	bench.Notice.Listen(n.show)
	bench.Doc.OnChange(func() {
		if n.shown.Revision != 0 && n.shown.Revision != bench.Doc.Revision() {
			n.dismiss()
		}
	})
	return n.content
}

func (n *notices) dismiss() {
	next := n.held
	n.shown, n.held = workbench.Notice{}, workbench.Notice{}
	n.bench.Notice.Set(next)
}

func (n *notices) show() {
	if n.shown.Trouble {
		n.held = n.shown
	}
	n.shown = n.bench.Notice.Get()
	n.timer.Stop()
	colour := theme.ColorNameForeground
	switch {
	case n.shown.Text == "":
		n.held = workbench.Notice{}
	case n.shown.Trouble:
		colour, n.held = theme.ColorNameError, workbench.Notice{}
	case n.shown.Lasting:
	case n.shown.Do != nil:
		n.timer.Reset(actionTime)
	default:
		n.timer.Reset(noticeTime)
	}
	n.text.Set(fields.Sentence(n.shown.Text), colour)
	n.meter.Set(n.shown.Progress != nil, *cmp.Or(n.shown.Progress, &solver.Progress{}))
	n.action.SetText(n.shown.Action)
	fields.SetVisible(n.action, n.shown.Do != nil)
	n.other.SetText(n.shown.Other)
	fields.SetVisible(n.other, n.shown.DoOther != nil)
	fields.SetVisible(n.card, n.shown.Text != "")
	n.content.Refresh()
}

// MinSize implements fyne.Layout.
func (n *notices) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Layout implements fyne.Layout.
func (n *notices) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// At its full width the card hides all of the scenario's name, and not half of it.
	right := size.Width - undoWidth
	width := min(max(right-tabsWidth, narrowestNotice), widestNotice)
	n.card.Resize(fyne.NewSize(width, n.card.Size().Height))
	height := n.card.MinSize().Height
	n.card.Resize(fyne.NewSize(width, height))
	n.card.Move(fyne.NewPos(float32(int(max(0, min(tabsWidth, right-width)))), 1))
}
