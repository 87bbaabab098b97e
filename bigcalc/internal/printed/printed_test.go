package printed

import (
	"slices"
	"testing"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// With bits to spare, the printed formulas give every digit of the reference.
func TestAgainstTheReference(t *testing.T) {
	t.Chdir("../..") // to where testsystems looks from
	checked := map[bool]int{}
	for _, row := range slices.Concat(testsystems.Reference(t, "systems"), testsystems.Reference(t, "structure")) {
		system, options := testsystems.Must(t, row.Spec), Options{Bits: 400}
		xi := system.Xi().RatString()
		options.Closed = xi == "0" || system.Dimension() == 1 && (xi == "1" || xi == "-1")
		if tau, _ := system.Tau().Float64(); xi[0] == '-' && tau*float64(system.Particles()*system.Particles()) > 250 {
			continue
		}
		var wants []string
		for name, want := range row.Values {
			q, err := model.ParseQuantities(string(name))
			if err != nil {
				t.Fatal(err)
			}
			options.Quantities, wants = append(options.Quantities, q[0]), append(wants, want)
		}
		for _, options.Closed = range slices.Compact([]bool{false, options.Closed}) {
			results, err := Evaluate(t.Context(), []model.System{system}, options)
			if err != nil {
				t.Fatal(err)
			}
			for k, q := range options.Quantities {
				got, err := decimal.Parse(results[0][q].String())
				if checked[options.Closed]++; err != nil || decimal.AgreeingDigits(got, decimal.MustParse(wants[k])) < 35 {
					t.Errorf("%v: %s is %.50s, want %s", row.Spec, q, results[0][q], wants[k])
				}
			}
		}
	}
	if checked[false] < 400 || checked[true] < 100 {
		t.Errorf("only %v values were checked", checked)
	}
}
