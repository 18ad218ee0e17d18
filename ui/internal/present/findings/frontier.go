package findings

import (
	"cmp"
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Efficient returns the indices of the frontier's sound points that no other beats on both lives and money,
// from the cheapest to the one with fewest deaths.
func (r Run) Efficient() (indices []int) {
	points := r.Result.Frontier
	var sound []int
	for i, p := range points {
		if Sound(p) {
			sound = append(sound, i)
		}
	}
	slices.SortStableFunc(sound, func(a, b int) int {
		return cmp.Or(cmp.Compare(points[a].OtherCost, points[b].OtherCost), cmp.Compare(points[a].Deaths, points[b].Deaths))
	})
	for _, i := range sound {
		if n := len(indices); n == 0 || points[i].Deaths < points[indices[n-1]].Deaths {
			indices = append(indices, i)
		}
	}
	return indices
}

// Sound reports whether a point of the frontier converged and keeps its limits.
func Sound(p solver.FrontierPoint) bool {
	return p.Converged && !slices.ContainsFunc(p.Limits, func(l solver.LimitOutcome) bool { return !l.Kept })
}

// FrontierWords says what the fixed policy, or else no policy, leaves on the table.
func (r Run) FrontierWords() []string {
	var curve []solver.FrontierPoint
	for _, i := range r.Efficient() {
		curve = append(curve, r.Result.Frontier[i])
	}
	if curve == nil {
		return nil
	}
	first, last := curve[0], curve[len(curve)-1]
	words := []string{fmt.Sprintf("As the price of a death rises, deaths fall from %s to %s, and all other costs rise from %s to %s.",
		r.Units.Share(first.Deaths), r.Units.Share(last.Deaths), r.MoneyInAll(first.OtherCost), r.MoneyInAll(last.OtherCost))}
	if len(curve) == 1 {
		words[0] = fmt.Sprintf("No price of a death changes the outcome: deaths come to %s, and all other costs to %s.",
			r.Units.Share(first.Deaths), r.MoneyInAll(first.OtherCost))
	}
	if reference := cmp.Or(r.Under(solver.FixedPolicy), r.Under(solver.NoPolicy)); reference != nil {
		words = append(words, r.gains(curve, reference))
	}
	return words
}

// gain is what some point of the frontier saves, given what it saves and what the chord to the next one would. Plans
// along a long chord may not exist, since the best policy can jump from one strategy to another.
func gain(atPoint, onChord float64) (saving float64, qualifier string) {
	const shortChord = 0.25
	if onChord > atPoint && onChord-atPoint <= shortChord*onChord {
		return onChord, "about"
	}
	return atPoint, "at least"
}

// gains reads the curve straight below a reference and straight beside it.
func (r Run) gains(curve []solver.FrontierPoint, reference *solver.Result) string {
	cost, dead := OtherCost(reference.Summary), reference.Summary.Deaths
	var lives, money float64
	var livesAbout, moneyAbout string
	for i, p := range curve {
		if p.OtherCost <= cost {
			chord := p.Deaths
			if i+1 < len(curve) {
				chord += (curve[i+1].Deaths - p.Deaths) * (cost - p.OtherCost) / (curve[i+1].OtherCost - p.OtherCost)
			}
			lives, livesAbout = gain(dead-p.Deaths, dead-chord)
		}
		if p.Deaths <= dead && moneyAbout == "" {
			chord := p.OtherCost
			if i > 0 {
				chord += (curve[i-1].OtherCost - p.OtherCost) * (dead - p.Deaths) / (curve[i-1].Deaths - p.Deaths)
			}
			money, moneyAbout = gain(cost-p.OtherCost, cost-chord)
		}
	}
	if lives <= 1e-3*dead || money <= 0 {
		if len(r.broken(reference)) > 0 {
			return fmt.Sprintf("No plan here beats %s on both lives and money, but that policy passes %s.", r.Phrase(reference), r.theLimits(reference))
		}
		return fmt.Sprintf("No plan here clearly beats %s on both lives and money.", r.Phrase(reference))
	}
	saved := format.People(format.Significant(lives*r.Units.Population, 3)) + " lives"
	if r.Units.Population == 0 {
		saved = "the lives of " + r.Units.Share(lives) + " of the population"
	}
	return fmt.Sprintf("Against %s, the same money could save %s %s; the same lives could cost %s %s less.",
		r.Phrase(reference), livesAbout, saved, moneyAbout, r.MoneyInAll(money))
}

// PointName names a point of the frontier by its price.
func (r Run) PointName(i int) string {
	p := r.Result.Frontier[i]
	name := r.Money(format.Significant(p.Price, 3)) + " a death"
	if !p.Converged {
		return name + " (not converged)"
	} else if !Sound(p) {
		return name + " (over a limit)"
	}
	return name
}

// PointWords gives the outcome and the plan of a point of the frontier.
func (r Run) PointWords(i int) []string {
	p := r.Result.Frontier[i]
	plan := r.PlanOf(p.Plan)
	return slices.Concat([]string{fmt.Sprintf("At %s, deaths come to %s and all other costs to %s.",
		r.PointName(i), r.Units.Share(p.Deaths), r.MoneyInAll(p.OtherCost))}, plan.Words(), plan.unequal(), r.costsLives(p.Summary))
}

// FrontierTable lists the points, and below them the fixed policy and no policy.
func (r Run) FrontierTable() Table {
	t := Table{Title: "Lives and money", Header: []string{"Best policy at", "Deaths", "Other costs", "Infections"}}
	if r.Result.Regime == solver.FullContract {
		t.Header[0] = "Perfect incentives at"
	}
	for k := range r.Result.Limits {
		t.Header = append(t.Header, r.LimitOutcome(k).Label)
	}
	row := func(name string, f Figures, otherCost float64) {
		cells := []string{name, r.Units.Share(f.Deaths), r.TotalCost().Write(otherCost, r.Units), r.Units.Share(f.Infections)}
		for k := range r.Result.Limits {
			cells = append(cells, r.Judged(r.LimitOutcome(k), f))
		}
		t.Rows = append(t.Rows, cells)
	}
	for i, p := range r.Result.Frontier {
		row(format.Capital(r.PointName(i)), r.FiguresOf(p.Summary, p.Limits), p.OtherCost)
	}
	for _, regime := range []solver.Regime{solver.FixedPolicy, solver.NoPolicy} {
		if result := r.Under(regime); result != nil {
			row(r.RegimeName(result), r.Figures(result), OtherCost(result.Summary))
		}
	}
	return t
}
