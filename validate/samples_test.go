package validate

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

func openSamples(t *testing.T, pattern string) (files []File) {
	names, _ := filepath.Glob(filepath.Join("..", "..", "shared", "samples", pattern))
	if names == nil {
		t.Skipf("%s is another code's output, which is not part of the project, and is absent", pattern)
	}
	for _, name := range names {
		file, err := os.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { file.Close() })
		files = append(files, File{name, file})
	}
	return files
}

// The verdicts and the exact values are those published with the samples. Where
// they give no verdict, only the exact values are checked.
func TestRealOutput(t *testing.T) {
	const tutorial = "beads=32 temperature=17.4K spring=1.21647924e-8 mass=1 "
	for _, c := range []struct {
		files, flags string
		want         Verdict
		exact        []float64
		says         string // in the first hint, or in the error
	}{
		{"ipi/bosons3_iso_30K_P4.*", "", Pass, []float64{856.353e-6, 856.353e-6, 0.432227, 1044.335e-6}, ""},
		{"ipi/dist3_iso_17.4K_P4.*", "", Pass, []float64{17.29291e-3}, ""},
		{"ipi/dist3_iso_17.4K_P4.*", "beads=inf energy-unit=meV", Fail, []float64{17.72551}, "beads"},
		{"ipi/dist3_iso_8.7K_P4_suzukichin.*", "", Pass, []float64{507.982e-6}, ""},
		{"ipi/dist3_iso_17.4K_P4_fixcom.*", "", Fail, []float64{635.503e-6}, "fixcom"},
		{"ipi/dist3_iso_17.4K_P4_fixcom.out", "n=3 beads=4 temperature=17.4K hbar-omega=3meV", Fail, nil, "fixcom"},
		{"ipi/too_short.out", "n=4 statistics=bose beads=4 temperature=17.4K hbar-omega=3meV", Inconclusive, nil, "run longer"},
		{"ipi-settings/offset.*", "", Pass, []float64{17.29291e-3}, ""},
		{"ipi-tutorial/3dist.out", tutorial + "n=3", Pass, []float64{651.1407e-6}, ""},
		{"ipi-tutorial/2bosons1dist.out", tutorial + "n=2+1 statistics=bose", Pass, []float64{623.2182e-6}, ""},
		{"ipi-tutorial/3bosons.out", tutorial + "n=3 statistics=bose", Pass, []float64{580.0987e-6}, ""},
		{"ipi-tutorial/3bosons.out", tutorial + "n=3 statistics=boltzmann", Fail, nil, ""},
		{"pimd-b/bosonic_factorial_harmonic.*", "", Pass, []float64{146.966}, ""},
		{"pimd-b/bosonic_factorial_harmonic.out", "n=3 statistics=bose beads=8 temperature=5.802K hbar-omega=3meV", Pass, []float64{146.966}, ""},
		{"pimd-b/dist_harmonic.*", "", "", []float64{393.380}, ""},
		{"lammps/electron/log.lammps*", "", Pass, []float64{635.40e-6}, ""},
		{"lammps/variants/multi/log.lammps.0", "beads=4", Pass, []float64{635.40e-6}, ""},
		{"lammps/variants/norm/log.lammps.0", "beads=4", Pass, []float64{635.40e-6}, ""},
		{"lammps/variants/print/log.lammps.0", "beads=4", Pass, []float64{635.40e-6}, ""},
		{"lammps/variants/time/log.lammps.0", "beads=4", Pass, []float64{635.40e-6}, ""},
		{"lammps/langevin_bosonic_excerpt.log", "", "", []float64{565.523e-6}, ""},
		{"delmaestro/gsf_window5/ce-estimator-*", "", "", []float64{8.99782}, ""},
		{"delmaestro/gsf_window5/ce-virial-*", "", "", nil, "Virial Window of 5"},
		{"delmaestro/li_broughton/ce-*", "", Fail, []float64{9.06909}, ""},
	} {
		t.Run(c.files, func(t *testing.T) {
			t.Parallel()
			options := Options{System: testsystems.Spec(c.flags), Open: func(name string) (io.ReadCloser, error) { return os.Open(name) }}
			report, err := Run(t.Context(), openSamples(t, c.files), options)
			if refused := c.want == "" && c.exact == nil; refused || err != nil {
				if !refused || !strings.Contains(fmt.Sprint(err), c.says) {
					t.Error(err)
				}
				return
			}
			if c.want != "" && report.Verdict != c.want || c.says != "" && !strings.Contains(report.Hints[0], c.says) {
				t.Errorf("%s, with %q", report.Verdict, report.Hints)
			}
			for i, want := range c.exact {
				if got, _ := strconv.ParseFloat(report.Checks[i].Reference, 64); math.Abs(got/want-1) > 8e-6 {
					t.Errorf("reference %d is %v, want %v", i, got, want)
				}
			}
		})
	}
}

func TestARealTable(t *testing.T) {
	for flags, want := range map[string]Verdict{"tau=8": Pass, "tau=7.5": Fail} {
		options := Options{System: testsystems.Spec("n=1 " + flags), Columns: []string{"beads", "E_T", "E_T_err"}}
		if report, err := Run(t.Context(), openSamples(t, "tables/energy_vs_beads.txt"), options); err != nil || report.Verdict != want {
			t.Errorf("%s: %+v, %v", flags, report, err)
		}
	}
}
