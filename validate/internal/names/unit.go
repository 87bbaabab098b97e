package names

import (
	"math"
	"math/big"
	"regexp"
	"slices"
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
	// Quanta marks an energy that is said to be in ħω, which only a system in reduced units has.
	Quanta bool
	inAMU  bool // for a mass
}

// IsZero reports whether the unit names nothing.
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
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(string(u.Energy)+" and "+string(u.Length), " and "), " and "))
}

// In returns how many of the other unit's energy make one of this unit's, and the
// same for length. Where either names none, the ratio is 1.
func (u Unit) In(other Unit) (energy, length float64) {
	ratio := func(a, b *big.Rat) float64 {
		if a == nil || b == nil {
			return 1
		}
		x, _ := a.Quo(a, b).Float64()
		return x
	}
	return ratio(u.Energy.Joules(), other.Energy.Joules()), ratio(u.Length.Metres(), other.Length.Metres())
}

// Scale returns what brings a quantity in this unit to the units of a system.
func (u Unit) Scale(q model.Quantity, system model.System) float64 {
	energy, length := u.For(q).In(Unit{Energy: system.EnergyUnit(), Length: system.LengthUnit()})
	return energy * math.Pow(length, float64(LengthPower(q, system.Dimension())))
}

var (
	bracketPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.+?)\s*[\[({](.*)[\])}]$`) })
	lengthPattern  = sync.OnceValue(func() *regexp.Regexp {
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
	if parts := bracketPattern().FindStringSubmatch(name); parts != nil && parts[2] != "k" {
		if at := strings.LastIndex(name, " ["); at > 0 { // as in "corr(0.5) [nm^2]"
			parts = []string{"", name[:at], name[at+2 : len(name)-1]}
		}
		if unit, ok := ParseUnit(parts[2]); ok {
			return strings.TrimSpace(parts[1]), unit
		}
	}
	for at, r := range name {
		// After an underscore, a single letter is more often a label, as in E_k.
		if rest := name[min(at+1, len(name)):]; at > 0 && (r == '/' && rest != "k" || r == '_' && len(rest) > 1) {
			if unit, ok := ParseUnit(rest); ok {
				return strings.TrimSpace(name[:at]), unit
			}
		}
	}
	return name, Unit{}
}
