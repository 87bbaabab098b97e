package model

import (
	"fmt"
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

// AllQuantities lists every quantity, in the order of output.
func AllQuantities() []Quantity { return []Quantity{Z, LnZ, ET, EH, CT, CH, F, S, V, Sign} }

// DefaultQuantities lists those that are computed when none is named.
func DefaultQuantities() []Quantity { return []Quantity{Z, LnZ, ET, EH, CT, CH} }

// IsEnergy reports whether q is measured in the system's energy unit.
func (q Quantity) IsEnergy() bool { return q == ET || q == EH || q == F || q == V }

// ParseQuantities reads a list such as "lnZ,E_T" or "all", in any letter case.
// It keeps the order and drops repeats.
func ParseQuantities(list string) ([]Quantity, error) {
	var chosen []Quantity
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		known := false
		for _, q := range AllQuantities() {
			if strings.EqualFold(name, string(q)) || strings.EqualFold(name, "all") {
				known = true
				if !slices.Contains(chosen, q) {
					chosen = append(chosen, q)
				}
			}
		}
		if !known {
			return nil, fmt.Errorf("unknown quantity %s; choose from %v, or all", quote(name), AllQuantities())
		}
	}
	return chosen, nil
}
