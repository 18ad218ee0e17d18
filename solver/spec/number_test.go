package spec_test

import (
	"slices"
	"testing"

	"cordon/solver/spec"
)

func TestParametersStatesAndFunctionsOfOneNameAreToldApart(t *testing.T) {
	const n spec.Number = `H * people( H,"a (b), c") + share * share(C) + sin(sin)`
	if got := n.Names(); !slices.Equal(got, []string{"H", "share", "sin"}) {
		t.Errorf("the parameters are %q", got)
	}
	renamed := n.Rename("H", "x").Rename("share", "y").Rename("sin", "z")
	if renamed != `x * people( H,"a (b), c") + y * share(C) + sin(z)` {
		t.Errorf("renaming parameters gives %s", renamed)
	}
	moved := n.MapStates(func(states []string) []string {
		if states[0] == "H" {
			states[0] = "On a ward"
		}
		return states
	})
	if moved != `H * people("On a ward", "a (b), c") + share * share(C) + sin(sin)` {
		t.Errorf("renaming a state gives %s", moved)
	}
}
