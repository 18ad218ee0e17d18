package entrytext

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"cordon/solver"
)

var (
	// Names and dates are matched too, so that the 0 of R0 is not taken for a number.
	token = regexp.MustCompile(`"[^"]*"|[\pL_][\pL\p{Nd}_]*|\d{4}-\d\d-\d\d\b|[.,]?\d(?:[\d.,']*\d| \d)*\.?(?:[eE][+-]?\d+)?(?: *%)?`)
	// plainToken matches a name, or a number as the solver spells it.
	plainToken = regexp.MustCompile(`[\pL_][\pL\p{Nd}_]*|[\d.]+(?:[eE][+-]?\d+)?`)

	plain         = regexp.MustCompile(`^(?:\d+[.,]?\d*|[.,]\d+)$`)
	grouped       = regexp.MustCompile(`^([1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+))(?:([.,])(\d*))?$`)
	oneMark       = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	millions      = regexp.MustCompile(`(?i)^(\d[\d.,' ]*?) *(?:(m|mn|million)|bn|billion)$`)
	lastNumber    = regexp.MustCompile(`(?:^|[^\pL\d_.])(\d+)$`)
	manyDigits    = regexp.MustCompile(`^[1-9]\d{6,}$`)
	firstDigits   = regexp.MustCompile(`^\d+`)
	manyArguments = regexp.MustCompile(`\b(?:min|max) *\(`)
	comma         = regexp.MustCompile(`,\s*`)
	marks         = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

// maxFormulaLength is above the solver's limit, so that its message is the usual one.
const maxFormulaLength = 4000

// formula respells every number in a constant or a formula.
func (r reader) formula(text string) (solver.Number, error) {
	switch {
	case len(text) > maxFormulaLength:
		return "", errors.New("the formula is too long; move parts of it into parameters")
	case strings.ContainsAny(text, "[]"):
		return "", errors.New("square brackets go around a whole list, as in [1, 2]; use round ones in a formula")
	}
	if m := millions.FindStringSubmatch(text); m != nil && r.people && m[2] != "" {
		text = m[1] + "e6"
	} else if m != nil && r.people {
		text = m[1] + "e9"
	}
	if err := askAboutDates(text); err != nil {
		return "", err
	}
	text, err := separateArguments(text)
	if err != nil {
		return "", err
	}
	text = token.ReplaceAllStringFunc(text, func(t string) string {
		if err == nil && isNumber(t) && !isoDate.MatchString(t) {
			t, err = r.literal(t)
		}
		return t
	})
	if err != nil {
		return "", err
	}
	return solver.Number(strings.ReplaceAll(text, ";", ",")), nil
}

func isNumber(token string) bool { return strings.ContainsAny(token[:1], "0123456789.,") }

// separateArguments puts semicolons between the arguments of min and max, so that every comma left
// belongs to a number.
func separateArguments(text string) (string, error) {
	calls := manyArguments.FindAllStringIndex(text, -1)
	// From the right, so that a call's own calls are done first and earlier positions hold.
	for k := len(calls) - 1; k >= 0; k-- {
		start := calls[k][1]
		end := start + len(beforeClosingBracket(text[start:]))
		inside := text[start:end]
		if len(splitOutsideBrackets(inside, ";")) > 1 {
			continue
		}
		arguments := splitOutsideBrackets(inside, ",")
		if err := checkThousands(arguments); err != nil {
			return "", err
		}
		if len(arguments) > 2 && len(numbersAtCommas(arguments)) > 0 {
			return "", errors.New("these commas could mark decimals; separate the values with semicolons, as in min(0,5; x)")
		}
		text = text[:start] + strings.Join(arguments, ";") + text[end:]
	}
	return text, nil
}

// numbersAtCommas returns what would be single numbers if the commas between the parts were not
// separators.
func numbersAtCommas(parts []string) []string {
	var numbers []string
	for i := 1; i < len(parts); i++ {
		left, right := lastNumber.FindStringSubmatch(parts[i-1]), firstDigits.FindString(parts[i])
		if left != nil && right != "" {
			numbers = append(numbers, left[1]+","+right)
		}
	}
	return numbers
}

// checkThousands refuses to split 1,000 into 1 and 000.
func checkThousands(parts []string) error {
	for _, number := range numbersAtCommas(parts) {
		if oneMark.MatchString(number) {
			return fmt.Errorf("%s could be one number or two; write %s, or put a space after the comma", number, marks.Replace(number))
		}
	}
	return nil
}

// beforeClosingBracket returns the text before the first bracket that closes without having opened.
func beforeClosingBracket(text string) string {
	depth := 0
	for i, c := range text {
		switch c {
		case '(':
			depth++
		case ')':
			if depth--; depth < 0 {
				return text[:i]
			}
		}
	}
	return text
}

// literal respells one number with a decimal point and nothing else.
func (r reader) literal(text string) (string, error) {
	body, percent := strings.CutSuffix(text, "%")
	body, exponent, hasExponent := strings.Cut(strings.ToLower(strings.TrimSpace(body)), "e")
	digits, err := r.decimal(body)
	if err != nil {
		return "", err
	}
	digits = tidy(digits)
	if !hasExponent && !percent {
		return digits, nil
	}
	power := 0
	if hasExponent {
		if power, err = strconv.Atoi(exponent); err != nil || power > 300 || power < -400 {
			return "", fmt.Errorf("the exponent of %s is out of range; give one from -300 to 300", shorten(text))
		}
		if !percent {
			return digits + "e" + exponent, nil
		}
	}
	// Moving the exponent is exact, where dividing by 100 is not.
	x, err := strconv.ParseFloat(digits+"e"+strconv.Itoa(power-2), 64)
	if err != nil {
		return "", fmt.Errorf("%s is too large; give a smaller number", shorten(text))
	}
	return string(Exact(x)), nil
}

// tidy drops leading zeros and a trailing point.
func tidy(digits string) string {
	digits = strings.TrimSuffix(strings.TrimLeft(digits, "0"), ".")
	if digits == "" || digits[0] == '.' {
		return "0" + digits
	}
	return digits
}

func (r reader) decimal(text string) (string, error) {
	if oneMark.MatchString(text) && (r.people || strings.Contains(text, ",") || strings.HasSuffix(text, ".000")) {
		small, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		large := marks.Replace(text)
		return "", fmt.Errorf("%s could mean %s or %s; write %s or %s", text, large, Exact(small), large, showFormula(string(Exact(small))))
	}
	if plain.MatchString(text) {
		return strings.Replace(text, ",", ".", 1), nil
	}
	if m := grouped.FindStringSubmatch(text); m != nil && (m[2] == "" || !strings.Contains(m[1], m[2])) {
		return marks.Replace(m[1]) + "." + m[3], nil
	}
	return "", fmt.Errorf("%s is not one number; write it as 1234.5, and separate the entries of a list with semicolons", shorten(text))
}

// showFormula spells a formula so that no reader finds it doubtful.
func showFormula(text string) string {
	text = comma.ReplaceAllString(strings.Join(strings.Fields(text), " "), ", ")
	return plainToken.ReplaceAllStringFunc(text, func(t string) string {
		digits, exponent, hasExponent := strings.Cut(strings.ToLower(t), "e")
		if !oneMark.MatchString(digits) {
			return t
		}
		if digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), "."); oneMark.MatchString(digits) {
			digits += "0"
		}
		if hasExponent {
			return digits + "e" + exponent
		}
		return digits
	})
}

// withThousands marks the thousands of a whole number from a million on, where no mark can be taken for a decimal one.
func withThousands(text string) string {
	if manyDigits.MatchString(text) {
		for at := len(text) - 3; at > 0; at -= 3 {
			text = text[:at] + "," + text[at:]
		}
	}
	return text
}

func shorten(text string) string {
	if runes := []rune(text); len(runes) > 30 {
		return string(runes[:30]) + "…"
	}
	return text
}
