// Package particles simulates a finite population exactly, jump by jump (Algorithm 1).
//
// People in one cell are exchangeable, so the dynamics need only counts. Each responds to the empirical
// distribution, which moves at every jump. To spare working that out each time, candidates are drawn at rates
// that hold while the counts and the time stay in a box, and thinned (Lewis and Shedler, 1979).
package particles

import (
	"context"
	"math/rand/v2"

	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// Options describe a population.
type Options struct {
	// People is its size. With fewer Agents, those who are many move in batches of up to People/Agents, and
	// accounts are kept for a sample of so many.
	People, Agents int
	// Comply is free spread. Otherwise people respond to the stakes.
	Comply bool
	// Until RulesUntil the announcement is the model's fixed policy, whose rules watch this population.
	RulesUntil float64
}

// A Population runs one stretch of time after another. It can be used again after Start.
type Population struct {
	*model.Instant
	Options
	// Count is by cell, and Passed by edge.
	Count, Passed []int
	// Tallies follow some totals through every jump.
	Tallies []Tally
	// Accounts, if set, follows individuals.
	Accounts *Accounts
	// Aims reads the regulator's gauges.
	Aims model.Aims
	// Peaks has the highest reading of each limit that holds at every instant.
	Peaks []Peak
	// Running has an endless spell for each rule that is on, and Starts counts how often each has come on.
	Running []policy.Spell
	Starts  []int
	// Fault is the first formula that failed, if any. The population goes on regardless.
	Fault *model.Fault

	source rand.PCG
	random *rand.Rand
	// row holds the present instant. Fresh says that its actions and Rate are those of the present counts.
	row   []float64
	fresh bool
	// middle is that of the step under way, and personDays integrates the counts over the last stretch.
	middle     float64
	personDays []float64
	box        box
	watches    model.Evaluator
	switches   int
}

// New returns a population that is yet to be started.
func New(m *model.Model, o Options) *Population {
	p := &Population{
		Instant: model.NewInstant(m), Options: o, Count: make([]int, m.Cells()), Passed: make([]int, len(m.Edges)), Aims: m.NewAims(),
		Peaks: make([]Peak, len(m.Regulator.Limits)), Starts: make([]int, len(m.Policy.Rules)), row: make([]float64, m.AllStakes.To),
		personDays: make([]float64, m.Cells()), box: newBox(m, o), watches: m.NewEvaluator(&m.Watches),
	}
	p.random = rand.New(&p.source)
	return p
}

// Advance runs from a time to the end of a step of the controls, and returns the time reached. That is earlier if
// a rule has to switch, or if the context is done.
func (p *Population) Advance(ctx context.Context, from float64, c *model.Controls, step int) float64 {
	p.announce(from, c, step)
	t, to := from, c.Time[step+1]
	for i, n := range p.Count {
		p.personDays[i] = float64(n) * (to - from)
	}
	for boxes, switching := 1, false; t < to && !switching && (boxes%64 != 0 || ctx.Err() == nil); boxes++ {
		t, switching = p.runBox(t, to)
	}
	for i := 0; i < len(p.Count) && t < to; i++ {
		p.personDays[i] -= float64(p.Count[i]) * (to - t)
	}
	if p.Accounts != nil {
		p.Accounts.accrue(p, t)
		p.Accounts.book()
	}
	return t
}

// Mean loads the row in the middle of the stretch that has just been run, at its mean shares. Like that of Now,
// the row holds until the next call of a method.
func (p *Population) Mean(from, to float64) []float64 {
	if to > from {
		share, scale := p.Share.Of(p.row), 1/((to-from)*float64(p.People))
		for i, days := range p.personDays {
			share[i] = model.Clip(days*scale, 0, 1)
		}
	}
	p.SetTime(p.row, (from+to)/2, p.middle)
	p.behave()
	p.fresh = false
	return p.row
}

// Now loads the row of the present counts, at a time within a step of the controls.
func (p *Population) Now(t float64, c *model.Controls, step int) []float64 {
	p.announce(t, c, step)
	p.respond(t)
	return p.row
}

func (p *Population) announce(t float64, c *model.Controls, step int) {
	p.middle, p.fresh = (c.Time[step]+c.Time[step+1])/2, false
	copy(p.Announced.Of(p.row), c.Values[step])
	copy(p.AllStakes.Of(p.row), c.Stake[step])
	if p.ruled() {
		p.applyRules(t)
	} else {
		p.Running = p.Running[:0]
	}
	p.box.Announce(p.row)
}

// place sets the row's time and shares, and returns the latter.
func (p *Population) place(t float64) []float64 {
	share := p.Share.Of(p.row)
	for i, n := range p.Count {
		share[i] = float64(n) * p.box.unit
	}
	if len(p.Clock) > 0 {
		p.SetTime(p.row, t, p.middle)
		p.fresh = false
	}
	return share
}

// respond sets the row's actions, and Rate.
func (p *Population) respond(t float64) {
	if !p.fresh || len(p.Clock) > 0 {
		p.place(t)
		p.behave()
		p.fresh = true
	}
}

func (p *Population) behave() {
	if p.Options.Comply {
		p.Instant.Comply(p.row, p.Share.Of(p.row))
	} else {
		p.Respond(p.row, p.Share.Of(p.row))
	}
}

// runBox draws jumps until the counts or the time leave their box, or a rule has to switch. Waiting times have
// no memory, so the one that runs past the end can be dropped.
func (p *Population) runBox(t, end float64) (reached float64, switching bool) {
	const mostCandidates = 4096
	b := &p.box
	until := p.enclose(t, end)
	if b.alert && p.inspect(t) {
		return t, true
	}
	total := b.reach[len(b.reach)-1]
	wait, alert := 1/total, b.alert
	for range mostCandidates {
		last := t
		t += p.random.ExpFloat64() * wait
		if alert && len(p.Clock) > 0 && p.inspect(min(t, until)) {
			return p.crossing(last, min(t, until)), true
		}
		if !(t < until) {
			return until, false
		}
		k, height := b.pick(float64(p.source.Uint64()>>11) * 0x1p-53 * total)
		if height >= b.sure[k] && height*float64(b.batch[k]) >= p.flow(k, t) {
			continue
		}
		e := &p.Edges[k]
		p.jump(k, e, t, end)
		if p.Count[e.From] < b.fewest[e.From] || p.Count[e.To] > b.most[e.To] {
			break
		}
		if alert && p.inspect(t) {
			return t, true
		}
	}
	return t, false
}

// flow is the number of people who take an edge in a day.
func (p *Population) flow(k int, t float64) float64 {
	if k < p.Acting || p.Coefs.Machine.Depends != 0 {
		p.respond(t)
	}
	return float64(p.Count[p.Edges[k].From]) * p.Rate[k]
}

func (p *Population) jump(k int, e *model.Edge, t, end float64) {
	n := p.box.batch[k]
	if p.Accounts != nil {
		p.Accounts.move(p, k, n, t)
	}
	p.Count[e.From] -= n
	p.Count[e.To] += n
	p.Passed[k] += n
	p.fresh = false
	days := float64(n) * (end - t)
	p.personDays[e.From] -= days
	p.personDays[e.To] += days
	for j := range p.Tallies {
		w := &p.Tallies[j]
		if w.now += n * w.change[k]; w.now > w.Highest {
			w.Highest, w.When = w.now, t
		}
	}
}
