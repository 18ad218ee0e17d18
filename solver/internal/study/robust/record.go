package robust

import (
	"context"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
)

// A Record holds means over the draws that did not fail. Final is nil if all did.
type Record struct {
	meanfield.Totals
	Final         []float64
	R0, YearsLost float64
	// Kept has the share of those draws that keep each limit.
	Kept   []float64
	Failed int
}

// An entry is the record of one draw.
type entry = Record

func newEntry(w *study.Worker, s *meanfield.Solution) *entry {
	e := &entry{Totals: s.Totals, Final: slices.Clone(s.Final()), R0: w.R0(), YearsLost: s.Model.YearsLostBy(s.Final()), Kept: make([]float64, len(s.Limits))}
	e.Terms, e.Limits = slices.Clone(s.Terms), slices.Clone(s.Limits)
	for k, reading := range s.Limits {
		if s.Model.Regulator.Limits[k].Kept(reading.Value) {
			e.Kept[k] = 1
		}
	}
	return e
}

// record solves some draws under a plan or, without one, under the fixed policy.
func (j *Job) record(ctx context.Context, table draws.Table, held *meanfield.Held, meter *study.Meter) (Record, error) {
	return Mean(ctx, study.Subject{Scenario: j.Scenario, Names: table.Names, Adapts: true, Held: held}, j.Model, table, meter)
}

// Mean solves a subject for some draws. m is any model of its shape.
func Mean(ctx context.Context, subject study.Subject, m *model.Model, table draws.Table, meter *study.Meter) (Record, error) {
	entries := make([]*entry, len(table.Rows))
	crew := study.NewCrew(subject.NewWorker)
	err := crew.Each(ctx, len(entries), func(ctx context.Context, w *study.Worker, i int) error {
		// A limit is kept to a thousandth, which an epidemic's growth takes this tolerance to tell.
		s, err := w.Solve(ctx, table.Rows[i], meanfield.Options{Tolerance: 1e-5, Care: meanfield.Adapted})
		if meter.Step(0); err == nil && s.Verdict == meanfield.Converged {
			entries[i] = newEntry(w, s)
		} else if _, invalid := study.Invalid(err); !invalid {
			return err
		}
		return nil
	})
	return average(m, entries), err
}

// average takes nil entries as failed.
func average(m *model.Model, entries []*entry) (r Record) {
	solved := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e == nil })
	if r.Failed = len(entries) - len(solved); len(solved) == 0 {
		return r
	}
	part := 1 / float64(len(solved))
	r.Final, r.Kept = make([]float64, m.Cells()), make([]float64, len(m.Regulator.Limits))
	r.Terms, r.Limits = make([]float64, len(m.Regulator.Terms)), make([]meanfield.Reading, len(m.Regulator.Limits))
	for _, e := range solved {
		r.Add(part, &e.Totals)
		vec.AddScaled(r.Final, r.Final, part, e.Final)
		vec.AddScaled(r.Kept, r.Kept, 1, e.Kept)
		r.R0, r.YearsLost = r.R0+part*e.R0, r.YearsLost+part*e.YearsLost
	}
	for k := range r.Kept {
		r.Kept[k] /= float64(len(solved))
	}
	return r
}
