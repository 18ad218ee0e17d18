package table_test

import (
	"fmt"
	"strings"
	"testing"

	"cordon/store/table"
)

type options = table.Options

func where(column, value string) []table.Filter {
	return []table.Filter{{Column: column, Value: value}}
}

// seriesWith also tells the days that a value covers, as in /7.
func seriesWith(o options) outcome {
	return func(data []byte) string {
		s, err := parsed(data, o, (*table.Table).Series)
		return told(fmt.Sprintf("%s%v %v/%d", s.Start, s.Days, s.Values, s.Every), s.Notes, err)
	}
}

func sizesWith(o options, bands ...int) outcome {
	return func(data []byte) string {
		s, err := parsed(data, o, (*table.Table).Sizes)
		if err == nil && bands != nil {
			s, err = s.InBands(bands)
		}
		return told(fmt.Sprint(s.Labels, s.Values), s.Notes, err)
	}
}

func matrixWith(o options) outcome {
	return func(data []byte) string {
		m, err := parsed(data, o, (*table.Table).Matrix)
		return told(fmt.Sprint(m.Labels, m.Values), m.Notes, err)
	}
}

func TestDatesAlongARow(t *testing.T) {
	const wide = "State,Country,Lat,1/22/20,1/23/20,1/24/20\nA,Oz,-35.4,0,2,3\nB,Oz,-33.8,4,6,9\n,Italy,41.8,7,,8"
	seriesWith(options{}).expect(t, map[string]string{
		wide:                         `refused: "1/22/20" has 3 rows, from line 2 on, which differ in column "Country"`,
		"2020-03-01,2020-03-02\n5,6": "2020-03-01[0 1] [5 6]/1",
		"land,1/22/20,lat,1/23/20,code\nDE,5,inf,6,x\nDE,5,7,6,x": `refused: "1/22/20" has 2 rows, from line 2 on`,
		"land,01Jan2020,02Jan2020\nDE,5.5,6":                      "2020-01-01[0 1] [5.5 6]/1",
		"land,X1.22.20,X1.23.20\nDE,5,6":                          "2020-01-22[0 1] [5 6]/1",
		"land,2020-W10,2020-W11,Total\nDE,5,6,11":                 "2020-03-08[0 7] [5 6]/7",
		"land,1/22/20,1/23/20\nDE,5,six\nDE,5,7":                  `refused: line 2, column "1/23/20": "six" is not a number`,
	})
	seriesWith(options{Filters: where("Country", "Italy")}).expect(t, map[string]string{wide: "2020-01-22[0 2] [7 8]/1"})
	seriesWith(options{Filters: where("Country", "Oz"), Sum: true}).expect(t, map[string]string{wide: "2020-01-22[0 1 2] [4 8 12]/1"})
	seriesWith(options{Column: "deaths"}).expect(t, map[string]string{"date,2020-03-01,2020-03-02\ncases,5,6\ndeaths,1,2": "2020-03-01[0 1] [1 2]"})
	seriesWith(options{Transpose: true}).expect(t, map[string]string{"day,1,2,3\ncases,5,6,9": "[1 2 3] [5 6 9]"})
}

func TestWeeksAndMonthsAreDatedByTheirLastDay(t *testing.T) {
	seriesWith(options{}).expect(t, map[string]string{
		"week,n\n2020-W53,5\n2021-W01,6":                                "2021-01-03[0 7] [5 6]/7",
		"year_week,n\n2020-09,5\n2020-10,6":                             "2020-03-01[0 7] [5 6]/7",
		"Woche;n\nKW 13/2020;5\nKW 14/2020;6":                           "2020-03-29[0 7] [5 6]/7",
		"Meldejahr;Meldewoche;n\n2020;13;5\n2020;14;6":                  "2020-03-29[0 7] [5 6]/7",
		"YEAR,WEEK,n\n2020,53,5\n2021,1,6\n2021,2,X":                    "2021-01-02[0 7] [5 6]/7",
		"epiweek,n\n202053,5\n202101,6":                                 "2021-01-02[0 7] [5 6]/7",
		"year,week,n\n2014,53,5\n2015,1,6":                              "2015-01-03[0 7] [5 6]/7",
		"year,week,n\n2015,53,5\n2016,1,6":                              "2016-01-03[0 7] [5 6]/7",
		"year,week,n\n2015,10,5\n2015,11,6":                             `refused: line 2, column "year and week": "2015-W10" may be the week up to 8 March 2015 or to 14`,
		"week,n\n2021-W52,5\n2021-W53,6":                                `refused: line 3, column "week": "2021-W53": 2021 has no week 53`,
		"week,n\n1,5\n2,6":                                              "[7 14] [5 6]/7",
		"season,week,n\n2019-20,40,5\n2020-21,41,6":                     `refused: the times depend on column "week"`,
		"week,n\n40,5\n41,6":                                            `refused: the times depend on column "week"`,
		"week_start,n\n2020-03-02,5\n2020-03-09,6":                      "2020-03-08[0 7] [5 6]/7",
		"start,end,n\n2020-03-02,2020-03-08,5\n2020-03-09,2020-03-15,6": "2020-03-08[0 7] [5 6]/7",
		"month,n\n2020-01,5\n2020-02,6":                                 "2020-01-31[0 29] [5 6]/30",
		"t,n\n2020M01,5\n2020M02,6":                                     "2020-01-31[0 29] [5 6]/30",
		"t,n\nJanuary 2020,5\nFebruary 2020,6":                          "2020-01-31[0 29] [5 6]/30",
		"t,n\n2020年1月,5\n2020年2月,6":                                     "2020-01-31[0 29] [5 6]/30",
		"year,month,n\n2020,Jan,5\n2020,Feb,6":                          "2020-01-31[0 29] [5 6]/30",
		"t,n\nMar-20,5\nMar-21,6":                                       `refused: line 3, column "t": "Mar-21" is a date without a year`,
		"date,season,n\n2020-03-01,2019-20,5":                           "2020-03-01[0] [5]/1",
	})
	seriesWith(options{Weeks: table.ISOWeeks}).expect(t, map[string]string{"year,week,n\n2020,53,5": "2021-01-03[0] [5]/7"})
}

func TestTheSpacingTellsWhatAValueCovers(t *testing.T) {
	seriesWith(options{}).expect(t, map[string]string{
		"day,n\n7,5\n14,6\n28,7":                           "[7 14 28] [5 6 7]/7 The values are 7 days apart",
		"day,n\n0,5\n14,6\n28,7":                           "[0 14 28] [5 6 7]/14",
		"day,n\n1,5\n2,6\n5,7":                             "[1 2 5] [5 6 7]/1 There is no row for day 3 and 1 more. Each such day was left out",
		"day,n\n1,5\n4,6\n9,7":                             "[1 4 9] [5 6 7]/1 The times are unevenly spaced",
		"date,n\n2020-01-01,5\n2020-02-01,6\n2020-03-01,7": "2020-01-01[0 31 60] [5 6 7]/30",
	})
	seriesWith(options{Every: 1}).expect(t, map[string]string{"day,n\n7,5\n14,6": "[7 14] [5 6]/1"})
	seriesWith(options{Absent: table.AbsentZero}).expect(t, map[string]string{"day,n\n1,5\n2,6\n4,7": "[1 2 3 4] [5 6 0 7]/1"})
}

func TestRowsAreAddedUpWithoutTheirTotals(t *testing.T) {
	const unnamed = "day,place,n\n1,a,10\n1,b,25\n1,Italy,35\n2,a,12\n2,b,40\n2,Italy,52"
	seriesWith(options{Sum: true}).expect(t, map[string]string{
		"day,age,n\n1,0-14,2\n1,00+,5\n1,15+,3\n2,0-14,4\n2,00+,9\n2,15+,5":                   "[1 2] [5 9]",
		"day,sex,age,n\n1,T,all,10\n1,m,all,4\n1,f,all,6\n1,m,y,1\n1,m,o,3\n1,f,y,2\n1,f,o,4": "[1] [10]",
		"day,place,n\n1,a,20\n1,b,30\n1,Total,50\n2,a,40\n2,b,50":                             "[1 2] [50 90]",
		"day,place,n\n1,a,20\n1,b,-9999\n2,a,40\n2,b,50":                                      "[1 2] [20 90]",
		"day,place,n\n1,a,1\n1,b,1\n2,a,3\n4,b,1":                                             "[1 2 3 4] [2 3 0 1]",
		"day,place,n\n1,a,20\n1,b,30\n2,a,40\n4,a,50\n4,b,60":                                 "[1 2 4] [50 40 110]/1 Some sums have fewer",
		"day,place,sex,n\n1,a,Total,30\n1,b,m,20\n1,b,f,40":                                   `refused: the rows with "Total" in column "sex" may be a total`,
		"day,place,total\n1,a,10\n1,b,20\n2,a,15\n3,a,20\n3,b,30":                             "[1 2 3] [30 35 50]/1 The values never fall",
		"day,age,n\n1,0-17,2\n1,18-64,5\n1,18+,9":                                             `refused: the ages "18-64" and "18+" in column "age" overlap`,
		unnamed: `refused: the rows with "Italy" in column "place" may be a total`,
	})
	seriesWith(options{Sum: true, Totals: table.TotalsSkip}).expect(t, map[string]string{unnamed: "[1 2] [35 52]"})
	seriesWith(options{Sum: true, Totals: table.TotalsAdd}).expect(t, map[string]string{unnamed: "[1 2] [70 104]"})
	seriesWith(options{Sum: true, Filters: append(where("place", "a"), where("place", "b")...)}).expect(t, map[string]string{unnamed: "[1 2] [35 52]"})
	seriesWith(options{Sum: true, Column: "m", MoreColumns: []string{"f"}}).expect(t, map[string]string{"day,m,f,x\n1,2,3,9\n2,4,5,9": "[1 2] [5 9]"})
}

func TestALineListIsCounted(t *testing.T) {
	const list = "id,onset\nA,2021-05-04\nB,\nC,2021-05-01\nD,2021-05-01\nE,2021-05-05"
	seriesWith(options{Count: true}).expect(t, map[string]string{list: "2021-05-01[0 1 2 3 4] [2 0 0 1 1]/1 Line 3 was left out"})
	seriesWith(options{Count: true, Every: 2}).expect(t, map[string]string{list: "2021-05-02[0 2] [2 1]/2"})
}

func TestValuesThatAreNotWhatTheySeem(t *testing.T) {
	seriesWith(options{}).expect(t, map[string]string{
		"Datum,n\n12.03.2020,1.160\n13.03.2020,1.560": `refused: line 2, column "n": "1.160" may be 1.16 or 1160`,
		"date,n\n2020-03-12,1.160\n2020-03-13,1.560":  "2020-03-12[0 1] [1.16 1.56]/1 Numbers such as 1.160 were read as 1.16",
		"day,n\n1,50\n2,-9999\n3,70\n4,-3":            `[1 3 4] [50 70 -3]/1 In column "n", -9999 was taken as a code`,
		"day,n\n1,50\n2,99999\n3,70":                  "[1 3] [50 70]",
		"day,n\n1,50\n2,-1\n3,70\n4,-1\n5,90":         "[1 3 5] [50 70 90]",
		"day,n\n1,-80\n2,-99\n3,-70":                  "[1 2 3] [-80 -99 -70]",
		"day,n\n1,8000\n2,9999\n3,12000":              "[1 2 3] [8000 9999 12000]",
		"day,n\n1,5%\n2,6%":                           `[1 2] [0.05 0.06]/1 The values in column "n" are per cent`,
		"ward,day,n\n#1,1,5\n#1,2,6":                  "[1 2] [5 6]",
		"day,n\n1,5\n#2,600\n3,7":                     "[1 3] [5 7]/1 Line 3 was left out: comment",
		"day,n,note\n1,5,\"was:\n0, 9, wrong\"\n2,6,": "[1 2] [5 6]/1 Line 2 was read with the next",
	})
}

func TestPopulationsByAge(t *testing.T) {
	const bySex = "year,age,sex,n\n2020,0,m,1\n2020,0,f,2\n2020,1,m,3\n2020,1,f,4\n2020,2,m,5\n2020,2,f,6\n2020,3+,m,7\n2020,3+,f,8"
	sizesWith(options{}, 0, 2).expect(t, map[string]string{
		"age,n\nTotal,11\nLess than 1 year,1\n1 year,2\n2 years,3\nOpen-ended age class,4\nUnknown,1": "[0-1 2+] [3 7]",
		"age,n\nY_LT1,1\nY1,2\nY2-4,3\nY_GE5,4\nUNK,0":                                                "[0-1 2+] [3 7]",
		"age,n\n5 and over,4\n2 to 4,3\nunder 2,1":                                                    "[0-1 2+] [1 7]",
		"age,n\n0,1\n1,2\n2,3\n3,4":                                                                   "[0-1 2+] [3 7]",
		"age,n\n0-2,1\n2-10,3\n10+,4":                                                                 "[0-1 2+] [1 7]",
		"land,year,age0,age1,age2,age3\nIT,2020,1,2,3,4":                                              "[0-1 2+] [3 7]",
		"land,0,1,2,3,4,5,6,7,8,9,10+\nIT,5,5,1,1,1,1,1,1,1,1,1":                                      "[0-1 2+] [10 9]",
		"age,n\n0-4,1\n5+,2":                                                                          "refused: the table's ages 0-4 cannot be split at 2",
		"age,n\n0-1,1\n5+,2":                                                                          "refused: the table lacks the age 2",
		"city,n\nRome,1\nMilan,2":                                                                     `refused: "Rome" is not an age band`,
		"0,100\n1,200\n2,300\n3,400\n":                                                                "refused: the table does not say which ages",
		bySex:                                                                                         `refused: "0" has lines 2 and 3, which differ in column "sex"`,
	})
	sizesWith(options{Sum: true}, 0, 2).expect(t, map[string]string{
		bySex:                                "[0-1 2+] [10 26]",
		bySex + "\n2021,0,m,1":               "refused: the sizes of several times cannot be added up",
		"age,M,F,Total\n0-1,1,2,3\n2+,3,4,7": "[0-1 2+] [3 7]",
		"sex,0-1,2-4,5+\nm,1,2,3\nf,4,5,6\nboth sexes,5,7,9": "[0-1 2+] [5 16]",
	})
	outcome(sizes).expect(t, map[string]string{
		"group,n\nyoung,\nadult,5\nold,2": `refused: line 2, column "n": "" is not a number`,
		"group,n\nyoung,3\nadult,5\nold,": `refused: line 4, column "n": "" is not a number`,
		"0-4,\n5-9,5\n10+,2":              "refused: line 1",
		"group,n\nyoung,0\nadult,5":       "[young adult] [0 5]",
	})
}

func TestMatricesInLongFormAndBySetting(t *testing.T) {
	const long = "setting,part,cnt,mean\nhome,5+,5+,4\nhome,0-4,5+,2\nhome,5+,0-4,3\nhome,0-4,0-4,1\n" +
		"work,5+,5+,10\nwork,0-4,5+,0\nwork,5+,0-4,0\nwork,0-4,0-4,0"
	const stacked = "setting,age,young,old\nhome,young,1,2\nhome,old,3,4\nwork,young,0,0\nwork,old,0,10\nall,young,1,2\nall,old,3,14"
	matrixWith(options{}).expect(t, map[string]string{
		long:    `refused: the pair "5+", "5+" has 2 rows, from line 2 on, which differ in column "setting"`,
		stacked: `refused: the pair "young", "young" has 3 rows, from line 2 on, which differ in column "setting"`,
		"contact_age,age,n\na,a,1\nb,a,2\na,b,3\nb,b,4": "[a b] [[1 2] [3 4]]",
		"i,j,n\n1,1,5\n1,2,6\n2,1,7\n2,2,8":             "[] [[5 6] [7 8]]",
		"from,to,n\na,a,1\na,b,2\nb,b,4":                `refused: there is no row for the pair "b", "a"`,
		"1,1,2,2\n1,2,1,2\n2,1,1,1\n2,2,2,1":            "[] [[1 1 2 2] [1 2 1 2] [2 1 1 1] [2 2 2 1]]",
	})
	matrixWith(options{Filters: where("setting", "home")}).expect(t, map[string]string{long: "[0-4 5+] [[1 2] [3 4]]", stacked: "[young old] [[1 2] [3 4]]"})
	matrixWith(options{Sum: true}).expect(t, map[string]string{long: "[0-4 5+] [[1 2] [3 14]]", stacked: "[young old] [[1 2] [3 14]]"})
	matrixWith(options{Transpose: true}).expect(t, map[string]string{"1,2\n3,4": "[] [[1 3] [2 4]]"})
}

func TestRebandingAveragesRowsOverPeopleAndAddsColumns(t *testing.T) {
	m := table.Matrix{Values: [][]float64{{2, 1, 4}, {3, 5, 6}, {1, 2, 8}}}
	got, err := m.InBands([]int{0, 15}, table.Sizes{Labels: []string{"0-4", "15+", "5-14"}, Values: []float64{10, 60, 30}})
	if text := told(fmt.Sprint(got.Labels, got.Values), nil, err); text != "[0-14 15+] [[6.75 5.5] [3 8]]" {
		t.Error(text)
	}
	m.Labels = []string{"0-4", "5-19", "20+"}
	got, err = m.InBands([]int{0, 20}, table.Sizes{})
	if text := told(fmt.Sprintf("%.3g", got.Values), got.Notes, err); !strings.HasPrefix(text, "[[6.75 5.5] [3 8]]") || !strings.Contains(text, "same weight") {
		t.Error(text)
	}
}

// FuzzShapes builds tables from the cells of published ones, and reads them with every step.
func FuzzShapes(f *testing.F) {
	cells := []string{
		"", "0", "1", "2", "53", "2020", "-9999", "1e308", "X", "2020-03-01", "2020-03-08", "2020-W53", "2020-02", "202013", "Mar-20",
		"0-4", "5+", "00+", "age5", "Unknown", "Open-ended", "Total", "M", "F", "age", "year", "week", "month", "day", "#1", "a",
	}
	f.Add([]byte{25, 26, 30, 35, 5, 4, 2, 35, 5, 2, 3}, uint8(0))
	f.Add([]byte{30, 9, 10, 35, 22, 2, 3, 35, 21, 2, 3}, uint8(1))
	f.Add([]byte{24, 30, 22, 35, 15, 15, 2, 35, 15, 16, 3, 35, 16, 16, 3}, uint8(1))
	f.Add([]byte{30, 15, 16, 18, 19, 35, 22, 2, 3, 4, 2}, uint8(9))
	f.Fuzz(func(t *testing.T, picks []byte, flags uint8) {
		text := ""
		for _, pick := range picks[:min(len(picks), 200)] {
			if i := int(pick % 36); i < len(cells) {
				text += cells[i] + ","
			} else {
				text = strings.TrimSuffix(text, ",") + "\n"
			}
		}
		o := options{Sum: flags&1 != 0, Count: flags&3 == 2, Transpose: flags&4 != 0, EmptyIsZero: flags&8 != 0, Every: int(flags >> 6)}
		if flags&16 != 0 {
			o.Filters = where("1", "M")
		}
		if flags&32 != 0 {
			o.Absent = table.AbsentZero
		}
		checkReading(t, []byte(text), o)
	})
}
