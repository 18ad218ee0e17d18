// Package export writes a run or a comparison to files: charts, numbers and reports. A file is
// replaced whole or not at all.
package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/store"
	"cordon/store/atomicfile"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/picture"
	"cordon/ui/internal/present/brief"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
)

// Extensions lists the formats, pictures first.
var Extensions = []string{".png", ".svg", ".pdf", ".csv", ".xlsx", ".html", ".docx"}

var painters = map[string]func(io.Writer, figure.Figure, picture.Sheet) error{".png": picture.PNG, ".svg": picture.SVG, ".pdf": picture.PDF}

// IsPicture reports whether a format holds one chart.
func IsPicture(extension string) bool { return painters[extension] != nil }

// A Request says what to write. Only Runs is required.
type Request struct {
	// Runs holds one run, or several to compare.
	Runs   []store.Run
	Pinned *store.Run
	View   catalogue.View
	// Chart is the ID of the chart for a picture; the default is the main one.
	Chart string
	// Hidden lists, by chart, the series that are switched off.
	Hidden map[string][]string
	// Width and Height are in points, 72 to the inch.
	Width, Height, DPI float64
	// Summary makes a CSV file hold the summary in place of the curves.
	Summary bool
	// Brief makes a PDF or HTML file hold the one-page brief. A Word file always does.
	Brief bool
	// Progress, unless nil, hears of the solving in [Request.Prepare].
	Progress func(solver.Progress)

	prepared *brief.Brief
}

// Prepare does the solving that a file of this name needs, which only briefs and reports do. [Write] would do
// it too, but cannot be cancelled.
func (r *Request) Prepare(ctx context.Context, path string) (err error) {
	if r.prepared == nil && (r.IsBrief(path) || extension(path) == ".html") {
		r.prepared, err = brief.Prepare(ctx, r.Runs, r.View, r.Progress)
	}
	return err
}

var briefWriters = map[string]func(*brief.Brief, io.Writer) error{
	".pdf": (*brief.Brief).PDF, ".docx": (*brief.Brief).Word, ".html": (*brief.Brief).HTML,
}

// IsBrief reports whether a file of this name gets the brief.
func (r Request) IsBrief(path string) bool {
	return extension(path) == ".docx" || r.Brief && briefWriters[extension(path)] != nil
}

// The defaults of a picture.
const DefaultWidth, DefaultHeight, DefaultDPI = 640, 360, 300

// Sheet is the size of a picture, with the defaults filled in.
func (r Request) Sheet() picture.Sheet {
	return picture.Sheet{Width: cmp.Or(r.Width, DefaultWidth), Height: cmp.Or(r.Height, DefaultHeight), DPI: cmp.Or(r.DPI, DefaultDPI)}
}

func refuse(key, message string) error {
	return &solver.InputError{Problems: []solver.Problem{{Key: key, Message: message}}}
}

// Check finds the faults that need no result, so that none shows only after a long solve. Any error is a
// *solver.InputError.
func Check(path string, r Request) error {
	const smallest, largest, mostPixels = 200, 3600, 50e6
	sheet := r.Sheet()
	switch width, height := sheet.Pixels(); {
	case !slices.Contains(Extensions, extension(path)):
		known := strings.Join(Extensions, ", ")
		return refuse("out", fmt.Sprintf("%q has no known format; end the name with one of %s", filepath.Base(path), known))
	case !(sheet.Width >= smallest && sheet.Width <= largest):
		return refuse("width", "give a width from 200 to 3600 points (7.1 to 127 cm)")
	case !(sheet.Height >= smallest*0.75 && sheet.Height <= largest):
		return refuse("height", "give a height from 150 to 3600 points (5.3 to 127 cm)")
	case !(sheet.DPI >= 36 && sheet.DPI <= 1200):
		return refuse("dpi", "give a resolution from 36 to 1200 dots an inch")
	case extension(path) == ".png" && width*height > mostPixels:
		return refuse("dpi", "the picture would have more than 50 million pixels; lower the resolution or the size")
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Charts lists the charts that a request can have.
func Charts(r Request) []catalogue.Chart {
	return catalogue.Charts(catalogue.Pages(r.Runs, r.Pinned, r.View))
}

// Chosen is the chart that a picture gets.
func Chosen(r Request) (catalogue.Chart, error) {
	var ids []string
	for _, chart := range Charts(r) {
		if ids = append(ids, chart.ID); r.Chart == "" || r.Chart == chart.ID {
			return chart, nil
		}
	}
	return catalogue.Chart{}, refuse("chart", fmt.Sprintf("this run has no chart %q; use one of %s", r.Chart, strings.Join(ids, ", ")))
}

// Write writes one file, in the format that its name ends with.
func Write(path string, r Request) error {
	if err := Check(path, r); err != nil {
		return err
	}
	if err := r.Prepare(context.Background(), path); err != nil {
		return err
	}
	if r.IsBrief(path) {
		return atomicfile.WriteWith(path, func(w io.Writer) error { return briefWriters[extension(path)](r.prepared, w) })
	}
	if IsPicture(extension(path)) {
		chart, err := Chosen(r)
		if err != nil {
			return err
		}
		return writeChart(path, chart, r)
	}
	return atomicfile.WriteWith(path, func(w io.Writer) error {
		switch extension(path) {
		case ".html":
			return writeReport(w, r)
		case ".xlsx":
			return writeWorkbook(w, workbookSheets(r.Runs))
		}
		return writeCSV(w, mainSheet(findings.All(r.Runs, false, true), r.Summary))
	})
}

// WriteAll writes every chart into a folder, which it makes if need be, and returns how many there were.
func WriteAll(folder, extension string, r Request) (int, error) {
	if !IsPicture(extension) {
		return 0, refuse("out", "all charts can be written only as pictures; use .png, .svg or .pdf")
	}
	if err := Check(extension, r); err != nil {
		return 0, err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return 0, fmt.Errorf("cannot make the folder %s: %w; choose another name or place", folder, errors.Unwrap(err))
	}
	charts := Charts(r)
	for done, chart := range charts {
		if err := writeChart(filepath.Join(folder, chart.ID+extension), chart, r); err != nil {
			return done, err
		}
	}
	return len(charts), nil
}

func writeChart(path string, chart catalogue.Chart, r Request) error {
	sheet := r.Sheet()
	sheet.Hidden = r.Hidden[chart.ID]
	return WritePicture(path, Credited(chart.Figure(), r.Runs), sheet)
}

// Credited adds what a chart must say out of the window: the run that it is of, and the warnings.
func Credited(f figure.Figure, stored []store.Run) figure.Figure {
	if len(stored) == 0 {
		return f
	}
	runs := findings.All(stored, false, false)
	if len(runs) == 1 {
		f.Source = runs[0].Title() + " · " + runs[0].What()
	}
	for _, warning := range findings.AllWarnings(runs) {
		f.Notes = append(f.Notes, findings.Gist(warning))
	}
	return f
}

// WritePicture writes a figure to a file whose name ends with the extension of a picture.
func WritePicture(path string, f figure.Figure, sheet picture.Sheet) error {
	return atomicfile.WriteWith(path, func(w io.Writer) error { return painters[extension(path)](w, f, sheet) })
}
