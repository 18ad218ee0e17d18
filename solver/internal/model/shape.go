package model

import "math"

// A Shape is the form of an action's cost, per unit of weight, as the action α strays from a level λ. An
// agent minimises that cost plus D·α, where D is the deterrent. An uptake is Squared, with level 0.
type Shape uint8

// The shapes.
const (
	Squared Shape = iota // (λ − α)²/2
	Log                  // α/λ − 1 − ln(α/λ)
)

// leastRatio keeps the logarithm finite where interpolation takes α/λ to 0.
const leastRatio = 1e-12

// Cost is the cost of an action.
func (s Shape) Cost(level, action float64) float64 {
	if s == Squared {
		level -= action
		return level * level / 2
	}
	return logCost(level, action)
}

func logCost(level, action float64) float64 {
	if level <= 0 || level == action {
		return 0
	}
	ratio := max(action/level, leastRatio)
	return ratio - 1 - math.Log(ratio)
}

// CostSlopes returns the cost's derivatives in the action and in the level. The first, negated, is the
// deterrent that brings the action about.
func (s Shape) CostSlopes(level, action float64) (inAction, inLevel float64) {
	if s == Squared {
		return action - level, level - action
	}
	if level <= 0 {
		return 0, 0
	}
	ratio := max(action/level, leastRatio)
	return (1 - 1/ratio) / level, (1 - ratio) / level
}

// Curvature is the cost's second derivative in the action.
func (s Shape) Curvature(action float64) float64 {
	if s == Squared {
		return 1
	}
	return 1 / max(action*action, leastRatio)
}

// Best is the best response.
func (s Shape) Best(level, deterrent float64) float64 {
	if s == Squared {
		return Clip(level-deterrent, 0, 1)
	}
	if level <= 0 {
		return 0
	}
	return level / max(1+level*deterrent, level)
}

// BestSlopes returns the derivatives of Best in the level and the deterrent. On a bound they are taken from inside.
func (s Shape) BestSlopes(level, deterrent float64) (inLevel, inDeterrent float64) {
	if s == Squared {
		if wanted := level - deterrent; wanted >= 0 && wanted <= 1 {
			return 1, -1
		}
		return 0, 0
	}
	damping := 1 + level*deterrent
	if damping < level {
		return 0, 0
	}
	inLevel = 1 / (damping * damping)
	return inLevel, -level * level * inLevel
}

// relax moves an action towards α = Best(level, deterrent + feedback·α), and gets there in one step unless
// the feedback is strongly negative.
func (s Shape) relax(action, level, deterrent, feedback float64) float64 {
	if s == Squared {
		return Clip(action+(level-deterrent-(1+feedback)*action)/max(1+feedback, 0.1), 0, 1)
	}
	if level <= 0 {
		return 0
	}
	b := 1 + level*deterrent
	if root := b + math.Sqrt(b*b+4*level*level*feedback); root > 2*level {
		return 2 * level / root
	}
	return 1
}
