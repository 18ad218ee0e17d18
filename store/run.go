package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/atomicfile"
	"cordon/store/internal/textfile"
)

// A Run is one solve with all that is needed to show it again, or to repeat it.
type Run struct {
	// ID is given by [Store.Save], and never used twice in one database.
	ID      int64     `json:"-"`
	Name    string    `json:"name"`
	Notes   string    `json:"notes,omitempty"`
	Created time.Time `json:"created"`
	// Version is that of the program that solved it.
	Version  string          `json:"version"`
	Scenario solver.Scenario `json:"scenario"`
	Settings solver.Settings `json:"settings"`
	Result   *solver.Result  `json:"result"`
}

// Extension ends the name of a run file.
const Extension = ".cordon"

const (
	// runFormat 2 is written for every run: even for a scenario of format 1, the first release would drop
	// its warnings and mistake its baselines.
	runFormat  = 2
	maxRunSize = 256 << 20 // unpacked
)

// A document is a run as it is kept, in a run file and in the database alike. It is packed with
// gzip, whose checksum tells a damaged run from a sound one.
type document struct {
	Format int `json:"cordon_run"`
	Run
}

var errNotARun = errors.New("it is damaged, or is not a Cordon run; use another copy, or solve the scenario again")

func encode(run Run) ([]byte, error) {
	if run.Result == nil {
		return nil, errors.New("the run has no result; solve it first")
	}
	text, err := json.Marshal(document{runFormat, run})
	if err != nil {
		return nil, err
	}
	if len(text) > maxRunSize {
		return nil, textfile.TooLarge(maxRunSize)
	}
	var packed bytes.Buffer
	// Digits barely shrink further at slower levels.
	packer, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	if err != nil {
		return nil, err
	}
	_, err = packer.Write(text)
	err = errors.Join(err, packer.Close())
	return packed.Bytes(), err
}

func decode(data []byte) (Run, error) {
	text, err := unpack(data)
	if err != nil {
		return Run{}, err
	}
	var d document
	err = json.Unmarshal(text, &d)
	if d.Format > runFormat {
		return Run{}, fmt.Errorf("it has format %d, from a newer version of Cordon; update Cordon to open it", d.Format)
	}
	if err != nil || d.Format < 1 || d.Result == nil {
		return Run{}, errNotARun
	}
	if d.Format == 1 {
		noteNewDoubts(d.Run)
	}
	return d.Run, nil
}

// noteNewDoubts warns of a run whose scenario the first release solved, and this one would refuse or
// read differently.
func noteNewDoubts(run Run) {
	_, err := solver.Inspect(run.Scenario)
	if bad := (*solver.InputError)(nil); errors.As(err, &bad) && len(bad.Problems) > 0 {
		run.Result.Warnings = append(run.Result.Warnings, solver.Warning{
			Code: "scenario-now-refused",
			Text: fmt.Sprintf("An earlier version of Cordon computed this result, and may have misread the scenario. "+
				"To solve it again, mend %s: %s.", bad.Problems[0].Key, bad.Problems[0].Message),
		})
	} else if keys.Format(run.Scenario) > 1 {
		// Of all that format 2 brought, only a date within a formula passed the first release.
		run.Result.Warnings = append(run.Result.Warnings, solver.Warning{
			Code: "scenario-now-read-differently",
			Text: "An earlier version of Cordon computed this result, and took a date in a formula for a subtraction. Solve it again.",
		})
	}
}

func unpack(data []byte) ([]byte, error) {
	unpacker, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, errNotARun
	}
	// The last four bytes state the unpacked size. Reading one byte more reaches the checksum.
	size := int64(binary.LittleEndian.Uint32(data[len(data)-4:]))
	if size > maxRunSize {
		return nil, errNotARun
	}
	text, err := io.ReadAll(io.LimitReader(unpacker, size+1))
	if err != nil || int64(len(text)) != size {
		return nil, errNotARun
	}
	return text, nil
}

// WriteRun exports a run to one file, replacing it atomically.
func WriteRun(path string, run Run) error {
	data, err := encode(run)
	if err != nil {
		return fmt.Errorf("cannot save %s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}

// ReadRun reads a file from [WriteRun], and checks that it is whole enough to be charted. The run
// has no ID until it is saved.
func ReadRun(path string) (Run, error) {
	data, err := textfile.Read(context.Background(), path, maxRunSize)
	var run Run
	if err == nil {
		run, err = decode(data)
	}
	if err == nil {
		err = checkImported(run)
	}
	if err != nil {
		return Run{}, fmt.Errorf("%s: %w", path, err)
	}
	return run, nil
}
