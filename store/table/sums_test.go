package table_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cordon/store/table"
)

func TestATotalIsFoundAfterAnyNumberOfRegions(t *testing.T) {
	text := "date,county,n\n"
	for _, date := range []string{"2020-03-01", "2020-03-02"} {
		for county := range 600 {
			text += fmt.Sprintf("%s,County %d,2\n", date, county)
		}
		text += date + ",Total,1200\n"
	}
	seriesWith(options{Sum: true}).expect(t, map[string]string{
		text:                                    "2020-03-01[0 1] [1200 1200]",
		strings.ReplaceAll(text, "Total", "Oz"): `refused: the rows with "Oz" in column "county" may be a total`,
	})
}

func TestNoRegionIsBeyondTheCountOrTheSearch(t *testing.T) {
	text := "day,county,n\n"
	for county := range 600 {
		text += fmt.Sprintf("1,County %d,2\n2,County %[1]d,3\n", county)
	}
	text += "1,Westmoreland,7\n2,Westmoreland,8\n1,St. Louis,1\n2,St Louis,4\n"
	for want, o := range map[string]options{
		`"County 0" and 602 more`:       {Sum: true},
		`did you mean "Westmoreland"`:   {Filters: where("county", "Westmorland")},
		`"St Louis" were left out`:      {Filters: where("county", "St. Louis")},
		"Only the first 500 are listed": {},
	} {
		s, err := parsed([]byte(text), o, (*table.Table).Series)
		said := fmt.Sprint(s.Notes, err)
		if q := (*table.Question)(nil); errors.As(err, &q) {
			said = q.Ask
		}
		if !strings.Contains(said, want) {
			t.Errorf("%q lacks %q", said, want)
		}
	}
}

func TestALabelIsTheSameInEverySpelling(t *testing.T) {
	seriesWith(options{Sum: true}).expect(t, map[string]string{
		"day,region,n\n1,North,4\n1,South,6\n1,Total,10\n2,North,5\n2,South,7\n2,TOTAL,12":   "[1 2] [10 12]",
		"day,region,total\n1,Liège,4\n1,Namur,6\n2,Liege,5\n2,Namur,7\n3,Liege,8\n3,Namur,9": "[1 2 3] [10 12 17]",
	})
	sizesWith(options{Sum: true}).expect(t, map[string]string{
		"sex,age,n\nM,0-14,10\nM,15+,20\nF,0–14,30\nF,15+,40": "[0-14 15+] [40 60]",
	})
	seriesWith(options{Filters: where("city", "Lodz")}).expect(t, map[string]string{"day,city,n\n1,Łódź,4\n1,Kraków,6": "[1] [4]"})
}

func TestARowThatIsChosenTwiceIsRefused(t *testing.T) {
	seriesWith(options{Column: "cases", MoreColumns: []string{"Cases"}, Sum: true}).expect(t, map[string]string{
		"date,2020-03-01,2020-03-02\ncases,5,6\ndeaths,1,2": `refused: line 2 is chosen twice`,
	})
}

func TestCasesListedByWeekAreCountedOverWholeWeeks(t *testing.T) {
	const list = "week,sex\n2020-W10,M\n2020-W11,F\n2020-W11,F\n2020-W12,M\n2020-W13,F\n2020-W14,F"
	seriesWith(options{Count: true, Every: 7}).expect(t, map[string]string{list: "2020-03-08[0 7 14 21 28] [1 2 1 1 1]/7"})
	seriesWith(options{Count: true, Every: 14}).expect(t, map[string]string{
		list:                              "2020-03-15[0 14] [3 2]/14",
		"month,sex\n2020-01,M\n2020-02,F": "refused: the rows are dated by month",
	})
	seriesWith(options{Count: true, Every: 10}).expect(t, map[string]string{list: "refused: the rows are dated by week"})
}

func TestAFilteredTableOfCasesHasZerosHoweverItIsDated(t *testing.T) {
	seriesWith(options{Filters: where("region", "A")}).expect(t, map[string]string{
		"week,region,n\n2020-W10,A,1\n2020-W11,B,4\n2020-W12,A,3\n2020-W13,A,1":   "2020-03-08[0 7 14 21] [1 0 3 1]/7",
		"Jahr,Woche,region,n\n2020,10,A,1\n2020,11,B,4\n2020,12,A,3\n2020,13,A,1": "2020-03-08[0 7 14 21] [1 0 3 1]/7",
	})
}

func TestABandWithoutPeopleKeepsItsContacts(t *testing.T) {
	m := table.Matrix{Labels: []string{"0-64", "65-89", "90-94", "95+"}, Values: [][]float64{{8, 2, 0, 0}, {4, 3, 1, 0}, {2, 1, 1, 0}, {2, 1, 0, 1}}}
	for _, people := range []table.Sizes{{}, {Labels: m.Labels, Values: []float64{80, 20, 0, 0}}} {
		got, err := m.InBands([]int{0, 65, 90}, people)
		if err != nil || !slices.Equal(got.Values[2], []float64{2, 1, 1}) {
			t.Errorf("with the people %v, the contacts are %v, %v", people.Values, got.Values, err)
		}
	}
}

func TestAMatrixIsHeldToTheRulesForValues(t *testing.T) {
	outcome(matrix).expect(t, map[string]string{
		xlsx(t, "", "", cellsOf("g|a|b", "a|0:1|0:2", "b||0:4")+`<mergeCell ref="B2:B3"/>`): `refused: line 3, column "a": "1" is merged`,
		"g,a,b\na,75%,25%\nb,40%,60%": "[a b] [[0.75 0.25] [0.4 0.6]] The values are per cent",
	})
}

func TestKoreanAges(t *testing.T) {
	sizesWith(options{}, 0, 10).expect(t, map[string]string{"age,n\n0-4세,1\n5-9세,2\n10-14세,4": "[0-9 10+] [3 4]"})
}

func TestAnOptionThatCannotApplyIsNoted(t *testing.T) {
	sizesWith(options{Sheet: "2020"}).expect(t, map[string]string{"g,n\na,1\nb,2": `[a b] [1 2] The table is text and has no sheets`})
	seriesWith(options{Weeks: table.MMWRWeeks}).expect(t, map[string]string{
		"date,n\n2020-03-01,1": "2020-03-01[0] [1]/1 The times are not weeks of a calendar",
	})
}

func TestASumOfOneSexIsNoted(t *testing.T) {
	sizesWith(options{Sum: true}).expect(t, map[string]string{"age,M,F\n0-14,5,\n15+,7,": `[0-14 15+] [5 7] Only column "M" has numbers`})
}

func TestARowTakenForTheHeaderIsNamed(t *testing.T) {
	const cause = "refused: there are 2 rows and 3 columns of numbers; a contact matrix has one row and one column for each group"
	outcome(matrix).expect(t, map[string]string{"g,a,b,c\na,inf,2,3\nb,4,5,6\nc,7,8,9": cause + ". Lines 1, 2 were read as the header"})
	outcome(sizes).expect(t, map[string]string{"g,n\na,tbd\nb,4\nc,7": "[b c] [4 7] Lines 1, 2 were read as the header"})
}

func TestAColumnToAddIsNotReadAlone(t *testing.T) {
	seriesWith(options{MoreColumns: []string{"f"}, Sum: true}).expect(t, map[string]string{
		"day,m,f\n1,2,3\n2,4,5": "refused: a column to add is chosen",
	})
}
