package scenariofile_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cordon/store/scenariofile"
)

func TestGroupsFromTables(t *testing.T) {
	folder := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	write("as-text.csv", "age,n\n0-4,10\n15-99,60\n5-14,30")
	write("oldest-first.csv", "age,n\n15-99,60\n5-14,30\n0-4,10")
	write("from-youngest.csv", "2,3,6\n1,5,4\n1,2,8")
	write("from-oldest.csv", "8,2,1\n4,5,1\n6,3,2")
	write("by-sex.csv", "year,age,M,F\n2019,0-14,1,1\n2019,15+,1,1\n2020,0-14,1,2\n2020,15+,3,4")
	write("long.csv", "setting,from,to,n\nhome,a,a,1\nhome,a,b,2\nhome,b,a,3\nhome,b,b,4\nwork,b,b,9")
	const youngestFirst = "{[0-4 5-14 15-99] [10 30 60] [[2 3 6] [1 5 4] [1 2 8]] []}"
	for groups, want := range map[string]string{
		`sizes = "as-text.csv"; contacts = "from-youngest.csv"`:                                                           youngestFirst,
		`sizes = "oldest-first.csv"; contacts = "from-youngest.csv"`:                                                      youngestFirst,
		`sizes = "as-text.csv"; contacts = [[2, 3, 6], [1, 5, 4], [1, 2, 8]]`:                                             youngestFirst,
		`sizes = "oldest-first.csv"; contacts = "from-oldest.csv"`:                                                        "{[15-99 5-14 0-4] [60 30 10] [[8 2 1]",
		`names = ["a", "b", "c"]; sizes = "as-text.csv"`:                                                                  "{[a b c] [10 30 60]",
		`names = ["0-14", "15+"]; sizes = "as-text.csv"; contacts = "from-youngest.csv"`:                                  "{[0-14 15+] [40 60] [[5.75 4.5] [3 8]]",
		`sizes = { table = "as-text.csv", bands = [0, 15] }; contacts = { table = "from-youngest.csv", bands = [0, 15] }`: "{[0-14 15+] [40 60] [[5.75 4.5] [3 8]]",
		`sizes = { table = "by-sex.csv", filter = "year=2020", column = ["M", "F"], sum = true }`:                         "{[0-14 15+] [3 7]",
		`sizes = { table = "by-sex.csv", filter = { year = 2020 }, column = "F" }`:                                        "{[0-14 15+] [2 4]",
		`[[groups.setting]]; name = "home"; contacts = { table = "long.csv", filter = "setting=home", transpose = true }`: "{[a b] [] [] [{home [[1 3] [2 4]]",
		`contacts = "long.csv"`:                         `write { table = "…", filter = … } with one of "setting=home", "setting=work", or with sum = true`,
		`sizes = { table = "by-sex.csv", colum = "F" }`: `did you mean "column"`,
		`sizes = { sheet = "a" }`:                       "say which file to read",
	} {
		s, err := scenariofile.Read(write("s.toml", "days = 9\n[groups]\n"+strings.ReplaceAll(groups, "; ", "\n")))
		if got := fmt.Sprint(s.Groups, err); !strings.Contains(got, want) {
			t.Errorf("%s gives\n%s, want\n%s", groups, got, want)
		}
	}
}

// A countdown is a context that is cancelled after so many checks.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelInATableIsNoFaultOfTheScenario(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"ages.csv": "age,n\n0-4,10\n5+,60", "s.toml": "[groups]\nsizes = 'ages.csv'"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for checks := 0; ; checks++ {
		s, _, err := scenariofile.ReadContext(&countdown{t.Context(), checks}, filepath.Join(folder, "s.toml"))
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil || checks < 10 || fmt.Sprint(s.Groups.Sizes) != "[10 60]" {
			t.Errorf("after %d checks: %v, %v", checks, s.Groups.Sizes, err)
		}
		return
	}
}
