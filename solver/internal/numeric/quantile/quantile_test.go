package quantile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFiveAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 9, 40, 1000} {
		for _, distinct := range []int{1, 3, 1 << 30} {
			x := make([]float64, n)
			for i := range x {
				x[i] = float64(random.IntN(distinct))
			}
			sorted := slices.Sorted(slices.Values(x))
			for k, got := range Five(x) {
				at := min(max(Levels[k]*float64(n)-0.5, 0), float64(n-1))
				below, above := sorted[int(at)], sorted[int(math.Ceil(at))]
				if want := below + (at-math.Floor(at))*(above-below); math.Abs(got-want) > 1e-6 {
					t.Errorf("%v of %d numbers of %d kinds is %v, want %v", Levels[k], n, distinct, got, want)
				}
			}
		}
	}
}
