package model_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func TestCanonicalSpelling(t *testing.T) {
	for given, want := range map[string]string{
		"n=1e2 beads=8.0 tau=0.10":                                                     "n=100 d=1 beads=8 tau=0.1 propagator=pa statistics=fermi",
		"n=6+4 beads=INF tau=2/6 xi=1.0 omega=1,1 coupling=0":                          "n=6+4 d=2 beads=inf tau=1/3 propagator=pa statistics=bose",
		"n=2 beads=1e18 tau=1e-100 xi=-1/4 omega=1,2.50":                               "n=2 d=2 beads=1000000000000000000 tau=1e-100 propagator=pa xi=-0.25 omega=1,2.5",
		"n=2 beads=2 tau=1e12 propagator=v(0.5)t(1)v(1/2,0)":                           "n=2 d=1 beads=2 tau=1000000000000 propagator=pa statistics=fermi",
		"n=2 beads=2 temperature=17.4_kelvin hbar-omega=3_meV":                         "n=2 d=1 beads=2 propagator=pa statistics=fermi temperature=17.4K hbar-omega=3meV energy-unit=meV",
		"n=2 beads=2 temperature=3.K spring=1e-8 mass=2":                               "n=2 d=1 beads=2 propagator=pa statistics=fermi temperature=3K spring=1e-8 mass=2 energy-unit=hartree",
		"n=2 beads=2 tau=1 hbar-omega=1e-4Ha energy-unit=eV":                           "n=2 d=1 beads=2 tau=1 propagator=pa statistics=fermi hbar-omega=0.0001hartree energy-unit=eV",
		"n=1 beads=32 time-step=1/4 mass=1":                                            "n=1 d=1 beads=32 tau=8 propagator=pa statistics=fermi",
		"n=1 tau=8 time-step=0.25 spring=3":                                            "n=1 d=1 beads=32 tau=8 propagator=pa statistics=fermi spring=3 mass=1",
		"n=1 beads=4 time-step=250/Ha hbar-omega=9_cm^-1 mass=2u propagator=primitive": "n=1 d=1 beads=4 tau=1000/hartree propagator=pa statistics=fermi hbar-omega=9cm-1 mass=2amu energy-unit=cm-1",
		"n=4 box=3,4Å mass=4amu temperature=2K twist=0":                                "n=4 d=2 beads=inf propagator=pa statistics=fermi temperature=2K mass=4amu energy-unit=K length-unit=angstrom box=3,4angstrom",
		"n=4 rs=2 theta=1/4 twist=0,1/2":                                               "n=4 d=2 beads=inf propagator=pa statistics=fermi energy-unit=hartree twist=0,0.5 rs=2 theta=0.25",
		"n=1 beads=4 tau=1 potential=(x^2-1)^2/3":                                      "n=1 d=1 beads=4 tau=1 propagator=pa statistics=fermi potential=1/3*x^4-2/3*x^2+1/3",
	} {
		system := testsystems.System(t, given)
		if system.String() != want || testsystems.Must(t, system.Spec()).Spec() != system.Spec() {
			t.Errorf("%s became %v, want %s", given, system, want)
		}
	}
}

func TestNumbersSurviveTheirSpelling(t *testing.T) {
	fractions := rapid.Custom(func(t *rapid.T) *big.Rat {
		x := big.NewRat(rapid.Int64Range(1, 1e12).Draw(t, "numerator"), 1)
		for _, prime := range []int64{2, 5} {
			power := new(big.Int).Exp(big.NewInt(prime), big.NewInt(rapid.Int64Range(0, 40).Draw(t, "power")), nil)
			x.Quo(x, new(big.Rat).SetInt(power))
		}
		return x.Quo(x, big.NewRat(rapid.SampledFrom([]int64{1, 1, 3}).Draw(t, "divisor"), 1))
	})
	for seed := range 500 {
		want := fractions.Example(seed)
		system := testsystems.System(t, "n=1 beads=1 tau="+want.String())
		if spelled, _ := new(big.Rat).SetString(system.Spec().Tau); system.Tau().Cmp(want) != 0 || spelled.Cmp(want) != 0 {
			t.Fatalf("%v became %v, spelled %s", want, system.Tau(), system.Spec().Tau)
		}
	}
}

// The polynomials are those that the paper and the literature print.
func TestPropagatorPolynomials(t *testing.T) {
	for name, want := range map[string]string{
		"pa": "[0/1 1/2] [1/1]",
		"ti": "[0/1 1/2 1/24] [1/1]",
		"4a": "[0/1 1/2 1/24 1/864] [1/1 1/6 1/144]",
	} {
		if got := fmt.Sprint(testsystems.System(t, "n=1 beads=1 tau=1 propagator="+name).Propagator().Polynomials()); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

// One hartree is 315775.02480398 K and 27.211386245981 eV, 219474.63136314 cm⁻¹ and
// 6579.6839204999 THz (CODATA 2022), or 2625.4996395 kJ/mol and 627.5094741 kcal/mol.
func TestUnits(t *testing.T) {
	for pairs, want := range map[string]string{
		"temperature=1K hbar-omega=1Ha":                "315775.0248040",
		"temperature=1eV spring=4 mass=1":              "27.2113862",
		"tau=6 hbar-omega=2meV":                        "3.0000000",
		"temperature=0.5":                              "2.0000000",
		"temperature=1Ha hbar-omega=1K energy-unit=au": "1.0000000",
		"temperature=1cm-1 spring=1 mass=1":            "219474.6313631",
		"temperature=1THz spring=1 mass=1":             "6579.6839205",
		"temperature=1kJ/mol spring=1 mass=1":          "2625.4996395",
		"temperature=1kcal/mol spring=1 mass=1":        "627.5094741",
		"temperature=4mHa hbar-omega=1Ry":              "125.0000000",
		"tau=1000/Ha hbar-omega=10mHa":                 "1.0000000",
	} {
		if got := testsystems.System(t, "n=1 beads=1 "+pairs).Tau().FloatString(7); got != want {
			t.Errorf("%s: τ = %s, want %s", pairs, got, want)
		}
	}
}

func TestSweeps(t *testing.T) {
	sweep := testsystems.Sweep(t, "n=3:1:-2 beads=4,inf temperature=0.1:0.35:0.1K hbar-omega=1K propagator=pa,V(1/2,1/48)_T(1)_V(1/2,1/48)")
	var rows []string
	for i := range sweep.Len() {
		system, err := sweep.At(i)
		if err != nil {
			t.Fatal(err)
		}
		spec := system.Spec()
		rows = append(rows, strings.Join([]string{spec.Propagator, spec.Beads, spec.Temperature, spec.N}, " "))
	}
	if len(rows) != 24 || !slices.Equal(rows[:3], []string{"pa 4 0.1K 3", "pa 4 0.1K 1", "pa 4 0.2K 3"}) || rows[23] != "ti inf 0.3K 1" {
		t.Errorf("%q", rows)
	}
	if got := sweep.Varying(); !slices.Equal(got, []string{"n", "beads", "propagator", "temperature"}) {
		t.Errorf("varying: %v", got)
	}
	if _, err := sweep.At(24); err == nil {
		t.Error("a row past the end exists")
	}
}

func TestKeysIgnoreOnlySpelling(t *testing.T) {
	key := func(pairs string) string {
		return testsystems.System(t, "n=2+1 beads=inf tau=2 omega=1,2 "+pairs).Key()
	}
	for pairs, same := range map[string]bool{
		"n=1+2": true, "omega=2,1": true, "propagator=4a": true, "xi=-1": true, "tau= temperature=0.5": true,
		"n=3": false, "beads=2": false, "tau=3": false, "omega=1,3": false, "xi=1": false, "coupling=1": false, "hbar-omega=1K": false,
	} {
		if (key(pairs) == key("")) != same {
			t.Errorf("%s: the same is not %v", pairs, same)
		}
	}
}

func TestRefusals(t *testing.T) {
	limits := map[string]string{
		"n=1e15": "at most 10000000", "n=9000000+9000000": "in all", "d=17": "at most 16", "beads=1e19": "at most",
		"tau=1e13": "1e-100 to 1e12", "tau=1e-101": "1e-100 to 1e12", "tau=1e999999999": "exponent", "tau=1:1e18": "rows",
		"n=1:2000 tau=1:2000": "rows", "xi=1e9": "magnitude", "omega=1e30": "every axis", "tau=0." + strings.Repeat("1", 2000): "characters",
		"box=1e-20": "every axis", "potential=x^14": "degree is 14", "mass=1e99": "out of range",
		"propagator=" + strings.Repeat("T(1)", 1e6): "stages",
	}
	others := map[string]string{
		"n=": "give -n", "beads=": "give --beads", "tau=": "give --tau", "n=0": "not a count", "n=1.5": "not a count", "n=1:3:0.5": "not a count",
		"n=1:2+1": "mixes", "n=1,2": "one system", "tau=0": "not positive", "tau=nan": "not a finite", "tau=inf": "not a finite", "tau=1/0": "divides by zero",
		"tau=.-5": "not a finite", "tau=0x10": "not a finite", "tau=1:2:0": "step 0", "tau=2:1": "empty", "tau=1,": "not a finite", "statistics=anyon": "choose from",
		"propagator=V(1)_T(1)": "palindrome", "propagator=V(1/3)_T(1)_V(1/3)": "sum to 1", "propagator=5b": "use pa, 4a, ti",
		"propagator=V(1/2,-1)_T(1)_V(1/2,-1) tau=8": "ζ ≤ 1", "propagator=T(1/2)_V(1,-8)_T(1/2) tau=8": "ζ ≤ 1",
		"coupling=-1/2": "unbound", "omega=1,2 d=3": "conflicts with --omega", "omega=0": "not positive",
		"temperature=1K": "--tau conflicts with --temperature", "xi=1 statistics=bose": "--statistics conflicts with --xi",
		"hbar-omega=1K spring=1 mass=1": "--hbar-omega conflicts with --spring", "tau= temperature=1K spring=1": "--mass",
		"tau= temperature=1K": "size of the trap", "tau=2Ha": "1000/Ha",
		"box=4 omega=2": "--box conflicts with --omega", "rs=1 coupling=1": "--rs conflicts with --coupling", "potential=x^4 spring=1": "--potential conflicts with --spring",
		"twist=0.5": "periodic box", "box=4 twist=3.14": "in turns", "box=1,2 d=3": "conflicts with --box", "box=1,2 twist=0,0,0.1": "2 axes", "box=4nm": "give --mass",
		"box=4nm mass=1": "1000/Ha", "box=1nm,2bohr mass=1 tau=1/K": "one unit", "box=1ft mass=1": "unknown unit", "mass=1kg spring=1": "write amu", "tau= theta=1": "goes with --rs",
		"time-step=0.3 beads=": "not a whole number", "time-step=0.3": "contradict", "time-step=1 beads=inf tau=": "no time step", "potential=x^4 beads=inf": "4a and many beads",
		"statistics=distinguishable": "write boltzmann", "propagator=Suzuki-Chin": "half the number of beads",
		"tau= temperature=1 hbar-omega=1K": "unit too", "hbar-omega=3": "unit too",
		"hbar-omega=3MeV": "write meV", "hbar-omega=3erg": "unknown unit", "energy-unit=eV": "size of the trap",
	}
	for _, group := range []map[string]string{limits, others} {
		for pairs, want := range group {
			_, err := testsystems.Spec("n=2 beads=4 tau=1 " + pairs).System()
			if _, isLimit := limits[pairs]; err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, model.ErrLimit) != isLimit || len(err.Error()) > 400 {
				t.Errorf("%.50s: got %.400v, want %q", pairs, err, want)
			}
		}
	}
}

func FuzzSpec(f *testing.F) {
	f.Add("6+4", "4,inf", "0.5:2:1/3", "V(1/2,1/48) T(1) V(1/2,1/48)", "1,2", "")
	f.Add("1:3", "2", "", "4a", "", "10:20:5 kelvin")
	f.Fuzz(func(t *testing.T, n, beads, tau, propagator, omega, temperature string) {
		sweep, err := model.Spec{N: n, Beads: beads, Tau: tau, Propagator: propagator, Omega: omega, Temperature: temperature, HbarOmega: "1meV"}.Sweep()
		if err != nil {
			return
		}
		if system, err := sweep.At(sweep.Len() - 1); err == nil {
			if again, err := system.Spec().System(); err != nil && !errors.Is(err, model.ErrLimit) || err == nil && again.Key() != system.Key() {
				t.Errorf("%v does not read back: %v", system, err)
			}
		}
	})
}

func Example() {
	sweep, err := model.Spec{N: "4", Beads: "8,inf", Tau: "1/2"}.Sweep()
	if err != nil {
		panic(err)
	}
	for i := range sweep.Len() {
		fmt.Println(sweep.At(i))
	}
	// Output:
	// n=4 d=1 beads=8 tau=0.5 propagator=pa statistics=fermi <nil>
	// n=4 d=1 beads=inf tau=0.5 propagator=pa statistics=fermi <nil>
}
