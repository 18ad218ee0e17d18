package layered

import "math"

// A Point is a position or a size.
type Point struct{ X, Y float64 }

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Minus returns p − q.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times scales p.
func (p Point) Times(k float64) Point { return Point{p.X * k, p.Y * k} }

// Length is the distance from the origin.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Towards returns the point at the given distance from p in the direction of q.
func (p Point) Towards(q Point, distance float64) Point {
	step := q.Minus(p)
	return p.Plus(step.Times(distance / max(step.Length(), 1e-9)))
}

func (p Point) transposed() Point { return Point{p.Y, p.X} }

// A Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

func around(centre, size Point) Rect {
	return Rect{centre.Minus(size.Times(0.5)), centre.Plus(size.Times(0.5))}
}

func bounds(points []Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	r := Rect{points[0], points[0]}
	for _, p := range points {
		r = Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
	}
	return r
}

// Size is the width and height.
func (r Rect) Size() Point { return r.Max.Minus(r.Min) }

// Centre is the middle.
func (r Rect) Centre() Point { return r.Min.Plus(r.Max).Times(0.5) }

// Empty reports whether r has no area.
func (r Rect) Empty() bool { return r.Max.X <= r.Min.X || r.Max.Y <= r.Min.Y }

// Grown adds a border on all sides.
func (r Rect) Grown(by float64) Rect {
	return Rect{r.Min.Minus(Point{by, by}), r.Max.Plus(Point{by, by})}
}

// Overlaps reports whether two rectangles share more than an edge.
func (r Rect) Overlaps(other Rect) bool {
	return r.Min.X < other.Max.X && other.Min.X < r.Max.X && r.Min.Y < other.Max.Y && other.Min.Y < r.Max.Y
}

// Contains reports whether p lies inside r.
func (r Rect) Contains(p Point) bool { return r.Overlaps(Rect{p, p}) }

// Touches reports whether the route's path enters a rectangle. Curves come in short steps, and
// longer steps are upright, so each step can stand for its bounding box.
func (r Route) Touches(area Rect) bool {
	for i := 1; i < len(r.Path); i++ {
		if bounds(r.Path[i-1 : i+1]).Overlaps(area) {
			return true
		}
	}
	return false
}

const curveSteps = 16

// cubic returns a Bézier curve without its first point.
func cubic(a, b, c, d Point) []Point {
	points := make([]Point, curveSteps)
	for i := range points {
		t := float64(i+1) / curveSteps
		u := 1 - t
		points[i] = a.Times(u * u * u).Plus(b.Times(3 * u * u * t)).Plus(c.Times(3 * u * t * t)).Plus(d.Times(t * t * t))
	}
	return points
}

// rounded rounds a path's corners, by at most the radius given for each.
func rounded(corners []Point, radii []float64) []Point {
	path := corners[:1:1]
	for i := 1; i < len(corners)-1; i++ {
		before, at, after := corners[i-1], corners[i], corners[i+1]
		radius := min(radii[i], at.Minus(before).Length()/2, at.Minus(after).Length()/2)
		from, to := at.Towards(before, radius), at.Towards(after, radius)
		// These handles make a quarter circle.
		path = append(append(path, from), cubic(from, from.Towards(at, 0.55*radius), to.Towards(at, 0.55*radius), to)...)
	}
	return append(path, corners[len(corners)-1])
}
