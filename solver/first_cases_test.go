package solver_test

import (
	"testing"

	"cordon/solver"
	"cordon/solver/internal/compile"
)

// town has a thousand people, of whom a parameter gives the ill.
func town(ill, recovered solver.Number) solver.Scenario {
	return solver.Scenario{
		Days: "1", Population: "1000", Parameters: []solver.Parameter{{Name: "ill", Value: ill}},
		States: []solver.State{{Name: "S", Initial: "rest"}, {Name: "I", Initial: "ill"}, {Name: "R", Initial: recovered}},
	}
}

func TestFirstCasesAreReadAlikeWhateverWasBoundBefore(t *testing.T) {
	for name, c := range map[string]struct {
		own            solver.Number
		values, people []float64
	}{
		"one person is not everyone": {"0", []float64{1, 2}, []float64{1, 2}},
		"a share after people":       {"0.01", []float64{0.02, 5, 0.02}, []float64{20, 5, 20}},
		"people stay people":         {"5", []float64{0.5, 8, 0.5}, []float64{0.5, 8, 0.5}},
	} {
		// A free horizon makes every Bind compile anew.
		for _, free := range [][]string{{"ill"}, {"ill", "days"}} {
			p, err := compile.WithFree(town(c.own, ""), free)
			if err != nil {
				t.Fatal(err)
			}
			for k, value := range c.values {
				if err := p.Bind([]float64{value, 1}[:len(free)]); err != nil {
					t.Fatal(name, err)
				}
				near(t, name, 1000*p.Model.Initial[1], c.people[k], 1e-12)
			}
		}
	}
}

func TestTooManyFirstCasesAreNotTakenForAFewPeople(t *testing.T) {
	s := town("0.1", "0.45")
	p, err := compile.WithFree(s, []string{"I.initial"})
	if err != nil {
		t.Fatal(err)
	}
	wantProblem(t, p.Bind([]float64{600}), "state[1].initial", "more than everyone")
	wantProblem(t, s.Set("I.initial", "600"), "state[2].initial", "less than 550")

	s = town("[10, 0]", "")
	s.Groups = solver.Groups{Names: []string{"few", "many"}, Sizes: []solver.Number{"1", "9"}}
	wantProblem(t, s.Set("I.initial", "500"), "state[2].initial", "less than 100")
	if err := s.Set("I.initial", "99"); err != nil {
		t.Fatal(err)
	}
	near(t, "the ill", firstCases(t, s, "I")[0], 99, 1e-9)
}

func TestAFitDoesNotTurnHalfAPersonIntoHalfThePeople(t *testing.T) {
	s := town("5", "")
	s.Observed = []solver.Observation{{States: []string{"I"}, Days: []float64{0, 1}, Values: []float64{0.5, 0.5}}}
	_, err := solver.Solve(t.Context(), s, fitting("", 1, "ill"))
	wantProblem(t, err, "fit.vary", "less than one person")
	near(t, "the ill", 1000*solve(t, s, fitting("", 1, "I.initial")).Series[1].Share[0], 0.5, 1e-4)
}
