package workbook

import (
	"cmp"
	"encoding/xml"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// An xlsx holds what the sheets of an .xlsx file share.
type xlsx struct {
	*book
	strings []string
	// styles has the display of each cell style.
	styles   []display
	from1904 bool
	// stale says that the file asks for its formulas to be computed when it is opened.
	stale bool
}

type relation struct{ kind, part string }

// relations lists the parts that a part refers to, by id.
func (b *book) relations(part string) (map[string]relation, error) {
	folder, file := path.Split(part)
	found := map[string]relation{}
	return found, b.walk(folder+"_rels/"+file+".rels", func(_ *xml.Decoder, e xml.StartElement) error {
		target := attribute(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		found[attribute(e, "Id")] = relation{path.Base(attribute(e, "Type")), target}
		return nil
	})
}

func (b *book) xlsxSheets() ([]Sheet, error) {
	main := "xl/workbook.xml"
	top, _ := b.relations("") // without them, the usual place is tried
	for _, r := range top {
		if r.kind == "officeDocument" {
			main = r.part
		}
	}
	related, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	x := &xlsx{book: b}
	for _, r := range related {
		switch r.kind {
		case "sharedStrings":
			err = b.walk(r.part, x.takeString)
		case "styles":
			x.styles, err = b.readStyles(r.part)
		}
		if err != nil && b.parts[partKey(r.part)] != nil {
			return nil, err
		}
	}
	var sheets []Sheet
	err = b.walk(main, func(_ *xml.Decoder, e xml.StartElement) error {
		switch r := related[attribute(e, "id")]; {
		case e.Name.Local == "workbookPr":
			x.from1904 = x.from1904 || isTrue(attribute(e, "date1904"))
		case e.Name.Local == "calcPr":
			x.stale = isTrue(attribute(e, "fullCalcOnLoad"))
		case e.Name.Local == "sheet" && r.kind == "worksheet":
			sheets = append(sheets, Sheet{
				Name: attribute(e, "name"), Hidden: cmp.Or(attribute(e, "state"), "visible") != "visible",
				Read: func() (Grid, error) { return x.grid(r.part) },
			})
		}
		return nil
	})
	return sheets, err
}

// richText leaves out the phonetic readings that East Asian cells carry.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string {
	return strings.ReplaceAll(t.Plain+strings.Join(t.Runs, ""), "_x000D_", "")
}

func (x *xlsx) takeString(d *xml.Decoder, e xml.StartElement) error {
	if e.Name.Local != "si" {
		return nil
	}
	var text richText
	err := d.DecodeElement(&text, &e)
	x.strings = append(x.strings, text.String())
	return err
}

type xlsxCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   int      `xml:"s,attr"`
	Formula *string  `xml:"f"`
	Value   *string  `xml:"v"`
	Inline  richText `xml:"is"`
}

func (x *xlsx) grid(part string) (Grid, error) {
	var g Grid
	var merges []merge
	var w Row
	column := 0
	err := x.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "col":
			if isTrue(attribute(e, "hidden")) {
				g.hide(number(e, "min", 1)-1, number(e, "max", 0)-1)
			}
		case "row":
			done := w
			w, column = Row{Line: number(e, "r", w.Line+1), Hidden: isTrue(attribute(e, "hidden"))}, 0
			return g.add(done)
		case "c":
			var raw xlsxCell
			if err := d.DecodeElement(&raw, &e); err != nil {
				return err
			}
			if column++; raw.Place != "" {
				column, _, _ = excelize.CellNameToCoordinates(raw.Place)
			}
			c, ok := x.cell(raw)
			if !ok || column < 1 {
				return errNotAWorkbook
			}
			return x.put(&w, column-1, c)
		case "mergeCell":
			from, to, _ := strings.Cut(attribute(e, "ref"), ":")
			if left, first, err := excelize.CellNameToCoordinates(from); err == nil {
				_, last, _ := excelize.CellNameToCoordinates(to)
				merges = append(merges, merge{left - 1, first, last})
			}
		case "extLst":
			return d.Skip()
		}
		return nil
	})
	if err = cmp.Or(err, g.add(w)); err != nil {
		return Grid{}, damagedAfter(max(0, w.Line-1), err)
	}
	slices.SortStableFunc(g.Rows, func(a, b Row) int { return cmp.Compare(a.Line, b.Line) })
	return g, x.fillMerges(&g, merges)
}

func (x *xlsx) cell(raw xlsxCell) (c Cell, ok bool) {
	value := ""
	if raw.Value != nil {
		value = *raw.Value
	}
	// Programs that write formulas without computing them leave no value, or a 0.
	emptyText := raw.Type == "str" && raw.Value != nil && !x.stale
	if raw.Formula != nil && (value == "" && !emptyText || value == "0" && x.stale) {
		return Cell{Text: "=" + *raw.Formula, Uncomputed: true}, true
	}
	switch raw.Type {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(x.strings) {
			return Cell{}, value == ""
		}
		return Cell{Text: x.strings[i]}, true
	case "inlineStr":
		return Cell{Text: raw.Inline.String()}, true
	case "b":
		return Cell{Text: strconv.FormatBool(isTrue(value))}, true
	case "", "n":
		shown := asNumber
		if raw.Style >= 0 && raw.Style < len(x.styles) {
			shown = x.styles[raw.Style]
		}
		c = shown.cell(strings.TrimSpace(value), x.from1904)
		c.Computed = raw.Formula != nil
		return c, true
	}
	return Cell{Text: value}, true
}
