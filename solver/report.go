package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

const convergedStatus = "converged"

var statuses = map[meanfield.Verdict]string{
	meanfield.Converged:   convergedStatus,
	meanfield.Unsettled:   "not converged: the iteration did not come to rest, and this is its best attempt; try a shorter horizon or larger weights",
	meanfield.Inaccurate:  "not converged: no affordable time steps met the tolerance; try a shorter horizon or a larger tolerance",
	meanfield.Exploitable: "not converged: people could still gain by deviating; try bounds that keep the levels above 0",
	meanfield.Unforeseeable: "not converged: what people do in expectation of a rule changes whether or when it switches, and no timing " +
		"confirms itself; try moving the rule's thresholds a little",
	meanfield.Infeasible: "not converged: no plan was found that keeps every limit, and this is the closest; raise a limit, or allow stronger measures",
}

// result samples a solution of the default method.
func (j *job) result(regime Regime, s *meanfield.Solution) *Result {
	m := j.model
	r := &Result{
		Format: resultFormat, Kind: regime.kind(), Regime: regime, Method: MethodODE,
		Converged: s.Verdict == meanfield.Converged, Status: statuses[s.Verdict],
		Iterations: s.Iterations, ErrorEstimate: s.Error, History: s.History, Warnings: warningsOf(j.program),
		Time: s.Times(), Changes: s.Changes(), Limits: j.limits(s.Limits),
	}
	if regime == FixedPolicy && r.Converged {
		r.warm.stakes = s.WarmStart()
	}
	if regime == FullContract && (len(j.program.Doubts) > 0 || j.settings.Sample != nil) {
		r.warm.terms = s.FullTerms()
	}
	for _, spell := range s.Spells {
		r.Spells = append(r.Spells, Spell(spell))
	}
	if regime.kind() == KindOptimise {
		r.Contract = &Contract{ReservationCost: m.Regulator.Reservation, Start: slices.Clone(s.Start)}
		if regime == FullContract && slices.ContainsFunc(m.FinalCost, func(cost float64) bool { return cost != 0 }) {
			r.Contract.End = slices.Clone(m.FinalCost)
		}
	}
	generation := model.NewNextGeneration(m)
	r.Summary.fill(&j.scenario, m, &s.Totals, s.Final(), generation.Basic())
	j.addCurves(r, s, generation)
	r.keepFinite()
	return r
}

func (j *job) summary(t *meanfield.Totals, end []float64) (summary Summary) {
	summary.fill(&j.scenario, j.model, t, end, model.NewNextGeneration(j.model).Basic())
	return summary
}

// fill reuses the memory that the summary has.
func (s *Summary) fill(scenario *Scenario, m *model.Model, t *meanfield.Totals, end []float64, r0 float64) {
	if s.Final == nil {
		s.Final, s.Costs.Terms = make(map[string]float64, m.States), []float64{}
	}
	*s = Summary{
		PeakInfectious: t.Peak, PeakDay: t.PeakDay, Infections: t.Infections, YearsLost: m.YearsLostBy(end),
		Final:     s.Final,
		AgentCost: t.AgentCost, ExpectedPayment: t.Payment,
		RegulatorCost: t.RegulatorCost(), CompensatedCost: t.CompensatedCost(),
		Acceptable:     t.AgentCost <= m.Regulator.Reservation+1e-12*math.Abs(t.AgentCost),
		Exploitability: t.Exploitability,
		Costs: CostSplit{
			Terms: append(s.Costs.Terms[:0], t.Terms...), Advice: t.Advice, Compensation: t.Compensation,
			Illness: t.Illness, Deviation: t.Deviation, Effort: t.Effort, Lives: t.Lives, LivesInTerms: t.LivesInTerms, Paid: t.Paid,
		},
	}
	if r0 < largest {
		s.R0 = r0
	}
	for i := range scenario.States {
		state, share := &scenario.States[i], model.Clip(finite(floats.Sum(end[i*m.Groups:(i+1)*m.Groups])), 0, 1)
		if s.Final[state.Name] = share; state.Deceased {
			s.Deaths += share
		}
	}
}

// limits reports some readings.
func (j *job) limits(readings []meanfield.Reading) (outcomes []LimitOutcome) {
	for k, reading := range readings {
		limit := &j.model.Regulator.Limits[k]
		outcomes = append(outcomes, LimitOutcome{
			Name: j.scenario.Regulator.Limits[k].Name, AtMost: limit.AtMost, InTotal: limit.InTotal,
			Reached: finite(reading.Value), Day: reading.Day, Kept: limit.Kept(reading.Value),
		})
	}
	return outcomes
}

// largest stands in for a figure that overflowed. Sums of a few of them are still finite.
const largest = 1e300

func finite(x float64) float64 {
	if math.Abs(x) <= largest {
		return x
	}
	if math.IsNaN(x) {
		return 0
	}
	return math.Copysign(largest, x)
}

// keepFinite makes sure that a result can be stored, and says so if that took any change.
func (r *Result) keepFinite() {
	s := &r.Summary
	figures := []*float64{&s.Costs.Advice, &s.Costs.Compensation, &s.Costs.Illness, &s.Costs.Deviation, &r.ErrorEstimate}
	figures = append(figures, &s.Costs.Effort, &s.Costs.Lives, &s.Costs.LivesInTerms)
	for _, f := range s.figures() {
		figures = append(figures, f.value)
	}
	for i := range s.Costs.Terms {
		figures = append(figures, &s.Costs.Terms[i])
	}
	for _, figure := range figures {
		if kept := finite(*figure); kept != *figure {
			*figure, r.Converged = kept, false
			r.Status = "not converged: some costs are too large to compute; lower risk_aversion, or give costs in larger units"
		}
	}
	for i, value := range r.History {
		r.History[i] = finite(value)
	}
	if r.Contract != nil {
		for i, value := range r.Contract.Start {
			r.Contract.Start[i] = finite(value)
		}
	}
}
