package forecast

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/study"
)

// Curves are the bands of a forecast, each with a value for every one of Times.
type Curves struct {
	Times                         []float64
	Incidence, Infections, Deaths study.Bands
	States, Limits                []study.Bands
}

// The columns of a draw's curves. The states follow, and then the limits.
const (
	incidence = iota
	infections
	deaths
	firstState
)

// A layout places a draw's curves in one row, curve after curve.
type layout struct {
	times          []float64
	states, limits int
}

func newLayout(m *model.Model) layout {
	// Bands have a point for every day of up to three years, and at least this many.
	const fewest, most = 40, 1100
	step := math.Ceil(m.Days / most)
	if m.Days < fewest {
		step = math.Exp2(math.Floor(math.Log2(m.Days / fewest)))
	}
	l := layout{states: m.States, limits: len(m.Regulator.Limits)}
	for k := 0.0; k*step < m.Days*(1-1e-9); k++ {
		l.times = append(l.times, k*step)
	}
	l.times = append(l.times, m.Days)
	return l
}

func (l *layout) columns() int { return firstState + l.states + l.limits }
func (l *layout) width() int   { return l.columns() * len(l.times) }

func (l *layout) curves(all study.Bands) Curves {
	curve := func(column int) study.Bands { return all.Part(column*len(l.times), len(l.times)) }
	c := Curves{Times: l.times, Incidence: curve(incidence), Infections: curve(infections), Deaths: curve(deaths)}
	for i := range l.states {
		c.States = append(c.States, curve(firstState+i))
	}
	for k := range l.limits {
		c.Limits = append(c.Limits, curve(firstState+l.states+k))
	}
	return c
}

// read samples a solution's curves.
func (l *layout) read(row []float32, d *drawer, s *meanfield.Solution) {
	traced, firstLimit := l.trace(d, s), firstState+l.states
	if d.scratch == nil {
		d.scratch = make([]float64, l.columns())
	}
	panels, n := traced.Panels, len(l.times)
	for k, t := range l.times {
		for len(panels) > 1 && t >= panels[0].To {
			panels = panels[1:]
		}
		panels[0].At(d.scratch, mesh.Columns{To: len(d.scratch)}, t)
		for c, x := range d.scratch {
			// Interpolation is not allowed to leave the bounds.
			if c >= firstLimit {
				x = model.Clip(x, -math.MaxFloat32, math.MaxFloat32)
			} else if x < 0 {
				x = 0
			} else if x > 1 && c >= deaths {
				x = 1
			}
			row[c*n+k] = float32(x)
		}
	}
}

// trace works the curves out at the points of a solution's mesh.
func (l *layout) trace(d *drawer, s *meanfield.Solution) *mesh.Mesh {
	m, traced, firstLimit := s.Model, s.Mesh.Like(l.columns()), firstState+l.states
	in, aims := d.Instant()
	for k := range traced.Panels {
		p := &s.Mesh.Panels[k]
		for point := range mesh.Points {
			row, dst := p.Row(point), traced.Panels[k].Row(point)
			share := m.Share.Of(row)
			in.Load(row)
			dst[incidence] = in.Incidence(share)
			dst[infections] = dst[incidence]
			for i := range l.states {
				total := share[i]
				if m.Groups > 1 {
					total = floats.Sum(share[i*m.Groups : (i+1)*m.Groups])
				}
				if dst[firstState+i] = total; m.Deceased[i*m.Groups] {
					dst[deaths] += total
				}
			}
			for j := range l.limits {
				if limit := &m.Regulator.Limits[j]; !limit.InTotal || p.Time(2) > m.Regulator.From {
					dst[firstLimit+j] = aims.Read(&limit.Gauge, row, share)
				}
			}
		}
	}
	traced.Accumulate(infections, 0)
	for j := range l.limits {
		if m.Regulator.Limits[j].InTotal {
			traced.Accumulate(firstLimit+j, 0)
		}
	}
	return traced
}
