package golden

import (
	"bytes"
	"io"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// The cheapest rows show the cost of the table itself.
const thousandRows = "n=100 beads=16 tau=10:10.999:0.001"

func BenchmarkGenerate(b *testing.B) {
	sweep := testsystems.Sweep(b, thousandRows)
	options := Options{Options: bigcalc.Options{Quantities: []model.Quantity{model.LnZ, model.ET, model.CT}}, Format: CSV, Unconfirmed: true}
	for b.Loop() {
		if err := Generate(b.Context(), io.Discard, sweep, options); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkOpen(b *testing.B) {
	var text bytes.Buffer
	if err := Generate(b.Context(), &text, testsystems.Sweep(b, thousandRows), Options{Unconfirmed: true}); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		file, err := Open(b.Context(), bytes.NewReader(text.Bytes()))
		if err != nil {
			b.Fatal(err)
		}
		file.Close()
	}
}
