package well

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A discretisation bounds what the grid does to a whole step, C = E_0 E_1 … E_(q−1).
// If polynomials are inserted whose sizes ‖p‖_R multiply to z, then
//
//	‖Ĉ‖ ≤ z·β    and    ‖C − Ĉ‖₁ ≤ z·η.
type discretisation struct {
	beta, eta mag.Mag
	main      mag.Mag    // b_0, the main bead's factor in β
	slopes    [3]mag.Mag // Σ_l ‖·‖_R of the coefficients of δ and of δ² in P_l, at 1 and 2
}

// discretise takes, for each bead, the largest f on the grid and a bound on the norm
// of the matrix h·G_s(x_i − x_j) of the link that follows it.
//
//  1. Let J send the unit vector j to √h·g_(x_j). Then JᵀJ is the link's matrix.
//  2. Ê = J diag(fp) J′ᵀ, and |p| ≤ ‖p‖_R on the grid. So ‖Ê‖ ≤ ‖p‖_R·b, with b = max f × ‖J‖·‖J′‖.
//  3. With η_l from quadratureError, ‖E‖ ≤ ‖p‖_R·(b + η_l).
//  4. Appending a bead to a product X gives XE − X̂Ê = (X − X̂)E + X̂(E − Ê).
//  5. So β becomes β·b, and η becomes η·(b + η_l) + β·η_l.
//  6. If the main bead is free, freeBeadError bounds the first term of step 4 for bead 1.
func (q quadrature) discretise(factors, links []mag.Mag) discretisation {
	d := discretisation{beta: mag.Pow2(0)}
	count := len(q.beads)
	errors := make([]mag.Mag, count)
	for l, this := range q.beads {
		b := factors[l].Mul(links[l].Mul(links[(l+count-1)%count]).Sqrt())
		switch mirror := count - l; {
		case mirror < l:
			errors[l] = errors[mirror] // the same factor between the same links
		case l > 0 || !q.startsFree():
			errors[l] = q.quadratureError(l)
		}
		carried := d.eta.Mul(b.Add(errors[l]))
		if l == 1 && q.startsFree() {
			carried = q.freeBeadError()
		}
		d.beta, d.eta = d.beta.Mul(b), carried.Add(d.beta.Mul(errors[l]))
		if l == 0 {
			d.main = b
		}
		for order := 1; order <= 2; order++ {
			d.slopes[order] = d.slopes[order].Add(this.exponent[order].size(q.reach()))
		}
	}
	return d
}

// ringError bounds the error of the grid in the trace of a ring of M steps, of which
// at most J carry insertions. It is per unit of the product of their sizes. The
// argument top is any λ ≥ ‖A‖. Let κ = max(1, β/λ).
//
// Bounding every step by β would lose a factor κ^M. The point of the proof is that Ĉ,
// which is not symmetric, has powers that still fall as λ^m, so that κ is paid only
// where a run of plain steps is broken.
//
// Claim: the error is at most κ^(2J)·Mκη·(λ + κη)^(M−1).
//
//  1. Without insertions, Ĉ = Ê_0 Ŷ, where Ŷ is the product over the other beads.
//  2. The stages are a palindrome, so Ŷ is symmetric and positive, as Ê_0 is.
//  3. Ê_0^½ Ŷ Ê_0^½ has the non-zero eigenvalues of A, so its norm is at most λ.
//  4. Ĉ^m = Ê_0^½ (Ê_0^½ Ŷ Ê_0^½)^(m−1) Ê_0^½ Ŷ. So ‖Ĉ^m‖ ≤ βλ^(m−1) ≤ κλ^m, also for m = 0.
//  5. Write each true step as Ĉ + Δ, where ‖Δ‖₁ ≤ η, and multiply out. The term with no Δ
//     is the grid's trace. Any other is at most ‖Δ‖₁ times the norms of its other factors.
//  6. Round the ring, a run of plain Ĉ, which may be empty, follows each Δ and each Ĉ with
//     an insertion. Count the run's κ from step 4 with the factor that it follows.
//  7. Then a plain Ĉ counts as λ, and a Δ as κη. A Ĉ with an insertion counts as κβ ≤ κ²λ.
//  8. The terms add to at most κ^(2J)·[(λ + κη)^M − λ^M], and the mean value theorem ends it.
func (d discretisation) ringError(top mag.Mag, steps, marked int64) mag.Mag {
	kappa := d.beta.Quo(top).Max(mag.Pow2(0))
	each := kappa.Mul(d.eta)
	return kappa.Pow(2 * marked).Mul(mag.Int(steps)).Mul(each).Mul(top.Add(each).Pow(steps - 1))
}

// derivativeSize bounds the total size of the insertions that make the coefficient of
// δ^order in a ring of M steps. They mark at most that many steps.
//
// The ring's weight has the factor exp(−δ Σ P′ − δ² Σ P″), summed over all beads. Its
// coefficients are −Σ P′ and (Σ P′)²/2 − Σ P″.
func (d discretisation) derivativeSize(order int, steps int64) mag.Mag {
	first := d.slopes[1].Mul(mag.Int(steps))
	switch order {
	case 0:
		return mag.Pow2(0)
	case 1:
		return first
	}
	return first.Mul(first).Shift(-1).Add(d.slopes[2].Mul(mag.Int(steps)))
}

// pinnedSize is the size of the insertion that pins the main bead at a point x, per
// unit of f_0(x).
//
//  1. The bead becomes |g_x⟩⟨g_x|, whose norm is G_s(0). It needs no grid, so it has no error.
//  2. So the recursion of discretise starts from β = G_s(0) and η = 0, in place of b_0 and η_0 ≥ 0.
//  3. That recursion is linear, with positive coefficients. So the pinned step has at most
//     G_s(0)/b_0 times the β and the η of a plain one, as if an insertion had that size.
func (d discretisation) pinnedSize(variance *big.Rat) mag.Mag { return height(variance).Quo(d.main) }

// eigenvalueError bounds the distance of the j-th largest eigenvalue of S from that of A.
//
//  1. S has the non-zero eigenvalues of E_0 Y, and so of Y^½ E_0 Y^½, and A has those of Ê_0 Ŷ.
//  2. By Weyl's inequality, putting Ê_0 for E_0 moves each by at most ‖Y^½ (E_0 − Ê_0) Y^½‖.
//  3. That operator is symmetric, so its norm is its spectral radius, at most ‖(E_0 − Ê_0) Y‖.
//  4. Putting Ŷ for Y in Ê_0^½ Y Ê_0^½ then moves each by at most ‖Ê_0‖·‖Y − Ŷ‖.
//  5. These are the terms that discretise has added up in η.
func (d discretisation) eigenvalueError() mag.Mag { return d.eta }
