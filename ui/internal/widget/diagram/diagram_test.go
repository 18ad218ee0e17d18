package diagram_test

import (
	"fmt"
	"image/color"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/software"
	"fyne.io/fyne/v2/test"

	"cordon/assets"
	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func display(t *testing.T, s solver.Scenario) (*benchtest.Harness, *diagram.View) {
	h := benchtest.New(t, s)
	view := diagram.New(h.Bench)
	view.Display(s, h.Doc.Problems(), diagram.Part{})
	h.Show(view)
	return h, view
}

func text(t *testing.T, h *benchtest.Harness, words string) *canvas.Text {
	t.Helper()
	texts := benchtest.All[*canvas.Text](h)
	i := slices.IndexFunc(texts, func(text *canvas.Text) bool { return text.Text == words })
	if i < 0 {
		t.Fatalf("no %q in: %s", words, h.Text())
	}
	return texts[i]
}

func middle(o fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(o).AddXY(o.Size().Width/2, o.Size().Height/2)
}

func TestClicksSelect(t *testing.T) {
	h, view := display(t, benchtest.SIR())
	h.Expect("R0 × gamma 0.25 a day")
	h.Expect("infects")
	for words, want := range map[string]diagram.Part{"Infected": {Table: edit.States, Row: 1}, "gamma": {Table: edit.Transitions, Row: 1}} {
		var got diagram.Part
		view.OnSelect = func(part diagram.Part) { got = part }
		if test.TapCanvas(h.Window.Canvas(), middle(text(t, h, words))); got != want {
			t.Errorf("a click on %s selected %v", words, got)
		}
	}
}

type draggable interface {
	fyne.CanvasObject
	fyne.Draggable
	fyne.Tappable
}

func TestADragJoinsTwoStates(t *testing.T) {
	h, view := display(t, benchtest.SIR())
	var joined []int
	view.OnJoin = func(from, to int) { joined = append(joined, from, to) }
	sheet, from := benchtest.All[draggable](h)[0], text(t, h, "Removed").Position()
	for _, to := range []fyne.Position{text(t, h, "Susceptible").Position(), {}} {
		sheet.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
		sheet.DragEnd()
	}
	if !slices.Equal(joined, []int{2, 0}) {
		t.Errorf("joined %v", joined)
	}
}

func TestAFaultyScenarioIsStillDrawn(t *testing.T) {
	s := benchtest.SIR()
	s.Transitions[1].Rate = "gama"
	s.Transitions = append(s.Transitions, solver.Transition{From: "R", To: "nowhere"}, solver.Transition{From: "R", To: "R"})
	s.States = append(s.States, solver.State{Name: "S"}, solver.State{})
	h, _ := display(t, s)
	if faulty, sound := text(t, h, "gama").Color, text(t, h, "R0 × gamma").Color; faulty == sound {
		t.Errorf("both rates are %v", sound)
	}
	if h, _ := display(t, solver.Scenario{}); h.Text() != "" || h.Notice.Get().Trouble {
		t.Errorf("an empty scenario shows %q, %q", h.Text(), h.Notice.Get().Text)
	}
}

func TestEveryExampleFitsAndHasItsColours(t *testing.T) {
	for _, example := range assets.Examples() {
		h, view := display(t, example.Scenario)
		picture := benchtest.All[*canvas.Image](h)[0]
		if size := picture.Size(); size.Width > view.Size().Width || size.Height > view.Size().Height {
			t.Errorf("%s takes %v", example.ID, size)
		}
		seen := map[color.Color]bool{}
		for y := range picture.Image.Bounds().Dy() {
			for x := range picture.Image.Bounds().Dx() {
				seen[color.NRGBAModel.Convert(picture.Image.At(x, y))] = true
			}
		}
		for i, colour := range diagram.StateColours(example.Scenario) {
			if !seen[color.NRGBAModel.Convert(colour)] {
				t.Errorf("%s: state %d is not drawn in its colour", example.ID, i)
			}
		}
	}
}

func TestItIsPaintedInDevicePixels(t *testing.T) {
	h, view := display(t, benchtest.SIR())
	h.Window.Canvas().(software.WindowlessCanvas).SetScale(2)
	view.Refresh()
	h.Settle()
	picture := benchtest.All[*canvas.Image](h)[0]
	if spare := float32(picture.Image.Bounds().Dx()) - 2*picture.Size().Width; spare < -1 || spare > 1 {
		t.Errorf("%v pixels for %v", picture.Image.Bounds(), picture.Size())
	}
}

func TestALongModelGivesUpFormulasBeforeItScrolls(t *testing.T) {
	s := benchtest.SIR()
	s.States, s.Transitions = nil, nil
	for i, label := range []string{"Susceptible", "Exposed", "Presymptomatic", "Symptomatic", "In hospital", "Intensive care", "Recovered", "Asymptomatic", "Deceased"} {
		s.States = append(s.States, solver.State{Name: fmt.Sprint("X", i), Label: label})
	}
	for _, arrow := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {2, 7}, {7, 6}, {3, 6}, {4, 6}, {5, 8}, {6, 0}} {
		s.Transitions = append(s.Transitions, solver.Transition{From: s.States[arrow[0]].Name, To: s.States[arrow[1]].Name, Rate: "gamma * R0"})
	}
	h, view := display(t, s)
	h.Expect("gamma × R0")
	h.Window.Resize(fyne.NewSize(900, 410))
	h.Settle()
	if size := benchtest.All[*canvas.Image](h)[0].Size(); size.Width > view.Size().Width || size.Height > view.Size().Height {
		t.Errorf("it takes %v of %v", size, view.Size())
	}
	h.Expect("0.25")
}
