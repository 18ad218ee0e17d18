package newstudy

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/study"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/tableimport"
)

// places reads the places that are not built in.
type places struct {
	wizard *wizard
	job    *workbench.Job
	// tables is the scenario that the user's own tables are imported into.
	tables     *workbench.Document
	collection *study.Collection
	chosen     string
	status     *fields.Text
	search     *fields.Input
	choice     *fields.Choice[string]
}

func newPlaces(w *wizard) *places {
	p := &places{wizard: w, job: w.bench.NewJob(), tables: &workbench.Document{}, status: fields.NewHint("")}
	p.tables.Open(study.Blank(), "")
	p.status.SetText("On GitHub, open mobs-lab/mixing-patterns or epistorm/epydemix-data, and press Code, then Download ZIP.")
	p.search = fields.NewInput(fields.Spec{Key: "search", Label: "Find a place", Wide: true, Placeholder: "Type a name"}, "",
		func(string) error {
			p.offer()
			return nil
		})
	p.choice = fields.NewChoice(fields.Spec{Key: "collected", Label: "Country or region", Wide: true, Placeholder: "Choose…"},
		nil, "", p.read)
	return p
}

// controls are what the chosen kind of place needs.
func (p *places) controls() []fyne.CanvasObject {
	w := p.wizard
	button := func(label string, tapped func()) fyne.CanvasObject {
		return widget.NewButtonWithIcon(label, theme.FolderOpenIcon(), tapped)
	}
	switch w.form.Where() {
	case study.FromTables:
		imported := func(string) {
			w.form.Imported = study.PlaceOf(p.tables.Scenario())
			w.rebuild()
		}
		return []fyne.CanvasObject{
			fields.Pair(
				button("Import sizes…", func() { tableimport.SizesInto(w.bench, p.tables, imported) }),
				button("Import contacts…", func() { tableimport.ContactsInto(w.bench, p.tables, imported) })),
			fields.NewHint("First the population by age. Contacts are optional, and can be imported once for each setting."),
		}
	case study.FromCollection:
		const title = "Choose the collection"
		parts := []fyne.CanvasObject{
			fields.Pair(
				button("Open a ZIP…", func() {
					filedialog.Open(w.bench, filedialog.Request{Title: title, Extensions: []string{".zip"}}, p.open)
				}),
				button("Open a folder…", func() { filedialog.Folder(w.bench, title, p.open) })),
			p.status,
		}
		if p.collection != nil {
			parts = append(parts, fields.Pair(p.search, p.choice))
		}
		return parts
	}
	return nil
}

func (p *places) open(path string) {
	name := filepath.Base(path)
	p.status.Set("Reading "+name+"…", theme.ColorNamePlaceHolder)
	workbench.Start(p.job, func(ctx context.Context) (*study.Collection, error) { return study.OpenCollection(ctx, path) },
		func(c *study.Collection, err error) {
			if err != nil {
				p.status.Set(name+": "+err.Error(), theme.ColorNameError)
				return
			}
			p.collection, p.chosen, p.wizard.form.Collected = c, "", study.Place{}
			p.status.Set(fmt.Sprintf("%s has %s.", name, format.Count(len(c.Places), "place")), theme.ColorNamePlaceHolder)
			p.search.Entry.Set("")
			p.offer()
			if p.wizard.ask(); p.wizard.page == study.PlacePage {
				p.wizard.bench.Window.Canvas().Focus(p.search.Entry)
			}
		})
}

// offer lists the places that match the search, and reads the best of them.
func (p *places) offer() {
	const most = 500
	wanted := strings.ToLower(strings.TrimSpace(p.search.Entry.Text))
	var first, later []fields.Option[string]
	for _, name := range p.collection.Places {
		if at := strings.Index(strings.ToLower(name), wanted); at == 0 {
			first = append(first, fields.Option[string]{Value: name, Label: name})
		} else if at > 0 {
			later = append(later, fields.Option[string]{Value: name, Label: name})
		}
	}
	options := slices.Concat(first, later)
	switch p.search.SetProblem(""); {
	case len(options) == 0:
		p.search.SetProblem("no place has that in its name")
		p.read("")
	case wanted != "" || len(options) == 1:
		p.read(options[0].Value)
	}
	p.choice.SetOptions(options[:min(most, len(options))], p.chosen)
}

// read takes a place of the collection, or none for "".
func (p *places) read(name string) {
	if name == p.chosen {
		return
	}
	w, c := p.wizard, p.collection
	p.chosen, w.form.Collected, w.stale = name, study.Place{}, true
	w.job.Drop()
	workbench.Start(p.job, func(ctx context.Context) (study.Place, error) {
		if name == "" {
			return study.Place{}, nil
		}
		return c.Read(ctx, name)
	}, func(place study.Place, err error) {
		if p.choice.SetProblem(""); err != nil {
			p.choice.SetProblem(err.Error())
		}
		w.form.Collected = place
		w.rebuild()
	})
}
