package boxmin

import (
	"math"
	"testing"
)

func TestRosenbrockWithAndWithoutAnActiveBound(t *testing.T) {
	for _, highest := range []float64{2, 0.5} {
		var a, b float64
		s := Search{Problem: Problem{
			Low: []float64{-2, -2}, High: []float64{highest, 2},
			Cost: func(x []float64) float64 {
				if a, b = x[0], x[1]; b < -1 {
					return math.NaN()
				}
				return (1-a)*(1-a) + 100*(b-a*a)*(b-a*a)
			},
			Derive: func(gradient, curvature []float64) {
				gradient[0], gradient[1] = 2*(a-1)-400*a*(b-a*a), 200*(b-a*a)
				curvature[0], curvature[1] = 1, 1
			},
			Proceed: func(float64) bool { return true },
		}}
		x, want := []float64{-1.2, 1}, min(highest, 1)
		out := s.Minimise(x, 1e-14, 200)
		if math.Abs(x[0]-want) > 1e-5 || math.Abs(x[1]-want*want) > 1e-5 || math.Abs(out.Cost-(1-want)*(1-want)) > 1e-10 {
			t.Errorf("bound %v: %+v at %v", highest, out, x)
		}
		if a != x[0] || b != x[1] {
			t.Errorf("the last cost was taken at (%v, %v), not at the point returned", a, b)
		}
	}
}
