// Package quantile finds the median and the central 50% and 95% of draws, and of whole curves of draws in bounded
// memory.
package quantile

import "slices"

// Levels are the quantiles that are found.
var Levels = [5]float64{0.025, 0.25, 0.5, 0.75, 0.975}

// Five returns the quantiles at Levels of some numbers, which it reorders. The k-th smallest of n stands at
// (k − ½)/n, as stratified draws do, with straight lines between.
func Five[T float32 | float64](x []T) (q [5]float64) {
	var ranks [10]int
	var along [5]float64
	for k, level := range Levels {
		at := min(max(level*float64(len(x))-0.5, 0), float64(len(x)-1))
		ranks[2*k], ranks[2*k+1], along[k] = int(at), min(int(at)+1, len(x)-1), at-float64(int(at))
	}
	wanted := ranks
	slices.Sort(wanted[:])
	place(x, 0, wanted[:], 48)
	for k := range q {
		below, above := float64(x[ranks[2*k]]), float64(x[ranks[2*k+1]])
		q[k] = min(below+along[k]*(above-below), above)
	}
	return q
}

// place puts the numbers of some rising ranks where sorting would, by quickselect. The part x starts at rank first.
func place[T float32 | float64](x []T, first int, ranks []int, depth int) {
	if len(ranks) == 0 {
		return
	}
	if len(x) <= 8 || depth == 0 {
		slices.Sort(x)
		return
	}
	a, b, c := x[0], x[len(x)/2], x[len(x)-1]
	pivot := max(min(a, b), min(max(a, b), c))
	split := partition(x, pivot)
	if split == 0 {
		// The pivot is the least, so its equals are in place once they come first.
		for i, v := range x {
			if v == pivot {
				x[i], x[split] = x[split], v
				split++
			}
		}
		before, _ := slices.BinarySearch(ranks, first+split)
		place(x[split:], first+split, ranks[before:], depth-1)
		return
	}
	before, _ := slices.BinarySearch(ranks, first+split)
	place(x[:split], first, ranks[:before], depth-1)
	place(x[split:], first+split, ranks[before:], depth-1)
}

// partition moves what is below the pivot to the front, and counts it. It always swaps, so that the comparison
// needs no jump: on random numbers that is three times as fast.
func partition[T float32 | float64](x []T, pivot T) (below int) {
	for i, v := range x {
		x[i], x[below] = x[below], v
		step := 0
		if v < pivot {
			step = 1
		}
		below += step
	}
	return below
}
