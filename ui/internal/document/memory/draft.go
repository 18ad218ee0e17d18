package memory

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// mostWindows is the number of drafts in one folder, and so of windows whose edits are kept.
const mostWindows = 32

// A Draft is one window's file of unsaved edits. The window holds a lock on it, which the system
// releases however the process ends; so a draft that can be locked is one that was left behind.
type Draft struct {
	path string
	lock *flock.Flock
}

// ClaimDraft locks a draft for this window. If a window ended with unsaved edits, it is that window's
// draft, and left holds them.
func ClaimDraft(folder string) (d *Draft, left *Work, err error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, nil, err
	}
	// Drafts that exist come first. One that cannot be read is passed over, and stays as it is.
	for _, wantLeft := range []bool{true, false} {
		for slot := range mostWindows {
			path := filepath.Join(folder, fmt.Sprintf("unsaved-%d.json", slot+1))
			if _, err := os.Stat(path); (err == nil) != wantLeft {
				continue
			}
			if d, left, err := claim(path); d != nil || err != nil {
				return d, left, err
			}
		}
	}
	return nil, nil, errors.New("too many windows are open")
}

// claim returns no draft if this one is taken or unreadable.
func claim(path string) (*Draft, *Work, error) {
	d := &Draft{path: path, lock: flock.New(path + ".lock")}
	if locked, err := d.lock.TryLock(); !locked {
		return nil, nil, err
	}
	var left Work
	switch err := readJSON(path, &left); {
	case err == nil:
		return d, &left, nil
	case errors.Is(err, fs.ErrNotExist):
		return d, nil, nil
	}
	return nil, nil, d.Release()
}

// Keep writes unsaved work, or removes the draft for nil.
func (d *Draft) Keep(work *Work) error {
	if work != nil {
		return writeJSON(d.path, work)
	}
	if err := os.Remove(d.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Release gives the draft up to the next window.
func (d *Draft) Release() error { return d.lock.Unlock() }
