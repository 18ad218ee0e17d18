package findings

import (
	"cmp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Regime names a regime.
func Regime(regime solver.Regime) string {
	return cmp.Or(map[solver.Regime]string{
		solver.FreeSpread: "Nobody adapts", solver.NoPolicy: "No policy", solver.FixedPolicy: "Fixed policy",
		solver.FlatContract: "Best policy", solver.FullContract: "Perfect incentives",
	}[regime], "Other")
}

// Kind says in a few words what a run computed.
func Kind(kind solver.Kind, regime solver.Regime, method solver.Method) string {
	what := strings.ToLower(Regime(regime))
	if regime == solver.FixedPolicy || regime == "" {
		what = "equilibrium"
	}
	switch kind {
	case solver.KindSimulate:
		what = "simulation: " + what
	case solver.KindSweep:
		what = "sweep: " + what
	case solver.KindForecast:
		what = "forecast: " + what
	case solver.KindFrontier:
		what = "lives and money: " + what
	case solver.KindFit:
		what = "fit to data"
	}
	by := map[solver.Method]string{solver.MethodEuler: ", by Euler", solver.MethodNeural: ", by networks"}
	return format.Capital(what) + by[method]
}

// What is Kind for a run.
func (r Run) What() string {
	if r.Result.Robust != nil {
		return robustName
	}
	return Kind(r.Result.Kind, r.Result.Regime, r.Result.Method)
}

// Against lists the regimes with which the result of a job is compared by default.
func Against(s solver.Scenario, job solver.Settings) []solver.Regime {
	regime := job.Regime
	if regime == solver.FreeSpread || slices.Contains([]solver.Kind{solver.KindSimulate, solver.KindSweep, solver.KindFit}, job.Kind) {
		return nil
	}
	var against []solver.Regime
	// Each comparison of a forecast takes as long as the forecast itself.
	if job.Kind != solver.KindForecast {
		against = append(against, solver.FreeSpread)
	}
	if optimal(regime) || job.Kind == solver.KindOptimise || job.Kind == solver.KindFrontier {
		against = append(against, solver.FixedPolicy)
	}
	if s.HasPolicy() && regime != solver.NoPolicy {
		against = append(against, solver.NoPolicy)
	}
	return against
}

func optimal(regime solver.Regime) bool {
	return regime == solver.FullContract || regime == solver.FlatContract
}

// Optimal reports whether the run is about a best contract.
func (r Run) Optimal() bool { return optimal(r.Result.Regime) }

// RegimeOf is NoPolicy also for a fixed policy that is empty.
func (r Run) RegimeOf(result *solver.Result) solver.Regime {
	if result.Regime == solver.FixedPolicy && !r.Scenario.HasPolicy() {
		return solver.NoPolicy
	}
	return result.Regime
}

// RegimeName names the result or one of its baselines, and marks it if it did not converge.
func (r Run) RegimeName(result *solver.Result) string {
	if result.Robust != nil {
		return Marked(robustName, result)
	}
	return Marked(Regime(r.RegimeOf(result)), result)
}

// Under returns the result or the baseline of a regime, or nil.
func (r Run) Under(regime solver.Regime) *solver.Result {
	for _, result := range append([]*solver.Result{r.Result}, r.Result.Baselines...) {
		// Another optimum would be for the central guess alone, and a robust plan's figures are means.
		if r.RegimeOf(result) == regime && (r.Result.Robust == nil || result == r.Result || !optimal(regime)) {
			return result
		}
	}
	return nil
}

// Regimes returns the result and its baselines, from the least governed to the most.
func (r Run) Regimes() []*solver.Result {
	var results []*solver.Result
	for _, regime := range []solver.Regime{
		solver.FreeSpread, solver.NoPolicy, solver.FixedPolicy, solver.FlatContract, solver.FullContract,
	} {
		if result := r.Under(regime); result != nil {
			results = append(results, result)
		}
	}
	return results
}

// Baseline returns what the result is best compared with, or nil. That is no policy, unless the result is
// itself without one, or is a plan that keeps the fixed policy's past.
func (r Run) Baseline() *solver.Result {
	wanted := []solver.Regime{solver.NoPolicy, solver.FixedPolicy, solver.FreeSpread}
	if r.PlanStart() > 0 {
		wanted = slices.Insert(wanted, 0, solver.FixedPolicy)
	}
	for _, regime := range wanted {
		if b := r.Under(regime); b != nil && b != r.Result {
			return b
		}
	}
	return nil
}

// With returns the run with another result for the same scenario in place of its own, which becomes one
// of the baselines.
func (r Run) With(result *solver.Result) Run {
	if result != r.Result {
		other := *result
		other.Baselines = append([]*solver.Result{r.Result}, r.Result.Baselines...)
		r.Result = &other
	}
	return r
}

// Phrase names a baseline so that it can follow "from" or "under".
func (r Run) Phrase(baseline *solver.Result) string {
	if baseline.Robust != nil {
		return Marked("the robust plan", baseline)
	}
	return Marked(map[solver.Regime]string{
		solver.FreeSpread: "the same levels if nobody adapts to the risk", solver.NoPolicy: "no policy",
		solver.FixedPolicy: "the fixed policy", solver.FlatContract: "the best policy",
		solver.FullContract: "perfect incentives",
	}[r.RegimeOf(baseline)], baseline)
}
