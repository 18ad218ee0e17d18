package findings

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A Plan is an optimum's steps, with the levels that move together joined into one track.
type Plan struct {
	Steps []solver.Span
	// Levels leaves out those that stay at 1, and starts with the strictest. Levers has them all.
	Levels, Levers []Track

	run Run
	// byGroup has a track for each state and group.
	byGroup [][]Track
}

// A Track is one level or lever, with a value for each step.
type Track struct {
	Name   string
	Values []float64
	// Lever is the parameter's name, or "" for a level. Normal is the value in normal life.
	Lever  string
	Normal float64
	// States and Groups say whom a level is for.
	States []string
	Groups []int
}

const everyone = "Everyone"

// Heading names a track in a table or a legend.
func (t Track) Heading() string {
	if t.Lever != "" {
		return t.Name
	}
	return strings.TrimSuffix("Level, "+t.Name, ", "+everyone)
}

// Leading returns the first level or, in a plan that restricts nobody, the first lever.
func (p Plan) Leading() []Track {
	tracks := slices.Concat(p.Levels, p.Levers)
	return tracks[:min(1, len(tracks))]
}

// PlanStart is the day from which an optimum takes over from the fixed policy.
func (r Run) PlanStart() float64 {
	if len(r.Result.Plan) == 0 {
		return 0
	}
	return r.Result.Plan[0].From
}

// Plan is the result's own. A result without steps, as the first release stored them, gets them from
// its curves.
func (r Run) Plan() Plan {
	steps, result := r.Result.Plan, r.Result
	for k := 0; len(result.Plan) == 0 && k < len(result.Time)-1; k++ {
		step := solver.PlanStep{From: result.Time[k], To: result.Time[k+1], Levels: map[string][]float64{}}
		for _, series := range result.Series {
			step.Levels[series.State] = append(step.Levels[series.State], series.Level[k])
		}
		steps = append(steps, step)
	}
	return r.PlanOf(steps)
}

// PlanOf reads any steps for the run's scenario.
func (r Run) PlanOf(steps []solver.PlanStep) Plan {
	p := Plan{run: r}
	for _, step := range steps {
		p.Steps = append(p.Steps, solver.Span{From: step.From, To: step.To})
	}
	for _, state := range r.Scenario.States {
		if state.Deceased {
			continue
		}
		tracks := make([]Track, r.Groups())
		for g := range tracks {
			tracks[g] = Track{Normal: 1, States: []string{state.Name}, Groups: []int{g}}
			for _, step := range steps {
				level := 1.0
				if levels := step.Levels[state.Name]; len(levels) > 0 {
					level = levels[min(g, len(levels)-1)]
				}
				tracks[g].Values = append(tracks[g].Values, level)
			}
		}
		p.byGroup = append(p.byGroup, tracks)
	}
	p.joinLevels()
	for _, parameter := range r.Scenario.Parameters {
		if !parameter.Lever {
			continue
		}
		track := Track{Name: r.Parameter(parameter.Name), Lever: parameter.Name, Normal: r.normal(parameter.Name)}
		for _, step := range steps {
			value, set := step.Set[parameter.Name]
			if !set {
				value = track.Normal
			}
			track.Values = append(track.Values, value)
		}
		p.Levers = append(p.Levers, track)
	}
	return p
}

func (r Run) normal(lever string) float64 {
	if values := r.Overview.Parameters[lever]; len(values) > 0 {
		return values[0]
	}
	return 0
}

// sameLevel is the difference below which two levels are announced alike.
const sameLevel = 0.005

func (t Track) equals(other Track) bool {
	return slices.EqualFunc(t.Values, other.Values, func(a, b float64) bool { return math.Abs(a-b) < sameLevel })
}

// joinLevels joins first the groups of a state, and then the states, whose levels are the same.
func (p *Plan) joinLevels() {
	for _, groups := range p.byGroup {
		var joined []Track
		for _, track := range groups {
			if at := slices.IndexFunc(joined, track.equals); at >= 0 {
				joined[at].Groups = slices.Concat(joined[at].Groups, track.Groups)
			} else if slices.ContainsFunc(track.Values, func(level float64) bool { return math.Abs(level-1) >= sameLevel }) {
				joined = append(joined, track)
			}
		}
		for _, track := range joined {
			same := func(other Track) bool { return slices.Equal(other.Groups, track.Groups) && track.equals(other) }
			if at := slices.IndexFunc(p.Levels, same); at >= 0 {
				p.Levels[at].States = slices.Concat(p.Levels[at].States, track.States)
			} else {
				p.Levels = append(p.Levels, track)
			}
		}
	}
	for i := range p.Levels {
		p.Levels[i].Name = p.run.whom(p.Levels[i])
	}
	// A level for those at risk touches most people, so it leads even if that of the infectious is stricter.
	weight := func(t Track) float64 {
		total := 0.0
		for k, level := range t.Values {
			total += math.Abs(1-level) * (p.Steps[k].To - p.Steps[k].From)
		}
		if slices.ContainsFunc(t.States, p.run.AtRisk) {
			total += p.run.Days()
		}
		return total
	}
	slices.SortStableFunc(p.Levels, func(a, b Track) int { return cmp.Compare(weight(b), weight(a)) })
}

// whom names those for whom a level is.
func (r Run) whom(t Track) string {
	var words []string
	if slices.ContainsFunc(r.Scenario.States, func(s solver.State) bool {
		return !s.Deceased && !slices.Contains(t.States, s.Name) && !r.confined(s.Name)
	}) {
		words = append(words, r.States(t.States))
	}
	if len(t.Groups) < r.Groups() {
		var groups []string
		for _, g := range t.Groups {
			groups = append(groups, r.Scenario.Groups.Names[g])
		}
		words = append(words, format.List(groups))
	}
	return format.Line(cmp.Or(strings.Join(words, " in "), everyone))
}

// confined reports whether a state is a stage of illness whose contacts play no part, such as a hospital.
func (r Run) confined(state string) bool {
	return !r.AtRisk(state) && !slices.Contains(r.infected(), state) &&
		slices.ContainsFunc(r.Scenario.Transitions, func(t solver.Transition) bool { return t.From == state && !r.AtRisk(t.To) })
}
