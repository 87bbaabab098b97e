package golden

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

const (
	formatName    = "beadref-golden"
	latestVersion = 2
)

const (
	totalsConvention   = "Values are totals over all particles and include the zero-point energy. Derivatives are taken at a fixed number of beads."
	roundingConvention = "Each value is the true value rounded to nearest and lies within its radius of it. Where Z underflows use lnZ."
)

// conventions are part of each format version, word for word. They hold no comma
// or semicolon, so that a spreadsheet leaves them whole.
var conventions = [latestVersion + 1]map[string]string{
	1: {
		"units":     "hbar = m = k_B = 1 and tau = hbar*omega/(k_B T). Energies are in the row's energy-unit or else in hbar*omega. C and S are in k_B.",
		"constants": model.Constants,
		"totals":    totalsConvention,
		"rounding":  roundingConvention,
	},
	2: {
		"units": "A row with an energy-unit has its energies in that unit and its lengths in its length-unit or else in bohr. " +
			"Any other row has hbar = k_B = 1 and tau = 1/T and a mass of 1 unless it gives one. C and S are in k_B.",
		"constants": model.Constants + ". Exact SI h and c and N_A. CODATA 2022 bohr of 5.29177210544e-11 m and electron mass of 5.485799090441e-4 amu. One calorie is 4.184 J.",
		"totals": totalsConvention + " But x and x2 and x4 and gyration and corr and cycle are averages for one particle and x is the first axis. " +
			"Nor are mu and gap and superfluid totals.",
		"rounding": roundingConvention,
	},
}

var (
	specKeys = model.SpecKeys()
	// tenQuantities are those of version 1.
	tenQuantities = model.AllQuantities()
	firstUnits    = []string{"hartree", "eV", "meV", "K"}
)

// versionFor returns the first format version that can state the system and the quantities.
func versionFor(system model.System, quantities ...model.Quantity) int {
	spec := system.Spec()
	const number = "0123456789.+-/e"
	isFirstUnit := func(text string) bool {
		return strings.Trim(text, number) == "" || slices.ContainsFunc(firstUnits, func(unit string) bool { return strings.HasSuffix(text, unit) })
	}
	first := system.Kind() == model.Trap && spec.LengthUnit == "" && !hasNamedQuantity(quantities) &&
		isFirstUnit(spec.EnergyUnit) && isFirstUnit(spec.HbarOmega) && isFirstUnit(spec.Temperature) &&
		strings.Trim(spec.Tau+spec.Mass, number) == "" &&
		// A mass goes with a spring, and both with a physical temperature.
		(spec.Mass == "" || spec.Spring != "" && spec.EnergyUnit != "" && spec.Temperature != "")
	if first {
		return 1
	}
	return 2
}

// hasNamedQuantity reports whether any of the quantities is not among the ten.
func hasNamedQuantity(quantities []model.Quantity) bool {
	return slices.ContainsFunc(quantities, func(q model.Quantity) bool { return rank(q) == len(tenQuantities) })
}

func rank(q model.Quantity) int {
	if i := slices.Index(tenQuantities, q); i >= 0 {
		return i
	}
	return len(tenQuantities)
}

// A quantitySet gathers the quantities that rows give or refuse.
type quantitySet map[model.Quantity]bool

func (s quantitySet) add(row *Row) {
	for q := range row.Values {
		s[q] = true
	}
	for q := range row.Refused {
		s[q] = true
	}
}

func (s quantitySet) sorted() []model.Quantity { return slices.SortedFunc(maps.Keys(s), checksumOrder) }

// checksumOrder puts the ten first, and then the others by their bytes.
func checksumOrder(a, b model.Quantity) int {
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b))
}

// quantities lists those that the rows give or refuse, in the order of the checksum.
func quantities(rows ...Row) []model.Quantity {
	set := quantitySet{}
	for i := range rows {
		set.add(&rows[i])
	}
	return set.sorted()
}

// inReadingOrder sorts valid quantities so that each family runs along its argument.
func inReadingOrder(quantities []model.Quantity) []model.Quantity {
	return slices.SortedFunc(slices.Values(quantities), func(a, b model.Quantity) int {
		if order := cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Family(), b.Family())); order != 0 || a == b {
			return order
		}
		return a.Argument().Cmp(b.Argument())
	})
}
