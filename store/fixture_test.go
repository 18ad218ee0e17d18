package store

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// The files in these folders are as the versions that brought the formats wrote them. They must open for ever:
// never change them.
const formatOne, formatTwo = "testdata/format-1/", "testdata/format-2/"

func copyOfDatabase(t *testing.T, folder string) string {
	path := filepath.Join(t.TempDir(), "runs.db")
	if err := os.WriteFile(path, must[[]byte](t)(os.ReadFile(folder+"runs.db")), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFormatOneDatabaseOpensWhole(t *testing.T) {
	expectWhole(t, formatOne, "equilibrium", "euler", "full", "flat", "simulation", "training", "sweep", "tornado", "fit")
}

func TestFormatTwoDatabaseOpensWhole(t *testing.T) {
	expectWhole(t, formatTwo, "equilibrium", "full", "simulation", "forecast", "posterior", "frontier", "robust")
}

func expectWhole(t *testing.T, folder string, runs ...string) {
	s, scenario := open(t, copyOfDatabase(t, folder)), must[solver.Scenario](t)(scenariofile.Read(folder+"every-key.toml"))
	expectNames(t, s, Query{Reverse: true}, runs...)
	for _, entry := range must[[]Entry](t)(s.List(Query{})) {
		run := must[Run](t)(s.Load(entry.ID))
		if diff := cmp.Diff(scenario, run.Scenario); diff != "" || checkImported(run) != nil || run.Result.Summary.Infections != entry.Infections ||
			fmt.Sprint(entry.Days) != string(scenario.Days) || entry.Currency != scenario.Currency ||
			folder == formatOne && entry.Warnings != len(run.Result.Review(scenario)) {
			t.Errorf("%s is not whole: %s", entry.Name, diff)
		}
		var stored []byte
		if err := s.db().QueryRow(`SELECT run FROM contents WHERE id = ?`, entry.ID).Scan(&stored); err != nil {
			t.Fatal(err)
		}
		// A field that was renamed or dropped would be skipped in silence by an ordinary load.
		strict := json.NewDecoder(bytes.NewReader(must[[]byte](t)(unpack(stored))))
		strict.DisallowUnknownFields()
		if err := strict.Decode(new(document)); err != nil {
			t.Errorf("%s: %v", entry.Name, err)
		}
	}
}

func TestFormatOneFilesStillMeanTheSame(t *testing.T) { expectSameCosts(t, formatOne, "full") }

func TestFormatTwoFilesStillMeanTheSame(t *testing.T) { expectSameCosts(t, formatTwo, "equilibrium") }

func expectSameCosts(t *testing.T, folder, name string) {
	run := must[Run](t)(ReadRun(folder + name + Extension))
	scenario := must[solver.Scenario](t)(scenariofile.Read(folder + "every-key.toml"))
	again := must[*solver.Result](t)(solver.Solve(t.Context(), scenario, run.Settings))
	for i, stored := range append(run.Result.Baselines, run.Result) {
		if got, want := append(again.Baselines, again)[i].Summary.RegulatorCost, stored.Summary.RegulatorCost; math.Abs(got/want-1) > 1e-5 {
			t.Errorf("%s now costs %v, and cost %v", stored.Regime, got, want)
		}
	}
}

func TestAnOldDatabaseThatCannotBeWrittenIsReadAndUpgradedLater(t *testing.T) {
	path := copyOfDatabase(t, formatOne)
	db := must[*database](t)(connect(path))
	s := &Store{asked: path, current: db}
	t.Cleanup(func() { _ = s.Close() })
	db.SetMaxOpenConns(1)
	must[sql.Result](t)(db.Exec(`PRAGMA query_only = 1`))
	if err := db.upgrade(nil); err != nil || !db.behind.Load() {
		t.Fatalf("upgrading gives %v", err)
	}
	expectNames(t, s, Query{Search: "tornado"}, "tornado")
	must[sql.Result](t)(db.Exec(`PRAGMA query_only = 0`))
	save(t, s, "later")
	if entries := must[[]Entry](t)(s.List(Query{})); len(entries) != 10 || entries[9].Days != 20 {
		t.Errorf("after a save the runs are %+v", entries)
	}
}

func TestARunThatANewCheckDoubtsOpensWithItsResultAndAWarning(t *testing.T) {
	run := must[Run](t)(ReadRun(formatOne + "date-as-formula" + Extension))
	warnings := run.Result.Review(run.Scenario)
	if run.Result.Summary.Infections <= 0 || len(warnings) == 0 || !strings.Contains(warnings[0].Text, "policy.period[1].from") {
		t.Errorf("the warnings are %v", warnings)
	}
	period := &run.Scenario.Policy.Periods[0]
	period.From, period.To, run.Result.Warnings = "2020-03-08 + 7", "2020-03-08 + 9", nil
	if noteNewDoubts(run); len(run.Result.Warnings) != 1 || run.Result.Warnings[0].Code != "scenario-now-read-differently" {
		t.Errorf("a date that was subtracted gives %v", run.Result.Warnings)
	}
	run.Scenario.Transitions[0].To = "nowhere"
	if checkImported(run) == nil {
		t.Error("a run whose names lead nowhere was accepted")
	}
}

func TestARunIsWrittenInAFormatThatTheFirstReleaseRefuses(t *testing.T) {
	text := must[[]byte](t)(unpack(must[[]byte](t)(encode(sample()))))
	if !bytes.HasPrefix(text, []byte(`{"cordon_run":2,`)) {
		t.Errorf("a run starts with %.30s", text)
	}
}
