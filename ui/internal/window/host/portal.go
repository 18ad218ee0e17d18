package host

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"

	"cordon/ui/internal/widget/workbench"
)

// These names are those of the XDG desktop portal.
const (
	portalName    = "org.freedesktop.portal.Desktop"
	portalPath    = "/org/freedesktop/portal/desktop"
	fileChooser   = "org.freedesktop.portal.FileChooser"
	portalRequest = "org.freedesktop.portal.Request"
)

// Choose implements workbench.Desktop through the portal. Fyne uses it only in a Flatpak, and empties
// the file that is chosen for saving.
func (d *Desktop) Choose(ctx context.Context, r workbench.FileRequest) (string, error) {
	address := os.Getenv("DBUS_SESSION_BUS_ADDRESS")
	if address == "" || runtime.GOOS == "darwin" || os.Getenv("CORDON_FILE_DIALOG") == "own" {
		return "", workbench.ErrNoFileDialog
	}
	// Closing the connection also closes a dialog that is still open.
	bus, err := dbus.Connect(address)
	if err != nil {
		return "", err
	}
	defer func() { _ = bus.Close() }()
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	if err := bus.AddMatchSignal(dbus.WithMatchInterface(portalRequest), dbus.WithMatchMember("Response")); err != nil {
		return "", err
	}
	method := fileChooser + ".OpenFile"
	if r.Saving {
		method = fileChooser + ".SaveFile"
	}
	// A portal that is installed but cannot start would keep the user waiting for 25 seconds.
	const patience = 5 * time.Second
	starting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var request dbus.ObjectPath
	call := bus.Object(portalName, portalPath).CallWithContext(starting, method, 0, d.parent, r.Title, portalOptions(r))
	if err := call.Store(&request); err != nil {
		return "", err
	}
	for {
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case signal, open := <-signals:
			if !open {
				return "", workbench.ErrNoFileDialog
			}
			if signal.Path == request {
				return chosenPath(signal)
			}
		}
	}
}

func portalOptions(r workbench.FileRequest) map[string]dbus.Variant {
	options := map[string]dbus.Variant{
		"handle_token":   dbus.MakeVariant("cordon" + rand.Text()),
		"current_folder": dbus.MakeVariant([]byte(r.Folder + "\x00")),
	}
	if r.Saving {
		options["current_name"] = dbus.MakeVariant(r.Name)
	} else {
		options["directory"] = dbus.MakeVariant(r.WantsFolder)
	}
	type glob struct {
		Kind    uint32
		Pattern string
	}
	type filter struct {
		Name  string
		Globs []glob
	}
	wanted := filter{Name: strings.Join(r.Extensions, " ")}
	for _, extension := range r.Extensions {
		wanted.Globs = append(wanted.Globs, glob{0, "*" + extension}, glob{0, "*" + strings.ToUpper(extension)})
	}
	if len(wanted.Globs) > 0 {
		options["filters"] = dbus.MakeVariant([]filter{wanted, {"All files", []glob{{0, "*"}}}})
	}
	return options
}

// chosenPath reads a response. A dialog that was closed without an answer counts as cancelled.
func chosenPath(response *dbus.Signal) (string, error) {
	var status uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(response.Body, &status, &results); err != nil {
		return "", err
	}
	addresses, _ := results["uris"].Value().([]string)
	if status != 0 || len(addresses) == 0 {
		return "", nil
	}
	address, err := url.Parse(addresses[0])
	if err != nil || address.Scheme != "file" {
		return "", workbench.ErrNoFileDialog
	}
	return address.Path, nil
}
