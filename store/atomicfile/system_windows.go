package atomicfile

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/windows"
)

// inherit gives the draft the owner, group and rights of the file at path, and reports whether it can
// then take that file's place with nothing lost.
func inherit(draft *os.File, path string, _ fs.FileInfo) bool {
	if linked(path) {
		return false
	}
	var parts windows.SECURITY_INFORMATION = windows.OWNER_SECURITY_INFORMATION | windows.GROUP_SECURITY_INFORMATION |
		windows.DACL_SECURITY_INFORMATION
	was, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, parts)
	is, draftErr := windows.GetNamedSecurityInfo(draft.Name(), windows.SE_FILE_OBJECT, parts)
	if err != nil || draftErr != nil {
		// If neither has rights to read, the file system keeps none.
		return err != nil && draftErr != nil
	}
	if was.String() == is.String() {
		return true
	}
	owner, _, _ := was.Owner()
	group, _, _ := was.Group()
	list, _, err := was.DACL()
	if control, _, _ := was.Control(); control&windows.SE_DACL_PROTECTED != 0 {
		parts |= windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	return err == nil && windows.SetNamedSecurityInfo(draft.Name(), windows.SE_FILE_OBJECT, parts, owner, group, list, nil) == nil
}

func linked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var info windows.ByHandleFileInformation
	return windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info) == nil && info.NumberOfLinks > 1
}

func diskFull(cause syscall.Errno) bool {
	return cause == windows.ERROR_DISK_FULL || cause == windows.ERROR_HANDLE_DISK_FULL ||
		cause == windows.ERROR_DISK_QUOTA_EXCEEDED || cause == windows.ERROR_FILE_TOO_LARGE
}
