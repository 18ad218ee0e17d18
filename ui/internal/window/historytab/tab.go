// Package historytab lists the stored runs, and shows one or compares several.
package historytab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/resultview"
	"cordon/ui/internal/widget/workbench"
)

// mostCompared is as many runs as have colours of their own.
const mostCompared = 8

// A Tab reads the database only while it is in front.
type Tab struct {
	bench            *workbench.Bench
	listing, loading *workbench.Job
	query            store.Query
	outdated         bool
	entries          []store.Entry
	// chosen holds the IDs of the selected runs, and runs those of them that could be read.
	chosen []int64
	runs   []store.Run
	// unasked says that the first run was chosen only so that something shows.
	unasked bool

	content        fyne.CanvasObject
	list           *fields.List
	count, trouble *fields.Text
	actions        *actions
	view           *resultview.View
}

var orders = []fields.Option[store.Order]{
	{Value: store.ByCreated, Label: "Newest first"}, {Value: store.ByName, Label: "By name"}, {Value: store.ByKind, Label: "By kind"},
	{Value: store.ByInfections, Label: "By infections"}, {Value: store.ByPeak, Label: "By peak"},
	{Value: store.ByDeaths, Label: "By deaths"}, {Value: store.ByCost, Label: "By total cost"},
}

// New returns the tab.
func New(bench *workbench.Bench) *Tab {
	t := &Tab{
		bench: bench, listing: bench.NewJob(), loading: bench.NewJob(), outdated: true,
		count: fields.NewHint(""), trouble: fields.NewText(""), view: resultview.New(bench),
	}
	t.actions, t.list = newActions(t), t.newList()
	requery := func() { t.outdated = true; t.update() }
	search := fields.NewInput(fields.Spec{Key: "history.search", Placeholder: "Search names, notes and kinds", Wide: true}, "", func(text string) error {
		t.query.Search = text
		requery()
		return nil
	})
	order := fields.NewChoice(fields.Spec{Key: "history.sort"}, orders, store.ByCreated, func(o store.Order) { t.query.Sort = o; requery() })
	reverse := fields.NewCheck("Reverse", false, func(on bool) { t.query.Reverse = on; requery() })
	top := fields.Inset(8, fields.Margin, fields.Tight(search, fields.Row(order, reverse, widget.NewButtonWithIcon("Import…", theme.DownloadIcon(), t.importRun))))
	left := fields.Above(top, container.NewBorder(nil, fields.Inset(6, fields.Margin, fields.Column(t.count)), nil, nil, t.list))
	t.content = fields.Split(left, fields.Above(fields.Inset(6, fields.Margin, fields.Tight(t.actions.content, t.trouble)), t.view.Content()))
	bench.RunsChanged.Listen(requery)
	bench.Tab.Listen(func() {
		// The command line or another window may have stored runs meanwhile.
		t.outdated = true
		t.update()
	})
	t.update()
	return t
}

// Content is the tab's body.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Export exports the runs on show.
func (t *Tab) Export() { t.view.Export() }

// Pin makes the run on show the baseline.
func (t *Tab) Pin() { t.view.Pin() }

func (t *Tab) update() {
	if !t.outdated || t.bench.Tab.Get() != workbench.HistoryTab {
		return
	}
	t.outdated = false
	query := t.query
	workbench.Start(t.listing, func(context.Context) ([]store.Entry, error) {
		runs, err := t.bench.Store()
		if err != nil {
			return nil, err
		}
		return runs.List(query)
	}, func(entries []store.Entry, err error) {
		if !t.bench.Failed("The stored runs could not be listed", err) {
			t.showEntries(entries)
		}
	})
}

func (t *Tab) showEntries(entries []store.Entry) {
	t.entries = entries
	chosen := slices.Clone(t.chosen)
	// The user's choices outlast a search that hides them, so that a comparison can be gathered over several.
	if t.query.Search == "" || t.unasked {
		chosen = slices.DeleteFunc(chosen, func(id int64) bool { return t.row(id) < 0 })
	}
	unasked := t.unasked || len(chosen) == 0
	if len(entries) > 0 && len(chosen) == 0 {
		chosen = []int64{entries[0].ID}
	}
	switch {
	case len(entries) == 0 && t.query.Search != "":
		t.count.SetText("No run matches this search.")
	case len(entries) == 0:
		t.count.SetText("No runs are stored yet.")
	case t.query.Sort == store.ByCost && unlikeCosts(entries):
		// Only like can be ranked with like, and the sort keeps the order of cost within each kind.
		slices.SortStableFunc(entries, func(a, b store.Entry) int {
			return cmp.Or(cmp.Compare(a.Currency, b.Currency), cmp.Compare(a.Days, b.Days))
		})
		t.count.SetText(plural(len(entries)) + ", ranked only among those of one horizon and currency.")
	default:
		t.count.SetText(plural(len(entries)) + ". Tick several to compare them.")
	}
	t.choose(chosen)
	t.unasked = unasked
}

func (t *Tab) row(id int64) int {
	return slices.IndexFunc(t.entries, func(e store.Entry) bool { return e.ID == id })
}

// choose selects runs, and reads the first few of them.
func (t *Tab) choose(ids []int64) {
	t.chosen, t.unasked = ids, false
	t.list.Refresh()
	t.actions.refresh()
	type outcome struct {
		runs   []store.Run
		damage error
	}
	workbench.Start(t.loading, func(ctx context.Context) (o outcome, err error) {
		runs, err := t.bench.Store()
		for _, id := range ids[:min(len(ids), mostCompared)] {
			if err != nil || ctx.Err() != nil {
				break
			}
			if run, damage := runs.Load(id); damage != nil {
				o.damage = errors.Join(o.damage, damage)
			} else {
				o.runs = append(o.runs, run)
			}
		}
		return o, err
	}, func(o outcome, err error) {
		t.runs = o.runs
		t.view.Compare(o.runs)
		t.actions.refresh()
		switch err = errors.Join(err, o.damage); {
		case err != nil:
			t.trouble.Set(fields.Sentence(err.Error()), theme.ColorNameError)
		case len(ids) > mostCompared:
			t.trouble.Set(fmt.Sprintf("The first %d are compared.", mostCompared), theme.ColorNamePlaceHolder)
		case len(ids) == 0:
			t.trouble.Set("“Save run” in the Equilibrium or Stackelberg tab keeps a result here, with its scenario and charts.", theme.ColorNamePlaceHolder)
		default:
			t.trouble.SetText("")
		}
	})
}

func (t *Tab) toggle(id int64) {
	if at := slices.Index(t.chosen, id); at >= 0 {
		t.choose(slices.Delete(slices.Clone(t.chosen), at, at+1))
	} else {
		t.choose(append(slices.Clone(t.chosen), id))
	}
}

func plural(runs int) string { return format.Count(runs, "run") }

// unlikeCosts reports whether some runs' costs cover different horizons, or are in different units.
func unlikeCosts(entries []store.Entry) bool {
	return slices.ContainsFunc(entries, func(e store.Entry) bool { return e.Days != entries[0].Days || e.Currency != entries[0].Currency })
}
