package store

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"
)

// applicationID, "Cord" in ASCII, marks the file as Cordon's.
const applicationID = 0x436f7264

// migrations[n] takes a database from format n to n+1. Add to the end; never edit an entry.
//
// Listing reads only the small rows of runs. The content of a run is complete in itself, but for
// later changes to its name and notes.
var migrations = []string{`
CREATE TABLE runs (
	id               INTEGER PRIMARY KEY AUTOINCREMENT,
	name             TEXT NOT NULL,
	notes            TEXT NOT NULL,
	created          INTEGER NOT NULL, -- milliseconds since 1970
	deleted          INTEGER,
	scenario         TEXT NOT NULL,
	kind             TEXT NOT NULL,
	regime           TEXT NOT NULL,
	method           TEXT NOT NULL,
	converged        INTEGER NOT NULL,
	population       REAL NOT NULL,
	peak_infectious  REAL NOT NULL,
	peak_day         REAL NOT NULL,
	infections       REAL NOT NULL,
	deaths           REAL NOT NULL,
	regulator_cost   REAL NOT NULL,
	compensated_cost REAL NOT NULL
) STRICT;
CREATE TABLE contents (
	id  INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
	run BLOB NOT NULL -- the bytes of a run file
) STRICT;`, `
ALTER TABLE runs ADD COLUMN days     REAL    NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN currency TEXT    NOT NULL DEFAULT '';
ALTER TABLE runs ADD COLUMN warnings INTEGER NOT NULL DEFAULT 0;`,
}

// An unusable says why a file must be left alone, as the end of a sentence that starts with its name.
type unusable string

func (u unusable) Error() string { return "the file " + string(u) }

const (
	errDamaged unusable = "is damaged, or is not a database"
	errForeign unusable = "belongs to another program"
	errNewer   unusable = "was written by a newer version of Cordon"
)

type rowSource interface {
	QueryRow(query string, arguments ...any) *sql.Row
}

// formatOf is 0 for an empty database.
func formatOf(db rowSource, newest int) (int, error) {
	var format, owner, tables int
	err := db.QueryRow(`SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id`).Scan(&format, &owner, &tables)
	switch {
	case err != nil:
		return 0, err
	case format == 0 && owner == 0 && tables == 0:
		return 0, nil
	case owner != applicationID:
		return 0, errForeign
	case format > newest:
		return 0, errNewer
	case format < 1:
		return 0, errDamaged
	}
	return format, nil
}

// migrate brings the database up to date in one transaction, after a backup. A new database is
// then filled by seed, if given.
func (db *database) migrate(steps []string, seed func(*sql.Tx) error) error {
	if format, err := formatOf(db, len(steps)); err != nil || format == len(steps) {
		return err
	}
	return db.transact(func(tx *sql.Tx) error {
		// Another process may have got here first.
		format, err := formatOf(tx, len(steps))
		if err != nil || format == len(steps) {
			return err
		}
		if format > 0 {
			if err := db.backUp(format); err != nil {
				return err
			}
		}
		for i, step := range steps[format:] {
			if _, err := tx.Exec(step); err != nil {
				return fmt.Errorf("upgrading to format %d: %w", format+i+1, err)
			}
		}
		if format == 1 {
			if err := fillLaterColumns(tx); err != nil {
				return err
			}
		}
		_, err = tx.Exec(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(steps)))
		if err == nil && format == 0 && seed != nil {
			err = seed(tx)
		}
		return err
	})
}

// fillLaterColumns reads each run of format 1 once. One that is damaged keeps the defaults.
func fillLaterColumns(tx *sql.Tx) error {
	for id := int64(0); ; {
		var content []byte
		err := tx.QueryRow(`SELECT id, run FROM contents WHERE id > ? ORDER BY id LIMIT 1`, id).Scan(&id, &content)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err != nil {
			return err
		}
		if run, err := decode(content); err == nil {
			if err := setLaterColumns(tx, id, run); err != nil {
				return err
			}
		}
	}
}

// upgrade is migrate for a database that is being opened. An older one that cannot be written now, as on a
// full disk or in a read-only folder, is read as it is until a change lets it catch up.
func (db *database) upgrade(seed func(*sql.Tx) error) error {
	err := db.migrate(migrations, seed)
	if err == nil || damaged(err) {
		return err
	}
	if format, unreadable := formatOf(db, len(migrations)); unreadable != nil || format == 0 {
		return err
	}
	db.behind.Store(true)
	return nil
}

func (db *database) catchUp() error {
	if !db.behind.Load() {
		return nil
	}
	err := db.migrate(migrations, nil)
	db.behind.Store(err != nil)
	return err
}

// backUp copies the database while the caller holds the write lock. The copy is read through
// SQLite, because closing a file descriptor of our own would drop that lock on POSIX systems.
func (db *database) backUp(format int) (err error) {
	reader, err := connect(db.path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	backup := fmt.Sprintf("%s.format-%d.%s.backup", db.path, format, time.Now().UTC().Format("20060102-150405"))
	draft := backup + ".tmp"
	defer func() { _ = os.Remove(draft) }()
	if _, err := reader.Exec(`VACUUM INTO ?`, draft); err != nil {
		return fmt.Errorf("backing up before an upgrade: %w", err)
	}
	return os.Rename(draft, backup)
}
