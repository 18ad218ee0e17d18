package resultview

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// whole keeps charts on whole pixels, where they are sharp.
func whole(x float32) float32 { return float32(math.Ceil(float64(x))) }

// fit gives o a width, and returns the height that it then needs.
func fit(o fyne.CanvasObject, width float32) float32 {
	o.Resize(fyne.NewSize(width, o.Size().Height))
	return whole(o.MinSize().Height)
}

// filling stacks objects, and gives one of them all the height that is left.
type filling struct{ stretched fyne.CanvasObject }

func (filling) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var size fyne.Size
	for _, o := range objects {
		if need := o.MinSize(); o.Visible() {
			size = fyne.NewSize(max(size.Width, need.Width), size.Height+whole(need.Height))
		}
	}
	return size
}

func (f filling) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	heights, spare := make([]float32, len(objects)), size.Height
	for i, o := range objects {
		if o == f.stretched {
			heights[i] = o.MinSize().Height
		} else if o.Visible() {
			heights[i] = fit(o, size.Width)
		}
		spare -= heights[i]
	}
	y := float32(0)
	for i, o := range objects {
		if o == f.stretched {
			heights[i] += max(0, whole(spare)-1)
		}
		o.Move(fyne.NewPos(0, y))
		o.Resize(fyne.NewSize(size.Width, heights[i]))
		y += heights[i]
	}
}

// mosaic gives the first chart the whole width, and sets the others in pairs below it. One that is left
// over has its row to itself.
type mosaic struct {
	// tall gives every chart a row of its own.
	tall bool
	// stacked does so too, but at the height of a pair, for charts that stand beside a table.
	stacked bool
}

const mainHeight, pairHeight, tallHeight = 170, 150, 350

func (m *mosaic) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if m.tall {
		return fyne.NewSize(400, float32(len(objects)*tallHeight))
	}
	if m.stacked {
		return fyne.NewSize(200, float32(len(objects)*pairHeight))
	}
	return fyne.NewSize(400, float32(mainHeight+len(objects)/2*pairHeight))
}

func (m *mosaic) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	stretch := size.Height / m.MinSize(objects).Height
	main, pair, half := whole(mainHeight*stretch)-1, whole(pairHeight*stretch)-1, whole(size.Width/2)
	for i, o := range objects {
		at, room := fyne.NewPos(0, main+float32((i-1)/2)*pair), fyne.NewSize(half, pair)
		switch {
		case m.tall || m.stacked:
			room = fyne.NewSize(size.Width, whole(size.Height/float32(len(objects)))-1)
			at.Y = float32(i) * room.Height
		case i == 0:
			at, room = fyne.Position{}, fyne.NewSize(size.Width, main)
		case i%2 == 0:
			at.X, room.Width = half, size.Width-half
		case i == len(objects)-1:
			room.Width = size.Width
		}
		o.Move(at)
		o.Resize(room)
	}
}

// beside puts a table to the left of the charts. However long the table is, the charts fit what is in view.
type beside struct{ tableWidth, inView func() float32 }

func (beside) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(400, max(objects[0].MinSize().Height, objects[1].MinSize().Height))
}

func (b beside) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	table, charts := objects[0], objects[1]
	left := whole(min(b.tableWidth(), 0.6*size.Width))
	table.Move(fyne.Position{})
	table.Resize(fyne.NewSize(left, table.MinSize().Height))
	charts.Move(fyne.NewPos(left, 0))
	charts.Resize(fyne.NewSize(size.Width-left, max(charts.MinSize().Height, min(size.Height, b.inView()))))
}

// sharing sets the names of the pages and the choices of view in one row, or in two where one is too short.
type sharing struct{ width float32 }

func (s *sharing) twoRows(objects []fyne.CanvasObject) bool {
	names := objects[0].(*container.Scroll).Content
	return s.width > 0 && objects[1].Visible() && names.MinSize().Width+objects[1].MinSize().Width > s.width
}

func (s *sharing) MinSize(objects []fyne.CanvasObject) fyne.Size {
	names, choices := objects[0].MinSize(), objects[1].MinSize()
	if s.twoRows(objects) {
		return fyne.NewSize(names.Width, names.Height+choices.Height)
	}
	return fyne.NewSize(names.Width, max(names.Height, choices.Height))
}

func (s *sharing) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	s.width = size.Width
	names, choices := objects[0].MinSize(), objects[1].MinSize()
	objects[1].Resize(choices)
	if s.twoRows(objects) {
		objects[0].Resize(fyne.NewSize(size.Width, names.Height))
		objects[1].Move(fyne.NewPos(size.Width-choices.Width, names.Height))
		return
	}
	objects[0].Resize(fyne.NewSize(size.Width-choices.Width, size.Height))
	objects[1].Move(fyne.NewPos(size.Width-choices.Width, (size.Height-choices.Height)/2))
}
