package exchange

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// condensed returns how far positive's recursion has to go: to the largest count, or
// for bosons in an isotropic trap to an m past which further particles only join the
// condensate. They then change each coefficient of the jet by at most change × Q_m.
//
// Level k has g_k states. Let G_j be the level sum of j bosons of which none is in the
// lowest state, so that Q_n = Σ_(j≤n) G_j, and
//
//	G(z) = Σ_j G_j z^j = Π_(k≥1) (1 − z b^k e^(δk))^(−g_k).
//
// Write |G| for its value at δ = 0. Let β = √b and L = (d + 1)/(1 − β)^(d+2). Let Λ be at
// least ln(|G(1/β)|/|G(1)|), and let η = β^m e^Λ.
//
// Claim: if η ≤ 1/2, each coefficient of Σ_(j>m) G_j is at most 2ηL² Q_m.
//
//  1. No coefficient of a G_j is negative, and β^(m−j) ≥ 1 for j > m. So the sum is at most
//     β^m G(1/β). This is Chernoff's bound.
//  2. G(1/β) = |G(1/β)| × (1, A, A²/2 + B/2). With y_k = b^k/β, A = Σ g_k k y_k/(1 − y_k) and
//     B = Σ g_k k² y_k/(1 − y_k)².
//  3. y_k ≤ β^k, Σ g_k k β^k ≤ d/(1 − β)^(d+1), and Σ g_k k² β^k ≤ d(d + 1)/(1 − β)^(d+2).
//     So A ≤ L and B ≤ L².
//  4. So each coefficient is at most ηL² |G(1)|, and the first at most η |G(1)|.
//  5. Hence |G(1)| ≤ Q_m + η |G(1)|, which gives |G(1)| ≤ 2Q_m.
func condensed[T elementary.Field[T]](s *Spectrum[T]) (m int, change mag.Mag) {
	n := s.Largest()
	if len(s.Modes) > 1 || !s.XiIs(1) {
		return n, mag.Mag{}
	}
	mode := &s.Modes[0]
	root := mode.B.Sqrt()
	beta, gap := root.Upper(), mode.Complement.Quo(root.Add(s.One)) // β and 1 − β
	// The variance is about b. As negligible ≤ 1 and L ≥ 1, a change below it has η < 1/2.
	negligible := mode.B.Lower().Shift(-int64(s.One.Prec()))
	if !beta.Pow(int64(n)).Less(negligible) {
		return n, mag.Mag{}
	}
	d := int64(mode.Axes)
	spread := mag.Pow2(0).Quo(gap.Lower()).Pow(d + 2).Mul(mag.Int(d + 1))
	factor := logTiltedGrowth(mode, beta, gap.Upper()).ExpUp().Mul(spread).Mul(spread).Shift(1)
	for m = 2; m < n; m += 1 + m/16 {
		if change = factor.Mul(beta.Pow(int64(m))); change.Less(negligible) {
			return m, change
		}
	}
	return n, mag.Mag{}
}

// logTiltedGrowth returns the Λ of condensed, given upper bounds of β < 1 and of 1 − β.
// Let P_j = β^j Σ_(i=1..d) (1 − b^j)^−i.
//
// Claim: for any J ≥ 0, ln(|G(1/β)|/|G(1)|) ≤ (1 − β)(P_1 + … + P_J) + P_(J+1).
//
//  1. Level k gives g_k ln((1 − b^k)/(1 − y_k)) ≤ g_k (1 − β) y_k/(1 − y_k), as ln x ≤ x − 1.
//  2. y/(1 − y) = y + … + y^J + y^(J+1)/(1 − y), and 1 − y_k ≥ 1 − β.
//  3. Σ_(k≥1) g_k y_k^j = β^−j ((1 − b^j)^−d − 1) = P_j.
func logTiltedGrowth[T elementary.Field[T]](mode *Mode[T], beta, gap mag.Mag) (sum mag.Mag) {
	for rung, power := mode.Ladder(), beta; ; power = power.Mul(beta) {
		var term mag.Mag
		for range mode.Axes {
			term = term.Add(power).Quo(rung.Complement.Lower())
		}
		if term.IsInf() || term.Less(sum.Shift(-4).Max(mag.Pow2(0))) {
			return sum.Add(term)
		}
		sum = sum.Add(term.Mul(gap))
		rung.Climb()
	}
}
