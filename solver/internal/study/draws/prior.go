package draws

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"cordon/solver/internal/compile"
	"cordon/solver/spec"
)

// A Prior is the distribution that a range stands for. All its values lie from Low to High, which may be infinite.
type Prior struct {
	Low, High float64

	shape spec.Distribution
	// bell is the distribution of the value or of its logarithm. The cut leaves its part from first to last.
	bell        distuv.Normal
	first, last float64
}

// NewPrior returns the distribution of a parameter with a range.
func NewPrior(d compile.Doubt) Prior {
	if d.Distribution == spec.Uniform {
		return Prior{Low: d.Low, High: d.High, shape: spec.Uniform}
	}
	p := Prior{Low: d.Lowest, High: d.Highest, shape: d.Distribution}
	if p.shape == spec.LogNormal {
		p.Low = max(p.Low, 0)
	}
	low, high := p.onBell(d.Low), p.onBell(d.High)
	p.bell = distuv.Normal{Mu: (low + high) / 2, Sigma: (high - low) / 2 / distuv.UnitNormal.Quantile(0.975)}
	p.first, p.last = p.bell.CDF(p.onBell(p.Low)), p.bell.CDF(p.onBell(p.High))
	return p
}

func (p Prior) onBell(x float64) float64 {
	if p.shape == spec.LogNormal {
		return math.Log(x)
	}
	return x
}

// Quantile is the value below which a share of the distribution lies.
func (p Prior) Quantile(share float64) float64 {
	if p.shape == spec.Uniform {
		return p.Low + share*(p.High-p.Low)
	}
	const tail = 1e-15
	x := p.bell.Quantile(min(max(p.first+share*(p.last-p.first), tail), 1-tail))
	if p.shape == spec.LogNormal {
		x = math.Exp(x)
	}
	return min(max(x, p.Low), p.High)
}

// LogDensity is right up to a constant, for a value from Low to High.
func (p Prior) LogDensity(x float64) float64 {
	switch {
	case p.shape == spec.Uniform:
		return 0
	case p.shape == spec.Normal:
		return p.bell.LogProb(x)
	case x <= 0:
		return math.Inf(-1)
	}
	return p.bell.LogProb(math.Log(x)) - math.Log(x)
}
