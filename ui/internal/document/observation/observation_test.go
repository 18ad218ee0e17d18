package observation_test

import (
	"fmt"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/observation"
)

func TestOnlyNewEntriesCoverSeveralDays(t *testing.T) {
	weekly := table.Series{Start: "2020-01-08", Days: []float64{0, 7}, Values: []float64{5, 6}, Every: 7}
	monthly := table.Series{Start: "2020-01-01", Days: []float64{0, 31}, Values: []float64{62, 58}, Every: 30, Monthly: true}
	for _, c := range []struct {
		series  table.Series
		measure solver.Measure
		want    string
	}{
		{weekly, solver.MeasureNew, "[7 14] [5 6] 7"},
		{weekly, solver.MeasureTotal, "[7 14] [5 6] "},
		{monthly, solver.MeasureNew, "[30 59] [60 60] 30"},
		{monthly, solver.MeasureCurrent, "[0 31] [62 58] "},
	} {
		o := solver.Observation{Measure: c.measure}
		_, err := observation.Fill(&o, c.series, "2020-01-01")
		if got := fmt.Sprintf("%v %v %s", o.Days, o.Values, o.Every); err != nil || got != c.want {
			t.Errorf("%s gives %s, %v; want %s", c.measure, got, err, c.want)
		}
	}
}

func TestAFallingTotalIsDated(t *testing.T) {
	o := solver.Observation{Measure: solver.MeasureTotal, Days: []float64{0, 1, 2, 3}, Values: []float64{5, 9, 8, 12}}
	got := observation.Doubts(solver.Scenario{StartDate: "2020-03-01", Population: "100"}, o)
	if len(got) != 1 || !strings.Contains(got[0], "first on 2020-03-03") {
		t.Error(got)
	}
}
