package model

import (
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/numeric/vec"
)

// AgentCosts sets dst to f, an agent's cost of a day in each cell: of deviating, of the day itself, and of effort.
func (in *Instant) AgentCosts(dst, level, action []float64) {
	n := len(level)
	dst, weight, contact, daily := dst[:n], in.Weight[:n], action[:n], in.dailyCost[:n]
	switch {
	case in.Shape == Log:
		for i, l := range level {
			dst[i] = daily[i] + weight[i]*Log.Cost(l, contact[i])
		}
	case n >= vec.Shortest:
		vec.Quadratic(dst, weight, level, contact, daily)
	default:
		for i, l := range level {
			dst[i] = daily[i] + weight[i]*Squared.Cost(l, contact[i])
		}
	}
	for k := in.Contacts; k < in.Acting; k++ {
		e := &in.Edges[k]
		dst[e.From] += in.Weight[e.Action] * Squared.Cost(0, action[e.Action])
	}
}

// NetCosts sets dst to f − daily payment + Σ q·(cost − reward): all that an agent expects a day to cost.
func (in *Instant) NetCosts(dst, level, action []float64) {
	if in.AgentCosts(dst, level, action); in.Priced {
		in.addPrices(dst)
	}
}

func (in *Instant) addPrices(dst []float64) {
	vec.AddScaled(dst, dst, -1, in.dailyPayment)
	edges := in.Edges
	rate, cost, reward := in.Rate[:len(edges)], in.cost[:len(edges)], in.reward[:len(edges)]
	for _, k := range in.PricedEdges {
		dst[edges[k].From] += rate[k] * (cost[k] - reward[k])
	}
}

// ValueRate sets dst = −u̇ for an agent who takes the actions behind Rate:
//
//	−u̇_i = f_i − daily payment_i + Σ q·(u_k − u_i + cost − reward) − ρ·u_i
func (in *Instant) ValueRate(dst, u, level, action []float64) {
	if in.AgentCosts(dst, level, action); in.Priced {
		in.addPrices(dst)
	}
	in.links.AddGaps(dst, u, in.Rate)
	if in.Discount != 0 {
		vec.AddScaled(dst, dst, -in.Discount, u)
	}
}

// Gaps sets dst to u_k − u_i on the first len(dst) edges.
func (m *Model) Gaps(dst, u []float64) { m.links.Gaps(dst, u) }

// Pay sets dst to a full contract's pay for a day in each cell, given the stakes of the first edges: what
// the day costs, and the stakes that the agent expects to lose.
func (in *Instant) Pay(dst, level, action, stake []float64) {
	in.NetCosts(dst, level, action)
	in.AddStakes(dst, stake)
}

// AddStakes adds to dst what an agent in each cell expects to lose in a day, given the stakes of the first edges.
func (in *Instant) AddStakes(dst, stake []float64) {
	edges, rate := in.Edges[:len(stake)], in.Rate[:len(stake)]
	for k, z := range stake {
		if z != 0 {
			dst[edges[k].From] += rate[k] * z
		}
	}
}

// Owed returns what an edge costs the regulator in utility, when an agent's promised utility moves by gap
// and the contract deducts stake: stake + U⁻¹(gap − stake). A risk left with an agent costs more than its
// mean. It also returns the derivative in the gap.
func (m *Model) Owed(gap, stake float64) (owed, slope float64) {
	if m.RiskAversion == 0 {
		return gap, 1
	}
	money := m.Money(gap - stake)
	return stake + money, 1 + m.RiskAversion*money
}

// A Burden takes agents' costs apart, per head.
type Burden struct {
	// Illness is the cost of states and transitions, of which Lives is counted for deaths.
	Illness, Lives    float64
	Deviation, Effort float64
	// Paid sums the rewards and daily payments.
	Paid float64
}

// Gross is the cost before any payment.
func (b *Burden) Gross() float64 { return b.Illness + b.Deviation + b.Effort }

// AddDays adds what the population bears over some days, which may be discounted.
func (in *Instant) AddDays(b *Burden, days float64, share, level, action []float64) {
	n := len(share)
	illness, lives, deviation := 0.0, 0.0, 0.0
	level, weight, daily, deceased := level[:n], in.Weight[:n], in.dailyCost[:n], in.Deceased[:n]
	for i, p := range share {
		illness += p * daily[i]
		if deceased[i] {
			lives += p * daily[i]
		} else if level[i] != action[i] {
			deviation += p * weight[i] * in.Shape.Cost(level[i], action[i])
		}
	}
	for a := n; a < len(action); a++ {
		b.Effort += days * share[in.Edges[in.Contacts+a-n].From] * in.Weight[a] * Squared.Cost(0, action[a])
	}
	if in.Priced {
		for i, p := range share {
			b.Paid += days * p * in.dailyPayment[i]
		}
		for _, k := range in.PricedEdges {
			e := &in.Edges[k]
			flow := share[e.From] * in.Rate[k]
			if illness += flow * in.cost[k]; deceased[e.To] {
				lives += flow * in.cost[k]
			}
			b.Paid += days * flow * in.reward[k]
		}
	}
	b.Illness, b.Lives, b.Deviation = b.Illness+days*illness, b.Lives+days*lives, b.Deviation+days*deviation
}

// AddFinal adds the final costs of the shares at the horizon.
func (m *Model) AddFinal(b *Burden, share []float64) {
	discount := m.PresentValue(m.Days)
	for i, p := range share {
		cost := discount * p * m.FinalCost[i]
		if b.Illness += cost; m.Deceased[i] {
			b.Lives += cost
		}
	}
}

// YearsLostBy counts the years of life lost by those who have died since the start, given the shares now.
func (m *Model) YearsLostBy(share []float64) float64 {
	total := 0.0
	for i, years := range m.YearsLost {
		total += years * max(share[i]-m.Initial[i], 0)
	}
	return total
}

// PaysBenefits reports whether there is any reward or daily payment.
func (m *Model) PaysBenefits() bool {
	benefit := func(slot int) bool { return m.Slots.Reward.Holds(slot) || m.Slots.DailyPayment.Holds(slot) }
	for slot, x := range m.Coefficients.Values {
		if x != 0 && benefit(slot) {
			return true
		}
	}
	return slices.ContainsFunc(m.Coefficients.Program.Outputs, func(o formula.Output) bool { return benefit(o.Slot) })
}
