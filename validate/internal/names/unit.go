package names

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/beadref/beadref/model"
)

// A Unit names the units of energy and of length that a value is measured in.
// Their powers follow from the quantity. Either may be empty, for the system's own.
type Unit struct {
	Energy model.EnergyUnit
	Length model.LengthUnit
	// Assumed marks a code's default, which yields to --energy-unit and to reduced units.
	Assumed bool
	// Quanta marks an energy that is said to be in ħω.
	Quanta bool
	// Decade is a power of ten that is part of the unit, as −6 is for µHa.
	Decade int
	inAMU  bool // for a mass
}

// IsZero reports whether the unit names no physical unit.
func (u Unit) IsZero() bool { return u.Energy == "" && u.Length == "" }

// Suffix returns what to write after a number of this unit, in the flag of a key.
func (u Unit) Suffix(key string) string {
	switch {
	case key == "mass" && u.inAMU:
		return "amu"
	case key == "box":
		return string(u.Length)
	case key == "temperature" || key == "hbar-omega":
		return string(u.Energy)
	case (key == "tau" || key == "time-step") && u.Energy != "":
		return "/" + string(u.Energy)
	}
	return ""
}

// IsLength reports whether the unit of a quantity holds a length.
func IsLength(q model.Quantity) bool { return LengthPower(q, 1) != 0 }

// LengthPower returns the power of length in the unit of a quantity, in d dimensions.
func LengthPower(q model.Quantity, d int) int {
	return map[model.Quantity]int{model.X: 1, model.X2: 2, model.Gyration: 2, model.Corr: 2, model.X4: 4,
		model.Density: -1, model.Radial: -d, model.Pressure: -d}[q.Family()]
}

// For keeps the part of the unit that a quantity has, as it must for "a.u.".
func (u Unit) For(q model.Quantity) Unit {
	if !q.IsEnergy() && q != model.Pressure {
		u.Energy, u.Quanta = "", false
	}
	if !IsLength(q) {
		u.Length = ""
	}
	return u
}

func (u Unit) String() string {
	text := strings.TrimSuffix(strings.TrimPrefix(string(u.Energy)+" and "+string(u.Length), " and "), " and ")
	if u.Decade != 0 {
		text = "1e" + strconv.Itoa(u.Decade) + " " + text
	}
	return strings.TrimSpace(text)
}

// In returns how many of the other unit make one of this, for a quantity in d
// dimensions. An energy or a length that either leaves open is taken to be the same.
func (u Unit) In(other Unit, q model.Quantity, d int) float64 {
	ratio := func(a, b *big.Rat) float64 {
		if a == nil || b == nil {
			return 1
		}
		x, _ := a.Quo(a, b).Float64()
		return x
	}
	return math.Pow10(u.Decade-other.Decade) * ratio(u.Energy.Joules(), other.Energy.Joules()) *
		math.Pow(ratio(u.Length.Metres(), other.Length.Metres()), float64(LengthPower(q, d)))
}

// Quantum returns ħω in the system's unit, if it is a trap with one frequency.
func Quantum(system model.System) (size float64, ok bool) {
	squares := system.OmegaSquared()
	if squares == nil || slices.ContainsFunc(squares, func(square *big.Rat) bool { return square.Cmp(squares[0]) != 0 }) {
		return 1, false
	}
	square, _ := squares[0].Float64()
	return math.Sqrt(square), true
}

// Scale returns what brings a quantity in this unit to the units of a system.
func (u Unit) Scale(q model.Quantity, system model.System) float64 {
	scale := u.For(q).In(Unit{Energy: system.EnergyUnit(), Length: system.LengthUnit()}, q, system.Dimension())
	if u.For(q).Quanta {
		quantum, _ := Quantum(system)
		scale *= quantum
	}
	return scale
}

var (
	bracketPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.+?)\s*[\[({](.*)[\])}]$`) })
	// A name may be scaled, as in "10^3 E", or its unit may be, as in "E (×10^-3 eV)". A
	// power of the other sign is read both ways, and so is not read at all.
	scaledName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:1e\+?(\d\d?)\s*[×·*]?\s*(\D.*)|(.+?)\s*[×·*]\s*1e\+?(\d\d?)(\s.*)?)$`)
	})
	scaledUnit = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:(?:[×x]\s*)?1e(-\d\d?)|1e\+?(\d\d?))(?:\s+(.+))?$`)
	})
	prefixedUnit = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:(?:[µμu]|mu ?|micro)(Ha|E_?h|[hH]artree|eV)|m(Ry|K))$`)
	})
	lengthPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:1?/)?(a0|a_0|[^\d^*²³⁴⁻]+)[-\d^*{}²³⁴⁻¹]*$`)
	})
)

// ParseUnit reads a unit such as meV, Å^2, 1/nm or K/bohr^3. The reduced units ħω
// and k_B name no unit of energy or length.
func ParseUnit(text string) (unit Unit, ok bool) {
	text = strings.TrimSpace(text)
	if slices.Contains([]string{"hw", "ħω", "ℏω", "hbaromega", "hbarw", "kb"}, strings.ReplaceAll(squeeze(text), "*", "")) {
		return Unit{Quanta: squeeze(text) != "kb"}, true
	}
	if slices.Contains([]string{"amu", "u", "da", "dalton"}, strings.ToLower(text)) {
		return Unit{inAMU: true}, true
	}
	if parts := prefixedUnit().FindStringSubmatch(text); parts != nil {
		unit.Energy, _ = model.ParseEnergyUnit(parts[1] + parts[2])
		unit.Decade = map[bool]int{true: -6, false: -3}[parts[1] != ""]
		return unit, true
	}
	unit.Energy, _ = model.ParseEnergyUnit(text)
	for _, inverse := range []string{strings.TrimPrefix(text, "1/"), strings.TrimSuffix(text, "^-1"), strings.TrimSuffix(text, "⁻¹")} {
		if unit.Energy == "" {
			unit.Energy, _ = model.ParseEnergyUnit(inverse)
		}
	}
	if energy, rest, found := strings.Cut(text, "/"); found && unit.Energy == "" && energy != "1" && energy != "" {
		if unit.Energy, _ = model.ParseEnergyUnit(energy); unit.Energy == "" {
			return Unit{}, false
		}
		length, _ := ParseUnit(rest)
		return Unit{Energy: unit.Energy, Length: length.Length}, length.Length != ""
	}
	if parts := lengthPattern().FindStringSubmatch(text); parts != nil && parts[1] != "a" {
		unit.Length, _ = model.ParseLengthUnit(parts[1])
	}
	return unit, !unit.IsZero()
}

// SplitUnit takes a known unit off a name such as "E [meV]", "x2 (Å^2)", "E/K" or
// "E_meV". Other brackets stay, as in corr(0.5) and f_1[5].
func SplitUnit(name string) (base string, unit Unit) {
	name = strings.TrimSpace(name)
	if parts := scaledName().FindStringSubmatch(name); parts != nil && !strings.ContainsAny(parts[3], "([") {
		base, unit = splitNamedUnit(parts[2] + parts[3] + parts[5])
		power, _ := strconv.Atoi(parts[1] + parts[4]) // two digits
		unit.Decade -= power
	} else {
		base, unit = splitNamedUnit(name)
	}
	if short, found := strings.CutSuffix(base, "/k_B"); found && unit.Energy == model.Kelvin {
		return short, unit
	}
	return base, unit
}

// parseScaledUnit also reads a power of ten, alone or before a unit.
func parseScaledUnit(text string) (unit Unit, ok bool) {
	parts := scaledUnit().FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return ParseUnit(text)
	}
	unit, ok = ParseUnit(parts[3])
	power, _ := strconv.Atoi(parts[1] + parts[2]) // two digits
	unit.Decade += power
	return unit, ok || parts[3] == ""
}

func splitNamedUnit(name string) (base string, unit Unit) {
	if parts := bracketPattern().FindStringSubmatch(name); parts != nil && parts[2] != "k" {
		if at := strings.LastIndex(name, " ["); at > 0 { // as in "corr(0.5) [nm^2]"
			parts = []string{"", name[:at], name[at+2 : len(name)-1]}
		}
		if unit, ok := parseScaledUnit(parts[2]); ok && (!unit.IsZero() || !isFamily(model.Quantity(parts[1]))) {
			return strings.TrimSpace(parts[1]), unit
		}
	}
	for at, r := range name {
		// After an underscore, a single letter is more often a label, as in E_k.
		if rest := name[min(at+1, len(name)):]; at > 0 && (r == '/' && rest != "k" || r == '_' && len(rest) > 1) {
			if unit, ok := parseScaledUnit(rest); ok {
				return strings.TrimSpace(name[:at]), unit
			}
		}
	}
	for _, joint := range []string{" in ", ", "} {
		if base, rest, found := strings.Cut(name, joint); found {
			if unit, ok := ParseUnit(rest); ok {
				return base, unit
			}
		}
	}
	return name, Unit{}
}
