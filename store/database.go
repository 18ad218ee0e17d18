package store

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/mattn/go-sqlite3"
)

func defaultPath() (string, error) {
	folder, err := dataFolder()
	if err != nil {
		return "", fmt.Errorf("cannot find your data folder (%w); name a database with --db", err)
	}
	return filepath.Join(folder, "cordon", "runs.db"), nil
}

func dataFolder() (string, error) {
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

const driverName = "cordon-sqlite"

func init() {
	sql.Register(driverName, &sqlite3.SQLiteDriver{ConnectHook: func(c *sqlite3.SQLiteConn) error {
		// On macOS a plain fsync leaves the data in the drive's cache.
		_, err := c.Exec(`PRAGMA fullfsync = ON`, nil)
		// SQLite's own lower() and LIKE know only ASCII.
		return errors.Join(err, c.RegisterFunc("has_words", hasWords, true))
	}})
}

// A database is one SQLite file.
type database struct {
	*sql.DB
	path, notice string
	// behind says that the file still has an older format.
	behind atomic.Bool
}

// connect leaves SQLite's rollback journal in place of WAL. The database then stays one file that
// can be copied, works on a network drive, can be read in a read-only folder, and is not changed by
// being looked at.
func connect(path string) (*database, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is a folder or a device; give the path of a file")
	}
	if err := os.MkdirAll(filepath.Dir(absolute), 0o700); err != nil {
		return nil, fmt.Errorf("%w; %s", err, writableRemedy)
	}
	address := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: "_busy_timeout=30000&_txlock=immediate&_synchronous=EXTRA&_foreign_keys=on",
	}
	db, err := sql.Open(driverName, address.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return &database{DB: db, path: path}, nil
}

func (db *database) transact(work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		// After some errors SQLite has already rolled back.
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

// purge frees the space of runs deleted long ago. If it cannot, it will at another start.
func (db *database) purge(now time.Time) {
	const grace = 30 * 24 * time.Hour
	before := now.Add(-grace).UnixMilli()
	// Asking first spares every start the wait for a write lock.
	if db.QueryRow(`SELECT id FROM runs WHERE deleted < ?`, before).Scan(new(int64)) == nil {
		_, _ = db.Exec(`DELETE FROM runs WHERE deleted < ?`, before)
	}
}

const writableRemedy = "check that you may write to the file and its folder, or name another database with --db"

func sqliteCode(err error) sqlite3.ErrNo {
	var cause sqlite3.Error
	errors.As(err, &cause)
	return cause.Code
}

// explain adds the remedy to an error from SQLite.
func explain(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	switch sqliteCode(err) {
	case sqlite3.ErrFull, sqlite3.ErrIoErr:
		return fmt.Errorf("%w; free some space on the disk and try again (earlier runs are safe)", err)
	case sqlite3.ErrReadonly, sqlite3.ErrCantOpen, sqlite3.ErrPerm:
		return fmt.Errorf("%w; %s", err, writableRemedy)
	case sqlite3.ErrBusy, sqlite3.ErrLocked:
		return fmt.Errorf("%w; close the other program that is using it, and try again", err)
	case sqlite3.ErrCorrupt, sqlite3.ErrNotADB:
		return fmt.Errorf("%w; start Cordon again to go on with a new database", err)
	}
	return err
}
