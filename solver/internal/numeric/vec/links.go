package vec

// A Link leads from one place of a vector to another.
type Link struct{ From, To int32 }

// Links are the kernels of a sparse graph on the places of a vector. Each goes over as many of the first links as
// it is given values for. They are chosen once, since on a small graph choosing would cost as much as the work.
type Links struct {
	// Gaps sets dst[k] = x[To] − x[From].
	Gaps func(dst, x []float64)
	// AddGaps adds weight[k]·(x[To] − x[From]) to dst[From].
	AddGaps func(dst, x, weight []float64)
	// Carry moves weight[k]·x[From] from dst[From] to dst[To]. It is the transpose of AddGaps.
	Carry func(dst, x, weight []float64)
}

// NewLinks takes links that come in runs of one length. Along a run both ends rise by one, and the two ends do
// not overlap. The kernels must be given whole runs.
func NewLinks(all []Link, run int) Links {
	if !hasAVX2 || run < 4 {
		return linksGo(all)
	}
	// The vector kernels check no bounds.
	places := 0
	for _, link := range all {
		places = max(places, int(link.From)+1, int(link.To)+1)
	}
	return Links{
		Gaps:    func(dst, x []float64) { gapsAVX2(all[:len(dst)], run, dst, x[:places]) },
		AddGaps: func(dst, x, weight []float64) { addGapsAVX2(all[:len(weight)], run, weight, x[:places], dst[:places]) },
		Carry:   func(dst, x, weight []float64) { carryAVX2(all[:len(weight)], run, weight, x[:places], dst[:places]) },
	}
}

func linksGo(all []Link) Links {
	return Links{
		Gaps: func(dst, x []float64) {
			for k, link := range all[:len(dst)] {
				dst[k] = x[link.To] - x[link.From]
			}
		},
		AddGaps: func(dst, x, weight []float64) {
			x = x[:len(dst)]
			for k, link := range all[:len(weight)] {
				dst[link.From] += weight[k] * (x[link.To] - x[link.From])
			}
		},
		Carry: func(dst, x, weight []float64) {
			x = x[:len(dst)]
			for k, link := range all[:len(weight)] {
				moved := weight[k] * x[link.From]
				dst[link.From] -= moved
				dst[link.To] += moved
			}
		},
	}
}
