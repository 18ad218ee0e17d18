package contract

import (
	"math"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/numeric/mesh"
)

// A site is one reading that stands for a run of panels, and has one multiplier, repeated in all their rows: a
// total, the gauge at the horizon, or its value in a bin.
//
// A plan of few numbers touches a limit at single instants. Multipliers for every row would creep towards those
// for ever, whereas that of a bin's highest value settles at once. But ramps can hug a limit, and the highest of
// equal values has no gradient; so their bins are read at one end, and steps that pass the limit elsewhere are halved.
type site struct {
	first, end       int
	reading, highest float64
	// weight is that of its ψ in the cost.
	weight float64
	// But for a total, the reading is that at a fraction of one panel.
	panel    int
	fraction float64
}

// sited reports whether an aim is read at sites, and not at every row.
func (s *penalties) sited(a *aim) bool {
	return a.total() || a.final() || a.limit != nil && s.bins != nil
}

// locate reads an aim at its sites.
func (s *penalties) locate(a *aim) {
	g := s.game
	panels, last := g.Mesh.Panels, len(g.Mesh.Panels)-1
	switch a.sites = a.sites[:0]; {
	case a.final():
		a.sites = append(a.sites, site{end: last + 1, reading: s.read(a, g.Mesh.Last()), weight: g.PresentValue(g.Days), panel: last, fraction: 1})
	case a.total():
		total := site{end: last + 1, weight: 1}
		s.each(0, last+1, func(row []float64, days, _ float64) { total.reading += days * s.read(a, row) })
		a.sites = append(a.sites, total)
	default:
		k := 0
		for bin, end := range s.bins[1:] {
			peak := site{first: k, reading: math.Inf(-1), weight: (end - s.bins[bin]) * g.PresentValue(end), panel: k}
			for ; k <= last && panels[k].Time(2) < end; k++ {
				if gauge := g.Gauge(a.gauge, &panels[k]); gauge.MayPass(peak.reading) {
					if fraction, value := gauge.Highest(); value > peak.reading {
						peak.reading, peak.panel, peak.fraction = value, k, fraction
					}
				}
			}
			if peak.end, peak.highest = k, peak.reading; k == peak.first {
				continue
			}
			if s.ramps {
				// A lever may jump at the start of a step, whereas the shares there are those at the last one's end.
				peak.panel, peak.fraction = k-1, 1
				if a.depends&formula.OnLever != 0 && bin%2 == 0 {
					peak.panel, peak.fraction = peak.first, 0
				}
				peak.reading = s.read(a, panels[peak.panel].Row(int(peak.fraction)*(mesh.Points-1)))
			}
			a.sites = append(a.sites, peak)
		}
	}
}

// row holds a site's multiplier and allowance.
func (s *penalties) row(at *site) []float64 { return s.game.Mesh.Panels[at.first].Row(0) }

// spread visits the rows that make up a site's reading, counting from its first, each with the density that gives
// the reading as a discounted integral over time.
func (s *penalties) spread(a *aim, at *site, visit func(index int, row []float64, density float64)) {
	g := s.game
	if a.total() {
		index := 0
		s.each(at.first, at.end, func(row []float64, _, discount float64) {
			visit(index, row, 1/discount)
			index++
		})
		return
	}
	p := &g.Mesh.Panels[at.panel]
	for point, weight := range mesh.Weights(at.fraction) {
		visit((at.panel-at.first)*mesh.Points+point, p.Row(point), weight/(mesh.Simpson[point]*p.Length()*g.PresentValue(p.Time(point))))
	}
}

// samples visits the readings of an aim, each with its row and its weight in the cost. What visit writes to the
// multiplier and the allowance of a site is repeated in all its rows.
func (s *penalties) samples(a *aim, visit func(reading float64, row []float64, weight float64)) {
	if !s.sited(a) {
		s.each(0, len(s.game.Mesh.Panels), func(row []float64, days, discount float64) { visit(s.read(a, row), row, days*discount) })
		return
	}
	for k := range a.sites {
		at, first := &a.sites[k], s.row(&a.sites[k])
		visit(at.reading, first, at.weight)
		s.each(at.first, at.end, func(row []float64, _, _ float64) {
			row[a.multiplier], row[a.allowance] = first[a.multiplier], first[a.allowance]
		})
	}
}
