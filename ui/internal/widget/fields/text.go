package fields

import (
	"cmp"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text is wrapped text without padding. It takes no room while empty, and never widens the window.
// Lay it out in a [Column].
type Text struct {
	widget.BaseWidget
	text   string
	colour fyne.ThemeColorName
	size   fyne.ThemeSizeName
	style  fyne.TextStyle
	// Natural is how much width the text may ask for before it wraps.
	Natural float32
}

// NewText returns body text.
func NewText(text string) *Text { return newText(text, theme.ColorNameForeground, theme.SizeNameText) }

// NewHint returns small, quiet text.
func NewHint(text string) *Text {
	return newText(text, theme.ColorNamePlaceHolder, theme.SizeNameCaptionText)
}

// NewHeading returns bold text.
func NewHeading(text string) *Text {
	t := NewText(text)
	t.style.Bold = true
	return t
}

func newText(text string, colour fyne.ThemeColorName, size fyne.ThemeSizeName) *Text {
	t := &Text{text: text, colour: colour, size: size}
	t.ExtendBaseWidget(t)
	return t
}

// SetText replaces the text.
func (t *Text) SetText(text string) { t.Set(text, t.colour) }

// Set replaces the text and its colour.
func (t *Text) Set(text string, colour fyne.ThemeColorName) {
	if text != t.text || colour != t.colour {
		t.text, t.colour = text, colour
		t.Refresh()
	}
}

// AccessibilityLabel implements fyne.Accessible.
func (t *Text) AccessibilityLabel() string { return t.text }

// AccessibilityRole implements fyne.Accessible.
func (t *Text) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }

// CreateRenderer implements fyne.Widget.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	r := &textRenderer{owner: t}
	r.Refresh()
	return r
}

type textRenderer struct {
	owner *Text
	lines []fyne.CanvasObject
	width float32
	need  fyne.Size
}

func (r *textRenderer) Destroy()                     {}
func (r *textRenderer) Objects() []fyne.CanvasObject { return r.lines }
func (r *textRenderer) MinSize() fyne.Size           { return r.need }

func (r *textRenderer) Layout(size fyne.Size) {
	if size.Width != r.width {
		r.Refresh()
	}
}

func (r *textRenderer) Refresh() {
	t := r.owner
	size, colour := theme.SizeForWidget(t.size, t), theme.ColorForWidget(t.colour, t)
	r.width, r.need = t.Size().Width, fyne.Size{}
	if t.Natural > 0 {
		r.need.Width = min(t.Natural, fyne.MeasureText(t.text, size, t.style).Width)
	}
	lines := wrap(t.text, cmp.Or(max(r.width, 0), math.MaxFloat32), size, t.style)
	r.lines = r.lines[:min(len(r.lines), len(lines))]
	for i, line := range lines {
		if i == len(r.lines) {
			r.lines = append(r.lines, &canvas.Text{})
		}
		drawn := r.lines[i].(*canvas.Text)
		drawn.Text, drawn.Color, drawn.TextSize, drawn.TextStyle = line, colour, size, t.style
		drawn.Move(fyne.NewPos(0, r.need.Height))
		drawn.Resize(drawn.MinSize())
		r.need.Height += drawn.Size().Height
	}
	canvas.Refresh(t)
}

// wrap breaks text between words, and cuts short a word that is too long for a line of its own. It measures word by
// word, since Fyne remembers what it has measured, and most words stay while the figures change.
func wrap(text string, width, size float32, style fyne.TextStyle) (lines []string) {
	measure := func(word string) float32 { return fyne.MeasureText(word, size, style).Width }
	space := measure(" ")
	for paragraph := range strings.Lines(text) {
		line, used := "", float32(0)
		for word := range strings.FieldsSeq(paragraph) {
			need := measure(word)
			// The slack is for rounding in a text that was given just the width that it asked for.
			if line != "" && used+space+need <= width+1 {
				line, used = line+" "+word, used+space+need
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			line, used = Elide(word, width, size, style), need
		}
		lines = append(lines, line)
	}
	return lines
}

// Elide cuts the middle out of text until it fits the width.
func Elide(text string, width, size float32, style fyne.TextStyle) string {
	fits := func(line string) bool { return fyne.MeasureText(line, size, style).Width <= width }
	runes := []rune(text)
	for keep := min(len(runes)-1, 200); keep >= 0 && !fits(text); keep -= 1 + keep/16 {
		text = string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:])
	}
	return text
}
