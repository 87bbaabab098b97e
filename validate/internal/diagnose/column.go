package diagnose

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/beadref/beadref/model"
)

// A column holds what one estimator measured, on any number of systems.
type column struct {
	name   string
	family model.Quantity
	kinds  []guess // the likeliest first
	failed bool
}

// A guess is an estimator that a column may hold, and the chance that it does.
type guess struct {
	kind   Estimator
	chance float64
}

func (e Estimator) String() string {
	return [...]string{"unknown", "primitive", "virial", "centroid virial", "twice the potential"}[e]
}

var (
	centroidName  = regexp.MustCompile(`centroid|cvir|(^|[^a-z])[ek]?cve?([^a-z]|$)`)
	virialName    = regexp.MustCompile(`vir`)
	primitiveName = regexp.MustCompile(`prim|therm|barker|(^|[^a-z])[ek]?t[dh]([^a-z]|$)`)
	potentialName = regexp.MustCompile(`^2(\.0*)?\s*\*\s*\w+$`)
)

// guessKinds takes an energy's estimator from its code, or else from its name.
func guessKinds(o *observation) []guess {
	switch name := strings.ToLower(o.Column); {
	case o.quantity != model.ET && o.quantity != model.K:
		return []guess{{Unknown, 1}}
	case o.Estimator != Unknown:
		return []guess{{o.Estimator, 1}}
	case centroidName.MatchString(name):
		return []guess{{CentroidVirial, 1}}
	case virialName.MatchString(name):
		return []guess{{Virial, 0.7}, {CentroidVirial, 0.3}}
	case primitiveName.MatchString(name):
		return []guess{{Primitive, 1}}
	case potentialName.MatchString(name):
		return []guess{{TwicePotential, 0.9}, {Primitive, 0.05}, {CentroidVirial, 0.05}}
	}
	return []guess{{Primitive, 0.43}, {Virial, 0.42}, {CentroidVirial, 0.15}}
}

// assignColumns groups the observations. Two names for one quantity are two
// estimators only if some system has both: N_2 and N_8 of a wide table are one.
func assignColumns(all []*observation) {
	type key struct {
		family     model.Quantity
		reweighted bool
		estimator  Estimator
		name       string
	}
	type place struct {
		run        *run
		quantity   model.Quantity
		reweighted bool
	}
	first, several := map[place]string{}, map[model.Quantity]bool{}
	for _, o := range all {
		at := place{o.run, o.Quantity, o.Reweighted}
		if name, seen := first[at]; seen && name != o.Column {
			several[o.Quantity.Family()] = true
		}
		first[at] = o.Column
	}
	columns := map[key]*column{}
	for _, o := range all {
		k, kinds := key{family: o.Quantity.Family(), reweighted: o.Reweighted}, guessKinds(o)
		if len(kinds) < 3 {
			k.estimator = kinds[0].kind
		}
		if several[k.family] {
			k.name = o.Column
		}
		name := cmp.Or(o.Column, string(k.family))
		if columns[k] == nil {
			columns[k] = &column{name: name, family: k.family, kinds: kinds}
		} else if columns[k].name != name {
			columns[k].name = string(k.family)
		}
		o.column = columns[k]
		o.column.failed = o.column.failed || o.Failed
	}
}

func columnOf(o *observation) *column { return o.column }

func runOf(o *observation) *run { return o.run }

// measuresSize reports whether the column is, in a trap, a multiple of ⟨x²⟩, so that
// any bias of the sampling shifts it by the same fraction as the others that are.
func (c *column) measuresSize() bool {
	return c.family == model.V || c.family == model.X2 || c.kinds[0].kind == Virial || c.kinds[0].kind == TwicePotential
}

func (c *column) isCurve() bool {
	return c.family == model.Corr || c.family == model.Density || c.family == model.Radial || c.family == model.Cycle || c.family == model.Occupation
}

// and joins phrases as "a, b and c".
func and(phrases []string) string {
	if last := len(phrases) - 1; last > 0 {
		return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
	}
	return strings.Join(phrases, "")
}

// namesOf lists the first few columns.
func namesOf(columns []*column) string {
	names := distinct(columns, func(c *column) string { return c.name })
	if len(names) > 4 {
		names = append(names[:3], "others")
	}
	return and(names)
}
