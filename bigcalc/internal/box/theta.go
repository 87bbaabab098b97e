package box

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A theta is the trace of a ring of k particles along one axis, without the lowest
// energy. With σ = k × unit × r, it is the jet of Σ_j e^(−X_j), where X_j = σ j(j + 2t).
type theta[T elementary.Real[T]] struct {
	*particle[T]
	axis     *axis
	cosine   *T // cos 2πt, or nil at zero twist
	spacing  T  // σ at k = 1
	up, down T  // X_1 and X_−1 at k = 1
	// e^(−up), e^(−down) and e^(−2·spacing)
	upWeight, downWeight, fall T
}

func newThetas[T elementary.Real[T]](p *particle[T]) []*theta[T] {
	thetas := make([]*theta[T], len(p.axes))
	for i := range thetas {
		a := &p.axes[i]
		t := &theta[T]{particle: p, axis: a, spacing: p.inUnits(a.stiffness), up: p.energy(a.up), down: p.energy(a.down)}
		if a.twist.Sign() != 0 {
			t.cosine = &p.cosines[i]
		}
		t.upWeight, t.downWeight = t.up.Neg().Exp(), t.down.Neg().Exp()
		t.fall = t.upWeight.Mul(t.downWeight)
		thetas[i] = t
	}
	return thetas
}

// An axisTrace is a theta at one k.
type axisTrace[T elementary.Real[T]] struct {
	total, excited jet.Jet[T] // over all the states, and over those with X > 0
	// deficit is C0/2 − C1 of the total: how far the energy falls short of
	// equipartition. It has a meaning at zero twist, where it is π²/σ times Σ weight·W².
	deficit T
}

// at sums whichever of Jacobi's two forms falls faster.
func (t *theta[T]) at(k int64) axisTrace[T] {
	ground := jet.Constant(t.one.FromInt(t.axis.groundStates()))
	if t.isHot(k) {
		total, deficit := t.overWindings(k)
		return axisTrace[T]{total, total.Sub(ground), deficit}
	}
	excited := t.overStates(k)
	total := ground.Add(excited)
	return axisTrace[T]{total, excited, total.C0.QuoInt(2).Sub(total.C1)}
}

// isHot reports whether σ may be below 2.
func (t *theta[T]) isHot(k int64) bool { return t.spacing.MulInt(k).Lower().Less(mag.Pow2(1)) }

// overStates sums the excited states: j > 0, and j < 0.
func (t *theta[T]) overStates(k int64) jet.Jet[T] {
	sigma, fall := t.spacing.MulInt(k), elementary.Pow(t.fall, k)
	right := gaussian(sigma, t.up.MulInt(k), elementary.Pow(t.upWeight, k), fall, nil)
	if t.axis.isMirrored() {
		return right.Add(right)
	}
	return right.Add(gaussian(sigma, t.down.MulInt(k), elementary.Pow(t.downWeight, k), fall, nil))
}

// overWindings sums the same trace by Poisson's formula. With u = π²W²/σ,
//
//	Σ_j e^(−σ(j + t)²) = √(π/σ) Σ_W cos(2πWt) e^(−u).
//
// The operator D = σ d/dσ multiplies a term on the right by u − 1/2. So the first
// moment, −D, brings 1/2 − u, and half the second, D(D − 1)/2, brings 3/8 − 3u/2 + u²/2.
func (t *theta[T]) overWindings(k int64) (total jet.Jet[T], deficit T) {
	sigma, a := t.spacing.MulInt(k), t.windings(k)
	root := t.pi.Quo(sigma).Sqrt()
	total = jet.New(a.C0, a.C0.QuoInt(2).Sub(a.C1), a.C0.MulInt(3).Sub(a.C1.MulInt(12)).QuoInt(8).Add(a.C2)).Scale(root)
	if t.axis.twist.Sign() != 0 {
		lowest := sigma.Mul(t.one.FromRat(square(t.axis.twist)))
		total = total.Mul(jet.State(lowest.Exp(), lowest.Neg()))
	}
	return total, a.C1.Mul(root)
}

// windings returns Σ_W cos(2πWt) e^(−u) × (1, u, u²/2), over all integers W.
func (t *theta[T]) windings(k int64) jet.Jet[T] {
	u := t.pi.Mul(t.pi).Quo(t.spacing.MulInt(k))
	weight := u.Neg().Exp()
	right := gaussian(u, u, weight, weight.Mul(weight), t.cosine)
	return jet.Constant(t.one).Add(right).Add(right)
}

// gaussian returns Σ_(i≥1) cos(iφ) e^(−x_i) × (1, x_i, x_i²/2), for x_i = a i(i + b) with
// |b| ≤ 1. It is given a, x = x_1, weight = e^(−x_1), fall = e^(−2a) and cos φ, or nil for φ = 0.
//
// Claim: if a ≥ 1 and I ≥ 3, the terms from I on add at most twice the size of term I
// without its cosine.
//  1. x_I ≥ a I(I − 1) > 4, and each later x_i exceeds the one before by a(2i − 1 + b) > 2.
//  2. For p ≤ 2, x^p e^(−x/2) falls from x = 4 on.
//  3. So x^p e^(−x) shrinks by at least the factor 1/e at each step, and 1/(1 − 1/e) < 2.
func gaussian[T elementary.Real[T]](a, x, weight, fall T, cosine *T) jet.Jet[T] {
	sum := jet.Constant(a.FromInt(0))
	if a.Lower().Less(mag.Pow2(0)) {
		return sum.Widen(jet.Uniform(mag.Inf()))
	}
	twice, ratio, rise := a.MulInt(2), weight, x
	var before, current T // cos (i − 1)φ and cos iφ
	if cosine != nil {
		before, current = a.FromInt(1), *cosine
	}
	for range max(plan.BoxGaussianTerms(a.Lower(), a.Prec()), 2) {
		term := weight
		if cosine != nil {
			term = term.Mul(current)
			before, current = current, current.Mul(*cosine).MulInt(2).Sub(before)
		}
		first := term.Mul(x)
		sum = sum.Add(jet.New(term, first, first.Mul(x)))
		ratio, rise = ratio.Mul(fall), rise.Add(twice)
		weight, x = weight.Mul(ratio), x.Add(rise)
	}
	sum.C2 = sum.C2.QuoInt(2)
	return sum.Widen(jet.State(weight, x).Upper().Times(mag.Pow2(1)))
}

// A trace is that of a ring of k particles, over all the axes.
type trace[T elementary.Real[T]] struct {
	total   jet.Jet[T]
	excited T   // the weight of the states with X > 0, found without subtracting
	shares  []T // for each of the lattice's axes, its deficit over its own C0; nil unless asked for
}

func traceOf[T elementary.Real[T]](thetas []*theta[T], k int, withShares bool) trace[T] {
	one := thetas[0].one
	z, ground := trace[T]{total: jet.Constant(one), excited: one.FromInt(0)}, int64(1)
	for _, t := range thetas {
		along := t.at(int64(k))
		for range t.axis.count {
			// A state is excited on an earlier axis, or else on this one.
			z.excited = z.excited.Mul(along.total.C0).Add(along.excited.C0.MulInt(ground))
			z.total, ground = z.total.Mul(along.total), ground*t.axis.groundStates()
		}
		if withShares {
			z.shares = append(z.shares, along.deficit.Quo(along.total.C0))
		}
	}
	return z
}
