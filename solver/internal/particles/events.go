package particles

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// A Tally keeps the highest number of people that some cells have held together.
type Tally struct {
	Highest int
	When    float64

	cells, change []int
	now           int
}

// NewTally returns a tally of some cells.
func NewTally(m *model.Model, cells []int) Tally {
	w, counted := Tally{cells: cells, change: make([]int, len(m.Edges))}, make([]int, m.Cells())
	for _, i := range cells {
		counted[i] = 1
	}
	for k, e := range m.Edges {
		w.change[k] = counted[e.To] - counted[e.From]
	}
	return w
}

func (w *Tally) start(p *Population) {
	w.now = 0
	for _, i := range w.cells {
		w.now += p.Count[i]
	}
	w.Highest, w.When = w.now, p.Begin
}

// A Peak is the highest value of a gauge, and its day.
type Peak struct{ Value, Day float64 }

// ruled reports whether rules are in force during the step under way.
func (p *Population) ruled() bool { return len(p.Starts) > 0 && p.middle < p.RulesUntil }

// limited reports whether a limit bounds each instant of the step under way.
func (p *Population) limited(l *model.Limit) bool { return !l.InTotal && p.middle > p.Regulator.From }

// needsInspection bounds the gauges and the watches over the box.
func (p *Population) needsInspection() bool {
	b := &p.box
	b.aims.Over(b.Low, b.High)
	alert := !b.Coefs.Sound || !b.aims.Sound
	for k := range p.Peaks {
		limit := &p.Regulator.Limits[k]
		alert = alert || p.limited(limit) && b.aims.High[limit.Slot] > p.Peaks[k].Value
	}
	if alert || !p.ruled() {
		return alert
	}
	b.watches.Over(b.Low, b.High)
	return !b.watches.Sound || p.dueRule(b.watches.Low) >= 0 || p.dueRule(b.watches.High) >= 0
}

// inspect looks for faults and new peaks at the present counts, and reports whether a rule has to switch. In that
// case the instant is left to be looked at under the new announcement.
func (p *Population) inspect(t float64) (switching bool) {
	share := p.place(t)
	if p.ruled() && p.dueRule(p.watch(t, share)) >= 0 {
		return true
	}
	if !p.box.Coefs.Sound {
		p.Evaluate(p.row, share)
		p.Fault = cmp.Or(p.Fault, p.Coefs.Check(t, model.Anything))
	}
	readings := p.Aims.At(p.row, share)
	if !p.box.aims.Sound {
		p.Fault = cmp.Or(p.Fault, p.Aims.Check(t, model.Anything))
	}
	for k := range p.Peaks {
		if limit := &p.Regulator.Limits[k]; p.limited(limit) && readings[limit.Slot] > p.Peaks[k].Value {
			p.Peaks[k] = Peak{readings[limit.Slot], t}
		}
	}
	return false
}

func (p *Population) watch(t float64, share []float64) []float64 {
	values := p.watches.At(p.row, share)
	p.Fault = cmp.Or(p.Fault, p.watches.Check(t, model.Anything))
	return values
}

// dueRule returns the first rule that has to switch at some values of the watches, or −1. Whole people can stand
// exactly at a threshold: that stops a rule, and does not start one.
func (p *Population) dueRule(watch []float64) int {
	for r := 0; r < len(watch) && p.switches <= model.MaxSwitches; r++ {
		on, rounding := p.spell(r) >= 0, 1e-13*math.Abs(watch[r])
		if margin := p.Policy.Rules[r].Margin(watch[r], on); margin > rounding || on && margin >= -rounding {
			return r
		}
	}
	return -1
}

func (p *Population) spell(rule int) int {
	return slices.IndexFunc(p.Running, func(s policy.Spell) bool { return s.Rule == rule })
}

// applyRules switches the rules that are due, and sets the row's announcement.
func (p *Population) applyRules(t float64) {
	for share := p.place(t); ; {
		p.Policy.Announce(p.Announced.Of(p.row), p.middle, p.Running)
		rule := p.dueRule(p.watch(t, share))
		if rule < 0 {
			return
		}
		if at := p.spell(rule); at >= 0 {
			p.Running = slices.Delete(p.Running, at, at+1)
		} else {
			p.Running = append(p.Running, policy.Spell{Rule: rule, From: math.Inf(-1), To: math.Inf(1)})
			p.Starts[rule]++
		}
		if p.switches++; p.switches > model.MaxSwitches {
			p.Fault = cmp.Or(p.Fault, model.EndlessSwitching(rule, t))
		}
	}
}

// crossing finds, by bisection, when a watch of the time made a rule due between two jumps.
func (p *Population) crossing(before, after float64) float64 {
	for range 40 {
		if middle := (before + after) / 2; p.dueRule(p.watch(middle, p.place(middle))) >= 0 {
			after = middle
		} else {
			before = middle
		}
	}
	return after
}
