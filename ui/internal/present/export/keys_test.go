package export_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
)

// setters has one function for each value in s, given or not, that puts a text in its place.
func setters(s *solver.Scenario) (all []func(string)) {
	keys.Walk(s, func(f keys.Field) {
		f.Numbers(func(_ string, n *solver.Number) { all = append(all, func(text string) { *n = solver.Number(text) }) })
		switch v := f.Value.(type) {
		case *string:
			all = append(all, func(text string) { *v = text })
		case *bool:
			all = append(all, func(string) { *v = !*v })
		case *[]string:
			all = append(all, func(text string) { *v = strings.Fields(text) })
		}
	})
	return all
}

var keyJobs = []solver.Settings{
	{Against: []solver.Regime{solver.NoPolicy}}, {Regime: solver.FreeSpread}, {Regime: solver.FlatContract, Tolerance: 1e-3},
	{Kind: solver.KindSimulate, Agents: 50, Repeats: 2}, {Regime: solver.FullContract, Tolerance: 1e-3},
}

// FuzzEveryKey changes two values of a scenario that has every key. It must then be refused as bad input,
// or get from its file through a solve and a run file to every export.
func FuzzEveryKey(f *testing.F) {
	every, err := scenariofile.Read("../../../../store/testdata/format-2/every-key.toml")
	if err != nil {
		f.Fatal(err)
	}
	// Without a range, the brief needs no forecast.
	every.Parameters[0].Distribution = ""
	every.Parameters[0].Range = ""
	f.Add(uint16(0), hostile, uint16(1), hostile, uint8(0))
	f.Add(uint16(6), hostile, uint16(7), "0", uint8(1))
	f.Fuzz(func(t *testing.T, first uint16, text string, second uint16, other string, job uint8) {
		s := every.Clone()
		set := setters(&s)
		set[int(first)%len(set)](text)
		set[int(second)%len(set)](other)
		fromFileToExports(t, s, keyJobs[int(job)%len(keyJobs)])
	})
}

func fromFileToExports(t *testing.T, s solver.Scenario, settings solver.Settings) {
	t.Helper()
	data, err := scenariofile.Format(s)
	if err != nil {
		return
	}
	if s, err = scenariofile.Parse(data); err != nil {
		t.Fatalf("%v in\n%s", err, data)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
	defer cancel()
	result, err := solver.Solve(ctx, s, settings)
	if bad := (*solver.InputError)(nil); errors.As(err, &bad) || ctx.Err() != nil {
		return
	} else if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "run"+store.Extension)
	if err := store.WriteRun(path, store.Run{Scenario: s, Settings: settings, Result: result}); err != nil {
		t.Fatal(err)
	}
	run, err := store.ReadRun(path)
	if err != nil {
		t.Fatal(err)
	}
	if text := findings.Text(run); strings.Contains(text, "%!") && !strings.Contains(string(data), "%!") ||
		strings.Contains(text, "NaN") && !strings.Contains(string(data), "NaN") {
		t.Errorf("the summary is\n%s", text)
	}
	// The brief solves for what the run lacks, which a changed value may make slow or impossible.
	request := export.Request{Runs: []store.Run{run}, DPI: 36}
	names := []string{"curves.csv", "book.xlsx"}
	if err := request.Prepare(ctx, "report.html"); err == nil {
		names = append(names, "report.html", "brief.docx", "brief.pdf")
	} else if bad := (*solver.InputError)(nil); !errors.As(err, &bad) && ctx.Err() == nil {
		t.Error(err)
	}
	for _, name := range names {
		request.Brief = strings.HasPrefix(name, "brief")
		data := written(t, name, request)
		if name == "report.html" && strings.Contains(string(data), "<script>") {
			t.Error("the report runs a user's text")
		}
		if name == "brief.docx" {
			expectWellFormedParts(t, data)
		}
	}
}

func expectWellFormedParts(t *testing.T, data []byte) {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	part, err := fs.ReadFile(archive, "word/document.xml")
	if err != nil {
		t.Fatal(err)
	}
	xmlText(t, part)
}
