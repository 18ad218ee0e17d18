package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/mattn/go-sqlite3"
)

func damaged(err error) bool {
	code := sqliteCode(err)
	return code == sqlite3.ErrCorrupt || code == sqlite3.ErrNotADB || errors.Is(err, errDamaged)
}

// damagedBy reports whether an error from writing shows the database to be damaged.
func (db *database) damagedBy(err error) bool {
	return damaged(err) || sqliteCode(err) == sqlite3.ErrReadonly && headerForbidsWriting(db.path)
}

// standIn names the nth file to try: runs.db, runs-2.db, runs-3.db.
func standIn(path string, n int) string {
	if n == 1 {
		return path
	}
	extension := filepath.Ext(path)
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension)
}

// openUsable opens the first usable file among path and its stand-ins. Nothing is renamed or
// removed, so all processes come to the same choice without agreeing on it.
func openUsable(path string, suspect bool) (*database, error) {
	const maxStandIns = 100
	var first unusable
	var seed func(*sql.Tx) error
	for n := 1; n <= maxStandIns; n++ {
		file := standIn(path, n)
		// A stand-in may be there because of damage that only a thorough check finds.
		_, missing := os.Stat(standIn(path, n+1))
		db, err := openChecked(file, suspect || missing == nil, seed)
		var reason unusable
		switch {
		case err == nil && n > 1:
			db.notice = notice(path, file, first)
			return db, nil
		case damaged(err):
			reason, seed = errDamaged, func(tx *sql.Tx) error { return salvage(file, tx) }
		case !errors.As(err, &reason):
			return db, err
		}
		if n == 1 {
			first = reason
		}
	}
	return nil, fmt.Errorf("%w; name another database with --db", first)
}

func notice(asked, used string, reason unusable) string {
	text := fmt.Sprintf("%s %s. It has been left untouched, and runs are kept in %s instead.", asked, string(reason), filepath.Base(used))
	switch reason {
	case errDamaged:
		text += " Any runs that could still be read were copied there. To end this message, move the old file away and give the new one its name."
	case errNewer:
		text += " Update Cordon to see the earlier runs."
	}
	return text
}

func openChecked(path string, thorough bool, seed func(*sql.Tx) error) (*database, error) {
	db, err := connect(path)
	if err != nil {
		return nil, err
	}
	err = db.check(thorough)
	if err == nil {
		err = db.upgrade(seed)
	}
	if err != nil {
		_ = db.Close()
		if db.damagedBy(err) {
			err = errDamaged
		}
		return nil, err
	}
	return db, nil
}

// check looks for damage. Unless thorough it reads only the list of runs, so that a start takes
// no longer for gigabytes of results.
func (db *database) check(thorough bool) error {
	format, err := formatOf(db, len(migrations))
	// The general code is SQLite's answer to a header with a schema format that it does not know.
	if sqliteCode(err) == sqlite3.ErrError || err == nil && thorough && headerForbidsWriting(db.path) {
		return errDamaged
	}
	if err != nil || format == 0 {
		return err
	}
	query := `PRAGMA quick_check(runs)`
	if thorough {
		query = `PRAGMA quick_check(1)`
	}
	var verdict string
	err = db.QueryRow(query).Scan(&verdict)
	if err == nil {
		_, err = db.Exec(`SELECT id, deleted, run, ` + entryColumns + ` FROM runs JOIN contents USING (id) LIMIT 0`)
	}
	// The general code stands for a table or column that is missing.
	if sqliteCode(err) == sqlite3.ErrError || err == nil && verdict != "ok" {
		return errDamaged
	}
	return err
}

// salvage copies every run that can still be read from a damaged file, under its old ID.
func salvage(path string, tx *sql.Tx) error {
	draft, err := mendedCopy(path)
	defer func() { _ = os.Remove(draft) }()
	if err != nil {
		return fmt.Errorf("copying the damaged file to read what is left of it: %w", err)
	}
	old, err := connect(draft)
	if err != nil {
		return err
	}
	defer func() { _ = old.Close() }()
	// Each ID is asked for alone, since a scan would end at the first bad page.
	const longestGap = 10_000
	for id, last := int64(1), int64(0); id <= last+longestGap; id++ {
		var content []byte
		if old.QueryRow(`SELECT run FROM contents WHERE id = ?`, id).Scan(&content) != nil {
			continue
		}
		last = id
		run, err := decode(content)
		var deleted bool
		// If its row is lost, the run keeps the name and notes that it was saved with.
		_ = old.QueryRow(`SELECT name, notes, deleted IS NOT NULL FROM runs WHERE id = ?`, id).Scan(&run.Name, &run.Notes, &deleted)
		if run.ID = id; err == nil && !deleted {
			if _, err := insert(tx, run, content); err != nil {
				return err
			}
		}
	}
	return nil
}

// mendedCopy copies a database, so that its header can be mended while the file itself stays untouched.
func mendedCopy(path string) (name string, err error) {
	old, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = old.Close() }()
	draft, err := os.CreateTemp("", "cordon-salvage-*.db")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, draft.Close()) }()
	size, err := io.Copy(draft, old)
	if err == nil {
		err = mendHeader(draft, size)
	}
	return draft.Name(), err
}
