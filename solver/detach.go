package solver

import (
	"sync"

	"cordon/solver/internal/numeric/parallel"
)

// detached runs work on a copy of the job, and returns as soon as the job is cancelled. The work
// ends by itself, but on the largest meshes a single allocation or pass can take a second.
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
		defer parallel.Catch(&err)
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

// small reports whether every pass over the job's meshes is sure to be brief. Then handing the work to
// another thread would take a good part of the time of doing it.
func (j *job) small() bool {
	const brief = 2000
	// Their statistics, of many draws or of many observations, take time whatever the model.
	if kind := j.settings.Kind; kind == KindFit || kind == KindForecast {
		return false
	}
	m := j.model
	panels := max(m.FastestExit, m.FastestSpread)*m.Days + float64(len(m.Schedule.Time))
	return j.settings.Method != MethodEuler && len(m.Clock) == 0 && panels*float64(m.Cells()+len(m.Edges)) < brief
}
