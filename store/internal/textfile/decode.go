package textfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"cordon/store/internal/cancel"
	"cordon/store/internal/wording"
)

var errNotText = errors.New("this is not a text file; check that it is the file you meant")

// Decode returns data as UTF-8 with \n for line ends and no byte-order mark. Data that are not
// Unicode are read in the named code page or, without a name, in the likeliest, which
// the note then says.
func Decode(ctx context.Context, data []byte, codePage string) (text, note string, err error) {
	source := unicodeForm(data)
	if source == nil && bytes.IndexByte(data, 0) >= 0 {
		return "", "", errNotText
	}
	if codePage != "" {
		named, err := htmlindex.Get(codePage)
		if err != nil {
			return "", "", fmt.Errorf("there is no encoding %s; give a name such as windows-1250 or shift_jis", wording.Quote(codePage))
		}
		source = cmp.Or(source, named)
	} else if source == nil {
		if line := strayByte(ctx, data); line > 0 {
			return "", "", fmt.Errorf("line %d has a character that is not UTF-8, though the rest is; type it again", line)
		}
		page := likeliestCodePage(ctx, data)
		if garbles(data, page) {
			return "", "", errors.New("the text is in a code page that cannot be told, perhaps an East Asian one; save the file as UTF-8, or name a table's encoding")
		}
		source = page
		name, _ := htmlindex.Name(source)
		note = "The text is not Unicode and was read as " + name + "; check that names with accents look right."
	}
	var decoded strings.Builder
	decoded.Grow(len(data))
	_, err = io.Copy(&decoded, source.NewDecoder().Reader(cancel.Reader(ctx, bytes.NewReader(data))))
	if err != nil || strings.Contains(decoded.String(), "\x00") {
		return "", "", errNotText
	}
	// Old Windows programs end a file with Ctrl-Z.
	text = strings.TrimSuffix(strings.TrimLeft(decoded.String(), "\uFEFF"), "\x1a")
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		cancel.Poll(ctx)
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	return text, note, nil
}

// strayByte returns the line of the first faulty byte in text that is UTF-8 for the most part, or 0.
func strayByte(ctx context.Context, data []byte) (line int) {
	sound, faulty := 0, 0
	for at := 0; at < len(data); {
		cancel.Poll(ctx)
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			if faulty++; line == 0 {
				line = 1 + bytes.Count(data[:at], []byte("\n"))
			}
		}
		at += size
	}
	if sound <= 2*faulty {
		return 0
	}
	return line
}

// unicodeForm returns nil if data are in no form of Unicode.
func unicodeForm(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero halves of its digits and spaces.
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/8+4*zeros[0]:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/8+4*zeros[1]:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	case starts("\xef\xbb\xbf"), utf8.Valid(data):
		return utf.UTF8
	}
	return nil
}

// likeliestCodePage prefers the Western page unless another gives words that look more like words.
func likeliestCodePage(ctx context.Context, data []byte) *charmap.Charmap {
	best, least := charmap.Windows1252, len(data)+1
	for _, page := range []*charmap.Charmap{charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253} {
		if n := oddities(ctx, data[:min(len(data), 1<<20)], page); n < least {
			best, least = page, n
		}
	}
	return best
}

// garbles reports whether a page gives the jumble of letters and signs that two-byte characters turn into.
func garbles(data []byte, page *charmap.Charmap) bool {
	sign := func(b byte) bool {
		r := page.DecodeByte(b)
		return !unicode.IsLetter(r) && !unicode.IsSpace(r) && !strings.ContainsRune("«»‘’“”„–—…°€", r)
	}
	pairs, jumbled := 0, 0
	for i, b := range data[:min(len(data), 1<<20)] {
		if i > 0 && min(b, data[i-1]) >= utf8.RuneSelf {
			if pairs++; sign(b) || sign(data[i-1]) {
				jumbled++
			}
		}
	}
	return jumbled > 1 && jumbled*10 > pairs
}

func oddities(ctx context.Context, data []byte, page *charmap.Charmap) int {
	count, before, previous := 0, ' ', ' '
	for _, b := range data {
		cancel.Poll(ctx)
		r := page.DecodeByte(b)
		if max(before, previous, r) >= utf8.RuneSelf && odd(before, previous, r) {
			count++
		}
		before, previous = previous, r
	}
	return count
}

// odd reports whether three characters in a row are unlikely in any language.
func odd(a, b, c rune) bool {
	latin := func(r rune) bool { return unicode.Is(unicode.Latin, r) }
	accented := func(r rune) bool { return r >= utf8.RuneSelf && latin(r) }
	switch {
	case c == utf8.RuneError:
		return true
	case unicode.IsLetter(b) && unicode.IsLetter(c):
		return latin(b) != latin(c) || unicode.IsLower(b) && unicode.IsUpper(c) || accented(a) && accented(b) && accented(c)
	}
	return unicode.IsLetter(a) && unicode.IsLetter(c) && b >= utf8.RuneSelf && !strings.ContainsRune("’´–—·\u00a0\u00ad", b)
}
