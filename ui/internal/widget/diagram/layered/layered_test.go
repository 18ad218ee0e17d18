package layered_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cordon/ui/internal/widget/diagram/layered"
)

func randomGraph(t *rapid.T) layered.Graph {
	size := func() layered.Point {
		return layered.Point{X: float64(rapid.IntRange(10, 130).Draw(t, "width")), Y: float64(rapid.IntRange(12, 50).Draw(t, "height"))}
	}
	g := layered.Graph{Boxes: rapid.IntRange(2, 9).Draw(t, "boxes"), BoxSize: layered.Point{X: 96, Y: 52}}
	box := rapid.IntRange(0, g.Boxes-1)
	for range rapid.IntRange(0, 16).Draw(t, "arrows") {
		if from, to := box.Draw(t, "from"), box.Draw(t, "to"); from != to {
			g.Arrows = append(g.Arrows, layered.Arrow{From: from, To: to, LabelSize: size()})
			if rapid.IntRange(0, 3).Draw(t, "linked") == 0 {
				g.Links = append(g.Links, layered.Link{Box: box.Draw(t, "source"), Arrow: len(g.Arrows) - 1, LabelSize: layered.Point{X: 40, Y: 14}})
			}
		}
	}
	return g
}

func TestNothingCoversABoxOrALabel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := randomGraph(t)
		snug := g
		snug.Snug = rapid.SliceOfN(rapid.Float64Range(56, g.BoxSize.X), g.Boxes, g.Boxes).Draw(t, "snug widths")
		for _, l := range []layered.Layout{layered.Across(g), layered.Across(snug), layered.Down(g)} {
			areas := slices.Clone(l.Boxes)
			for k, route := range l.Arrows {
				areas = append(areas, route.Label)
				from, to := l.Boxes[g.Arrows[k].From].Grown(1), l.Boxes[g.Arrows[k].To].Grown(1)
				if !from.Contains(route.Path[0]) || !to.Contains(route.Path[len(route.Path)-1]) {
					t.Fatalf("arrow %d does not join its boxes", k)
				}
			}
			for i, area := range areas {
				inside := area.Grown(-0.5)
				if area.Min.X < 0 || area.Min.Y < 0 || area.Max.X > l.Size.X || area.Max.Y > l.Size.Y {
					t.Fatalf("area %d, %v, is outside %v", i, area, l.Size)
				}
				if k := slices.IndexFunc(areas[:i], inside.Overlaps); k >= 0 {
					t.Fatalf("areas %d and %d overlap", k, i)
				}
				if k := slices.IndexFunc(slices.Concat(l.Arrows, l.Links), func(r layered.Route) bool { return r.Touches(inside) }); k >= 0 {
					t.Fatalf("route %d crosses area %d", k, i)
				}
			}
		}
	})
}

func TestAChainIsStraightAndItsReturnGoesAround(t *testing.T) {
	label := layered.Point{X: 40, Y: 14}
	l := layered.Across(layered.Graph{Boxes: 3, BoxSize: layered.Point{X: 96, Y: 52}, Arrows: []layered.Arrow{
		{From: 2, To: 0, LabelSize: label}, {From: 0, To: 1, LabelSize: label}, {From: 1, To: 2, LabelSize: label},
	}})
	for i := 1; i < 3; i++ {
		if before, box := l.Boxes[i-1], l.Boxes[i]; box.Min.Y != before.Min.Y || box.Min.X <= before.Max.X {
			t.Errorf("%v does not follow %v", box, before)
		}
	}
	if valve := l.Arrows[0].Valve; valve.Y <= l.Boxes[1].Max.Y {
		t.Errorf("the return arrow passes at %v", valve)
	}
}
