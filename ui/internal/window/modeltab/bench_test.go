package modeltab_test

import (
	"fmt"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
	"cordon/ui/internal/window/modeltab"
)

// BenchmarkContactKeystroke is the UI thread's work for one change of a cell, checks included.
func BenchmarkContactKeystroke(b *testing.B) {
	for _, groups := range []int{18, 85} {
		b.Run(fmt.Sprint(groups, "groups"), func(b *testing.B) {
			s := benchtest.SIR()
			for g := range groups {
				s.Groups.Names = append(s.Groups.Names, fmt.Sprint("age ", g))
				row := make([]solver.Number, groups)
				for h := range row {
					row[h] = solver.Number(fmt.Sprint(1 / float64(3+(g-h)*(g-h))))
				}
				s.Groups.Contacts = append(s.Groups.Contacts, row)
			}
			h := benchtest.New(b, s)
			h.Show(modeltab.New(h.Bench).Content())
			h.Tap("Groups")
			cell := benchtest.Control[*fields.Entry](h, "groups.contacts")
			for i := 0; b.Loop(); i++ {
				cell.SetText(fmt.Sprint(1 + i%9))
			}
		})
	}
}
