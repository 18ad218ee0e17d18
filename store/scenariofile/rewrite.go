package scenariofile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"cordon/solver"
	"cordon/store/atomicfile"
	"cordon/store/internal/textfile"
)

// Rewrite is [Write] for a scenario that was read from the file at source, which may be path itself. It
// keeps that file's comments. The notes are to be shown: they say what could not be kept as it was.
func Rewrite(path, source string, s solver.Scenario) (notes []string, err error) {
	data, err := Format(s)
	if err != nil {
		return nil, fmt.Errorf("cannot save %s: %w", path, err)
	}
	old, err := outlineOfFile(source)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, atomicfile.Write(path, data)
	}
	merged, orphans := withComments(string(data), old)
	switch {
	case err != nil:
		notes = append(notes, "The old file could not be read, so any comments in it were not kept.")
	case len(merged) > maxFileSize:
		notes = append(notes, "The comments were not kept, since the file would be too large with them.")
	case orphans > 0:
		notes = append(notes, "Comments on keys that are gone or renamed now stand at the end of the file.")
		fallthrough
	default:
		data = []byte(merged)
	}
	if old.namesTables() {
		notes = append(notes, "It now holds the numbers of the tables that it named, and no longer follows those files.")
	}
	return notes, atomicfile.Write(path, data)
}

func outlineOfFile(path string) (outline, error) {
	data, err := textfile.Read(context.Background(), path, maxFileSize)
	if err != nil {
		return outline{}, err
	}
	if _, err := parseTOML(data); err != nil {
		return outline{}, err
	}
	text, _, err := textfile.Decode(context.Background(), data, "")
	return outlineOf(text), err
}

// Differs reports whether there is a file at path that says something other than s, comments and layout
// aside. So it tells whether a file was changed since s was read from it or written to it.
func Differs(path string, s solver.Scenario) bool {
	found, err := Read(path)
	if err != nil {
		_, unread := textfile.Read(context.Background(), path, maxFileSize)
		return !errors.Is(unread, fs.ErrNotExist)
	}
	return !bytes.Equal(canonical(found), canonical(s))
}

// canonical spells numbers as they are after reading: 1.5 for 1.50.
func canonical(s solver.Scenario) []byte {
	data, _ := Format(s)
	if again, err := Parse(data); err == nil {
		data, _ = Format(again)
	}
	return data
}
