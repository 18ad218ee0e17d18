package brief

import (
	"io"

	"gonum.org/v1/plot/vg"

	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/chart/picture"
)

// PDF writes the brief with text that can be searched, in the charts too.
func (b *Brief) PDF(w io.Writer) error {
	p := b.fit()
	paper, top := picture.NewPaper(p.Title, pageWidth, pageHeight), margin
	for _, block := range p.Blocks {
		top += block.Style.Before
		if block.Table != nil {
			drawGrid(paper, block.Table, top)
		} else if block.Text != "" {
			drawLines(paper, block.Style, lettering.Wrap(block.Style.face(), block.Text, textWidth), margin, top, false)
		}
		for i, f := range block.Charts {
			paper.Draw(f, block.sheet(), margin+float64(i)*block.ChartWidth(), top, chartScale)
		}
		top += block.Height
	}
	return paper.Write(w)
}

func onPage(x, top float64) vg.Point {
	return vg.Point{X: vg.Length(x), Y: vg.Length(pageHeight - top)}
}

// drawLines writes lines that start at edge or, if they are flush right, end there.
func drawLines(paper *picture.Paper, s style, lines []string, edge, top float64, right bool) {
	paper.SetColor(s.ink)
	for i, line := range lines {
		x := edge
		if right {
			x -= lettering.Width(s.face(), line)
		}
		paper.FillString(s.face(), onPage(x, top+float64(i)*s.Leading()+s.Size), line)
	}
}

func drawGrid(paper *picture.Paper, g *grid, top float64) {
	paper.SetLineWidth(0.5)
	paper.SetLineDash(nil, 0)
	for _, row := range g.Rows {
		left := margin
		for _, c := range row.Cells {
			edge := left + cellMargin + c.Indent
			if left += c.Width; c.Right {
				edge = left - cellMargin
			}
			drawLines(paper, c.Style, c.lines, edge, top+rowMargin, c.Right)
		}
		top += row.height
		if paper.SetColor(palette.Light.Grid); row.Header {
			paper.SetColor(palette.Light.Quiet)
		}
		var rule vg.Path
		rule.Move(onPage(margin, top))
		rule.Line(onPage(margin+textWidth, top))
		paper.Stroke(rule)
	}
}
