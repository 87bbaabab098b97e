package well

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A grid has the points x_j = (j + 1/2 − n/2)·h for 0 ≤ j < n, where n is even. They
// lie within the reach R = nh/2. Any positive values are valid here.
type grid struct {
	spacing *big.Rat   // h
	size    int        // n
	strips  []*big.Rat // for each bead, the a of [quadratureError]
	// stiffness is the c of [freeBeadError], if the main bead has no factor.
	stiffness *big.Rat
}

func (g grid) reach() *big.Rat { return mul(g.spacing, whole(int64(g.size/2))) }

// boundPrec is the precision of balls that only lead to a bound.
const boundPrec = 64

// One bead as an operator.
//
// Split each link in two, G_s = G_(s/2) G_(s/2), and let g_z be the Gaussian of
// variance s/2 centred at z. A bead between links of variances s and s′, with the
// factor f = e^(−P) and an inserted polynomial p, is then
//
//	E = ∫ f(x) p(x) |g_x⟩⟨g′_x| dx,    and on the grid    Ê = h Σ_j f(x_j) p(x_j) |g_(x_j)⟩⟨g′_(x_j)|.
//
// Since ⟨g_x|g_y⟩ = G_s(x − y), the trace of a product of E's is the path integral, and
// that of the Ê's is the same with every bead on the grid.
//
// No insertion has a degree above D, which is three times that of the ring: the highest
// is that of C_H, the square of an exponent's slope times a change of that exponent. Let
// ω(z) = exp(D|z|²/5R²). From ln t ≤ t²/5 follows max(1, |z|/R)^D ≤ ω(z), so
//
//	|p(z)| ≤ ‖p‖_R·ω(z)    for every complex z, where ‖p‖_R = Σ |p_i| R^i.
type quadrature struct {
	*ring
	grid
}

// growth returns ln ω(x + ia) + x²/R². The second term makes integrals finite:
//
//	∫ ω e^(−Q) dx ≤ sup e^(growth − Q) × ∫ e^(−x²/R²) dx ≤ sup e^(growth − Q) × 2R.
func (q quadrature) growth(a *big.Rat) polynomial {
	square := mul(q.reach(), q.reach())
	rate := quo(big.NewRat(3*int64(q.degree()), 5), square)
	return polynomial{mul(rate, mul(a, a)), new(big.Rat), new(big.Rat).Add(rate, quo(whole(1), square))}
}

// integral bounds ∫ ω(x + ia)·|e^(−P(x + ia))| dx.
func (q quadrature) integral(p polynomial, a *big.Rat) mag.Mag {
	return peak(p.realPart(a).minus(q.growth(a)), new(big.Rat), q.reach()).Mul(upper(q.reach()).Shift(1))
}

// trapezoidError bounds the error of the grid for an entire function F with values in
// a Banach space, given for all real x and y that
//
//	‖F(x + iy)‖ ≤ ω(x + iy)·|e^(−P(x + iy))|·e^(y²·spread).
//
// Claim: for any a > 0, ‖∫F − h Σ_j F(x_j)‖ ≤ 2W/(e^(2πa/h) − 1) + tail, where W is the
// integral of that bound along y = a, and the tail is bounded in step 5.
//
//  1. F falls quickly in the strip |y| ≤ a. Poisson's formula makes the sum over an endless
//     grid equal to Σ_k ±F̂(2πk/h), and the term k = 0 is the integral.
//  2. Moving the path of F̂ to y = ∓a gives ‖F̂(2πk/h)‖ ≤ W·e^(−2π|k|a/h). P is real, so the
//     two lines have the same W.
//  3. The sum over k ≠ 0 is 2W/(e^(2πa/h) − 1). That is the error of the spacing.
//  4. The points past the ends have |x_j| ≥ R + h/2, so h Σ e^(−x_j²/R²) ≤ ∫ e^(−x²/R²) dx ≤ 2R.
//  5. Their terms therefore add to at most 2R × the supremum of e^(growth − P) over |x| ≥ R.
func (q quadrature) trapezoidError(p polynomial, spread, a *big.Rat) mag.Mag {
	w := q.integral(p, a).Mul(ball.New(mul(mul(a, a), spread), boundPrec).Exp().Upper())
	decay := twoPi(boundPrec).Mul(ball.New(quo(a, q.spacing), boundPrec)).Expm1()
	spacing := w.Shift(1).Quo(decay.Lower())
	ends := peak(p.minus(q.growth(new(big.Rat))), q.reach(), q.reach()).Mul(upper(q.reach()).Shift(1))
	return spacing.Add(ends)
}

// quadratureError bounds ‖E − Ê‖₁/‖p‖_R for bead l.
//
//  1. A Gaussian integral gives ‖g_(x+iy)‖² = e^(2y²/s)·G_s(0).
//  2. The trace norm of |g_z⟩⟨g′_z| is ‖g_z‖·‖g′_z‖ = e^(y²(1/s + 1/s′))·√(G_s(0) G_s′(0)).
//  3. Written without a complex conjugate, it is entire in z. So trapezoidError applies.
func (q quadrature) quadratureError(l int) mag.Mag {
	s, next := q.before(l), q.beads[l].variance
	spread := new(big.Rat).Add(quo(whole(1), s), quo(whole(1), next))
	return q.trapezoidError(q.beads[l].exponent[0], spread, q.strips[l]).Mul(height(s).Mul(height(next)).Sqrt())
}

// freeBeadError bounds ‖(E_0 − Ê_0) E_1‖₁/(‖p_0‖_R·‖p_1‖_R) where f_0 = 1. Nothing holds
// bead 0 but the link to bead 1. Both its links have the same variance s, and s″ is
// that of the link after bead 1. Let c > 0, and I = ∫ ω f_1 e^(cu²) du.
//
//  1. The integrand is p_0(z)|g_z⟩⟨g_z|E_1, and ⟨g_z|E_1 = ∫ G_s(z − u) f_1(u) p_1(u) ⟨g″_u| du.
//  2. |G_s(x + iy − u)| = G_s(0)·e^(y²/2s)·e^(−(x − u)²/2s).
//  3. The least of cu² + (x − u)²/2s over u is c′x², with c′ = c/(1 + 2cs).
//  4. So ‖⟨g_z|E_1‖ ≤ ‖p_1‖_R·I·G_s(0)·√G_s″(0)·e^(y²/2s)·e^(−c′x²).
//  5. ‖g_z‖ = √G_s(0)·e^(y²/s), and e^(−c′x²) = |e^(−c′z²)|·e^(−c′y²).
//  6. So trapezoidError applies, with P = c′z² and the spread 3/2s − c′.
func (q quadrature) freeBeadError() mag.Mag {
	s, c := q.beads[0].variance, q.stiffness
	softened := quo(c, new(big.Rat).Add(whole(1), mul(whole(2), mul(c, s))))
	spread := new(big.Rat).Sub(quo(big.NewRat(3, 2), s), softened)
	held := q.integral(q.beads[1].exponent[0].minus(monomial(c, 2)), new(big.Rat))
	heights := height(s).Mul(height(s).Mul(height(q.beads[1].variance)).Sqrt())
	return q.trapezoidError(monomial(softened, 2), spread, q.strips[0]).Mul(held).Mul(heights)
}

func twoPi(prec uint) ball.Ball { return elementary.Pi(ball.New(whole(1), prec)).Shift(1) }

// gaussianHeight returns G_s(0) = 1/√(2πs).
func gaussianHeight(s *big.Rat, prec uint) ball.Ball {
	return ball.New(quo(whole(1), s), prec).Quo(twoPi(prec)).Sqrt()
}

func height(s *big.Rat) mag.Mag { return gaussianHeight(s, boundPrec).Upper() }
