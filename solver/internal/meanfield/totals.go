package meanfield

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// Totals sum a flow up, per head. Costs are present values.
type Totals struct {
	Peak, PeakDay, Infections float64
	model.Burden
	// Terms and Advice are the regulator's own costs. LivesInTerms is the part of Terms that deceased states cause.
	Terms                []float64
	Advice, LivesInTerms float64
	Limits               []Reading
	// AgentCost is net of the utility of all payments, whose mean is Payment. Compensation is the mean payment
	// that would bring AgentCost to the reservation cost.
	AgentCost, Payment, Compensation float64
	Exploitability                   float64
}

// A Reading is the highest value of a limit's gauge and its day, or else its total.
type Reading struct{ Value, Day float64 }

// RegulatorCost is the regulator's objective.
func (t *Totals) RegulatorCost() float64 { return floats.Sum(t.Terms) + t.Advice + t.Payment }

// CompensatedCost is the regulator's objective, had it to pay Compensation.
func (t *Totals) CompensatedCost() float64 { return floats.Sum(t.Terms) + t.Advice + t.Compensation }

// Reset clears the totals and sizes them for a model, keeping their memory.
func (t *Totals) Reset(m *model.Model) {
	*t = Totals{Peak: math.Inf(-1), Terms: t.Terms[:0], Limits: t.Limits[:0]}
	for range m.Regulator.Terms {
		t.Terms = append(t.Terms, 0)
	}
	for _, limit := range m.Regulator.Limits {
		reading := Reading{Value: math.Inf(-1)}
		if limit.InTotal {
			reading = Reading{Day: m.Days}
		}
		t.Limits = append(t.Limits, reading)
	}
}

// Add adds a multiple of other totals, which have as many terms and limits.
func (t *Totals) Add(weight float64, other *Totals) {
	sums, parts := t.numbers(), other.numbers()
	for k, sum := range sums {
		*sum += weight * *parts[k]
	}
}

func (t *Totals) numbers() []*float64 {
	all := []*float64{
		&t.Peak, &t.PeakDay, &t.Infections, &t.Illness, &t.Lives, &t.Deviation, &t.Effort, &t.Paid, &t.Advice, &t.LivesInTerms,
		&t.AgentCost, &t.Payment, &t.Compensation, &t.Exploitability,
	}
	for k := range t.Terms {
		all = append(all, &t.Terms[k])
	}
	for k := range t.Limits {
		all = append(all, &t.Limits[k].Value, &t.Limits[k].Day)
	}
	return all
}

// AddDays adds what agents bear, and the cost of leaving the advice, over some days around the row that is
// loaded. The days may be discounted.
func (t *Totals) AddDays(in *model.Instant, days float64, row []float64) {
	level := in.Level.Of(row)
	in.AddDays(&t.Burden, days, in.Share.Of(row), level, in.Action.Of(row))
	t.Advice += days * in.Regulator.AdviceCost(level)
}

// AddTerms adds the regulator's daily terms for some days around a row, or else its final ones.
func (t *Totals) AddTerms(m *model.Model, aims *model.Aims, days float64, row []float64, final bool) {
	share := m.Share.Of(row)
	for k := range m.Regulator.Terms {
		if term := &m.Regulator.Terms[k]; term.Final == final {
			cost, _ := term.Cost(aims.Read(&term.Gauge, row, share))
			t.Terms[k] += days * cost
			t.LivesInTerms += days * m.LivesIn(term, share)
		}
	}
}

// AddEnd adds the final costs and terms, given the row at the horizon.
func (t *Totals) AddEnd(m *model.Model, aims *model.Aims, row []float64) {
	m.AddFinal(&t.Burden, m.Share.Of(row))
	t.AddTerms(m, aims, m.PresentValue(m.Days), row, true)
}

func (s *Solution) tally(g *Game) {
	m := s.Model
	s.Reset(m)
	varies := g.Coefs.Machine.Depends|g.Aims.Machine.Depends != 0
	for k := range s.Mesh.Panels {
		p := &s.Mesh.Panels[k]
		var infectious mesh.Quartic
		for point, weight := range &mesh.Boole {
			row, days := p.Row(point), weight*p.Length()
			g.Load(row)
			s.AddDays(g.Instant, days*m.PresentValue(p.Time(point)), row)
			s.Infections += days * g.Incidence(m.Share.Of(row))
			infectious[point] = m.InfectiousShare(m.Share.Of(row))
			if varies && s.Fault == nil {
				s.Fault = g.faultBy(p, point)
			}
		}
		raise(&s.Peak, &s.PeakDay, &infectious, p)
		s.tallyAims(g, p)
	}
	s.AddEnd(m, &g.Aims, s.Mesh.Last())
	s.Peak = model.Clip(s.Peak, 0, 1)
}

// raise keeps the highest value so far, and its day.
func raise(peak, day *float64, q *mesh.Quartic, p *mesh.Panel) {
	if !q.MayPass(*peak) {
		return
	}
	// The margin keeps the first day of a level stretch from losing to rounding.
	if at, value := q.Highest(); value-1e-14*math.Abs(value) > *peak {
		*peak, *day = value, p.From+at*p.Length()
	}
}

// Gauge returns a gauge's course across a panel.
func (g *Game) Gauge(gauge *model.Gauge, p *mesh.Panel) (q mesh.Quartic) {
	for point := range q {
		row := p.Row(point)
		q[point] = g.Aims.Read(gauge, row, g.Share.Of(row))
	}
	return q
}

func (s *Solution) tallyAims(g *Game, p *mesh.Panel) {
	m := s.Model
	for k := range m.Regulator.Terms {
		term := &m.Regulator.Terms[k]
		if term.Final {
			continue
		}
		// The cost has a kink at the ceiling, so only the stretches above it are integrated.
		gauge := g.Gauge(&term.Gauge, p)
		s.Terms[k] += p.Length() * gauge.MeanAbove(term.Above, func(x, fraction float64) float64 {
			cost, _ := term.Cost(x)
			return cost * m.PresentValue(p.From+fraction*p.Length())
		})
		for point := 0; point < mesh.Points && m.CountsDeaths(term); point++ {
			s.LivesInTerms += mesh.Boole[point] * p.Length() * m.PresentValue(p.Time(point)) * m.LivesIn(term, m.Share.Of(p.Row(point)))
		}
	}
	for k := 0; k < len(s.Limits) && p.Time(2) > m.Regulator.From; k++ {
		limit, reading := &m.Regulator.Limits[k], &s.Limits[k]
		if gauge := g.Gauge(&limit.Gauge, p); limit.InTotal {
			reading.Value += p.Length() * gauge.Mean()
		} else {
			raise(&reading.Value, &reading.Day, &gauge, p)
		}
	}
}

// faultBy returns the fault at a point, if any, dated to where it begins.
func (g *Game) faultBy(p *mesh.Panel, point int) *model.Fault {
	return g.earliestFault(p, point, func(row []float64, day float64) *model.Fault {
		g.Evaluate(row, g.Share.Of(row))
		g.Aims.At(row, g.Share.Of(row))
		if fault := g.Coefs.Check(day, model.Anything); fault != nil {
			return fault
		}
		return g.Aims.Check(day, model.Anything)
	})
}

// earliestFault checks a point of a panel, and traces a fault there back towards the point before.
func (g *Game) earliestFault(p *mesh.Panel, point int, check func(row []float64, day float64) *model.Fault) *model.Fault {
	fault := check(p.Row(point), p.Time(point))
	if fault == nil || point == 0 {
		return fault
	}
	row, sound := make([]float64, g.Share.To), p.Time(point-1)
	for range 10 {
		middle := (sound + fault.Day) / 2
		p.At(row, mesh.Columns{To: len(row)}, middle)
		if earlier := check(row, middle); earlier != nil {
			fault = earlier
		} else {
			sound = middle
		}
	}
	return fault
}
