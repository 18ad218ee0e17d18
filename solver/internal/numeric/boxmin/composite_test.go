package boxmin

import (
	"math"
	"testing"
)

// A linear cost and a stiff penalty defeat first-order steps.
func TestCompositeSolvesAPenalisedLinearProgramme(t *testing.T) {
	const stiffness = 1e6
	var excess, lastPressure float64
	c := Composite{Unit: []float64{1, 1}}
	c.Problem = Problem{
		Low: []float64{0, 0}, High: []float64{1, 1},
		// Minimise x + 3y, where 2x + 4y is at least 3.
		Cost: func(x []float64) float64 {
			excess = 3 - 2*x[0] - 4*x[1]
			return x[0] + 3*x[1] + stiffness/2*max(excess, 0)*max(excess, 0)
		},
		Derive: func(gradient, curvature []float64) {
			pressure := stiffness * max(excess, 0)
			gradient[0], gradient[1] = 1-2*pressure, 3-4*pressure
			clear(curvature)
		},
		Proceed: func(float64) bool { return true },
		Zeros:   func(n int) []float64 { return make([]float64, n) },
	}
	c.Linearise = func(bool) []Hinge {
		pressure := stiffness * max(excess, 0)
		hinge := Hinge{Row: []float64{-2, -4}, Offset: stiffness * excess, Stiffness: stiffness, Cap: math.Inf(1), Change: pressure - lastPressure}
		lastPressure = pressure
		return []Hinge{hinge}
	}
	x := []float64{0, 1}
	if out := c.Minimise(x, 1e-9, 20); math.Abs(out.Cost-1.75) > 1e-6 || x[0] != 1 || math.Abs(x[1]-0.25) > 1e-6 {
		t.Errorf("it ends at %v with %+v", x, out)
	}
}
