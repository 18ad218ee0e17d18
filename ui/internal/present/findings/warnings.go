package findings

import (
	"slices"
	"strings"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/format"
)

// Warning says that a result did not converge and why, or is "".
func Warning(result *solver.Result) string {
	if result.Converged {
		return ""
	}
	reason := strings.TrimLeft(strings.TrimPrefix(format.Line(result.Status), "not converged"), ": ")
	if strings.HasPrefix(reason, "at ") {
		return "Not converged " + reason + "."
	}
	return strings.TrimSuffix("Not converged: "+reason, ".") + "."
}

// Reviewed returns the run with the warnings that its result lacks if the first release stored it.
func Reviewed(run store.Run) store.Run {
	refused := func(w solver.Warning) bool { return w.Code == "scenario-now-refused" }
	if warnings := run.Result.Warnings; warnings == nil || slices.ContainsFunc(warnings, refused) {
		result := *run.Result
		overview, _ := solver.Inspect(run.Scenario)
		result.Warnings = slices.Concat(warnings, overview.Warnings)
		result.Warnings = result.Review(run.Scenario)
		run.Result = &result
	}
	return run
}

// Warnings is the one list that every view and export shows, besides whether the result converged.
func (r Run) Warnings() []string {
	var texts []string
	for _, w := range r.warnings() {
		texts = append(texts, strings.TrimSuffix(format.Capital(format.Line(w.Text)), ".")+".")
	}
	return texts
}

func (r Run) warnings() []solver.Warning { return Reviewed(r.Run).Result.Warnings }

func (r Run) warned(code string) bool {
	return slices.ContainsFunc(r.warnings(), func(w solver.Warning) bool { return w.Code == code })
}

// AllWarnings lists the warnings of a run or a comparison. In a comparison, each names its runs.
func AllWarnings(runs []Run) []string {
	if len(runs) == 1 {
		return runs[0].Warnings()
	}
	var texts []string
	titles := map[string][]string{}
	for _, r := range runs {
		for _, text := range r.Warnings() {
			if titles[text] == nil {
				texts = append(texts, text)
			}
			titles[text] = append(titles[text], "“"+r.Title()+"”")
		}
	}
	for i, text := range texts {
		if len(titles[text]) == len(runs) {
			texts[i] = "All runs: " + text
		} else {
			texts[i] = format.List(titles[text]) + ": " + text
		}
	}
	if caveat := CostCaveat(runs); caveat != "" {
		texts = slices.Insert(texts, 0, caveat)
	}
	return texts
}

// Gist is a warning without its remedy, for where room is short.
func Gist(warning string) string {
	// The names of runs may hold full stops of their own.
	names := strings.LastIndex(warning, "”: ") + 1
	if end := strings.Index(warning[names:], ". "); end >= 0 {
		return warning[:names+end+1]
	}
	return warning
}
