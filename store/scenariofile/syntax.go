package scenariofile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"cordon/store/internal/wording"
)

// The TOML library recurses on nesting and copies a key's whole path for every key below it, so
// these are checked before it sees the text.
const (
	maxNesting   = 8
	maxKeyLength = 500
	maxKeys      = 60_000
	maxValues    = 450_000
)

// A shape follows the punctuation of a TOML text. A piece is what lies between two marks.
type shape struct {
	depth, keys, values int
	pieceStart, dots    int
	inValue             bool
}

// checkShape refuses text that would be costly to parse.
func checkShape(text string) error {
	var s shape
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '#':
			comment, _, _ := strings.Cut(text[i:], "\n")
			i += len(comment) - 1
		case '"', '\'':
			i = stringEnd(text, i)
		case '.':
			s.dots++
		case '\n', ',', '=', '[', ']', '{', '}':
			if fault := s.mark(c, i); fault != "" {
				return badInput(lineKey(1+strings.Count(text[:i], "\n")), fault)
			}
		}
	}
	return nil
}

func (s *shape) mark(c byte, at int) (fault string) {
	endsKey := c == '=' || c == ']' && !s.inValue
	length, dots := at-s.pieceStart, s.dots
	s.pieceStart, s.dots = at+1, 0
	switch c {
	case '[', '{':
		s.depth++
		s.keys++
	case ']', '}':
		s.depth = max(0, s.depth-1)
	case '=':
		s.inValue = true
		s.keys += 1 + dots
	case ',':
		s.values++
	case '\n':
		s.inValue = s.inValue && s.depth > 0
	}
	switch {
	case s.depth > maxNesting || endsKey && dots > maxNesting:
		return fmt.Sprintf("lists or tables are nested more than %d deep; check the brackets and dots", maxNesting)
	case endsKey && length > maxKeyLength:
		return fmt.Sprintf("a key is longer than %d bytes; shorten it", maxKeyLength)
	case s.keys > maxKeys || s.values > maxValues:
		return fmt.Sprintf("there are more than %d keys or %d values; leave out what is not needed", maxKeys, maxValues)
	}
	return ""
}

// stringEnd returns the index of the last byte of the string that opens at start.
func stringEnd(text string, start int) int {
	quote := text[start : start+1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text[start:], triple) {
		quote = triple
	}
	for i := start + len(quote); i < len(text); i++ {
		if text[i] == '\\' && quote[0] == '"' {
			i++
		} else if strings.HasPrefix(text[i:], quote) {
			// A long string may end in quotes of its own.
			for len(quote) == 3 && strings.HasPrefix(text[i+1:], quote) {
				i++
			}
			return i + len(quote) - 1
		}
	}
	return len(text)
}

func lineKey(line int) string { return fmt.Sprintf("line %d", line) }

// commonSlips are tried in turn on the line at which the syntax fails.
var commonSlips = []struct {
	pattern *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`=[^"']*[“”„‘’]`), `use straight quotes (") in place of curly ones`},
	{regexp.MustCompile(`^[^"'#]*\x{a0}`), "replace the non-breaking space by a plain one"},
	{regexp.MustCompile(`=\s*"[^"]*\\`), "write / in a path, or put the text in single quotes"},
	{regexp.MustCompile(`=\s*-?\d+,\d`), "write numbers with a decimal point and no thousands separator, as in 0.25 or 60_000"},
	{regexp.MustCompile(`=\s*-?\.\d`), "write a digit before the point, as in 0.25"},
	{regexp.MustCompile(`=\s*\d{1,4}[-./]\d{1,2}[-./]\d{1,4}\s*$`), "write a date as YYYY-MM-DD"},
	{regexp.MustCompile(`=\s*[\d.]+\s*%`), "write a share, as in 0.25 for 25%"},
	{regexp.MustCompile(`(?i)=\s*(true|false|yes|no)\s*$`), "write true or false in small letters"},
	{regexp.MustCompile(`=\s*(\pL|\(|[\d.]+\s*[-+*/^])[^"']*$`), `put text and formulas in quotes, as in rate = "R0 * gamma"`},
	{regexp.MustCompile(`^\s*[^"'#=]*[^\x00-\x7f][^=]*=`), "put a key with accents or Greek letters in quotes"},
}

// syntaxError names the line and key of a TOML error, and its likely remedy.
func syntaxError(text string, err error) error {
	var cause toml.ParseError
	if !errors.As(err, &cause) {
		return err
	}
	at := min(max(0, cause.Position.Start), len(text))
	start := strings.LastIndexByte(text[:at], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	key := lineKey(1 + strings.Count(text[:start], "\n"))
	if cause.LastKey != "" {
		key += ", " + wording.Short(cause.LastKey)
	}
	if strings.Contains(cause.Message, "already") {
		return badInput(key, "this key or table is given twice; remove one, or write [[double brackets]] for a list of tables")
	}
	for _, slip := range commonSlips {
		if slip.pattern.MatchString(line[:min(len(line), 200)]) {
			return badInput(key, wording.Quote(strings.TrimSpace(line))+" is not valid TOML; "+slip.remedy)
		}
	}
	message := strings.ToValidUTF8(cause.Message[:min(len(cause.Message), 160)], "")
	return badInput(key, message+"; write each line as key = value, and close every quote and bracket")
}
