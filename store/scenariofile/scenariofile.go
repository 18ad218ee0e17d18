// Package scenariofile reads and writes scenarios as TOML; docs/scenarios.md gives the format.
//
// It checks only the form of a file: its syntax, keys and types. Whether the scenario makes sense
// is for [solver.Inspect] to say, so that unfinished work can be saved and opened again.
package scenariofile

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"cordon/solver"
	"cordon/store/atomicfile"
	"cordon/store/internal/cancel"
	"cordon/store/internal/textfile"
)

// Extension ends the name of a scenario file.
const Extension = ".toml"

const maxFileSize = 4 << 20

// Read reads a scenario file, and any tables that it names. Faults in the content come as a
// wrapped [*solver.InputError].
func Read(path string) (solver.Scenario, error) {
	s, _, err := ReadWithNotes(path)
	return s, err
}

// ReadWithNotes is [Read] for a file that a user has chosen. The notes are to be shown: they say what
// was assumed about its code page, and what was assumed or left out in its tables.
func ReadWithNotes(path string) (s solver.Scenario, notes []string, err error) {
	return ReadContext(context.Background(), path)
}

// ReadContext is [ReadWithNotes] with a context, whose error it returns as soon as that is done.
func ReadContext(ctx context.Context, path string) (s solver.Scenario, notes []string, err error) {
	read, err := cancel.Run(ctx, func() (content, error) {
		data, err := textfile.Read(ctx, path, maxFileSize)
		if err != nil {
			return content{}, err
		}
		return parse(data, tablesIn(ctx, filepath.Dir(path)))
	})
	// A table that was cancelled reads as a fault of the file.
	if err != nil {
		return solver.Scenario{}, nil, fmt.Errorf("%s: %w", path, cmp.Or(ctx.Err(), err))
	}
	return read.scenario, read.notes, nil
}

// Parse is [Read] for content in memory. It opens no file, and so refuses paths of tables.
func Parse(data []byte) (solver.Scenario, error) {
	read, err := parse(data, noTables)
	return read.scenario, err
}

// Write replaces a scenario file atomically.
func Write(path string, s solver.Scenario) error {
	data, err := Format(s)
	if err != nil {
		return fmt.Errorf("cannot save %s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}

func badInput(key, message string) error {
	return &solver.InputError{Problems: []solver.Problem{{Key: key, Message: message}}}
}
