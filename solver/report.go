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
	meanfield.Exploitable: "not converged: agents could still gain by deviating; try bounds that keep the levels above 0",
}

// result samples a solution of the default method.
func (j *job) result(regime Regime, s *meanfield.Solution) *Result {
	r := &Result{
		Format: resultFormat, Kind: regime.kind(), Regime: regime, Method: MethodODE,
		Converged: s.Verdict == meanfield.Converged, Status: statuses[s.Verdict],
		Iterations: s.Iterations, ErrorEstimate: s.Error, History: s.History,
		Time: s.Times(), Changes: slices.Clone(s.Changes),
	}
	if regime == FixedPolicy && r.Converged {
		r.stakes = s.Grid.Extract(s.Stake)
	}
	if regime.kind() == KindOptimise {
		r.Contract = &Contract{ReservationCost: j.model.Regulator.Reservation, Start: slices.Clone(s.Start)}
	}
	j.addCurves(r, s)
	r.Summary = j.summary(&s.Totals, s.Share.Of(s.Grid.Last()))
	r.keepFinite()
	return r
}

func (j *job) summary(s *meanfield.Totals, end []float64) Summary {
	m := j.model
	summary := Summary{
		PeakInfectious: s.Peak, PeakDay: s.PeakDay, Infections: s.Infections,
		Final:     make(map[string]float64, m.States),
		AgentCost: s.AgentCost, ExpectedPayment: s.Payment,
		RegulatorCost: s.RegulatorCost(), CompensatedCost: s.CompensatedCost(),
		Acceptable:     s.AgentCost <= m.Regulator.Reservation+1e-12*math.Abs(s.AgentCost),
		Exploitability: s.Exploitability,
		Costs: CostSplit{
			Terms: slices.Clone(s.Terms), Advice: s.Advice, Compensation: s.Compensation,
			Illness: s.Illness, Deviation: s.Deviation,
		},
	}
	for i, state := range j.scenario.States {
		share := model.Clip(finite(floats.Sum(end[i*m.Groups:(i+1)*m.Groups])), 0, 1)
		if summary.Final[state.Name] = share; state.Deceased {
			summary.Deaths += share
		}
	}
	return summary
}

// curves holds several functions of time in one block, each as one run of values.
type curves struct {
	values []float64
	times  int
}

func newCurves(count, times int) curves { return curves{make([]float64, count*times), times} }

func (c curves) set(time int, values []float64) {
	for i, value := range values {
		c.values[i*c.times+time] = finite(value)
	}
}

func (c curves) curve(i int) []float64 {
	if len(c.values) == 0 {
		return nil
	}
	return c.values[i*c.times : (i+1)*c.times : (i+1)*c.times]
}

func (j *job) addCurves(r *Result, s *meanfield.Solution) {
	m, n := j.model, len(r.Time)
	share, contact, level := newCurves(m.Cells(), n), newCurves(m.Cells(), n), newCurves(m.Cells(), n)
	passed, overall := newCurves(len(m.Edges), n), newCurves(3, n)
	var pay, stake curves
	if s.Pay == meanfield.AccountPayment {
		pay, stake = newCurves(m.Cells(), n), newCurves(len(m.Edges), n)
	}
	now, generations, daily := s.NewSnapshot(), model.NewGenerations(m), make([]float64, m.Cells())
	for k, t := range r.Time {
		now.MoveTo(t)
		share.set(k, now.Share)
		contact.set(k, now.Contact)
		level.set(k, now.Level)
		passed.set(k, now.Passed)
		incidence := m.Incidence(now.Share, now.Contact, now.Force)
		overall.set(k, []float64{max(incidence, 0), floats.Sum(now.Passed[:m.Contacts]), generations.Number(now.Share, now.Contact, 1e-6)})
		if s.Pay == meanfield.AccountPayment {
			m.Pay(daily, now.Level, now.Contact, now.Force, now.Stake)
			pay.set(k, daily)
			stake.set(k, now.Stake)
		}
	}
	r.NewInfections, r.CumulativeInfections = overall.curve(0), overall.curve(1)
	if !generations.Endless {
		r.Reproduction = overall.curve(2)
	}
	r.Series, r.Flows = make([]Series, m.Cells()), make([]Flow, 0, len(m.Edges))
	for i := range r.Series {
		r.Series[i] = Series{
			State: j.scenario.States[i/m.Groups].Name, Group: j.groupName(i % m.Groups),
			Share: share.curve(i), Contact: contact.curve(i), Level: level.curve(i), Pay: pay.curve(i),
		}
	}
	for k, t := range j.scenario.Transitions {
		for g := range m.Groups {
			e := m.FirstEdge[k] + g
			r.Flows = append(r.Flows, Flow{
				From: t.From, To: t.To, Group: j.groupName(g), Contact: e < m.Contacts, Total: passed.curve(e), Stake: stake.curve(e),
			})
		}
	}
}

func (j *job) groupName(g int) string {
	if len(j.scenario.Groups.Names) == 0 {
		return ""
	}
	return j.scenario.Groups.Names[g]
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
