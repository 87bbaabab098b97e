// Package imagefile saves a figure as SVG, PNG or PDF. It stands apart so that a
// program which needs only SVG does not carry the other two.
package imagefile

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/internal/atomicfile"
)

const dotsPerInch = 200

func formatOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Check returns an error unless the name ends in the extension of a format, and the file can be written.
func Check(path string) error {
	switch formatOf(path) {
	case ".svg", ".png", ".pdf":
		return atomicfile.Check(path)
	}
	return fmt.Errorf("a figure cannot be written as %q; end its name in .svg, .png or .pdf", path)
}

// Save writes the figure whole or not at all, in the format of the extension.
func Save(path string, drawing figure.Figure) error {
	if err := Check(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if formatOf(path) == ".svg" {
			return drawing.WriteSVG(w)
		}
		var canvas vg.CanvasWriterTo
		err := drawing.Draw(func(width, height vg.Length) vg.Canvas {
			if formatOf(path) == ".pdf" {
				canvas = vgpdf.New(width, height)
			} else {
				canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
			}
			return canvas
		})
		if err == nil {
			_, err = canvas.WriteTo(w)
		}
		return err
	})
}
