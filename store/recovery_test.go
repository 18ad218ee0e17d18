package store

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// filled returns the path of a closed database with the runs a, b and c, after a statement is run on it.
func filled(t *testing.T, statement string) string {
	s := open(t, filepath.Join(t.TempDir(), "runs.db"))
	for _, name := range []string{"a", "b", "c"} {
		save(t, s, name)
	}
	must[sql.Result](t)(s.db().Exec(statement))
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	return s.db().path
}

func TestAnUnusableDatabaseIsLeftAloneAndAnotherIsUsed(t *testing.T) {
	keep := func(data []byte) []byte { return data }
	for name, c := range map[string]struct {
		statement string
		spoil     func([]byte) []byte
		words     string
		rescued   bool
	}{
		"newer":     {"PRAGMA user_version = 99", keep, "newer version", false},
		"foreign":   {"PRAGMA application_id = 5", keep, "another program", false},
		"text":      {"SELECT 1", func([]byte) []byte { return bytes.Repeat([]byte("no database "), 99) }, "damaged", false},
		"cut short": {"SELECT 1", func(data []byte) []byte { return data[:len(data)-4096] }, "damaged", true},
	} {
		t.Run(name, func(t *testing.T) {
			path := filled(t, c.statement)
			spoilt := c.spoil(must[[]byte](t)(os.ReadFile(path)))
			if err := os.WriteFile(path, spoilt, 0o600); err != nil {
				t.Fatal(err)
			}
			save(t, open(t, path), "later")
			again := open(t, path)
			if found := names(t, again, Query{}); found[0] != "later" || slices.Contains(found, "a") != c.rescued || !strings.Contains(again.Notice(), c.words) {
				t.Errorf("%q are listed, with the notice %q", found, again.Notice())
			}
			if !bytes.Equal(must[[]byte](t)(os.ReadFile(path)), spoilt) {
				t.Error("the file was changed")
			}
		})
	}
}

func TestNoByteOfTheHeaderCostsARunOrASave(t *testing.T) {
	const userVersion, applicationID = 60, 68
	whole := must[[]byte](t)(os.ReadFile(filled(t, "SELECT 1")))
	for at := range headerSize {
		// Of the reserved bytes and the magic text, the ends stand for all.
		if at > 0 && at < 15 || at > 72 && at < 91 {
			continue
		}
		t.Run(strconv.Itoa(at), func(t *testing.T) {
			t.Parallel()
			path, spoilt := filepath.Join(t.TempDir(), "runs.db"), slices.Clone(whole)
			spoilt[at] ^= 0x55
			if err := os.WriteFile(path, spoilt, 0o600); err != nil {
				t.Fatal(err)
			}
			save(t, open(t, path), "later")
			want := []string{"later", "c", "b", "a"}
			// These make it look like a newer Cordon's or another program's, which is not read.
			if at/4*4 == userVersion || at/4*4 == applicationID {
				want = want[:1]
			}
			again := open(t, path)
			expectNames(t, again, Query{}, want...)
			if again.Notice() != "" && !bytes.Equal(must[[]byte](t)(os.ReadFile(path)), spoilt) {
				t.Error("the file was changed")
			}
		})
	}
}

func TestSavesReachTheDriveOnMacOS(t *testing.T) {
	var on bool
	if err := open(t, filled(t, "SELECT 1")).db().QueryRow("PRAGMA fullfsync").Scan(&on); err != nil || !on {
		t.Errorf("fullfsync is %v: %v", on, err)
	}
}

func TestOneDamagedRunHidesNoOther(t *testing.T) {
	s := open(t, filled(t, "UPDATE contents SET run = substr(run, 1, 500) WHERE id = 2"))
	expectNames(t, s, Query{}, "c", "b", "a")
	if _, err := s.Load(2); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("the damaged run loads with %v", err)
	}
	must[Run](t)(s.Load(3))
}

func TestMigrationsAreBackedUpAndAllOrNothing(t *testing.T) {
	const good = "ALTER TABLE runs ADD COLUMN colour TEXT"
	for step, want := range map[string]int{good: len(migrations) + 1, good + "; this is no SQL": len(migrations)} {
		path := filled(t, "SELECT 1")
		db, steps := must[*database](t)(connect(path)), append(slices.Clone(migrations), step)
		failure := db.migrate(steps, nil)
		_, lacking := db.Exec("SELECT colour FROM runs")
		if format := must[int](t)(formatOf(db, len(steps))); format != want || (failure == nil) != (step == good) || (lacking == nil) != (step == good) {
			t.Errorf("%q: format %d, %v, %v", step, format, failure, lacking)
		}
		backups, _ := filepath.Glob(path + ".*.backup")
		if err := db.Close(); err != nil || len(backups) != 1 {
			t.Fatalf("backups %q, %v", backups, err)
		}
		expectNames(t, open(t, backups[0]), Query{}, "c", "b", "a")
	}
}

func TestARunFileThatCouldNotBeChartedIsRefused(t *testing.T) {
	run, path := sample(), filepath.Join(t.TempDir(), "odd"+Extension)
	short := *run.Result
	short.Time = short.Time[:5]
	run.Result = &short
	if err := WriteRun(path, run); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadRun(path); err == nil {
		t.Error("curves of different lengths were accepted")
	}
}
