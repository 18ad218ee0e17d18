package model

import (
	"cordon/solver/internal/formula"
	"cordon/solver/internal/numeric/mesh"
)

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

// An Extent is a set of derivatives of the Hamiltonian. Those that are not wanted are left meaningless.
type Extent uint8

// The derivatives. InActions includes those in the levels and stakes.
const (
	InShares Extent = 1 << iota
	InActions
	inLevers
	InControls = InActions | inLevers
)

// Hamiltonian starts the gradient of H at a row that has been loaded. Bar is laid out like a row. It gets the
// derivatives with actions and hazards held fixed, which ResponseVJP or HazardVJP then takes further back,
// and FormulaVJP completes.
func (in *Instant) Hamiltonian(bar, row []float64, c *Costate, extent Extent) {
	share, action := in.Share.Of(row), in.Action.Of(row)
	if extent&InShares != 0 {
		shareBar := in.Share.Of(bar)
		in.AgentCosts(shareBar, in.Level.Of(row), action)
		if c.Social != 1 || c.WithoutLives || in.Discount != 0 || in.Priced {
			in.recount(shareBar, c)
		}
		in.links.AddGaps(shareBar, c.Share, in.Rate)
	}
	if extent&InActions != 0 {
		in.actionSlopes(bar, row, c)
	}
	if in.tracking = extent.Concerns(in.Coefs.Machine.Depends); in.tracking {
		in.startTracking(share, c)
	}
	hazardBar, actionBar := in.Hazard.Of(bar), in.Action.Of(bar)
	in.ratePrices(hazardBar, 0, share, c)
	if in.HasUnavoidable {
		copy(in.Ambient.Of(bar), hazardBar)
	}
	hazard, edges := row[in.Hazard.From:][:len(hazardBar)], in.Edges[:len(hazardBar)]
	for k, price := range hazardBar {
		a := edges[k].Action
		hazardBar[k] = action[a] * price
		actionBar[a] += hazard[k] * price
	}
}

// Concerns reports whether formulas that depend on some things have a part in the derivatives.
func (e Extent) Concerns(depends formula.Dependence) bool {
	return depends&formula.OnShares != 0 && e&InShares != 0 || depends&formula.OnLever != 0 && e&inLevers != 0
}

// recount turns agents' costs of a day into the regulator's: weighted, discounted, and with those of the edges.
func (in *Instant) recount(costs []float64, c *Costate) {
	if c.Social != 1 || c.WithoutLives || in.Discount != 0 {
		for i, y := range c.Share {
			costs[i] = c.counted(in.Deceased[i])*costs[i] - in.Discount*y
		}
	}
	for _, k := range in.PricedEdges {
		e := &in.Edges[k]
		costs[e.From] += in.Rate[k] * c.counted(in.Deceased[e.To]) * in.cost[k]
	}
}

// ratePrices sets dst to ∂H/∂q on the edges from some first one on.
func (in *Instant) ratePrices(dst []float64, first int, share []float64, c *Costate) {
	edges, y := in.Edges[first:][:len(dst)], c.Share[:len(share)]
	for k := range edges {
		e := &edges[k]
		gain := y[e.To] - y[e.From]
		if in.Priced {
			gain += c.counted(in.Deceased[e.To]) * in.cost[first+k]
		}
		if dst[k] = share[e.From] * gain; c.Value != nil {
			dst[k] += c.Value[e.From] * (c.Owed[first+k] + in.cost[first+k] - in.reward[first+k])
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
	levelBar, actionBar := bar[in.Level.From:][:len(level)], in.Action.Of(bar)
	shape, contact, contactBar, weight := in.Shape, action[:len(level)], actionBar[:len(level)], in.Weight[:len(level)]
	for i, l := range level {
		if l == contact[i] {
			contactBar[i], levelBar[i] = 0, 0
			continue
		}
		inAction, inLevel := shape.CostSlopes(l, contact[i])
		load := c.Load(i, share) * weight[i]
		contactBar[i], levelBar[i] = load*inAction, load*inLevel
	}
	for k := in.Contacts; k < in.Acting; k++ {
		e := &in.Edges[k]
		actionBar[e.Action] = c.Load(e.From, share) * in.Weight[e.Action] * action[e.Action]
	}
	for _, columns := range [2]mesh.Columns{in.Lever, in.Stake} {
		// These are mostly too few for a call to pay.
		for k := columns.From; k < columns.To; k++ {
			bar[k] = 0
		}
	}
}

// moving says which parts of the coefficients depend on the shares or a lever, and so need derivatives.
type moving struct{ plainRates, daily, prices bool }

func (m *Model) findMoving() (parts moving) {
	for _, o := range m.Coefficients.Program.Outputs {
		switch s := &m.Slots; {
		case o.Depends&(formula.OnShares|formula.OnLever) == 0:
		case s.Rate.Holds(o.Slot):
			parts.plainRates = true
		case s.DailyCost.Holds(o.Slot) || s.DailyPayment.Holds(o.Slot):
			parts.daily = true
		case s.Cost.Holds(o.Slot) || s.Reward.Holds(o.Slot):
			parts.prices = true
		}
	}
	return parts
}

// startTracking sets the derivatives in the plain rates, costs and payments, and clears those in the other coefficients.
func (in *Instant) startTracking(share []float64, c *Costate) {
	bar, s := in.Coefs.Bar, &in.Slots
	clear(bar)
	value := func(cell int) float64 {
		if c.Value == nil {
			return 0
		}
		return c.Value[cell]
	}
	if in.moving.plainRates {
		in.ratePrices(s.Rate.Of(bar)[in.Acting:], in.Acting, share, c)
	}
	for i := 0; i < len(share) && in.moving.daily; i++ {
		bar[s.DailyCost.From+i], bar[s.DailyPayment.From+i] = c.counted(in.Deceased[i])*share[i]+value(i), -value(i)
	}
	if !in.moving.prices {
		return
	}
	for _, k := range in.PricedEdges {
		e, rate := &in.Edges[k], in.Rate[k]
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
