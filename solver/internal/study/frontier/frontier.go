// Package frontier traces the trade between lives and money: the optimum of other cost + price·deaths, as the price
// of a death rises.
package frontier

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/parallel"
	"cordon/solver/internal/study"
)

// A Job is one frontier.
type Job struct {
	Model   *model.Model
	Options contract.Options
	// Own is the optimum of the model as it is.
	Own      *contract.Optimum
	Progress study.Progress
}

// A Point is the optimum at one price.
type Point struct {
	*contract.Optimum
	Price, Deaths, OtherCost float64
}

// The first of the points span a wide range of prices. The others go where the curve has its largest gaps.
const pointCount = 14

// Run returns the points in the order of their prices.
func (j *Job) Run(ctx context.Context) ([]Point, error) {
	usual := j.usualPrice()
	prices := []float64{0, usual / 6, usual, 4 * usual, 16 * usual, 100 * usual}
	var points []Point
	meter := j.Progress.Start("Tracing the frontier", pointCount)
	for len(prices) > 0 {
		found := make([]Point, len(prices))
		err := parallel.For(ctx, len(prices), func(ctx context.Context, i int) (err error) {
			found[i], err = j.solve(ctx, prices[i], startsFor(points, prices[i]))
			meter.Step(found[i].OtherCost)
			return err
		})
		if err != nil {
			return nil, err
		}
		points = append(points, found...)
		slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(a.Price, b.Price) })
		prices = nextPrices(points, min(2, pointCount-len(points)))
	}
	return points, j.mend(ctx, points)
}

func (j *Job) measure(o *contract.Optimum, price float64) Point {
	p := Point{Optimum: o, Price: price, OtherCost: o.CompensatedCost() - o.Lives - o.LivesInTerms}
	for i, share := range o.Final() {
		if j.Model.Deceased[i] {
			p.Deaths += share
		}
	}
	return p
}

// usualPrice is what the model counts for a death or, if that is nothing, a price at which deaths would matter.
func (j *Job) usualPrice() float64 {
	own := j.measure(j.Own, 0)
	counted, other := j.Own.Lives+j.Own.LivesInTerms, math.Abs(own.OtherCost+j.Model.Regulator.Reservation)
	if price := cmp.Or(max(counted, 0), other/4) / own.Deaths; price > 0 && price < 1e12 {
		return price
	}
	return 1
}

// A start is the optimum of a neighbouring price, which alone is followed if quick.
type start struct {
	warm  *contract.Warm
	quick bool
}

// startsFor returns a full search for one of the first prices, and the neighbours' optima for a later one.
func startsFor(points []Point, price float64) (starts []start) {
	next, _ := slices.BinarySearchFunc(points, price, func(p Point, price float64) int { return cmp.Compare(p.Price, price) })
	for _, p := range points[max(next-1, 0):min(next+1, len(points))] {
		if p.Warm != nil {
			starts = append(starts, start{p.Warm, true})
		}
	}
	if len(starts) == 0 {
		return []start{{}}
	}
	return starts
}

// solve returns the best optimum that some starts lead to.
func (j *Job) solve(ctx context.Context, price float64, starts []start) (best Point, err error) {
	for k, s := range starts {
		o := j.Options
		o.Start, o.Quick, o.Alone, o.Progress = s.warm, s.quick, true, nil
		found, err := contract.Best(ctx, priced(j.Model, price), o)
		if err != nil {
			return best, err
		}
		found.Recount(ctx, j.Model)
		if p := j.measure(found, price); k == 0 || p.beats(&best, price) {
			best = p
		}
		best.Solution = best.Trimmed()
	}
	return best, nil
}

// beats reports whether a point is sound and, at some price, clearly cheaper than another or the only sound one.
func (p *Point) beats(other *Point, price float64) bool {
	const clearly = 2e-4
	own, others := p.OtherCost+price*p.Deaths, other.OtherCost+price*other.Deaths
	return p.Verdict == meanfield.Converged && (other.Verdict != meanfield.Converged || own < others-clearly*math.Abs(others))
}

// mend solves again each point that another's plan beats at its own price: that one is a local minimum.
func (j *Job) mend(ctx context.Context, points []Point) error {
	for i := range points {
		p, best := &points[i], &points[i]
		for k := range points {
			if points[k].Warm != nil && points[k].beats(best, p.Price) {
				best = &points[k]
			}
		}
		if best == p {
			continue
		}
		again, err := j.solve(ctx, p.Price, []start{{best.Warm, true}})
		if err != nil {
			return err
		}
		if again.beats(p, p.Price) {
			*p = again
		}
	}
	return nil
}

// nextPrices returns prices within the largest gaps. The slope of the chord between two points is the price at which
// the curve is farthest from it. Where no price falls between, the curve truly jumps, and the gap soon counts for little.
func nextPrices(points []Point, count int) (prices []float64) {
	first, last := points[0], points[len(points)-1]
	deaths, cost := math.Abs(first.Deaths-last.Deaths)+1e-300, math.Abs(first.OtherCost-last.OtherCost)+1e-300
	type gap struct{ size, price float64 }
	var gaps []gap
	for k, b := range points[1:] {
		a := points[k]
		low, span := max(a.Price, b.Price/100), b.Price/max(a.Price, b.Price/100)
		price := (b.OtherCost - a.OtherCost) / (a.Deaths - b.Deaths)
		if !(price > low*math.Pow(span, 0.15) && price < low*math.Pow(span, 0.85)) {
			price = low * math.Sqrt(span)
		}
		apart := math.Hypot((a.Deaths-b.Deaths)/deaths, (a.OtherCost-b.OtherCost)/cost)
		gaps = append(gaps, gap{(apart + 1e-3) * min(math.Log(span), 1), price})
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(b.size, a.size) })
	for _, g := range gaps[:count] {
		prices = append(prices, g.price)
	}
	return prices
}

// priced returns the model in which the regulator counts nothing for deaths but a price for each, whenever it falls.
func priced(m *model.Model, price float64) *model.Model {
	copied := *m
	r := &copied.Regulator
	r.WithoutLives, r.Terms = true, nil
	deaths := model.Term{Weight: price / m.PresentValue(m.Days), Final: true}
	for i, deceased := range m.Deceased {
		if deceased {
			deaths.Cells = append(deaths.Cells, i)
		}
	}
	for _, term := range m.Regulator.Terms {
		if m.CountsDeaths(&term) {
			if term.Cells = slices.DeleteFunc(slices.Clone(term.Cells), func(i int) bool { return m.Deceased[i] }); len(term.Cells) == 0 {
				continue
			}
		}
		r.Terms = append(r.Terms, term)
	}
	r.Terms = append(r.Terms, deaths)
	return &copied
}
