package particles

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
	"cordon/solver/spec"
)

const beta, gamma, weight = 0.6, 0.2, 2.0

func square(x float64) float64 { return x * x }

// sir has the cells S, I and R, and the edges S → I and I → R.
func sir(infected float64) *model.Model {
	number := func(x float64) spec.Number { return spec.Number(fmt.Sprint(x)) }
	program, err := compile.Compile(spec.Scenario{
		Days: "1000",
		States: []spec.State{
			{Name: "S", Initial: number(1 - infected), DeviationWeight: number(weight)},
			{Name: "I", Initial: number(infected), DeviationWeight: "1", DailyCost: "1"}, {Name: "R", DeviationWeight: "1"},
		},
		Transitions: []spec.Transition{
			{From: "S", To: "I", Rate: number(beta), ContactWith: spec.ByState{{State: "I", Value: "1"}}}, {From: "I", To: "R", Rate: number(gamma)},
		},
	})
	if err != nil {
		panic(err)
	}
	return program.Model
}

var (
	levels = [][]float64{{1, 0.9, 1}, {0.7, 1.2, 1}}
	stakes = [][]float64{{4, -2}, {-3, 1}}
	starts = []float64{0.5, 2, 0}
)

func controls(times ...float64) *model.Controls {
	return &model.Controls{Schedule: policy.Schedule{Time: times, Values: levels}, Stake: stakes}
}

// susceptible returns the contact factor and the rate of infection, from the formulas alone.
func susceptible(infected float64, step int) (contact, rate float64) {
	force := beta * min(levels[step][1], 1) * infected
	contact = min(max(levels[step][0]-force*stakes[step][0]/weight, 0), 1)
	return contact, contact * force
}

func TestFinalSizesMatchTheExactChain(t *testing.T) {
	const agents, repeats = 6, 40_000
	// chance[s][i] is that of ever having s susceptible and i infected.
	var chance [agents + 1][agents + 2]float64
	chance[agents-1][1] = 1
	for s := agents - 1; s >= 0; s-- {
		for i := agents - s; i > 0; i-- {
			_, rate := susceptible(float64(i)/agents, 0)
			infection := float64(s) * rate / (float64(s)*rate + gamma*float64(i))
			if chance[s][i-1] += chance[s][i] * (1 - infection); s > 0 {
				chance[s-1][i+1] += chance[s][i] * infection
			}
		}
	}
	for _, accounts := range []bool{false, true} {
		p := New(sir(1.0/agents), Options{People: agents, Agents: agents})
		if accounts {
			p.Accounts = NewAccounts(p.Model, agents, Contract)
		}
		var seen [agents]float64
		for repeat := range uint64(repeats) {
			p.Start(1, repeat, starts)
			p.Advance(t.Context(), 0, controls(0, 1000), 0)
			seen[p.Count[0]]++
		}
		statistic := 0.0
		for s, count := range seen {
			statistic += square(count-repeats*chance[s][0]) / (repeats * chance[s][0])
		}
		// χ² with five degrees of freedom passes 20.5 once in a thousand.
		if statistic > 20.5 {
			t.Errorf("accounts %v: χ² is %.1f for the counts %v", accounts, statistic, seen)
		}
	}
}

// literal is Algorithm 1 as printed: every agent draws a clock at every jump, and every account is updated.
// It stops at the change of controls and at the end.
func literal(random *rand.Rand, agents, infected int, times []float64) (state []int, y []float64) {
	state, y = make([]int, agents), make([]float64, agents)
	for a := range agents {
		if a < infected {
			state[a] = 1
		}
		y[a] = starts[state[a]]
	}
	for step, end := range times[1:] {
		for now := times[step]; now < end; {
			contact, rate := susceptible(float64(infected)/float64(agents), step)
			rates, first, wait := []float64{rate, gamma, 0}, -1, end-now
			costs := []float64{weight / 2 * square(levels[step][0]-contact), 1 + square(max(levels[step][1]-1, 0))/2, 0}
			for a, i := range state {
				if clock := random.ExpFloat64() / rates[i]; clock < wait {
					first, wait = a, clock
				}
			}
			for a, i := range state {
				if y[a] -= costs[i] * wait; i < 2 {
					y[a] -= stakes[step][i] * rates[i] * wait
				}
			}
			if now += wait; first < 0 {
				break
			}
			y[first] += stakes[step][state[first]]
			infected += 1 - 2*state[first]
			state[first]++
		}
	}
	return state, y
}

func TestAgreesWithALiteralAlgorithm1(t *testing.T) {
	const agents, infected, repeats = 20, 4, 6000
	times, random := []float64{0, 3, 8}, rand.New(rand.NewPCG(5, 6))
	p := New(sir(float64(infected)/agents), Options{People: agents, Agents: agents})
	p.Accounts = NewAccounts(p.Model, agents, Contract)
	names := []string{"susceptible", "infected", "Y", "Y²", "Y of the recovered"}
	samples := make([][2][]float64, len(names))
	for repeat := range uint64(repeats) {
		var sums [2][5]float64
		add := func(method, cell int, y float64) {
			is := func(state int) float64 { return map[bool]float64{true: 1}[cell == state] }
			for k, x := range [5]float64{is(0), is(1), y, y * y, y * is(2)} {
				sums[method][k] += x
			}
		}
		state, y := literal(random, agents, infected, times)
		for a := range state {
			add(0, state[a], y[a])
		}
		p.Start(2, repeat, starts)
		for step := range 2 {
			p.Advance(t.Context(), times[step], controls(times...), step)
		}
		p.Accounts.Each(func(_ int32, cell int, y float64) { add(1, cell, y) })
		for k := range names {
			samples[k][0], samples[k][1] = append(samples[k][0], sums[0][k]), append(samples[k][1], sums[1][k])
		}
	}
	for k, name := range names {
		slow, slowVariance := stat.MeanVariance(samples[k][0], nil)
		quick, quickVariance := stat.MeanVariance(samples[k][1], nil)
		if math.Abs(slow-quick) > 4*math.Sqrt((slowVariance+quickVariance)/repeats) || math.Abs(quickVariance/slowVariance-1) > 0.15 {
			t.Errorf("%s: mean %.3f and variance %.3f, but literally %.3f and %.3f", name, quick, quickVariance, slow, slowVariance)
		}
	}
}

// In a pure-death process each person leaves on their own, so that everything is known in closed form.
func TestBatchesKeepTheMeanAndSmallNumbersWhole(t *testing.T) {
	const people, agents, repeats, days = 1_000_000, 2000, 200, 62
	p := New(sir(1), Options{People: people, Agents: agents})
	p.Accounts = NewAccounts(p.Model, agents, Contract)
	c := &model.Controls{Schedule: policy.Schedule{Time: []float64{0, days}, Values: levels[:1]}, Stake: [][]float64{{0, 0}}}
	var left, owed []float64
	for repeat := range uint64(repeats) {
		p.Start(4, repeat, make([]float64, 3))
		p.Advance(t.Context(), 0, c, 0)
		left = append(left, float64(p.Count[1]))
		p.Accounts.Each(func(_ int32, _ int, y float64) { owed = append(owed, -y) })
	}
	// The last few are nearly Poisson, and each day ill is paid 1.
	want := people * math.Exp(-gamma*days)
	if mean, variance := stat.MeanVariance(left, nil); math.Abs(mean-want) > 4*math.Sqrt(want/repeats) || variance > 1.6*want {
		t.Errorf("%.2f are left, with a variance of %.2f; want %.2f for both", mean, variance, want)
	}
	if mean, spread := stat.MeanStdDev(owed, nil); len(owed) != agents*repeats || math.Abs(mean*gamma-1) > 0.01 || math.Abs(spread*gamma-1) > 0.02 {
		t.Errorf("%d accounts have the mean %.3f and the spread %.3f; want 5 for both", len(owed), mean, spread)
	}
}
