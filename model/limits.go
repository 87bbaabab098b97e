package model

import (
	"errors"
	"fmt"
)

// Limits on a request. A later release may raise them.
const (
	MaxParticles  = 10_000_000
	MaxDimension  = 16
	MaxDigits     = 100_000
	MaxRows       = 1_000_000
	MaxQuantities = 10_000 // in one row
)

const (
	maxBeads          = 1_000_000_000_000_000_000
	maxSpecies        = 1000
	maxStages         = 65
	maxStageBits      = 4096 // all numerators and denominators of one propagator
	maxNumberLength   = 1000
	maxNumberExponent = 1000
)

// bounds is a closed interval of decades, 10^low to 10^high.
type bounds struct{ low, high int }

var (
	tauBounds = bounds{-100, 12}
	// phaseBounds holds ωτ on each axis: the range of τ, with room for any
	// ordinary frequency at either end.
	phaseBounds = bounds{-106, 15}
	xiBounds    = bounds{-100, 6}
	// scaleBounds holds a mass and a side of a box.
	scaleBounds = bounds{-30, 30}
	// ratioBounds holds r_s and θ.
	ratioBounds = bounds{-9, 9}
)

// ErrLimit is wrapped by every error that refuses a request for its size.
var ErrLimit = errors.New("past a limit")

func limitError(what string) error { return fmt.Errorf("%w: %s", ErrLimit, what) }
