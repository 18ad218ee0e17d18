package resultview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

// An item is something to export: a chart by its ID, or one of these.
type item string

const (
	allCharts item = "*charts"
	brief     item = "*brief"
	report    item = "*report"
	workbook  item = "*workbook"
	numbers   item = "*numbers"
	summary   item = "*summary"
)

var documents = []struct {
	fields.Option[item]
	extension string
}{
	{fields.Option[item]{Value: brief, Label: "Brief (one page)", Hint: "The recommendation, the plan, lives and money, two charts and the main assumptions."}, ""},
	{fields.Option[item]{Value: report, Label: "Report (HTML)", Hint: "The brief, then all findings, charts, assumptions and the accuracy."}, ".html"},
	{fields.Option[item]{Value: workbook, Label: "Workbook (XLSX)", Hint: "An overview in people and money, then all the numbers, one row a day."}, ".xlsx"},
	{fields.Option[item]{Value: numbers, Label: "Numbers (CSV)", Hint: "One row a day, or one for each point of a sweep or frontier."}, ".csv"},
	{fields.Option[item]{Value: summary, Label: "Summary (CSV)", Hint: "One row for each run or regime."}, ".csv"},
}

// An exporter remembers the choices from one export to the next.
type exporter struct {
	extension, briefExtension string
	width, height, dpi        float64
}

const pointsInCentimetre = 72 / 2.54

// Export asks what to write and where.
func (v *View) Export() {
	if len(v.runs) == 0 || v.losses != nil {
		return
	}
	if v.exporter.extension == "" {
		v.exporter = exporter{".png", ".pdf", export.DefaultWidth, export.DefaultHeight, export.DefaultDPI}
	}
	d := &exportDialog{
		bench: v.bench, choices: &v.exporter, what: brief, faulty: map[string]bool{}, size: fields.NewHint(""),
		request: export.Request{Runs: v.runs, Pinned: v.bench.Pinned.Get(), View: v.bar.view, Hidden: maps.Clone(v.hidden)},
	}
	d.show(catalogue.Charts(v.pages))
}

type exportDialog struct {
	bench   *workbench.Bench
	choices *exporter
	request export.Request
	what    item
	// faulty marks the fields whose text is no number.
	faulty        map[string]bool
	size          *fields.Text
	proceed, copy *widget.Button
}

func (d *exportDialog) show(charts []catalogue.Chart) {
	var items []fields.Option[item]
	for _, document := range documents {
		if document.Value != numbers || len(d.request.Runs) == 1 {
			items = append(items, document.Option)
		}
	}
	items = append(items, fields.Option[item]{Value: allCharts, Label: "All charts", Hint: "One file for each, in a new folder."})
	for _, chart := range charts {
		items = append(items, fields.Option[item]{Value: item(chart.ID), Label: "Chart: " + format.Line(chart.Title)})
	}
	formats := []fields.Option[string]{{Value: ".png", Label: "PNG"}, {Value: ".svg", Label: "SVG"}, {Value: ".pdf", Label: "PDF"}}
	forPictures := fields.Column(
		fields.NewChoice(fields.Spec{Key: "export.format", Label: "Format"}, formats, d.choices.extension, func(e string) { d.choices.extension = e; d.check() }),
		d.input("width", "Width", "cm", &d.choices.width, pointsInCentimetre),
		d.input("height", "Height", "cm", &d.choices.height, pointsInCentimetre),
		d.input("dpi", "Resolution", "dots an inch", &d.choices.dpi, 1), d.size)
	forBrief := fields.NewChoice(fields.Spec{Key: "export.brief", Label: "Format"}, []fields.Option[string]{
		{Value: ".pdf", Label: "PDF"}, {Value: ".docx", Label: "Word, to edit"}, {Value: ".html", Label: "HTML"},
	}, d.choices.briefExtension, func(e string) { d.choices.briefExtension = e; d.check() })
	d.copy = &widget.Button{Text: "Copy", OnTapped: func() { d.copyChart(charts) }}
	d.proceed = &widget.Button{Text: "Export", Importance: widget.HighImportance, OnTapped: d.askWhere}
	var window *fields.Dialog
	choose := func(what item) {
		d.what = what
		fields.SetVisible(forBrief, what == brief)
		fields.SetVisible(forPictures, d.isPicture())
		fields.SetVisible(d.copy, d.isPicture() && what != allCharts)
		d.check()
		window.Fit()
	}
	what := fields.NewChoice(fields.Spec{Key: "export.what", Label: "What", Wide: true}, items, d.what, choose)
	window = fields.Ask(d.bench.Window, "Export", fields.Column(what, forBrief, forPictures), "Cancel", d.copy, d.proceed)
	choose(d.what)
}

func (d *exportDialog) input(key, label, unit string, setting *float64, factor float64) *fields.Input {
	shown := strings.ReplaceAll(strings.TrimSuffix(format.Decimals(*setting/factor, 1), ".0"), ",", "")
	return fields.NewInput(fields.Spec{Key: "export." + key, Label: label, Unit: unit}, shown, func(text string) error {
		defer d.check()
		x, err := entrytext.Float(text)
		if d.faulty[key] = err != nil; err == nil {
			// 0 would stand for the default.
			*setting = max(x*factor, 1)
		}
		return err
	})
}

func (d *exportDialog) extension() string {
	for _, document := range documents {
		if document.Value == d.what {
			return cmp.Or(document.extension, d.choices.briefExtension)
		}
	}
	return d.choices.extension
}

func (d *exportDialog) isPicture() bool { return d.what != brief && export.IsPicture(d.extension()) }

func (d *exportDialog) copyChart(charts []catalogue.Chart) {
	r := d.request
	if err := export.Check(".png", r); d.bench.Failed("The chart was not copied", err) {
		return
	}
	chart, sheet := charts[slices.IndexFunc(charts, func(c catalogue.Chart) bool { return c.ID == r.Chart })], r.Sheet()
	sheet.Hidden = r.Hidden[chart.ID]
	chartview.Copy(d.bench, func() figure.Figure { return export.Credited(chart.Figure(), r.Runs) }, sheet)
}

// check brings the request up to date, and says what it will give or what is wrong.
func (d *exportDialog) check() {
	r, picture := &d.request, d.isPicture()
	r.Brief = d.what == brief
	r.Chart, r.Summary, r.Width, r.Height, r.DPI = string(d.what), d.what == summary, 0, 0, 0
	if picture {
		r.Width, r.Height, r.DPI = d.choices.width, d.choices.height, d.choices.dpi
	}
	width, height := r.Sheet().Pixels()
	words := fmt.Sprintf("%d × %d pixels.", width, height)
	if d.extension() != ".png" {
		words = "Sharp at any size; the resolution plays no part."
	}
	var bad *solver.InputError
	if errors.As(export.Check(d.extension(), *r), &bad) {
		d.size.Set(fields.Sentence(bad.Problems[0].Message)+".", theme.ColorNameError)
	} else {
		d.size.Set(words, theme.ColorNamePlaceHolder)
	}
	sound := bad == nil && (!picture || !slices.Contains(slices.Collect(maps.Values(d.faulty)), true))
	fields.SetEnabled(d.proceed, sound)
	fields.SetEnabled(d.copy, sound)
}

func (d *exportDialog) askWhere() {
	r, extension, name := d.request, d.extension(), "Comparison"
	if len(r.Runs) == 1 {
		name = findings.Run{Run: r.Runs[0]}.Title()
	}
	name += " " + strings.TrimPrefix(string(d.what), "*")
	if d.what == allCharts {
		filedialog.Folder(d.bench, "Export all charts", func(parent string) {
			d.write(func() (written, error) {
				folder := unusedPath(filepath.Join(parent, filedialog.SafeName(name)))
				count, err := export.WriteAll(folder, extension, r)
				return written{fmt.Sprintf("%d charts to the folder %s", count, filepath.Base(folder)), folder}, err
			})
		})
		return
	}
	extensions := []string{extension}
	// A name typed with another format's extension says what the user wants.
	for _, other := range export.Extensions {
		if other != extension && (d.isPicture() && export.IsPicture(other) || r.Brief && r.IsBrief(other)) {
			extensions = append(extensions, other)
		}
	}
	filedialog.Save(d.bench, filedialog.Request{Title: "Export", Name: name, Extensions: extensions}, func(path string) {
		d.prepare(r, path)
	})
}

// prepare does the solving for a brief or a report, which the user may cancel, and then writes the file.
func (d *exportDialog) prepare(r export.Request, path string) {
	job, name := d.bench.NewJob(), filepath.Base(path)
	notice := workbench.Notice{Text: "Preparing " + name + "…", Lasting: true, Action: "Cancel", Do: job.Drop, Progress: &solver.Progress{}}
	d.bench.Notice.Set(notice)
	r.Progress = workbench.Throttle(d.bench, func(p solver.Progress) {
		// A notice that was dismissed or replaced stays so.
		if d.bench.Notice.Get().Progress == notice.Progress {
			*notice.Progress, notice.Text = p, name+": "+fields.ProgressWords(p, "Solving")
			d.bench.Notice.Set(notice)
		}
	})
	workbench.Start(job, func(ctx context.Context) (export.Request, error) {
		err := r.Prepare(ctx, path)
		return r, err
	}, func(r export.Request, err error) {
		if !d.bench.Failed("The export failed", err) {
			d.write(func() (written, error) { return written{name, path}, export.Write(path, r) })
		}
	})
}

// written is a file or folder, in words and as a path.
type written struct{ words, path string }

func (d *exportDialog) write(work func() (written, error)) {
	workbench.Queue(d.bench, func(context.Context) (written, error) { return work() }, func(w written, err error) {
		if !d.bench.Failed("The export failed", err) {
			d.bench.OfferToOpen("Exported "+w.words+".", w.path)
		}
	})
}

// unusedPath numbers a path until nothing is there, so that no earlier export is overwritten unasked.
func unusedPath(path string) string {
	for n, candidate := 2, path; ; n, candidate = n+1, fmt.Sprintf("%s (%d)", path, n) {
		if _, err := os.Lstat(candidate); err != nil {
			return candidate
		}
	}
}
