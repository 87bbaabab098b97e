// Package web holds the page's HTML, style and scripts, and puts them into one file
// with the engine.
package web

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/beadref/beadref/cmd/page/internal/form"
)

// MaxBytes is the largest page that Write accepts.
const MaxBytes = 10_000_000

//go:embed index.html page.css engine.js task.js page.js worker.js
var sources embed.FS

// Parts are what the page takes from outside this folder.
type Parts struct {
	Program          []byte // cmd/page as WebAssembly
	Runtime          string // the wasm_exec.js of the Go that built it
	Version, Licence string
}

// Write writes the page.
func Write(w io.Writer, parts Parts) error {
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid
	if _, err := packer.Write(parts.Program); err != nil || packer.Close() != nil {
		return errors.New("cannot compress the program")
	}
	style, script, worker := source("page.css"), source("engine.js", "task.js", "page.js"), parts.Runtime+source("worker.js")
	if all := strings.ToLower(style + script + worker); strings.Contains(all, "</s") || strings.Contains(all, "<!--") {
		return errors.New("a script or the style holds text that would end its element")
	}
	index, err := template.New("index.html").Funcs(template.FuncMap{
		"place":    place,
		"kinds":    func() []form.Choice { return form.Kinds },
		"examples": func(name string) []form.Example { return form.Examples[name] },
		"json": func(entries form.Entries) (string, error) {
			text, err := json.Marshal(entries)
			return string(text), err
		},
	}).ParseFS(sources, "index.html")
	if err != nil {
		return err
	}
	var page bytes.Buffer
	err = index.Execute(&page, struct {
		Parts
		Values, Check form.Form
		Policy        string
		Style         template.HTML
		Scripts       []template.HTML
	}{parts, form.Values, form.Check, policy(style, script), template.HTML("<style>" + style + "</style>"), []template.HTML{
		template.HTML(`<script type="text/plain" id="worker">` + worker + "</script>"),
		template.HTML(`<script type="text/plain" id="program">` + base64.StdEncoding.EncodeToString(packed.Bytes()) + "</script>"),
		template.HTML("<script>" + script + "</script>"),
	}})
	if err != nil {
		return err
	}
	if page.Len() > MaxBytes {
		return fmt.Errorf("the page has %d bytes, and may have %d", page.Len(), MaxBytes)
	}
	_, err = page.WriteTo(w)
	return err
}

// source joins some embedded files. A browser hashes a script with plain line feeds.
func source(names ...string) (text string) {
	for _, name := range names {
		content, err := sources.ReadFile(name)
		if err != nil {
			panic(err)
		}
		text += strings.ReplaceAll(string(content), "\r\n", "\n")
	}
	return text
}

// policy lets the page run its one script and use its one style, and names no place on
// any network. A worker that is made from a blob inherits it.
func policy(style, script string) string {
	hash := func(text string) string {
		sum := sha256.Sum256([]byte(text))
		return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	return "default-src 'none'; script-src " + hash(script) + " 'wasm-unsafe-eval'; style-src " + hash(style) +
		"; worker-src blob:; img-src data:; form-action 'none'; base-uri 'none'"
}

// A placedField has an ID that sets it apart from the same field of the other form.
type placedField struct {
	form.Field
	ID string
}

func place(formName string, fields []form.Field) (placed []placedField) {
	for _, field := range fields {
		placed = append(placed, placedField{field, formName + "-" + field.Name})
	}
	return placed
}
