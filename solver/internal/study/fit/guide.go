package fit

import (
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mcmc"
	"cordon/solver/internal/numeric/surface"
)

// A visit is a point at which the model was solved.
type visit struct {
	// z has the unknowns' free coordinates.
	z, expected []float64
	logDensity  float64
	// stakes are kept for some.
	stakes []float64
}

// mostVisited bounds the numbers that are kept of all visits, to 16 MB.
const mostVisited = 2 << 20

// guidedSteps returns the number of steps on a guide that cost about a third of a solve, or 0 if so few are not
// worth it. It counts work and not time, so that the draws do not depend on the machine.
func (s *sampler) guidedSteps(typical *meanfield.Solution) int {
	// These are in about nanoseconds.
	const ofValueSwept, ofObservation, ofStep = 12, 100, 1000
	const fewest, most, mostUnknowns = 20, 150, 8
	steps := ofValueSwept * typical.Mesh.Size() * max(typical.Iterations, 1) / 3 / (ofStep + ofObservation*len(s.fitted))
	if steps < fewest || len(s.unknowns) > mostUnknowns {
		return 0
	}
	return min(steps, most)
}

// plausible returns the latest visits whose density is not far below the best, with weights that fall with it.
func (s *sampler) plausible(most int, wanted func(*visit) bool) (visits []*visit, weights []float64) {
	best, usual := math.Inf(-1), float64(len(s.unknowns)+3)
	for i := range s.visits {
		best = max(best, s.visits[i].logDensity)
	}
	for i := len(s.visits) - 1; i >= 0 && len(visits) < most; i-- {
		if v, below := &s.visits[i], (best-s.visits[i].logDensity)/usual; below < 10 && wanted(v) {
			visits, weights = append(visits, v), append(weights, 1/(1+math.Pow(below, 4)))
		}
	}
	return visits, weights
}

// improveWarmStarts fits the atlas to the visits so far.
func (s *sampler) improveWarmStarts() {
	visits, _ := s.plausible(s.atlas.Capacity(), func(v *visit) bool { return v.stakes != nil })
	var points, stakes [][]float64
	for _, v := range visits {
		points, stakes = append(points, v.z), append(stakes, v.stakes)
	}
	s.atlas = s.atlas.Learn(points, stakes)
}

// guide stands in for the model with polynomials for the logarithms of what it expects, which growth makes smooth.
func (s *sampler) guide() func() mcmc.Density {
	const mostVisits, degree = 1500, 5
	// Below this, what is expected hardly matters to the likelihood.
	floor := 0.3
	if s.Loss == LeastSquares {
		floor = math.Sqrt(s.scatter) + 1e-100
	}
	visits, weights := s.plausible(mostVisits, func(*visit) bool { return true })
	var points, logs [][]float64
	for _, v := range visits {
		row := make([]float64, len(s.fitted))
		for k, i := range s.fitted {
			row[k] = math.Log(v.expected[i] + floor)
		}
		points, logs = append(points, v.z), append(logs, row)
	}
	fitted := surface.Fit(points, logs, weights, degree)
	if fitted == nil {
		return nil
	}
	return func() mcmc.Density {
		values, row, scratch := make([]float64, len(s.unknowns)), slices.Clone(logs[0]), fitted.NewScratch()
		expected := make([]float64, len(s.days))
		return func(z []float64) float64 {
			n, logPrior := s.decode(values, z)
			if math.IsInf(logPrior, -1) {
				return logPrior
			}
			// Far from any visit the polynomials mean nothing, and must not lure the chains there.
			beyond := 5 * max(fitted.At(row, z, scratch, math.Inf(1))-1.3, 0)
			for k, i := range s.fitted {
				expected[i] = max(math.Exp(min(row[k], 100))-floor, floor/100)
			}
			return logPrior + n.logLikelihood(&s.data, expected) - beyond*beyond
		}
	}
}
