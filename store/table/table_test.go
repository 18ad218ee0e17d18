package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cordon/store/table"
)

// A form is one way in which people save a table.
type form struct {
	separator, lineEnd, dateLayout string
	decimal, thousands             string
	encoding                       encoding.Encoding
	header, labels, title, comment bool
	gaps, upper, reversed, book    bool
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func randomForm(random *rand.Rand) form {
	coin := func() bool { return random.IntN(2) == 0 }
	f := form{
		separator: pick(random, ",", ";", "\t", " "), lineEnd: pick(random, "\n", "\r\n"), decimal: ".",
		dateLayout: pick(random, "2006-01-02", "02.01.2006", "2/1/2006", "01/02/2006", "2006/01/02", "2006-01-02T15:04:05", "serial"),
		encoding:   pick[encoding.Encoding](random, unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252),
		header:     coin(), labels: coin(), title: coin(), comment: coin(), gaps: coin(), upper: coin(), reversed: coin(), book: random.IntN(12) == 0,
	}
	if f.separator != "," && coin() {
		f.decimal = ","
	}
	if coin() {
		f.thousands = pick(random, map[string]string{".": ",", ",": "."}[f.decimal], "'")
	}
	if f.separator != " " && f.dateLayout == "02.01.2006" && coin() {
		f.dateLayout += " 15:04"
	}
	return f
}

func (f form) number(x float64) string {
	whole, fraction, _ := strings.Cut(fmt.Sprint(x), ".")
	if len(whole) > 3 {
		whole = whole[:len(whole)-3] + f.thousands + whole[len(whole)-3:]
	}
	return strings.TrimSuffix(whole+f.decimal+fraction, f.decimal)
}

func (f form) date(day time.Time) string {
	if f.dateLayout == "serial" {
		return fmt.Sprint(day.Unix()/86400 + 25569)
	}
	return day.Format(f.dateLayout)
}

func (f form) save(t *testing.T, header []string, body [][]string) []byte {
	var rows [][]string
	if f.title {
		rows = append(rows, []string{"Données régionales"}, nil)
	}
	if f.comment {
		rows = append(rows, []string{"# Source: illustrative"})
	}
	if f.header {
		rows = append(rows, header)
	}
	for i, row := range body {
		if rows = append(rows, row); f.gaps && i == 1 {
			rows = append(rows, make([]string, len(row)))
		}
	}
	book, text := excelize.NewFile(), ""
	for i, row := range rows {
		cells := slices.Clone(row)
		for k, cell := range cells {
			if f.upper {
				cells[k] = strings.ToUpper(cell)
			}
			if f.separator == "," && strings.Contains(cell, ",") {
				cells[k] = `"` + cell + `"`
			}
		}
		text += strings.Join(cells, f.separator) + f.lineEnd
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	data, err := f.encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	if !f.book {
		return data
	}
	buffer, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func parsed[T any](data []byte, options table.Options, read func(*table.Table) (T, error)) (value T, err error) {
	t, err := table.Parse(data, options)
	if err != nil {
		return value, err
	}
	return read(t)
}

func TestEveryFormReadsLikeTheCleanTable(t *testing.T) {
	start := time.Date(2020, 3, 10, 0, 0, 0, 0, time.UTC)
	values, groups := []float64{3, 12.5, 980, 1204.25, 25300}, []string{"Bébés", "Adultes", "Aînés"}
	contacts := [][]float64{{9.5, 2, 0.25}, {1200.75, 7, 1}, {0.5, 3, 4.125}}
	for seed := range uint64(800) {
		f := randomForm(rand.New(rand.NewPCG(seed, 0)))
		var series, matrix, sizes [][]string
		for i, value := range values {
			series = append(series, []string{f.date(start.AddDate(0, 0, i)), f.number(value)})
		}
		if f.reversed {
			slices.Reverse(series)
		}
		for g, row := range contacts {
			matrix = append(matrix, []string{groups[g], f.number(row[0]), f.number(row[1]), f.number(row[2])})
			sizes = append(sizes, []string{groups[g], f.number(values[g+2])})
		}
		matrixHeader, sizesHeader := append([]string{"groupe"}, groups...), []string{"groupe", "population"}
		if !f.labels {
			matrixHeader, sizesHeader = matrixHeader[1:], sizesHeader[1:]
			for g := range groups {
				matrix[g], sizes[g] = matrix[g][1:], sizes[g][1:]
			}
		}
		data := f.save(t, []string{"date", "décès"}, series)
		// Two words over two columns of bare numbers may well be their header, so then it must be told.
		var options table.Options
		if f.separator == " " && f.title && !f.header && f.dateLayout == "serial" {
			options = table.Options{TimeColumn: "1", Column: "2"}
		}
		if got, err := parsed(data, options, (*table.Table).Series); err != nil || got.Start != "2020-03-10" ||
			!slices.Equal(got.Days, []float64{0, 1, 2, 3, 4}) || !slices.Equal(got.Values, values) {
			t.Errorf("series, seed %d: %+v, %v from %.300q", seed, got, err, data)
		}
		data = f.save(t, matrixHeader, matrix)
		if got, err := parsed(data, table.Options{}, (*table.Table).Matrix); err != nil || !reflect.DeepEqual(got.Values, contacts) {
			t.Errorf("matrix, seed %d: %+v, %v from %.300q", seed, got, err, data)
		}
		data = f.save(t, sizesHeader, sizes)
		if got, err := parsed(data, table.Options{}, (*table.Table).Sizes); err != nil || !slices.Equal(got.Values, values[2:]) {
			t.Errorf("sizes, seed %d: %+v, %v from %.300q", seed, got, err, data)
		}
	}
}

func TestWhatIsTrulyUnclearIsAsked(t *testing.T) {
	for _, c := range []struct {
		text   string
		topic  table.Topic
		answer string
		want   []float64
	}{
		{"date,n\n03/04/2020,1\n04/04/2020,2\n", table.TopicDateOrder, "dmy", []float64{1, 2}},
		{"day\tn\n1\t1,250\n2\t2,500\n", table.TopicDecimal, "point", []float64{1250, 2500}},
		{"day,a,b\n1,5,6\n2,7,8\n", table.TopicColumn, "b", []float64{6, 8}},
		{"date,age,n\n2020-01-01,old,1\n2020-01-01,all,3\n2020-01-02,old,2\n2020-01-02,all,7\n", table.TopicFilter, "all", []float64{3, 7}},
	} {
		_, err := parsed([]byte(c.text), table.Options{}, (*table.Table).Series)
		var q *table.Question
		if !errors.As(err, &q) || q.Topic != c.topic {
			t.Errorf("%q gives %v, want a question of %s", c.text, err, c.topic)
		} else if got, err := parsed([]byte(c.text), table.Options{}.Answer(q, c.answer), (*table.Table).Series); err != nil || !slices.Equal(got.Values, c.want) {
			t.Errorf("%q with %s gives %v, %v", c.text, c.answer, got.Values, err)
		}
	}
}

func TestNothingIsDroppedInSilence(t *testing.T) {
	got, err := parsed([]byte("day,n\n1,5\n2,\n3,9\n"), table.Options{}, (*table.Table).Series)
	if err != nil || !slices.Equal(got.Days, []float64{1, 3}) || len(got.Notes) == 0 {
		t.Errorf("an empty cell gives %+v, %v", got, err)
	}
	if _, err := parsed([]byte("day,n\n1,5\n2,six\n3,9\n4,2\n"), table.Options{Column: "n"}, (*table.Table).Series); err == nil || !strings.Contains(err.Error(), "six") {
		t.Errorf("a word among the numbers gives %v", err)
	}
}

func TestASeriesLongerThanAScenarioTakesIsRefused(t *testing.T) {
	text := []byte("day,n\n")
	for day := range 100_001 {
		text = fmt.Appendf(text, "%d,5\n", day)
	}
	if _, err := parsed(text, table.Options{Column: "n"}, (*table.Table).Series); err == nil || !strings.Contains(err.Error(), "at most 100000") {
		t.Error(err)
	}
}

func TestAWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	part, err := archive.Create("xl/worksheets/sheet1.xml")
	if err != nil {
		t.Fatal(err)
	}
	_, err = part.Write(make([]byte, 33<<20))
	if err = errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := table.Parse(packed.Bytes(), table.Options{}); err == nil || !strings.Contains(err.Error(), "32 MB") {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"date;n\n13.3.2020;1.234,5\n14.3.2020;\n", "# a\n\t1 2\n\t3 4", ",a,b\na,1,2\nb,\"3\",4e2\ntotal,4,6", "43900\t5%\n43901\t1 000"} {
		f.Add([]byte(seed))
	}
	f.Add([]byte("2020-04-01,,\nsex,age,2020\nTotal,0-4,NA\nTotal,5 and over,\"1,200\"\n\nSource: x"))
	f.Add([]byte("\"month,day,n\"\n\"March,22.01,1,500\"\n"))
	f.Fuzz(checkReadings)
}

// FuzzCells builds tables from whole cells, which reaches layouts that changing single bytes seldom does.
func FuzzCells(f *testing.F) {
	cells := []string{
		"", "0", "1", "2", "2020", "43900", "1,500", "1.250", "22.01", "-3", "NA", "#DIV/0!", "2020-03-01", "2020-03-02", "3/4/20",
		"0-4", "5 and over", "Total", "age", "day", "date", "month", "n", "Source:", "# note", `"`,
	}
	f.Add([]byte{18, 4, 31, 15, 3, 31, 16, 5}, uint8(0))
	f.Add([]byte{20, 22, 31, 12, 2, 31, 13, 6}, uint8(6))
	f.Fuzz(func(t *testing.T, picks []byte, form uint8) {
		lines := [][]string{nil}
		for _, pick := range picks {
			if i := int(pick % 32); i < len(cells) {
				lines[len(lines)-1] = append(lines[len(lines)-1], cells[i])
			} else {
				lines = append(lines, nil)
			}
		}
		var text strings.Builder
		for _, line := range lines {
			text.WriteString(strings.Join(line, []string{",", ";", "\t", " "}[form%4]) + "\n")
		}
		checkReadings(t, []byte(text.String()))
	})
}

func checkReadings(t *testing.T, data []byte) {
	for _, options := range []table.Options{{}, {Column: "2"}, {Column: "n", TimeColumn: "1", EmptyIsZero: true, Filters: []table.Filter{{Column: "3", Value: "1"}}}} {
		checkReading(t, data, options)
	}
}

func checkReading(t *testing.T, data []byte, options table.Options) {
	read, err := table.Parse(data, options)
	if err != nil {
		return
	}
	series, _ := read.Series()
	sizes, _ := read.Sizes()
	matrix, _ := read.Matrix()
	banded, _ := matrix.InBands([]int{0, 5}, sizes)
	numbers := slices.Concat(slices.Concat(matrix.Values, banded.Values, [][]float64{series.Days, series.Values, sizes.Values})...)
	mislabelled := sizes.Labels != nil && len(sizes.Labels) != len(sizes.Values) || matrix.Labels != nil && len(matrix.Labels) != len(matrix.Values)
	if slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x - x) }) || mislabelled ||
		!slices.IsSorted(series.Days) || len(series.Days) != len(series.Values) {
		t.Fatalf("%q gives %+v, %+v, %+v", data, series, sizes, matrix)
	}
}
