// These tests hold the program to all that its first release exported: Go names, JSON names, subcommands
// and flags.
package released_test

import (
	"bytes"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"cordon/ui/cli"
)

func is[T any](T) {}

func canCompare[T comparable]() {}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("a %T is now %v, and was %v", got, got, want)
	}
}

func inJSON[T any](t *testing.T, name, want string) {
	t.Helper()
	field, _ := reflect.TypeFor[T]().FieldByName(name)
	if got, _, _ := strings.Cut(field.Tag.Get("json"), ","); got != want {
		t.Errorf("%v.%s is now %q in JSON, and was %q", reflect.TypeFor[T](), name, got, want)
	}
}

var flagsOf = map[string]string{
	"equilibrium": "set seed tolerance save name json out chart size dpi group log percent summary free-spread " +
		"method iterations agents batch layers width learning-rate step db",
	"optimise": "set seed tolerance save name json out chart size dpi group log percent summary contract method " +
		"iterations agents batch layers width learning-rate db",
	"optimize": "set seed tolerance save name json out chart size dpi group log percent summary contract method " +
		"iterations agents batch layers width learning-rate db",
	"incentives": "set seed tolerance save name json out chart size dpi group log percent summary db",
	"simulate": "set seed tolerance save name json out chart size dpi group log percent summary free-spread " +
		"optimum contract agents repeats db",
	"sweep": "set seed tolerance save name json out chart size dpi group log percent summary free-spread " +
		"optimum contract vary tornado spread outcome db",
	"fit": "set seed tolerance save name json out chart size dpi group log percent summary free-spread " +
		"vary loss starts data column observes observes-groups measure filter time-column date-order " +
		"decimal separator sheet encoding db",
	"runs":     "json search db",
	"show":     "chart dpi group json log out percent size summary db",
	"examples": "db",
}

func TestSubcommandsAndFlags(t *testing.T) {
	for command, flags := range flagsOf {
		var help bytes.Buffer
		cli.Main([]string{command, "--help"}, &help, &help, nil)
		if !regexp.MustCompile(`(cordon|,) ` + command + `\b`).Match(help.Bytes()) {
			t.Errorf("cordon %s is gone", command)
		}
		for flag := range strings.FieldsSeq(flags) {
			if !regexp.MustCompile(`(?m)^ +(-\w, )?--` + flag + ` `).Match(help.Bytes()) {
				t.Errorf("cordon %s has lost --%s", command, flag)
			}
		}
	}
}
