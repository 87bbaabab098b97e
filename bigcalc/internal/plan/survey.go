package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// surveyMargin is how far above the guessed chemical potential a survey lists levels.
const surveyMargin = 0.2

// alternating holds the signs 1, −1, 1, …, damped so that their sum with y, y², …
// converges quickly up to y = 1 (Cohen, Rodriguez Villegas and Zagier).
var alternating = func() (weights [12]float64) {
	n := float64(len(weights))
	scale := math.Cosh(n * math.Acosh(3))
	b, c := -1.0, -scale
	for i := range weights {
		k := float64(i)
		c = b - c
		weights[i], b = c/scale, b*(k+n)*(k-n)/((k+0.5)*(k+1))
	}
	return weights
}()

// A survey is the spectrum in float64: a list of the levels below a cut, and power
// sums of the others.
type survey struct {
	modes  Modes
	levels []surveyed // ascending
	cut    float64
	// logSums[j−1] = ln Σ e^(−j(energy − cut)), over the states above the cut.
	logSums [len(alternating)]float64
	// The Fermi level if it is listed, and otherwise the cut. Chemical potentials are
	// counted from it, since in the cold a float64 could not tell them from it.
	origin float64
}

type surveyed struct{ energy, states float64 }

func newSurvey(ctx context.Context, modes Modes, n, cut float64) (*survey, error) {
	s := &survey{modes: modes, cut: cut, origin: cut}
	tips := make([][len(s.logSums)]float64, int(modes.dimension())+1)
	err := gas.Walk{
		Axes:   modes.axes(),
		Singly: func(k []int64) bool { return modes.energy(k) < cut },
		Level: func(k []int64, states int64) error {
			s.levels = append(s.levels, surveyed{modes.energy(k), float64(states)})
			return ctx.Err()
		},
		Cones: func(k []int64, cones int64, free int) error {
			weight, power := math.Exp(cut-modes.energy(k)), float64(cones)
			for i := range s.logSums {
				power *= weight
				tips[free][i] += power
			}
			return nil
		},
	}.Run()
	for i := range s.logSums {
		// The trace stands in front, since it may overflow. Each fixed axis takes its part back.
		j, total, free := float64(i+1), 0.0, 0
		for _, mode := range modes {
			for range mode.Axes {
				free++
				total = total*-math.Expm1(-j*mode.Phase) + tips[free][i]
			}
		}
		s.logSums[i] = math.Log(total) + modes.logTrace(j)
	}
	slices.SortFunc(s.levels, func(a, b surveyed) int { return cmp.Compare(a.energy, b.energy) })
	for _, l := range s.levels {
		if n -= l.states; n <= 0 {
			s.origin = l.energy
			break
		}
	}
	return s, err
}

// solve finds the chemical potential of n particles by bisection. It fails if that
// lies above the cut.
func (s *survey) solve(n float64) (mu, variance float64, found bool) {
	// Fermi's occupation is below Boltzmann's, which gives the lower end.
	low := math.Log(n) - s.modes.logTrace(1) - s.origin
	high := min(s.cut-s.origin, math.Log(2*n)+2)
	if s.cut == 0 {
		high = min(high, low+2)
	} else {
		low = max(low, -60)
	}
	if mean, _ := s.occupy(high); mean < n {
		return 0, 0, false
	}
	for range 60 {
		var mean float64
		mu = (low + high) / 2
		if mean, variance = s.occupy(mu); math.Abs(mean-n) < 0.1*math.Sqrt(variance) {
			break
		}
		if mean > n {
			high = mu
		} else {
			low = mu
		}
	}
	return mu, variance, true
}

// occupy returns the mean particle number, and its variance.
func (s *survey) occupy(mu float64) (mean, variance float64) {
	for _, l := range s.levels {
		if x := l.energy - s.origin - mu; x < -40 {
			mean += l.states
		} else {
			p := 1 / (1 + math.Exp(x))
			mean, variance = mean+l.states*p, variance+l.states*p*(1-p)
		}
	}
	for i, logSum := range s.logSums {
		j := float64(i + 1)
		term := alternating[i] * math.Exp(logSum+j*(mu-(s.cut-s.origin)))
		mean, variance = mean+term, variance+j*term
	}
	return mean, variance
}
