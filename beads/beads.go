// Package beads answers "how many beads do I need?" from certified values.
package beads

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// Options steer [Advise].
type Options struct {
	Tolerance   float64          // relative to the continuum value
	Quantities  []model.Quantity // by default E_T and E_H
	NoWorkLimit bool
}

// Advice is the answer for one quantity.
//
// The error need not fall steadily with N, so Beads is not the first N within the
// tolerance. It is the N after the last one found outside it, among: every N up
// to 64, eight in each doubling from there to CheckedTo, and the 16 from Beads on.
// For corr(t) only the N that put a bead at the time t count, and "every N" is the
// first 64 of those.
type Advice struct {
	System   model.Spec     `json:"system"` // at that number of beads
	Quantity model.Quantity `json:"quantity"`
	// Beads is 0 if no N up to the limit of 10¹⁸ is enough.
	Beads         int64   `json:"beads,string"`
	RelativeError float64 `json:"relative_error"`
	// ForceEvaluations counts, for each particle and sweep, one for each distinct
	// potential stage and one more for each that has a gradient term.
	ForceEvaluations int64  `json:"force_evaluations,string"`
	Sign             string `json:"sign"` // the average sign there, to three digits
	CheckedTo        int64  `json:"checked_to,string"`
	// Lucky is a smaller N that is within the tolerance by accident, or 0.
	Lucky int64 `json:"lucky_beads,string"`
}

const (
	minTolerance = 1e-30
	maxBeads     = 1_000_000_000_000_000_000
	denseBeads   = 64
	denseAfter   = 16
	// typicalEvaluations is how many bead numbers one search looks at, and
	// evaluationsEach how many more for each quantity.
	typicalEvaluations = 300
	evaluationsEach    = 10
)

// Advise returns advice for each quantity, with the system's propagator. The
// system's own number of beads is ignored, and it must be a trap.
//
// A quantity that is exactly zero at N beads and in the continuum has no error there.
// The gyration is defined only on beads, so its value at 10¹⁸ stands for the continuum.
func Advise(ctx context.Context, system model.System, options Options) ([]Advice, error) {
	if !(options.Tolerance >= minTolerance && options.Tolerance < 1) {
		return nil, fmt.Errorf("--rtol: give a relative tolerance from %g up to 1, not %v", minTolerance, options.Tolerance)
	}
	if len(options.Quantities) == 0 {
		options.Quantities = []model.Quantity{model.ET, model.EH}
	}
	searches, err := newSearches(ctx, system, options)
	if err != nil {
		return nil, err
	}
	var all []Advice
	for _, q := range options.Quantities {
		advice, err := searches[q].advise(ctx, q)
		if err != nil {
			return nil, err
		}
		all = append(all, advice)
	}
	return all, nil
}

func (s *search) advise(ctx context.Context, q model.Quantity) (Advice, error) {
	advice := Advice{System: s.at(0), Quantity: q}
	if err := s.scan(ctx, q); err != nil {
		return advice, err
	}
	// Close in on the last failure, until the numbers just after it all pass.
	for {
		failing := s.lastFailure(q)
		if failing == s.last() {
			advice.CheckedTo = failing * s.stride
			return advice, nil
		}
		known := slices.Sorted(maps.Keys(s.errors))
		next, _ := slices.BinarySearch(known, failing+1)
		probes := []int64{failing + (known[next]-failing+1)/2}
		for n := failing + 1; known[next] == failing+1 && n <= min(failing+denseAfter, s.last()); n++ {
			probes = append(probes, n)
		}
		if err := s.evaluate(ctx, probes); err != nil {
			return advice, err
		}
		if known[next] == failing+1 && s.lastFailure(q) == failing {
			advice.Beads, advice.CheckedTo = (failing+1)*s.stride, known[len(known)-1]*s.stride
			if i := slices.IndexFunc(known[:next], func(n int64) bool { return s.passes(n, q) }); i >= 0 {
				advice.Lucky = known[i] * s.stride
			}
			return advice, s.describe(ctx, &advice)
		}
	}
}

// scan climbs the grid until it is well past the last failure, at a time step so
// small that the error's leading power of ε has taken over.
func (s *search) scan(ctx context.Context, q model.Quantity) error {
	var grid []int64
	for n := int64(1); n <= denseBeads; n++ {
		grid = append(grid, n)
	}
	for top := int64(denseBeads); ; {
		if err := s.evaluate(ctx, grid); err != nil {
			return err
		}
		if top == s.last() || top/8 > s.lastFailure(q) && float64(top*s.stride) > 8*s.phase {
			return nil
		}
		grid = grid[:0]
		for k := int64(1); k <= 8; k++ {
			grid = append(grid, min(top+top/8*k, s.last()))
		}
		top = grid[7]
	}
}

func (s *search) describe(ctx context.Context, advice *Advice) error {
	advice.System = s.at(advice.Beads)
	system, err := advice.System.System()
	if err != nil {
		return err
	}
	advice.RelativeError = s.errors[advice.Beads/s.stride][advice.Quantity]
	advice.ForceEvaluations = min(advice.Beads, math.MaxInt64/forcesPerBead(system.Propagator())) * forcesPerBead(system.Propagator())
	result, err := bigcalc.Evaluate(ctx, system, bigcalc.Options{Digits: 3, Quantities: []model.Quantity{model.Sign}, NoWorkLimit: s.engine.NoWorkLimit})
	advice.Sign = result.Values[model.Sign].Decimal
	return err
}

// forcesPerBead merges potential stages that touch, round the ring.
func forcesPerBead(p *model.Propagator) (forces int64) {
	stages := p.Stages()
	start := slices.IndexFunc(stages, func(s model.Stage) bool { return s.Kinetic })
	cost := int64(0)
	for i := range stages {
		switch stage := stages[(start+1+i)%len(stages)]; {
		case stage.Kinetic:
			forces, cost = forces+cost, 0
		case stage.Gradient.Sign() != 0:
			cost = 2
		case stage.Weight.Sign() != 0:
			cost = max(cost, 1)
		}
	}
	return forces
}

// at returns the system with n beads, or in the continuum for 0.
func (s *search) at(n int64) model.Spec {
	spec := s.spec
	if spec.Beads = "inf"; n > 0 {
		spec.Beads = strconv.FormatInt(n, 10)
	}
	return spec
}
