package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cordon/store/table"
)

// An outcome is all that a user learns from reading a table: its values and notes, or the error.
type outcome func(data []byte) string

func told(values string, notes []string, err error) string {
	if err != nil {
		return "refused: " + err.Error()
	}
	return strings.Join(append([]string{values}, notes...), " ")
}

func seriesIn(column string) outcome {
	return func(data []byte) string {
		s, err := parsed(data, table.Options{Column: column}, (*table.Table).Series)
		return told(fmt.Sprint(s.Start, s.Days, s.Values), s.Notes, err)
	}
}

func sizes(data []byte) string {
	s, err := parsed(data, table.Options{}, (*table.Table).Sizes)
	return told(fmt.Sprint(s.Labels, s.Values), s.Notes, err)
}

func matrix(data []byte) string {
	m, err := parsed(data, table.Options{}, (*table.Table).Matrix)
	return told(fmt.Sprint(m.Labels, m.Values), m.Notes, err)
}

// expect holds each table to the start of what it is told.
func (read outcome) expect(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := read([]byte(text)); !strings.HasPrefix(got, want) {
			t.Errorf("%.200q gives\n%s, want\n%s", text, got, want)
		}
	}
}

func TestDatesAsOtherProgramsWriteThem(t *testing.T) {
	for _, date := range []string{
		"22JAN2020", "22-Jan-20", "Mittwoch, 22. Januar 2020", "Mi, 22.01.2020", "mercredi 22 janvier 2020", "Wednesday, January 22, 2020",
		"'2020-01-22", "'2020-01-22'", `="2020-01-22"`, "1/22/2020 12:00:00 AM", "20200122", "43852,75",
	} {
		seriesIn("n").expect(t, map[string]string{"date;n\n" + date + ";5": "2020-01-22[0] [5]"})
	}
	seriesIn("n").expect(t, map[string]string{
		"date,n\n31/12/68,1\n01/01/69,2":                   "1968-12-31[0 1] [1 2]",
		"date,n\n43901,1\n43902,2\n13/03/2020,3":           "2020-03-11[0 1 2] [1 2 3]",
		"day,n\n10.125,5\n11.125,6":                        "[10.125 11.125] [5 6]",
		"date,n\n2020-03-01,1\n2002-03-02,2\n2020-03-03,4": "2002-03-02[0 6574 6576] [2 1 4] The rows were sorted",
	})
}

func TestPartsOfDatesAreNotTakenForDays(t *testing.T) {
	seriesIn("n").expect(t, map[string]string{
		"Datum;n\n22.01;3\n01.02;4":                 `refused: line 2, column "Datum": "22.01" is a date without a year`,
		"date,total,n\n22-Jan,0,3\n23-Jan,5,8":      `refused: line 2, column "date": "22-Jan" is not a date`,
		"total,n\n0,3\n5,8\n30,9":                   "refused: it is not clear which column",
		"year,month,day,n\n2020,3,31,7\n2020,4,1,9": "2020-03-31[0 1] [7 9]",
		"month,day,n\nMarch,30,5\nMarch,31,7":       `refused: the times depend on column "month"`,
		"month,day,n\nMarch,31,5\nApril,32,7":       "[31 32] [5 7]",
	})
}

func TestCellsThatSlipAreRefused(t *testing.T) {
	seriesIn("n").expect(t, map[string]string{
		"day,n,region\n1,900,North\n2,1,500,North\n3,2,900,North":                "refused: line 3 has 4 cells",
		"day,n,m,note\n1,900,1,\n2,1,500,2,":                                     "refused: line 3 has 5 cells",
		"day,place,m,n,note\n1,Korea,5,1,a\n2,Korea,6,2,b\n3,Korea, South,7,3,c": "refused: line 4 has 6 cells",
		"day,n,note\n1,5,\"open\n2,6\n3,7":                                       "refused: line 2: a quote is not closed",
		"day,n\n1,5\n2,6\n\nday,deaths\n3,1\n4,2":                                "refused: line 5 seems to be the header of another table",
		"day,n\n1,900\n2,950\n3,990\n4,1.100":                                    `refused: line 5, column "n": "1.100" may be 1.1 or 1100`,
		"day,n\n1,500,\n2,600,":                                                  "[1 2] [500 600]",
		"day,n,\n1,500,\n2,600,holiday":                                          "[1 2] [500 600]",
		"date,n\n2020-03-01,500\n2020-03-02,600,holiday":                         "2020-03-01[0 1] [500 600]",
		"day;n;note\n1;5;\"two\nlines\"\n2;6;\"and\n#two\"\n3;7;":                "[1 2 3] [5 6 7]",
	})
}

func TestAColumnWithoutTimesOrValuesIsRefused(t *testing.T) {
	seriesIn("n").expect(t, map[string]string{"date,n,m\nsoon,,1\nlater,,2": `refused: column "n" has no values`})
}

func TestTitlesThatLookLikeData(t *testing.T) {
	seriesIn("n").expect(t, map[string]string{
		"2020-04-01,,\ndate,n,m\n2020-03-01,5,1": "2020-03-01[0] [5] Line 1 was left out",
		"Table 1\n2020\nday,n\n1,5\n2,6":         "[1 2] [5 6] Lines 1, 2 were left out",
		"from,day,n\nSource A,1,5\nSource A,2,6": "[1 2] [5 6]",
	})
}

func TestSizesAsStatisticsOfficesPublishThem(t *testing.T) {
	outcome(sizes).expect(t, map[string]string{
		"age,2020\n0-4,100\n5-9,200":                               "[0-4 5-9] [100 200]",
		";2020\nyoung;100\nold;200":                                "[young old] [100 200]",
		"age,31.12.2020\n0-4,100\n5-9,200":                         "[0-4 5-9] [100 200]",
		"Group A,2020\nGroup B,100":                                "[Group A Group B] [2020 100] Line 1 was read as a group of 2020",
		"Population,763\n\nage,n\n0-4,100\n5-9,200":                "[0-4 5-9] [100 200]",
		"sex,age,n\nTotal,0-4,100\nTotal,5-9,200\nTotal,Total,300": "[0-4 5-9] [100 200] Line 4 was left out: a total",
		"sex,age,n\nf,0-4,1\nf,5-9,2\nf,10+,2\nm,0-4,3\nm,5-9,4":   `refused: "0-4" has lines 2 and 5, which differ in column "sex"`,
		"land,age,n\nIT,0,100\nIT,1,200\nIT,2 and over,400":        "[0 1 2 and over] [100 200 400]",
		"age,n\n0,100\n1,200\nTotal,300":                           "[] [100 200] Line 4 was left out: a total",
		"age,n\n00+,600\n0-4,100\n5-9,200\n10+,300":                "[0-4 5-9 10+] [100 200 300] Line 2 was left out: a total",
		"place,n\nItaly,600\na,100\nb,200\nc,300":                  "[Italy a b c] [600 100 200 300] Line 2 was read as a group, but equals all others",
		"role,n\nnurses,100\nStand-by staff,50":                    "[nurses Stand-by staff] [100 50]",
		"0.000e+00 2.74e+06\n1.000e+00 2.86e+06":                   "[] [2.74e+06 2.86e+06]",
		"0,0000;270,0000\n1,0000;280,0000":                         "[] [270 280]",
		"age,n\nyoung,NA\nmid,50\nold,70":                          `refused: line 2, column "n": "NA" is not a number`,
		"age,n\n0-4,#DIV/0!\n5-9,50\n10+,70":                       "refused: line 2",
		"age,n\n0-4,\n5-9,50\n10+,70":                              "refused: line 2",
		"age,n\n0-4,about 9\n5-9,50\n10+,70":                       "refused: line 2",
		"age,n\n,-\n5-9,50\n10+,70":                                "[5-9 10+] [50 70]",
		"age,n\nItaly,\n5-9,50\n10+,70":                            "[5-9 10+] [50 70] Lines 1, 2 were read as the header",
	})
}

func TestMatricesWithOddLabels(t *testing.T) {
	outcome(matrix).expect(t, map[string]string{
		"[0,5) [5,15) 15+\n[0,5) 1 2 3\n[5,15) 4 5 6\n15+ 7 8 9": "[[0,5) [5,15) 15+] [[1 2 3] [4 5 6] [7 8 9]]",
		",,Contact,\n,,young,old\nPerson,young,1,2\n,old,3,4":    "[young old] [[1 2] [3 4]]",
	})
}

func TestAFileThatASpreadsheetOpenedAsOneColumn(t *testing.T) {
	saved := oneColumnBook(t, "date,n", "2020-03-01,5", "2020-03-02,6")
	const want = "2020-03-01[0 1] [5 6]"
	seriesIn("n").expect(t, map[string]string{saved: want, "\"date,n\"\n\"2020-03-01,5\"\n\"2020-03-02,6\"\n": want})
	outcome(sizes).expect(t, map[string]string{"\"1,500,000\"\n\"2,300,000\"": "[] [1.5e+06 2.3e+06]"})
}

func TestTrueIsNotOne(t *testing.T) {
	outcome(sizes).expect(t, map[string]string{oneColumnBook(t, true, false): "refused: the table has no rows with numbers"})
}

func oneColumnBook[T string | bool](t *testing.T, cells ...T) string {
	book := excelize.NewFile()
	if err := book.SetSheetCol("Sheet1", "A1", &cells); err != nil {
		t.Fatal(err)
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved.String()
}
