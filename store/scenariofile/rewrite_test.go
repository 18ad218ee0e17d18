package scenariofile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

const commented = `# Agreed on Monday
days = 50 # to the summer
notes = """
# is no comment here"""

# From the survey
[parameters]
R0 = 2.5 # "high" = [guess
'gamma' = 0.1

[groups]
names = ["a", "b"]
contacts = [
  [1, 2], # children
  [3, 4],
]

# Everyone at first
[[state]]
name = "S"

[[state]] # the ill
name = "I"
# A guess
daily_cost = 1
# The end
`

func written(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCommentsStayWithTheirKeys(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*solver.Scenario)
		want   []string
		noted  bool
	}{
		"a value": {func(s *solver.Scenario) { s.Days = "60" }, []string{
			"# Agreed on Monday\nformat = 1\n", "days = 60 # to the summer\n", "# From the survey\n[parameters]\n",
			"R0 = 2.5 # \"high\" = [guess\n", "# children\ncontacts = [", "# A guess\ndaily_cost = 1\n", "\n# The end\n",
		}, false},
		"another form": {func(s *solver.Scenario) { s.Parameters[0].Label = "R" },
			[]string{"# From the survey\n[parameters.R0] # \"high\""}, false},
		"a move": {func(s *solver.Scenario) { slices.Reverse(s.States) },
			[]string{"# Everyone at first\n[[state]]\nname = \"S\"", "[[state]] # the ill\nname = \"I\""}, false},
		"a rename": {func(s *solver.Scenario) { s.States[1].Name = "Ill" },
			[]string{"[[state]] # the ill\nname = \"Ill\""}, false},
		"a removal": {func(s *solver.Scenario) { s.States = s.States[1:] },
			[]string{"no longer has.\n# Everyone at first\n#   [[state]]\n", "[[state]] # the ill\nname = \"I\""}, true},
	} {
		path := written(t, strings.ReplaceAll(commented, "\n[", "\r\n["))
		s := read(t, path)
		c.change(&s)
		for pass := range 2 {
			notes, err := scenariofile.Rewrite(path, path, s)
			if err != nil || (len(notes) > 0) != (c.noted && pass == 0) || scenariofile.Differs(path, s) {
				t.Errorf("%s: %q, %v", name, notes, err)
			}
			text, _ := os.ReadFile(path)
			for _, want := range c.want {
				if strings.Count(string(text), want) != 1 {
					t.Errorf("%s: %q is not once in\n%s", name, want, text)
				}
			}
		}
	}
}

func TestSavingSaysWhatItCouldNotKeep(t *testing.T) {
	for source, want := range map[string]string{written(t, "# so\ndays = "): "comments", everyKey: "tables"} {
		notes, err := scenariofile.Rewrite(written(t, ""), source, solver.Scenario{Days: "1"})
		if err != nil || !strings.Contains(strings.Join(notes, " "), want) {
			t.Errorf("%q lack %q: %v", notes, want, err)
		}
	}
}

func TestOnlyAChangeOfMeaningDiffers(t *testing.T) {
	s := solver.Scenario{Days: "1.50"}
	for text, want := range map[string]bool{"days = 1.5 # so": false, "days = 2": true, "days = ": true} {
		if got := scenariofile.Differs(written(t, text), s); got != want {
			t.Errorf("%q differs: %v", text, got)
		}
	}
	if scenariofile.Differs(filepath.Join(t.TempDir(), "gone.toml"), s) {
		t.Error("a file that is gone has nothing to lose")
	}
}

// FuzzRewrite holds that comments, wherever they stood, never change what a saved file says.
func FuzzRewrite(f *testing.F) {
	f.Add(commented)
	f.Add("state = [ # a\n{ name = '''#\n''' }, # b\n] # c\n'a=b'.c = 1\n[ policy . \"period\" ] #")
	f.Fuzz(func(t *testing.T, text string) {
		path := written(t, text)
		s, err := scenariofile.Parse([]byte(text))
		if err != nil {
			s = read(t, everyNewKey)
		}
		if _, err := scenariofile.Rewrite(path, path, s); err != nil || scenariofile.Differs(path, s) {
			saved, _ := os.ReadFile(path)
			t.Fatalf("%v in\n%s", err, saved)
		}
	})
}
