package model

// Incentives returns Z = stake + cost − reward for each acting edge. The result may be the stakes
// themselves, and is valid until the next call.
func (in *Instant) Incentives(stake []float64) []float64 {
	if in.Priced {
		return in.withPrices(stake)
	}
	return stake
}

func (in *Instant) withPrices(stake []float64) []float64 {
	incentive := in.incentive
	stake, cost, reward := stake[:len(incentive)], in.cost[:len(incentive)], in.reward[:len(incentive)]
	for k := range incentive {
		incentive[k] = stake[k] + cost[k] - reward[k]
	}
	return incentive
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
	if share > 1e-200 {
		return share
	}
	return 1e-200
}

// inertia is Σ p·w over some alike cells.
func inertia(cells []int, share, weight []float64) (total float64) {
	weight = weight[:len(share)]
	for _, i := range cells {
		total += belief(share[i]) * weight[i]
	}
	return total
}

// Weigh sets the Sway of the edges whose choice is shared by alike cells, among which agents go by share.
func (in *Instant) Weigh(share []float64) {
	for _, j := range in.sharedChoices {
		in.unitSway[j] = 1 / inertia(in.Choices[j].Actions, share, in.Weight)
	}
	for _, t := range in.sharedTerms {
		in.Sway[t.edge] = in.unitSway[t.choice] * belief(share[t.cell])
	}
}

// Deterrents returns D = Σ sway·hazard·Z for each choice. They are valid until the next call.
func (in *Instant) Deterrents(hazard, incentive []float64) []float64 {
	total, sway, deterrent := 0.0, in.Sway, in.deterrent
	hazard, incentive = hazard[:len(sway)], incentive[:len(sway)]
	for _, t := range in.deterrentTerms {
		if total += deterrence(sway[t.edge], incentive[t.edge], hazard[t.edge]); t.last {
			deterrent[t.choice], total = total, 0
		}
	}
	return deterrent
}

func deterrence(sway, incentive, hazard float64) float64 { return sway * hazard * incentive }

// DeterrentsAt is Weigh and Deterrents for the shares, hazards and stakes of a row that has been evaluated.
func (in *Instant) DeterrentsAt(row []float64) []float64 {
	in.Weigh(in.Share.Of(row))
	return in.Deterrents(in.Hazard.Of(row), in.Incentives(in.Stake.Of(row)))
}

// Reach is what one more unit of stake on all the edges of a choice adds to its deterrent.
func (in *Instant) Reach(c *Choice, hazard []float64) (reach float64) {
	for _, k := range c.Edges {
		reach += in.Sway[k] * hazard[k]
	}
	return reach
}

// BestResponse sets the actions that one agent would choose against a row's hazards, given the stakes, and their
// Rate. Among alike cells the agent goes by share. The actions of cells with nothing at stake are left as they are.
func (in *Instant) BestResponse(action, row, share, stake []float64) {
	if in.sharedChoices != nil {
		in.Weigh(share)
	}
	in.best(0, action, row, stake)
}

// Answer is BestResponse at the moment that a row records, by the population's own shares.
func (in *Instant) Answer(action, row, stake []float64) {
	if in.Coefs.Machine.Depends != 0 || in.sharedChoices != nil {
		in.Evaluate(row, in.Share.Of(row))
		in.Weigh(in.Share.Of(row))
	}
	in.best(0, action, row, stake)
}

// best leaves the first few answers alone.
func (in *Instant) best(first int, action, row, stake []float64) {
	if in.lone && !in.Priced {
		// There is nothing to add up or to share out, so one pass does the work of three.
		for k, a := range in.answers {
			hazard := row[in.Hazard.From+k]
			chosen := in.Shape.Best(row[a.level], deterrence(in.Sway[k], stake[k], hazard))
			action[a.action], in.Rate[k] = chosen, chosen*hazard
		}
		return
	}
	deterrent, shape := in.Deterrents(row[in.Hazard.From:], in.Incentives(stake)), in.Shape
	for _, a := range in.answers[first:] {
		if a.level < 0 {
			action[a.action] = Squared.Best(0, deterrent[a.choice])
		} else {
			action[a.action] = shape.Best(row[a.level], deterrent[a.choice])
		}
	}
	in.Rates(action, row)
}

// ResponseVJP is the derivative of Respond. It takes the derivatives in the actions and hazards, which bar
// holds, back to the shares, levels, stakes and coefficients.
func (in *Instant) ResponseVJP(bar, row []float64) {
	deterrent, actionBar := in.DeterrentsAt(row), in.Action.Of(bar)
	for j := in.Mutual; j < len(deterrent); j++ {
		c, total := &in.Choices[j], 0.0
		for _, a := range c.Actions {
			total += actionBar[a]
		}
		shape, level := in.Terms(c, row)
		inLevel, inDeterrent := shape.BestSlopes(level, deterrent[j])
		if !c.Uptake {
			bar[in.Level.From+c.Cell] += inLevel * total
		}
		in.DeterrentVJP(bar, row, j, inDeterrent*total)
	}
	if in.Mutual > 0 {
		in.mutualVJP(bar, row)
	}
	in.HazardVJP(bar, row)
	in.FollowLevelsVJP(bar, row)
}

// FollowLevelsVJP adds the derivatives in the contact factors of cells with nothing at stake to those in
// their levels.
func (m *Model) FollowLevelsVJP(bar, row []float64) {
	level := m.Level.Of(row)
	levelBar, contactBar := bar[m.Level.From:][:len(level)], bar[m.Contact.From:][:len(level)]
	for _, i := range m.SafeCells {
		if level[i] <= 1 {
			levelBar[i] += contactBar[i]
		}
	}
}

// DeterrentVJP follows DeterrentsAt, and adds weight times the gradient of one choice's deterrent to bar.
func (in *Instant) DeterrentVJP(bar, row []float64, choice int, weight float64) {
	if weight == 0 {
		return
	}
	c, hazard, stake := &in.Choices[choice], in.Hazard.Of(row), in.Stake.Of(row)
	// In a set that is all but empty, the beliefs are rounding and their derivatives overflow.
	unit := in.unitSway[choice]
	weighed := len(c.Actions) > 1 && unit < 1e100
	for _, k := range c.Edges {
		incentive, part := stake[k]+in.cost[k]-in.reward[k], weight*in.Sway[k]
		bar[in.Hazard.From+k] += part * incentive
		stakeBar := part * hazard[k]
		if bar[in.Stake.From+k] += stakeBar; in.tracking {
			in.Coefs.Bar[in.Slots.Cost.From+k] += stakeBar
			in.Coefs.Bar[in.Slots.Reward.From+k] -= stakeBar
		}
		if weighed {
			bar[in.Share.From+in.Edges[k].From] += weight * unit * hazard[k] * incentive
		}
	}
	if weighed {
		shareBar, slope := in.Share.Of(bar), weight*unit*in.deterrent[choice]
		for _, i := range c.Actions {
			shareBar[i] -= slope * in.Weight[i]
		}
	}
}
