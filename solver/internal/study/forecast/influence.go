package forecast

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// An Analysis splits the variance of outcomes among their inputs, from the draws that there are: it estimates
// Sobol's first-order indices, Var(E[y|x]) / Var(y), by an additive regression on a few smooth functions of each.
type Analysis struct {
	// own has an orthonormal basis for each input. Blocks are independent of each other: the inputs that were
	// drawn jointly form the first, and every other is its own.
	own, blocks []basis
	joint       int
}

type basis [][]float64

// AnalysedDraws is enough to know every share to about a hundredth.
const AnalysedDraws = 5000

// Analyse takes the inputs by column, of which the first few may be correlated. It returns nil if there are too
// few draws for so many inputs.
func Analyse(ctx context.Context, inputs [][]float64, joint int) *Analysis {
	const drawsForTerm, mostTerms = 8, 6
	if len(inputs) == 0 {
		return nil
	}
	terms := min(len(inputs[0])/(drawsForTerm*len(inputs)), mostTerms)
	if terms == 0 {
		return nil
	}
	a := &Analysis{joint: joint, blocks: make([]basis, 1)}
	for k := 0; k < len(inputs) && ctx.Err() == nil; k++ {
		own := smoothFunctions(inputs[k], terms)
		if a.own = append(a.own, own); k >= joint {
			a.blocks = append(a.blocks, own)
			continue
		}
		for _, f := range own {
			a.blocks[0] = a.blocks[0].with(slices.Clone(f))
		}
	}
	return a
}

// smoothFunctions spans x itself, which follows a long tail, and the first powers of its rank.
func smoothFunctions(x []float64, terms int) basis {
	sorted, order := slices.Clone(x), make([]int, len(x))
	floats.Argsort(sorted, order)
	rank := make([]float64, len(x))
	for place, i := range order {
		rank[i] = 2*float64(place)/float64(len(x)) - 1
	}
	if sorted[0] == sorted[len(x)-1] {
		return nil
	}
	b, power := basis{}.with(slices.Clone(x)), slices.Clone(rank)
	for tries := 0; len(b) < terms && tries < terms; tries++ {
		b = b.with(slices.Clone(power))
		floats.Mul(power, rank)
	}
	return b
}

// with adds what f has beyond a constant and the basis, unless that is next to nothing.
func (b basis) with(f []float64) basis {
	floats.AddConst(-stat.Mean(f, nil), f)
	before := floats.Norm(f, 2)
	for _, q := range b {
		floats.AddScaled(f, -floats.Dot(q, f), q)
	}
	left := floats.Norm(f, 2)
	if !(left > 0.02*before) {
		return b
	}
	floats.Scale(1/left, f)
	return append(b, f)
}

// Shares returns each input's share of the variance of y, which must vary.
func (a *Analysis) Shares(y []float64) []float64 {
	rest, weights := slices.Clone(y), make([][]float64, len(a.blocks))
	floats.AddConst(-stat.Mean(rest, nil), rest)
	floats.Scale(1/floats.Norm(rest, math.Inf(1)), rest)
	terms := 1
	for k, b := range a.blocks {
		weights[k], terms = make([]float64, len(b)), terms+len(b)
	}
	// Backfitting: the blocks are orthogonal but for chance, so a few passes settle it.
	for range min(2*len(a.blocks)-1, 6) {
		for k, b := range a.blocks {
			for j, q := range b {
				more := floats.Dot(q, rest)
				floats.AddScaled(rest, -more, q)
				weights[k][j] += more
			}
		}
	}
	// Each term takes up about one draw's worth of what no term explains.
	noise := floats.Dot(rest, rest) / float64(len(y)-terms)
	explained, total := make([]float64, len(a.blocks)), noise*float64(len(y)-1)
	for k, w := range weights {
		explained[k] = max(floats.Dot(w, w)-noise*float64(len(w)), 0)
		total += explained[k]
	}
	for j, q := range a.blocks[0] {
		floats.AddScaled(rest, weights[0][j], q)
	}
	shares := make([]float64, len(a.own))
	copy(shares[a.joint:], explained[1:])
	for k, own := range a.own[:a.joint] {
		for _, q := range own {
			shares[k] += math.Pow(floats.Dot(q, rest), 2) - noise
		}
	}
	for k, part := range shares {
		shares[k] = min(max(part/total, 0), 1)
	}
	return shares
}
