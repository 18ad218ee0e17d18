package surface

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestACubicIsRecoveredOnANarrowRidge(t *testing.T) {
	cubic := func(x []float64) []float64 { return []float64{x[0] * x[0] * x[1], 3 - x[1]} }
	random := rand.New(rand.NewPCG(1, 2))
	var inputs, outputs [][]float64
	for range 30 {
		along := random.NormFloat64()
		x := []float64{2 + along, 1e4 * (along + 0.01*random.NormFloat64())}
		inputs, outputs = append(inputs, x), append(outputs, cubic(x))
	}
	s, x, got := Fit(inputs, outputs, nil, 5), []float64{2.5, 5050}, make([]float64, 2)
	if radius := s.At(got, x, s.NewScratch(), 1); radius > 1 || math.Abs(got[0]/cubic(x)[0]-1) > 1e-7 || math.Abs(got[1]/cubic(x)[1]-1) > 1e-7 {
		t.Errorf("got %v at radius %g, want %v", got, radius, cubic(x))
	}
	if Fit(inputs[:5], outputs[:5], nil, 5) != nil {
		t.Error("five points gave a surface")
	}
}
