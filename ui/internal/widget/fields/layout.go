package fields

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

const (
	// Gap separates fields, and Margin a panel's content from its edge.
	Gap, Margin = 10, 14
	// tight separates the parts of one field.
	tight = 2
	// panelWidth suits a label, a unit and a number on one line.
	panelWidth = 372
)

// Column stacks objects, and gives wrapped text the height that it needs.
func Column(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column{Gap}, objects...)
}

// Tight is a Column without room between the objects.
func Tight(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column{tight}, objects...)
}

type column struct{ gap float32 }

func (c column) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var size fyne.Size
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		if need := o.MinSize(); need.Height > 0 {
			size = fyne.NewSize(max(size.Width, need.Width), size.Height+need.Height+c.gap)
		}
	}
	size.Height = max(0, size.Height-c.gap)
	return size
}

func (c column) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var y float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		o.Move(fyne.NewPos(0, y))
		if height := fitWidth(o, size.Width); height > 0 {
			y += height + c.gap
		}
	}
}

// fitWidth gives o the width first, since only then does wrapped text know its height.
func fitWidth(o fyne.CanvasObject, width float32) (height float32) {
	o.Resize(fyne.NewSize(width, o.Size().Height))
	height = o.MinSize().Height
	o.Resize(fyne.NewSize(width, height))
	return height
}

// Row gives main the width that the trailing objects leave, and centres them all vertically.
func Row(main fyne.CanvasObject, trailing ...fyne.CanvasObject) *fyne.Container {
	return container.New(row{}, append([]fyne.CanvasObject{main}, trailing...)...)
}

type row struct{}

const rowGap = 6

func (row) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(-rowGap, 0)
	for _, o := range objects {
		if o.Visible() {
			need := o.MinSize()
			size = fyne.NewSize(size.Width+need.Width+rowGap, max(size.Height, need.Height))
		}
	}
	return size
}

func (row) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	right := size.Width
	for i := len(objects) - 1; i > 0; i-- {
		if o := objects[i]; o.Visible() {
			need := o.MinSize()
			o.Resize(need)
			o.Move(fyne.NewPos(right-need.Width, (size.Height-need.Height)/2))
			right -= need.Width + rowGap
		}
	}
	objects[0].Move(fyne.NewPos(0, (size.Height-fitWidth(objects[0], right))/2))
}

// Sized gives an object a minimum width.
func Sized(width float32, o fyne.CanvasObject) *fyne.Container { return container.New(sized(width), o) }

type sized float32

func (s sized) MinSize(objects []fyne.CanvasObject) fyne.Size {
	need := objects[0].MinSize()
	return fyne.NewSize(max(float32(s), need.Width), need.Height)
}

func (sized) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// Inset puts room above and below, and to both sides of, an object.
func Inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

// Split lays out a tab: inputs on the left, at a width that grows a little with the window, and
// what they lead to on the right.
func Split(inputs, outputs fyne.CanvasObject) fyne.CanvasObject {
	return container.New(split{}, inputs, widget.NewSeparator(), outputs)
}

type split struct{}

func (split) MinSize(objects []fyne.CanvasObject) fyne.Size {
	left, right := objects[0].MinSize(), objects[2].MinSize()
	return fyne.NewSize(max(panelWidth, left.Width)+1+right.Width, max(left.Height, right.Height))
}

func (split) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	left := max(panelWidth, float32(int(min(size.Width/4, 480))), objects[0].MinSize().Width)
	x := float32(0)
	for i, width := range []float32{left, 1, size.Width - left - 1} {
		objects[i].Move(fyne.NewPos(x, 0))
		objects[i].Resize(fyne.NewSize(width, size.Height))
		x += width
	}
}

// Pair sets fields side by side at equal widths.
func Pair(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&cells{columns: len(objects)}, objects...)
}

// Above puts a bar and a thin line over a body that takes the rest of the height.
func Above(bar, body fyne.CanvasObject) *fyne.Container {
	return container.New(above{}, bar, widget.NewSeparator(), body)
}

type above struct{}

func (above) MinSize(objects []fyne.CanvasObject) fyne.Size {
	bar, body := objects[0].MinSize(), objects[2].MinSize()
	return fyne.NewSize(max(bar.Width, body.Width), bar.Height+1+body.Height)
}

func (above) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	// Whole pixels keep the body sharp.
	y := float32(math.Ceil(float64(fitWidth(objects[0], size.Width))))
	objects[1].Move(fyne.NewPos(0, y))
	objects[1].Resize(fyne.NewSize(size.Width, 1))
	objects[2].Move(fyne.NewPos(0, y+1))
	objects[2].Resize(fyne.NewSize(size.Width, size.Height-y-1))
}
