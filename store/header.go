package store

import (
	"encoding/binary"
	"os"
)

// The places in SQLite's header; see https://sqlite.org/fileformat.html.
const (
	headerSize     = 100
	pageSizeAt     = 16
	writeVersionAt = 18
	pageCountAt    = 28
	schemaFormatAt = 44
	encodingAt     = 56
)

// headerForbidsWriting tells a file that SQLite calls read-only for its damaged header from one that the
// user may not write. Call it only outside transactions: closing the file drops the process's locks on it.
func headerForbidsWriting(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var version [1]byte
	_, err = file.ReadAt(version[:], writeVersionAt)
	return err == nil && version[0] > 2
}

// mendHeader rewrites the part of a copy's header that is alike in all of Cordon's databases, and makes
// the copy as long as it says. SQLite reads no page at all of a file that was cut short.
func mendHeader(copied *os.File, size int64) error {
	const pageSize = 4096
	if size < headerSize {
		return nil
	}
	header := make([]byte, headerSize)
	if _, err := copied.ReadAt(header, 0); err != nil {
		return err
	}
	copy(header, "SQLite format 3\x00")
	binary.BigEndian.PutUint16(header[pageSizeAt:], pageSize)
	copy(header[writeVersionAt:], []byte{1, 1, 0, 64, 32, 32})
	binary.BigEndian.PutUint32(header[schemaFormatAt:], 4)
	binary.BigEndian.PutUint32(header[encodingAt:], 1)
	pages := (size + pageSize - 1) / pageSize
	// A count that is itself damaged may state anything.
	if stated := int64(binary.BigEndian.Uint32(header[pageCountAt:])); stated > pages && stated < 1000*pages {
		pages = stated
	}
	binary.BigEndian.PutUint32(header[pageCountAt:], uint32(pages))
	if _, err := copied.WriteAt(header, 0); err != nil {
		return err
	}
	return copied.Truncate(pages * pageSize)
}
