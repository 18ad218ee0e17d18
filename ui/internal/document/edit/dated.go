package edit

import (
	"cmp"
	"math"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// AddChange gives a parameter one more dated value: the last one again, halfway from its day to the horizon.
func AddChange(s *solver.Scenario, row int) {
	p := &s.Parameters[row]
	on, becomes := Entries(p.On), Entries(p.Becomes)
	last, value := 0.0, cmp.Or(p.Value, "0")
	if len(on) > 0 && len(becomes) > 0 {
		last, _ = DayOf(*s, on[len(on)-1])
		value = becomes[len(becomes)-1]
	}
	days, _ := DayOf(*s, s.Days)
	p.On = entrytext.List(append(on, Dated(*s, math.Floor(max(last+1, (last+days)/2)))))
	p.Becomes = entrytext.List(append(becomes, value))
}

// RemoveChange removes a parameter's k-th dated value.
func RemoveChange(s *solver.Scenario, row, k int) {
	p := &s.Parameters[row]
	for _, list := range []*solver.Number{&p.On, &p.Becomes} {
		items := Entries(*list)
		Remove(&items, k)
		if *list = ""; items != nil {
			*list = entrytext.List(items)
		}
	}
	p.Gradually = p.Gradually && len(Entries(p.On)) > 1
}
