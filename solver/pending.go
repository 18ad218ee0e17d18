package solver

import "errors"

var errPending = errors.New("this job is not available yet")

func (j *job) simulate() (*Result, error) { return nil, errPending }
func (j *job) train() (*Result, error)    { return nil, errPending }
