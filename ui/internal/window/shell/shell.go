// Package shell is the window around the four tabs: menus, files, notices, and what is remembered
// between launches.
package shell

import (
	"cmp"
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"cordon/assets"
	"cordon/ui/internal/document/memory"
	"cordon/ui/internal/widget/workbench"
)

// The window starts at the size that it is designed for, and a remembered size is kept within reason.
var (
	firstSize   = fyne.NewSize(1280, 700)
	largestSize = fyne.NewSize(7680, 4320)
)

// A Shell fills a bench's window.
type Shell struct {
	bench  *workbench.Bench
	tabs   *tabs
	menus  *menus
	habits memory.Habits
	keeper *keeper
	opener *opener
	// asking says that the question about unsaved edits is showing.
	asking bool

	closed   bool
	closeErr error
}

// New fills the window and opens file or, if that is "", the last scenario. It remembers things in
// folder, unless that is "".
func New(bench *workbench.Bench, folder, file string) *Shell {
	s := &Shell{bench: bench, opener: newOpener(bench)}
	if folder != "" {
		s.habits = memory.ReadHabits(folder)
	}
	s.applyTheme()
	bench.Folder = cmp.Or(s.habits.Folder, startingFolder())
	bench.ConfirmDiscard = s.confirmDiscard
	notices := newNotices(bench)
	s.keeper = newKeeper(s, folder)
	s.resume(file)

	s.tabs = newTabs(bench)
	s.menus = newMenus(s)
	bench.Doc.OnChange(s.showTitle)
	s.showTitle()
	window := bench.Window
	window.SetPadded(false)
	window.SetContent(container.NewStack(s.tabs.content, notices))
	window.Resize(fyne.NewSize(cmp.Or(s.habits.Width, firstSize.Width), cmp.Or(s.habits.Height, firstSize.Height)).Min(largestSize))
	window.SetOnDropped(s.dropped)
	window.SetCloseIntercept(s.quit)
	return s
}

func (s *Shell) showTitle() {
	doc := s.bench.Doc
	title := documentName(doc)
	if doc.Path() != "" {
		title += " (" + filepath.Base(doc.Path()) + ")"
	}
	if doc.Dirty() {
		title = "• " + title
	}
	if title += " – " + assets.Name; title != s.bench.Window.Title() {
		s.bench.Window.SetTitle(title)
	}
}

func documentName(doc *workbench.Document) string { return cmp.Or(doc.Scenario().Name, "Untitled") }

func (s *Shell) quit() {
	s.confirmDiscard(func() {
		s.keeper.discarded = true
		// Workers must have stopped before the window goes. A failure is reported by the next Close.
		_ = s.Close()
		s.bench.Window.Close()
	})
}

// Close stops all work and writes what is to be remembered. Unless the user has given them up,
// unsaved edits come back at the next launch.
func (s *Shell) Close() error {
	if !s.closed {
		s.closed = true
		s.closeErr = errors.Join(s.bench.Close(), s.keeper.close())
	}
	return s.closeErr
}
