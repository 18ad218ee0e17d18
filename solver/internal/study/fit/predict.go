package fit

import (
	"context"
	"errors"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/study"
	"cordon/solver/spec"
)

// data holds all observations within the horizon, series after series.
type data struct {
	series         []series
	days, observed []float64
	// fitted lists the places of those that are fitted.
	fitted []int
}

// A series has its observations from first up to end.
type series struct {
	spec.Observation
	name       string
	first, end int
}

// A predictor works out what the model expects for the data.
type predictor struct {
	*study.Worker
	data *data
	// By series: the cells that it counts, and the edges that enter them from elsewhere.
	cells, edges [][]int
	// expected is that of the last call of predict. Failure is why the last that failed did so, at failedAt.
	expected, failedAt []float64
	failure            error
}

var errUnsolved = errors.New("the equilibrium was not found")

func newPredictor(subject study.Subject, d *data) (*predictor, error) {
	w, err := subject.NewWorker()
	if err != nil {
		return nil, err
	}
	p := &predictor{Worker: w, data: d, expected: make([]float64, len(d.days))}
	m, s := w.Program.Model, &subject.Scenario
	for _, o := range d.series {
		var cells, edges []int
		for i := range m.Cells() {
			if slices.Contains(o.States, s.States[i/m.Groups].Name) &&
				(len(o.Groups) == 0 || slices.Contains(o.Groups, s.Groups.Names[i%m.Groups])) {
				cells = append(cells, i)
			}
		}
		for k, e := range m.Edges {
			if slices.Contains(cells, e.To) && !slices.Contains(cells, e.From) {
				edges = append(edges, k)
			}
		}
		p.cells, p.edges = append(p.cells, cells), append(p.edges, edges)
	}
	return p, nil
}

// predict solves at some values, and sets expected. It returns nil if there is no solution.
func (p *predictor) predict(ctx context.Context, values []float64, o meanfield.Options) *meanfield.Solution {
	// Rules switch at instants that are themselves known only so well.
	const settled = 1e-6
	o.CurvesOnly = true
	s, err := p.Solve(ctx, values, o)
	if err == nil && s.Verdict != meanfield.Converged && (s.Verdict != meanfield.Unforeseeable || s.Error > settled) {
		err = errUnsolved
	}
	if err != nil {
		p.failure, p.failedAt = err, append(p.failedAt[:0], values...)
		return nil
	}
	traced := p.trace(s)
	for k := range p.data.series {
		o, counting := &p.data.series[k], p.Program.Observed[k]
		counted := counting.Reported * max(p.Program.Population, 1)
		for i := o.first; i < o.end; i++ {
			x := traced.Value(k, p.data.days[i])
			if o.Measure == spec.MeasureNew {
				x -= traced.Value(k, p.data.days[i]-counting.Every)
			}
			p.expected[i] = counted * max(x, 0)
		}
	}
	return s
}

// trace has a column for each series: the share now in its cells, or else their running total.
func (p *predictor) trace(s *meanfield.Solution) *mesh.Mesh {
	m, traced := s.Model, s.Mesh.Like(len(p.cells))
	in, _ := p.Instant()
	present := func(k int, share []float64) (total float64) {
		for _, i := range p.cells[k] {
			total += share[i]
		}
		return total
	}
	for j := range traced.Panels {
		for point := range mesh.Points {
			row, dst, loaded := s.Mesh.Panels[j].Row(point), traced.Panels[j].Row(point), false
			share := m.Share.Of(row)
			for k := range dst {
				if !p.data.series[k].flows() {
					dst[k] = present(k, share)
					continue
				}
				if !loaded {
					in.Load(row)
					loaded = true
				}
				for _, e := range p.edges[k] {
					dst[k] += share[m.Edges[e].From] * in.Rate[e]
				}
			}
		}
	}
	for k := range p.cells {
		if p.data.series[k].flows() {
			traced.Accumulate(k, present(k, m.Initial))
		}
	}
	return traced
}

func (s *series) flows() bool { return s.Measure == spec.MeasureNew || s.Measure == spec.MeasureTotal }

// cause words the last failure.
func (p *predictor) cause(names []string) string {
	at := "with " + study.Describe(names, p.failedAt) + ", "
	if problem, invalid := study.Invalid(p.failure); invalid {
		return at + problem.Key + " is faulty: " + problem.Message
	}
	return at + errUnsolved.Error()
}
