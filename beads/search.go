package beads

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A search remembers the relative errors at the bead numbers that it has tried.
type search struct {
	spec      model.Spec
	engine    bigcalc.Options
	tolerance float64
	phase     float64 // ωτ of the stiffest mode
	continuum map[model.Quantity]*decimal.Number
	// errors lacks a quantity where it does not exist, or the propagator diverges.
	errors map[int64]map[model.Quantity]float64
}

func newSearch(ctx context.Context, system model.System, options Options) (*search, error) {
	s := &search{
		spec: system.Spec(), tolerance: options.Tolerance,
		engine:    bigcalc.Options{Digits: int(-1.5*math.Log10(options.Tolerance)) + 12, Quantities: options.Quantities, NoWorkLimit: options.NoWorkLimit},
		continuum: map[model.Quantity]*decimal.Number{}, errors: map[int64]map[model.Quantity]float64{},
	}
	limit, err := s.at(0).System()
	if err != nil {
		return nil, err
	}
	if _, err := bigcalc.Estimate(model.List{limit}, bigcalc.Options{Quantities: []model.Quantity{model.Sign}, NoWorkLimit: options.NoWorkLimit}); err != nil {
		return nil, err
	}
	if each, err := bigcalc.Estimate(model.List{limit}, s.engine); err != nil {
		return nil, err
	} else if each > time.Hour/typicalEvaluations && !options.NoWorkLimit {
		return nil, fmt.Errorf("%w: the search would take about %.3g hours, and the work limit is 1 hour; try fewer particles, or pass --no-work-limit",
			model.ErrLimit, each.Hours()*typicalEvaluations)
	}
	result, err := bigcalc.Evaluate(ctx, limit, s.engine)
	if err != nil {
		return nil, err
	}
	for _, q := range options.Quantities {
		if reason := result.Refused[q]; reason != "" {
			return nil, fmt.Errorf("%s has no continuum value: %s", q, reason)
		}
		s.continuum[q] = decimal.MustParse(result.Values[q].Decimal)
	}
	stiffest, _ := slices.MaxFunc(limit.OmegaSquared(), (*big.Rat).Cmp).Float64()
	coupling, _ := limit.Coupling().Float64()
	tau, _ := limit.Tau().Float64()
	s.phase = tau * math.Sqrt(stiffest+max(coupling, 0)*float64(limit.Particles()))
	return s, nil
}

// evaluate fills in the bead numbers that are new.
func (s *search) evaluate(ctx context.Context, beads []int64) error {
	var systems model.List
	for _, n := range beads {
		if s.errors[n] != nil {
			continue
		}
		s.errors[n] = map[model.Quantity]float64{}
		// The continuum is valid, so an error here is a propagator that diverges.
		if system, err := s.at(n).System(); err == nil {
			systems = append(systems, system)
		}
	}
	return bigcalc.EvaluateAll(ctx, systems, s.engine, func(result bigcalc.Result) error {
		for q, value := range result.Values {
			s.errors[result.System.Beads()][q] = decimal.Ratio(decimal.Difference(decimal.MustParse(value.Decimal), s.continuum[q]), s.continuum[q])
		}
		return nil
	})
}

func (s *search) passes(n int64, q model.Quantity) bool {
	relative, exists := s.errors[n][q]
	return exists && math.Abs(relative) <= s.tolerance
}

// lastFailure returns the largest N tried that is outside the tolerance, or 0.
func (s *search) lastFailure(q model.Quantity) (last int64) {
	for n := range s.errors {
		if n > last && !s.passes(n, q) {
			last = n
		}
	}
	return last
}
