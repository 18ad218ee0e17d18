package spec

import (
	"fmt"
	"strings"
)

// An InputError lists what is wrong with a scenario or with settings.
type InputError struct {
	Problems []Problem
}

// A Problem is one fault in the input.
type Problem struct {
	// Key is the place, as in a scenario file and counting from 1: "days", "parameters.R0",
	// "state[2].initial", "policy.period[1].levels.S", "regulator.cost[1].weight". Settings go by
	// their JSON names.
	Key string
	// Message gives the fault and its remedy.
	Message string
}

// Error gives one line for each of the first few problems.
func (e *InputError) Error() string {
	const shown = 5
	var lines []string
	for _, p := range e.Problems[:min(shown, len(e.Problems))] {
		lines = append(lines, p.Key+": "+p.Message)
	}
	if more := len(e.Problems) - shown; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(lines, "\n")
}

// badInput is an InputError with a single problem.
func badInput(key, message string) error {
	return &InputError{Problems: []Problem{{Key: key, Message: message}}}
}
