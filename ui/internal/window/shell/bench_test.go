package shell

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// manyGroups has illustrative groups that mix mostly with their neighbours.
func manyGroups(count int) solver.Scenario {
	s := benchtest.SIR()
	s.Days, s.Population, s.StartDate = "180", "6e7", "2020-02-24"
	for g := range count {
		row := make([]solver.Number, count)
		for h := range row {
			row[h] = entrytext.FromFloat(0.1 + math.Exp(-math.Abs(float64(g-h))))
		}
		s.Groups.Names, s.Groups.Contacts = append(s.Groups.Names, fmt.Sprint("Group ", g+1)), append(s.Groups.Contacts, row)
	}
	return s
}

// eachScenario runs a benchmark on a window for each built-in case and each file that CORDON_BENCH lists. It
// hands it a step of a drag of the first parameter, within a tenth of its value.
func eachScenario(b *testing.B, builtIn map[string]solver.Scenario, run func(b *testing.B, w window, move func())) {
	for _, path := range filepath.SplitList(os.Getenv("CORDON_BENCH")) {
		s, err := scenariofile.Read(path)
		if err != nil {
			b.Fatal(err)
		}
		builtIn[filepath.Base(path)] = s
	}
	for _, name := range slices.Sorted(maps.Keys(builtIn)) {
		b.Run(name, func(b *testing.B) {
			w, step := launchOn(b, builtIn[name]), 0.0
			value, _ := entrytext.Constant(builtIn[name].Parameters[0].Value)
			run(b, w, func() {
				step++
				w.Doc.Adjust("drag", "move", func(s *solver.Scenario) {
					s.Parameters[0].Value = entrytext.FromFloat(value * (1 + math.Sin(step/5)/10))
				})
			})
		})
	}
}

// BenchmarkSliderMove runs from a change of the first parameter until new figures and all three charts
// are ready to be painted.
func BenchmarkSliderMove(b *testing.B) {
	builtIn := map[string]solver.Scenario{"sir": benchtest.SIR(), "18-groups": manyGroups(18)}
	eachScenario(b, builtIn, func(b *testing.B, w window, move func()) {
		// On a busy machine the gap between two moves would pass for a rest, and start the bands.
		w.Doc.Edit("no ranges", func(s *solver.Scenario) {
			for i := range s.Parameters {
				s.Parameters[i].Range, s.Parameters[i].Distribution = "", ""
			}
		})
		w.Settle()
		for b.Loop() {
			move()
			w.Settle()
		}
	})
}

// BenchmarkSliderToBands runs on until the charts have their bands of 200 futures.
func BenchmarkSliderToBands(b *testing.B) {
	s := benchtest.SIR()
	edit.SwitchRange(&s, 0)
	eachScenario(b, map[string]solver.Scenario{"sir": s}, func(b *testing.B, w window, move func()) {
		if !edit.HasRanges(w.Doc.Scenario()) {
			b.Skip("no parameter has a range")
		}
		for b.Loop() {
			move()
			w.Settle()
			w.Until("the slider has rested", func() bool { return !w.Idle() })
			w.Settle()
		}
	})
}
