package solver_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
)

// A replay follows a result's public curves through the second statement of the model. It starts afresh from the
// reported shares at each report time, so that what interpolating the actions costs does not grow with the epidemic.
type replay struct {
	*world
	result *solver.Result
	// from is the day on which an optimum takes over, and on which limits begin to count.
	from float64
	// Each step has an instant at its start, its middle and its end.
	steps [][3]*instant
	// defect sums by how much the shares missed the reported ones at the end of each interval, and moved how far
	// they went.
	defect, moved float64
}

func newReplay(s solver.Scenario, r *solver.Result) *replay {
	if r.Regime == solver.NoPolicy {
		s = s.WithoutPolicy()
	}
	p := &replay{world: newWorld(s), result: r}
	p.from = p.constant(s.Regulator.From, 0, 0)
	for k := range r.Time[1:] {
		p.cross(k)
	}
	return p
}

func (p *replay) reportedShares(k int) grid {
	return p.byState(func(i, g int) float64 { return p.result.Series[i*len(p.size)+g].Share[k] })
}

// cross runs through one interval between report times.
func (p *replay) cross(k int) {
	from, to := p.result.Time[k], p.result.Time[k+1]
	now := p.instantAt(k, from, p.reportedShares(k))
	parts := math.Ceil(max(1, 2*(to-from), (to-from)*now.fastestExit()))
	h := (to - from) / parts / 2
	for range int(parts) {
		step := [3]*instant{now}
		for half := 1; half <= 2; half++ {
			share := rungeKutta(now.share, h, func(at int, share grid) grid {
				stage := p.instantAt(k, now.day+float64(at)*h/2, share)
				return stage.drift(stage.conduct, share)
			})
			now = p.instantAt(k, now.day+h, share)
			step[half] = now
		}
		for _, at := range step {
			at.price()
		}
		p.steps = append(p.steps, step)
	}
	end := slices.Concat(p.reportedShares(k + 1)...)
	p.defect += floats.Distance(end, slices.Concat(now.share...), 1)
	p.moved += floats.Distance(end, slices.Concat(p.reportedShares(k)...), 1)
}

func (now *instant) fastestExit() (fastest float64) {
	exit := now.world.byState(nil)
	for e, i := range now.world.from {
		for g := range exit[i] {
			exit[i][g] += now.scaled[e][g] + now.fixed[e][g]
			fastest = max(fastest, exit[i][g])
		}
	}
	return fastest
}

// rungeKutta takes one classical step. The rate is asked for at the start (0), the middle (1) and the end (2).
func rungeKutta(x grid, h float64, rate func(at int, x grid) grid) grid {
	moved := func(x grid, by float64, slope grid) grid {
		return newGrid(len(x), len(x[0]), func(i, g int) float64 { return x[i][g] + by*slope[i][g] })
	}
	a := rate(0, x)
	b := rate(1, moved(x, h/2, a))
	c := rate(1, moved(x, h/2, b))
	d := rate(2, moved(x, h, c))
	return moved(moved(moved(moved(x, h/6, a), h/3, b), h/3, c), h/6, d)
}

// instantAt is the world on a day within the k-th interval, at some shares. It is yet to be priced.
func (p *replay) instantAt(k int, day float64, share grid) *instant {
	r, groups, read := p.result, len(p.size), p.reader(k, day)
	now := &instant{situation: situation{world: p.world, day: day, piece: (r.Time[k] + r.Time[k+1]) / 2, share: share}}
	now.levers, now.level = p.announce(now.piece, r.Spells)
	if r.Contract != nil && now.piece > p.from {
		now.level = p.byState(func(i, g int) float64 { return max(read(r.Series[i*groups+g].Level), 0) })
		for _, curve := range r.Varying {
			if curve.Lever {
				now.levers[curve.Name] = read(curve.Values)
			}
		}
	}
	now.contact = p.byState(func(i, g int) float64 { return clipped(read(r.Series[i*groups+g].Contact)) })
	now.uptake = p.byTransition(func(e, g int) float64 { return clipped(read(r.Flows[e*groups+g].Uptake)) })
	now.pay = p.byState(func(i, g int) float64 { return read(r.Series[i*groups+g].Pay) })
	now.stake = p.byTransition(func(e, g int) float64 { return read(r.Flows[e*groups+g].Stake) })
	now.spread()
	return now
}

// reader interpolates curves through up to four report times around the k-th interval, none beyond a change.
// A curve that is absent is 0.
func (p *replay) reader(k int, day float64) func(curve []float64) float64 {
	times := p.result.Time
	changes := func(j int) bool { return slices.Contains(p.result.Changes, times[j]) }
	first, last := k, k
	for range 3 {
		later, earlier := last+1 < len(times) && !changes(last+1), first > 0 && !changes(first)
		if later && (!earlier || last-k <= k-first+1) {
			last++
		} else if earlier {
			first--
		}
	}
	weights := slices.Repeat([]float64{1}, last+1-first)
	for j := range weights {
		for other := first; other <= last; other++ {
			if other != first+j {
				weights[j] *= (day - times[other]) / (times[first+j] - times[other])
			}
		}
	}
	return func(curve []float64) float64 {
		if curve == nil {
			return 0
		}
		return floats.Dot(weights, curve[first:last+1])
	}
}

// reported is the world at one report time, just as the result has it.
func (p *replay) reported(k int) *instant {
	return p.instantAt(min(k, len(p.result.Time)-2), p.result.Time[k], p.reportedShares(k))
}

func (p *replay) end() *instant { return p.steps[len(p.steps)-1][2] }

func (p *replay) discounted(day float64) float64 { return math.Exp(-p.discount * day) }

// integral is by Simpson's rule.
func (p *replay) integral(f func(now *instant) float64) (total float64) {
	for _, step := range p.steps {
		total += (step[2].day - step[0].day) / 6 * (f(step[0]) + 4*f(step[1]) + f(step[2]))
	}
	return total
}

func (p *replay) presentValue(f func(now *instant) float64) float64 {
	return p.integral(func(now *instant) float64 { return p.discounted(now.day) * f(now) })
}

// highest looks between the instants too, through the parabola of each step.
func (p *replay) highest(since float64, f func(now *instant) float64) float64 {
	highest := math.Inf(-1)
	for _, step := range p.steps {
		if a, b, c := f(step[0]), f(step[1]), f(step[2]); step[1].day > since {
			if highest = max(highest, a, b, c); math.Abs(c-a) < 2*(2*b-a-c) {
				highest = max(highest, b+(c-a)*(c-a)/(8*(2*b-a-c)))
			}
		}
	}
	return highest
}

// mean weighs something by the shares.
func mean(share grid, f func(i, g int) float64) (total float64) {
	for i, row := range share {
		for g, p := range row {
			total += p * f(i, g)
		}
	}
	return total
}

// overFlows weighs something by the flows through the transitions.
func (now *instant) overFlows(f func(e, g int) float64) float64 {
	w := now.world
	return mean(w.byTransition(func(e, g int) float64 { return now.share[w.from[e]][g] * now.rate(now.conduct, e, g) }), f)
}

// terminal is u(T). A full contract refunds what it says, and a flat payment is the same for all.
func (p *replay) terminal() grid {
	return p.byState(func(i, g int) float64 {
		cost := p.constant(p.States[i].FinalCost, g, 0)
		switch contract := p.result.Contract; {
		case contract == nil:
			return cost - p.utility(p.constant(entryOf(p.Policy.Payment, p.States[i].Name), g, 0))
		case contract.End != nil:
			return cost - contract.End[i*len(p.size)+g]
		}
		return cost
	})
}

// values returns u at the start of each step, and at the horizon, for someone who acts as told.
func (p *replay) values(act func(step, at int, u grid) conduct) []grid {
	u := make([]grid, len(p.steps)+1)
	u[len(p.steps)] = p.terminal()
	for k, step := range slices.Backward(p.steps) {
		u[k] = rungeKutta(u[k+1], step[2].day-step[0].day, func(at int, u grid) grid {
			return step[2-at].valueRate(act(k, 2-at, u), u)
		})
	}
	return u
}

func (p *replay) playedValues() []grid {
	return p.values(func(step, at int, _ grid) conduct { return p.steps[step][at].conduct })
}

// exploitability is what one person gains by the best response. Under an optimum that keeps the past, it counts from
// the day that it takes over. With alike states the response depends on one's own chances, and is found by iteration.
func (p *replay) exploitability() (gain float64) {
	first := 0
	if p.result.Contract != nil {
		first = slices.IndexFunc(p.steps, func(step [3]*instant) bool { return step[1].day > p.from })
	}
	start, played := p.steps[first][0], p.playedValues()[first]
	beliefs, acts := make([][3]grid, len(p.steps)), make([][3]conduct, len(p.steps))
	for k, step := range p.steps {
		beliefs[k] = [3]grid{step[0].share, step[1].share, step[2].share}
	}
	for range 30 {
		best := p.values(func(step, at int, u grid) conduct {
			acts[step][at] = p.steps[step][at].bestConduct(u, beliefs[step][at])
			return acts[step][at]
		})[first]
		before := gain
		gain = max(gain, p.discounted(start.day)*mean(start.share, func(i, g int) float64 { return played[i][g] - best[i][g] }))
		if p.Alike == nil || gain < 1.0001*before+1e-7 {
			break
		}
		for k, own := first, start.share; k < len(p.steps); k++ {
			step := p.steps[k]
			next := rungeKutta(own, step[2].day-step[0].day, func(at int, own grid) grid { return step[at].drift(acts[k][at], own) })
			beliefs[k], own = [3]grid{own, p.byState(func(i, g int) float64 { return (own[i][g] + next[i][g]) / 2 }), next}, next
		}
	}
	return gain
}

// contractPayment is the mean of what a full contract's accounts pay out, from its reported terms.
func (p *replay) contractPayment() float64 {
	contract, groups, a := p.result.Contract, len(p.size), p.aversion
	start := p.steps[0][0].share
	opening := func(i, g int) float64 { return -contract.Start[i*groups+g] }
	refund := func(i, g int) float64 { return p.constant(p.States[i].FinalCost, g, 0) - p.terminal()[i][g] }
	if a == 0 {
		return mean(start, opening) + p.discounted(p.days)*mean(p.end().share, refund) + p.presentValue(func(now *instant) float64 {
			return mean(now.share, func(i, g int) float64 { return now.pay[i][g] }) - now.overFlows(func(e, g int) float64 { return now.stake[e][g] })
		})
	}
	// m is E[exp(a·balance)] over those in each state.
	m := p.byState(func(i, g int) float64 { return start[i][g] * math.Exp(a*opening(i, g)) })
	for _, step := range p.steps {
		m = rungeKutta(m, step[2].day-step[0].day, func(at int, m grid) grid {
			now := step[at]
			change := p.byState(func(i, g int) float64 { return a * now.pay[i][g] * m[i][g] })
			for e, from := range p.world.from {
				for g := range p.size {
					flow := m[from][g] * now.rate(now.conduct, e, g)
					change[from][g] -= flow
					change[p.to[e]][g] += flow * math.Exp(-a*now.stake[e][g])
				}
			}
			return change
		})
	}
	return (mean(m, func(i, g int) float64 { return math.Exp(a * refund(i, g)) }) - 1) / a
}
