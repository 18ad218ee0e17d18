// Package store keeps runs in an SQLite database, and in files that can be passed on.
//
// A save that has returned survives a crash at any moment, and several processes may share one
// database. docs/storage.md says what happens to a database that is damaged or too new.
package store

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"
)

// A Store is an open database of runs. It is safe for concurrent use. Its methods wait for the
// disk, and for other processes.
type Store struct {
	// asked is the path given to Open.
	asked string

	mutex   sync.Mutex
	current *database
}

// ErrNotFound is wrapped by errors about a run that does not exist or has been deleted.
var ErrNotFound = errors.New("there is no such run")

// Open opens the database at path, or in the user's data folder if path is empty, and creates it if need be.
// A file that is damaged, too new or not Cordon's is left as it is, and another beside it is used:
// see [Store.Notice].
func Open(path string) (*Store, error) {
	if path == "" {
		var err error
		if path, err = defaultPath(); err != nil {
			return nil, err
		}
	}
	db, err := openUsable(path, false)
	if err != nil {
		return nil, fmt.Errorf("cannot open the database %s: %w", path, explain(err))
	}
	db.purge(time.Now())
	return &Store{asked: path, current: db}, nil
}

// Close releases the database.
func (s *Store) Close() error { return s.db().Close() }

// Notice says why the file in use is not the one asked for, and is otherwise empty. Show it after
// [Open], and after a change if it is new.
func (s *Store) Notice() string { return s.db().notice }

func (s *Store) db() *database {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.current
}

// change runs one transaction. If that brings damage to light, it moves on to a new database and
// runs it there.
func (s *Store) change(what string, work func(*sql.Tx) error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	err := s.current.catchUp()
	if err == nil {
		err = s.current.transact(work)
	}
	if s.current.damagedBy(err) {
		if next, failure := openUsable(s.asked, true); failure == nil {
			_ = s.current.Close()
			s.current = next
			err = next.transact(work)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot %s in %s: %w", what, s.current.path, explain(err))
	}
	return nil
}

// Save stores a run and returns its new ID. An empty Name becomes the scenario's, and a zero
// Created the present time.
func (s *Store) Save(run Run) (int64, error) {
	run.ID, run.Name = 0, cmp.Or(strings.TrimSpace(run.Name), run.Scenario.Name, "Unnamed run")
	if run.Created.IsZero() {
		run.Created = time.Now()
	}
	content, err := encode(run)
	if err != nil {
		return 0, fmt.Errorf("cannot store the run: %w", err)
	}
	var id int64
	err = s.change("store the run", func(tx *sql.Tx) (err error) {
		id, err = insert(tx, run, content)
		return err
	})
	if err != nil {
		return 0, err
	}
	return id, nil
}

// insert gives the run a new ID unless it has one.
func insert(tx *sql.Tx, run Run, content []byte) (int64, error) {
	r, population := run.Result, 0.0
	if values, err := run.Scenario.Evaluate(run.Scenario.Population); err == nil {
		population = values[0]
	}
	var id int64
	err := tx.QueryRow(`INSERT INTO runs (id, `+entryColumns+`) VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
		run.ID, run.Name, run.Notes, run.Created.UnixMilli(), run.Scenario.Name, r.Kind, r.Regime, r.Method, r.Converged, population,
		r.Summary.PeakInfectious, r.Summary.PeakDay, r.Summary.Infections, r.Summary.Deaths,
		r.Summary.RegulatorCost, r.Summary.CompensatedCost,
	).Scan(&id)
	if err == nil {
		_, err = tx.Exec(`INSERT INTO contents (id, run) VALUES (?, ?)`, id, content)
	}
	if err == nil {
		err = setLaterColumns(tx, id, run)
	}
	return id, err
}

func setLaterColumns(tx *sql.Tx, id int64, run Run) error {
	days := 0.0
	if times := run.Result.Time; len(times) > 0 {
		days = times[len(times)-1]
	}
	warnings := len(run.Result.Warnings)
	if wellFormed(run.Result, run.Scenario) && hangsTogether(run.Scenario) {
		warnings = len(run.Result.Review(run.Scenario))
	}
	_, err := tx.Exec(`UPDATE runs SET (`+laterColumns+`) = (?, ?, ?) WHERE id = ?`, days, run.Scenario.Currency, warnings, id)
	return err
}

// Load returns a stored run. A damaged run gives an error, and affects no other.
func (s *Store) Load(id int64) (Run, error) {
	var name, notes string
	var content []byte
	err := s.db().QueryRow(`SELECT name, notes, run FROM runs LEFT JOIN contents USING (id) WHERE id = ? AND deleted IS NULL`, id).Scan(&name, &notes, &content)
	var run Run
	if damaged(err) {
		err = errNotARun
	} else if err == nil {
		run, err = decode(content)
	}
	if err != nil {
		return Run{}, fmt.Errorf("cannot load run %d: %w", id, explain(err))
	}
	run.ID, run.Name, run.Notes = id, name, notes
	return run, nil
}

// Rename gives a run another name, which must not be blank.
func (s *Store) Rename(id int64, name string) error {
	if name = strings.TrimSpace(name); name == "" {
		return errors.New("the name is empty; give one")
	}
	return s.change("rename the run", func(tx *sql.Tx) error {
		return tx.QueryRow(`UPDATE runs SET name = ? WHERE id = ? AND deleted IS NULL RETURNING id`, name, id).Scan(new(int64))
	})
}

// SetNotes replaces a run's notes.
func (s *Store) SetNotes(id int64, notes string) error {
	return s.change("store the notes", func(tx *sql.Tx) error {
		return tx.QueryRow(`UPDATE runs SET notes = ? WHERE id = ? AND deleted IS NULL RETURNING id`, notes, id).Scan(new(int64))
	})
}

// Duplicate stores a copy of a run, dated now, and returns the copy's ID.
func (s *Store) Duplicate(id int64) (int64, error) {
	run, err := s.Load(id)
	if err != nil {
		return 0, err
	}
	run.Name, run.Created = run.Name+" (copy)", time.Time{}
	return s.Save(run)
}

// Delete hides runs: all of them or, on an error, none. [Store.Restore] brings them back for 30 days.
func (s *Store) Delete(ids ...int64) error {
	return s.mark("delete", ids, sql.NullInt64{Int64: time.Now().UnixMilli(), Valid: true})
}

// Restore undoes [Store.Delete]. The runs keep their IDs.
func (s *Store) Restore(ids ...int64) error {
	return s.mark("restore", ids, sql.NullInt64{})
}

func (s *Store) mark(verb string, ids []int64, deleted sql.NullInt64) error {
	return s.change(verb+" runs", func(tx *sql.Tx) error {
		for _, id := range ids {
			if err := tx.QueryRow(`UPDATE runs SET deleted = ? WHERE id = ? RETURNING id`, deleted, id).Scan(new(int64)); err != nil {
				return fmt.Errorf("run %d: %w", id, explain(err))
			}
		}
		return nil
	})
}
