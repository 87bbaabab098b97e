//go:build js && wasm

// Command page is the engine of the page, as WebAssembly. It gives internal/web/worker.js one
// function, and leaves the work to package answer. 'make page' builds the page.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"syscall/js"

	"github.com/beadref/beadref/cmd/page/internal/answer"
)

func main() {
	js.Global().Set("beadrefAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A call from JavaScript must not block, and the work waits for its goroutines.
		go serve(args[0].String(), args[1], args[2], args[3])
		return nil
	}))
	select {}
}

// serve answers a request in JSON. Each source has a name and a function read. It calls
// send with each message in JSON, and finish after the last.
func serve(requestJSON string, sources, send, finish js.Value) {
	post := func(message answer.Message) {
		text, _ := json.Marshal(message) // strings and integers cannot fail
		send.Invoke(string(text))
	}
	var request answer.Request
	if err := json.Unmarshal([]byte(requestJSON), &request); err != nil {
		post(answer.Message{Type: answer.Problem, Text: err.Error()})
	} else {
		for i := range sources.Length() {
			source := sources.Index(i)
			request.Files = append(request.Files, answer.File{
				Name: source.Get("name").String(),
				Open: func() io.Reader { return bufio.NewReaderSize(&fileReader{source: source}, 1<<20) },
			})
		}
		answer.Run(context.Background(), request, post)
	}
	finish.Invoke()
}

// A fileReader reads a chosen file piece by piece, so that a large one need not fit in memory.
type fileReader struct {
	source js.Value
	offset int64
}

func (r *fileReader) Read(buffer []byte) (int, error) {
	piece := r.source.Call("read", r.offset, len(buffer))
	if piece.IsNull() {
		return 0, errors.New("the browser cannot read it; it may be a folder, or have changed since it was chosen, so choose it again")
	}
	n := js.CopyBytesToGo(buffer, piece)
	if r.offset += int64(n); n == 0 && len(buffer) > 0 {
		return 0, io.EOF
	}
	return n, nil
}
