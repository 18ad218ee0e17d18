package solver

import "cordon/solver/internal/compile"

// Limits on settings, all far above real use. Those on a scenario are in package compile.
const (
	maxAmount = compile.MaxAmount

	maxAgents  = 10_000_000
	maxRepeats = 100_000
	// maxBandValues bounds repeats × states × report times, all of which quantiles need at once.
	maxBandValues                 = 60_000_000
	maxTrainingAgents             = 1_000_000
	maxBatch, maxLayers, maxWidth = 64, 8, 512

	minDraws, maxDraws = 2, 100_000
	maxUncertain       = 50

	// maxEulerValues bounds steps × cells for MethodEuler.
	maxEulerValues             = 1e7
	maxIterations              = 10_000_000
	minTolerance, maxTolerance = 1e-12, 0.1
)
