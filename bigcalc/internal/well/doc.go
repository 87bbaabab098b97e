// Package well encloses the cycle traces of one particle in a polynomial well, at a
// finite number of beads.
//
// # The objects
//
// On one axis, with ε = τ/N, a step of the propagator is a ring of q factors
// f_l(x) = e^(−P_l(x)), where P_l is a polynomial, joined by Gaussian links G_s of
// variance s (ring.go). Factor 0 stands on the main bead. The step is the operator
//
//	S = √f_0 K √f_0,    K = G_(s_0) f_1 G_(s_1) … f_(q−1) G_(s_(q−1)),
//
// and a cycle of k particles has the trace (Tr S^M)^d, with M = kN. Derivatives in τ
// and averages are the same integral over all beads, with polynomials inserted on a
// few of them.
//
// # The proof
//
// Each step bounds the distance to the one before, and adds it to the radius.
//
//  1. Every integral over a bead becomes a sum over a grid of n points. That turns S
//     into an n × n matrix A. The spacing and the ends of the grid are bounded in
//     quadrature.go, with the help of peak.go, and discretisation.go carries those
//     bounds round the ring.
//  2. A and its derivatives are formed in fixed point, without their tiny outer
//     bands (transfer.go). Package band bounds the rounding and what is dropped.
//  3. Only the largest eigenvalues of A are found. Their residual is measured, and a
//     count of pivots bounds all the others (spectrum.go).
//  4. Traces become sums over those eigenvalues, with a bound on the states that are
//     left out (sums.go).
//  5. traces.go, density.go and hamiltonian.go say which sums make each trace.
//
// Newton's recursion then gives the quantities (rows.go). The grid and the
// eigenvectors are guesses, from packages plan and candidate, and every bound holds
// whatever they are.
//
// ‖X‖ is the operator norm, ‖X‖_F the Frobenius norm, and ‖X‖₁ the trace norm, for
// which |Tr X| ≤ ‖X‖₁ and ‖XY‖₁ ≤ ‖X‖₁·‖Y‖.
package well
