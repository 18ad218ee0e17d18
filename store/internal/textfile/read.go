// Package textfile reads users' files, in whatever encoding they were saved. Its functions poll their
// context as [cancel.Poll] does.
package textfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"cordon/store/internal/cancel"
)

// Read returns the bytes of a regular file of at most limit bytes. Its errors do not repeat the path.
func Read(ctx context.Context, path string, limit int) ([]byte, error) {
	// Look before opening: opening a pipe would wait for ever.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, explain(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("this is a folder, pipe or device; give the path of a regular file")
	case info.Size() > int64(limit):
		return nil, TooLarge(limit)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, explain(err)
	}
	defer func() { _ = file.Close() }()
	// Stop at the stated size, since some system files claim to be empty and never end.
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(cancel.Reader(ctx, file), data); err != nil {
		return nil, explain(err)
	}
	return data, nil
}

// TooLarge is the error for content of more than limit bytes.
func TooLarge(limit int) error {
	return fmt.Errorf("the content is larger than %d MB; leave out what is not needed", limit>>20)
}

func explain(err error) error {
	var cause *fs.PathError
	if errors.As(err, &cause) {
		err = cause.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; check the name and the folder", err)
	}
	return fmt.Errorf("%w; check that you may read the file", err)
}
