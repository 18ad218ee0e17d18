package cli_test

import (
	"strings"
	"testing"
)

func TestTableShowsWhatIsRead(t *testing.T) {
	term := newTerminal(t)
	term.write("weeks.csv", "week,place,n\n2020-W10,a,5\n2020-W10,b,6\n2020-W11,a,7\n2020-W11,b,8")
	term.write("ages.csv", "age,M,F\n0-4,1,2\n5-14,3,4\n15+,5,6")
	term.write("contacts.csv", "2,1,4\n3,5,6\n1,2,8")
	for command, want := range map[string]string{
		"weeks.csv --sum --json": `"dates":["2020-03-08","2020-03-15"],"every":7,"values":[11,15]`,
		"weeks.csv --sum":        "2020-03-15  15",
		"weeks.csv":              "add --sum or --filter place=a or --filter place=b",
		"weeks.csv --bands 0,5":  "--bands is for ages",
		"ages.csv --as sizes --column M --column F --sum --bands 0,15 --json": `"names":["0-14","15+"],"values":[10,11]`,
		"ages.csv --as sizes --column M --column F":                           "add --sum",
		"ages.csv --as sizes --count":                                         "only for a series",
		"contacts.csv --as contacts --transpose --json":                       `"rows":[[2,3,1],[1,5,2],[4,6,8]]`,
		"contacts.csv --as contacts --bands 0,15 --sizes ages.csv":            "6.5  5.4",
	} {
		if _, stdout, stderr := term.run("table " + command); !strings.Contains(stdout+stderr, want) {
			t.Errorf("%s gives\n%s%s, want %s", command, stdout, stderr, want)
		}
	}
}
