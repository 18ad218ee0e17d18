package mesh

import (
	"math"
	"testing"
)

var (
	input   = Columns{0, 1}
	unknown = Columns{1, 2}
)

// decay is ẋ = −input·x, with input(t) given at the points.
func decay(t *testing.T, panels float64, backward bool, rate func(t float64) float64) (*Mesh, *Integrator) {
	g := New(2, []float64{0, 2}, 2/panels, nil)
	for k := range g.Panels {
		for point := range Points {
			g.Panels[k].Row(point)[0] = rate(g.Panels[k].Time(point))
		}
	}
	return g, NewIntegrator(1, Equation{
		Unknown: unknown, Backward: backward,
		Rate: func(dx, x, row []float64) { dx[0] = -input.Of(row)[0] * x[0] },
		Norm: func(e, x []float64) float64 { return math.Abs(e[0] / x[0]) },
	})
}

func TestMarchingIsOfFourthOrderBetweenPointsToo(t *testing.T) {
	for _, backward := range []bool{false, true} {
		worst := func(panels float64) (miss float64) {
			g, m := decay(t, panels, backward, math.Cos)
			m.Integrate(t.Context(), g, []float64{1})
			got := []float64{0}
			for time := 0.0; time <= 2; time += 0.0037 {
				want := math.Exp(-math.Sin(time))
				if backward {
					want = math.Exp(math.Sin(time) - math.Sin(2))
				}
				g.Find(time).At(got, unknown, time)
				miss = max(miss, math.Abs(got[0]-want))
			}
			return miss
		}
		if order := math.Log2(worst(16) / worst(32)); math.Abs(order-4) > 0.15 {
			t.Errorf("backward %v: the order is %.2f", backward, order)
		}
	}
}

func TestRefiningPutsPanelsWhereTheyAreNeeded(t *testing.T) {
	for _, backward := range []bool{false, true} {
		g, m := decay(t, 1, backward, func(t float64) float64 { return 5 * t * t * t })
		end := m.Refine(t.Context(), g, []float64{1}, 1e-7)[0]
		if miss := math.Abs(end/math.Exp(-20) - 1); miss > 1e-5 {
			t.Errorf("backward %v: relative error %g", backward, miss)
		}
		for k, p := range g.Panels[1:] {
			if p.From != g.Panels[k].To {
				t.Fatalf("panel %d ends at %v and the next starts at %v", k, g.Panels[k].To, p.From)
			}
		}
		if early, late := g.Find(0.1), g.Find(1.9); early.To-early.From < 5*(late.To-late.From) {
			t.Errorf("backward %v: the mesh is as fine where little happens", backward)
		}
	}
}

func TestRefiningDoesNotSplitWhatItCannotMend(t *testing.T) {
	g, m := decay(t, 4, false, math.Cos)
	m.Norm = func(_, x []float64) float64 { return max(0, -x[0]) }
	if m.Refine(t.Context(), g, []float64{-1}, 1e-7); len(g.Panels) != 4 {
		t.Errorf("an impossible start led to %d panels", len(g.Panels))
	}
}

func TestQuarticsAreExact(t *testing.T) {
	g, _ := decay(t, 2, false, func(t float64) float64 { return t * t * t * t })
	integral, got := NewIntegral(g.Halve(), 1, func(dst, row []float64) { dst[0] = row[0] }), []float64{0}
	for _, time := range []float64{0.25, 2, 0.625} {
		if integral.At(got, time); math.Abs(got[0]-math.Pow(time, 5)/5) > 1e-14 {
			t.Errorf("the integral to %v is %v", time, got[0])
		}
	}
	var hill Quartic
	for point := range hill {
		hill[point] = 1 - math.Pow(float64(point)/4-0.6, 2)
	}
	if at, top := hill.Highest(); math.Abs(at-0.6) > 1e-4 || math.Abs(top-1) > 1e-9 {
		t.Errorf("the top is %v at %v", top, at)
	}
	if area := hill.MeanAbove(0.91, func(x, _ float64) float64 { return max(0, x-0.91) }); math.Abs(area-0.036) > 1e-10 {
		t.Errorf("the area above 0.91 is %v, want 0.036", area)
	}
}

func TestArenaGivesZerosWhenReused(t *testing.T) {
	var s Arena
	for range 3 {
		g := New(2, []float64{0, 1}, 1, &s)
		kept := g.Extract(input)
		if g.First()[0] != 0 {
			t.Fatal("a new mesh holds old values")
		}
		if g.First()[0] = 7; kept.First()[0] != 0 {
			t.Fatal("an extract shares the mesh's memory")
		}
		s.Reset()
	}
}
