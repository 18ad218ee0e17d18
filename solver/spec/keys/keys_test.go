package keys

import (
	"reflect"
	"slices"
	"testing"

	"cordon/solver/spec"
)

func TestEveryFieldOfAScenarioIsDescribedOnce(t *testing.T) {
	var check func(table reflect.Type)
	check = func(table reflect.Type) {
		described := byType[table]
		if len(described) != table.NumField() {
			t.Errorf("%v has %d fields and %d keys", table, table.NumField(), len(described))
		}
		for i, key := range described {
			if key.Label == "" || slices.IndexFunc(described, func(k Key) bool { return k.index == key.index || k.Name == key.Name }) != i {
				t.Errorf("%s has no label, or stands twice", key.Path())
			}
			if inner := table.Field(key.index).Type; key.Kind == Table {
				check(inner)
			} else if key.Kind == Rows {
				check(inner.Elem())
			}
		}
	}
	check(reflect.TypeFor[spec.Scenario]())
}

func TestFormatTwoIsOnlyForWhatNeedsIt(t *testing.T) {
	rate := func(n spec.Number, parameters ...spec.Parameter) spec.Scenario {
		return spec.Scenario{Parameters: parameters, Transitions: []spec.Transition{{Rate: n}}}
	}
	from := func(n spec.Number) spec.Scenario {
		return spec.Scenario{Policy: spec.Policy{Periods: []spec.Period{{From: n}}}}
	}
	rest := []spec.State{{Initial: spec.Rest}}
	for want, scenarios := range map[int][]spec.Scenario{
		1: {
			rate("days * pie / cost"), rate("day", spec.Parameter{Name: "day"}), rate("2 * share", spec.Parameter{Name: "share"}),
			from("2020-03-08"), {States: rest, Parameters: []spec.Parameter{{Name: "rest"}}},
		},
		2: {
			rate("day"), rate("[1, 1 / population]"), rate("cos (pi)"), rate("share(I)", spec.Parameter{Name: "share"}),
			rate("x", spec.Parameter{Name: "x", Lever: true}), from("2020-03-08 + 7"), {States: rest}, {Currency: "EUR"},
			{Policy: spec.Policy{Rules: []spec.Rule{{}}}}, {Regulator: spec.Regulator{Costs: []spec.Cost{{Kind: spec.CostFormula}}}},
		},
	} {
		for _, s := range scenarios {
			if got := Format(s); got != want {
				t.Errorf("format %d for %+v", got, s)
			}
		}
	}
}

func TestAPlaceLeadsToItsKey(t *testing.T) {
	for place, want := range map[string]string{
		"alike": "alike", "parameters.on": "parameters.value", "parameters.R0.on": "parameters.on", "nothing": "",
		"policy.period[1].set.schools": "policy.period.set", "groups.setting[2].scale": "groups.setting.scale",
	} {
		if got := Of(place).Path(); got != want {
			t.Errorf("%s leads to %q", place, got)
		}
	}
}
