package findings

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Followed is the plan behind any result: an optimum's own, or else the levels and levers that its curves show.
func (r Run) Followed() Plan {
	result := r.Result
	if r.Optimal() {
		return r.Plan()
	}
	var steps []solver.PlanStep
	for k := range len(result.Time) - 1 {
		step := solver.PlanStep{From: result.Time[k], To: result.Time[k+1], Levels: map[string][]float64{}, Set: map[string]float64{}}
		for _, series := range result.Series {
			step.Levels[series.State] = append(step.Levels[series.State], series.Level[k])
		}
		for _, curve := range result.Varying {
			step.Set[curve.Name] = curve.Values[k]
		}
		steps = append(steps, step)
	}
	return r.PlanOf(steps)
}

// ShortTable is [Plan.Table] in at most so many rows. Where that takes joining steps, a cell gives the lowest
// and the highest value in its stretch, and whole is false.
func (p Plan) ShortTable(rows int) (t Table, whole bool) {
	if t = p.Table(); len(t.Rows) <= rows {
		return t, true
	}
	// Each column shows one lever, or the levels that the full table has under that heading.
	var columns [][]Track
	for _, heading := range t.Header[2 : len(t.Header)-len(p.Levers)] {
		tracks := slices.DeleteFunc(slices.Clone(p.Levels), func(track Track) bool { return track.Heading() != heading })
		for _, track := range p.Levels {
			if len(tracks) == 0 && "Level, "+p.run.States(track.States) == heading {
				tracks = p.groupsOf(track.States[0])
			}
		}
		columns = append(columns, tracks)
	}
	for _, lever := range p.Levers {
		columns = append(columns, []Track{lever})
	}
	t.Rows = nil
	for _, s := range p.stretches(rows) {
		span := solver.Span{From: p.Steps[s.first].From, To: p.Steps[s.last].To}
		row := []string{format.Capital(p.run.Units.Day(span.From)), p.run.Units.Day(p.run.LastDay(span))}
		for _, tracks := range columns {
			row = append(row, p.rangeCell(tracks, s))
		}
		t.Rows = append(t.Rows, row)
	}
	return t, false
}

func (p Plan) rangeCell(tracks []Track, s stretch) string {
	low, high := math.Inf(1), math.Inf(-1)
	for _, track := range tracks {
		values := track.Values[s.first : s.last+1]
		low, high = min(low, slices.Min(values)), max(high, slices.Max(values))
	}
	write := func(value float64) string {
		if tracks[0].Lever != "" {
			return p.setting(tracks[0], value)
		}
		return levelCell(value, p.spellsCuts())
	}
	switch {
	case write(low) == write(high):
		return write(low)
	case tracks[0].Lever != "" || !p.spellsCuts() || high >= 1+sameLevel:
		return write(low) + " to " + write(high)
	}
	low, high = math.Round(100*low)/100, math.Round(100*high)/100
	return fmt.Sprintf("%.2f to %.2f (%s to %s cut)", low, high, strings.TrimSuffix(percentCut(high), "%"), percentCut(low))
}

// A stretch is the steps from first to last.
type stretch struct{ first, last int }

// stretches cuts the steps into at most so many runs, so that the widest range within any is as narrow as can be.
// If there is room, every date in [Plan.Words] is one of the cuts.
func (p Plan) stretches(most int) []stretch {
	tracks, dates := slices.Concat(p.Levels, p.Levers), &calendar{run: p.run}
	p.words(dates)
	var named []int
	for k, step := range p.Steps[1:] {
		if slices.Contains(dates.named, step.From) {
			named = append(named, k+1)
		}
	}
	if len(named) >= most {
		named = nil
	}
	named = append(named, len(p.Steps))
	cut := func(width float64) (all []stretch) {
		for first := 0; first < len(p.Steps); {
			next, _ := slices.BinarySearch(named, first+1)
			end := named[next]
			for _, t := range tracks {
				low, high, allowed := t.Values[first], t.Values[first], width*t.reach()
				for k := first + 1; k < end; k++ {
					if low, high = min(low, t.Values[k]), max(high, t.Values[k]); high-low > allowed {
						end = k
					}
				}
			}
			if all, first = append(all, stretch{first, end - 1}), end; len(all) > most {
				break
			}
		}
		return all
	}
	best := cut(math.Inf(1))
	for narrow, wide := 0.0, 2.0; wide-narrow > 1e-3; {
		width := (narrow + wide) / 2
		if all := cut(width); len(all) <= most {
			best, wide = all, width
		} else {
			narrow = width
		}
	}
	return best
}
