package brief

import (
	"archive/zip"
	_ "embed"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"
	"text/template"
	"time"

	"cordon/ui/internal/chart/picture"
)

// wordParts defines a template for each XML file of a Word document, under that file's path.
//
//go:embed word.xml
var wordParts string

var wordFiles = []string{
	"[Content_Types].xml", "_rels/.rels", "docProps/core.xml",
	"word/document.xml", "word/styles.xml", "word/settings.xml", "word/_rels/document.xml.rels",
}

// Word writes the brief as a document whose text and tables can be edited. The charts are pictures.
func (b *Brief) Word(w io.Writer) error {
	unit := func(inPoint float64) func(float64) int {
		return func(points float64) int { return int(math.Floor(points*inPoint + 1e-6)) }
	}
	parts, err := template.New("").Funcs(template.FuncMap{
		"halves": unit(2), "twips": unit(20), "emu": unit(12700), "text": escaped, "number": func(i int) int { return i + 1 },
	}).Parse(wordParts)
	if err != nil {
		return err
	}
	p, archive := b.fit(), zip.NewWriter(w)
	add := func(name string, write func(io.Writer) error) {
		var file io.Writer
		if err == nil {
			file, err = archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
		}
		if err == nil {
			err = write(file)
		}
	}
	for _, name := range wordFiles {
		add(name, func(file io.Writer) error { return parts.ExecuteTemplate(file, name, p) })
	}
	for _, block := range p.Blocks {
		for i, f := range block.Charts {
			add(fmt.Sprintf("word/media/chart%d.png", i+1), func(file io.Writer) error { return picture.PNG(file, f, block.sheet()) })
		}
	}
	if err != nil {
		return err
	}
	return archive.Close()
}

// escaped keeps users' text from becoming markup.
func escaped(text string) (string, error) {
	var safe strings.Builder
	err := xml.EscapeText(&safe, []byte(text))
	return safe.String(), err
}
