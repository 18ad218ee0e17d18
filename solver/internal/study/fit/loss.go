package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Loss is the measure of misfit.
type Loss int

// The losses.
const (
	LeastSquares Loss = iota
	Poisson
	NegativeBinomial
)

const (
	// A count where the model expects none at all is very unlikely, but must not be infinitely so.
	leastExpected = 1e-9
	// The negative binomial's k is sought between these. At the second it is as good as Poisson.
	leastDispersion, mostDispersion = 1e-3, 1e6
)

// A noise is a loss with its k: the way in which observations scatter about what is expected.
type noise struct {
	loss Loss
	k    float64
}

// variance is that of one observation, up to a common factor for least squares.
func (n noise) variance(expected float64) float64 {
	switch expected = max(expected, leastExpected); n.loss {
	case Poisson:
		return expected
	case NegativeBinomial:
		return expected + expected*expected/n.k
	}
	return 1
}

// residual squares to the loss: for counts, to the deviance.
func (n noise) residual(expected, observed float64) float64 {
	if n.loss == LeastSquares {
		return expected - observed
	}
	expected = max(expected, leastExpected)
	deviance := expected - observed
	if n.loss == NegativeBinomial {
		deviance = (observed + n.k) * logRatio(expected+n.k, observed+n.k)
	}
	if observed > 0 {
		deviance -= observed * logRatio(expected, observed)
	}
	return math.Copysign(math.Sqrt(2*max(deviance, 0)), expected-observed)
}

// logRatio is ln(a/b), exact both where they nearly agree and where a is far smaller.
func logRatio(a, b float64) float64 {
	if a < b/2 {
		return math.Log(a / b)
	}
	return math.Log1p((a - b) / b)
}

// logLikelihood is right up to a constant. For least squares the errors are normal, with a variance that is
// integrated out under Jeffreys' prior.
func (n noise) logLikelihood(d *data, expected []float64) (total float64) {
	if n.loss != NegativeBinomial {
		if total = n.cost(d, expected); n.loss == Poisson {
			return -total / 2
		}
		return -float64(len(d.fitted)) / 2 * math.Log(max(total, 1e-300))
	}
	base, _ := math.Lgamma(n.k)
	for _, i := range d.fitted {
		m, y := max(expected[i], leastExpected), d.observed[i]
		gamma, _ := math.Lgamma(y + n.k)
		total += gamma - base - n.k*math.Log1p(m/n.k) + y*math.Log(m/(m+n.k))
	}
	return total
}

func (n noise) cost(d *data, expected []float64) (total float64) {
	for _, i := range d.fitted {
		r := n.residual(expected[i], d.observed[i])
		total += r * r
	}
	return total
}

// likeliestDispersion maximises the likelihood in k, by golden section in its logarithm.
func likeliestDispersion(ctx context.Context, d *data, expected []float64) float64 {
	at := func(logK float64) float64 { return noise{NegativeBinomial, math.Exp(logK)}.logLikelihood(d, expected) }
	low, high := math.Log(leastDispersion), math.Log(mostDispersion)
	inner := high - (high-low)/math.Phi
	for best := at(inner); math.Abs(high-low) > 1e-5 && ctx.Err() == nil; {
		// The ends swap so that the inner point is always nearer to low.
		other := low + (high-low)/math.Phi
		if value := at(other); value > best {
			low, inner, best = inner, other, value
		} else {
			low, high = other, low
		}
	}
	if k := math.Exp(inner); k < mostDispersion/2 {
		return k
	}
	return mostDispersion
}

// observe draws an observation. For least squares, sigma is its standard deviation.
func (n noise) observe(expected, sigma float64, random *rand.Rand) float64 {
	if n.loss == LeastSquares {
		return expected + sigma*random.NormFloat64()
	}
	if n.loss == NegativeBinomial {
		expected *= distuv.Gamma{Alpha: n.k, Beta: n.k, Src: random}.Rand()
	}
	return distuv.Poisson{Lambda: expected, Src: random}.Rand()
}
