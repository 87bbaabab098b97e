// Command bundle writes the page, given the engine as WebAssembly. 'make page' runs it.
package main

import (
	"errors"
	"flag"
	"io"
	"log"
	"os"

	"github.com/beadref/beadref/cmd/page/internal/web"
	"github.com/beadref/beadref/internal/atomicfile"
)

func main() {
	log.SetFlags(0)
	program := flag.String("program", "", "cmd/page as WebAssembly")
	runtime := flag.String("runtime", "", "lib/wasm/wasm_exec.js of the Go that built it")
	licence := flag.String("licence", "LICENSE", "the licence")
	version := flag.String("version", "devel", "the version to show")
	output := flag.String("o", "beadref.html", "the file to write")
	flag.Parse()

	var unread error
	read := func(path string) []byte {
		content, err := os.ReadFile(path)
		unread = errors.Join(unread, err)
		return content
	}
	parts := web.Parts{Program: read(*program), Runtime: string(read(*runtime)), Licence: string(read(*licence)), Version: *version}
	if unread != nil {
		log.Fatal(unread)
	}
	if err := atomicfile.Write(*output, func(w io.Writer) error { return web.Write(w, parts) }); err != nil {
		log.Fatal(err)
	}
}
