package validate

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/runinput"
)

// rivals lists, for a key, the others that say the same thing in another way.
var rivals = map[string][]string{
	"tau": {"temperature"}, "temperature": {"tau"},
	"statistics": {"xi"}, "xi": {"statistics"},
	"hbar-omega": {"spring", "mass"}, "spring": {"hbar-omega"},
}

// gives reports whether a spec settles a key, itself or by a rival.
func gives(spec model.Spec, key string) bool {
	return *spec.Field(key) != "" || key == "mass" && spec.HbarOmega != "" ||
		slices.ContainsFunc(rivals[key], func(rival string) bool { return rival != "mass" && *spec.Field(rival) != "" })
}

// readInput fills in, from the run's input, what the flags leave open.
func (s *session) readInput(ctx context.Context) (err error) {
	if s.input, err = runinput.Read(ctx, s.Input.Content); err != nil {
		return err
	}
	flags := s.System
	for _, key := range model.SpecKeys() {
		if !gives(flags, key) {
			*s.System.Field(key) = *s.input.Spec.Field(key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.input.Lacks)) {
		if !gives(s.System, key) {
			return errors.New(s.input.Lacks[key])
		}
	}
	if n, err := strconv.Atoi(s.System.N); err == nil && 1 < s.input.Bosons && s.input.Bosons < n && n-s.input.Bosons < 1e4 {
		s.System.N = strconv.Itoa(s.input.Bosons) + strings.Repeat("+1", n-s.input.Bosons)
	}
	if s.input.IsPimdB && flags.D == "" {
		s.note("d = 3 is assumed, as pimd-b is compiled by default; give -d for another.")
	}
	return nil
}

// inUnit asks for a physical system's energies in a unit, unless flags chose one.
func inUnit(spec model.Spec, unit string) model.Spec {
	if known, err := model.ParseEnergyUnit(unit); err == nil && gives(spec, "spring") {
		spec.EnergyUnit = cmp.Or(spec.EnergyUnit, string(known))
	}
	return spec
}
