// Package bigcalc is the math/big twin: it computes the finite-bead quantities
// of a [model.System] and proves every digit.
//
// [Evaluate] certifies one system and [EvaluateAll] a sweep. [EvaluatePlain] runs
// the same formulas at a fixed number of bits and without a radius, to show what
// an ordinary multiple-precision program would get. All are safe for concurrent
// use.
package bigcalc
