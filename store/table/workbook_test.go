package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func zipped(t testing.TB, parts map[string]string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, content := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// xlsx has one sheet with a long name beside an empty one and a chart. Style 1 has the format given.
func xlsx(t testing.TB, properties, format, sheet string) string {
	return zipped(t, map[string]string{
		"xl/workbook.xml": `<workbook>` + properties + `<sheets><sheet name="Chart" id="c"/><sheet name="Empty" id="e"/>` +
			`<sheet name="Daily hospital admissions by date of report" id="s"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="c" Type="x/chartsheet" Target="chart.xml"/>` +
			`<Relationship Id="e" Type="x/worksheet" Target="empty.xml"/><Relationship Id="s" Type="x/worksheet" Target="/xl/sheet.xml"/>` +
			`<Relationship Id="t" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='` + format + `'/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="56"/></cellXfs></styleSheet>`,
		"xl/empty.xml": `<worksheet><sheetData/></worksheet>`,
		"xl/sheet.xml": `<worksheet>` + sheet + `</worksheet>`,
	})
}

// cellsOf writes rows such as "a|1:5", where 1: gives a number its style and < starts raw XML.
func cellsOf(rows ...string) string {
	text := "<sheetData>"
	for _, row := range rows {
		row, hidden := strings.CutPrefix(row, "hidden ")
		text += fmt.Sprintf(`<row hidden="%t">`, hidden)
		for cell := range strings.SplitSeq(row, "|") {
			switch style, value, isNumber := strings.Cut(cell, ":"); {
			case strings.HasPrefix(cell, "<"):
				text += "<c>" + cell + "</c>"
			case isNumber:
				text += `<c s="` + style + `"><v>` + value + `</v></c>`
			default:
				text += `<c t="inlineStr"><is><t>` + cell + `</t></is></c>`
			}
		}
		text += "</row>"
	}
	return text + "</sheetData>"
}

func TestWorkbooksAreReadAsTheyAreShown(t *testing.T) {
	const stale = `<calcPr fullCalcOnLoad="1"/>`
	people := cellsOf("group|n", "a|1:40000", "b|1:50000")
	outcome(sizes).expect(t, map[string]string{
		xlsx(t, "", `_-* #,##0\ _D_M_-`, people):                                                                           "[a b] [40000 50000]",
		xlsx(t, "", `0 "days"`, people):                                                                                    "[a b] [40000 50000]",
		xlsx(t, "", "0%", cellsOf("a|1:0.25", "b|1:0.75")):                                                                 "[a b] [0.25 0.75] The table is that of sheet",
		xlsx(t, "", "", cellsOf("group|n", "a|0:1", "hidden old|0:9", "b|0:2")):                                            "[a b] [1 2] Line 3 was left out: hidden",
		xlsx(t, "", "", `<cols><col min="2" max="2" hidden="1"/></cols>`+cellsOf("group|old|n", "a|0:9|0:1", "b|0:9|0:2")): "[a b] [1 2] What is hidden",
		xlsx(t, "", "", cellsOf("group|n", "a|0:1", "b|<f>B2*0</f><v>0</v>")):                                              "[a b] [1 0] Every formula has the value 0",
		xlsx(t, stale, "", cellsOf("group|n", "a|0:1", "b|<f>B2*2</f><v>0</v>")):                                           `refused: line 3, column "n": "=B2*2" is a formula`,
		xlsx(t, "", "", cellsOf("group|n", "a|<f>1+1</f><v/>", "b|0:1")):                                                   `refused: line 2, column "n": "=1+1" is a formula`,
		xlsx(t, "", "", cellsOf("group|n", "a|0:1", "A & E|0:2", "c|0:3")):                                                 `refused: sheet "Daily hospital admissions by date of rep…": the workbook is damaged after row 2`,
		xlsx(t, "", "", cellsOf("group|n", "a|0:1", "b")+`<mergeCell ref="B2:B3"/>`):                                       `refused: line 3, column "n": "1" is merged`,
		xlsx(t, "", "", `<row r="1"><c r="XFD1"><v>1</v></c></row>`):                                                       `refused: sheet "Daily hospital admissions by date of rep…": the table has more than`,
	})
	seriesWith(options{}).expect(t, map[string]string{
		xlsx(t, `<workbookPr date1904="1"/>`, "", cellsOf("date|n", "2:42429|0:5")): "2020-03-01[0] [5]",
		xlsx(t, "", `[$-411]ggge"年"m"月"d"日"`, cellsOf("date|n", "1:43891|0:5")):     "2020-03-01[0] [5]",
		xlsx(t, "", "mmm\\-yy", cellsOf("date|n", "1:43891|0:5", "1:43922|0:6")):    "2020-03-31[0 30] [5 6]/30",
	})
	seriesWith(options{Filters: where("region", "North")}).expect(t, map[string]string{
		xlsx(t, "", "", cellsOf("region|day|n", "North|0:1|0:5", "|0:2|0:6", "South|0:1|0:9")+`<mergeCell ref="A2:A3"/>`): "[1 2] [5 6]",
	})
	if got := sizes([]byte(xlsx(t, "", "0%", cellsOf("a|1:0.25", "b|1:0.75")))); !strings.Contains(got, "25% is 0.25") {
		t.Error(got)
	}
}

func TestASheetIsChosenByName(t *testing.T) {
	book := excelize.NewFile()
	for name, size := range map[string]int{"home": 3, "work": 4} {
		if _, err := book.NewSheet(name); err != nil || book.SetSheetRow(name, "A1", &[]int{size, 10}) != nil {
			t.Fatal(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	sizesWith(options{}).expect(t, map[string]string{saved.String(): "refused: 2 sheets hold numbers"})
	sizesWith(options{Sheet: "Work"}).expect(t, map[string]string{saved.String(): "[] [4 10]"})
}

func ods(t testing.TB, rows string) string {
	return zipped(t, map[string]string{"content.xml": `<document><table name="a">` + rows + `</table></document>`})
}

const odsRows = `<table-row><table-cell><p>region</p></table-cell><table-cell><p>date</p><annotation><p>7</p></annotation></table-cell>
	<table-cell><p>new<s/><span>cases</span></p></table-cell><table-cell number-columns-repeated="16000"/></table-row>
	<table-row><table-cell number-rows-spanned="3"><p>North</p></table-cell>
	<table-cell value-type="date" date-value="2020-03-01"><p>1.3.</p></table-cell><table-cell value-type="float" value="1160"><p>1.160</p></table-cell></table-row>
	<table-row visibility="collapse"><covered-table-cell/><table-cell value-type="date" date-value="2020-03-09"/><table-cell value-type="float" value="1"/></table-row>
	<table-row><covered-table-cell/><table-cell value-type="date" date-value="2020-03-02"/><table-cell value-type="float" value="2.5"/></table-row>
	<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16000"/></table-row>`

func TestOpenDocumentSpreadsheets(t *testing.T) {
	seriesWith(options{Column: "new cases", Filters: where("region", "North")}).expect(t, map[string]string{
		ods(t, odsRows): "2020-03-01[0 1] [1160 2.5]/1 Line 3 was left out: hidden",
		ods(t, `<table-row number-rows-repeated="2000000000"><table-cell number-columns-repeated="1000" value-type="float" value="1"/></table-row>`): "refused: the table has more than",
	})
}

func TestAWorkbookOfTooManyPartsIsRefused(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := range 10_001 {
		if _, err := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i)}); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	outcome(sizes).expect(t, map[string]string{packed.String(): "refused: the workbook has more than 10000 parts"})
}

func FuzzSheets(f *testing.F) {
	f.Add(odsRows, "")
	f.Add(cellsOf("region|day|n", "North|1:43891|0:5", "hidden |2:2|<f>A1</f>")+`<mergeCell ref="A2:A3"/>`, "d.m.y")
	f.Fuzz(func(t *testing.T, sheet, format string) {
		checkReading(t, []byte(ods(t, sheet)), options{})
		checkReading(t, []byte(xlsx(t, "", format, sheet)), options{})
	})
}
