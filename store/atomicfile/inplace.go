package atomicfile

import (
	"errors"
	"io"
	"os"
)

// A tornError says that a file was left with part of its new content, all of which is in the draft.
type tornError struct {
	cause error
	draft string
}

func (e tornError) Error() string {
	return e.cause.Error() + "; the file may be incomplete, and all of its new content is in " + e.draft
}

// overwrite copies a finished draft into the target itself, which so keeps its owner, rights and other names.
func overwrite(target, draft string) (err error) {
	content, err := os.Open(draft)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	file, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	size, err := content.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	oldSize, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	copyPart := func(from, to int64) error {
		_, err := io.Copy(io.NewOffsetWriter(file, from), io.NewSectionReader(content, from, max(0, to-from)))
		return errors.Join(err, file.Sync())
	}
	// The file grows first, so that a full disk is met while the old content is whole.
	if err := copyPart(oldSize, size); err != nil {
		return errors.Join(err, file.Truncate(oldSize))
	}
	if err := errors.Join(copyPart(0, min(size, oldSize)), file.Truncate(size), file.Sync()); err != nil {
		return tornError{err, draft}
	}
	return nil
}
