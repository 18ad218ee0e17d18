package mcmc

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// banana has x ~ N(shift, 1) and y ~ N(x², ½²).
func banana(shift float64) Density {
	return func(z []float64) float64 {
		across, off := z[0]-shift, z[1]-z[0]*z[0]
		return -across*across/2 - 2*off*off
	}
}

func TestDrawsFollowTheTargetAndNotTheGuide(t *testing.T) {
	for name, guide := range map[string]func() func() Density{
		"plain": nil, "with a shifted guide": func() func() Density { return func() Density { return banana(0.4) } },
	} {
		p := Problem{Centre: []float64{0, 0}, Covariance: mat.NewSymDense(2, []float64{1, 0, 0, 0.25}), Guide: guide, GuidedSteps: 10}
		p.Round = func(_ bool, _ int, run func(int, Density)) error {
			for c := range Chains {
				run(c, banana(0))
			}
			return nil
		}
		d, err := p.Sample(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for k, want := range [][2]float64{{0, 1}, {1, 1.5}} {
			var x []float64
			for _, z := range d.Points {
				x = append(x, z[k])
			}
			mean, sd := stat.MeanStdDev(x, nil)
			if d.ESS[k] < 400 || math.Abs(mean-want[0]) > 4*want[1]/math.Sqrt(d.ESS[k]) || math.Abs(sd/want[1]-1) > 0.25 {
				t.Errorf("%s: variable %d has mean %g and sd %g in %g effective draws, want %v", name, k, mean, sd, d.ESS[k], want)
			}
		}
	}
}

func TestDiagnosticsOfKnownChains(t *testing.T) {
	const steps, memory = 2000, 0.8
	autoregressive := func(change func(chain int, x float64) float64) *Draws {
		d, random, x := newDraws(steps, 1), rand.New(rand.NewPCG(1, 2)), 0.0
		for i, z := range d.Points {
			x = memory*x + math.Sqrt(1-memory*memory)*random.NormFloat64()
			z[0] = change(i/steps, x)
		}
		d.diagnose(t.Context(), plainCourse)
		return d
	}
	d := autoregressive(func(_ int, x float64) float64 { return math.Exp(x) })
	if want := Chains * steps * (1 - memory) / (1 + memory); math.Abs(d.ESS[0]/want-1) > 0.15 || d.RHat[0] > 1.015 {
		t.Errorf("ESS %g and R-hat %g, want %g and 1", d.ESS[0], d.RHat[0], want)
	}
	for name, change := range map[string]func(int, float64) float64{
		"apart":  func(chain int, x float64) float64 { return x + float64(chain%2) },
		"spread": func(chain int, x float64) float64 { return x * float64(1+3*(chain%2)) },
		"stuck":  func(int, float64) float64 { return 1 },
	} {
		if r := autoregressive(change).RHat[0]; !(r > 1.08) {
			t.Errorf("chains that are %s have an R-hat of %g", name, r)
		}
	}
}
