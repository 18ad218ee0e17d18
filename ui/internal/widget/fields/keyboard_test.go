package fields_test

import (
	"fmt"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func inputs(count int) (all []fyne.CanvasObject) {
	for i := range count {
		name := fmt.Sprint("field ", i)
		all = append(all, fields.NewInput(fields.Spec{Key: name, Label: name}, "", func(string) error { return nil }))
	}
	return all
}

func TestTabScrollsItsOwnPanelAndNoOther(t *testing.T) {
	h := benchtest.New(t, benchtest.SIR())
	left, right := inputs(40), inputs(40)
	h.Show(fields.Split(fields.NewPanel(h.Bench, left...), fields.NewPanel(h.Bench, right...)))
	locate := fyne.CurrentApp().Driver().AbsolutePositionForObject
	still := locate(right[0])
	for i, field := range left {
		h.Key(fyne.KeyTab)
		if top := locate(field).Y; top < 0 || top+field.Size().Height > h.Window.Canvas().Size().Height {
			t.Fatalf("field %d has the cursor at a height of %v", i, top)
		}
	}
	if locate(right[0]) != still || locate(left[0]).Y >= 0 {
		t.Errorf("the panels start at %v and %v", locate(left[0]), locate(right[0]))
	}
}

func TestADialogTakesArrowsEnterAndEscapeWhereverTheCursorIs(t *testing.T) {
	const down, enter = fyne.KeyDown, fyne.KeyReturn
	for _, c := range []struct {
		keys []fyne.KeyName
		want string
	}{
		{[]fyne.KeyName{enter}, "Save"},
		{[]fyne.KeyName{down, fyne.KeyEnter}, "Save"},
		{[]fyne.KeyName{down, fyne.KeyEscape}, ""},
		{[]fyne.KeyName{down, down, enter}, ""},
		{[]fyne.KeyName{down, down, fyne.KeyRight, enter}, "Discard"},
		{[]fyne.KeyName{fyne.KeyUp, fyne.KeyLeft, enter}, "Discard"},
		{[]fyne.KeyName{fyne.KeyUp, fyne.KeyEscape}, ""},
	} {
		h := benchtest.New(t, benchtest.SIR())
		h.Show(fields.Column())
		pressed := ""
		fields.Ask(h.Window, "Question", fields.Column(inputs(1)[0], fields.NewCheck("Tick", false, nil)), "Cancel",
			widget.NewButton("Discard", func() { pressed = "Discard" }),
			&widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: func() { pressed = "Save" }})
		if h.Key(c.keys...); pressed != c.want || h.Window.Canvas().Overlays().Top() != nil {
			t.Errorf("%v pressed %q, want %q; still showing: %s", c.keys, pressed, c.want, h.Text())
		}
	}
}
