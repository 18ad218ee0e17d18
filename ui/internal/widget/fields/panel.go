package fields

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/widget/workbench"
)

// paintTime is a generous frame or two.
const paintTime = 60 * time.Millisecond

// A Panel is a scrolling column of inputs.
type Panel struct {
	widget.BaseWidget
	window   fyne.Window
	scroll   *container.Scroll
	content  *fyne.Container
	revealed fyne.CanvasObject
	again    *workbench.Timer
}

// NewPanel returns a panel of the objects.
func NewPanel(bench *workbench.Bench, objects ...fyne.CanvasObject) *Panel {
	p := &Panel{window: bench.Window, scroll: NewScroll(Inset(Gap, Margin, Column(objects...)))}
	p.ExtendBaseWidget(p)
	p.again = bench.NewTimer(p.scrollToRevealed)
	for _, o := range objects {
		switch folding := o.(type) {
		case *Form:
			folding.reveal = p.Reveal
		case *Section:
			folding.reveal = p.Reveal
		}
	}
	wheel := &wheel{scroll: p.scroll}
	wheel.ExtendBaseWidget(wheel)
	p.content = container.NewStack(p.scroll, wheel)
	return p
}

// LeadTo unfolds and reveals the field that a key belongs to, in the first of the forms to have one,
// and puts the cursor there so that typing replaces its text.
func (p *Panel) LeadTo(key string, forms ...*Form) {
	for _, f := range forms {
		if target, found := f.find(key); found {
			if p.Reveal(target.field); target.entry != nil {
				p.window.Canvas().Focus(target.entry)
				target.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
			}
			return
		}
	}
}

// Reveal scrolls just far enough to bring an object of the panel into view. It does so again shortly,
// since one that was just built has no position until it has been painted.
func (p *Panel) Reveal(o fyne.CanvasObject) {
	p.revealed = o
	p.scrollToRevealed()
	p.again.Reset(paintTime)
}

// Rest gives up revealing an object that is about to go.
func (p *Panel) Rest() { p.again.Stop() }

func (p *Panel) scrollToRevealed() {
	// Whatever was just unfolded has no place yet, and wrapped text finds its height in a second pass.
	p.scroll.Refresh()
	p.scroll.Refresh()
	scrollTo(p.scroll, p.revealed, Gap)
}

// CreateRenderer implements fyne.Widget.
func (p *Panel) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.content) }

// wheel lies over a panel and takes only the mouse wheel, which an entry under the pointer would
// otherwise swallow.
type wheel struct {
	widget.BaseWidget
	scroll *container.Scroll
}

func (w *wheel) Scrolled(event *fyne.ScrollEvent) { w.scroll.Scrolled(event) }

func (w *wheel) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(layout.NewSpacer())
}
