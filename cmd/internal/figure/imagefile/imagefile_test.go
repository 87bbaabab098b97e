package imagefile

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beadref/beadref/cmd/internal/figure"
)

func TestAwkwardDataIsDrawnOrRefused(t *testing.T) {
	for k, c := range []struct {
		ys        []float64
		log, want bool
	}{
		{[]float64{1}, false, true}, {[]float64{0, 0}, false, true}, {[]float64{5, 5}, true, true},
		{[]float64{1, 1 + 1e-15}, false, true}, {[]float64{1e-299, 1e299}, true, true}, {[]float64{-1e299, 1e299}, false, true},
		{[]float64{1e-310, 2e-310}, false, true}, {[]float64{1, 1 + 1e-11}, false, true},
		{[]float64{1, math.NaN(), math.Inf(1), -2}, true, true}, {[]float64{-1, 0}, true, false}, {[]float64{math.NaN()}, false, false},
	} {
		curve := figure.Curve{Label: "$τ$ <script>", Style: figure.Style{Colour: 1, Band: k%2 == 0}}
		for i, y := range c.ys {
			curve.Points = append(curve.Points, figure.Point{X: float64(i), Y: y, Error: []float64{0, math.NaN(), math.Inf(1)}[(i+k)%3]})
		}
		for format, start := range map[string]string{"svg": "<?xml", "png": "\x89PNG", "pdf": "%PDF"} {
			path := filepath.Join(t.TempDir(), "figure."+format)
			err := Save(path, figure.Figure{Title: "<script>", Panels: []figure.Panel{{Y: figure.Axis{Log: c.log}, Curves: []figure.Curve{curve}}}})
			content, _ := os.ReadFile(path)
			if text := string(content); (err == nil) != c.want || c.want != strings.HasPrefix(text, start) || format == "svg" && (strings.Contains(text, "<script>") || strings.Contains(text, "NaN")) {
				t.Errorf("%v as %s: %v", c.ys, format, err)
			}
		}
	}
}
