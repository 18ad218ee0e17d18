package vec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func noise(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 40 {
		x, a, b, c, d := noise(random, n), noise(random, n), noise(random, n), noise(random, n), noise(random, n)
		w := (*[4]float64)(noise(random, 4))
		y := slices.Clone(x)
		squashGo(y)
		for name, twins := range map[string][2]func(dst []float64){
			"AddScaled":          {func(dst []float64) { AddScaled(dst, x, w[0], a) }, func(dst []float64) { addScaledGo(dst, x, w[0], a) }},
			"AddFour":            {func(dst []float64) { AddFour(dst, x, w, a, b, c, d) }, func(dst []float64) { addFourGo(dst, x, w, a, b, c, d) }},
			"AddFourGaps":        {func(dst []float64) { AddFourGaps(dst, x, w, a, b, c, d) }, func(dst []float64) { addFourGapsGo(dst, x, w, a, b, c, d) }},
			"Quadratic":          {func(dst []float64) { Quadratic(dst, x, a, b, c) }, func(dst []float64) { quadraticGo(dst, x, a, b, c) }},
			"AtMost":             {func(dst []float64) { AtMost(dst, x, w[0]) }, func(dst []float64) { atMostGo(dst, x, w[0]) }},
			"Dot":                {func(dst []float64) { clear(dst); floats.AddConst(Dot(x, a), dst) }, func(dst []float64) { clear(dst); floats.AddConst(dotGo(x, a), dst) }},
			"Squash":             {Squash, squashGo},
			"ScaleBySquashSlope": {func(dst []float64) { ScaleBySquashSlope(dst, y) }, func(dst []float64) { squashSlopeGo(dst, y) }},
		} {
			// The values on either side must stay as they are.
			got := noise(random, n+2)
			want := slices.Clone(got)
			twins[0](got[1 : n+1])
			twins[1](want[1 : n+1])
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Errorf("%s of %d values: got %v, want %v", name, n, got, want)
			}
		}
	}
}

func TestMatrixProductsMatchGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 3, 4, 18, 24, 25, 85} {
		entries, x, got := noise(random, n*n), noise(random, n), make([]float64, n)
		m, dense := NewMatrix(n, entries), mat.NewDense(n, n, entries)
		check := func(what string, by mat.Matrix) {
			var want mat.VecDense
			want.MulVec(by, mat.NewVecDense(n, x))
			if !floats.EqualApprox(got, want.RawVector().Data, 1e-12) {
				t.Errorf("%s of size %d is wrong", what, n)
			}
		}
		m.Apply(got, x)
		check("product", dense)
		m.ApplyTransposed(got, x)
		check("transposed product", dense.T())
		multiply(got, m.plain, x, false)
		check("pure-Go product", dense)
	}
}

func TestAddProductMatchesGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		rows, depth, width := 1+random.IntN(13), 1+random.IntN(9), 1+random.IntN(20)
		entries, b, start := noise(random, rows*depth), noise(random, depth*width), noise(random, rows*width+2)
		view, a := View{entries, depth, 1}, mat.Matrix(mat.NewDense(rows, depth, entries))
		if random.IntN(2) == 0 {
			view, a = View{entries, 1, rows}, mat.NewDense(depth, rows, entries).T()
		}
		var product mat.Dense
		product.Mul(a, mat.NewDense(depth, width, b))
		want := slices.Clone(start)
		first := random.IntN(width)
		for i, x := range product.RawMatrix().Data {
			if i%width >= first {
				want[1+i] += x
			}
		}
		for _, twin := range []func([]float64, View, []float64, int, int){AddProductFrom, addProductGo} {
			got := slices.Clone(start)
			if twin(got[1:len(got)-1], view, b, width, first); !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%d×%d×%d: got %v, want %v", rows, depth, width, got, want)
			}
		}
	}
}

func TestLinksMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for run := 1; run < 20; run++ {
		var all []Link
		for _, ends := range []Link{{0, 1}, {2, 0}, {1, 3}, {0, 3}} {
			for i := range int32(run) {
				all = append(all, Link{ends.From*int32(run) + i, ends.To*int32(run) + i})
			}
		}
		x, weight := noise(random, 4*run), noise(random, run*random.IntN(5))
		for name, kernel := range map[string]func(l Links, dst []float64){
			"Gaps":    func(l Links, dst []float64) { l.Gaps(dst[:len(weight)], x) },
			"AddGaps": func(l Links, dst []float64) { l.AddGaps(dst, x, weight) },
			"Carry":   func(l Links, dst []float64) { l.Carry(dst, x, weight) },
		} {
			got := noise(random, 4*run+2)
			want := slices.Clone(got)
			kernel(NewLinks(all, run), got[1:len(got)-1])
			if kernel(linksGo(all), want[1:len(got)-1]); !floats.EqualApprox(got, want, 1e-13) {
				t.Errorf("%s in runs of %d: got %v, want %v", name, run, got, want)
			}
		}
	}
}
