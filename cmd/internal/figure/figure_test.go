package figure

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestAwkwardDataIsDrawnOrRefused(t *testing.T) {
	for _, c := range []struct {
		ys        []float64
		log, want bool
	}{
		{[]float64{1}, false, true}, {[]float64{0, 0}, false, true}, {[]float64{5, 5}, true, true},
		{[]float64{1, 1 + 1e-15}, false, true}, {[]float64{1e-299, 1e299}, true, true}, {[]float64{-1e299, 1e299}, false, true},
		{[]float64{1, math.NaN(), math.Inf(1), -2}, true, true}, {[]float64{-1, 0}, true, false}, {[]float64{math.NaN()}, false, false},
	} {
		curve := Curve{Label: "τ <script>", Colour: 1}
		for i, y := range c.ys {
			curve.Points = append(curve.Points, Point{X: float64(i), Y: y})
		}
		for format, start := range map[Format]string{"svg": "<?xml", "png": "\x89PNG", "pdf": "%PDF"} {
			var out bytes.Buffer
			err := Figure{"title", []Panel{{Y: Axis{Log: c.log}, Curves: []Curve{curve}}}}.Write(&out, format)
			if text := out.String(); (err == nil) != c.want || c.want && !strings.HasPrefix(text, start) || strings.Contains(text, "<script>") || format == "svg" && strings.Contains(text, "NaN") {
				t.Errorf("%v as %s: %v", c.ys, format, err)
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]plot.Tick{
		"-0.2 0 0.2 0.4 0.6 0.8":     linearTicks(-0.3, 0.9),
		"4990 4995 5000 5005 5010":   linearTicks(4988, 5012),
		"2 5 10 20 50 100":           logTicks(2, 128),
		"1e-12 1e-10 1e-8 1e-6 1e-4": logTicks(1e-13, 2e-4),
	} {
		var labels []string
		for _, tick := range slices.DeleteFunc(ticks, plot.Tick.IsMinor) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
