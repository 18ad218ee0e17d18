package model

// Incentives returns Z = stake + cost − reward for each acting edge. The result may be the stakes
// themselves, and is valid until the next call.
func (in *Instant) Incentives(stake []float64) []float64 {
	if !in.Priced {
		return stake
	}
	for k := range in.incentive {
		in.incentive[k] = stake[k] + in.cost[k] - in.reward[k]
	}
	return in.incentive
}

// Terms returns the shape and the level that a choice is measured against.
func (m *Model) Terms(c *Choice, row []float64) (Shape, float64) {
	if c.Uptake {
		return Squared, 0
	}
	return m.Shape, row[m.Level.From+c.Cell]
}

// belief is a cell's weight among alike ones. The floor makes an empty set weigh its cells equally.
func belief(share float64) float64 {
	if share < 0 {
		return 1e-200
	}
	return share + 1e-200
}

// Inertia is Σ p·w over the cells of a choice, where a lone cell has p = 1.
func (m *Model) Inertia(c *Choice, share []float64) float64 {
	if len(c.Actions) == 1 {
		return m.Weight[c.Actions[0]]
	}
	total := 0.0
	for _, i := range c.Actions {
		total += belief(share[i]) * m.Weight[i]
	}
	return total
}

// Stakeholders is the p with which one of a choice's edges counts in it: 1 for a lone cell.
func (m *Model) Stakeholders(c *Choice, edge int, share []float64) float64 {
	if len(c.Actions) == 1 {
		return 1
	}
	return belief(share[m.Edges[edge].From])
}

// Deterrent is D = Σ p·hazard·Z / Σ p·w, over the cells that share a choice.
func (m *Model) Deterrent(c *Choice, hazard, share, incentive []float64) float64 {
	total := 0.0
	for _, k := range c.Edges {
		total += m.Stakeholders(c, k, share) * hazard[k] * incentive[k]
	}
	return total / m.Inertia(c, share)
}

// BestResponse sets the actions that one agent would choose against a row's hazards, given the stakes. Among
// alike cells the agent goes by share. The actions of cells with nothing at stake are left as they are.
func (in *Instant) BestResponse(action, row, share, stake []float64) {
	in.best(0, action, row, share, stake)
}

func (in *Instant) best(firstChoice int, action, row, share, stake []float64) {
	m, hazard, incentive := in.Model, in.Hazard.Of(row), in.Incentives(stake)
	for j := firstChoice; j < len(m.Choices); j++ {
		c := &m.Choices[j]
		shape, level := m.Terms(c, row)
		if len(c.Actions) == 1 {
			// This is Deterrent without the beliefs, and the solver's innermost loop.
			a, total := c.Actions[0], 0.0
			for _, k := range c.Edges {
				total += hazard[k] * incentive[k]
			}
			action[a] = shape.Best(level, total/m.Weight[a])
			continue
		}
		best := shape.Best(level, m.Deterrent(c, hazard, share, incentive))
		for _, a := range c.Actions {
			action[a] = best
		}
	}
}

// ResponseVJP is the derivative of Respond. It takes the derivatives in the actions and hazards, which bar
// holds, back to the shares, levels, stakes and coefficients.
func (in *Instant) ResponseVJP(bar, row []float64) {
	share, hazard, incentive := in.Share.Of(row), in.Hazard.Of(row), in.Incentives(in.Stake.Of(row))
	actionBar, levelBar := in.Action.Of(bar), in.Level.Of(bar)
	for j := in.Mutual; j < len(in.Choices); j++ {
		c, total := &in.Choices[j], 0.0
		for _, a := range c.Actions {
			total += actionBar[a]
		}
		shape, level := in.Terms(c, row)
		inLevel, inDeterrent := shape.BestSlopes(level, in.Deterrent(c, hazard, share, incentive))
		levelBar[c.Cell] += in.levelPart(c) * inLevel * total
		in.DeterrentVJP(bar, row, c, inDeterrent*total)
	}
	if in.Mutual > 0 {
		in.mutualVJP(bar, row, incentive)
	}
	in.HazardVJP(bar, row)
	in.FollowLevelsVJP(bar, row)
}

// levelPart is 0 for an uptake, whose level is fixed.
func (in *Instant) levelPart(c *Choice) float64 {
	if c.Uptake {
		return 0
	}
	return 1
}

// FollowLevelsVJP adds the derivatives in the contact factors of cells with nothing at stake to those in
// their levels.
func (m *Model) FollowLevelsVJP(bar, row []float64) {
	level, levelBar, contactBar := m.Level.Of(row), m.Level.Of(bar), m.Contact.Of(bar)
	for i, atRisk := range m.AtRisk {
		if !atRisk && level[i] <= 1 {
			levelBar[i] += contactBar[i]
		}
	}
}

// DeterrentVJP adds weight times the gradient of a choice's deterrent to bar.
func (in *Instant) DeterrentVJP(bar, row []float64, c *Choice, weight float64) {
	share, hazard, stake := in.Share.Of(row), in.Hazard.Of(row), in.Stake.Of(row)
	inertia, alike := in.Inertia(c, share), len(c.Actions) > 1
	// In a set that is all but empty, the beliefs are rounding and their derivatives overflow.
	weighed, deterrent := alike && inertia > 1e-100, 0.0
	weight /= inertia
	for _, k := range c.Edges {
		incentive, part := stake[k]+in.cost[k]-in.reward[k], in.Stakeholders(c, k, share)
		bar[in.Hazard.From+k] += weight * part * incentive
		stakeBar := weight * part * hazard[k]
		if bar[in.Stake.From+k] += stakeBar; in.tracking {
			in.Coefs.Bar[in.Slots.Cost.From+k] += stakeBar
			in.Coefs.Bar[in.Slots.Reward.From+k] -= stakeBar
		}
		if weighed {
			bar[in.Share.From+in.Edges[k].From] += weight * hazard[k] * incentive
			deterrent += part * hazard[k] * incentive / inertia
		}
	}
	if weighed {
		for _, i := range c.Actions {
			bar[in.Share.From+i] -= weight * deterrent * in.Weight[i]
		}
	}
}
