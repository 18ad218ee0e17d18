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
func (p Plan) Words() []string { return p.words(&calendar{run: p.run}) }

// LevelNote says what a level does to transmission, by the plan's own deepest cut where that touches every contact.
func (p Plan) LevelNote() string {
	const meaning = "A level is the contact asked of each person: 1 is normal life. It acts on both sides of a contact, so "
	level := math.Round(100*slices.Min(p.Levels[0].Values)) / 100
	if len(p.Levels) > 1 || p.Levels[0].Name != everyone || level >= 1 ||
		slices.ContainsFunc(p.run.Scenario.Groups.Settings, func(s solver.ContactSetting) bool { return s.Unavoidable }) {
		return meaning + "0.5 on both cuts transmission by three quarters."
	}
	return meaning + "a cut of " + percentCut(level) + " lowers transmission by " + percentCut(level*level) + "."
}

func percentCut(level float64) string { return format.Decimals(100*(1-level), 0) + "%" }

func (p Plan) words(dates *calendar) []string {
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
	levels := slices.DeleteFunc(slices.Clone(p.Levels), func(t Track) bool { return p.phases(t, 1) == nil })
	if len(levels) > 0 {
		main, rest := levels[0], levels[1:]
		if mean, spread, differs := p.overGroups(levels); differs {
			main, others = mean, []string{spread}
			rest = slices.DeleteFunc(slices.Clone(rest), func(t Track) bool { return slices.Contains(main.States, t.States[0]) })
		}
		clauses := p.clauses(main, 3, dates)
		if others != nil && clauses != nil {
			clauses[0] = "on average over the groups, " + clauses[0]
		}
		say(clauses)
		for i, track := range rest {
			if i == mostTracks-1 || len(track.Groups) < p.run.Groups() && len(rest) > 1 {
				others = append(others, "the table has the other levels")
				break
			}
			others = append(others, p.clauses(track, 1, dates)...)
		}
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

// overGroups returns the mean of the leading level over the population, and words for how the groups differ, if
// several groups have levels of their own.
func (p Plan) overGroups(levels []Track) (mean Track, spread string, differs bool) {
	r, state := p.run, levels[0].States[0]
	if !slices.ContainsFunc(levels[1:], func(t Track) bool { return slices.Contains(t.States, state) }) ||
		len(r.Overview.GroupShares) != r.Groups() {
		return mean, "", false
	}
	mean = Track{Normal: 1, States: levels[0].States, Values: make([]float64, len(p.Steps))}
	cuts, days := make([]float64, r.Groups()), p.Steps[len(p.Steps)-1].To-p.Steps[0].From
	for g, track := range p.groupsOf(state) {
		mean.Groups = append(mean.Groups, g)
		for k, level := range track.Values {
			mean.Values[k] += r.Overview.GroupShares[g] * level
			cuts[g] += (1 - level) * (p.Steps[k].To - p.Steps[k].From) / days
		}
	}
	mean.Name = r.whom(mean)
	group := func(cut float64) string {
		return format.Line(r.Scenario.Groups.Names[slices.Index(cuts, cut)]) + " (" + format.Decimals(100*cut, 0) + "%)"
	}
	return mean, "over the whole plan, the cut is deepest for " + group(slices.Max(cuts)) + " and lightest for " + group(slices.Min(cuts)), true
}

// clauses says what a track does, in up to so many phases.
func (p Plan) clauses(t Track, most int, dates *calendar) (clauses []string) {
	name := t.Name
	if name == format.Capital(t.Lever) {
		name = t.Lever
	}
	if p.opens(t) {
		name = strings.TrimSuffix(name, " open")
	}
	phases := p.phases(t, most)
	if phases == nil && t.Lever != "" {
		return []string{"keep " + name + " " + p.leverAt(t, t.Normal) + " throughout"}
	}
	for i, a := range phases {
		var action string
		switch {
		case t.Lever != "":
			action = p.leverAction(t, name, a, i == 0)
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

// leverAction says what a lever does in a phase.
func (p Plan) leverAction(t Track, name string, a phase, first bool) string {
	verb, to, low, high := "set "+name+" ", "to ", p.setting(t, a.low), p.setting(t, a.high)
	if p.opens(t) {
		verb, to = "keep "+name+" ", ""
	} else if !first {
		verb = "set it "
	}
	switch trend := t.trend(a); {
	case low == high || a.high-a.low <= 0.03*t.reach():
		return verb + to + p.setting(t, a.mean)
	case trend > 0:
		return verb + to + low + ", rising to " + high
	case trend < 0:
		return verb + to + high + ", falling to " + low
	}
	return verb + between(low, high)
}

// trend is 1 if a track only rises in a phase, −1 if it only falls, and otherwise 0. It ignores slight wobbles.
func (t Track) trend(a phase) int {
	slack, rises, falls := 0.01*t.reach(), true, true
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, value := range t.Values[a.first : a.last+1] {
		lowest, highest = min(lowest, value), max(highest, value)
		rises, falls = rises && value >= highest-slack, falls && value <= lowest+slack
	}
	return map[[2]bool]int{{true, false}: 1, {false, true}: -1}[[2]bool{rises, falls}]
}

// joinRamps makes one phase of neighbours that are parts of one gradual rise or fall.
func (t Track) joinRamps(phases []phase) []phase {
	gradual := func(a phase) bool { return t.trend(a) != 0 }
	for i := len(phases) - 1; i > 0; i-- {
		if a, b := phases[i-1], phases[i]; a.last+1 == b.first && gradual(a) && gradual(b) && gradual(a.join(b)) {
			phases = slices.Replace(phases, i-1, i+1, a.join(b))
		}
	}
	return phases
}

// cut says by how much a phase cuts contacts.
func cut(t Track, a phase) string {
	switch {
	case a.high-a.low <= 0.02:
		fractions := map[string]string{
			"25%": "a quarter", "33%": "a third", "50%": "half", "67%": "two thirds", "75%": "three quarters",
		}
		return "by " + cmp.Or(fractions[percentCut(a.mean)], percentCut(a.mean))
	case t.trend(a) > 0:
		return "by " + percentCut(a.low) + ", easing to " + percentCut(a.high)
	case t.trend(a) < 0:
		return "by " + percentCut(a.high) + ", rising to " + percentCut(a.low)
	case a.high > 0.98:
		return "on and off, by up to " + percentCut(a.low)
	}
	return "by " + strings.TrimSuffix(percentCut(a.high), "%") + " to " + percentCut(a.low)
}
