package shell

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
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

// BenchmarkSliderMove runs from a change of the first parameter until new figures and all three charts
// are ready to be painted. CORDON_BENCH may list more scenario files.
func BenchmarkSliderMove(b *testing.B) {
	move := func(name string, s solver.Scenario) {
		b.Run(name, func(b *testing.B) {
			w, step := launchOn(b, s), 0.0
			for b.Loop() {
				step++
				w.Doc.Adjust("drag", "move", func(s *solver.Scenario) { s.Parameters[0].Value = entrytext.FromFloat(2.5 + math.Sin(step/50)) })
				w.Settle()
			}
		})
	}
	move("sir", benchtest.SIR())
	move("18-groups", manyGroups(18))
	for _, path := range filepath.SplitList(os.Getenv("CORDON_BENCH")) {
		s, err := scenariofile.Read(path)
		if err != nil {
			b.Fatal(err)
		}
		move(filepath.Base(path), s)
	}
}
