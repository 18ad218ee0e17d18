package resultview

import (
	"math"

	"fyne.io/fyne/v2"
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
}

const mainHeight, pairHeight, tallHeight = 170, 150, 350

func (m *mosaic) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if m.tall {
		return fyne.NewSize(400, float32(len(objects)*tallHeight))
	}
	return fyne.NewSize(400, float32(mainHeight+len(objects)/2*pairHeight))
}

func (m *mosaic) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	stretch := size.Height / m.MinSize(objects).Height
	main, pair, half := whole(mainHeight*stretch)-1, whole(pairHeight*stretch)-1, whole(size.Width/2)
	for i, o := range objects {
		at, room := fyne.NewPos(0, main+float32((i-1)/2)*pair), fyne.NewSize(half, pair)
		switch {
		case m.tall:
			room = fyne.NewSize(size.Width, whole(tallHeight*stretch)-1)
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
