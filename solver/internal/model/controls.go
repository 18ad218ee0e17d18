package model

// Controls are levels and stakes that are constant on each step of a time grid: the form in which
// particles and networks use them.
type Controls struct {
	// Schedule has the grid and the levels.
	Schedule
	// Stake[k] holds Z on step k, for every edge.
	Stake [][]float64
	// Start is y₀ by cell.
	Start []float64
}
