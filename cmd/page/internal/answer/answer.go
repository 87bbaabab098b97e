// Package answer does the page's work. It takes a filled form, calls what the command
// calls, and sends back pieces of HTML in which all text is escaped.
package answer

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/beadref/beadref/cmd/internal/htmlreport"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/cmd/page/internal/form"
)

// A Request is one press of a button.
type Request struct {
	// Job is the name of a form, or of a golden table to download.
	Job     string       `json:"job"`
	Entries form.Entries `json:"entries"`
	Files   []File       `json:"-"`
}

// A File is one that the user has chosen. Open reads it from its start.
type File struct {
	Name string
	Open func() io.Reader
}

// A Type says what a Message carries.
type Type string

// The types of message. web/engine.js has the same list.
const (
	Progress Type = "progress" // Text names the step, of which Done of Total parts are done
	Section  Type = "section"  // Text is HTML, to follow what is shown
	Download Type = "download" // Text is the content of the file called Name
	Problem  Type = "problem"  // Text is an error, about the field called Name if there is one
)

// A Message is one part of an answer.
type Message struct {
	Type  Type   `json:"type"`
	Name  string `json:"name"`
	Text  string `json:"text"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
}

// A job is a request that is being answered.
type job struct {
	ctx    context.Context
	filled form.Filled
	send   func(Message)
}

// Run answers a request, and sends each part as soon as it is ready.
func Run(ctx context.Context, request Request, send func(Message)) {
	j := job{ctx, form.Values.Fill(request.Entries), send}
	var err error
	switch request.Job {
	case form.Values.Name:
		err = j.values()
	case goldenJSON, goldenCSV:
		err = j.golden(request.Job)
	case form.Check.Name:
		j.filled = form.Check.Fill(request.Entries)
		err = j.check(request.Files)
	default:
		err = fmt.Errorf("there is no job called %q", request.Job)
	}
	if err == nil {
		return
	}
	field, message := j.filled.Blame(err)
	if about, ok := err.(fieldError); ok {
		field, message = about.field, err.Error()
	}
	send(Message{Type: Problem, Name: field, Text: render.Printable(message)})
}

// A fieldError is about a field that its words do not name.
type fieldError struct {
	field string
	error
}

// begin announces a step, and returns the function that counts its parts.
func (j job) begin(step string, total int) (count func()) {
	done := 0
	j.send(Message{Type: Progress, Text: step, Total: total})
	return func() {
		done++
		j.send(Message{Type: Progress, Text: step, Done: done, Total: total})
	}
}

//go:embed sections.html
var sectionsHTML string

var sections = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"styled": htmlreport.Styled}).Parse(sectionsHTML))
})

// show sends one of the templates in sections.html.
func show[T any](j job, section string, content T) error {
	var html strings.Builder
	if err := sections().ExecuteTemplate(&html, section, content); err != nil {
		return err
	}
	j.send(Message{Type: Section, Name: section, Text: html.String()})
	return nil
}
