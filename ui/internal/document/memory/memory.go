// Package memory keeps what the window remembers between launches: its habits, and edits that were
// never saved. Every function here waits for the disk.
package memory

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"cordon/solver"
	"cordon/store/atomicfile"
)

const (
	habitsFile = "window.json"
	mostRecent = 8
)

// Habits are the window's settings. The zero value is a first launch.
type Habits struct {
	Width  float32 `json:"width,omitempty"`
	Height float32 `json:"height,omitempty"`
	// Theme is "light", "dark", or empty to follow the desktop.
	Theme  string   `json:"theme,omitempty"`
	Folder string   `json:"folder,omitempty"`
	Recent []string `json:"recent,omitempty"`
	// Last is the scenario as it was last opened or saved.
	Last *Work `json:"last,omitempty"`
}

// Work is a scenario in the window.
type Work struct {
	// Path is empty for a scenario that has no file.
	Path     string          `json:"path,omitempty"`
	Scenario solver.Scenario `json:"scenario"`
	// Regime is the one that was on show.
	Regime solver.Regime `json:"regime,omitempty"`
}

// DefaultFolder is Cordon's part of the user's configuration folder, or "" if there is none.
func DefaultFolder() string {
	config, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(config, "cordon")
}

// ReadHabits returns the habits kept in a folder. Any that cannot be read are not worth a message.
func ReadHabits(folder string) Habits {
	var h Habits
	if err := readJSON(filepath.Join(folder, habitsFile), &h); err != nil {
		return Habits{}
	}
	return h
}

// Write keeps the habits in a folder.
func (h Habits) Write(folder string) error { return writeJSON(filepath.Join(folder, habitsFile), h) }

// Forget takes a path off the recent files.
func (h *Habits) Forget(path string) {
	h.Recent = slices.DeleteFunc(slices.Clone(h.Recent), func(p string) bool { return p == path })
}

// Remember puts a path first among the recent files.
func (h *Habits) Remember(path string) {
	h.Forget(path)
	h.Recent = append([]string{path}, h.Recent[:min(len(h.Recent), mostRecent-1)]...)
}

func readJSON[T any](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

func writeJSON[T any](path string, value T) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}
