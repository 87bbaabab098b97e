// Command beadref computes certified reference values for path-integral codes.
// Run "beadref help" for its commands.
package main

import (
	"os"

	"github.com/beadref/beadref/cmd/internal/cli"
)

func main() { os.Exit(cli.Main()) }
