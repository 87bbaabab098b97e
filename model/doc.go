// Package model states the question that beadref answers: which particles, in
// which trap, box or well, at which temperature, cut into how many beads by which
// propagator. It holds exact rationals and evaluates nothing.
//
// Write a [Spec] as you would write the command's flags, then call
// [Spec.System] for one system or [Spec.Sweep] for the product of lists and
// ranges. Systems are immutable and safe for concurrent use.
package model
