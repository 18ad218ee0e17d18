package mcmc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// freedom gives the proposals tails that are heavier than the target's, as independent ones need. It is even.
const freedom = 8

// A component is one Student's t distribution. Unlike gonum's, it is shared by all chains and allocates nothing.
type component struct {
	weight float64
	mean   []float64
	// root is the lower Cholesky factor of the scale, row by row. Height is the weight over its determinant, as a logarithm.
	root   []float64
	height float64
}

// newComponent drops the correlations of a covariance that is not positive definite.
func newComponent(weight float64, mean []float64, covariance *mat.SymDense) component {
	n := len(mean)
	c := component{weight: weight, mean: mean, root: make([]float64, n*n), height: math.Log(weight)}
	var factors mat.Cholesky
	ok := factors.Factorize(covariance)
	for i := range n {
		c.root[i*n+i] = math.Sqrt(max(covariance.At(i, i), 1e-300))
		for k := 0; ok && k <= i; k++ {
			c.root[i*n+k] = factors.RawU().At(k, i)
		}
		c.height -= math.Log(c.root[i*n+i])
	}
	return c
}

// distance is Mahalanobis', squared.
func (c *component) distance(z, scratch []float64) (squared float64) {
	for i, mean := range c.mean {
		row, x := c.root[i*len(z):], z[i]-mean
		for k, earlier := range scratch[:i] {
			x -= row[k] * earlier
		}
		scratch[i] = x / row[i]
		squared += scratch[i] * scratch[i]
	}
	return squared
}

// jump sets dst to a normal draw about a point, with the component's shape times a factor.
func (c *component) jump(dst, from, scratch []float64, factor float64, random *rand.Rand) {
	for i := range dst {
		scratch[i] = factor * random.NormFloat64()
		dst[i] = from[i] + floats.Dot(c.root[i*len(dst):][:i+1], scratch[:i+1])
	}
}

// A mixture's first component covers the whole distribution, whose covariance it keeps.
type mixture struct {
	components []component
	covariance *mat.SymDense
}

func newMixture(mean []float64, covariance *mat.SymDense) *mixture {
	return &mixture{components: []component{newComponent(1, mean, covariance)}, covariance: covariance}
}

func (m *mixture) pick(random *rand.Rand) *component {
	k := 0
	for left := random.Float64() - m.components[0].weight; left > 0 && k < len(m.components)-1; left -= m.components[k].weight {
		k++
	}
	return &m.components[k]
}

// draw sets dst to an independent proposal.
func (m *mixture) draw(dst, scratch []float64, random *rand.Rand) {
	chiSquared := 0.0
	for range freedom / 2 {
		chiSquared += 2 * random.ExpFloat64()
	}
	c := m.pick(random)
	c.jump(dst, c.mean, scratch, math.Sqrt(freedom/chiSquared), random)
}

// step sets dst to a step of the random walk. Its length varies widely about the best for a normal target, 2.38/√n.
func (m *mixture) step(dst, from, scratch []float64, random *rand.Rand) {
	m.pick(random).jump(dst, from, scratch, 2.38/math.Sqrt(float64(len(dst)))*math.Exp(0.5-2.5*random.Float64()), random)
}

// logDensity is that of draw, up to a constant.
func (m *mixture) logDensity(z, scratch []float64) float64 {
	var parts [1 + mostParts]float64
	for k := range m.components {
		c := &m.components[k]
		parts[k] = c.height - float64(freedom+len(z))/2*math.Log1p(c.distance(z, scratch)/freedom)
	}
	if len(m.components) == 1 {
		return parts[0]
	}
	return floats.LogSumExp(parts[:len(m.components)])
}

const mostParts = 8

// refit returns the mixture for some points. If asked to, it follows a bent or a split shape with several parts.
func (m *mixture) refit(ctx context.Context, points [][]float64, split bool) *mixture {
	// Every point that a chain moved to counts as half an independent one.
	moves, dim := 0.0, float64(len(points[0]))
	for i := 1; i < len(points); i++ {
		if points[i][0] != points[i-1][0] {
			moves += 0.5
		}
	}
	const mostPoints = 2000
	var thinned [][]float64
	for i := 0; i < len(points); i += 1 + (len(points)-1)/mostPoints {
		thinned = append(thinned, points[i])
	}
	mean, covariance := moments(thinned, slices.Repeat([]float64{1}, len(thinned)))
	// A chain that hardly moved was offered too wide a choice.
	blend(covariance, m.covariance, 0.1*(dim+1)/(moves+dim+1))
	next := newMixture(mean, covariance)
	if parts := min(int(moves/(4*dim*(dim+3))), mostParts); split && parts > 1 {
		const whole, widened = 0.15, 3
		var wide mat.SymDense
		wide.ScaleSym(widened, covariance)
		next.components = append([]component{newComponent(whole, mean, &wide)}, next.cluster(ctx, thinned, m.emphasis(thinned), parts, 1-whole)...)
	}
	return next
}

// emphasis weighs points the more, the more seldom the mixture proposes them. A mixture that is fitted to its own
// draws alone would never learn of the tails that it misses.
func (m *mixture) emphasis(points [][]float64) []float64 {
	const power, most = 0.5, 10
	weights, scratch := make([]float64, len(points)), make([]float64, len(points[0]))
	for i, z := range points {
		weights[i] = m.logDensity(z, scratch)
	}
	usual := floats.Sum(weights) / float64(len(weights))
	for i, logDensity := range weights {
		weights[i] = min(math.Exp(power*(usual-logDensity)), most)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// cluster fits normal distributions, whose weights have a given sum, by expectation and maximisation.
func (m *mixture) cluster(ctx context.Context, points [][]float64, emphasis []float64, count int, total float64) []component {
	const passes = 15
	parts, scratch, shares := make([]component, count), make([]float64, len(points[0])), make([]float64, count)
	belongs := make([][]float64, count)
	for k := range parts {
		parts[k], belongs[k] = newComponent(1, points[(2*k+1)*len(points)/(2*count)], m.covariance), make([]float64, len(points))
	}
	for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
		for i, z := range points {
			for k := range parts {
				shares[k] = parts[k].height - parts[k].distance(z, scratch)/2
			}
			all := floats.LogSumExp(shares)
			for k, share := range shares {
				belongs[k][i] = emphasis[i] * (math.Exp(share-all) + 1e-6)
			}
		}
		for k, weights := range belongs {
			mean, covariance := moments(points, weights)
			share := floats.Sum(weights)
			// This keeps a part from shrinking onto a point at which a chain stuck.
			blend(covariance, m.covariance, min(2e-4/share, 1))
			parts[k] = newComponent(total*share, mean, covariance)
		}
	}
	return parts
}

func moments(points [][]float64, weights []float64) (mean []float64, covariance *mat.SymDense) {
	dim, total := len(points[0]), floats.Sum(weights)
	mean, sums := make([]float64, dim), make([]float64, dim*dim)
	for i, z := range points {
		floats.AddScaled(mean, weights[i]/total, z)
	}
	for i, z := range points {
		for a := range dim {
			for b, lead := a, weights[i]/total*(z[a]-mean[a]); b < dim; b++ {
				sums[a*dim+b] += lead * (z[b] - mean[b])
			}
		}
	}
	return mean, mat.NewSymDense(dim, sums)
}

// blend adds a part of another covariance to one.
func blend(dst, other *mat.SymDense, part float64) {
	var scaled mat.SymDense
	scaled.ScaleSym(part, other)
	dst.AddSym(dst, &scaled)
}
