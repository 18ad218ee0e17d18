package meanfield

import (
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// A Snapshot is a solution at one time.
type Snapshot struct {
	// Row is laid out by the model, with a stake on every edge. Passed is by edge: the share of the population
	// that has taken it so far. Pay is a full contract's, by cell.
	Row, Passed, Pay []float64
	// Limits has each limit's gauge, or else its total since Regulator.From.
	Limits []float64

	solution *Solution
	instant  *model.Instant
	aims     model.Aims
	// integral follows the flows through the edges, and then the limits' gauges. Before holds it on Regulator.From.
	integral              *mesh.Integral
	totals, before, spare []float64
}

// NewSnapshot returns a snapshot that is yet to be moved to a time.
func (s *Solution) NewSnapshot() *Snapshot {
	m, edges, limits := s.Model, len(s.Model.Edges), len(s.Limits)
	v := &Snapshot{
		Row: make([]float64, m.AllStakes.To), Pay: make([]float64, m.Cells()), Limits: make([]float64, limits), solution: s,
		instant: model.NewInstant(m), aims: m.NewAims(), totals: make([]float64, edges+limits), spare: make([]float64, edges),
	}
	v.Passed, v.integral = v.totals[:edges], mesh.NewIntegral(s.Mesh, edges+limits, func(dst, row []float64) {
		v.instant.Load(row)
		v.instant.Flows(dst, m.Share.Of(row))
		v.readLimits(dst[edges:], row)
	})
	if v.before = make([]float64, edges+limits); limits > 0 {
		v.integral.At(v.before, m.Regulator.From)
	}
	return v
}

func (v *Snapshot) readLimits(dst, row []float64) {
	m := v.solution.Model
	for k := range dst {
		dst[k] = v.aims.Read(&m.Regulator.Limits[k].Gauge, row, m.Share.Of(row))
	}
}

// Incidence is the flow through the contact edges.
func (v *Snapshot) Incidence() float64 {
	v.instant.Load(v.Row)
	return v.instant.Incidence(v.instant.Share.Of(v.Row))
}

// MoveTo takes the values at time t, and those after the jump if there is one. Rounding and
// interpolation are not allowed to leave the bounds. It is quickest when t rises from call to call.
func (v *Snapshot) MoveTo(t float64) {
	s, m := v.solution, v.solution.Model
	s.Mesh.Find(t).At(v.Row, mesh.Columns{To: s.Stakes.To}, t)
	if v.integral.At(v.totals, t); s.passed != nil {
		s.passed.Find(t).At(v.Passed, mesh.Columns{To: len(v.Passed)}, t)
	}
	if s.dailyPay != nil {
		s.dailyPay.Find(t).At(v.Pay, mesh.Columns{To: len(v.Pay)}, t)
	}
	share, action, total := m.Share.Of(v.Row), m.Action.Of(v.Row), 0.0
	for i, p := range share {
		share[i] = model.Clip(p, 0, 1)
		total += share[i]
	}
	if math.Abs(total-1) > 1e-14 {
		for i := range share {
			share[i] /= total
		}
	}
	for i, x := range action {
		action[i] = model.Clip(x, 0, 1)
	}
	if announced := m.Announced.Of(v.Row); s.Pay != PolicyPayment && t >= m.Regulator.From {
		for i, x := range announced {
			announced[i] = model.Clip(x, m.Regulator.Lowest[i], m.Regulator.Highest[i])
		}
	}
	s.stakes(v.spare, v.Row)
	copy(m.AllStakes.Of(v.Row), v.spare)
	v.readLimits(v.Limits, v.Row)
	for k := range v.Limits {
		if at := len(m.Edges) + k; m.Regulator.Limits[k].InTotal {
			if v.Limits[k] = 0; t > m.Regulator.From {
				v.Limits[k] = v.totals[at] - v.before[at]
			}
		}
	}
}

// Controls samples the announcements and stakes in the middle of each step of a time grid, which should include
// Changes. Stakes are 0 under free spread, and u_k − u_i in an equilibrium. Start is y₀ under a full contract,
// and u(0) otherwise.
func (s *Solution) Controls(times []float64) model.Controls {
	m := s.Model
	c := model.Controls{Schedule: policy.Schedule{Time: times}, Start: s.Start}
	if s.Pay != AccountPayment {
		c.Start = slices.Clone(m.Value.Of(s.Mesh.First()))
	}
	v := s.NewSnapshot()
	for k, end := range times[1:] {
		v.MoveTo((times[k] + end) / 2)
		c.Values, c.Stake = append(c.Values, slices.Clone(m.Announced.Of(v.Row))), append(c.Stake, slices.Clone(m.AllStakes.Of(v.Row)))
	}
	return c
}
