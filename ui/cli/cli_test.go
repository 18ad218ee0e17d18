package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/ui/cli"
)

// A terminal runs commands in a folder of its own that holds sir.toml.
type terminal struct {
	t      *testing.T
	opened []string
}

func newTerminal(t *testing.T) *terminal {
	t.Chdir(t.TempDir())
	term := &terminal{t: t}
	term.write("sir.toml", term.ok("examples early-lockdown"))
	return term
}

func (term *terminal) write(name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) run(command string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = cli.Main(append(strings.Fields(command), "--db", "runs.db"), &out, &errs, func(file, database string) error {
		term.opened = []string{file, database}
		return nil
	})
	return status, out.String(), errs.String()
}

func (term *terminal) ok(command string) string {
	term.t.Helper()
	status, stdout, stderr := term.run(command)
	if status != 0 {
		term.t.Fatalf("cordon %s: status %d: %s", command, status, stderr)
	}
	return stdout
}

type printed struct {
	ID int64
	solver.Result
}

func (term *terminal) result(command string) (r printed) {
	term.t.Helper()
	if err := json.Unmarshal([]byte(term.ok(command+" --json")), &r); err != nil {
		term.t.Fatal(err)
	}
	return r
}

func TestJSONKeepsItsNames(t *testing.T) {
	text := newTerminal(t).ok("equilibrium --json sir.toml")
	for _, want := range []string{
		`{"format":1,"kind":"equilibrium","regime":"fixed-policy","method":"ode","converged":true,`, `"iterations":`, `"seconds":`, `"time":[0,`,
		`"series":[{"state":"S","group":"","share":[0.9,`, `"contact":[`, `"level":[0.7,`, `"peak_infectious":0.18640`, `"peak_day":27.5`,
		`"infections":0.68044`, `"final":{`, `"agent_cost":6.9088`, `"expected_payment":0`, `"regulator_cost":`, `"compensated_cost":`,
		`"acceptable":false`, `"exploitability":`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the output lacks %s", want)
		}
	}
}

func TestFlagsChooseTheJob(t *testing.T) {
	term := newTerminal(t)
	for command, want := range map[string]string{
		"equilibrium sir.toml --free-spread":                         "equilibrium free-spread ode",
		"equilibrium --method euler --step 0.1 sir.toml":             "equilibrium fixed-policy euler",
		"optimize sir.toml":                                          "optimise full ode",
		"optimise sir.toml --contract flat":                          "optimise flat ode",
		"simulate sir.toml --optimum --agents 50 --repeats 2":        "simulate full ode",
		"sweep sir.toml --vary R0=1:2:2 --vary Lockdown.level=0:1:2": "sweep fixed-policy ode",
	} {
		if r := term.result(command); fmt.Sprint(r.Kind, " ", r.Regime, " ", r.Method) != want {
			t.Errorf("%s ran %s %s %s", command, r.Kind, r.Regime, r.Method)
		}
	}
	if late := term.result("equilibrium sir.toml --set Lockdown.start=40").Summary.Infections; math.Abs(late-0.7276499) > 3e-6 {
		t.Errorf("a late lockdown gives %v", late)
	}
	if text := term.ok("incentives sir.toml"); !strings.Contains(text, "Nobody adapts  No policy  Fixed policy  Best policy  Perfect incentives") {
		t.Error(text)
	}
}

func TestStoredRunsComeBackAsTheyWere(t *testing.T) {
	term := newTerminal(t)
	if empty := term.ok("runs --json"); empty != "[]\n" {
		t.Errorf("no runs are listed as %q", empty)
	}
	first := term.ok("optimise sir.toml --save --json --out best.cordon")
	term.ok("equilibrium sir.toml --save --name Second")
	if shown := term.ok("show 1 --json"); shown != first || !strings.HasPrefix(shown, `{"id":1,`) {
		t.Error("the stored run differs from the one printed")
	}
	if list := term.ok("runs --json --search second"); !strings.HasPrefix(list, `[{"id":2,"name":"Second"`) || strings.Contains(list, `"id":1`) {
		t.Error(list)
	}
	term.ok("show 2 best.cordon --out both.html --out both.svg --chart all")
	if files, _ := filepath.Glob("both/*.svg"); len(files) != 6 {
		t.Errorf("exported %q", files)
	}
}

func TestFitReadsATableAndNamesTheFlagThatItNeeds(t *testing.T) {
	term := newTerminal(t)
	term.write("sir.toml", "population = 1000\nstart_date = 2020-04-01\n"+term.ok("examples no-lockdown"))
	truth, table := term.result("equilibrium sir.toml --set R0=3.5"), "date;ill\n"
	for day, share := range truth.Expected(solver.Observation{States: []string{"I"}}, []float64{0, 1, 2, 3, 4, 5, 6, 7}) {
		table += fmt.Sprintf("%02d/04/2020;%.5f\n", day+1, 1000*share)
	}
	term.write("ill.csv", table)
	const command = "fit sir.toml --data ill.csv --observes I --vary R0=1:"
	if status, _, stderr := term.run(command); status != 2 || !strings.Contains(stderr, "--date-order dmy") {
		t.Errorf("status %d: %s", status, stderr)
	}
	if got := term.result(command + " --date-order dmy").Fitted["R0"]; math.Abs(got-3.5) > 1e-4 {
		t.Errorf("R0 is %v", got)
	}
}

func TestExitStatuses(t *testing.T) {
	term := newTerminal(t)
	term.write("bad.toml", "days = 5\n[[state]]\nname = 'S'\ninitail = 1\n")
	term.write("ill.csv", "day,ill\n1,0.1\n2,0.11\n")
	term.write("fit.cordon", "")
	for _, c := range []struct {
		command string
		status  int
		words   string
	}{
		{"equilibrium bad.toml", 2, `"initial"`},
		{"equilibrium none.toml", 2, "none.toml"},
		{"equilibrium", 2, "give one scenario file"},
		{"equilibrum sir.toml", 2, `did you mean "equilibrium"`},
		{"equilibrium sir.toml --speed 3", 2, "--help"},
		{"equilibrium sir.toml --set r0=3", 2, `did you mean "R0"`},
		{"equilibrium sir.toml --set R0=-1", 2, "sir.toml: transition[1].rate"},
		{"equilibrium sir.toml --set R0=nan", 2, "parameters.R0"},
		{"equilibrium sir.toml --method magic", 2, "--method: "},
		{"equilibrium sir.toml --out chart.gif", 2, "--out: "},
		{"optimise sir.toml --contract half", 2, "full or flat"},
		{"simulate sir.toml --agents 99999999", 2, "--agents: "},
		{"simulate sir.toml --agents 0", 2, `"--agents" flag: give a number above 0`},
		{"simulate sir.toml --agents 2.5", 2, "give a whole number"},
		{"simulate sir.toml --agents 1e2 --repeats 1 --seed 08", 0, ""},
		{"equilibrium sir.toml --set R0=2,gamma=1", 2, "repeat the flag"},
		{"equilibrium sir.toml --out a.png --size 0x0", 2, "--size"},
		{"equilibrium sir.toml --out a.png --group old", 2, "--group: "},
		{"equilibrium sir.toml --out .png --chart all", 2, "--out"},
		{"equilibrium sir.toml --out sir.toml.svg --chart all", 1, "cannot make the folder sir.toml"},
		{"equilibrium sir.toml --step 0.5", 0, "note: --step has no effect without --method euler"},
		{"equilibrium sir.toml --name Monday", 0, "note: --name has no effect"},
		{"equilibrium sir.toml --out a.csv --chart contacts", 0, "note: --chart has no effect"},
		{"fit sir.toml --vary R0 --observes I --data none.csv", 2, "none.csv: "},
		{"fit sir.toml --vary R0 --observes X --data ill.csv", 2, "--observes: "},
		{"fit sir.toml --vary R0 --observes I --data ill.csv --out ./ill.csv", 2, "would replace the data"},
		{"fit sir.toml --vary R0 --observes I --data ill.csv --encoding morse", 2, `no encoding "morse"`},
		{"sweep sir.toml --vary R0=1:2", 2, "FROM:TO:COUNT"},
		{"forecast sir.toml --from fit.cordon --out fit.cordon", 2, "would replace the fit"},
		{"show 7", 2, "no such run"},
		{"equilibrium sir.toml --out missing/chart.png", 1, "create its folder"},
		{"equilibrium sir.toml --method euler --iterations 1", 1, "not converged"},
	} {
		if status, _, stderr := term.run(c.command); status != c.status || !strings.Contains(stderr, c.words) {
			t.Errorf("cordon %s: status %d, %q; want %d and %q", c.command, status, stderr, c.status, c.words)
		}
	}
}

func TestAChartSaysWhichFlagsItCannotFollow(t *testing.T) {
	term := newTerminal(t)
	term.write("ages.toml", strings.Replace(term.ok("examples early-lockdown"), "[parameters", "[groups]\nnames = ['young', 'old']\n[parameters", 1))
	term.ok("equilibrium ages.toml --out a.cordon")
	for flags, note := range map[string]string{
		"--out a.svg --group old --log":                "",
		"--out a.svg --group old --log --chart all":    "",
		"--out a.svg --group old --chart reproduction": "note: --group has no effect",
		"--out a.svg --group old a.cordon":             "note: --group has no effect",
		"--out a.svg --log --chart contacts":           "note: --log has no effect",
	} {
		if status, _, stderr := term.run("show a.cordon " + flags); status != 0 || !strings.HasPrefix(stderr, note) || note == "" && stderr != "" {
			t.Errorf("%s: status %d, %q; want %q", flags, status, stderr, note)
		}
	}
}

func TestTheWindowNeedsADisplay(t *testing.T) {
	term := newTerminal(t)
	t.Setenv("DISPLAY", ":1")
	if term.ok("sir.toml"); fmt.Sprint(term.opened) != "[sir.toml runs.db]" {
		t.Errorf("the window was opened on %q", term.opened)
	}
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	if status, _, stderr := term.run(""); runtime.GOOS == "linux" && (status != 1 || !strings.Contains(stderr, "subcommands need none")) {
		t.Errorf("status %d: %s", status, stderr)
	}
}
