package textinput

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/model"
)

var measurements = map[string]string{
	"1.0D-03": "1.0e-03 ", "1.0-100": "1.0e-100 ", "+1,5": "1.5 ", "-Infinity": "-Inf ", "****": "NaN ",
	"0.4744(5)": "0.4744 5e-4", "12.3(45)e-2": "12.3e-2 45e-3", "12.3(4.5)": "12.3 4.5e0", "120(3)": "120 3e0",
	"(4.7 +/- 0.1)e-3": "4.7e-3 0.1e-3", "1+-2": "1 2",
	"2024-100": "", "1.234,5": "", "1 000": "", "0x10": "", "1_0": "", "1(a)": "", "": "", "1 ±": "",
}

func TestMeasurement(t *testing.T) {
	for field, want := range measurements {
		got := ""
		if value, errorBar, err := new(Numbers).Measurement(field); err == nil {
			got = value + " " + errorBar
		}
		if got != want {
			t.Errorf("%q became %q, want %q", field, got, want)
		}
	}
}

// The quick path of a series and the careful path of a table must agree.
func FuzzNumbers(f *testing.F) {
	for field := range measurements {
		f.Add(field)
	}
	f.Fuzz(func(t *testing.T, field string) {
		new(Numbers).Measurement(field)
		quick, quickErr := new(Numbers).Float(field)
		standard, err := new(Numbers).Standard(field)
		careful, _ := strconv.ParseFloat(standard, 64)
		if (err == nil) != (quickErr == nil) || err == nil && quick != careful && !math.IsNaN(quick+careful) {
			t.Errorf("%q is %v, %v and also %q, %v", field, quick, quickErr, standard, err)
		}
	})
}

func TestShortDecimalsRoundAsStrconvDoes(t *testing.T) {
	r, taken := rand.New(rand.NewPCG(1, 2)), 0
	for range 50000 {
		field := strconv.FormatFloat(r.NormFloat64()*math.Pow(10, float64(r.IntN(50)-25)), "eEf"[r.IntN(3)], r.IntN(18), 64)
		want, _ := strconv.ParseFloat(field, 64)
		if got, _, ok := shortDecimal(field); ok {
			if taken++; math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s became %v", field, got)
			}
		}
	}
	if taken < 20000 {
		t.Errorf("only %d numbers took the quick path", taken)
	}
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func drain(ctx context.Context, source io.Reader, limit int64) error {
	text, err := Decode(ctx, source, limit)
	if err != nil {
		return err
	}
	lines := NewLines(text)
	for lines.Next() {
	}
	return lines.Err()
}

func TestEndlessInputEnds(t *testing.T) {
	for _, source := range []io.Reader{endless('1'), endless('\n'), endless('\r'), endless(0), strings.NewReader(strings.Repeat("1\n", 5<<20))} {
		if err := drain(t.Context(), source, 8<<20); !errors.Is(err, model.ErrLimit) {
			t.Errorf("%T: %v", source, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := drain(ctx, endless('1'), 1<<40); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
