package host

import (
	"context"
	"errors"
	"os"
	"runtime"

	"golang.org/x/sys/windows"
)

// Open implements workbench.Desktop.
func (d *Desktop) Open(_ context.Context, path string) error {
	file, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	// The shell may hand the file on through COM.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE) == nil {
		defer windows.CoUninitialize()
	}
	err = windows.ShellExecute(0, nil, file, nil, nil, windows.SW_SHOWNORMAL)
	if errors.Is(err, windows.ERROR_NO_ASSOCIATION) {
		return errNoProgram
	}
	return err
}

// UseConsole sends output that has not been redirected to the console that Cordon was started from, if
// any. Windows gives a program with a window no console.
func UseConsole() {
	const parent = uintptr(^uint32(0))
	unset := func(f *os.File) bool { _, err := f.Stat(); return err != nil }
	noOutput, noErrors := unset(os.Stdout), unset(os.Stderr)
	if attached, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(parent); attached == 0 {
		return
	}
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err == nil && noOutput {
		os.Stdout = console
	}
	if err == nil && noErrors {
		os.Stderr = console
	}
}

// Alert shows a message to a user who started Cordon from the desktop, and so sees no console.
func Alert(title, message string) {
	if _, err := os.Stderr.Stat(); err != nil {
		_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(message), windows.StringToUTF16Ptr(title), windows.MB_ICONERROR)
	}
}
