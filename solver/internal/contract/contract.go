package contract

import (
	"cmp"
	"context"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// Options shape the search for a contract. A Tolerance of 0 is the one that suits the problem.
type Options struct {
	meanfield.Options
	// Flat asks for the contract that pays everyone the same, in place of the full one.
	Flat bool
	// Start, if set, is the optimum of a similar problem. It is one more start or, if Quick, the only one.
	Start *Warm
	Quick bool
	// Schedules, if set, are the only starts of a flat contract.
	Schedules []policy.Schedule
	// Alone asks for no runner-up.
	Alone bool
}

// An Optimum is the best contract that was found.
type Optimum struct {
	*meanfield.Solution
	// Plan holds the levers and levels in steps that can be announced.
	Plan policy.Schedule
	// Prices has what one more unit of each limit would save, if all are kept.
	Prices []float64
	// RunnerUp, if set, is a clearly different minimum of nearly the same cost.
	RunnerUp *Optimum
	Warm     *Warm
}

// Best finds the best contract. A formula that fails on the way gives a [*model.Fault].
func Best(ctx context.Context, m *model.Model, o Options) (*Optimum, error) {
	past, searched, err := searchModel(ctx, m, o.Options)
	if err != nil {
		return nil, err
	}
	w := newWork(ctx, searched, o.Options)
	search := bestFull
	if o.Flat {
		search = bestFlat
	}
	best, err := search(w, o)
	for found := best; err == nil && found != nil; found = found.RunnerUp {
		found.Plan = w.announceable(found.Solution)
		err = w.join(found, m, past)
	}
	return best, err
}

// searchModel returns the model whose optimum is sought: from the day on which the regulator takes over, with the
// equilibrium until then if there is a past. It leaves out the reservation cost of risk-neutral agents, which only
// shifts the payment, and a large one would loosen every relative tolerance.
func searchModel(ctx context.Context, m *model.Model, o meanfield.Options) (past *meanfield.Solution, searched *model.Model, err error) {
	copied := *m
	if searched = &copied; m.Regulator.From > 0 {
		if past, err = meanfield.Equilibrium(ctx, m, meanfield.Options{Tolerance: min(cmp.Or(o.Tolerance, 1), smoothTolerance)}); err != nil {
			return nil, nil, err
		}
		borne := past.Until()
		searched = past.Onward()
		searched.Regulator.Reservation -= borne.Gross()
	}
	if m.RiskAversion == 0 {
		searched.Regulator.Reservation = 0
	}
	return past, searched, nil
}

// join adds the past, and prices the contract for the whole model.
func (w *work) join(o *Optimum, m *model.Model, past *meanfield.Solution) (err error) {
	if past != nil {
		o.Solution, err = past.Then(w.ctx, o.Solution)
		return err
	}
	o.Reprice(m)
	return nil
}

func bestFull(w *work, o Options) (*Optimum, error) {
	var n *neutral
	if w.model.RiskAversion == 0 {
		w.steerBeyondLevels()
		n = exploreNeutral(w, o)
		best, err := n.finish(o.Alone)
		if err == nil && best.Verdict == meanfield.Exploitable {
			n.keepSomeRisk()
			best, err = n.verify(n.keep(outcome{}))
		}
		// The regulator's first choice may still need a stake on an infection that cannot happen. Then only a
		// search over the stakes themselves finds what can really be enforced.
		if err != nil || best.Verdict != meanfield.Exploitable {
			return best, err
		}
	}
	a := newAverse(w)
	if a.explore(a.startWarm(o.Start)...); !o.Quick || a.minima == nil {
		if n == nil {
			n = exploreNeutral(w, Options{})
		}
		a.explore(append([]start{a.startLike(n.minima[0].mesh)}, a.starts(w.lockdown())...)...)
	}
	return a.finish(o.Alone)
}

// lockdown has every level at its lowest.
func (w *work) lockdown() []policy.Schedule {
	return []policy.Schedule{w.throughout(w.towards(slices.Concat(w.model.AtRiskCells, w.model.InfectiousCells), 1, 0))}
}

// exploreNeutral roughly solves the full contract for risk-neutral agents. It is the cheapest problem, and the one
// whose Hamiltonian can be minimised globally, so it also shows the others where to start.
func exploreNeutral(w *work, o Options) *neutral {
	n, reviewed := newNeutral(w), w.model.Regulator.ReviewEvery > 0
	n.choose(reviewed)
	warm := n.startWarm(o.Start)
	if o.Quick && warm != nil {
		n.explore(warm...)
		return n
	}
	// Without reviews the Hamiltonian can be minimised globally, which is worth a search of its own where that is cheap.
	freeFirst := reviewed && !w.abrupt
	n.choose(reviewed && !freeFirst)
	first := w.firstSchedules()
	var waves, later []policy.Schedule
	if agreed := n.explore(n.starts(first)...); !agreed || w.long() && n.reshapesEpidemic() {
		later = w.timedLockdowns()
		// Limits make each search dear, and leave few of these starts anywhere to go.
		if w.abrupt {
			later = later[:1]
		}
	}
	if w.long() {
		waves = w.fewerWaves(n.minima[0].Cost)
	}
	n.explore(n.creeping(n.starts(waves))...)
	n.exploreUntil(n.unrivalled, n.starts(later))
	if freeFirst {
		free := n.minima[0]
		n.minima, n.tried = nil, nil
		n.choose(true)
		if later = append(waves, later...); later == nil {
			later = w.timedLockdowns()[:1]
		}
		n.explore(append([]start{func() { n.resume(free) }}, n.starts(append(first, later...))...)...)
	}
	n.explore(warm...)
	return n
}

func bestFlat(w *work, o Options) (*Optimum, error) {
	m := w.model
	f := newFlat(w, m, w.abrupt)
	if warm := f.startWarm(o.Start); warm != nil {
		f.explore(func() {
			warm[0]()
			f.steering.takeOver()
		})
	}
	switch fixed := []policy.Schedule{m.Schedule}; {
	case o.Quick && f.minima != nil:
	case o.Schedules != nil:
		f.explore(f.starts(o.Schedules)...)
	case w.abrupt:
		f.explore(f.starts(w.firstSchedules())...)
		if w.long() {
			f.explore(f.starts(w.fewerWaves(f.minima[0].Cost))...)
		}
	default:
		guide := exploreNeutral(w, Options{})
		f.explore(append([]start{f.startLike(guide.minima[0].mesh)}, f.starts(append(w.lockdown(), fixed...))...)...)
	}
	return f.finish(o.Alone)
}
