package shell

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"time"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/memory"
	"cordon/ui/internal/widget/workbench"
)

// keepDelay is the most editing that a crash can cost.
const keepDelay = 500 * time.Millisecond

// A keeper writes the habits and the unsaved edits shortly after they change.
type keeper struct {
	shell  *Shell
	folder string
	timer  *workbench.Timer
	draft  *memory.Draft
	// left is what an earlier window never saved.
	left *memory.Work
	// discarded says that the user has chosen to quit without the unsaved edits.
	discarded, warned bool
	// keptHabits are the habits on disk, so that editing does not write them again and again.
	keptHabits memory.Habits
}

func newKeeper(s *Shell, folder string) *keeper {
	k := &keeper{shell: s, folder: folder}
	k.timer = s.bench.NewTimer(k.keep)
	if folder != "" {
		var err error
		k.draft, k.left, err = memory.ClaimDraft(folder)
		k.warn(err)
	}
	s.bench.Doc.OnChange(k.soon)
	s.bench.Tab.Listen(k.soon)
	return k
}

func (k *keeper) warn(err error) {
	if !k.warned {
		k.warned = k.shell.bench.Failed("Unsaved edits could not be brought back after a crash, so save often", err)
	}
}

// soon does not put off a write that is due, or a long drag would never be kept.
func (k *keeper) soon() {
	if doc := k.shell.bench.Doc; !doc.Dirty() {
		k.shell.habits.Last = &memory.Work{Path: doc.Path(), Scenario: doc.Scenario()}
	}
	if !k.timer.Running() {
		k.timer.Reset(keepDelay)
	}
}

func (k *keeper) keep() {
	write := k.snapshot()
	workbench.Queue(k.shell.bench, func(context.Context) (struct{}, error) { return struct{}{}, write() },
		func(_ struct{}, err error) { k.warn(err) })
}

// snapshot returns a function that writes the present state.
func (k *keeper) snapshot() func() error {
	s, doc := k.shell, k.shell.bench.Doc
	habits, size, regime := s.habits, s.bench.Window.Canvas().Size(), s.tabs.regime()
	habits.Width, habits.Height, habits.Folder = size.Width, size.Height, s.bench.Folder
	if habits.Last != nil {
		habits.Last = &memory.Work{Path: habits.Last.Path, Scenario: habits.Last.Scenario, Regime: regime}
	}
	var unsaved *memory.Work
	if doc.Dirty() && !k.discarded {
		unsaved = &memory.Work{Path: doc.Path(), Scenario: doc.Scenario(), Regime: regime}
	}
	return func() error {
		if k.draft == nil {
			return nil
		}
		if err := k.draft.Keep(unsaved); err != nil || reflect.DeepEqual(habits, k.keptHabits) {
			return err
		}
		k.keptHabits = habits
		return habits.Write(k.folder)
	}
}

// close must come after the bench's, so that no queued write follows it.
func (k *keeper) close() error {
	k.timer.Stop()
	if k.draft == nil {
		return nil
	}
	return errors.Join(k.snapshot()(), k.draft.Release())
}

// resume opens the first document: edits left by a crash, or else the last scenario or an example. A
// file that was asked for then takes its place, after the usual question about unsaved edits.
func (s *Shell) resume(file string) {
	doc, last := s.bench.Doc, s.habits.Last
	if last != nil && last.Path != "" && file == "" && s.keeper.left == nil {
		ctx, cancel := briefly()
		defer cancel()
		switch scenario, _, err := scenariofile.ReadContext(ctx, last.Path); {
		case err == nil:
			last.Scenario = scenario
		case errors.Is(err, context.DeadlineExceeded):
			// The copy from last time stands in until the file has been read.
			defer s.open(last.Path)
		default:
			s.bench.Failed("This is the copy from last time, since its file could not be read", err)
			last.Path = ""
		}
	}
	switch left := s.keeper.left; {
	case left != nil:
		last = left
		doc.Recover(left.Scenario, left.Path)
		s.bench.Notice.Set(workbench.Notice{
			Text: "Cordon did not close properly last time. Your unsaved edits are back.", Lasting: true, Revision: doc.Revision(),
		})
	case last != nil && len(last.Scenario.States) > 0:
		doc.Open(last.Scenario, last.Path)
	default:
		example, _ := assets.Find(firstExample)
		last = &memory.Work{Regime: example.Regime}
		doc.Open(example.Scenario, "")
		if file == "" {
			s.bench.Notice.Set(welcome(s.bench))
		}
	}
	s.bench.Loaded.Set(&store.Run{Scenario: doc.Scenario(), Settings: solver.Settings{Regime: last.Regime}})
	s.bench.Tab.Set(firstTab(doc, last.Regime))
	if file != "" {
		s.openAtLaunch(file)
	}
}

// firstTab is the one with the result, unless there is nothing to solve yet.
func firstTab(doc *workbench.Document, regime solver.Regime) workbench.Tab {
	if !doc.Valid() || len(doc.Scenario().Transitions) == 0 {
		return workbench.ModelTab
	}
	return workbench.TabOf(solver.Settings{Regime: regime})
}

// startingFolder is the working folder, unless a desktop launched the program from the root.
func startingFolder() string {
	folder, err := os.Getwd()
	if err != nil || filepath.Dir(folder) == folder {
		folder, _ = os.UserHomeDir()
	}
	return folder
}
