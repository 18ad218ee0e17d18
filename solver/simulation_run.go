package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
	"cordon/solver/spec/keys"
)

// A simulator draws populations under the controls of a mean-field solution.
type simulator struct {
	*job
	agents   int
	solution *meanfield.Solution
	controls model.Controls
	// Every stride-th time of the controls is one of times, at which the populations are recorded.
	times  []float64
	stride int
	// ceilings lists the cost terms that have one.
	ceilings []int

	repeats []repeat
	// The sums over the repeats are whole numbers, so that the order in which they end cannot matter.
	summing                 sync.Mutex
	count, passed, contacts []int64
	populations             sync.Pool
}

// contactUnit is the resolution of the summed contact factors.
const contactUnit = 1 << 40

// A repeat is what is kept of one population.
type repeat struct {
	meanfield.Totals
	// counts holds the agents in each state, time by time.
	counts   []int32
	over     []bool
	extinct  bool
	payments []weighted
}

type weighted struct{ value, weight float64 }

// refuseFormat2 refuses what particles cannot follow yet.
func (j *job) refuseFormat2(key string) error {
	if keys.Format(j.scenario) > 1 {
		return badInput(key, "simulations and networks do not take the keys of format 2 yet; use the default method, ode")
	}
	return nil
}

func (j *job) simulate() (*Result, error) {
	if err := j.refuseFormat2("kind"); err != nil {
		return nil, err
	}
	s, err := newSimulator(j)
	if err != nil {
		return nil, err
	}
	err = j.onAllCores("Simulating", len(s.repeats), func(ctx context.Context, i int) (float64, error) {
		s.repeats[i] = s.run(ctx, uint64(i))
		return s.repeats[i].Infections, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return s.report(), nil
}

func newSimulator(j *job) (*simulator, error) {
	const defaultAgents, largestByDefault, defaultRepeats, leastSteps = 10_000, 100_000, 100, 400
	s := &simulator{job: j, agents: cmp.Or(j.settings.Agents, int(math.Round(min(j.program.Population, largestByDefault))), defaultAgents)}
	repeats := cmp.Or(j.settings.Repeats, defaultRepeats)
	err := cmp.Or(wholeWithin("agents", s.agents, maxAgents), wholeWithin("repeats", repeats, maxRepeats))
	if err != nil {
		return nil, err
	}
	if s.solution, err = j.solution(j.settings.Regime); err != nil {
		return nil, err
	}
	m := j.model
	s.times = s.solution.Times()
	if err := wholeWithin("repeats", repeats, maxBandValues/(m.States*len(s.times))); err != nil {
		return nil, err
	}
	s.stride = (leastSteps-1)/(len(s.times)-1) + 1
	grid := []float64{0}
	for k, end := range s.times[1:] {
		for part := s.stride - 1; part >= 0; part-- {
			grid = append(grid, end-(end-s.times[k])*float64(part)/float64(s.stride))
		}
	}
	s.controls, s.repeats = s.solution.Controls(grid), make([]repeat, repeats)
	for k := 0; k < len(s.controls.Stake) && j.settings.Regime == FreeSpread; k++ {
		clear(s.controls.Stake[k])
	}
	s.count, s.contacts = make([]int64, len(s.times)*m.Cells()), make([]int64, len(s.times)*m.Cells())
	s.passed = make([]int64, len(s.times)*len(m.Edges))
	for k, term := range m.Regulator.Terms {
		if term.Above > 0 && !term.Final {
			s.ceilings = append(s.ceilings, k)
		}
	}
	return s, nil
}

func wholeWithin(key string, n, most int) error {
	if n < 1 || n > most {
		return badInput(key, fmt.Sprintf("the value is %d; give one from 1 to %d", n, most))
	}
	return nil
}

// newPopulation reuses one from an earlier repeat, as its accounts can fill a hundred megabytes.
func (s *simulator) newPopulation() *particles.Population {
	if p, ok := s.populations.Get().(*particles.Population); ok {
		return p
	}
	m := s.model
	p := particles.New(m, s.agents)
	p.Watches = []particles.Watch{particles.NewWatch(m, m.InfectiousCells)}
	for _, k := range s.ceilings {
		p.Watches = append(p.Watches, particles.NewWatch(m, m.Regulator.Terms[k].Cells))
	}
	if s.solution.Pay == meanfield.AccountPayment {
		p.Accounts = particles.NewAccounts(m, s.agents)
	}
	return p
}

func (s *simulator) run(ctx context.Context, index uint64) repeat {
	m, c, p := s.model, s.controls, s.newPopulation()
	defer s.populations.Put(p)
	p.Start(s.settings.Seed, index, c.Start)
	r := repeat{counts: make([]int32, len(s.times)*m.States)}
	r.Reset(m)
	aims := m.NewAims()
	for k := 0; k < len(c.Values) && ctx.Err() == nil; k++ {
		if k%s.stride == 0 {
			s.record(&r, p, k/s.stride, k)
		}
		p.Step(ctx, c.Time[k], c.Time[k+1], c.Values[k], c.Stake[k])
		row := p.AtMean()
		r.AddDays(p.Instant, c.Time[k+1]-c.Time[k], row)
		r.AddTerms(m, &aims, c.Time[k+1]-c.Time[k], row, false)
	}
	if ctx.Err() == nil {
		s.record(&r, p, len(s.times)-1, len(c.Values)-1)
		s.conclude(&r, p)
	}
	return r
}

// record notes the population at one report time, under the controls of a step.
func (s *simulator) record(r *repeat, p *particles.Population, time, step int) {
	m, choices := s.model, p.ContactsNow(s.controls.Values[step], s.controls.Stake[step])
	s.summing.Lock()
	defer s.summing.Unlock()
	for i, n := range p.Count {
		r.counts[time*m.States+i/m.Groups] += int32(n)
		s.count[time*m.Cells()+i] += int64(n)
		s.contacts[time*m.Cells()+i] += int64(choices[i] * contactUnit)
	}
	for k, n := range p.Passed {
		s.passed[time*len(m.Edges)+k] += int64(n)
	}
}

func (s *simulator) conclude(r *repeat, p *particles.Population) {
	m, unit := s.model, 1/float64(s.agents)
	final, carriers := make([]float64, m.Cells()), 0
	for i, n := range p.Count {
		if final[i] = float64(n) * unit; m.Carrier[i] {
			carriers += n
		}
	}
	for _, n := range p.Passed[:m.Contacts] {
		r.Infections += float64(n) * unit
	}
	row, aims := make([]float64, m.Share.To), m.NewAims()
	copy(m.Share.Of(row), final)
	r.AddEnd(m, &aims, row)
	r.Peak, r.PeakDay = float64(p.Watches[0].Highest)*unit, p.Watches[0].When
	r.extinct = carriers == 0 && r.Infections <= 0.1*s.solution.Infections
	for j, k := range s.ceilings {
		r.over = append(r.over, float64(p.Watches[j+1].Highest)*unit > m.Regulator.Terms[k].Above*(1+1e-12))
	}
	s.pay(r, p, final)
}

// pay totals what every agent is paid, and keeps a sample for the histogram.
func (s *simulator) pay(r *repeat, p *particles.Population, final []float64) {
	const mostSampled = 400_000
	m, unit := s.model, 1/float64(s.agents)
	r.AgentCost = r.Illness + r.Deviation
	add := func(payment, utility, weight float64) {
		r.Payment, r.AgentCost = r.Payment+weight*payment, r.AgentCost-weight*utility
	}
	switch s.solution.Pay {
	case meanfield.AccountPayment:
		stride := int32(s.agents/max(1, mostSampled/len(s.repeats))) + 1
		offset := int32(r.Infections*float64(s.agents)) % stride
		p.Accounts.Each(func(agent int32, _ int, y float64) {
			if add(m.Money(-y), -y, unit); agent%stride == offset {
				r.payments = append(r.payments, weighted{m.Money(-y), 1})
			}
		})
	case meanfield.FlatPayment:
		add(s.solution.Payment, m.Utility(s.solution.Payment), 1)
		r.payments = []weighted{{s.solution.Payment, 1}}
	default:
		for i, share := range final {
			if add(m.Payment[i], m.Utility(m.Payment[i]), share); share > 0 {
				r.payments = append(r.payments, weighted{m.Payment[i], share})
			}
		}
	}
}
