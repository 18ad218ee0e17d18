package atomicfile

import (
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// copyAttributes copies extended attributes, and reports whether those that hold access lists all arrived.
func copyAttributes(draft *os.File, path string) bool {
	// The folder may have given the draft a list that the old file did not have.
	_ = unix.Fremovexattr(int(draft.Fd()), "system.posix_acl_access")
	const largest = 64 << 10
	buffer := make([]byte, largest)
	size, err := unix.Listxattr(path, buffer)
	if err != nil {
		return err == unix.ENOTSUP
	}
	for name := range strings.FieldsFuncSeq(string(buffer[:size]), func(r rune) bool { return r == 0 }) {
		size, err := unix.Getxattr(path, name, buffer)
		if err == nil {
			err = unix.Fsetxattr(int(draft.Fd()), name, buffer[:size], 0)
		}
		if err != nil && strings.HasPrefix(name, "system.") {
			return false
		}
	}
	return true
}
