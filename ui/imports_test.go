package ui_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const toolkit = "fyne.io"

// layers lists, for each wing, the wings that it may import. A package belongs to the longest name that
// its path starts with.
var layers = map[string][]string{
	"solver":               {},
	"store":                {"solver"},
	"assets":               {"solver", "store"},
	"ui/internal/heap":     {},
	"ui/internal/chart":    {"solver"},
	"ui/internal/document": {"solver", "store", "assets"},
	"ui/internal/present":  {"solver", "store", "assets", "ui/internal/chart", "ui/internal/document"},
	"ui/cli":               toolkitFree,
	"ui/internal/widget":   append([]string{toolkit}, toolkitFree...),
	"ui/internal/window":   append([]string{toolkit, "ui/internal/widget"}, toolkitFree...),
	"ui":                   append([]string{toolkit, "ui/internal/widget", "ui/internal/window"}, toolkitFree...),
}

var toolkitFree = []string{
	"solver", "store", "assets", "ui/internal/chart", "ui/internal/document", "ui/internal/present", "ui/internal/heap",
}

func wingOf(folder string) string {
	for ; folder != "." && folder != "ui/internal"; folder = path.Dir(folder) {
		if _, known := layers[folder]; known || folder == toolkit {
			return folder
		}
	}
	return ""
}

func TestImportsPointOneWay(t *testing.T) {
	project, checked := os.DirFS(".."), 0
	visit := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		from := wingOf(path.Dir(name))
		if from == "" {
			t.Errorf("%s is in no wing", name)
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			to := wingOf(strings.TrimPrefix(imported, "cordon/"))
			if to == "" || to == from {
				continue
			}
			if checked++; !slices.Contains(layers[from], to) {
				t.Errorf("%s imports %s, but %s may not depend on %s", name, imported, from, to)
			}
		}
		return nil
	}
	for _, top := range []string{"solver", "store", "assets", "ui"} {
		if err := fs.WalkDir(project, top, visit); err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Error("no import between wings was found")
	}
}
