package fixedpoint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/vec"
)

// Anderson is the memory of Anderson mixing (Walker and Ni, 2011), which it reuses from call to call.
type Anderson struct {
	// Take, if set, provides that memory.
	Take func(n int) []float64

	space []float64
	past  secants
}

// Solve iterates with mixing over the last few steps. It is the
// quickest method where plain iteration converges or nearly does. It gives up once patience steps
// in a row fail to halve the residual. Then x is the best point seen; on success it is the last
// point evaluated.
func (a *Anderson) Solve(g Map, x []float64, tolerance float64) (residual float64) {
	const patience = 8
	n, depth := len(x), memory(20, x)
	a.space = a.resize(a.space, 5*n)
	image, step, lastImage, lastStep, best := a.space[:n], a.space[n:2*n], a.space[2*n:3*n], a.space[3*n:4*n], a.space[4*n:]
	past := &a.past
	past.count = 0
	residual, goal := math.Inf(1), math.Inf(1)
	for k, waited := 0, 0; waited <= patience; k, waited = k+1, waited+1 {
		r := g(image, x)
		if r <= tolerance {
			return r
		}
		if k == 0 {
			copy(best, x)
		}
		if math.IsNaN(r) || math.IsInf(r, 0) {
			break
		}
		if r < residual {
			residual = r
			copy(best, x)
		}
		if r < goal {
			goal, waited = r/2, 0
		}
		vec.AddScaled(step, image, -1, x)
		if k > 0 {
			a.remember(step, lastStep, image, lastImage, depth)
		}
		copy(lastStep, step)
		copy(lastImage, image)
		copy(x, image)
		for j, q := range past.steps[:past.count] {
			vec.AddScaled(x, x, -vec.Dot(q, step), past.images[j])
		}
	}
	copy(x, best)
	return residual
}

// secants holds orthonormal changes of G(x) − x, each with the change of G(x) that went with it.
type secants struct {
	steps, images [][]float64
	count         int
}

func (a *Anderson) remember(step, lastStep, image, lastImage []float64, depth int) {
	s := &a.past
	if s.count == depth {
		s.count = 0
	}
	if s.count == len(s.steps) {
		s.steps, s.images = append(s.steps, nil), append(s.images, nil)
	}
	s.steps[s.count], s.images[s.count] = a.resize(s.steps[s.count], len(step)), a.resize(s.images[s.count], len(step))
	q, v := s.steps[s.count], s.images[s.count]
	vec.AddScaled(q, step, -1, lastStep)
	vec.AddScaled(v, image, -1, lastImage)
	before := norm(q)
	for j, earlier := range s.steps[:s.count] {
		overlap := vec.Dot(earlier, q)
		vec.AddScaled(q, q, -overlap, earlier)
		vec.AddScaled(v, v, -overlap, s.images[j])
	}
	// A change that the earlier ones already span would only add noise.
	if length := norm(q); length > 1e-7*before {
		floats.Scale(1/length, q)
		floats.Scale(1/length, v)
		s.count++
	}
}

func norm(x []float64) float64 { return math.Sqrt(vec.Dot(x, x)) }

// resize returns n values, which may be stale.
func (a *Anderson) resize(x []float64, n int) []float64 {
	switch {
	case n <= cap(x):
		return x[:n]
	case a.Take != nil:
		return a.Take(n)
	}
	return make([]float64, n)
}

// Forget lets go of the memory that Take has provided.
func (a *Anderson) Forget() {
	a.space = nil
	clear(a.past.steps)
	clear(a.past.images)
}
