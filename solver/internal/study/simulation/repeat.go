package simulation

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
)

// A Repeat is what is kept of one population.
type Repeat struct {
	meanfield.Totals
	// Extinct says that nobody is left to pass the infection on, after at most a tenth of the mean field's.
	Extinct bool
	// Over says, for each of Ensemble.Ceilings, whether it was passed.
	Over []bool
	// By rule: how often it came on, and for how many days in all.
	Spells, DaysOn []float64

	payments []weighted
}

type weighted struct{ value, weight float64 }

// A worker runs one repeat after another.
type worker struct {
	*particles.Population
	ensemble *Ensemble
	repeat   *Repeat
	counts   []float32
	shown    model.Evaluator
	// before is Passed at the start of the stretch.
	before []int
	rates  []float64
}

func (w *worker) run(ctx context.Context, index int, sums []float64) {
	e, c := w.ensemble, &w.ensemble.controls
	r := &e.Repeats[index]
	w.repeat, r.DaysOn = r, make([]float64, len(w.Starts))
	w.counts = make([]float32, len(e.Times)*w.States)
	e.counts[index] = w.counts
	r.Reset(w.Model)
	w.Start(e.options.Seed, uint64(index), c.Start)
	clear(w.before)
	time := 0
	for step, end := range c.Time[1:] {
		t := c.Time[step]
		for ; e.Times[time] < (t+end)/2; time++ {
			w.record(sums, time, w.Now(t, c, step))
		}
		for t < end {
			if w.Fault != nil || ctx.Err() != nil {
				return
			}
			from := t
			t = w.Advance(ctx, from, c, step)
			w.tally(from, t)
		}
	}
	row := w.Now(w.Days, c, len(c.Values)-1)
	for ; time < len(e.Times); time++ {
		w.record(sums, time, row)
	}
	w.conclude(row)
}

// tally adds the costs of a stretch, at its mean shares.
func (w *worker) tally(from, to float64) {
	r, row, days := w.repeat, w.Mean(from, to), to-from
	share, discounted := w.Share.Of(row), days*w.PresentValue((from+to)/2)
	if w.Priced {
		// Transitions cost and pay as often as they were taken, and not as often as was to be expected.
		expected := append(w.rates[:0], w.Rate...)
		for k, e := range w.Edges {
			if exposed := days * share[e.From] * float64(w.People); exposed > 0 {
				w.Rate[k], w.before[k] = float64(w.Passed[k]-w.before[k])/exposed, w.Passed[k]
			}
		}
		w.rates = expected
		defer copy(w.Rate, expected)
	}
	r.AddDays(w.Instant, discounted, row)
	r.AddTerms(w.Model, &w.Aims, discounted, row, false)
	for k := range r.Limits {
		if limit := &w.Regulator.Limits[k]; limit.InTotal && (from+to)/2 > w.Regulator.From {
			r.Limits[k].Value += days * w.Aims.Read(&limit.Gauge, row, share)
		}
	}
	for _, spell := range w.Running {
		r.DaysOn[spell.Rule] += days
	}
}

// record adds the present row to the sums of one report time.
func (w *worker) record(sums []float64, time int, row []float64) {
	e, r, share := w.ensemble, w.repeat, w.Share.Of(row)
	sum := e.record(sums, time)
	floats.Add(e.Level.Of(sum), w.Level.Of(row))
	floats.Add(e.Share.Of(sum), share)
	floats.Add(e.Action.Of(sum), w.Action.Of(row))
	floats.Add(e.Shown.Of(sum), w.shown.At(row, share))
	sum[e.Incidence.From] += w.Incidence(share)
	for k, n := range w.Passed {
		sum[e.Passed.From+k] += float64(n) / float64(w.People)
	}
	for k, reading := range r.Limits {
		if limit := &w.Regulator.Limits[k]; !limit.InTotal {
			reading.Value = w.Aims.Read(&limit.Gauge, row, share)
		}
		sum[e.Limits.From+k] += reading.Value
	}
	for state := range w.States {
		total := 0
		for _, n := range w.Count[state*w.Groups : (state+1)*w.Groups] {
			total += n
		}
		w.counts[time*w.States+state] = float32(total)
	}
}

// conclude completes the repeat, given the row at the horizon.
func (w *worker) conclude(row []float64) {
	e, r, people, carriers := w.ensemble, w.repeat, float64(w.People), 0
	for i, n := range w.Count {
		if w.Carrier[i] {
			carriers += n
		}
	}
	for _, n := range w.Passed[:w.Contacts] {
		r.Infections += float64(n) / people
	}
	r.AddEnd(w.Model, &w.Aims, row)
	r.Peak, r.PeakDay = float64(w.Tallies[0].Highest)/people, w.Tallies[0].When
	r.Extinct = carriers == 0 && r.Infections <= 0.1*e.solution.Infections
	for j, k := range e.Ceilings {
		r.Over = append(r.Over, float64(w.Tallies[j+1].Highest)/people > w.Regulator.Terms[k].Above*(1+1e-12))
	}
	for k, peak := range w.Peaks {
		if !w.Regulator.Limits[k].InTotal {
			r.Limits[k] = meanfield.Reading(peak)
		}
	}
	for _, n := range w.Starts {
		r.Spells = append(r.Spells, float64(n))
	}
	w.pay(w.Share.Of(row))
}

// pay totals what people are paid, as a present value, and keeps a sample for the histogram.
func (w *worker) pay(final []float64) {
	const mostSampled = 400_000
	e, r, s, discount := w.ensemble, w.repeat, w.ensemble.solution, w.PresentValue(w.Days)
	// paid is all that goes to someone who ends in a cell with the account y.
	paid := func(cell int, y float64) float64 { return discount*w.Payment[cell] - y }
	switch s.Pay {
	case meanfield.PolicyPayment:
		r.PayByPolicy(w.Model, final)
	case meanfield.FlatPayment:
		flat := s.Payment - s.Paid
		r.Payment, r.AgentCost = flat+r.Paid, r.Gross()-r.Paid-w.Utility(flat)
		paid = func(_ int, y float64) float64 { return flat - y }
	case meanfield.AccountPayment:
		paid = func(cell int, y float64) float64 { return w.Money(discount*w.FinalCost[cell] - y) }
		r.AgentCost = r.Gross()
	}
	if w.Accounts == nil {
		for i, share := range final {
			if share > 0 {
				r.payments = append(r.payments, weighted{paid(i, 0), share})
			}
		}
		return
	}
	stride := int32(w.Agents/max(1, mostSampled/len(e.Repeats))) + 1
	offset := int32(math.Mod(r.Infections*float64(w.People), float64(stride)))
	w.Accounts.Each(func(agent int32, cell int, y float64) {
		if s.Pay == meanfield.AccountPayment {
			r.Payment += paid(cell, y) / float64(w.Agents)
			r.AgentCost -= (discount*w.FinalCost[cell] - y) / float64(w.Agents)
		}
		if agent%stride == offset {
			r.payments = append(r.payments, weighted{paid(cell, y), 1})
		}
	})
}
