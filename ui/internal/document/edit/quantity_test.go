package edit_test

import (
	"testing"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

func withLevers() solver.Scenario {
	s := edit.Blank()
	s.Population = "1000"
	s.Parameters = []solver.Parameter{
		{Name: "schools", Value: "1", Lever: true, Lowest: "0", Highest: "1"},
		{Name: "doses", Value: "0", Lever: true, Lowest: "0", Highest: "500"},
		{Name: "tests", Value: "10", Lever: true, Lowest: "10", Highest: "90"},
		{Name: "hours", Value: "8", Lever: true, Lowest: "4", Highest: "12"},
	}
	return s
}

func TestALeversUseIsItsDistanceFromNormal(t *testing.T) {
	s := withLevers()
	for lever, want := range map[string]solver.Number{
		"schools": "1 - schools", "doses": "doses", "tests": "tests - 10", "hours": "abs(hours - 8)",
	} {
		same(t, edit.LeverUse(s, lever), want)
		same(t, edit.QuantityOf(s, want), edit.Quantity{Counting: edit.OfLever, Lever: lever})
	}
}

func TestALeversCostIsReadBackAsWritten(t *testing.T) {
	s := withLevers()
	for _, lever := range edit.Levers(s) {
		for _, price := range []solver.Number{"15", "0.05", "1e-3", "-2", "a * (b + 1)", "(a) + (b)", "[1, 2 * a]"} {
			for _, squared := range []bool{false, true} {
				want := edit.LeverCost{Lever: lever.Name, Price: price, Squared: squared}
				got, _ := edit.LeverCostOf(s, want.Formula(s))
				same(t, got, want)
			}
		}
	}
	for _, other := range []solver.Number{"3 + 2 * doses", "2 * schools", "2 * doses + 1", "doses * doses * 2", ""} {
		if cost, ok := edit.LeverCostOf(s, other); ok {
			t.Errorf("%q is taken for %v", other, cost)
		}
	}
}

func TestThresholdsKeepTheirMeaningBetweenPeopleAndShares(t *testing.T) {
	s, limit := withLevers(), solver.Limit{Formula: "people(I)", AtMost: "70"}
	edit.Recount(&s, &limit.Formula, []*solver.Number{&limit.AtMost}, edit.Quantity{Counting: edit.InShares})
	same(t, limit, solver.Limit{Formula: "share(I)", AtMost: "0.07"})
	edit.Recount(&s, &limit.Formula, []*solver.Number{&limit.AtMost}, edit.Quantity{Counting: edit.InPeople})
	same(t, limit, solver.Limit{Formula: "people(I)", AtMost: "70"})
}

func TestADateInASumIsADay(t *testing.T) {
	s := solver.Scenario{StartDate: "2020-03-01"}
	for n, want := range map[solver.Number]float64{"2020-03-08 + 7": 14, "2020-02-28": -2, "5": 5} {
		day, _ := edit.DayOf(s, n)
		same(t, day, want)
	}
}
