package chartview

import (
	"bytes"
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/store"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/picture"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

// TappedSecondary implements fyne.SecondaryTappable: it offers the chart, as it is on show, for a slide.
func (v *View) TappedSecondary(event *fyne.PointEvent) {
	if v.chart == nil {
		return
	}
	var runs []store.Run
	if v.Runs != nil {
		runs = v.Runs()
	}
	chart, zoom := *v.chart, v.zoom
	shown := func() figure.Figure {
		f := chart.Figure()
		f.X.Zoom = cmp.Or(zoom, f.X.Zoom)
		return export.Credited(f, runs)
	}
	sheet := export.Request{}.Sheet()
	sheet.Hidden = slices.Clone(v.hidden[chart.ID])
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("",
		fyne.NewMenuItem("Copy chart", func() { Copy(v.bench, shown, sheet) }),
		fyne.NewMenuItem("Save chart…", func() { v.save(chart.Title, shown, sheet) }),
	), v.bench.Window.Canvas(), event.AbsolutePosition)
}

// Copy draws a figure in the background, and puts it on the clipboard.
func Copy(bench *workbench.Bench, shown func() figure.Figure, sheet picture.Sheet) {
	workbench.Start(bench.NewJob(), func(context.Context) (struct{}, error) {
		var png bytes.Buffer
		if err := picture.PNG(&png, shown(), sheet); err != nil {
			return struct{}{}, err
		}
		return struct{}{}, bench.Desktop.CopyPicture(png.Bytes())
	}, func(_ struct{}, err error) {
		if !bench.Failed("The chart was not copied", err) {
			bench.Notify("Copied the chart. Paste it into a slide or a document.")
		}
	})
}

func (v *View) save(name string, shown func() figure.Figure, sheet picture.Sheet) {
	request := filedialog.Request{Title: "Save the chart", Name: name, Extensions: []string{".png", ".svg", ".pdf"}}
	filedialog.Save(v.bench, request, func(path string) {
		workbench.Queue(v.bench, func(context.Context) (struct{}, error) {
			return struct{}{}, export.WritePicture(path, shown(), sheet)
		}, func(_ struct{}, err error) {
			if !v.bench.Failed("The chart was not saved", err) {
				v.bench.OfferToOpen("Saved "+filepath.Base(path)+".", path)
			}
		})
	})
}

// AccessibilityLabel implements fyne.Accessible.
func (v *View) AccessibilityLabel() string {
	if v.chart == nil {
		return "Empty chart"
	}
	var names []string
	if v.drawing != nil {
		for _, entry := range v.drawing.Legend {
			names = append(names, entry.Name)
		}
	}
	return strings.TrimSuffix("Chart: "+v.chart.Title+"; "+strings.Join(names, ", "), "; ")
}

// AccessibilityRole implements fyne.Accessible.
func (v *View) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
