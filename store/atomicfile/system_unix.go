//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// inherit gives the draft the owner, group and rights of the file at path, and reports whether it can
// then take that file's place with nothing lost.
func inherit(draft *os.File, path string, old fs.FileInfo) bool {
	info, err := draft.Stat()
	if err != nil {
		return false
	}
	was, is := old.Sys().(*syscall.Stat_t), info.Sys().(*syscall.Stat_t)
	if was.Nlink > 1 || (was.Uid != is.Uid || was.Gid != is.Gid) && draft.Chown(int(was.Uid), int(was.Gid)) != nil {
		return false
	}
	if !copyAttributes(draft, path) {
		return false
	}
	// File systems without permissions refuse this, which is harmless.
	_ = draft.Chmod(old.Mode().Perm())
	return true
}

func diskFull(cause syscall.Errno) bool {
	return cause == syscall.ENOSPC || cause == syscall.EDQUOT || cause == syscall.EFBIG
}
