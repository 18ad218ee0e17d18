package brief

import (
	"strings"
	"testing"

	"cordon/solver"
)

func TestTheBriefSaysWhenAVaccineComesAndWhatALifeIsWorth(t *testing.T) {
	s := town("0.5")
	s.Parameters = append(s.Parameters,
		solver.Parameter{Name: "doses", Value: "0", On: "[31]", Becomes: "[500]", Label: "People vaccinated"},
		solver.Parameter{Name: "renamed", Value: "900", Label: "Worth of a year of life"})
	s.Transitions = append(s.Transitions, solver.Transition{From: "S", To: "R", Rate: "0.2", Limit: "doses"})
	note := prepared(t, solved(t, s)).assumptionNote
	for _, want := range []string{"People vaccinated: none until 1 Apr 2020, then 500 people a day.", "worth of a year of life: 900"} {
		if !strings.Contains(note, want) {
			t.Errorf("%q lacks %q", note, want)
		}
	}
}
