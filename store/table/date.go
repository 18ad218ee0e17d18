package table

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"cordon/store/internal/cancel"
	"cordon/store/internal/wording"
)

// A dateText is a date taken apart, before its order is known.
type dateText struct {
	parts [3]string
	// order is empty unless the text itself settles it.
	order         DateOrder
	dotted, timed bool
}

var (
	timeOfDay = regexp.MustCompile(`(t|,?\s+)(\d{1,2}:\d\d(:\d\d([.,]\d+)?)?|\d\d\.\d\d\.\d\d)\s*([ap]\.?m\.?)?\s*(z|utc|gmt|[a-z]{2,3}t|[+-]\d\d(:?\d\d)?)?$`)
	weekday   = regexp.MustCompile(`^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|(mo|di|mi|do|fr|sa|so)[.,]|[a-z]+(tag|dag|di|-feira)|` +
		`mittwoch|dimanche|sabato|domenica|lunes|martes|miercoles|jueves|viernes|sabado|domingo)\.?,?\s+`)
	// SAS and Stata write 22JAN2020.
	unspaced    = regexp.MustCompile(`^(\d{1,2})([a-z]{3})(\d{2,4})$`)
	threeParts  = regexp.MustCompile(`^(\d{1,4}|[a-z]{3,10})(?:st|nd|rd|th)?([-/.]\s?|\s)(\d{1,2}|[a-z]{3,10})(?:st|nd|rd|th)?([-/.,]\s?|\s)(\d{1,4})\.?$`)
	eastAsian   = strings.NewReplacer("年", "-", "月", "-", "日", "", "년", "-", "월", "-", "일", "", " de ", " ")
	monthsNamed = [12]string{
		"january januar janvier gennaio enero janeiro januari", "february februar fevrier febbraio febrero fevereiro februari",
		"march marz mrz mars marzo marco maart", "april avril aprile abril", "may mai maggio mayo maio mei",
		"june juni juin giugno junio junho", "july juli juillet luglio julio julho", "august aout agosto augustus",
		"september septembre settembre septiembre setembro", "october oktober octobre ottobre octubre outubro",
		"november novembre noviembre novembro", "december dezember decembre dicembre diciembre dezembro",
	}
)

// monthNumber gives "3" for a name of March, or for its start, and "" for any other word.
func monthNumber(word string) string {
	for i, names := range monthsNamed {
		if strings.Contains(" "+names, " "+word) {
			return strconv.Itoa(i + 1)
		}
	}
	return ""
}

// splitDate reports whether text has the shape of a date. The date may yet be impossible.
func splitDate(text string) (dateText, bool) {
	if len(text) < len("1/2/20") || len(text) > 60 {
		return dateText{}, false
	}
	// Long tables have plain ISO dates, which this reads ten times as fast.
	if len(text) == len(time.DateOnly) && text[4] == '-' {
		if _, err := time.Parse(time.DateOnly, text); err == nil {
			return dateText{parts: [3]string{text[:4], text[5:7], text[8:]}, order: YearFirst}, true
		}
	}
	text = weekday.ReplaceAllString(wording.Fold(eastAsian.Replace(plain(text))), "")
	day := timeOfDay.ReplaceAllString(text, "")
	m := threeParts.FindStringSubmatch(unspaced.ReplaceAllString(day, "$1-$2-$3"))
	if m == nil {
		return dateText{}, false
	}
	d := dateText{parts: [3]string{m[1], m[3], m[5]}, dotted: m[2][0] == '.', timed: strings.ContainsAny(text[len(day):], "123456789")}
	switch {
	case m[1][0] > '9':
		d.parts[0], d.order = monthNumber(m[1]), MonthFirst
	case m[3][0] > '9':
		d.parts[1], d.order = monthNumber(m[3]), DayFirst
	case m[2][0] != m[4][0] || m[2] == " ":
		return dateText{}, false
	}
	if len(d.parts[0]) == 4 {
		d.order = YearFirst
	}
	return d, d.parts[0] != "" && d.parts[1] != "" && d.parts[1][0] <= '9'
}

// in reads the date in an order, unless it has its own.
func (d dateText) in(order DateOrder) (time.Time, bool) {
	day, month, year := d.parts[0], d.parts[1], d.parts[2]
	switch cmp.Or(d.order, order) {
	case MonthFirst:
		day, month = month, day
	case YearFirst:
		day, year = year, day
	}
	date, err := time.Parse("2006-1-2", fullYear(year)+"-"+month+"-"+day)
	return date, err == nil
}

// fullYear takes 57 for 1957, since observations lie in the past.
func fullYear(year string) string {
	switch {
	case len(year) != 2:
		return year
	case year >= "50":
		return "19" + year
	}
	return "20" + year
}

// A dating is a whole column read in one order. It ends before the first date that is impossible.
type dating struct {
	order DateOrder
	dates []time.Time
}

func newDating(ctx context.Context, texts []*dateText, order DateOrder) dating {
	d := dating{order: order, dates: make([]time.Time, 0, len(texts))}
	for _, text := range texts {
		cancel.Poll(ctx)
		date, ok := text.in(order)
		if !ok {
			break
		}
		d.dates = append(d.dates, date)
	}
	return d
}

func (d dating) span() time.Duration {
	return slices.MaxFunc(d.dates, time.Time.Compare).Sub(slices.MinFunc(d.dates, time.Time.Compare))
}

// dates reads a column of written dates, all in one order.
func (r *reading) dates(column int) ([]time.Time, error) {
	texts := make([]*dateText, len(r.rows))
	for i, w := range r.rows {
		r.poll()
		if i > 0 && w.at(column) == r.rows[i-1].at(column) {
			texts[i] = texts[i-1]
			continue
		}
		text, ok := dateOrSerial(w.at(column))
		if texts[i] = &text; !ok {
			return nil, cmp.Or(r.checkComputed(w, column), fmt.Errorf("%s is not a date; write it as YYYY-MM-DD", r.place(w, column)))
		}
	}
	if slices.ContainsFunc(texts, func(d *dateText) bool { return d.timed }) {
		r.notes.add("Times of day were ignored: each value counts for its date.")
	}
	possible, furthest := r.datings(texts)
	if len(possible) == 0 {
		return nil, fmt.Errorf("%s is not a possible date, or has its day and month in another order than the others; write it as YYYY-MM-DD", r.place(r.rows[furthest], column))
	}
	for _, other := range possible[1:] {
		for i, date := range other.dates {
			if !date.Equal(possible[0].dates[i]) {
				return nil, r.dateQuestion(possible, i, column)
			}
		}
	}
	return possible[0].dates, nil
}

// datings returns the readings that fit the whole column, and the furthest row that any reached.
func (r *reading) datings(texts []*dateText) (possible []dating, furthest int) {
	orders := []DateOrder{DayFirst, MonthFirst, YearFirst}
	if r.options.DateOrder != "" {
		orders = []DateOrder{r.options.DateOrder}
	}
	dotted := slices.ContainsFunc(texts, func(d *dateText) bool { return d.dotted })
	for _, order := range orders {
		d := newDating(r.ctx, texts, order)
		furthest = max(furthest, len(d.dates))
		switch {
		case len(d.dates) < len(texts):
		case len(possible) > 0 && order == MonthFirst && dotted:
			// No country writes the month first with dots.
		case len(possible) > 0 && order == YearFirst && d.span() >= possible[0].span():
			// A short year seldom comes first. It is in question only if that draws the dates together.
		default:
			possible = append(possible, d)
		}
	}
	return possible, furthest
}

func (r *reading) dateQuestion(possible []dating, i, column int) *Question {
	q := &Question{Topic: TopicDateOrder, Ask: "Which date is " + r.rows[i].at(column).text + "?"}
	firstPart := map[DateOrder]string{DayFirst: "day", MonthFirst: "month", YearFirst: "year"}
	var dates []string
	for _, d := range possible {
		date := longDate(d.dates[i])
		dates = append(dates, date)
		q.Choices = append(q.Choices, Choice{string(d.order), date + " (" + firstPart[d.order] + " first)"})
	}
	q.Cause = r.place(r.rows[i], column) + " may be " + strings.Join(dates, " or ") + ", and no other date in the column tells which"
	return q
}

func dateOrSerial(c cell) (dateText, bool) {
	if d, ok := splitDate(c.text); ok {
		return d, true
	}
	value, _ := c.rough()
	date, ok := numberAsDate(value)
	if !ok {
		return dateText{}, false
	}
	return splitDate(date.Format(time.DateOnly))
}

// numberAsDate reads 20200403, and spreadsheet serials from 1927 to 2119. No scenario's days are
// numbered so high in earnest.
func numberAsDate(x float64) (time.Time, bool) {
	const lowest, highest = 10_000, 80_000
	if x >= lowest && x <= highest {
		return time.Date(1899, time.December, 30+int(x), 0, 0, 0, 0, time.UTC), true
	}
	date, err := time.Parse("20060102", strconv.FormatFloat(x, 'f', -1, 64))
	return date, err == nil
}
