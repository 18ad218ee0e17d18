package picture_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"os"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/picture"
)

var sheet = picture.Sheet{Width: 600, Height: 300}

// pageOf returns the drawing commands of a PDF file's one page.
func pageOf(t *testing.T, title string) string {
	var file bytes.Buffer
	if err := picture.PDF(&file, figure.Figure{Title: title}, sheet); err != nil {
		t.Fatal(err)
	}
	_, stream, _ := bytes.Cut(file.Bytes(), []byte("stream\n"))
	reader, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	page, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestAPDFHoldsTextAsText(t *testing.T) {
	const title = `Città λ Москва) Tj (\ {nb}`
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(title)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	want := "(" + strings.NewReplacer(`\`, `\\`, "(", `\(`, ")", `\)`).Replace(string(encoded)) + ") Tj"
	if page := pageOf(t, title); !strings.Contains(page, want) {
		t.Errorf("the title is not in %q", page)
	}
	if page := pageOf(t, "S → 東𠮷"); !strings.Contains(page, "/ActualText <FEFF6771D842DFB7>") || !strings.Contains(page, "<FEFF2192>") {
		t.Errorf("what the typeface lacks cannot be found in %q", page)
	}
}

func TestAnSVGHoldsEachTextToItsRoom(t *testing.T) {
	var svg strings.Builder
	if err := picture.SVG(&svg, figure.Figure{Title: "<text A long title", Caption: "people"}, sheet); err != nil {
		t.Fatal(err)
	}
	var starts, lengths []float64
	for _, match := range regexp.MustCompile(`<text textLength="([\d.]+)".*? x="([\d.]+)"`).FindAllStringSubmatch(svg.String(), 2) {
		length, _ := strconv.ParseFloat(match[1], 64)
		start, _ := strconv.ParseFloat(match[2], 64)
		starts, lengths = append(starts, start), append(lengths, length)
	}
	if len(starts) != 2 || lengths[0] < 100 || starts[0]+lengths[0] > starts[1] {
		t.Errorf("texts of the lengths %v start at %v", lengths, starts)
	}
}

func TestOtherScriptsComeFromTheSystemsFonts(t *testing.T) {
	face := lettering.Face(10, false)
	box := lettering.Lookup(face, '\U0010FFFD')
	east, capital := lettering.Lookup(face, '東'), lettering.Lookup(face, '京')
	if _, err := os.Stat("/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf"); err != nil && reflect.DeepEqual(east, box) {
		t.Skip("this system has no Chinese font")
	}
	if reflect.DeepEqual(east, box) || reflect.DeepEqual(east, capital) || east.Advance < 0.9 {
		t.Errorf("東 is drawn as %v", east)
	}
}
