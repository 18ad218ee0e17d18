package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/edit"
)

func isPlanFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

func noPlan(path string) error {
	return &solver.InputError{Problems: []solver.Problem{{
		Key: "out", Message: fmt.Sprintf("%s would hold a plan, which takes one run of cordon optimise; choose another format", path),
	}}}
}

// checkPlanFiles refuses, before any work is done, a plan that the job will not have or that would replace its scenario.
func (j *job) checkPlanFiles(scenario string) error {
	for _, path := range j.output.paths {
		if isPlanFile(path) && j.settings.Kind != solver.KindOptimise {
			return asFlag(noPlan(path))
		}
	}
	return j.output.spare(scenario, "scenario")
}

// writePlan writes the scenario of an optimum, with its plan as the fixed policy.
func (o *output) writePlan(path string, runs []store.Run) error {
	run := runs[0]
	if len(runs) > 1 || run.Result.Kind != solver.KindOptimise {
		return noPlan(path)
	}
	s, caveats := run.Scenario.Clone(), edit.EnactingCaveats(run.Scenario, run.Result)
	edit.Enact(&s, run.Scenario, run.Result)
	s.Notes = strings.TrimSpace(s.Notes + "\n" + strings.Join(append([]string{"The fixed policy is an optimum's plan."}, caveats...), " "))
	printNotes(o.command, path, caveats)
	return scenariofile.Write(path, s)
}
