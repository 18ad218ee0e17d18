// Package format writes numbers, shares, days and users' text for people to read.
package format

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const minus = "−"

// Digits writes x with so many significant digits, or as a whole number if it has more.
func Digits(x float64, digits int) string {
	size := math.Abs(x)
	switch {
	case x == 0:
		return "0"
	case math.IsNaN(x):
		return "–"
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return minus + "∞"
	case !(size >= 1e-5 && size < 1e15):
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', max(0, min(digits, 3)-1), 64), "e")
		power, _ := strconv.Atoi(exponent)
		return strings.Replace(trimZeros(mantissa), "-", minus, 1) + "e" + strconv.Itoa(power)
	}
	// Rounding may carry into another digit, as 0.9999 does.
	rounded := size * (1 + 0.5*math.Pow10(-digits))
	return Decimals(x, max(0, digits-1-int(math.Floor(math.Log10(rounded)))))
}

// Decimals writes x with a fixed number of decimals, and commas between thousands.
func Decimals(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole := len(text) - decimals - min(decimals, 1)
	for at := whole - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if x < 0 && strings.ContainsAny(text, "123456789") {
		return minus + text
	}
	return text
}

// Short is Digits without trailing zeros, for ticks and inputs.
func Short(x float64) string { return trimZeros(Digits(x, 6)) }

// Significant rounds x to so many significant digits.
func Significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Rounded is Number without trailing zeros.
func Rounded(x float64) string { return trimZeros(Number(x)) }

func trimZeros(text string) string {
	if !strings.Contains(text, ".") || strings.Contains(text, "e") {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// Number writes a cost or another plain quantity. Rounding noise shows as 0.
func Number(x float64) string {
	if math.Abs(x) < 1e-12 {
		return "0"
	}
	return Digits(x, 4)
}

// Percent writes a share.
func Percent(share float64) string {
	if math.Abs(share) < 1e-15 {
		return "0%"
	}
	if math.Abs(share) >= 0.01 && math.Abs(share) < 1e6 {
		return Decimals(100*share, 1) + "%"
	}
	return Digits(100*share, 2) + "%"
}

// People writes a number of people, in millions where it is large.
func People(count float64) string {
	switch size := math.Abs(count); {
	case size >= 999.5e9:
		return Digits(count/1e12, 3) + " trillion"
	case size >= 999.5e6:
		return Digits(count/1e9, 3) + " billion"
	case size >= 999_999.5:
		return Digits(count/1e6, 3) + " million"
	case size >= 0.05 && size < 9.95:
		return trimZeros(Decimals(count, 1))
	}
	return Decimals(count, 0)
}

// Signed puts a plus before a written number that has no minus.
func Signed(text string) string {
	if strings.HasPrefix(text, minus) {
		return text
	}
	return "+" + text
}

// Units says how shares and days are shown. The zero value is per cent and day numbers.
type Units struct {
	// Population, if not 0, turns shares into people.
	Population float64
	// Start, if set, turns days into dates.
	Start *time.Time
	// Currency, if set, turns costs into money.
	Currency string
}

// Share writes a share of the population.
func (u Units) Share(share float64) string {
	if u.Population > 0 {
		return People(share * u.Population)
	}
	return Percent(share)
}

// Date is the calendar time of a day. It needs Start.
func (u Units) Date(day float64) time.Time {
	whole := math.Floor(day)
	return u.Start.AddDate(0, 0, int(whole)).Add(time.Duration((day - whole) * float64(24*time.Hour)))
}

// Nearest is the date of the row of a daily table that is nearest to a day. It needs Start.
func (u Units) Nearest(day float64) time.Time { return u.Date(math.Round(day)) }

// Day writes "day 15.7" or "21 Jun 2020".
func (u Units) Day(day float64) string {
	if u.Start != nil {
		return u.Nearest(day).Format("2 Jan 2006")
	}
	if day > 0 && day < 1 {
		return "day " + trimZeros(Digits(day, 2))
	}
	return "day " + trimZeros(Decimals(day, 1))
}

// Line makes users' text fit on one line of a terminal, a chart or an XML file.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Capital starts text with a capital letter.
func Capital(text string) string {
	for _, first := range text {
		return string(unicode.ToUpper(first)) + strings.TrimPrefix(text, string(first))
	}
	return text
}

// List joins items as in "a, b and c".
func List(items []string) string {
	if n := len(items); n > 1 {
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

// Count writes "1 run" or "2 runs".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return Short(float64(n)) + " " + thing
}
