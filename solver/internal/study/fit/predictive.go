package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"cordon/solver/internal/study"
)

type observer struct {
	*predictor
	values []float64
	source *rand.PCG
	random *rand.Rand
}

// predictData finds the bands of what would be observed at some of the sampler's points. Most have been visited.
func (s *sampler) predictData(ctx context.Context, points [][]float64) error {
	const draws = 2000
	visited, counts := make(map[float64]*visit, len(s.visits)), slices.Min(s.observed) >= 0
	for i := range s.visits {
		visited[s.visits[i].z[0]] = &s.visits[i]
	}
	crew := study.NewCrew(func() (*observer, error) {
		p, err := newPredictor(s.Subject, &s.data)
		source := new(rand.PCG)
		return &observer{p, make([]float64, len(s.unknowns)), source, rand.New(source)}, err
	})
	meter := s.Progress.Start("Predicting the data", draws)
	bands, err := study.DrawBands(ctx, crew, draws, len(s.days), func(ctx context.Context, o *observer, draw int, dst []float32) (bool, error) {
		defer meter.Step(0)
		// A stride of 191, which has no factor in common with draws, deals every chain into every batch.
		z, expected := points[draw*191%draws*len(points)/draws], o.expected
		n, _ := s.decode(o.values, z)
		if v := visited[z[0]]; v != nil && slices.Equal(v.z, z[:len(v.z)]) {
			expected = v.expected
		} else if s.solve(ctx, o.predictor, o.values, z) == nil {
			return false, ctx.Err()
		}
		o.source.Seed(s.Seed+uint64(draw)*0x9e3779b97f4a7c15, uint64(draw))
		sigma := 0.0
		if s.Loss == LeastSquares {
			sigma = math.Sqrt(n.cost(&s.data, expected) / distuv.ChiSquared{K: float64(len(s.fitted)), Src: o.random}.Rand())
		}
		for i, mean := range expected {
			if dst[i] = float32(n.observe(mean, sigma, o.random)); counts {
				dst[i] = max(dst[i], 0)
			}
		}
		return true, nil
	})
	for k := 0; err == nil && k < len(s.series); k++ {
		s.out.Series[k].Bands = bands.Part(s.series[k].first, s.series[k].end-s.series[k].first)
	}
	return err
}
