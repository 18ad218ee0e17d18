package scenariofile_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/scenariofile"
)

const everyKey, everyNewKey = "../testdata/format-1/every-key.toml", "../testdata/format-2/every-key.toml"

func read(t testing.TB, path string) solver.Scenario {
	t.Helper()
	s, err := scenariofile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSavingKeepsFormulasAndOrder(t *testing.T) {
	unused := map[string]bool{}
	for format, source := range []string{everyKey, everyNewKey} {
		s, path := read(t, source), filepath.Join(t.TempDir(), "again.toml")
		if err := scenariofile.Write(path, s); err != nil {
			t.Fatal(err)
		}
		if again := read(t, path); !reflect.DeepEqual(again, s) {
			t.Errorf("saved\n%+v\nand read\n%+v", s, again)
		}
		if text, _ := os.ReadFile(path); !bytes.HasPrefix(text, fmt.Appendf(nil, "format = %d\n", format+1)) {
			t.Errorf("%s is saved as %.20s", source, text)
		}
		keys.Walk(&s, func(f keys.Field) {
			if was, seen := unused[f.Path()]; !seen || was {
				unused[f.Path()] = f.Empty()
			}
		})
	}
	for key, isUnused := range unused {
		if isUnused {
			t.Errorf("no fixture has the key %s", key)
		}
	}
}

func TestFilesAsWindowsSavesThem(t *testing.T) {
	const text = "name = \"Zürich café\"\r\ndays = 5\r\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), charmap.Windows1252,
	} {
		data, _ := e.NewEncoder().Bytes([]byte(text))
		if s, err := scenariofile.Parse(data); err != nil || s.Name != "Zürich café" || s.Days != "5" {
			t.Errorf("%v: %+v, %v", e, s, err)
		}
	}
}

func TestFaultsNameTheirKeyAndRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"dayz = 3":                                   `"days"`,
		"[[state]]\n[[state]]\nintial = 1":           "state[2].intial",
		"name = '\xbc\xba\xb1\xa3\xbd\xe7\xb1\xfb'":  "save the file as UTF-8",
		"name = 'ééé'\nnotes = '\xe9'":               "line 2 has a character that is not UTF-8",
		"\x1f\x8b\x08\x00\x00\x00\xbc\xba\xb1":       "not a text file",
		"[[transition]]\nnotes = 'x'":                `use one of "from"`,
		"[[state]]\npopulation = 5":                  "move it to the top",
		"format = 3":                                 "newer",
		"alike = ['S', 'E']":                         "lists of names within a list",
		"[parameters.x]\nname = 'y'":                 "parameters.x.name: unknown key",
		"[[policy.rule]]\nset = 3":                   "policy.rule[1].set: this is 3; give a table from lever",
		"[parameters.x]\non = [2020-03-01T10:00:00]": "without a time of day",
		"days = 3\ndays = 4":                         "twice",
		"days = 2,5":                                 "decimal point",
		"[[transition]]\nrate = R0 * gamma":          "in quotes",
		"[[state]]\ndeceased = 'yes'":                "true or false",
		"[state]\nname = 'S'":                        "[[state]]",
		"days = " + strings.Repeat("[", 9000):        "nested",
		"\x00\x01\x02\x00\x00":                       "not a text file",
	} {
		if _, err := scenariofile.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 300 {
			t.Errorf("%.40q gives %v, want %q", text, err, want)
		}
	}
}

func TestATablePathReadsOnlyARegularFile(t *testing.T) {
	folder := t.TempDir()
	for _, table := range []string{".", "missing.csv", os.DevNull} {
		path := filepath.Join(folder, "scenario.toml")
		if err := os.WriteFile(path, []byte("[groups]\nsizes = '"+table+"'"), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := scenariofile.Read(path); err == nil || !strings.Contains(err.Error(), "groups.sizes") {
			t.Errorf("%s: %v", table, err)
		}
	}
}

func TestWhatWasAssumedInReadingIsNoted(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"s.toml":    "name = 'Z\xfcrich'\n[groups]\nnames = ['young', 'old']\nsizes = 'sizes.csv'",
		"bare.toml": "[groups]\ncontacts = 'bare.csv'",
		"bare.csv":  "1,2\n3,4",
		"sizes.csv": "age,n\n0-64,8\n65+,2\nTotal,10",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	_, notes, err := scenariofile.ReadWithNotes("s.toml")
	for _, want := range []string{"windows-1252", "groups.sizes: Line 4 was left out", `"0-64" for "young"`} {
		if !strings.Contains(strings.Join(notes, " "), want) {
			t.Errorf("%q lack %q: %v", notes, want, err)
		}
	}
	if names := read(t, "bare.toml").Groups.Names; !reflect.DeepEqual(names, []string{"Group 1", "Group 2"}) {
		t.Errorf("groups without names are called %q", names)
	}
}

// FuzzParse holds that whatever is read can be checked, and saved so that it reads the same again.
func FuzzParse(f *testing.F) {
	for _, path := range []string{everyKey, everyNewKey} {
		seed, err := scenariofile.Format(read(f, path))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(seed)
	}
	f.Add([]byte("days = nan\nparameters = { \"é\" = [1, 'a'], b.value = -0.0 }\nstate = [{ name = '''\n''' }]"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := scenariofile.Parse(data)
		if err != nil {
			return
		}
		_, faults := solver.Inspect(s)
		first, err := scenariofile.Format(s)
		if err != nil {
			t.Fatal(err)
		}
		again, err := scenariofile.Parse(first)
		if err != nil {
			t.Fatalf("%v in\n%s", err, first)
		}
		second, _ := scenariofile.Format(again)
		if _, later := solver.Inspect(again); !bytes.Equal(first, second) || faults == nil && later != nil {
			t.Fatalf("saved as\n%s\nand then as\n%s\n%v", first, second, later)
		}
	})
}

// Plan files are written the same way.
func TestUsersTextStaysText(t *testing.T) {
	for _, text := range []string{"x\"\n[[state]]\nname = \"y", "\n\"\"\"\r\ndays = 1 # \\", "=1+1 \x00\x7f 漢 ", "'''", "true", "2020-03-08"} {
		s := read(t, everyNewKey)
		s.Parameters = s.Parameters[:1]
		keys.Walk(&s, func(f keys.Field) {
			switch v := f.Value.(type) {
			case *string:
				*v = text
			case *[]string:
				*v = []string{text}
			case *solver.ByLever:
				*v = solver.ByLever{{Lever: text, Value: solver.Number(text)}}
			}
		})
		data, err := scenariofile.Format(s)
		if again, _ := scenariofile.Parse(data); err != nil || !reflect.DeepEqual(again, s) {
			t.Errorf("%q does not come back from\n%s", text, data)
		}
	}
}
