package solver

import "errors"

var errPending = errors.New("this job is not available yet")

func (j *job) simulate() (*Result, error) { return nil, errPending }
func (j *job) train() (*Result, error)    { return nil, errPending }
func (j *job) sweep() (*Result, error)    { return nil, errPending }
func (j *job) fit() (*Result, error)      { return nil, errPending }

// with returns a copy of s with some values set.
func (s Scenario) with(map[string]float64) (Scenario, error) { return s, errPending }
