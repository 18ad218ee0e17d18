package workbook

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A display is what a number format makes of a number.
type display int

const (
	asNumber display = iota
	asPercent
	asDate
	asMonth
)

func (b *book) readStyles(part string) ([]display, error) {
	var styles []display
	custom := map[int]string{}
	err := b.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
		switch id := number(e, "numFmtId", 0); e.Name.Local {
		case "cellStyleXfs", "dxfs":
			return d.Skip()
		case "numFmt":
			custom[id] = attribute(e, "formatCode")
		case "xf":
			if code, found := custom[id]; found {
				styles = append(styles, displayOfCode(code))
			} else {
				styles = append(styles, builtInDisplay(id))
			}
		}
		return nil
	})
	return styles, err
}

// builtInDisplay follows ECMA-376, 18.8.30. From 27 on, the formats are East Asian and Thai.
func builtInDisplay(id int) display {
	switch {
	case id == 9, id == 10, id == 67, id == 68:
		return asPercent
	case id == 17:
		return asMonth
	case id >= 14 && id <= 16, id == 22, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58,
		id >= 71 && id <= 74, id == 77, id == 81:
		return asDate
	}
	return asNumber
}

// Quoted and escaped text, colours and locales, padding (_x), filling (*x), and fractions of a second.
var literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|s\.0+`)

func displayOfCode(code string) display {
	code, _, _ = strings.Cut(literalInFormat.ReplaceAllString(strings.ToLower(code), ""), ";")
	switch {
	case strings.Contains(code, "%"):
		return asPercent
	case strings.ContainsAny(code, "0#?"):
		return asNumber
	case strings.Contains(code, "d"):
		return asDate
	case strings.Contains(code, "mmm"), strings.Contains(code, "m") && strings.ContainsAny(code, "ye"):
		return asMonth
	case strings.Contains(code, "y"):
		return asDate
	}
	return asNumber
}

func (d display) cell(text string, from1904 bool) Cell {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Cell{Text: text}
	}
	const lastSerial = 2_958_465 // 31 December 9999
	if dated := d >= asDate && value >= 1 && value <= lastSerial; !dated {
		return Cell{Text: text, Number: true, Percent: d == asPercent}
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	days, part := math.Modf(value)
	date := epoch.AddDate(0, 0, int(days)).Add(time.Duration(part * float64(24*time.Hour))).Round(time.Second)
	if d == asMonth && date.Day() == 1 {
		return Cell{Text: date.Format("Jan 2006")}
	}
	return Cell{Text: strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")}
}
