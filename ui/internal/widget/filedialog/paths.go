package filedialog

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

type entry struct {
	name   string
	folder bool
}

type listing struct {
	folder  string
	entries []entry
}

// list returns the subfolders and then the files that are not hidden. A folder that is gone gives way
// to its parent.
func list(folder string, extensions []string, withFiles bool) (listing, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return listing{}, err
	}
	items, err := os.ReadDir(folder)
	if parent := filepath.Dir(folder); errors.Is(err, fs.ErrNotExist) && parent != folder {
		return list(parent, extensions, withFiles)
	}
	slices.SortFunc(items, func(a, b fs.DirEntry) int { return cmp.Compare(strings.ToLower(a.Name()), strings.ToLower(b.Name())) })
	var folders, files []entry
	for _, item := range items {
		switch name := item.Name(); {
		case strings.HasPrefix(name, "."):
		case item.IsDir() || item.Type()&fs.ModeSymlink != 0 && isFolder(filepath.Join(folder, name)):
			folders = append(folders, entry{name, true})
		case withFiles && hasExtension(name, extensions):
			files = append(files, entry{name, false})
		}
	}
	return listing{folder, append(folders, files...)}, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

type target struct {
	path           string
	exists, folder bool
}

// resolve finds what a typed name stands for, or says why it will not do.
func resolve(folder, typed string, m mode, extensions []string) (target, error) {
	// File managers put quotes round a copied path.
	path := strings.Trim(strings.TrimSpace(typed), `"`)
	if path == "" && m != picking {
		return target{}, errors.New("choose a file in the list, or type a name")
	}
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if isFolder(path) {
		return target{path: filepath.Clean(path), exists: true, folder: true}, nil
	}
	if m == saving {
		path = withExtension(path, extensions)
	}
	_, err := os.Stat(path)
	switch {
	case m == picking:
		return target{}, fmt.Errorf("there is no folder “%s”; choose one in the list", filepath.Base(path))
	case m == opening && err != nil:
		return target{}, fmt.Errorf("there is no file “%s” here; check the name", filepath.Base(path))
	case !isFolder(filepath.Dir(path)):
		return target{}, fmt.Errorf("there is no folder “%s”; choose one that exists", filepath.Dir(path))
	}
	return target{path: path, exists: err == nil}, nil
}

func checkFolderName(name string) error {
	if name = strings.TrimSpace(name); !filepath.IsLocal(name) || name == "." || strings.ContainsAny(name, `<>:"/\|?*`) {
		return errors.New(`give a name without any of < > : " / \ | ? *`)
	}
	return nil
}

func hasExtension(name string, extensions []string) bool {
	return len(extensions) == 0 || slices.ContainsFunc(extensions, func(e string) bool { return strings.HasSuffix(strings.ToLower(name), e) })
}

func withExtension(name string, extensions []string) string {
	if hasExtension(name, extensions) {
		return name
	}
	return name + extensions[0]
}

// abbreviate writes the home folder as ~.
func abbreviate(folder string) string {
	if home, err := os.UserHomeDir(); err == nil {
		if rest, err := filepath.Rel(home, folder); err == nil && filepath.IsLocal(rest) {
			return filepath.Join("~", rest)
		}
	}
	return folder
}

// SafeName turns any text into a name for one file in one folder, on every system.
func SafeName(text string) string {
	const longest = 60
	words := strings.FieldsFunc(text, func(r rune) bool {
		return !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`<>:"/\|?*~`, r)
	})
	runes := []rune(strings.Join(words, " "))
	name := cmp.Or(strings.Trim(string(runes[:min(len(runes), longest)]), ". -"), "Untitled")
	if !filepath.IsLocal(name) {
		return "_" + name // a device name on Windows, such as CON
	}
	return name
}
