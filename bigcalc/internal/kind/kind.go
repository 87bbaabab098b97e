// Package kind is the seam between the loop that raises the precision and a kind
// of one-particle system, such as the trap.
//
// A kind is one package, with a function from a [Request] to a [Problem], and one
// line in bigcalc/kinds.go. It encloses the quantities at the precision that it is
// given. Rounding, retrying and the work limit are the loop's.
package kind

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A Request is rows that share their levels, and what is wanted of them.
type Request struct {
	Systems    []model.System
	Quantities []model.Quantity // each is defined for every row
	Method     plan.Method      // as the caller asked, so perhaps plan.Auto
	DigitBits  float64          // the correct bits that the results should have
}

// A Problem is a request that its kind has accepted and planned. Making one is cheap.
type Problem interface {
	// Start returns the method, which is never plan.Auto, and the first precision.
	Start() plan.Budget
	Cost(plan.Budget) plan.Cost
	Scales(plan.Budget) plan.Scales

	// Each of these runs the budget's method once, in the arithmetic of one, and
	// returns a row for each system. Whatever it truncates must shrink as the
	// precision of one grows.
	Fixed(ctx context.Context, one fixed.Ball, b plan.Budget) ([]observable.Row[fixed.Ball], error)
	Ball(ctx context.Context, one ball.Ball, b plan.Budget) ([]observable.Row[ball.Ball], error)
	Plain(ctx context.Context, one plain.Float, b plan.Budget) ([]observable.Row[plain.Float], error)
}

// A Refiner is a Problem that can improve its first budget by some real work, such
// as measuring the bits that will cancel.
type Refiner interface {
	Refine(context.Context, plan.Budget) (plan.Budget, error)
}

// A Prover is a Problem that can run in exact arithmetic. It is asked only about a
// row with a value near a tie or near zero.
type Prover interface {
	Prove(ctx context.Context, row int) (Facts, error)
}

// Facts are what exact arithmetic proves about one row.
type Facts struct {
	ZIsZero  bool
	Rational map[model.Quantity]*big.Rat // Z and sign by their absolute value
	Refused  map[model.Quantity]string   // why a quantity does not exist, where Z ≠ 0
	Beside   map[model.Quantity]Beside
}

// Beside says that a quantity is certainly above Near if Side is 1, and below it if
// Side is −1. It is [observable.Estimate]'s, for a Near that takes work to find.
type Beside struct {
	Near *big.Rat
	Side int
}
