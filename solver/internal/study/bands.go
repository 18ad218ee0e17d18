package study

import (
	"context"

	"cordon/solver/internal/numeric/parallel"
	"cordon/solver/internal/numeric/quantile"
)

// A batch of draws holds at most about 16 MB, and enough of them that its outer quantiles are sound.
const (
	batchValues                 = 4 << 20
	smallestBatch, largestBatch = 200, 1000
)

// Bands holds, for each of [quantile.Levels], that quantile of many numbers.
type Bands [5][]float64

// Part returns the bands of a run of the numbers.
func (b Bands) Part(from, count int) (part Bands) {
	for level, all := range b {
		part[level] = all[from : from+count : from+count]
	}
	return part
}

// DrawBands finds the quantiles of width numbers over count draws, of which fill works out one, or reports that
// it has none. To bound the memory, draws are taken in batches, and the batches' quantiles are averaged.
func DrawBands[W any](ctx context.Context, crew *Crew[W], count, width int,
	fill func(ctx context.Context, w W, draw int, row []float32) (bool, error),
) (Bands, error) {
	size := min(max(batchValues/max(width, 1), smallestBatch), largestBatch)
	batches := (count + size - 1) / size
	size = (count + batches - 1) / batches
	b := batch{width: width, rows: make([]float32, size*width), filled: make([]bool, size)}
	for level := range b.means {
		b.means[level] = make([]float64, width)
	}
	for k := range batches {
		first, end := k*count/batches, (k+1)*count/batches
		clear(b.filled)
		err := crew.Each(ctx, end-first, func(ctx context.Context, w W, i int) (err error) {
			b.filled[i], err = fill(ctx, w, first+i, b.rows[i*width:(i+1)*width])
			return err
		})
		if err == nil {
			err = b.fold(ctx)
		}
		if err != nil {
			return Bands{}, err
		}
	}
	return b.means, nil
}

type batch struct {
	width  int
	rows   []float32
	filled []bool
	// means are over so many draws.
	means Bands
	draws int
}

// fold takes the batch's quantiles into the means.
func (b *batch) fold(ctx context.Context) error {
	// So many neighbouring columns fill a line of the cache.
	const block = 16
	count := 0
	for _, filled := range b.filled {
		if filled {
			count++
		}
	}
	if b.draws += count; count == 0 {
		return nil
	}
	weight := float64(count) / float64(b.draws)
	return parallel.For(ctx, (b.width+block-1)/block, func(_ context.Context, part int) error {
		var columns [block][largestBatch]float32
		from, to, next := part*block, min((part+1)*block, b.width), 0
		for i, filled := range b.filled {
			if filled {
				for c, x := range b.rows[i*b.width+from : i*b.width+to] {
					columns[c][next] = x
				}
				next++
			}
		}
		for c := range to - from {
			for level, q := range quantile.Five(columns[c][:count]) {
				mean := &b.means[level][from+c]
				*mean += weight * (q - *mean)
			}
		}
		return nil
	})
}
