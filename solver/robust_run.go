package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/study/draws"
	"cordon/solver/internal/study/robust"
)

const (
	defaultRobustDraws, maxRobustDraws = 50, 1000
	leastFreshDraws                    = 200
	defaultConfidence                  = 0.9
	// robustSteps is about the number of steps of a robust plan for a scenario without review dates.
	robustSteps = 50
)

func (j *job) robust() (*Result, error) {
	count := cmp.Or(j.settings.Draws, defaultRobustDraws)
	if count > maxRobustDraws {
		return nil, badInput("draws", fmt.Sprintf("%d draws were asked for; a robust plan takes at most %d", count, maxRobustDraws))
	}
	j, err := j.reviewed()
	if err != nil {
		return nil, err
	}
	table, err := j.draws(count, draws.Main)
	if err != nil {
		return nil, err
	}
	fresh, err := j.draws(max(leastFreshDraws, 2*count), draws.Fresh)
	if err != nil {
		return nil, err
	}
	return detached(j, func(j *job) (*Result, error) {
		central, err := j.find(FlatContract, j.options(FlatContract))
		if err != nil {
			return nil, err
		}
		task := robust.Job{
			Scenario: j.scenario, Model: j.model, Central: central, Draws: table, Fresh: fresh, Tolerance: j.chosenTolerance,
			Confidence: cmp.Or(j.settings.Confidence, defaultConfidence), Progress: j.progress(),
		}
		found, err := task.Run(j.ctx)
		if errors.Is(err, contract.ErrUnlike) {
			err = badInput("robust", err.Error()+", so no one plan suits them all; take the range off whatever these use")
		}
		if err != nil {
			return nil, err
		}
		return j.reportRobust(&task, found)
	})
}

// reviewed returns the job with review dates, if its scenario has none: one plan for many futures must be few numbers.
func (j *job) reviewed() (*job, error) {
	if j.model.Regulator.ReviewEvery > 0 {
		return j, nil
	}
	scenario, every := j.scenario.Clone(), (j.model.Days-j.model.Regulator.From)/robustSteps
	if every > 0.5 {
		every = math.Ceil(every)
	}
	scenario.Regulator.ReviewEvery = exactNumber(every)
	settings := j.settings
	settings.Tolerance = j.chosenTolerance
	return newJob(j.ctx, scenario, settings)
}

func (j *job) reportRobust(task *robust.Job, found *robust.Outcome) (*Result, error) {
	r := j.optimumResult(FlatContract, &contract.Optimum{Solution: found.Central, Plan: found.Plan, Prices: found.Prices})
	r.Iterations, r.History, r.ErrorEstimate = found.Iterations, found.History, max(r.ErrorEstimate, found.Error)
	if found.Verdict != meanfield.Converged {
		r.Converged, r.Status = false, statuses[found.Verdict]
	}
	r.Robust = &Robustness{
		Draws: len(task.Draws.Rows) - found.Own.Failed, Failed: found.Own.Failed, FreshDraws: len(task.Fresh.Rows),
		Confidence: task.Confidence, ReviewEvery: j.model.Regulator.ReviewEvery,
		Own: j.rival(found.Own, r.Plan), Central: j.rival(found.CentralPlan, j.planSteps(&task.Central.Plan)),
		Fixed: j.rival(found.Fixed, nil), Fresh: j.rival(found.Fresh, nil),
		WorthOfKnowing: finite(found.WorthOfKnowing), KnownDraws: found.Known,
	}
	r.Summary = r.Robust.Own.Summary
	if failed := found.Own.Failed; failed > 0 {
		r.Warnings = append(r.Warnings, Warning{Code: "failed-draws", Text: fmt.Sprintf(
			"%d of the %d futures are invalid, and the plan was made without them. The first: %s", failed, len(task.Draws.Rows), found.FirstFault)})
	}
	var err error
	r.Forecast, err = j.futures(task.Fresh, found.Held)
	r.keepFinite()
	return r, err
}

func (j *job) rival(record robust.Record, plan []PlanStep) Rival {
	rival := Rival{Failed: record.Failed, Kept: record.Kept, Plan: slices.Clone(plan)}
	if rival.Summary.Final = map[string]float64{}; record.Final != nil {
		rival.Summary.fill(&j.scenario, j.model, &record.Totals, record.Final, record.R0)
		rival.Summary.YearsLost = record.YearsLost
	}
	return rival
}
