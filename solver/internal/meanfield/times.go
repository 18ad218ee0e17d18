package meanfield

import (
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// Times returns round times at which to report the solution: at least a hundred, every day where
// that is affordable, each change, and more wherever the shares move fast.
func (s *Solution) Times() []float64 {
	days, changes := s.Model.Days, s.Changes()
	most := model.Clip(400_000/float64(s.Model.Cells()+len(s.Model.Edges)), 400, 4000)
	step := min(roundDown(days/100), 1)
	for days/step > most {
		step = roundDown(2.6 * step)
	}
	times := make([]float64, 0, int(days/step)+len(changes)+16)
	movement := s.movement()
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
		for to < until && panel < len(s.Mesh.Panels) {
			moved += speed * (to - from)
			p := &s.Mesh.Panels[panel]
			before, after, distance := s.Model.Share.Of(p.Row(point)), s.Model.Share.Of(p.Row(point+2)), 0.0
			for i, share := range after {
				distance += math.Abs(share - before[i])
			}
			from, to = p.Time(point), p.Time(point+2)
			speed = distance / (to - from)
			if point += 2; point == mesh.Points-1 {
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
