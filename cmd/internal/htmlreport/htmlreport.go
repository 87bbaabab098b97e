// Package htmlreport writes a validation as one self-contained page.
package htmlreport

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

//go:embed report.html
var pageTemplate string

type picture struct {
	Title  string
	Source template.URL
}

type content struct {
	*validate.Report
	Heading, System figure.Text
	Table           render.CheckTable
	Tally, Readings []string
	Pictures        []picture
	MorePictures    int
}

// Write writes the page. The template escapes all text, and a figure is an image,
// in which nothing can run.
func Write(ctx context.Context, w io.Writer, report *validate.Report) error {
	c := content{Report: report, Heading: heading(report), Table: render.NewCheckTable(report), Tally: render.Tally(report), Readings: render.Readings(report)}
	specs := make([]model.Spec, len(report.Checks))
	for i, check := range report.Checks {
		specs[i] = check.System
	}
	c.System = charts.Describe(specs...)
	var drawings []figure.Figure
	if drawings, c.MorePictures = charts.Validation(ctx, report); ctx.Err() != nil {
		return ctx.Err()
	}
	for _, drawing := range drawings {
		var svg bytes.Buffer
		if err := drawing.WriteSVG(&svg); err != nil {
			return err
		}
		described := drawing.Panels[0].Y.Label.Plain() + " against " + drawing.Panels[0].X.Label.Plain() + ". " + drawing.Title.Plain()
		c.Pictures = append(c.Pictures, picture{described, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))})
	}
	page, err := template.New("report").Funcs(template.FuncMap{"styled": Styled, "printable": render.Printable}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, c)
}

// heading is such as "Failed: the thermodynamic energy E_T in run.dat".
func heading(report *validate.Report) figure.Text {
	var families []model.Quantity
	var quantities, files []figure.Text
	seen := map[string]bool{}
	for _, check := range report.Checks {
		// A failure is of the values that failed, and a pass of those that passed.
		if check.Verdict != report.Verdict && !failsTogether(report, check) {
			continue
		}
		if family := check.Quantity.Family(); !slices.Contains(families, family) {
			families, quantities = append(families, family), append(quantities, "the "+charts.Name(family))
		}
		if !seen[check.File] {
			seen[check.File], files = true, append(files, charts.FileName(strings.Replace(check.File, "--value", "the values typed", 1)))
		}
	}
	verdict := map[validate.Verdict]figure.Text{validate.Pass: "Passed", validate.Fail: "Failed", validate.Inconclusive: "Inconclusive"}[report.Verdict]
	if len(files) == 0 {
		return verdict
	}
	return verdict + ": " + list(quantities, "quantities") + " in " + list(files, "files")
}

func failsTogether(report *validate.Report, check validate.Check) bool {
	return slices.ContainsFunc(report.Combined, func(c validate.Combined) bool { return c.Verdict == validate.Fail && c.Quantity == check.Quantity })
}

// list names up to three things, and otherwise two and the number of the others.
func list(items []figure.Text, plural string) figure.Text {
	if len(items) > 3 {
		items = []figure.Text{items[0], items[1], figure.Text(fmt.Sprintf("%d more %s", len(items)-2, plural))}
	}
	switch len(items) {
	case 1:
		return items[0]
	case 2:
		return items[0] + " and " + items[1]
	}
	return items[0] + ", " + items[1] + " and " + items[2]
}

// Styled turns a figure's text into HTML, with its letters escaped.
func Styled(text figure.Text) template.HTML {
	var html strings.Builder
	for _, run := range text.Runs() {
		letters := template.HTMLEscapeString(run.Letters)
		if run.Italic {
			letters = "<i>" + letters + "</i>"
		}
		if tag := map[int]string{-1: "sub", 1: "sup"}[run.Level]; tag != "" {
			letters = "<" + tag + ">" + letters + "</" + tag + ">"
		}
		html.WriteString(letters)
	}
	return template.HTML(html.String())
}
