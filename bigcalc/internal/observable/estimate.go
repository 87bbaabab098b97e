// Package observable turns sums over exchanges into quantities, for any
// one-particle system and in any arithmetic.
package observable

import (
	"math/big"

	"github.com/beadref/beadref/model"
)

// A Row holds the quantities of one system, in the order asked for.
type Row[T any] struct {
	Estimates []Estimate[T]
	ZSign     int // the sign of Z, or 0 if it is not certain
}

// An Estimate is a quantity before it is rounded.
type Estimate[T any] struct {
	// Value encloses the quantity. If Exponential is set, the quantity is
	// Sign × e^Value, which may outgrow any exponent.
	Value       T
	Exponential bool
	Sign        int

	// Exact, if it is not nil, is the quantity, and Value is not used.
	Exact *big.Rat
	// Near may be nil. Otherwise the quantity is certainly above it if Side is 1,
	// and below it if Side is −1. That settles a tie at Near.
	Near *big.Rat
	Side int
	// Refused, if it is not empty, says why the quantity does not exist.
	Refused string
}

// Of returns the estimate that x encloses.
func Of[T any](x T) Estimate[T] { return Estimate[T]{Value: x} }

// SignedExp returns the estimate sign × e^x. The sign is 0 if it is not certain.
func SignedExp[T any](sign int, x T) Estimate[T] {
	return Estimate[T]{Value: x, Exponential: true, Sign: sign}
}

// Exactly returns the estimate of a quantity that is known to be r.
func Exactly[T any](r *big.Rat) Estimate[T] { return Estimate[T]{Exact: r} }

// Refuse returns the estimate of a quantity that does not exist.
func Refuse[T any](reason string) Estimate[T] { return Estimate[T]{Refused: reason} }

// Refusal says why q, which is estimate k, does not exist, if it does not.
func (r Row[T]) Refusal(k int, q model.Quantity) string {
	if r.ZSign < 0 && (q == model.LnZ || q == model.F || q == model.S) {
		return "Z is negative, so it has no real logarithm"
	}
	return r.Estimates[k].Refused
}
