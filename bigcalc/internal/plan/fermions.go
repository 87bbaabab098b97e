package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// fermionCircle puts the circle where the mean particle number is n − 1/2. The half
// keeps the chemical potential of a cold, closed shell beside its last level. In the
// middle of the gap, single particles and holes would outweigh their pairs by 1/√b,
// and the specific heat would cancel by as much.
func fermionCircle(ctx context.Context, modes Modes, n, prec float64) (Circle, outline, error) {
	guess, _ := modes.chemicalPotential(n)
	var s *survey
	var mu, variance float64
	for cut, found := max(guess+surveyMargin+modes[0].Phase, 0), false; !found; cut += max(modes[0].Phase, cut/32, 0.3) {
		var err error
		if s, err = newSurvey(ctx, modes, n, cut); err != nil {
			return Circle{}, outline{}, err
		}
		mu, variance, found = s.solve(n - 0.5)
	}
	// The pivot is the first level above the chemical potential, or the Fermi level.
	c := Circle{modes: modes, Pivot: make([]int64, len(modes)), SeriesBits: uint(prec), AngleBits: uint(prec)}
	if len(s.levels) > 0 {
		i, _ := slices.BinarySearchFunc(s.levels, min(mu, 0), func(l surveyed, e float64) int { return cmp.Compare(l.energy-s.origin, e) })
		c.base = s.levels[min(i, len(s.levels)-1)].energy
		if err := c.findPivot(); err != nil {
			return c, outline{}, err
		}
	}
	c.LogFugacity = mu + (s.origin - c.base)
	o, tilt, angles := fermionOutline(modes, n, prec, s.origin+mu, variance)
	c.LogInner, c.LogOuter, c.Angles = -tilt, tilt, angles
	return c, o, nil
}

// findPivot looks for a level at the energy c.base.
func (c *Circle) findPivot() error {
	return gas.Walk{
		Axes:   c.modes.axes(),
		Singly: func(k []int64) bool { return c.modes.energy(k) <= c.base },
		Level: func(k []int64, _ int64) error {
			if c.modes.energy(k) == c.base {
				copy(c.Pivot, k)
			}
			return nil
		},
		Cones: func([]int64, int64, int) error { return nil },
	}.Run()
}

// maxLogTilt keeps the two radii from adding many levels when the variance is small.
const maxLogTilt = 3

// fermionOutline aims Bennett's estimate of the aliases, exp(σ²(e^t − 1 − t) − tM), at 2^−prec.
func fermionOutline(modes Modes, n, prec, mu, variance float64) (o outline, tilt float64, angles int64) {
	target := prec*math.Ln2 + 4
	tilt = min(math.Log1p(math.Sqrt(2*target/variance)), maxLogTilt)
	angles = int64((variance*(math.Expm1(tilt)-tilt)+target)/tilt+2) | 1
	widest := math.Acos(max(1-target/variance, -1))
	return outline{modes, false, n, prec, mu - tilt, mu + tilt, 3 + float64(angles)*widest/(2*math.Pi), widest, sharedSpan(variance)}, tilt, angles
}
