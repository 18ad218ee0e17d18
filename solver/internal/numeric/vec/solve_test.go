package vec

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSolvePivotsAndRefusesASingularSystem(t *testing.T) {
	b := []float64{7, 4, 7}
	if !Solve([]float64{0, 2, 1, 1, 0, 1, 3, 2, 0}, b) || !floats.EqualApprox(b, []float64{1, 2, 3}, 1e-14) {
		t.Errorf("the solution is %v", b)
	}
	if Solve([]float64{1, 2, 2, 4}, []float64{1, 1}) {
		t.Error("a singular system was solved")
	}
}
