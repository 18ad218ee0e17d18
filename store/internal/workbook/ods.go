package workbook

import (
	"cmp"
	"encoding/xml"
	"strings"

	"cordon/store/internal/cancel"
)

// An ods is the state of one pass through an OpenDocument spreadsheet, which has all sheets in one part.
type ods struct {
	*book
	sheets []Sheet
	// hiddenStyles are the styles of hidden sheets, and style the one being read.
	hiddenStyles map[string]bool
	style        string

	grid   *Grid
	merges []merge
	// row stands for repeats lines. column is the next cell's, and declared counts the columns described.
	row                       Row
	repeats, column, declared int
}

func (b *book) odsSheets() ([]Sheet, error) {
	o := &ods{book: b, hiddenStyles: map[string]bool{}, grid: &Grid{}}
	if err := cmp.Or(b.walk("content.xml", o.visit), o.endSheet()); err != nil {
		if o.sheets == nil {
			return nil, err
		}
		return nil, damagedAfter(max(0, o.row.Line-1), err)
	}
	return o.sheets, nil
}

func (o *ods) visit(d *xml.Decoder, e xml.StartElement) error {
	hidden := cmp.Or(attribute(e, "visibility"), "visible") != "visible"
	switch e.Name.Local {
	case "style":
		o.style = attribute(e, "name")
	case "table-properties":
		o.hiddenStyles[o.style] = attribute(e, "display") == "false"
	case "shapes", "tracked-changes", "dde-links":
		return d.Skip()
	case "table":
		err := o.endSheet()
		grid := &Grid{}
		o.grid, o.merges, o.row, o.repeats, o.declared = grid, nil, Row{}, 1, 0
		o.sheets = append(o.sheets, Sheet{
			Name: attribute(e, "name"), Hidden: o.hiddenStyles[attribute(e, "style-name")],
			Read: func() (Grid, error) { return *grid, nil },
		})
		return err
	case "table-column":
		first := o.declared
		if o.declared += number(e, "number-columns-repeated", 1); hidden {
			o.grid.hide(first, o.declared-1)
		}
	case "table-row":
		err := o.endRow()
		o.row = Row{Line: o.row.Line + o.repeats, Hidden: hidden}
		o.repeats, o.column = number(e, "number-rows-repeated", 1), 0
		return err
	case "covered-table-cell":
		o.column += number(e, "number-columns-repeated", 1)
		return d.Skip()
	case "table-cell":
		return o.takeCell(d, e)
	}
	return nil
}

func (o *ods) endRow() error {
	for i := 0; i < o.repeats && len(o.row.Cells) > 0; i++ {
		cancel.Poll(o.ctx)
		w := Row{Line: o.row.Line + i, Cells: append([]Cell{}, o.row.Cells...), Hidden: o.row.Hidden}
		if o.cellsLeft -= min(i, 1) * len(w.Cells); o.cellsLeft < 0 {
			return ErrTooManyCells
		}
		if err := o.grid.add(w); err != nil {
			return err
		}
	}
	return nil
}

func (o *ods) endSheet() error { return cmp.Or(o.endRow(), o.fillMerges(o.grid, o.merges)) }

func (o *ods) takeCell(d *xml.Decoder, e xml.StartElement) error {
	text, err := paragraphs(d)
	c, kind := Cell{Text: text}, attribute(e, "value-type")
	switch value := attribute(e, "value"); {
	case attribute(e, "formula") != "" && text == "" && value == "" && kind != "string" && kind != "date" && !shownEmpty(e):
		_, formula, _ := strings.Cut(attribute(e, "formula"), "=")
		c = Cell{Text: "=" + formula, Uncomputed: true}
	case strings.HasPrefix(text, "#") || strings.HasPrefix(text, "Err:"):
		// An error is saved with the value 0.
	case kind == "float", kind == "currency", kind == "percentage":
		c = Cell{Text: value, Number: true, Percent: kind == "percentage", Computed: attribute(e, "formula") != ""}
	case kind == "date":
		c.Text = strings.TrimSuffix(attribute(e, "date-value"), "T00:00:00")
	case kind == "boolean":
		c.Text = attribute(e, "boolean-value")
	}
	if lines := number(e, "number-rows-spanned", 1); lines > 1 {
		o.merges = append(o.merges, merge{o.column, o.row.Line, o.row.Line + lines - 1})
	}
	first := o.column
	o.column += number(e, "number-columns-repeated", 1)
	for column := first; column < o.column && c.Text != "" && err == nil; column++ {
		err = o.put(&o.row, column, c)
	}
	return err
}

// shownEmpty spots a formula that may have given "", which is saved with no value either.
func shownEmpty(e xml.StartElement) bool { return strings.Contains(attribute(e, "formula"), `""`) }

// paragraphs reads the text of a cell up to its closing tag, without comments and drawings.
func paragraphs(d *xml.Decoder) (string, error) {
	var text strings.Builder
	for depth := 0; depth >= 0; {
		token, err := d.Token()
		if err != nil {
			return "", err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth == 0 && t.Name.Local != "p" {
				if err := d.Skip(); err != nil {
					return "", err
				}
				continue
			}
			if depth++; text.Len() > 0 && t.Name.Local != "span" && t.Name.Local != "a" {
				text.WriteByte(' ')
			}
		case xml.EndElement:
			depth--
		case xml.CharData:
			if depth > 0 {
				text.Write(t)
			}
		}
	}
	return text.String(), nil
}
