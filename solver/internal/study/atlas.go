package study

import (
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/surface"
)

// An Atlas gives a warm start for any values: the stakes of one reference solution or, once it has learnt from more,
// polynomials through theirs. An equilibrium then often takes a single sweep. It is read-only, and may be nil.
type Atlas struct {
	reference *mesh.Mesh
	stakes    *surface.Surface
}

// NewAtlas starts from one solution.
func NewAtlas(reference *meanfield.Solution) *Atlas { return &Atlas{reference: reference.WarmStart()} }

// Capacity is the number of solutions that are worth learning from, in at most 16 MB.
func (a *Atlas) Capacity() int {
	if a == nil || a.reference.Size() == 0 {
		return 0
	}
	return min(300, (2<<20)/a.reference.Size())
}

// Read returns a solution's stakes on the reference's mesh.
func (a *Atlas) Read(s *meanfield.Solution) []float64 {
	all, sampled := mesh.Columns{To: a.reference.Width}, a.reference.Like(a.reference.Width)
	sampled.Sample(all, s.Mesh, s.Model.Stake)
	return sampled.Gather(nil, all)
}

// Learn returns the atlas that goes through what Read gave at some points.
func (a *Atlas) Learn(points, stakes [][]float64) *Atlas {
	const degree = 7
	if a == nil {
		return nil
	}
	return &Atlas{reference: a.reference, stakes: surface.Fit(points, stakes, nil, degree)}
}

// A guess is a worker's memory for the warm starts of one atlas.
type guess struct {
	atlas           *Atlas
	mesh            *mesh.Mesh
	values, scratch []float64
}

// Guess returns the warm start for a point, which is valid until the next call.
func (w *Worker) Guess(a *Atlas, point []float64) *mesh.Mesh {
	if a == nil {
		return nil
	}
	if a.stakes == nil {
		return a.reference
	}
	g := &w.guess
	if g.atlas != a {
		*g = guess{a, a.reference.Clone(), make([]float64, a.reference.Size()), a.stakes.NewScratch()}
	}
	// A polynomial soon goes astray beyond its points.
	a.stakes.At(g.values, point, g.scratch, 1.05)
	g.mesh.Scatter(mesh.Columns{To: g.mesh.Width}, g.values)
	return g.mesh
}
