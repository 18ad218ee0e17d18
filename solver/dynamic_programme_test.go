package solver_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cordon/solver"
	"cordon/solver/internal/numeric/boxmin"
)

// A longEpidemic is an SIRS model under the full contract. With only two states that matter, dynamic programming
// finds the best timing of its waves, where a search from a few starts may not.
type longEpidemic struct {
	days, first, beta, gamma, waning float64
	// weight is that of the susceptible, illness the daily cost of the infected, and crowding the weight of I².
	weight, illness, crowding float64
	adviceS, adviceI          float64
}

func randomLongEpidemic(seed uint64) longEpidemic {
	d := drawer{Rand: rand.New(rand.NewPCG(seed, 3))}
	e := longEpidemic{
		days: math.Round(d.uniform(365, 730)), first: d.logUniform(1e-4, 0.02), gamma: d.uniform(0.08, 0.25),
		weight: d.logUniform(1, 10), illness: d.logUniform(0.3, 4), adviceS: d.logUniform(0.2, 4), adviceI: d.logUniform(0.2, 4),
	}
	if e.beta = e.gamma * d.uniform(1.4, 4); d.chance(0.75) {
		e.waning = d.logUniform(0.001, 0.008)
	}
	if d.chance(0.3) {
		e.crowding = d.logUniform(1, 50)
	}
	return e
}

func (e longEpidemic) scenario() solver.Scenario {
	return solver.Scenario{
		Days: number(e.days),
		States: []solver.State{
			{Name: "S", Initial: number(1 - e.first), DeviationWeight: number(e.weight)},
			{Name: "I", Initial: number(e.first), DailyCost: number(e.illness)}, {Name: "R"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: number(e.beta), ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: number(e.gamma)}, {From: "R", To: "S", Rate: number(e.waning)},
		},
		Regulator: solver.Regulator{
			AdviceWeight: solver.ByState{{State: "S", Value: number(e.adviceS)}, {State: "I", Value: number(e.adviceI)}},
			Costs:        []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: number(e.crowding)}},
		},
	}
}

// A course is the susceptible share, the logarithm of the infected share, and the cost so far.
type course [3]float64

// contacts are those of the susceptible and of the infected.
type contacts [2]float64

// restraint is the daily cost of some contacts. The infected keep to their level. That of the susceptible is best
// set between their contact factor and the advice, which puts the two weights in series.
func (e longEpidemic) restraint(s float64, c contacts) float64 {
	series := e.adviceS * s * e.weight / (e.adviceS + s*e.weight)
	return series/2*(1-c[0])*(1-c[0]) + e.adviceI/2*(1-c[1])*(1-c[1])
}

// advance takes some classical Runge–Kutta steps.
func (e longEpidemic) advance(x course, c contacts, days float64, steps int) course {
	rate := func(by float64, slope course) course {
		s, i, beta := x[0]+by*slope[0], math.Exp(x[1]+by*slope[1]), e.beta*c[0]*c[1]
		return course{e.waning*(1-s-i) - beta*s*i, beta*s - e.gamma, e.restraint(max(s, 0), c) + (e.illness+e.crowding*i)*i}
	}
	for h := days / float64(steps); steps > 0; steps-- {
		a := rate(0, course{})
		b := rate(h/2, a)
		c := rate(h/2, b)
		d := rate(h, c)
		for k := range x {
			x[k] += h / 6 * (a[k] + 2*b[k] + 2*c[k] + d[k])
		}
	}
	return x
}

func (e longEpidemic) start() course { return course{1 - e.first, math.Log(e.first), 0} }

// cost scores a plan of equal steps by a plain simulation, so that no error of a grid can flatter it.
func (e longEpidemic) cost(plan []contacts) float64 {
	x := e.start()
	for _, c := range plan {
		x = e.advance(x, c, e.days/float64(len(plan)), 40)
	}
	return x[2]
}

// options lists, for some cuts in transmission, the cheapest way to share each between the two sides.
func (e longEpidemic) options(s float64) (all []contacts) {
	for _, product := range []float64{1, 0.95, 0.88, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0} {
		best := contacts{1, product}
		for part := 0.0; part < 0.99; part += 0.05 {
			if own := product + part*(1-product); e.restraint(s, contacts{own, product / max(own, 1e-9)}) < e.restraint(s, best) {
				best = contacts{own, product / max(own, 1e-9)}
			}
		}
		if product == 0 && e.restraint(s, contacts{0, 1}) < e.restraint(s, best) {
			best = contacts{0, 1}
		}
		all = append(all, best)
	}
	return all
}

// The grid of the value function.
const (
	shareNodes = 50
	logSpacing = 0.2
)

// An arrival is where a step ends on that grid, and what the step cost.
type arrival struct {
	node          int
	s, log, spent float64
}

func arrive(x course, logNodes int) arrival {
	s := min(max(x[0], 0)*(shareNodes-1), shareNodes-1-1e-9)
	down := min(max(-x[1]/logSpacing, 0), float64(logNodes)-1-1e-9)
	return arrival{int(down)*shareNodes + int(s), s - math.Floor(s), down - math.Floor(down), x[2]}
}

func (a *arrival) total(value []float64) float64 {
	v := value[a.node : a.node+shareNodes+2]
	return a.spent + (1-a.log)*(v[0]+a.s*(v[1]-v[0])) + a.log*(v[shareNodes]+a.s*(v[shareNodes+1]-v[shareNodes]))
}

// programme solves Bellman's equation on the grid, and returns the plan that follows from it.
func (e longEpidemic) programme() (plan []contacts) {
	steps, growth := int(e.days/5), e.beta-e.gamma
	// An infection cannot fall lower than this and still come back in time.
	deepest := e.days*e.gamma*growth/e.beta + 12
	h, logNodes := e.days/float64(steps), int(deepest/logSpacing)
	arrivals := make([][]arrival, shareNodes*logNodes)
	for column := range shareNodes {
		s := float64(column) / (shareNodes - 1)
		for _, c := range e.options(s) {
			for row := range logNodes {
				x, node := course{s, min(-float64(row)*logSpacing, math.Log(1.05-s)), 0}, row*shareNodes+column
				arrivals[node] = append(arrivals[node], arrive(e.advance(x, c, h, 1+3/(1+row/8)), logNodes))
			}
		}
	}
	values := make([][]float64, steps+1)
	values[steps] = make([]float64, len(arrivals))
	for step := steps - 1; step > 0; step-- {
		values[step] = slices.Repeat([]float64{math.Inf(1)}, len(arrivals))
		for node, choices := range arrivals {
			for k := range choices {
				if total := choices[k].total(values[step+1]); total < values[step][node] {
					values[step][node] = total
				}
			}
		}
	}
	x := e.start()
	for _, value := range values[1:] {
		best, lowest := contacts{}, math.Inf(1)
		for _, c := range e.options(x[0]) {
			if to := arrive(e.advance(x, c, h, 4), logNodes); to.total(value) < lowest {
				best, lowest = c, to.total(value)
			}
		}
		x, plan = e.advance(x, best, h, 4), append(plan, best, best, best)
	}
	return plan
}

// polish descends from a plan to the nearest minimum, which frees it of the grid. The derivatives of each step are
// finite differences.
func (e longEpidemic) polish(plan []contacts) []contacts {
	const nudge = 1e-7
	h, x, path := e.days/float64(len(plan)), make([]float64, 0, 2*len(plan)), make([]course, len(plan)+1)
	for _, c := range plan {
		x = append(x, c[:]...)
	}
	search := boxmin.Search{Problem: boxmin.Problem{
		Low: make([]float64, len(x)), High: slices.Repeat([]float64{1}, len(x)), Proceed: func(float64) bool { return true },
	}}
	search.Cost = func(x []float64) float64 {
		path[0] = e.start()
		for k := range plan {
			plan[k] = contacts(x[2*k:])
			path[k+1] = e.advance(path[k], plan[k], h, 1)
		}
		return path[len(plan)][2]
	}
	search.Derive = func(gradient, curvature []float64) {
		var costate [2]float64
		for k, c := range slices.Backward(plan) {
			slope := func(s, log, a, b float64) float64 {
				to := e.advance(course{path[k][0] + s, path[k][1] + log, path[k][2]}, contacts{c[0] + a, c[1] + b}, h, 1)
				return (costate[0]*(to[0]-path[k+1][0]) + costate[1]*(to[1]-path[k+1][1]) + to[2] - path[k+1][2]) / nudge
			}
			gradient[2*k], gradient[2*k+1] = slope(0, 0, nudge, 0), slope(0, 0, 0, nudge)
			curvature[2*k], curvature[2*k+1] = 2*h*e.restraint(max(path[k][0], 0.01), contacts{0, 1}), h*e.adviceI
			costate = [2]float64{slope(nudge, 0, 0, 0), slope(0, nudge, 0, 0)}
		}
	}
	search.Minimise(x, 1e-7, 300)
	return plan
}

func (e longEpidemic) leastCost() float64 { return e.cost(e.polish(e.programme())) }

// The values come from an independent solver. Each case has other minima that cost 4 to 16% more.
func TestTheDynamicProgrammeFindsKnownOptima(t *testing.T) {
	for want, e := range map[float64]longEpidemic{
		2.2977:  {days: 730, first: 0.01, beta: 0.36, gamma: 0.2, waning: 0.002, weight: 3, illness: 0.5, adviceS: 0.3, adviceI: 0.3},
		32.5633: {days: 540, first: 0.001, beta: 0.37, gamma: 0.1, waning: 0.002, weight: 1, illness: 3, adviceS: 0.3, adviceI: 3},
		33.4809: {days: 540, first: 0.001, beta: 0.31, gamma: 0.1, waning: 0.003, weight: 1, illness: 3, adviceS: 1, adviceI: 0.3},
	} {
		near(t, "the least cost", e.leastCost(), want, 1e-4)
	}
}

var rivals = flag.Uint64("rivals", 2, "on how many long scenarios the optimum meets a dynamic programme")

func TestNoDynamicProgrammeBeatsTheOptimum(t *testing.T) {
	var lost, tied uint64
	for seed := *firstSeed; seed < *firstSeed+*rivals; seed++ {
		e := randomLongEpidemic(seed)
		r, err := solver.Solve(t.Context(), e.scenario(), full)
		if err != nil {
			t.Fatal(err)
		}
		rival := e.leastCost()
		switch excess := r.Summary.RegulatorCost/rival - 1; {
		case excess > 1e-3:
			lost++
			t.Logf("seed %d: the programme finds %.6g, and the search %.2f%% more (%s): %+v", seed, rival, 100*excess, r.Status, e)
		case excess > -1e-3:
			tied++
		}
	}
	t.Logf("of %d, the programme won %d and came within 0.1%% on %d", *rivals, lost, tied)
	// A rival that mostly falls short would prove nothing.
	if lost > *rivals/200 || tied+lost < *rivals*3/4 {
		t.Fail()
	}
}
