package solver

import "sync"

// detached runs work on a copy of the job, and returns as soon as the job is cancelled. The work
// ends by itself, but on the largest grids a single allocation or pass can take a second.
func detached[T any](j *job, work func(*job) (*T, error)) (*T, error) {
	if j.ctx.Done() == nil || j.small() {
		return work(j)
	}
	// No report may arrive after the caller has moved on.
	var reporting sync.Mutex
	own := *j
	if report := j.settings.Progress; report != nil {
		own.settings.Progress = func(p Progress) {
			reporting.Lock()
			defer reporting.Unlock()
			if j.ctx.Err() == nil {
				report(p)
			}
		}
	}
	var (
		value *T
		err   error
		done  = make(chan struct{})
	)
	go func() {
		defer close(done)
		defer catch(&err)
		value, err = work(&own)
	}()
	select {
	case <-done:
		return value, err
	case <-j.ctx.Done():
		reporting.Lock()
		defer reporting.Unlock()
		return nil, j.ctx.Err()
	}
}

// small reports whether every pass over the job's grids is sure to be brief. Then handing the work to
// another thread would take a good part of the time of doing it.
func (j *job) small() bool {
	m, fastest := j.model, j.model.FastestExit()
	for _, s := range m.Sources {
		fastest = max(fastest, m.Edges[s.Edge].Rate*s.Weight)
	}
	const brief = 2000
	return j.settings.Method != MethodEuler && (fastest*m.Days+float64(len(m.Policy.Time)))*float64(m.Cells()+len(m.Edges)) < brief
}
