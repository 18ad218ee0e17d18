package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"cordon/assets"
	"cordon/solver"
)

// sample is a solved run.
var sample = sync.OnceValue(func() Run {
	example, _ := assets.Find("early-lockdown")
	settings := solver.Settings{Seed: 1<<64 - 1, Against: []solver.Regime{solver.FreeSpread}}
	result, err := solver.Solve(context.Background(), example.Scenario, settings)
	if err != nil {
		panic(err)
	}
	return Run{Version: assets.Version, Scenario: example.Scenario, Settings: settings, Result: result}
})

func must[T any](t testing.TB) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func open(t testing.TB, path string) *Store {
	t.Helper()
	s := must[*Store](t)(Open(path))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func save(t testing.TB, s *Store, name string) int64 {
	t.Helper()
	run := sample()
	run.Name = name
	return must[int64](t)(s.Save(run))
}

func names(t testing.TB, s *Store, q Query) (found []string) {
	t.Helper()
	for _, e := range must[[]Entry](t)(s.List(q)) {
		found = append(found, e.Name)
	}
	return found
}

func expectNames(t *testing.T, s *Store, q Query, want ...string) {
	t.Helper()
	if got := names(t, s, q); !slices.Equal(got, want) {
		t.Errorf("%+v lists %q, want %q", q, got, want)
	}
}

func TestARunComesBackWholeFromAnOddPathAndFromAFile(t *testing.T) {
	folder := t.TempDir()
	s := open(t, filepath.Join(folder, "new", "50% é#1?mode=memory.db"))
	id := save(t, s, "'); DROP TABLE runs; --")
	run := must[Run](t)(open(t, s.db().path).Load(id))
	file := filepath.Join(folder, "shared"+Extension)
	if err := WriteRun(file, run); err != nil {
		t.Fatal(err)
	}
	for _, got := range []Run{run, must[Run](t)(ReadRun(file))} {
		want := sample()
		want.ID, want.Name, want.Created = got.ID, "'); DROP TABLE runs; --", run.Created
		if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(solver.Result{}), cmpopts.EquateEmpty()); diff != "" || run.Created.IsZero() {
			t.Error(diff)
		}
	}
	if _, err := os.Stat(s.db().path); err != nil {
		t.Error(err)
	}
}

func TestListingEditingAndDeleting(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "runs.db"))
	first, second := save(t, s, "Zürich 100%"), save(t, s, "alpha")
	must[int64](t)(s.Duplicate(second))
	expectNames(t, s, Query{}, "alpha (copy)", "alpha", "Zürich 100%")
	expectNames(t, s, Query{Sort: ByName, Reverse: true}, "Zürich 100%", "alpha (copy)", "alpha")
	expectNames(t, s, Query{Search: "ZURICH lockdown"}, "Zürich 100%")
	expectNames(t, s, Query{Search: "%"}, "Zürich 100%")
	if err := errors.Join(s.Rename(second, "beta"), s.SetNotes(second, "for Monday"), s.Delete(first)); err != nil {
		t.Fatal(err)
	}
	expectNames(t, s, Query{Search: "monday"}, "beta")
	if _, err := s.Load(first); !errors.Is(err, ErrNotFound) || !errors.Is(s.Delete(second, 99), ErrNotFound) {
		t.Errorf("a deleted run loads with %v, or an unknown one can be deleted", err)
	}
	if err := s.Restore(first); err != nil {
		t.Fatal(err)
	}
	expectNames(t, s, Query{}, "alpha (copy)", "beta", "Zürich 100%")
}

func BenchmarkList(b *testing.B) {
	for _, count := range []int{1000, 10_000} {
		s := open(b, filepath.Join(b.TempDir(), "runs.db"))
		run := sample()
		content := must[[]byte](b)(encode(run))
		err := s.change("fill", func(tx *sql.Tx) (err error) {
			for i := 0; i < count && err == nil; i++ {
				run.Name = fmt.Sprint("Run ", i)
				_, err = insert(tx, run, content)
			}
			return err
		})
		if err != nil {
			b.Fatal(err)
		}
		for name, q := range map[string]Query{"all": {}, "search": {Search: "run 77", Sort: ByName}} {
			b.Run(fmt.Sprint(count, "-runs/", name), func(b *testing.B) {
				for b.Loop() {
					must[[]Entry](b)(s.List(q))
				}
			})
		}
	}
}
