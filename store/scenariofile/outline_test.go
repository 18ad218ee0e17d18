package scenariofile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestANamedTableIsFoundHoweverItsKeyIsWritten(t *testing.T) {
	for text, want := range map[string]bool{
		"[groups]\nsizes = { table = 'a.csv' }":                             true,
		"[groups.sizes]\ntable = 'a.csv'":                                   true,
		"groups.sizes.table = 'a.csv'":                                      true,
		"groups = { sizes = { table = 'a.csv' } }":                          true,
		"[groups]\nsetting = [{ contacts = { table = 'a.csv' } }]":          true,
		"[groups]\nnames = ['table']\nsizes = [1]\n[parameters]\ntable = 1": false,
	} {
		path := filepath.Join(t.TempDir(), "s.toml")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if o, err := outlineOfFile(path); err != nil || o.namesTables() != want {
			t.Errorf("%q gives %v, %v", text, !want, err)
		}
	}
}
