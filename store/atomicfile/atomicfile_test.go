//go:build unix

package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"testing"

	"cordon/store/atomicfile"
)

func TestALinkAndThePermissionsAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("file", []byte("old"), 0o600), os.Symlink("file", "link"), atomicfile.Write("link", []byte("new"))); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile("file")
	if info, err := os.Stat("file"); err != nil || string(data) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the file holds %q: %v, %v", data, info, err)
	}
}

func TestAFailureLeavesNothingBehind(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("locked", []byte("old"), 0o400); err != nil {
		t.Fatal(err)
	}
	if atomicfile.Write("locked", nil) == nil || atomicfile.WriteWith("new", func(io.Writer) error { return io.ErrShortWrite }) == nil {
		t.Error("a save was confirmed")
	}
	data, _ := os.ReadFile("locked")
	if files, _ := os.ReadDir("."); len(files) != 1 || string(data) != "old" {
		t.Errorf("%v are left, with %q", files, data)
	}
}

func TestEveryNameOfAFileGetsTheNewContent(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("file", []byte("old"), 0o600), os.Link("file", "other name")); err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{"longer than before", "short", ""} {
		err := atomicfile.Write("file", []byte(content))
		failure := atomicfile.WriteWith("file", func(io.Writer) error { return io.ErrShortWrite })
		data, _ := os.ReadFile("other name")
		if files, _ := os.ReadDir("."); err != nil || failure == nil || string(data) != content || len(files) != 2 {
			t.Errorf("the other name has %q among %v, want %q: %v", data, files, content, err)
		}
	}
}
