// Package atomicfile replaces a file so that, whatever happens meanwhile, it holds either all of
// its old content or all of the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write replaces the file at path with data, or creates it. When it returns nil the data are on
// the disk. A symbolic link is followed, and a file that is read-only or not a regular file is refused.
//
// An existing file keeps its owner, group, permissions, access list and other names. Where a new file
// cannot take those over, the finished content is copied into the old one; only a crash during that
// copy can leave it incomplete.
func Write(path string, data []byte) error {
	return WriteWith(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteWith is [Write] for content that a function produces. If it fails, nothing changes.
func WriteWith(path string, produce func(io.Writer) error) error {
	if err := replace(path, produce); err != nil {
		return fmt.Errorf("cannot save %s: %w", path, explain(err))
	}
	return nil
}

func replace(path string, produce func(io.Writer) error) (err error) {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	old, err := replaceable(target)
	if err != nil {
		return err
	}
	// Joined by hand: cleaning "link/.." would name another folder than the system does.
	folder, _ := filepath.Split(target)
	draft := folder + ".cordon-" + rand.Text()[:10] + ".tmp"
	// Once renamed, the draft is gone and this does nothing.
	defer func() {
		if !errors.As(err, new(tornError)) {
			_ = os.Remove(draft)
		}
	}()
	alike, err := writeDraft(draft, target, old, produce)
	if err != nil {
		return err
	}
	if !alike {
		return overwrite(target, draft)
	}
	if err := os.Rename(draft, target); err != nil {
		return err
	}
	syncFolder(folder + ".")
	return nil
}

// followLinks differs from filepath.EvalSymlinks in that the last target need not exist yet.
func followLinks(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", errors.New("its symbolic links go round in a circle; choose another name")
}

// replaceable describes the file at path, or returns nil if there is none.
func replaceable(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is a folder or a device, not a file; choose another name")
	case info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("the file is read-only; save under another name, or make it writable")
	}
	// A rename asks only the folder's permission, so ask the file's here.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return info, file.Close()
}

// writeDraft reports whether the draft can take the target's place with nothing lost.
func writeDraft(path, target string, old fs.FileInfo, produce func(io.Writer) error) (alike bool, err error) {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	alike = old == nil || inherit(file, target, old)
	buffer := bufio.NewWriter(file)
	if err := produce(buffer); err != nil {
		return false, err
	}
	if err := buffer.Flush(); err != nil {
		return false, err
	}
	return alike, file.Sync()
}

// syncFolder makes a rename durable. Windows and some network drives cannot, and do not need to.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// explain adds the remedy to a system error, and drops the name of the draft.
func explain(err error) error {
	var cause syscall.Errno
	switch {
	case !errors.As(err, &cause):
		return err
	case diskFull(cause):
		return fmt.Errorf("%w; free some space, or save elsewhere", cause)
	case errors.Is(cause, fs.ErrNotExist):
		return fmt.Errorf("%w; create its folder, or choose another", cause)
	}
	return fmt.Errorf("%w; save in another folder or under another name", cause)
}
