package findings

import (
	"math"
	"slices"
)

// A phase is a run of steps that a sentence takes together.
type phase struct {
	first, last           int
	days, mean, low, high float64
	// active says that the track is away from normal at some time in the phase.
	active bool
}

func (a phase) join(b phase) phase {
	days := a.days + b.days
	mean := (a.mean*a.days + b.mean*b.days) / max(days, 1e-300)
	return phase{a.first, b.last, days, mean, min(a.low, b.low), max(a.high, b.high), a.active || b.active}
}

// reach is the size against which a track's moves count as small or large.
func (t Track) reach() float64 {
	if t.Lever == "" {
		return 1
	}
	return max(math.Abs(t.Normal), math.Abs(slices.Min(t.Values)), math.Abs(slices.Max(t.Values)), 1e-6)
}

// phases returns up to so many stretches in which a track is away from normal. It joins the neighbours whose
// joining loses least (Ward's criterion) until few enough are left.
func (p Plan) phases(t Track, most int) []phase {
	const noticeable, similar = 0.02, 0.06
	var phases []phase
	reach := t.reach()
	for k, value := range t.Values {
		next := phase{k, k, p.Steps[k].To - p.Steps[k].From, value, value, value, math.Abs(value-t.Normal) >= noticeable*reach}
		if n := len(phases) - 1; n >= 0 && phases[n].active == next.active &&
			max(phases[n].high, value)-min(phases[n].low, value) <= similar*reach {
			phases[n] = phases[n].join(next)
		} else {
			phases = append(phases, next)
		}
	}
	for {
		active := slices.DeleteFunc(slices.Clone(phases), func(a phase) bool { return !a.active })
		if len(active) == 0 {
			return nil
		} else if len(active) <= most {
			return t.joinRamps(active)
		}
		// Active phases are joined across any pause between them, so that no quiet start or end is taken in.
		from, to, least := 0, 0, math.Inf(1)
		for i, a := range phases {
			j := i + 1 + slices.IndexFunc(phases[i+1:], func(b phase) bool { return b.active })
			if a.active && j > i {
				if loss := joiningLoss(phases[i : j+1]); !(loss >= least) {
					from, to, least = i, j, loss
				}
			}
		}
		phases = slices.Replace(phases, from, max(to, from+1)+1, joinAll(phases[from:max(to, from+1)+1]))
	}
}

func joinAll(phases []phase) phase {
	joined := phases[0]
	for _, next := range phases[1:] {
		joined = joined.join(next)
	}
	return joined
}

func joiningLoss(phases []phase) (loss float64) {
	mean := joinAll(phases).mean
	for _, a := range phases {
		loss += a.days * (a.mean - mean) * (a.mean - mean)
	}
	return loss
}
