package schedule_test

import (
	"fmt"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/schedule"
)

func TestASeriesBecomesDatedValues(t *testing.T) {
	s := solver.Scenario{Days: "20", StartDate: "2020-03-01"}
	for _, c := range []struct {
		text   string
		wishes schedule.Wishes
		want   string
	}{
		{"day,x\n-2,5\n-1,0\n1,0\n2,-40\n30,9", schedule.Wishes{Reading: schedule.PercentChange}, "[2020-03-01, 2020-03-03] [1, 0.6]"},
		{"day,x\n1,85\n2,50", schedule.Wishes{Reading: schedule.PercentCut, Factor: 2}, "[2020-03-02, 2020-03-03] [0.3, 1]"},
		{"week,x\n2020-W10,700\n2020-W11,1400", schedule.Wishes{Reading: schedule.Counts}, "[2020-03-02, 2020-03-09] [100, 200]"},
		{"week,x\n2020-W10,7\n2020-W11,14", schedule.Wishes{}, "[2020-03-02, 2020-03-09] [7, 14]"},
		{"day,x\n0,7\n7,14\n14,3", schedule.Wishes{}, "[2020-03-01, 2020-03-08, 2020-03-15] [7, 14, 3]"},
		{"day,x\n0,10\n1,30\n5,50", schedule.Wishes{Reading: schedule.RunningTotal}, "[2020-03-02, 2020-03-03] [20, 5]"},
		{"day,x\n0,1\n1,3\n2,5\n3,9\n4,4", schedule.Wishes{Average: 2}, "[2020-03-01, 2020-03-03, 2020-03-05] [2, 7, 4]"},
		{"date,x\n2019-01-01,1\n2019-01-02,3", schedule.Wishes{}, "outside the scenario's"},
	} {
		read, err := table.Parse([]byte(c.text), table.Options{})
		if err != nil {
			t.Fatal(err)
		}
		series, err := read.Series()
		if err != nil {
			t.Fatal(err)
		}
		var p solver.Parameter
		steps, _, err := schedule.From(series, s, c.wishes)
		steps.Put(&p, s)
		if got := fmt.Sprintf("%s %s %v", p.On, p.Becomes, err); !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}
