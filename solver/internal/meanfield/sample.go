package meanfield

import (
	"math"
	"slices"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// A Snapshot is a solution at one time. Stake and Passed are by edge, Force by contact edge, and
// the others by cell.
type Snapshot struct {
	Level, Share, Contact, Force, Stake, Passed []float64

	solution *Solution
	row      []float64
	integral *grid.Integral
}

// NewSnapshot returns a snapshot that is yet to be moved to a time.
func (s *Solution) NewSnapshot() *Snapshot {
	row, edges := make([]float64, s.Value.To), len(s.Model.Edges)
	return &Snapshot{
		Level: s.Level.Of(row), Share: s.Share.Of(row), Contact: s.Contact.Of(row), Force: s.Forces.Of(row),
		Stake: make([]float64, edges), Passed: make([]float64, edges), solution: s, row: row,
		integral: grid.NewIntegral(s.Grid, edges, func(dst, row []float64) {
			s.Model.Flows(dst, s.Share.Of(row), s.Contact.Of(row), s.Forces.Of(row))
		}),
	}
}

// MoveTo takes the values at time t, and those after the jump if there is one. Rounding and
// interpolation are not allowed to leave the bounds. It is quickest when t rises from call to call.
func (v *Snapshot) MoveTo(t float64) {
	s, m := v.solution, v.solution.Model
	s.Grid.Find(t).At(v.row, grid.Columns{To: len(v.row)}, t)
	if s.passed != nil {
		s.passed.Find(t).At(v.Passed, grid.Columns{To: len(v.Passed)}, t)
	} else {
		v.integral.At(v.Passed, t)
	}
	total := 0.0
	for i := range v.Share {
		v.Share[i], v.Contact[i] = model.Clip(v.Share[i], 0, 1), model.Clip(v.Contact[i], 0, 1)
		total += v.Share[i]
	}
	if math.Abs(total-1) > 1e-14 {
		for i := range v.Share {
			v.Share[i] /= total
		}
	}
	if s.Pay != PolicyPayment {
		for i, level := range v.Level {
			v.Level[i] = model.Clip(level, m.Regulator.Lowest[i], m.Regulator.Highest[i])
		}
	}
	given := copy(v.Stake, s.Stake.Of(v.row))
	// A risk-neutral contract needs no stake on what agents cannot choose.
	if value := s.Value.Of(v.row); s.Pay != AccountPayment || m.RiskAversion > 0 {
		for k := given; k < len(v.Stake); k++ {
			v.Stake[k] = value[m.Edges[k].To] - value[m.Edges[k].From]
		}
	}
}

// Controls samples the levels and stakes in the middle of each step of a time grid, which should
// include Changes. Stakes are 0 under free spread, and u_k − u_i in an equilibrium. Start is y₀
// under a full contract, and u(0) otherwise.
func (s *Solution) Controls(times []float64) model.Controls {
	c := model.Controls{Schedule: model.Schedule{Time: times}, Start: s.Start}
	if s.Pay != AccountPayment {
		c.Start = slices.Clone(s.Value.Of(s.Grid.First()))
	}
	v := s.NewSnapshot()
	for k, end := range times[1:] {
		v.MoveTo((times[k] + end) / 2)
		c.Level, c.Stake = append(c.Level, slices.Clone(v.Level)), append(c.Stake, slices.Clone(v.Stake))
	}
	return c
}

// Times returns round times at which to report the solution: at least a hundred, every day where
// that is affordable, each change of levels, and more wherever the shares move fast.
func (s *Solution) Times() []float64 {
	days := s.Model.Days
	most := model.Clip(400_000/float64(s.Model.Cells()+len(s.Model.Edges)), 400, 4000)
	step := min(roundDown(days/100), 1)
	for days/step > most {
		step = roundDown(2.6 * step)
	}
	times := make([]float64, 0, int(days/step)+len(s.Changes)+16)
	movement, changes := s.movement(), s.Changes
	for k := 0.0; k*step < days*(1-1e-9); k++ {
		const largestMove = 0.08
		parts := 1.0
		for moved := movement(min((k+1)*step, days)); moved > largestMove*parts && parts < 32; {
			parts *= 2
		}
		for part := 0.0; part < parts; part++ {
			// Dividing by the inverse gives 0.3, where multiplying by 0.1 would not.
			t := (k + part/parts) / (1 / step)
			for len(changes) > 0 && changes[0] < t+1e-9*step {
				times, changes = append(times, changes[0]), changes[1:]
			}
			if n := len(times); t == 0 || t > times[n-1]+1e-9*step && t < days*(1-1e-9) {
				times = append(times, t)
			}
		}
	}
	times = append(append(times, changes...), days)
	slices.Sort(times)
	return times
}

// movement returns a function that gives the distance the shares have covered since its last call.
func (s *Solution) movement() func(until float64) float64 {
	panel, point := 0, 0
	// A stretch between two points counts towards each report time in proportion.
	var from, to, speed float64
	return func(until float64) float64 {
		moved := 0.0
		for to < until && panel < len(s.Grid.Panels) {
			moved += speed * (to - from)
			p := &s.Grid.Panels[panel]
			before, after, distance := s.Share.Of(p.Row(point)), s.Share.Of(p.Row(point+2)), 0.0
			for i, share := range after {
				distance += math.Abs(share - before[i])
			}
			from, to = p.Time(point), p.Time(point+2)
			speed = distance / (to - from)
			if point += 2; point == grid.Points-1 {
				panel, point = panel+1, 0
			}
		}
		moved += speed * (until - from)
		from = until
		return moved
	}
}

// roundDown returns the largest of 1, 2 or 5 times a power of ten that is at most x.
func roundDown(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x) + 1e-12)))
	for _, digit := range []float64{5, 2} {
		if digit*power <= x*(1+1e-12) {
			return digit * power
		}
	}
	return power
}
