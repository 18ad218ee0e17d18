package export

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"cordon/assets"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/picture"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
)

//go:embed report.html
var reportLayout string

type report struct {
	Title, Subtitle, Notes, Version string
	Brief                           template.HTML
	Warnings                        []string
	Headlines                       []findings.Headline
	Sections                        []section
}

type section struct {
	Title  string
	Words  []string
	Tables []findings.Table
	Charts []reportChart
}

type reportChart struct {
	Title string
	SVG   template.HTML
}

// writeReport writes a run or a comparison as one HTML file that needs nothing else. It opens with the brief.
func writeReport(w io.Writer, r Request) (err error) {
	stored, view := r.Runs, r.View
	runs := findings.All(stored, view.People, view.Dates)
	d := opening(runs)
	if d.Brief, err = r.prepared.Opening(); err != nil {
		return err
	}
	var drawn []string
	for _, page := range catalogue.Pages(stored, nil, view) {
		s, err := sectionOf(page, d.Sections[0].Words, &drawn)
		if err != nil {
			return err
		}
		if len(s.Words)+len(s.Tables)+len(s.Charts) > 0 {
			d.Sections = append(d.Sections, s)
		}
	}
	d.Sections = append(d.Sections, closing(runs)...)
	page, err := template.New("report").Parse(reportLayout)
	if err != nil {
		return err
	}
	return page.Execute(w, d)
}

func opening(runs []findings.Run) report {
	first := runs[0]
	d := report{Version: assets.Name + " " + assets.Version}
	var titles []string
	for _, r := range runs {
		if titles = append(titles, r.Title()); !r.Result.Converged {
			d.Warnings = append(d.Warnings, r.Title()+". "+findings.Warning(r.Result))
		}
	}
	d.Warnings = append(d.Warnings, findings.AllWarnings(runs)...)
	if len(runs) > 1 {
		d.Title, d.Subtitle = "Comparison", format.List(titles)
		d.Sections = []section{{Title: "Findings", Words: findings.Compared(runs)}}
		return d
	}
	d.Title, d.Subtitle, d.Notes = first.Title(), first.What(), strings.TrimSpace(first.Scenario.Notes+"\n\n"+first.Notes)
	if !first.Created.IsZero() {
		d.Subtitle += ", " + first.Created.Format("2 January 2006")
	}
	if d.Headlines = first.Headlines(first.Baseline()); first.Baseline() != nil {
		d.Subtitle += ". Differences are from " + first.Phrase(first.Baseline()) + "."
	}
	d.Sections = []section{{Title: "Findings", Words: first.Sentences()}}
	return d
}

// sectionOf leaves out the words already said and the charts already drawn.
func sectionOf(page catalogue.Page, said []string, drawn *[]string) (section, error) {
	s := section{Title: strings.Replace(page.Name, "Accuracy", "Method and accuracy", 1)}
	if page.Words != nil && !slices.Equal(page.Words(), said) {
		s.Words = page.Words()
	}
	if page.Tables != nil {
		s.Tables = page.Tables()
	}
	for _, c := range page.Charts {
		if slices.Contains(*drawn, c.ID) {
			continue
		}
		*drawn = append(*drawn, c.ID)
		svg, err := picture.Inline(c.Figure(), picture.Sheet{Width: 680, Height: 270})
		if err != nil {
			return s, err
		}
		s.Charts = append(s.Charts, reportChart{c.Title, svg})
	}
	return s, nil
}

func closing(runs []findings.Run) []section {
	model := "People choose how much to mix, each weighing the cost of cutting contacts below the level against the risk of infection. " +
		"An equilibrium is behaviour from which nobody would gain by deviating. The model follows Aurell, Carmona, Dayanıklı and Laurière, " +
		"“Optimal incentives to mitigate epidemics: a Stackelberg mean field game approach”. Its results hold as far as the assumptions do."
	if len(runs) == 1 {
		assumptions := runs[0].Assumptions()
		assumptions.Title = ""
		if runs[0].Result.Fit != nil {
			assumptions.Title = "Before the fit; the findings and charts use the fitted values in their place"
		}
		return []section{{Title: "Assumptions", Words: []string{model}, Tables: []findings.Table{assumptions}}}
	}
	accuracy := section{Title: "Method and accuracy"}
	for _, r := range runs {
		accuracy.Words = append(accuracy.Words, r.Title()+". "+strings.Join(r.Accuracy(), " "))
	}
	_, shared := findings.Differences(runs)
	return []section{accuracy, {Title: "Assumptions", Words: []string{model}, Tables: []findings.Table{shared}}}
}
