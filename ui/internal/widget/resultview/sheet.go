package resultview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"cordon/store"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A sheet shows one page. Only its charts are drawn.
type sheet struct {
	bench     *workbench.Bench
	hidden    map[string][]string
	onMargins func(left, right float32)
	onZoomed  func(days figure.Range)
	onPicked  func(id int)

	content                *container.Scroll
	parts, charts, pair    *fyne.Container
	mosaic                 mosaic
	runs                   []store.Run
	views                  []*chartview.View
	words                  *fields.Text
	tables                 *tables
	wordsInset, tableInset *fyne.Container
}

func newSheet(bench *workbench.Bench, hidden map[string][]string) *sheet {
	s := &sheet{bench: bench, hidden: hidden, words: fields.NewText(""), tables: newTables()}
	s.charts = container.New(&s.mosaic)
	s.wordsInset, s.tableInset = fields.Inset(6, fields.Margin-2, fields.Column(s.words)), fields.Inset(4, fields.Margin-2, s.tables)
	s.pair = container.New(beside{
		tableWidth: func() float32 { return s.tables.width + 2*fields.Margin },
		inView:     func() float32 { return s.content.Size().Height - s.wordsInset.Size().Height },
	}, s.tableInset, s.charts)
	s.parts = container.New(filling{s.charts})
	s.content = fields.NewScroll(s.parts)
	return s
}

func (s *sheet) toTop() { s.content.ScrollToTop() }

func (s *sheet) show(page catalogue.Page) {
	const widestBeside = 520
	words := page.Warnings
	if page.Placeholder != "" {
		words = []string{page.Placeholder}
	}
	var shown []findings.Table
	if page.Words != nil {
		words = slices.Concat(words, page.Words())
	}
	if page.Tables != nil {
		shown = page.Tables()
	}
	before, tableWidth := s.parts.MinSize(), s.tables.width
	s.words.SetText(strings.Join(words, "\n"))
	s.tables.set(shown)
	var parts []fyne.CanvasObject
	add := func(part fyne.CanvasObject, present bool) {
		if present {
			parts = append(parts, part)
		}
	}
	add(s.wordsInset, words != nil && !page.WordsLast)
	arranged, stretched := mosaic{tall: page.Tall}, s.charts
	if page.Beside && len(shown) == 1 && s.tables.width <= widestBeside {
		add(s.pair, true)
		arranged.stacked, stretched = true, s.pair
	} else {
		add(s.tableInset, shown != nil && page.TablesFirst)
		add(s.charts, len(page.Charts) > 0)
		add(s.tableInset, shown != nil && !page.TablesFirst)
	}
	add(s.wordsInset, words != nil && page.WordsLast)
	// Laying out anew at each step of a drag would cost more than the drawing.
	if s.keepViews(len(page.Charts)) || !slices.Equal(parts, s.parts.Objects) || arranged != s.mosaic ||
		s.parts.MinSize() != before || s.tables.width != tableWidth {
		s.parts.Objects, s.parts.Layout, s.mosaic = parts, filling{stretched}, arranged
		s.content.Refresh()
	}
	for i, view := range s.views {
		if i < len(page.Charts) {
			view.Display(&page.Charts[i])
		} else {
			view.Display(nil)
		}
	}
}

// keepViews has so many charts on show, and reports whether that is a change.
func (s *sheet) keepViews(count int) (changed bool) {
	for len(s.views) < count {
		view := chartview.New(s.bench, s.hidden)
		view.Runs = func() []store.Run { return s.runs }
		view.OnZoomed, view.OnPicked = s.onZoomed, s.onPicked
		if len(s.views) == 0 {
			view.OnDrawn = func(d *figure.Drawing) {
				if s.onMargins != nil && d.Plot.Right > 0 {
					s.onMargins(float32(d.Plot.Left), view.Size().Width-float32(d.Plot.Right))
				}
			}
		}
		s.views = append(s.views, view)
	}
	if count == len(s.charts.Objects) {
		return false
	}
	s.charts.Objects = nil
	for _, view := range s.views[:count] {
		s.charts.Objects = append(s.charts.Objects, view)
	}
	return true
}
