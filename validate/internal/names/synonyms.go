package names

import (
	"slices"
	"strings"
	"sync"

	"github.com/beadref/beadref/model"
)

// These meanings are neither a parameter nor a quantity.
const (
	anyEnergy = "energy"
	anyHeat   = "heat"
	anyValue  = "value"
	errorBar  = "error"
	counter   = "counter"
)

// synonyms are written as squeeze leaves them.
var synonyms = map[string]string{
	"n":           "particles nparticles numparticles npart natoms nfermions nbosons numberofparticles nelectrons",
	"d":           "dim dims ndim dimension dimensions",
	"beads":       "p nbeads nbead numbeads nb slices nslices numslices timeslices trotter trotternumber ntau nt numberofbeads numberofslices nτ",
	"tau":         "beta β τ inversetemperature",
	"temperature": "temp kt kbt",
	"propagator":  "action",
	"xi":          "ξ",
	"omega":       "ω frequency omega0 ω0",
	"hbar-omega":  "ħω hw",
	"spring":      "springconstant",
	"mass":        "m0",
	"time-step":   "a dt dtau deltatau eps epsilon ε δτ dτ latticespacing spacing",
	"box":         "boxlength boxsize lbox",
	"theta":       "θ t/tf",

	"lnZ":        "logz ln(z) log(z)",
	"E_T":        "ethermo eth",
	"E_H":        "eham",
	"F":          "freeenergy",
	"S":          "entropy",
	"V":          "potential pot epot pe potentialenergy vpot",
	"K":          "kinetic kin ekin ek ke kineticenergy",
	"sign":       "sgn",
	"mu":         "μ chemicalpotential",
	"gap":        "energygap e1e0",
	"x2":         "xx xsq xsquared x*x x**2 q2",
	"x4":         "x**4",
	"gyration":   "rg2 rgsq rgyr2",
	"W2":         "wsq winding2",
	"superfluid": "superfluidfraction fs rhos/rho ρs/ρ",

	"corr":       "correlator correlation corrfunc g g(t) g(tau) g(τ) g(k) c(t) c(tau) c(τ) c(k) corr(t) corr(tau) corr(k) x(0)x(t) x(0)x(tau) x(0)x(τ) x(t)x(0) x(tau)x(0) x(τ)x(0)",
	"density":    "rho ρ dens n(x) rho(x) ρ(x) density(x)",
	"radial":     "n(r) rho(r) ρ(r) density(r) radial(r) radialdensity",
	"cycle":      "cycles cycle(k) p(k) p(l) pk pl pcycle cycleprobability",
	"occupation": "occ n(j) nj occupation(j) occupancy",

	anyEnergy: "e etot etotal totalenergy internalenergy energies total en",
	anyHeat:   "c cv specificheat heatcapacity",
	anyValue:  "mean result avg average",
	errorBar:  "err stderr sem se sigma errorbar yerr uncertainty unc standarderror σ ± + +/ pm",
	counter:   "step steps stepnr mcstep mdstep sweep sweeps mcs iter iteration it block blk bin time sample frame config cfg nstep istep isweep iblock",
}

// meanings maps each squeezed name to a key of the Spec, a quantity, or one of the constants above.
var meanings = sync.OnceValue(func() map[string]string {
	m := map[string]string{}
	for _, key := range model.SpecKeys() {
		m[squeeze(key)] = key
	}
	for _, q := range append(model.AllQuantities(), model.K, model.Mu, model.Gap, model.X, model.X2, model.X4, model.Pressure) {
		m[squeeze(string(q))] = string(q)
	}
	for meaning, others := range synonyms {
		m[squeeze(meaning)] = meaning
		for other := range strings.FieldsSeq(others) {
			m[other] = meaning
		}
	}
	m["potential"] = string(model.V) // as a column it is far more often the energy than the polynomial
	delete(m, counter)
	return m
})

var squeezer = strings.NewReplacer(" ", "", "_", "", "-", "", "<", "", ">", "", "⟨", "", "⟩", "", "{", "", "}", "", "^", "", "²", "2", "⁴", "4", "#", "")

// squeeze drops the letter case and the punctuation of a name, with the angle brackets of a mean.
func squeeze(name string) string { return strings.ToLower(squeezer.Replace(name)) }

var (
	// These words may stand before or after a quantity's name.
	meanWords      = strings.Fields("average mean avg ave av running")
	otherWords     = strings.Fields("estimator estimate est measured pimc pimd qmc mc simulation simulated sim numerical computed final")
	estimatorWords = strings.Fields("primitive prim centroidvirial virial cvir vir cv thermodynamic thermo therm td th")
)

// isBracketed reports whether a name has the angle brackets of a mean.
func isBracketed(name string) bool { return strings.ContainsAny(name, "<⟨") }

// isTransformed spots −ln Z and ⟨x⟩², which squeeze would take for ln Z and ⟨x²⟩.
func isTransformed(name string) bool {
	_, after, closed := strings.Cut(strings.Replace(name, "⟩", ">", 1), ">")
	return strings.HasPrefix(name, "-") || closed && strings.ContainsAny(after, "24²⁴") && strings.Trim(after, " ^*{}24²⁴") == ""
}

// IsRunningMeanOf reports whether a name that speaks of a mean may be that of another
// column. It is not if it names an estimator, and the other does not name the same.
func IsRunningMeanOf(mean, other string) bool {
	cores := undecorated(squeeze(mean), meanWords)
	return slices.Contains(cores, squeeze(other)) || slices.ContainsFunc(cores, func(core string) bool { return meanings()[core] != "" })
}

// meaningOf reads a name that has no unit.
func meaningOf(name string) string {
	squeezed := squeeze(name)
	switch meaning := meanings()[squeezed]; {
	case isTransformed(name):
		return ""
	case squeezed == "s" && isBracketed(name): // an entropy is no mean
		return string(model.Sign)
	case meaning != "":
		return meaning
	}
	// Brackets may hold the symbol of what stands before them, as in "Beads (N)".
	if parts := bracketPattern().FindStringSubmatch(name); parts != nil {
		if meaning := meanings()[squeeze(parts[1])]; len(parts[1]) > 2 && meaning != "" && (meaning == meanings()[squeeze(parts[2])] || slices.Contains(letters[parts[2]], meaning)) {
			return meaning
		}
	}
	// Round brackets may hold a decoration, as in "E (virial)". Nothing else loses them.
	plain := strings.ReplaceAll(strings.ReplaceAll(squeezed, "(", ""), ")", "")
	for _, core := range undecorated(plain, slices.Concat(meanWords, otherWords)) {
		if meaning := meanings()[core]; isQuantity(meaning) && core != plain {
			return meaning
		}
		for _, core := range undecorated(core, estimatorWords) {
			if core == plain && plain != squeezed {
				continue
			}
			if core == "t" {
				return string(model.K)
			}
			if meaning := meanings()[core]; slices.Contains([]string{anyEnergy, anyHeat, "E_T", "K"}, meaning) {
				return meaning
			}
		}
	}
	if quantities, err := model.ParseQuantities(name); err == nil && len(quantities) == 1 {
		return string(quantities[0])
	}
	return ""
}

// undecorated lists the name, and what is left of it without one of the words.
func undecorated(name string, words []string) []string {
	cores := []string{name}
	for _, word := range words {
		for _, cut := range []func(s, word string) (string, bool){strings.CutPrefix, strings.CutSuffix} {
			if core, found := cut(name, word); found && core != "" && (len(word) > 2 || core != "t") {
				cores = append(cores, core)
			}
		}
	}
	return cores
}

func isParameter(meaning string) bool { return new(model.Spec).Field(meaning) != nil }

func isFamily(q model.Quantity) bool {
	return slices.Contains([]model.Quantity{model.Corr, model.Density, model.Radial, model.Cycle, model.Occupation}, q)
}

func isQuantity(meaning string) bool {
	return meaning != "" && !isParameter(meaning) && meaning != anyValue && meaning != errorBar && meaning != counter
}

// Setting returns the key of the parameter that a line such as "beta = 4" gives,
// with its unit. Among free text only a name with one usual meaning is trusted,
// so the key is empty for N, n, d, T, a and dt.
func Setting(name string) (key string, unit Unit) {
	base, unit := SplitUnit(name)
	key = meaningOf(base)
	if !isParameter(key) || unit.Decade != 0 || len(base) == 1 && base != "P" || squeeze(base) == "dt" || key == "propagator" && squeeze(base) == "action" {
		return "", Unit{}
	}
	return physicalKey(key, unit), unit
}

// letters gives the parameters that a single letter may stand for.
var letters = map[string][]string{"N": {"n", "beads"}, "M": {"beads", "mass"}, "m": {"mass"}, "n": {"n"}, "d": {"d"}, "T": {"temperature", "tau"}, "w": {"omega"}}

// Suggests returns the keys that a name in free text may stand for, with those that Setting does not trust.
func Suggests(name string) []string {
	if key, _ := Setting(name); key != "" {
		return []string{key}
	}
	return letters[name]
}

// IsTau reports whether a name is τ itself, which is the time step where β is given too.
func IsTau(name string) bool {
	base, _ := SplitUnit(name)
	return squeeze(base) == "tau" || base == "τ"
}

// physicalKey reads a frequency with a unit as ħω.
func physicalKey(key string, unit Unit) string {
	if key == "omega" && unit.Energy != "" {
		return "hbar-omega"
	}
	return key
}

// IsCounter reports whether a column counts the steps of a run.
func IsCounter(name string) bool {
	name, _, _ = strings.Cut(strings.NewReplacer("[", "(", "{", "(").Replace(name), "(")
	return meanings()[squeeze(name)] == counter
}

// IsBareEstimator reports whether a name is that of an estimator alone, such as
// "virial", which may be the total energy or only its kinetic part.
func IsBareEstimator(name string) bool {
	return slices.Contains(strings.Fields("primitive prim virial vir centroidvirial thermo thermodynamic"), squeeze(name))
}

// MayBeEnergy reports whether a name is one that some people give to the energy.
func MayBeEnergy(name string) bool {
	base, _ := SplitUnit(name)
	return IsBareEstimator(base) || slices.Contains([]string{"h", "u", "t", "e0", "hamiltonian"}, squeeze(base)) || strings.Contains(squeeze(base), "energ")
}
