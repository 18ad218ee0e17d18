//go:build unix && !linux

package atomicfile

import "os"

// copyAttributes copies nothing: macOS and the BSDs show access lists only to C.
func copyAttributes(*os.File, string) bool { return true }
