package formula

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func example() *Scope {
	s := NewScope(2)
	for _, p := range [][2]string{{"R0", "2.5"}, {"γ", "1 / 10"}, {"risk", "[1, 2 * R0]"}, {"e", "3"}, {"egg", "hen"}, {"hen", "egg + 1"}} {
		s.Define(p[0], p[1], nil)
	}
	return s
}

func TestValues(t *testing.T) {
	for text, want := range map[string][]float64{
		"R0 * γ": {0.25}, "1 / 4": {0.25}, " 1e-3 ": {0.001}, "010 + .5": {10.5}, "-2^2": {-4}, "2^-1": {0.5}, "2^3^2": {512},
		"1e1 * e": {30}, "risk - 1": {0, 4}, "[R0, risk]": {2.5, 5}, "[max(1, 3, 2), min(risk, 4)]": {3, 4},
		"sqrt(abs(-4)) + log(exp(0))": {2},
	} {
		if got, err := example().Evaluate(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"": "missing", "r0": `did you mean "R0"`, "0,25": "comma", "max(0,25)+log(1,5)": "takes one number", "1 // 2": "not a complete",
		"1 /* 2 */": "not a complete", "2 R0": "not a complete", "1/0": "not a finite", "NaN": "not a finite", "inf": "not a finite",
		"1 / (1 / 0)": "not a finite", "[1, 2, 3]": "one for each group", "[1, [2, 3]]": "entry 2", "25%": "not allowed",
		`len("a")`: "not allowed", "now()": "no function", "1..3": "not arithmetic", "R0.x": "not arithmetic", "true": "not arithmetic",
		"not 1": "not arithmetic", "egg": "has a fault",
		strings.Repeat("1+", MaxLength) + "1":                                   "longer than",
		strings.Repeat("(", MaxDepth+1) + "1" + strings.Repeat(")", MaxDepth+1): "nested",
	} {
		if _, err := example().Evaluate(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want an error with %q", Shorten(text), err, want)
		}
	}
	s := example()
	_, _ = s.Parameter("egg")
	if _, err := s.Parameter("hen"); err == nil || !strings.Contains(err.Error(), "egg → hen → egg") {
		t.Errorf("the circle is not named: %v", err)
	}
}

func TestRenameTouchesWholeNamesOnly(t *testing.T) {
	if got, want := Rename("[1e-3*e, egg+e2 +e]", "e", "η"), "[1e-3*η, egg+e2 +η]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzEvaluate(f *testing.F) {
	for _, seed := range []string{"R0 * γ", "[1, risk]", "max(1, -2^e)", "9223372036854775808 * 0x1p3", "let x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, err := example().Evaluate(text)
		if err != nil {
			if len(err.Error()) > 600 {
				t.Fatalf("the message is %d bytes long", len(err.Error()))
			}
			return
		}
		if len(values) == 0 || len(values) > 2 || slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x - x) }) {
			t.Fatalf("%q gives %v", text, values)
		}
	})
}
