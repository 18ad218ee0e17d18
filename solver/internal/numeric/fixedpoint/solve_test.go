package fixedpoint

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// tangled has its fixed point at x_i = i/n. Plain iteration diverges for a gain above 1.
func tangled(gain float64, calls *int) Map {
	return func(image, x []float64) float64 {
		*calls++
		n, sum := float64(len(x)), 0.0
		for i := range x {
			miss := x[i] - float64(i)/n
			sum += miss / n
			image[i] = float64(i)/n - gain*math.Atan(miss+sum)/2
		}
		return floats.Distance(image, x, math.Inf(1))
	}
}

func TestBothMethodsFindTheFixedPoint(t *testing.T) {
	for name, method := range map[string]struct {
		gain  float64
		solve func(g Map, x []float64) float64
	}{
		"Anderson": {0.95, func(g Map, x []float64) float64 { return new(Anderson).Solve(g, x, 1e-10) }},
		"Newton":   {100, func(g Map, x []float64) float64 { return (&Newton{Step: 1}).Advance(g, x, 1e-10, 100) }},
	} {
		x, calls := make([]float64, 50), 0
		floats.AddConst(3, x)
		if residual := method.solve(tangled(method.gain, &calls), x); residual > 1e-10 || math.Abs(x[25]-0.5) > 1e-9 || calls > 300 {
			t.Errorf("%s: residual %g and x = %v after %d calls", name, residual, x[25], calls)
		}
	}
}

func TestFailureIsReportedAndLeavesNumbers(t *testing.T) {
	for _, shift := range []float64{1, math.NaN()} {
		x := []float64{0, 0}
		found := new(Anderson).SolveOrNewton(func(image, x []float64) float64 {
			image[0], image[1] = x[0]+shift, x[1]
			return shift
		}, x, 1e-9)
		if found || floats.HasNaN(x) {
			t.Errorf("shift %v: found %v at %v", shift, found, x)
		}
	}
}
