package beads

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A search remembers the relative errors at the bead numbers that it has tried. It
// tries only multiples of its stride, and counts in strides.
type search struct {
	spec      model.Spec
	engine    bigcalc.Options
	tolerance float64
	stride    int64
	phase     float64 // ωτ of the stiffest mode
	continuum map[model.Quantity]*decimal.Number
	// errors lacks a quantity where it does not exist, or the propagator diverges.
	errors map[int64]map[model.Quantity]float64
}

// last returns the largest number of strides.
func (s *search) last() int64 { return maxBeads / s.stride }

// strideOf returns the fewest beads on which q exists: corr(t) needs a whole tN.
func strideOf(q model.Quantity) (int64, error) {
	if q.Family() != model.Corr {
		return 1, nil
	}
	stride := q.Argument().Denom()
	if stride.Cmp(big.NewInt(maxBeads/denseBeads)) > 0 {
		return 0, fmt.Errorf("%w: %.60s falls on a bead only with far too many beads; give the time as a simple fraction, such as 1/3", model.ErrLimit, q)
	}
	return stride.Int64(), nil
}

// newSearches returns the search of each quantity. Those of one stride share theirs.
func newSearches(ctx context.Context, system model.System, options Options) (map[model.Quantity]*search, error) {
	switch {
	case system.IsZero():
		return nil, errors.New("the system is empty; make one with model.Spec")
	case system.Kind() == model.Box:
		return nil, errors.New("in a periodic box the free propagator is exact, so any number of beads gives the continuum value, if your code sums over windings")
	case system.Kind() == model.Well:
		return nil, errors.New("a well has no certified continuum value to measure the error from; " +
			"watch it converge with eval --beads 8,16,32,64, beside --propagator 4a with many beads")
	}
	shared := search{
		spec: system.Spec(), tolerance: options.Tolerance,
		engine: bigcalc.Options{Digits: int(-1.5*math.Log10(options.Tolerance)) + 12, Quantities: options.Quantities, NoWorkLimit: options.NoWorkLimit},
	}
	if err := shared.findContinuum(ctx); err != nil {
		return nil, err
	}
	byStride, searches := map[int64]*search{}, map[model.Quantity]*search{}
	for _, q := range options.Quantities {
		stride, err := strideOf(q)
		if err != nil {
			return nil, err
		}
		s := byStride[stride]
		if s == nil {
			s = new(shared)
			s.stride, s.errors, s.engine.Quantities = stride, map[int64]map[model.Quantity]float64{}, nil
		}
		s.engine.Quantities = append(s.engine.Quantities, q)
		byStride[stride], searches[q] = s, s
	}
	return searches, nil
}

// findContinuum checks the work that lies ahead, and sets the values to measure from.
func (s *search) findContinuum(ctx context.Context) error {
	limit, err := s.at(0).System()
	if err != nil {
		return err
	}
	if _, err := bigcalc.Estimate(model.List{limit}, bigcalc.Options{Quantities: []model.Quantity{model.Sign}, NoWorkLimit: s.engine.NoWorkLimit}); err != nil {
		return err
	}
	each, err := bigcalc.Estimate(model.List{limit}, s.engine)
	if err != nil {
		return err
	}
	if hours := each.Hours() * float64(typicalEvaluations+evaluationsEach*len(s.engine.Quantities)); hours > 1 && !s.engine.NoWorkLimit {
		return fmt.Errorf("%w: the search would take about %.3g hours, and the work limit is 1 hour; try fewer particles or quantities, or pass --no-work-limit", model.ErrLimit, hours)
	}
	stiffest, _ := slices.MaxFunc(limit.OmegaSquared(), (*big.Rat).Cmp).Float64()
	coupling, _ := limit.Coupling().Float64()
	tau, _ := limit.Tau().Float64()
	s.phase = tau * math.Sqrt(stiffest+max(coupling, 0)*float64(limit.Particles()))

	result, err := bigcalc.Evaluate(ctx, limit, s.engine)
	if err != nil {
		return err
	}
	s.continuum = map[model.Quantity]*decimal.Number{}
	for _, q := range s.engine.Quantities {
		source := result
		if q == model.Gyration {
			if source, err = s.finestGyration(ctx); err != nil {
				return err
			}
		}
		if reason := source.Refused[q]; reason != "" {
			return fmt.Errorf("%s has no continuum value: %s", q, reason)
		}
		s.continuum[q] = decimal.MustParse(source.Values[q].Decimal)
	}
	return nil
}

// finestGyration evaluates it on the most beads. There it differs from its limit by
// about (1 + (ωτ)²)/N² relatively, which must be negligible beside the tolerance.
func (s *search) finestGyration(ctx context.Context) (bigcalc.Result, error) {
	if (1+s.phase*s.phase)/maxBeads/maxBeads > s.tolerance/1e4 {
		return bigcalc.Result{}, fmt.Errorf("%w: even 1e18 beads do not give the limit of the gyration to this tolerance; raise --rtol or the temperature", model.ErrLimit)
	}
	finest, err := s.at(maxBeads).System()
	if err != nil {
		return bigcalc.Result{}, err
	}
	options := s.engine
	options.Quantities = []model.Quantity{model.Gyration}
	return bigcalc.Evaluate(ctx, finest, options)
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
		if system, err := s.at(n * s.stride).System(); err == nil {
			systems = append(systems, system)
		}
	}
	return bigcalc.EvaluateAll(ctx, systems, s.engine, func(result bigcalc.Result) error {
		for q, value := range result.Values {
			s.errors[result.System.Beads()/s.stride][q] = relativeError(decimal.MustParse(value.Decimal), s.continuum[q])
		}
		return nil
	})
}

// relativeError is 0 between two zeros, and infinite if only the limit is zero.
func relativeError(value, limit *decimal.Number) float64 {
	switch difference := decimal.Difference(value, limit); {
	case difference.Sign() == 0:
		return 0
	case limit.Sign() == 0:
		return math.Inf(1)
	default:
		return decimal.Ratio(difference, limit)
	}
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
