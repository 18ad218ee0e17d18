package solver

import (
	"fmt"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/study/frontier"
)

func (j *job) frontier() (*Result, error) {
	switch {
	case !slices.Contains(j.model.Deceased, true):
		return nil, badInput("state", "the frontier trades lives against money, and no state is marked as deceased; add one")
	case j.model.RiskAversion > 0:
		return nil, badInput("risk_aversion", "with risk aversion the cost of a death cannot be told apart from the other costs; set it to 0")
	}
	return detached(j, func(j *job) (*Result, error) {
		regime := j.settings.Regime
		own, err := j.find(regime, j.options(regime))
		if err != nil {
			return nil, err
		}
		task := frontier.Job{
			Model: j.model, Options: j.contractOptions(regime, meanfield.Options{}), Own: own,
			Progress: j.progress(),
		}
		points, err := task.Run(j.ctx)
		if err != nil {
			return nil, err
		}
		r := j.optimumResult(regime, own)
		r.Kind = KindFrontier
		j.addFrontier(r, points)
		return r, nil
	})
}

func (j *job) addFrontier(r *Result, points []frontier.Point) {
	failed := 0
	for _, p := range points {
		point := FrontierPoint{
			Price: p.Price, Deaths: finite(p.Deaths), OtherCost: finite(p.OtherCost), Converged: p.Verdict == meanfield.Converged,
			Summary: j.summary(&p.Totals, p.Final()), Limits: j.limits(p.Limits), Plan: j.planSteps(&p.Plan),
		}
		if point.Converged {
			r.ErrorEstimate = max(r.ErrorEstimate, p.Error)
		} else {
			point.Status, failed = statuses[p.Verdict], failed+1
		}
		r.Frontier = append(r.Frontier, point)
	}
	if failed > 0 && r.Converged {
		r.Converged, r.Status = false, fmt.Sprintf("not converged at %d of %d points, which are marked; each says why", failed, len(points))
	}
}
