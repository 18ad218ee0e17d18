package findings

import (
	"slices"
	"strings"
	"unicode/utf8"

	"cordon/store"
	"cordon/ui/internal/chart/format"
)

// Text is the summary of a run, or the comparison of several, for a terminal.
func Text(stored ...store.Run) string {
	runs := All(stored, true, true)
	var blocks []string
	if len(runs) > 1 {
		differing, _ := Differences(runs)
		blocks = slices.Concat(warningBlock(runs), []string{wrap(Compared(runs)...), Compare(runs).String(), differing.String()})
	} else {
		blocks = runs[0].blocks()
	}
	return strings.Join(blocks, "\n")
}

func (r Run) blocks() []string {
	blocks := []string{wrap(r.Title() + ": " + Marked(strings.ToLower(r.What()[:1])+r.What()[1:], r.Result))}
	blocks = append(blocks, warningBlock([]Run{r})...)
	if len(r.Result.Frontier) > 0 {
		blocks = append(blocks, wrap(r.FrontierWords()...), r.FrontierTable().String(), "At the scenario's own price of a death:\n")
	}
	if r.Optimal() && r.Result.Sweep == nil && r.Result.Fit == nil {
		blocks = append(blocks, r.planBlocks()...)
	}
	if r.Result.Fit != nil {
		blocks = append(blocks, r.Estimates().String())
	}
	if r.Result.Sweep != nil {
		const mostPoints = 60
		blocks = append(blocks, r.Points(mostPoints).String())
	}
	blocks = append(blocks, wrap(r.Sentences()...))
	if r.Result.Forecast != nil {
		blocks = append(blocks, wrap(r.FutureWords()...), r.Intervals().String(), r.Doubts().String())
	}
	if r.Result.Sweep == nil && r.Result.Fit == nil {
		for _, table := range r.CostTables() {
			blocks = append(blocks, table.String())
		}
		if r.Result.Contract != nil {
			blocks = append(blocks, wrap(append(r.Anarchy(), r.ContractWords(Everyone)...)...))
		}
	}
	return append(blocks, wrap(r.Accuracy()[0]))
}

func warningBlock(runs []Run) []string {
	warnings := AllWarnings(runs)
	for i := range warnings {
		warnings[i] = "Warning: " + warnings[i]
	}
	if warnings == nil {
		return nil
	}
	return []string{wrap(warnings...)}
}

func (r Run) planBlocks() []string {
	blocks := []string{wrap(append(r.PlanWords(), r.PlanCautions()...)...)}
	if len(r.Result.Plan) > 0 {
		blocks = append(blocks, r.PlanTable().String())
	}
	if r.Result.Robust != nil {
		blocks = append(blocks, wrap(r.RivalWords()...), r.RivalTable().String())
	}
	if other, found := r.RunnerUp(); found {
		blocks = append(blocks, wrap(append(r.RunnerUpWords(), other.PlanWords()...)...))
	}
	return blocks
}

// wrap gives each paragraph lines of its own.
func wrap(paragraphs ...string) string {
	const width = 100
	var out strings.Builder
	for _, paragraph := range paragraphs {
		column := 0
		for word := range strings.FieldsSeq(format.Line(paragraph)) {
			length := utf8.RuneCountInString(word)
			if column > 0 && column+1+length > width {
				out.WriteByte('\n')
				column = 0
			} else if column > 0 {
				out.WriteByte(' ')
				column++
			}
			out.WriteString(word)
			column += length
		}
		out.WriteByte('\n')
	}
	return out.String()
}

// Lines returns the header, if there is one, and the rows.
func (t Table) Lines() [][]string {
	if t.Header == nil {
		return t.Rows
	}
	return append([][]string{t.Header}, t.Rows...)
}

// String sets the table in columns.
func (t Table) String() string {
	var widths []int
	for _, line := range t.Lines() {
		widths = append(widths, make([]int, max(0, len(line)-len(widths)))...)
		for i, cell := range line {
			widths[i] = max(widths[i], min(utf8.RuneCountInString(cell), 60))
		}
	}
	out := t.Title + "\n"
	for _, line := range t.Lines() {
		text := ""
		for i, cell := range line {
			padding := strings.Repeat(" ", max(0, widths[i]-utf8.RuneCountInString(cell)))
			if i == 0 || t.Prose {
				text += "  " + format.Line(cell) + padding
			} else {
				text += "  " + padding + format.Line(cell)
			}
		}
		out += strings.TrimRight(text, " ") + "\n"
	}
	return out
}
