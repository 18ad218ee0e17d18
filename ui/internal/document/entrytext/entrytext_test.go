package entrytext_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]solver.Number{
		"": "", " 0.25 ": "0.25", "0,25": "0.25", ",5": "0.5", "5.": "5", "25%": "0.25", "0,7 %": "0.007",
		"1e-3": "1e-3", "1,5E3": "1.5e3", "1e1%": "0.1", "−2": "-2", "0,125": "0.125", "1.125": "1.125",
		"1234,567": "1234.567", "010": "10",
		"1,000,000": "1000000", "1.000.000": "1000000", "60 000 000": "60000000", "1'000": "1000",
		"1\u202f000,5": "1000.5", "1,000.5": "1000.5", "1.000,5": "1000.5",
		"R0 * gamma": "R0 * gamma", "=1/4": "1/4", "0,5 × x²": "0.5 * x^2", "x * (1 - 5%)": "x * (1 - 0.05)",
		"exp(0,5)": "exp(0.5)", "min(1,5)": "min(1,5)", "min(0,5; x)": "min(0.5, x)", "max(R0,2,x)": "max(R0,2,x)",
		"max(exp(0,5), min(a, b))": "max(exp(0.5), min(a, b))",
		"0,1; 0,2":                 "[0.1, 0.2]", "[1,2,3]": "[1, 2, 3]", "0.1, 2 * x": "[0.1, 2 * x]", "[0,5, 1,5]": "[0.5, 1.5]",
		"10%\t20%": "[0.1, 0.2]", "1\r\n2\r\n": "[1, 2]", "[min(a, b), 1]": "[min(a, b), 1]", "[7]": "[7]",
	} {
		if got, err := entrytext.Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestDoubtfulTextIsRefusedWithARemedy(t *testing.T) {
	for text, remedy := range map[string]string{
		"1,000": "write 1000 or 1", "-2,500 * x": "write 2500 or 2.5", "1.000": "write 1000 or 1", "1,125": "1.1250",
		"12,345%": "12345", "1; 1,000": "entry 2", "[1,000]": "1000", "[1,500]": "1500", "min(1,000; 2)": "1000", "max(1,000)": "1000",
		"min(x,0,5)": "semicolons", "1,2,3": "semicolons", "1 2": "semicolons", "1,00,000": "not one number", "1.2.3": "not one number",
		"2020-3-9": "date", "9/3/2020": "either way", "1;;2": "entry 2", "2 * [1, 2": "brackets", "1e999": "exponent",
	} {
		if got, err := entrytext.Parse(text); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("Parse(%q) = %q, %v; want an error with %q", text, got, err, remedy)
		}
	}
	if got, err := entrytext.People("1.500"); err == nil {
		t.Errorf("1.500 people read as %s", got)
	}
}

func TestWholeAndFloat(t *testing.T) {
	if n, err := entrytext.Whole("10 000"); n != 10000 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
	if x, err := entrytext.Float("-2,5%"); x != -0.025 || err != nil {
		t.Errorf("got %g, %v", x, err)
	}
	for _, text := range []string{"1.5", "-1", "x", "", "inf", "NaN", "1e30", "10.000"} {
		if n, err := entrytext.Whole(text); err == nil {
			t.Errorf("Whole(%q) = %d", text, n)
		}
	}
}

func TestDays(t *testing.T) {
	for text, want := range map[string]solver.Number{
		"2020-3-9": "2020-03-09", "2020/03/09": "2020-03-09", "9.3.2020": "2020-03-09", "25/3/2020": "2020-03-25",
		"3/25/2020": "2020-03-25", "4/4/2020": "2020-04-04", "9 march 2020": "2020-03-09", "Mar 9, 2020": "2020-03-09",
		"10,5": "10.5", "start + 14": "start + 14",
	} {
		got, err := entrytext.Day(text)
		if again, _ := entrytext.Day(entrytext.Show(got)); got != want || again != want || err != nil {
			t.Errorf("Day(%q) = %q, then %q, %v; want %q", text, got, again, err, want)
		}
	}
	for text, remedy := range map[string]string{"03/04/2020": "2020-04-03 or 2020-03-04", "2021-02-29": "calendar", "9/3/20": "2020-03-09"} {
		if got, err := entrytext.Date(text); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("Date(%q) = %q, %v; want an error with %q", text, got, err, remedy)
		}
	}
}

func TestEveryValueSurvivesItsField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.OneOf(rapid.Float64Range(-1e20, 1e20), rapid.Map(rapid.IntRange(0, 999_999), func(n int) float64 { return float64(n) / 1000 })).Draw(t, "x")
		shown := entrytext.Show(entrytext.Exact(x))
		for _, text := range []string{shown, strings.Replace(shown, ".", ",", 1)} {
			n, err := entrytext.People(text)
			if got, _ := entrytext.Constant(n); got != x || err != nil {
				t.Fatalf("%v shown as %q reads as %q, %v", x, text, n, err)
			}
		}
	})
}

func TestFromFloatDropsNoise(t *testing.T) {
	if got := entrytext.FromFloat(math.Nextafter(0.3, 1)); got != "0.3" {
		t.Errorf("got %s", got)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0,25", "25%", "1e-3", "1,000", "1 000,5", "[1,2]", "min(0,5; x)", "max(1,2)*x", "a; b", "3/4/2020"} {
		f.Add(seed)
	}
	s := solver.Scenario{Parameters: []solver.Parameter{{Name: "x", Value: "3"}}, Groups: solver.Groups{Names: []string{"a", "b"}}}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := entrytext.Day(text)
		if err != nil {
			return
		}
		want, err := s.Evaluate(n)
		if err != nil {
			return
		}
		if x, err := strconv.ParseFloat(text, 64); err == nil && x != want[0] {
			t.Fatalf("%q read as %v", text, want)
		}
		again, err := entrytext.Day(entrytext.Show(n))
		if got, _ := s.Evaluate(again); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q is %q, shown as %q, which reads as %q, %v", text, n, entrytext.Show(n), again, err)
		}
	})
}

func TestMillionsAreShownSoThatTheyCanBeRead(t *testing.T) {
	for n, want := range map[solver.Number]string{
		"2000000000": "2,000,000,000", "250000": "250000", "1000000.5": "1000000.5", "2000000 * x": "2000000 * x",
		"[12000000, 500]": "12,000,000; 500", "[1000000]": "[1000000]",
	} {
		for _, parse := range []func(string) (solver.Number, error){entrytext.Parse, entrytext.People, entrytext.Count} {
			if again, err := parse(entrytext.Show(n)); entrytext.Show(n) != want || again != n || err != nil {
				t.Errorf("%s is shown as %s, and read as %s, %v", n, entrytext.Show(n), again, err)
			}
		}
	}
}

func TestADateIsNeverWorkedOutAsASum(t *testing.T) {
	for text, want := range map[string]solver.Number{
		"2020-03-08 + 7": "2020-03-08 + 7", "2020-03-08+7": "2020-03-08+7", "8 March 2020 - 1,5": "2020-03-08 - 1.5",
		"15/3/2020 + wait": "2020-03-15 + wait", "max(2020-03-08; 07)": "max(2020-03-08, 7)", "15 / 3 / 20": "15 / 3 / 20",
	} {
		if got, err := entrytext.Day(text); got != want || err != nil {
			t.Errorf("%q is read as %q, %v", text, got, err)
		}
	}
	for text, offer := range map[string]string{
		"15/3/20": "write 2020-03-15,", "3-4-21 + 7": "2021-04-03 or 2021-03-04", "7 + 15.3.2020": "2020-03-15",
		"(day - 2020-3-8) / 7": "2020-03-08", "1; 15/3/20": "2020-03-15", "2020-02-30 + 1": "calendar has no",
	} {
		for _, read := range []func(string) (solver.Number, error){entrytext.Day, entrytext.Parse} {
			if got, err := read(text); err == nil || !strings.Contains(err.Error(), offer) {
				t.Errorf("%q is read as %q, %v", text, got, err)
			}
		}
	}
}

func TestMillionsAreReadUnlessDoubtful(t *testing.T) {
	for text, want := range map[string]solver.Number{
		"2 million": "2000000", "2,5m": "2500000", "1.2 BN": "1200000000", "1 400 million": "1400000000",
		"1,400 million": "", "1.400": "1400", "10,000": "10000", "0,125": "0.125",
	} {
		if got, err := entrytext.Count(text); got != want || (err != nil) != (want == "") {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}
