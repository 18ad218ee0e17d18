// Cordon shows what people will do under an epidemic policy, and finds the best policy.
package main

import (
	"os"

	"cordon/ui"
	"cordon/ui/cli"
)

func main() {
	ui.UseConsole()
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr, func(file, database string) error {
		return ui.Run(ui.Options{File: file, Database: database})
	}))
}
