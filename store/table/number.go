package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// A parsed is a cell's value under one decimal mark, if it has one.
type parsed struct {
	value float64
	ok    bool
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ")

// plain replaces typographic signs and spaces, and full-width digits. It drops a leading apostrophe,
// which is how spreadsheets keep a number or a date as text.
func plain(text string) string {
	text = strings.TrimPrefix(text, "'")
	if norm.NFKC.IsNormalString(text) && !strings.ContainsAny(text, "−–’") {
		return text
	}
	return typography.Replace(width.Narrow.String(text))
}

// readings gives a cell's value with a decimal point, and with a decimal comma.
func (c cell) readings() (point, comma parsed) {
	const longest = 100
	if len(c.text) > longest {
		return parsed{}, parsed{}
	}
	text := plain(c.text)
	if point = parseNumber(text, ".", ","); c.typed {
		return point, point
	}
	return point, parseNumber(text, ",", ".")
}

// rough is a cell's value where either mark will do, as in judging the look of a table.
func (c cell) rough() (float64, bool) {
	point, comma := c.readings()
	if point.ok {
		return point.value, true
	}
	return comma.value, comma.ok
}

func parseNumber(text, decimal, thousands string) parsed {
	text, percent := strings.CutSuffix(text, "%")
	text = strings.TrimSpace(text)
	digits := strings.TrimLeft(text, "+-")
	sign := text[:len(text)-len(digits)]
	if digits == "" || strings.Trim(digits, "0123456789.,' eE+-") != "" {
		return parsed{}
	}
	whole, fraction, hasFraction := strings.Cut(digits, decimal)
	if at := strings.IndexAny(whole, thousands+"' "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		if !wellGrouped(groups) {
			return parsed{}
		}
		whole = strings.Join(groups, "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	value, err := strconv.ParseFloat(sign+whole, 64)
	if percent {
		value /= 100
	}
	return parsed{value, err == nil}
}

// wellGrouped accepts thousands, and India's 12,34,567.
func wellGrouped(groups []string) bool {
	last := len(groups) - 1
	for i, group := range groups {
		fits := len(group) == 3 || i == 0 && len(group) < 3 || i < last && len(group) == 2 && len(groups[0]) < 3
		if !fits || group == "" || strings.Trim(group, "0123456789") != "" {
			return false
		}
	}
	return groups[0][0] != '0'
}

// evidence sums up what some cells say about their decimal mark. Each place is the first such cell.
type evidence struct {
	onlyPoint, onlyComma, either string
	// eitherText is the first cell with two values, and eitherMost the largest of their smaller ones.
	eitherText string
	eitherMost float64
	// wholes counts the cells without any mark, of which wholeMost is the largest.
	wholes    int
	wholeMost float64
}

func (t *Table) weigh(rows []row, columns []int) evidence {
	var e evidence
	for _, w := range rows {
		t.poll()
		for _, column := range columns {
			c := w.at(column)
			switch point, comma := c.readings(); {
			case point.ok && !comma.ok && e.onlyPoint == "":
				e.onlyPoint = t.place(w, column)
			case comma.ok && !point.ok && e.onlyComma == "":
				e.onlyComma = t.place(w, column)
			case point.ok && comma.ok && point != comma:
				if e.either == "" {
					e.either, e.eitherText = t.place(w, column), plain(c.text)
				}
				e.eitherMost = max(e.eitherMost, min(math.Abs(point.value), math.Abs(comma.value)))
			case point.ok && comma.ok && point.value == math.Trunc(point.value):
				e.wholes, e.wholeMost = e.wholes+1, max(e.wholeMost, point.value)
			}
		}
	}
	return e
}

// proves returns the only mark that the cells allow, if there is one.
func (e evidence) proves() Decimal {
	switch {
	case e.onlyPoint != "" && e.onlyComma == "":
		return DecimalPoint
	case e.onlyComma != "" && e.onlyPoint == "":
		return DecimalComma
	}
	return ""
}

// decimalMark settles on one mark for all the cells of some columns.
func (r *reading) decimalMark(columns []int) (Decimal, error) {
	if r.options.Decimal != "" {
		return r.options.Decimal, nil
	}
	own := r.weigh(r.rows, columns)
	switch {
	case own.proves() != "":
		return own.proves(), nil
	case own.onlyPoint != "":
		return "", fmt.Errorf("%s and %s use points and commas differently; write all numbers in one way", own.onlyPoint, own.onlyComma)
	case own.either == "":
		return DecimalPoint, nil
	}
	if mark := r.weigh(r.Table.rows, r.columnsOf(kindNumber)).proves(); mark != "" {
		return mark, nil
	}
	return r.unprovenMark(own)
}

// unprovenMark decides about numbers such as 1,234 where nothing in the table proves the mark.
func (r *reading) unprovenMark(e evidence) (Decimal, error) {
	hasComma := strings.Contains(e.eitherText, ",")
	values := map[Decimal]float64{DecimalPoint: parseNumber(e.eitherText, ".", ",").value, DecimalComma: parseNumber(e.eitherText, ",", ".").value}
	// Counts that run 640, 987, 1.234 have passed a thousand; they have not fallen to one.
	counts := e.wholes >= 3 && e.wholeMost >= max(100, e.eitherMost) && e.wholeMost < 1000
	var mark Decimal
	switch {
	case r.separator == Comma && !hasComma && !counts && !r.hasDottedDates():
		if len(r.columnsOf(kindDate)) == 0 && !strings.HasSuffix(e.eitherText, "0") {
			return DecimalPoint, nil
		}
		mark = DecimalPoint
	case hasComma && (r.separator == Comma && !r.hasDottedDates() || counts):
		mark = DecimalPoint
	case counts && r.separator != Comma, r.separator == Semicolon && hasComma:
		mark = DecimalComma
	default:
		return "", &Question{
			Topic: TopicDecimal, Ask: "What does " + e.eitherText + " stand for?",
			Cause: fmt.Sprintf("%s may be %g or %g", e.either, values[DecimalPoint], values[DecimalComma]),
			Choices: []Choice{
				{string(DecimalPoint), fmt.Sprintf("%g (decimal point)", values[DecimalPoint])},
				{string(DecimalComma), fmt.Sprintf("%g (decimal comma)", values[DecimalComma])},
			},
		}
	}
	r.notes.add("Numbers such as %s were read as %g.", e.eitherText, values[mark])
	return mark, nil
}

// hasDottedDates spots a table from a country that writes 1.160 for more than a thousand.
func (r *reading) hasDottedDates() bool {
	return slices.ContainsFunc(r.columnsOf(kindDate), func(column int) bool {
		return slices.ContainsFunc(r.rows[:min(len(r.rows), sampleSize)], func(w row) bool {
			date, _ := splitDate(w.at(column).text)
			return date.dotted
		})
	})
}

func (r *reading) number(w row, column int, mark Decimal) (float64, error) {
	own, other := w.at(column).readings()
	if mark == DecimalComma {
		own, other = other, own
	}
	switch {
	case w.at(column).uncomputed:
		return 0, r.checkComputed(w, column)
	case own.ok:
		return own.value, nil
	case other.ok:
		return 0, fmt.Errorf("%s is not a number with a decimal %s; correct it, or choose the other mark", r.place(w, column), mark)
	}
	return 0, fmt.Errorf("%s is not a number; correct it", r.place(w, column))
}

func (r *reading) checkComputed(w row, column int) error {
	if !w.at(column).uncomputed {
		return nil
	}
	return fmt.Errorf("%s is a formula that was saved without its value; open the workbook in a spreadsheet, "+
		"recalculate it and save it", r.place(w, column))
}
