package brief

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/picture"
)

//go:embed brief.html
var htmlLayout string

// HTML writes the brief as one file that needs nothing else.
func (b *Brief) HTML(w io.Writer) error { return b.executeHTML(w, "file") }

// Opening returns the brief as an element, with its styles, for the top of a longer page.
func (b *Brief) Opening() (template.HTML, error) {
	var element strings.Builder
	err := b.executeHTML(&element, "brief")
	return template.HTML(element.String()), err
}

func (b *Brief) executeHTML(w io.Writer, name string) error {
	layout, err := template.New("file").Funcs(template.FuncMap{
		"svg":     func(in block, f figure.Figure) (template.HTML, error) { return picture.Inline(f, in.sheet()) },
		"percent": func(width float64) float64 { return 100 * width / textWidth },
	}).Parse(htmlLayout)
	if err != nil {
		return err
	}
	return layout.ExecuteTemplate(w, name, b.fit())
}
