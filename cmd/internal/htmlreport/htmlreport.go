// Package htmlreport writes a validation as one self-contained page.
package htmlreport

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/validate"
)

//go:embed report.html
var pageTemplate string

type picture struct {
	Title  string
	Source template.URL
}

// Write writes the page. The template escapes all text, and a figure is an image,
// in which nothing can run.
func Write(w io.Writer, report *validate.Report) error {
	var pictures []picture
	for _, drawing := range charts.Validation(report) {
		var svg bytes.Buffer
		// A figure with no finite point is left out.
		if drawing.Write(&svg, "svg") == nil {
			pictures = append(pictures, picture{drawing.Title, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))})
		}
	}
	page, err := template.New("report").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		*validate.Report
		Table           render.CheckTable
		Tally, Readings []string
		Pictures        []picture
	}{report, render.NewCheckTable(report), render.Tally(report), render.Readings(report), pictures})
}
