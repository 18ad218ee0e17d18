package atomicfile_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"testing"

	"golang.org/x/sys/unix"

	"cordon/store/atomicfile"
)

// accessList encodes a POSIX list that lets one more user read and write.
func accessList(user uint32) []byte {
	const owner, named, group, mask, others, nobody = 1, 2, 4, 16, 32, 0xffffffff
	list := binary.LittleEndian.AppendUint32(nil, 2)
	for _, entry := range [][3]uint32{{owner, 6, nobody}, {named, 6, user}, {group, 0, nobody}, {mask, 6, nobody}, {others, 0, nobody}} {
		list = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(list, entry[0]|entry[1]<<16), entry[2])
	}
	return list
}

func TestAnAccessListIsNeitherLostNorGained(t *testing.T) {
	const attribute = "system.posix_acl_access"
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("shared", nil, 0o600), os.WriteFile("private", nil, 0o640)); err != nil {
		t.Fatal(err)
	}
	err := errors.Join(unix.Setxattr("shared", attribute, accessList(1234), 0), unix.Setxattr(".", "system.posix_acl_default", accessList(99), 0))
	if err != nil {
		t.Skip("this file system has no access lists: ", err)
	}
	for name, want := range map[string][]byte{"shared": accessList(1234), "private": nil} {
		if err := atomicfile.Write(name, []byte("new")); err != nil {
			t.Fatal(err)
		}
		got := make([]byte, 100)
		if size, _ := unix.Getxattr(name, attribute, got); !bytes.Equal(got[:max(size, 0)], want) {
			t.Errorf("%s has the list %v, want %v", name, got[:max(size, 0)], want)
		}
	}
}

func TestTheOwnerAndTheGroupAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("file", nil, 0o660), os.Chown("file", 1234, 5678)); err != nil {
		t.Skip("only root can give a file away: ", err)
	}
	var info unix.Stat_t
	if err := errors.Join(atomicfile.Write("file", []byte("new")), unix.Stat("file", &info)); err != nil || info.Uid != 1234 || info.Gid != 5678 {
		t.Errorf("the file belongs to %d:%d: %v", info.Uid, info.Gid, err)
	}
}
