package policy

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestVJPIsTheTransposeOfApply(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = random.NormFloat64()
		}
		return x
	}
	for _, ramps := range []bool{false, true} {
		plan := Plan{Controls: []Control{{Columns: []int{0, 2}}, {Columns: []int{3}}}, Knots: []float64{0, 4, 10}, Ramps: ramps}
		for _, time := range []float64{1, 4, 9} {
			x, rowBar, row, xBar := draw(plan.Len()), draw(4), make([]float64, 4), make([]float64, plan.Len())
			plan.Apply(row, x, plan.Step(time), time)
			plan.VJP(xBar, rowBar, plan.Step(time), time, 1)
			if forward, back := floats.Dot(row, rowBar), floats.Dot(x, xBar); math.Abs(forward-back) > 1e-14 || row[0] != row[2] || row[1] != 0 {
				t.Errorf("ramps %v, day %v: the row %v gives %v, and the way back %v", ramps, time, row, forward, back)
			}
		}
	}
}
