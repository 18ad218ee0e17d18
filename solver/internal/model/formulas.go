package model

import (
	"slices"
	"sort"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/numeric/mesh"
)

// Formulas is a vector of numbers, of which a program overwrites those that vary.
type Formulas struct {
	Values  []float64
	Program *formula.Program
}

// An Evaluator follows some formulas from instant to instant. Each goroutine needs its own.
type Evaluator struct {
	// Values are those of the last instant.
	Values []float64
	// Bar holds the weights on them that VJP takes back.
	Bar     []float64
	Machine formula.Machine

	source        *Formulas
	inputs, lever mesh.Columns
	share         mesh.Columns
}

// NewEvaluator returns an evaluator of some of the model's formulas.
func (m *Model) NewEvaluator(f *Formulas) Evaluator {
	e := Evaluator{Values: slices.Clone(f.Values), Machine: f.Program.NewMachine(), source: f, inputs: m.Inputs, lever: m.Lever, share: m.Share}
	e.Bar = make([]float64, len(f.Values))
	return e
}

// Reload takes up the numbers that the model now has.
func (e *Evaluator) Reload() {
	copy(e.Values, e.source.Values)
	e.Machine.Reload()
}

// At returns the values at a row's inputs and some shares.
func (e *Evaluator) At(row, share []float64) []float64 {
	if e.Machine.Depends != 0 {
		e.run(row, share)
	}
	return e.Values
}

// run reports whether the values may have changed.
func (e *Evaluator) run(row, share []float64) bool {
	return e.Machine.Run(e.Values, e.inputs.Of(row), e.lever.Len(), share)
}

// VJP adds to a row of derivatives the gradient of Bar·Values in the levers and the shares.
func (e *Evaluator) VJP(bar []float64) { e.Machine.VJP(e.lever.Of(bar), e.share.Of(bar), e.Bar) }

// A Series is a number that depends on time alone: Before until Days[0], and Values[k] from Days[k] on.
// Without Days it is the day itself.
type Series struct {
	Before       float64
	Days, Values []float64
	// Gradual draws straight lines from each day to the next.
	Gradual bool
}

// At is the value at time t of the piece that holds another time. So the end of a piece has its own value,
// and not that after the jump.
func (s *Series) At(t, within float64) float64 {
	next := sort.Search(len(s.Days), func(k int) bool { return within < s.Days[k] })
	switch {
	case s.Days == nil:
		return t
	case next == 0:
		return s.Before
	case !s.Gradual || next == len(s.Days):
		return s.Values[next-1]
	}
	along := (t - s.Days[next-1]) / (s.Days[next] - s.Days[next-1])
	return s.Values[next-1] + along*(s.Values[next]-s.Values[next-1])
}

// SetTime fills a row's Time columns, as Series.At does.
func (m *Model) SetTime(row []float64, t, within float64) {
	for k := range m.Clock {
		row[k] = m.Clock[k].At(t, within)
	}
}

// AppendBreaks appends the days on which some series jumps or bends, with repeats and in no order.
func (m *Model) AppendBreaks(days []float64) []float64 {
	for k, s := range m.Clock {
		// The groups of one parameter share their days.
		if k == 0 || !slices.Equal(s.Days, m.Clock[k-1].Days) {
			days = append(days, s.Days...)
		}
	}
	return days
}

// UsesDay reports whether some formula reads the day itself, and so may change at any time.
func (m *Model) UsesDay() bool {
	return slices.ContainsFunc(m.Clock, func(s Series) bool { return s.Days == nil })
}
