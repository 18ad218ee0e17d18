package tableimport

import (
	"regexp"
	"strings"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
)

var (
	newWords   = regexp.MustCompile(`new|neu($|[^m])|nuov|nouv|nuev|daily|incid|admis`)
	deathWords = regexp.MustCompile(`death|dead|deceas|deced|deces|décès|tod($|[^a])|muert|fallec`)
	wardWords  = regexp.MustCompile(`hosp|osped|ricover|ward`)
	careWords  = regexp.MustCompile(`(^|[^a-z])icu|intensiv`)
	caseWords  = regexp.MustCompile(`cas[eio]|f[aä]e?lle|positiv|infec`)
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

// likelyState goes by the series' name or, where that says nothing of what is counted, by its file's.
func likelyState(s solver.Scenario, names ...string) string {
	for _, name := range names {
		name = strings.ToLower(strings.ReplaceAll(name, "_", " "))
		for _, state := range s.States {
			label := strings.ToLower(state.Label)
			if name == label || strings.EqualFold(name, state.Name) || state.Deceased && deathWords.MatchString(name) ||
				careWords.MatchString(label) && careWords.MatchString(name) || wardWords.MatchString(label) && wardWords.MatchString(name) {
				return state.Name
			}
		}
		if caseWords.MatchString(name) {
			break
		}
	}
	return append(edit.InfectiousStates(s), s.States[len(s.States)-1].Name)[0]
}
