package model

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Quantity is something that can be computed for a [System]. Its value is its
// name in flags and files.
type Quantity string

// The quantities. Energies are in the system's energy unit; specific heats and
// the entropy are in k_B. All are totals over the particles.
const (
	Z    Quantity = "Z"    // partition function
	LnZ  Quantity = "lnZ"  // its logarithm
	ET   Quantity = "E_T"  // thermodynamic energy, −d ln Z/dτ at fixed N
	EH   Quantity = "E_H"  // Hamiltonian energy, ⟨Ĥ⟩ in the N-bead density matrix
	CT   Quantity = "C_T"  // dE_T/dT at fixed N
	CH   Quantity = "C_H"  // dE_H/dT at fixed N
	F    Quantity = "F"    // free energy, −ln Z/τ
	S    Quantity = "S"    // entropy, ln Z + τ E_T
	V    Quantity = "V"    // potential energy on the main beads
	Sign Quantity = "sign" // average sign, Z(ξ)/Z(−ξ) for ξ < 0, else 1
)

// Quantities that are asked for by name. x is the first axis, and lengths are in
// the system's length unit. [System.Undefined] says where one has no meaning.
const (
	K          Quantity = "K"          // kinetic energy, E_T − V
	Mu         Quantity = "mu"         // chemical potential, F(n) − F(n − 1)
	Gap        Quantity = "gap"        // ln(λ₀/λ₁)/τ, from the two largest eigenvalues of one particle's density matrix on the first axis
	X          Quantity = "x"          // ⟨x⟩ of one particle
	X2         Quantity = "x2"         // ⟨x²⟩
	X4         Quantity = "x4"         // ⟨x⁴⟩
	Gyration   Quantity = "gyration"   // mean square distance of a particle's beads from their centroid
	Pressure   Quantity = "pressure"   // in a box, 2E/(d·volume)
	W2         Quantity = "W2"         // in a box, the mean square winding number, summed over the axes
	Superfluid Quantity = "superfluid" // in a box, the superfluid fraction from the windings
)

// Families of quantities. Each needs an argument, as in "density(0.5)": see [Quantity.At].
const (
	Corr       Quantity = "corr"       // ⟨x(0) x(tτ)⟩ along a world line, for t from 0 to 1
	Density    Quantity = "density"    // particles per length at x
	Radial     Quantity = "radial"     // particles per volume at the distance r
	Cycle      Quantity = "cycle"      // the chance that a given particle lies on an exchange cycle of length k
	Occupation Quantity = "occupation" // particles in the state with j quanta on the first axis, and none on the others
)

var (
	namedQuantities = append(AllQuantities(), K, Mu, Gap, X, X2, X4, Gyration, Pressure, W2, Superfluid)
	families        = []Quantity{Corr, Density, Radial, Cycle, Occupation}
)

const quantityChoice = "Z, lnZ, E_T, E_H, C_T, C_H, F, S, V and sign, which are 'all'; K, mu, gap, x, x2, x4, gyration, pressure, W2 and superfluid; " +
	"and corr(t), density(x), radial(r), cycle(k) and occupation(j)"

// AllQuantities lists the ten thermodynamic quantities, in the order of output.
// The others are asked for by name.
func AllQuantities() []Quantity { return []Quantity{Z, LnZ, ET, EH, CT, CH, F, S, V, Sign} }

// DefaultQuantities lists those that are computed when none is named.
func DefaultQuantities() []Quantity { return []Quantity{Z, LnZ, ET, EH, CT, CH} }

// IsEnergy reports whether q is measured in the system's energy unit.
func (q Quantity) IsEnergy() bool {
	return q == ET || q == EH || q == F || q == V || q == K || q == Mu || q == Gap
}

// At returns the member of the family q that has this argument.
func (q Quantity) At(argument *big.Rat) Quantity {
	return q + "(" + Quantity(formatRational(argument)) + ")"
}

// Family returns q without its argument.
func (q Quantity) Family() Quantity {
	family, _, _ := strings.Cut(string(q), "(")
	return Quantity(family)
}

// Argument returns the argument of q, or nil if it has none.
func (q Quantity) Argument() *big.Rat {
	_, text, ok := strings.Cut(string(q), "(")
	if !ok {
		return nil
	}
	argument, _ := parseRational(strings.TrimSuffix(text, ")"))
	return argument
}

// Check returns an error unless q is a quantity, spelled as [ParseQuantities] spells it.
func (q Quantity) Check() error {
	if slices.Contains(namedQuantities, q) {
		return nil
	}
	family, argument := q.Family(), q.Argument()
	switch {
	case !slices.Contains(families, family):
		return fmt.Errorf("unknown quantity %s; choose from %s", quote(string(q)), quantityChoice)
	case argument == nil:
		return fmt.Errorf("%s needs an argument in brackets: a number, a list or a range, such as %[1]s(1) or %[1]s(%s)", family, exampleRanges[family])
	case family.At(argument) != q:
		return fmt.Errorf("the quantity %s is spelled %s", quote(string(q)), quote(string(family.At(argument))))
	}
	return checkArgument(family, argument)
}

var exampleRanges = map[Quantity]string{Corr: "0:1:1/8", Density: "-3:3:0.1", Radial: "0:3:0.1", Cycle: "1:4", Occupation: "0:4"}

func checkArgument(family Quantity, argument *big.Rat) error {
	size, rule := new(big.Rat).Abs(argument), ""
	switch counts := family == Cycle || family == Occupation; {
	case family == Corr && (argument.Sign() < 0 || size.Cmp(big.NewRat(1, 1)) > 0):
		rule = "the time t is a fraction of the whole path, from 0 to 1; a lag of k beads out of N is k/N"
	case family == Radial && argument.Sign() < 0:
		rule = "the distance r cannot be negative"
	case family == Cycle && (!argument.IsInt() || argument.Sign() <= 0):
		rule = "the length k of a cycle is a whole number from 1 up"
	case family == Occupation && !argument.IsInt():
		rule = "the number j of a state is a whole number"
	case counts && size.Cmp(big.NewRat(MaxParticles, 1)) > 0:
		return limitError(fmt.Sprintf("the argument of %s must be at most %d", family, MaxParticles))
	case argument.Sign() != 0 && !scaleBounds.contains(size):
		return limitError(fmt.Sprintf("the argument of %s must be 0, or of a size from %v", family, scaleBounds))
	default:
		return nil
	}
	return fmt.Errorf("%s: %s", quote(string(family.At(argument))), rule)
}

// ParseQuantities reads a list such as "lnZ,E_T", "all" or "x2,density(-3:3:0.1)",
// in any letter case. It keeps the order and drops repeats.
func ParseQuantities(list string) ([]Quantity, error) {
	var chosen []Quantity
	seen := map[Quantity]bool{}
	for item := range items(list) {
		more, err := parseQuantity(item)
		if err != nil {
			return nil, err
		}
		for _, q := range more {
			if !seen[q] {
				chosen, seen[q] = append(chosen, q), true
			}
		}
		if len(chosen) > MaxQuantities {
			return nil, errTooManyQuantities
		}
	}
	return chosen, nil
}

var errTooManyQuantities = limitError(fmt.Sprintf("a row holds at most %d quantities; use a larger step, or split the request", MaxQuantities))

// parseQuantity reads one name, with all its arguments.
func parseQuantity(item string) ([]Quantity, error) {
	name, arguments, hasArguments := strings.Cut(item, "(")
	name = strings.TrimSpace(name)
	if strings.EqualFold(item, "all") {
		return AllQuantities(), nil
	}
	q := Quantity(name)
	for _, known := range slices.Concat(namedQuantities, families) {
		if strings.EqualFold(name, string(known)) {
			q = known
		}
	}
	arguments, closed := strings.CutSuffix(arguments, ")")
	switch {
	case hasArguments && slices.Contains(namedQuantities, q):
		return nil, fmt.Errorf("%s takes no argument", q)
	case hasArguments && !closed:
		return nil, fmt.Errorf("%s does not end with a closing bracket", quote(item))
	case !closed || !slices.Contains(families, q):
		return []Quantity{q}, q.Check()
	}
	var members []Quantity
	for text := range items(arguments) {
		p, err := parseProgression(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", q, err)
		}
		if len(members)+p.count > MaxQuantities {
			return nil, errTooManyQuantities
		}
		for i := range p.count {
			if err := checkArgument(q, p.at(i)); err != nil {
				return nil, err
			}
			members = append(members, q.At(p.at(i)))
		}
	}
	return members, nil
}
