package model

import "cordon/solver/internal/policy"

// Controls are announcements and stakes that are constant on each step of a time grid: the form in which
// particles and networks use them.
type Controls struct {
	// Schedule has the grid and the announcements.
	policy.Schedule
	// Stake[k] holds the stake of every edge on step k.
	Stake [][]float64
	// Start is y₀ by cell.
	Start []float64
}
