package study

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// The limits on a collection.
const (
	maxEntries   = 300_000
	maxIndexSize = 64 << 20 // of a ZIP's list of entries
	maxTableSize = 4 << 20  // unpacked
)

var errTooManyEntries = fmt.Errorf("it has more than %d files and folders; choose the collection's own folder", maxEntries)

// An archive is a folder or a ZIP file. Nothing is ever unpacked to disk.
type archive struct {
	path string
	// file and zipped are nil for a folder.
	file   *os.File
	zipped *zip.Reader
}

func openArchive(path string) (*archive, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return &archive{path: path}, nil
	case !info.Mode().IsRegular():
		return nil, errors.New("this is a pipe or device; choose a folder or a ZIP file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	metered := &meteredReader{file, maxIndexSize}
	zipped, err := zip.NewReader(metered, info.Size())
	if errors.Is(err, errTooManyEntries) || err == nil && len(zipped.File) > maxEntries {
		return nil, errors.Join(errTooManyEntries, file.Close())
	} else if err != nil {
		return nil, errors.Join(errors.New("this is not a ZIP file, or a damaged one; download it again"), file.Close())
	}
	metered.left = maxIndexSize
	return &archive{path, file, zipped}, nil
}

// A meteredReader stops after so many bytes, since a ZIP's entries can be counted only once all are read.
type meteredReader struct {
	io.ReaderAt
	left int
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	if m.left -= len(p); m.left < 0 {
		return 0, errTooManyEntries
	}
	return m.ReaderAt.ReadAt(p, offset)
}

func (a *archive) close() {
	if a.file != nil {
		_ = a.file.Close() // it was only read
	}
}

// names lists the regular files, with slashes.
func (a *archive) names(ctx context.Context) (names []string, err error) {
	if a.zipped != nil {
		for _, f := range a.zipped.File {
			names = append(names, f.Name)
		}
		return names, nil
	}
	entries := 0
	err = fs.WalkDir(os.DirFS(a.path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch entries++; {
		case ctx.Err() != nil:
			return ctx.Err()
		case entries > maxEntries:
			return errTooManyEntries
		case err != nil && name == ".":
			return err
		case err != nil:
			// A folder that cannot be read has no places to offer.
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case entry.Type().IsRegular():
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

func (a *archive) read(name string) ([]byte, error) {
	content, err := a.open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	data, err := io.ReadAll(io.LimitReader(content, maxTableSize+1))
	if len(data) > maxTableSize {
		return nil, fmt.Errorf("it is larger than %d MB, which no table of the collections is", maxTableSize>>20)
	}
	return data, err
}

func (a *archive) open(name string) (io.ReadCloser, error) {
	if a.zipped == nil {
		return os.Open(filepath.Join(a.path, filepath.FromSlash(name)))
	}
	for _, f := range a.zipped.File {
		if f.Name == name {
			return f.Open()
		}
	}
	return nil, fs.ErrNotExist
}
