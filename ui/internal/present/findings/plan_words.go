package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// PlanWords gives the result's own plan in two or three sentences.
func (r Run) PlanWords() []string { return r.Plan().Words() }

// Words gives the plan in at most three sentences: the main level, the other levels, and the levers.
func (p Plan) Words() []string {
	const mostTracks = 3
	if len(p.Steps) == 0 {
		return nil
	}
	var sentences, others, levers []string
	say := func(clauses []string) {
		if clauses != nil {
			sentences = append(sentences, format.Capital(strings.Join(clauses, "; "))+".")
		}
	}
	dates := &calendar{run: p.run}
	levels := slices.DeleteFunc(slices.Clone(p.Levels), func(t Track) bool { return p.phases(t, 1) == nil })
	for i, track := range levels[:min(len(levels), mostTracks)] {
		if i == 0 {
			say(p.clauses(track, 3, dates))
		} else {
			others = append(others, p.clauses(track, 1, dates)...)
		}
	}
	if len(levels) > mostTracks {
		others = append(others, "the table has the other levels")
	}
	say(others)
	for _, track := range p.Levers[:min(len(p.Levers), mostTracks)] {
		levers = append(levers, p.clauses(track, max(1, mostTracks+1-len(p.Levers)-min(len(levels), 1)), dates)...)
	}
	if len(p.Levers) > mostTracks {
		levers = append(levers, "the table has the other levers")
	}
	if len(levels) == 0 && !slices.ContainsFunc(p.Levers, func(t Track) bool { return p.phases(t, 1) != nil }) {
		say([]string{"ask for no cut in contacts at any time"})
	}
	say(levers)
	return sentences
}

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
			return active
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

// clauses says what a track does, in up to so many phases.
func (p Plan) clauses(t Track, most int, dates *calendar) (clauses []string) {
	name := t.Name
	if name == format.Capital(t.Lever) {
		name = t.Lever
	}
	phases := p.phases(t, most)
	if phases == nil {
		return []string{"keep " + name + " " + p.leverAt(t, t.Normal) + " throughout"}
	}
	for i, a := range phases {
		var action string
		switch {
		case t.Lever != "":
			action = p.leverAction(t, name, a)
		case a.high > 1+sameLevel:
			action = fmt.Sprintf("set the level for %s to %s", name, between(format.Decimals(a.low, 2), format.Decimals(a.high, 2)))
		case i > 0:
			action = cut(t, a)
		case name == everyone:
			action = "cut contacts " + cut(t, a)
		default:
			action = "cut the contacts of " + name + " " + cut(t, a)
		}
		clauses = append(clauses, dates.span(solver.Span{From: p.Steps[a.first].From, To: p.Steps[a.last].To})+" "+action)
	}
	return clauses
}

func between(low, high string) string {
	if low == high {
		return low
	}
	return "between " + low + " and " + high
}

func (p Plan) leverAt(t Track, value float64) string {
	if p.opens(t) {
		return p.setting(t, value)
	}
	return "at " + p.setting(t, value)
}

func (p Plan) leverAction(t Track, name string, a phase) string {
	low, high := p.setting(t, a.low), p.setting(t, a.high)
	switch {
	case low == high:
		return "keep " + name + " " + p.leverAt(t, a.low)
	case a.high-a.low <= 0.03*t.reach():
		return "keep " + name + " " + p.leverAt(t, a.mean)
	}
	return "keep " + name + " " + between(low, high)
}

// cut says by how much a phase cuts contacts.
func cut(t Track, a phase) string {
	percent := func(level float64) string { return format.Decimals(100*(1-level), 0) + "%" }
	values := slices.Clone(t.Values[a.first : a.last+1])
	easing := slices.IsSorted(values)
	slices.Reverse(values)
	switch {
	case a.high-a.low <= 0.02:
		fractions := map[string]string{
			"25%": "a quarter", "33%": "a third", "50%": "half", "67%": "two thirds", "75%": "three quarters",
		}
		return "by " + cmp.Or(fractions[percent(a.mean)], percent(a.mean))
	case easing:
		return "by " + percent(a.low) + ", easing to " + percent(a.high)
	case slices.IsSorted(values):
		return "by " + percent(a.high) + ", rising to " + percent(a.low)
	case a.high > 0.98:
		return "on and off, by up to " + percent(a.low)
	}
	return "by " + strings.TrimSuffix(percent(a.high), "%") + " to " + percent(a.low)
}

// A calendar writes dates in running text, with a year only where that is new.
type calendar struct {
	run  Run
	year int
}

func (c *calendar) span(s solver.Span) string {
	units := c.run.Units
	if units.Start == nil {
		return "from " + units.Day(s.From) + " to " + units.Day(s.To)
	}
	first, last := units.Nearest(s.From), units.Nearest(c.run.LastDay(s))
	from, to := first.Format("2 January"), last.Format("2 January")
	if first.Year() != last.Year() && first.Year() != c.year {
		from += first.Format(" 2006")
	}
	if last.Year() != c.year || first.Year() != last.Year() {
		to += last.Format(" 2006")
	}
	if c.year = last.Year(); first.Equal(last) {
		return "on " + to
	}
	return "from " + from + " to " + to
}
