package tableimport

import (
	"regexp"
	"strings"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
)

var (
	newWords   = regexp.MustCompile(`new|neu|nuov|nouv|nuev|daily|incid|admis`)
	deathWords = regexp.MustCompile(`death|dead|deceas|deced|deces|décès|tod|muert|fallec`)
	wardWords  = regexp.MustCompile(`hosp|osped|ricover|icu|intensiv`)
)

// likelyMeasure takes a series that hardly ever falls for a running total.
func likelyMeasure(read table.Series) solver.Measure {
	falls, last := 0, len(read.Values)-1
	for i := range last {
		if read.Values[i+1] < read.Values[i] {
			falls++
		}
	}
	switch {
	case newWords.MatchString(strings.ToLower(read.Name)), read.Periods && falls*20 >= last, read.Counted:
		return solver.MeasureNew
	case last >= 10 && falls*20 < last:
		return solver.MeasureTotal
	}
	return solver.MeasureCurrent
}

func likelyState(s solver.Scenario, column string) string {
	column = strings.ToLower(strings.ReplaceAll(column, "_", " "))
	for _, state := range s.States {
		label := strings.ToLower(state.Label)
		if column == label || strings.EqualFold(column, state.Name) ||
			state.Deceased && deathWords.MatchString(column) || wardWords.MatchString(label) && wardWords.MatchString(column) {
			return state.Name
		}
	}
	return append(edit.InfectiousStates(s), s.States[len(s.States)-1].Name)[0]
}
