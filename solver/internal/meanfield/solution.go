package meanfield

// Solution is a solved regime.
type Solution struct{}
