package model

import "cordon/solver/internal/formula"

// A Costate holds the multipliers of the Hamiltonian that every contract and the networks share, in the
// money of its own day:
//
//	H = Social·Σ_i p_i (f_i + Σ_e q cost) + Σ_e p q Δy − ρ y·p + Σ_i m_i (f_i − daily payment_i + Σ_e q (owed + cost − reward))
//
// The regulator's own costs are added by [Aims].
type Costate struct {
	// Share is y, the costate of the shares.
	Share []float64
	// Social is what a unit of agents' costs costs the regulator directly.
	Social float64
	// WithoutLives leaves what is counted for deaths out of that.
	WithoutLives bool
	// Value is m, the costate of agents' values, or nil. Owed is then by edge: the gap in those values, or
	// what [Model.Owed] makes of it.
	Value, Owed []float64
}

// Extent says which derivatives of the Hamiltonian are wanted. Each includes those before it.
type Extent int

// The extents.
const (
	InShares Extent = iota
	InActions
	InLevers
)

// Hamiltonian starts the gradient of H at a row that has been loaded. Bar is laid out like a row. It gets the
// derivatives with actions and hazards held fixed, which ResponseVJP or HazardVJP then takes further back,
// and FormulaVJP completes.
func (in *Instant) Hamiltonian(bar, row []float64, c *Costate, extent Extent) {
	in.tracking = in.depends(formula.OnShares) || extent == InLevers && in.depends(formula.OnLever)
	share, level, action, shareBar := in.Share.Of(row), in.Level.Of(row), in.Action.Of(row), in.Share.Of(bar)
	in.AgentCosts(shareBar, level, action)
	if c.Social != 1 || c.WithoutLives || in.Discount != 0 {
		for i, y := range c.Share {
			shareBar[i] = c.counted(in.Deceased[i])*shareBar[i] - in.Discount*y
		}
	}
	if extent > InShares {
		in.actionSlopes(bar, row, c)
	}
	if in.tracking {
		in.startTracking(share, c)
	}
	y, hazard, hazardBar, actionBar := c.Share, in.Hazard.Of(row), in.Hazard.Of(bar), in.Action.Of(bar)
	for k, rate := range in.Rate {
		e := &in.Edges[k]
		gain := y[e.To] - y[e.From]
		if in.Priced {
			gain += c.counted(in.Deceased[e.To]) * in.cost[k]
		}
		shareBar[e.From] += rate * gain
		if k >= len(hazard) && !in.tracking {
			continue
		}
		// price is ∂H/∂q.
		price := share[e.From] * gain
		if c.Value != nil {
			price += c.Value[e.From] * (c.Owed[k] + in.cost[k] - in.reward[k])
		}
		if k >= len(hazard) {
			in.Coefs.Bar[in.Slots.Rate.From+k] = price
			continue
		}
		hazardBar[k] = action[e.Action] * price
		actionBar[e.Action] += hazard[k] * price
		if k < in.Ambient.Len() {
			bar[in.Ambient.From+k] = price
		}
	}
}

// counted is the weight on an agent's cost in, or of entering, a state.
func (c *Costate) counted(deceased bool) float64 {
	if deceased && c.WithoutLives {
		return 0
	}
	return c.Social
}

// Load is the weight of a cell's f in H.
func (c *Costate) Load(cell int, share []float64) float64 {
	if c.Value == nil {
		return c.Social * share[cell]
	}
	return c.Social*share[cell] + c.Value[cell]
}

// actionSlopes sets the derivatives of the costs of deviating and of effort, and clears the others in the
// regulator's controls.
func (in *Instant) actionSlopes(bar, row []float64, c *Costate) {
	share, level, action := in.Share.Of(row), in.Level.Of(row), in.Action.Of(row)
	levelBar, actionBar := in.Level.Of(bar), in.Action.Of(bar)
	for i, l := range level {
		if actionBar[i], levelBar[i] = 0, 0; l != action[i] {
			inAction, inLevel := in.Shape.CostSlopes(l, action[i])
			weight := c.Load(i, share) * in.Weight[i]
			actionBar[i], levelBar[i] = weight*inAction, weight*inLevel
		}
	}
	for k := in.Contacts; k < in.Acting; k++ {
		e := &in.Edges[k]
		actionBar[e.Action] = c.Load(e.From, share) * in.Weight[e.Action] * action[e.Action]
	}
	clear(in.Lever.Of(bar))
	clear(in.Stake.Of(bar))
}

// startTracking sets the derivatives in the costs and payments, and clears those in the other coefficients.
func (in *Instant) startTracking(share []float64, c *Costate) {
	bar, s := in.Coefs.Bar, &in.Slots
	clear(bar)
	value := func(cell int) float64 {
		if c.Value == nil {
			return 0
		}
		return c.Value[cell]
	}
	for i, p := range share {
		bar[s.DailyCost.From+i], bar[s.DailyPayment.From+i] = c.counted(in.Deceased[i])*p+value(i), -value(i)
	}
	for k, rate := range in.Rate {
		e := &in.Edges[k]
		bar[s.Cost.From+k] = rate * (c.counted(in.Deceased[e.To])*share[e.From] + value(e.From))
		bar[s.Reward.From+k] = -rate * value(e.From)
	}
}

// FormulaVJP takes the derivatives in the coefficients back to the shares and levers.
func (in *Instant) FormulaVJP(bar []float64) {
	if in.tracking {
		in.Coefs.VJP(bar)
	}
}

// MassRate sets dst = ṁ, the rate of the costate of agents' values, which flows forward like the shares.
// Tilt is the slope of [Model.Owed] on the first edges, and may be nil. Push, on the first edges, is the
// multiplier of the condition that stakes are the gaps in those values.
func (in *Instant) MassRate(dst, m, tilt, push []float64) {
	in.Drift(dst, m)
	for k := range max(len(tilt), len(push)) {
		e, extra := &in.Edges[k], 0.0
		if k < len(push) {
			extra = push[k]
		}
		if k < len(tilt) {
			extra += m[e.From] * in.Rate[k] * (tilt[k] - 1)
		}
		dst[e.From] -= extra
		dst[e.To] += extra
	}
}
