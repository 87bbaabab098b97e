package golden

import (
	"bytes"
	"context"
	"embed"
	"fmt"
)

//go:embed tables/*.json
var shippedFiles embed.FS

// An Entry describes a shipped table.
type Entry struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

// Shipped lists the tables that [Load] can open.
func Shipped() []Entry {
	return []Entry{
		{"paper-figure-1", "4 fermions, pa with 8 beads and the continuum, T from 0.05 to 3"},
		{"paper-figure-2", "50 fermions, pa and 4a with 4, 8, 16 beads and the continuum, τ to 10"},
		{"paper-figure-3", "100 fermions, likewise"},
		{"small-fermions", "1 to 6 fermions in d = 1, 2, 3: systems that a new code can simulate"},
		{"float64-collapse", "100 fermions in d = 1, 2, 3 from τ = 1e-4 to 100, and n = 1 to 99 at τ = 1"},
		{"bosons", "2 to 8 bosons in d = 1, 2, 3"},
		{"boltzmann", "2 to 8 particles without exchange"},
		{"fictitious", "identical particles with ξ = ±1/2, ±0.2 and −2"},
		{"species", "two species of fermions, and bosons beside a distinguishable particle"},
		{"anisotropic", "fermions and bosons in traps with unequal frequencies"},
		{"interacting", "fermions and bosons with an attractive or repulsive harmonic pair potential"},
		{"electron-gas", "14, 33 and 66 fermions in a periodic box, polarised or not, θ from 1/16 to 16"},
		{"bose-gas", "8 and 64 bosons in a periodic box, through their condensation, with the superfluid fraction"},
		{"physical-units", "3 and 4 particles at ħω = 3 meV, in kelvin and hartree"},
		{"structure", "1 to 6 particles in a trap: K, mu, gap, moments, correlators, densities, cycles and occupations"},
		{"wells", "1 to 3 particles in quartic, anharmonic and double wells, with 4 to 64 beads"},
	}
}

// Load opens a shipped table by its name.
func Load(name string) (*Table, error) {
	text, err := shippedFiles.ReadFile("tables/" + name + ".json")
	if err != nil {
		return nil, fmt.Errorf("no shipped table is named %.40q; see 'beadref golden list'", name)
	}
	return Read(context.Background(), bytes.NewReader(text))
}
