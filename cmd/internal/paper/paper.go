// Package paper reproduces the figures of Chaudhary and Valenzuela, "Newton's
// identity in finite-bead fermionic partition function", from certified values.
package paper

import (
	"context"
	_ "embed"
	"html/template"
	"io"
	"os"
	"path/filepath"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/figure/imagefile"
	"github.com/beadref/beadref/internal/atomicfile"
)

// An exhibit is a figure with its data.
type exhibit struct {
	Name, Caption string
	figure        figure.Figure
	writeData     func(io.Writer) error
}

//go:embed index.html
var indexTemplate string

// Write puts the figures, their data and an index page into a folder. The
// format is svg, png or pdf. It returns what the numbers say of the paper's closing claim.
func Write(ctx context.Context, folder string, format string) (findings []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	var exhibits []exhibit
	for _, build := range []func(context.Context) (exhibit, error){
		fewFermions,
		func(ctx context.Context) (exhibit, error) { return manyFermions(ctx, "figure2", 50) },
		func(ctx context.Context) (exhibit, error) { return manyFermions(ctx, "figure3", 100) },
		lostDigits,
	} {
		e, err := build(ctx)
		if err != nil {
			return nil, err
		}
		exhibits = append(exhibits, e)
	}
	claim, err := measureClaim(ctx)
	if err != nil {
		return nil, err
	}
	exhibits = append(exhibits, claim.exhibit())
	for _, e := range exhibits {
		if err := imagefile.Save(filepath.Join(folder, e.Name+"."+format), e.figure); err != nil {
			return nil, err
		}
		if err := atomicfile.Write(filepath.Join(folder, e.Name+".csv"), e.writeData); err != nil {
			return nil, err
		}
	}
	index, err := template.New("index").Parse(indexTemplate)
	if err != nil {
		return nil, err
	}
	return claim.findings(), atomicfile.Write(filepath.Join(folder, "index.html"), func(w io.Writer) error {
		return index.Execute(w, struct {
			Exhibits []exhibit
			Format   string
			Lead     string
			Findings []string
			Table    [][]string
		}{exhibits, format, Lead, claim.findings(), claim.table()})
	})
}
