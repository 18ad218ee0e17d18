// Package entrytext turns what a user types into a field into a [solver.Number], and back.
//
// It settles the spelling only: decimal commas, thousands marks, per cent, lists and dates. Whether
// a formula makes sense is for the solver to say.
package entrytext

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"cordon/solver"
)

// maxLength leaves room for a list of formulas over the most groups that a scenario can have.
const maxLength = 100_000

var typography = strings.NewReplacer(
	"−", "-", "–", "-", "×", "*", "·", "*", "÷", "/", "’", "'", "²", "^2", "³", "^3",
	"\u00a0", " ", "\u2009", " ", "\u202f", " ", "\r", "",
)

// Parse reads a constant ("0,25", "25%", "1e-3", "60 000 000"), a formula ("R0 * gamma") or a list
// with one entry for each group ("0.1; 0.2", "[0.1, 0.2]"). Blank text gives the empty Number.
// Text that could mean two numbers, such as "1,000", is an error that offers both.
func Parse(text string) (solver.Number, error) {
	return reader{}.parse(text)
}

// People is [Parse] for a number of people or a share of them. It takes "2.5 million", and "1.500" is as doubtful as "1,500".
func People(text string) (solver.Number, error) {
	return reader{people: true}.parse(text)
}

// Count is [People] for what cannot be a share, such as beds or a budget. Nobody gives those to three decimals, so
// "1,500" and "1.500" are thousands.
func Count(text string) (solver.Number, error) {
	if trimmed := strings.TrimSpace(text); oneMark.MatchString(trimmed) {
		text = marks.Replace(trimmed)
	}
	n, err := People(text)
	if x, plain := Constant(n); plain {
		n = Exact(x)
	}
	return n, err
}

// Single is [Parse] for one entry of a list, which cannot be blank or a list itself.
func Single(text string) (solver.Number, error) {
	n, err := Parse(text)
	if err == nil && (n == "" || n.Items() != nil) {
		return "", errors.New("give one number or formula")
	}
	return n, err
}

// Float reads a single constant.
func Float(text string) (float64, error) {
	return reader{}.constant(text)
}

// Whole reads a whole number that is not negative, such as "10 000" or "1e6".
func Whole(text string) (int, error) {
	x, err := reader{people: true}.constant(text)
	if err != nil {
		return 0, err
	}
	if x < 0 || x > 1<<53 || x != math.Trunc(x) {
		return 0, errors.New("give a whole number, 0 or more")
	}
	return int(x), nil
}

// Show returns the text for a field. [Parse] and [Day] read it back to the same value.
func Show(n solver.Number) string {
	items := n.Items()
	switch len(items) {
	case 0:
		return withThousands(showFormula(string(n)))
	case 1:
		return "[" + showFormula(string(items[0])) + "]"
	}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = withThousands(showFormula(string(item)))
	}
	return strings.Join(texts, "; ")
}

// FromFloat writes x to twelve digits, which drops the noise of sliders and sums.
func FromFloat(x float64) solver.Number { return Rounded(x, 12) }

// Rounded writes x to so many significant digits.
func Rounded(x float64, digits int) solver.Number {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return Exact(rounded)
}

// Exact writes x with all its digits.
func Exact(x float64) solver.Number {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-7 || size >= 1e15:
		return solver.Number(strconv.FormatFloat(x, 'e', -1, 64))
	}
	return solver.Number(strconv.FormatFloat(x, 'f', -1, 64))
}

// Constant returns the value of n, if it is a plain number and not a formula or a list.
func Constant(n solver.Number) (x float64, ok bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(string(n)), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// List joins one entry for each group.
func List(items []solver.Number) solver.Number {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = string(item)
	}
	return solver.Number("[" + strings.Join(texts, ", ") + "]")
}

type reader struct {
	people bool
}

func (r reader) constant(text string) (float64, error) {
	n, err := r.parse(text)
	if err != nil {
		return 0, err
	}
	x, ok := Constant(n)
	if !ok {
		return 0, errors.New("give a plain number")
	}
	return x, nil
}

func (r reader) parse(text string) (solver.Number, error) {
	if len(text) > maxLength {
		return "", fmt.Errorf("the text is longer than %d characters; shorten it", maxLength)
	}
	// Spreadsheet users start a formula with =.
	text = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(typography.Replace(text)), "="))
	entries, err := listEntries(text)
	if err != nil {
		return "", err
	}
	if entries == nil {
		return r.formula(text)
	}
	items := make([]solver.Number, len(entries))
	for i, entry := range entries {
		item, err := r.formula(strings.TrimSpace(entry))
		if err == nil && item == "" {
			err = errors.New("a value is missing; give one for each group")
		}
		if err != nil {
			return "", fmt.Errorf("entry %d: %w", i+1, err)
		}
		items[i] = item
	}
	return List(items), nil
}

// listEntries splits a list at the clearest separator in it. It returns nil for anything else.
func listEntries(text string) ([]string, error) {
	separators := []string{";", "\n", "\t", ", "}
	bracketed := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	if bracketed {
		text, separators = strings.TrimSpace(text[1:len(text)-1]), append(separators, ",")
	}
	for _, separator := range separators {
		if entries := splitOutsideBrackets(text, separator); len(entries) > 1 {
			if separator == "," {
				return entries, checkThousands(entries)
			}
			return entries, nil
		}
	}
	if bracketed {
		return []string{text}, nil
	}
	return nil, nil
}

func splitOutsideBrackets(text, separator string) []string {
	var parts []string
	depth, start := 0, 0
	for i := range len(text) {
		switch {
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		case depth == 0 && i >= start && strings.HasPrefix(text[i:], separator):
			parts, start = append(parts, text[start:i]), i+len(separator)
		}
	}
	return append(parts, text[start:])
}
