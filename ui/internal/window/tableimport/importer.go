// Package tableimport is the dialog that brings a contact matrix, group sizes, an observed series or a
// parameter's course into the scenario, from a file or the clipboard. It shows what would change before anything does.
package tableimport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/schedule"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

// A purpose is what a table is imported as.
type purpose interface {
	// overTime says whether the table is read as a series.
	overTime() bool
	// controls returns the purpose's own settings, which call changed when they are.
	controls(changed func()) fyne.CanvasObject
	// planner captures the settings, for use in the background. The scenario is its to change.
	// origin is the name of the table's file.
	planner(origin string) func(*table.Table, solver.Scenario) (plan, error)
	// preview shows a plan, and lets the controls follow it.
	preview(plan) fyne.CanvasObject
}

// A plan is an import that has not happened yet.
type plan struct {
	// summary says what is imported. notes say what was left out or assumed, and what else changes.
	summary  string
	notes    []string
	scenario solver.Scenario
	// labelled says that the table has names for the groups, other than the scenario's.
	labelled bool
	// finer says that the table's ages can be put into the scenario's bands.
	finer bool
	// setting is the row of the setting that contacts go to.
	setting int
	// steps are a parameter's course, under this reading of the series.
	steps   schedule.Steps
	reading schedule.Reading
}

// A source reads the table anew. The context also ends the planner's steps on it.
type source func(context.Context, table.Options) (*table.Table, error)

type importer struct {
	bench   *workbench.Bench
	doc     *workbench.Document
	purpose purpose
	// noun completes "Import …". done is told what was imported.
	noun string
	done func(summary string)

	job       *workbench.Job
	source    source
	name      string
	questions *questions
	// plan is nil until the table is understood. It starts from the document at revision.
	plan     *plan
	revision int

	dialog         *fields.Dialog
	origin         *fields.Text
	outcome        *outcome
	body, guidance fyne.CanvasObject
	accept         *widget.Button
}

func show(bench *workbench.Bench, doc *workbench.Document, noun, guidance string, p purpose, done func(string)) {
	im := &importer{bench: bench, doc: doc, purpose: p, noun: noun, done: done, job: bench.NewJob(), origin: fields.NewText(""), outcome: newOutcome()}
	im.questions = newQuestions(im.read, p.overTime())
	im.accept = &widget.Button{Text: "Import", Importance: widget.HighImportance, OnTapped: im.apply}
	im.accept.Disable()
	sources := container.NewHBox(
		widget.NewButtonWithIcon("Choose a file…", theme.FolderOpenIcon(), im.chooseFile),
		widget.NewButtonWithIcon("Paste", theme.ContentPasteIcon(), im.paste))
	im.body = fields.Split(fields.NewPanel(bench, im.questions.asked, p.controls(im.read), im.questions.overrides),
		im.outcome.content)
	im.body.Hide()
	const guidanceWidth = 480
	im.guidance = container.NewCenter(fields.Sized(guidanceWidth, fields.Column(
		fields.NewHeading("Choose a file, or copy cells in a spreadsheet and press Paste"), fields.NewText(guidance),
		fields.NewHint("CSV, TSV, space-separated text, XLSX and ODS are read. Nothing changes until you press Import."))))
	top := fields.Inset(6, fields.Margin, container.NewBorder(nil, nil, sources, nil, fields.Inset(0, fields.Gap, fields.Row(im.origin))))
	content := fields.Above(top, container.NewStack(im.guidance, im.body))
	im.dialog = fields.Show(bench.Window, "Import "+noun, content, fyne.NewSize(1240, 860), im.accept)
	im.dialog.SetOnClosed(im.job.Drop)
}

func (im *importer) chooseFile() {
	request := filedialog.Request{Title: "Choose a table", Extensions: []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods", ".dat", ".tab"}}
	filedialog.Open(im.bench, request, func(path string) {
		im.take(filepath.Base(path), func(ctx context.Context, o table.Options) (*table.Table, error) {
			return table.ReadContext(ctx, path, o)
		})
	})
}

func (im *importer) paste() {
	text := fyne.CurrentApp().Clipboard().Content()
	if strings.TrimSpace(text) == "" {
		im.origin.Set("The clipboard holds no text. Copy the cells first.", theme.ColorNameError)
		return
	}
	im.take("Pasted text", func(ctx context.Context, o table.Options) (*table.Table, error) {
		return table.ParseContext(ctx, []byte(text), o)
	})
}

func (im *importer) take(name string, from source) {
	im.origin.Set(name, theme.ColorNameForeground)
	im.source, im.name = from, name
	im.questions.reset()
	im.guidance.Hide()
	fields.SetVisible(im.body, true)
	im.read()
}

// A reading is how far a table could be understood. The table is nil if not even its cells could be.
type reading struct {
	table *table.Table
	plan  plan
}

func (im *importer) read() {
	from, options, planner := im.source, im.questions.options(), im.purpose.planner(im.name)
	s, known := im.doc.Scenario(), im.doc.Problems()
	im.plan, im.revision = nil, im.doc.Revision()
	im.accept.Disable()
	workbench.Start(im.job, func(ctx context.Context) (r reading, err error) {
		if r.table, err = from(ctx, options); err != nil {
			return r, err
		}
		if r.plan, err = planner(r.table, s.Clone()); err != nil || ctx.Err() != nil {
			return r, cmp.Or(err, ctx.Err())
		}
		return r, newProblem(r.plan.scenario, known)
	}, im.present)
}

// newProblem refuses an import that would break the scenario in a new place.
func newProblem(s solver.Scenario, known []solver.Problem) error {
	_, err := solver.Inspect(s)
	var bad *solver.InputError
	if !errors.As(err, &bad) {
		return err
	}
	for _, p := range bad.Problems {
		if !slices.ContainsFunc(known, func(k solver.Problem) bool { return k.Key == p.Key }) {
			return fmt.Errorf("%s: %s", edit.PlaceOf(p.Key).Words(s), p.Message)
		}
	}
	return nil
}

func (im *importer) present(r reading, err error) {
	var question *table.Question
	errors.As(err, &question)
	im.questions.show(question, r.table)
	im.outcome.showTable(r.table)
	switch {
	case question != nil:
		im.outcome.say("Please answer the question on the left.", theme.ColorNameForeground, nil, nil)
	case err != nil:
		im.outcome.say(fields.Sentence(err.Error()), theme.ColorNameError, nil, nil)
	default:
		im.plan = &r.plan
		im.outcome.say(r.plan.summary, theme.ColorNameForeground, r.plan.notes, im.purpose.preview(r.plan))
		im.accept.Enable()
	}
	// A question that wraps finds its height only in a second pass.
	im.body.Refresh()
	im.body.Refresh()
}

func (im *importer) apply() {
	if im.revision != im.doc.Revision() {
		// A shortcut has edited the scenario behind the dialog.
		im.read()
		return
	}
	im.dialog.Hide()
	im.doc.Edit("import of "+im.noun, func(s *solver.Scenario) { *s = im.plan.scenario })
	im.done("Imported: " + im.plan.summary)
}
