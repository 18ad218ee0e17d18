package draws

import (
	"math/rand/v2"
	"testing"
)

func TestStoredRowsAreDrawnEvenlyFromEveryQuarter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	stored := Table{Names: []string{"x", "y"}}
	for _, k := range random.Perm(32 * 32) {
		stored.Rows = append(stored.Rows, []float64{float64(k % 32), float64(k / 32)})
	}
	for seed := range uint64(10) {
		drawn, err := Source{Stored: stored, Seed: seed}.Draw(t.Context(), 48, Main)
		var quarters [4]int
		for _, row := range drawn.Rows {
			quarters[int(row[0])/16*2+int(row[1])/16]++
		}
		if err != nil || quarters != [4]int{12, 12, 12, 12} {
			t.Errorf("seed %d gives %v, %v", seed, quarters, err)
		}
	}
}
