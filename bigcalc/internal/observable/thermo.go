package observable

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/model"
)

// A Factor is the partition function of one species near τ:
// Z(τ − δ) = e^(−(τ − δ) Ground) × Jet(δ). Any constant energy may be taken out as
// Ground. The ground state's keeps the heat and the entropy free of cancellation.
type Factor[T elementary.Field[T]] struct {
	Jet    jet.Jet[T]
	Ground T
}

// Thermo gives the thermodynamics of one row, whose Z is the product of its species'.
type Thermo[T elementary.Real[T]] struct {
	Tau     T
	Species []Factor[T]
	Mirror  []Factor[T] // the species at −ξ, or nil if the average sign is 1
	Fewer   Factor[T]   // the only species with one particle less; mu needs it
	LogPrec uint        // the precision of logarithms

	logWeight *T // Σ ln |C0| over the species, once it is needed
}

// Estimate returns Z, lnZ, E_T, C_T, F, S, sign or mu, and false for any other quantity.
func (t *Thermo[T]) Estimate(q model.Quantity) (Estimate[T], bool) {
	switch q {
	case model.Z:
		return SignedExp(t.ZSign(), t.logPartition()), true
	case model.LnZ:
		return Of(t.logPartition()), true
	case model.ET:
		return Of(t.Energy()), true
	case model.CT:
		return Of(t.Heat()), true
	case model.F:
		return Of(t.logPartition().Quo(t.Tau).Neg()), true
	case model.S:
		// In ln Z + τ E_T the energy that was taken out cancels exactly.
		return Of(t.logOfWeights().Add(t.excitation().Mul(t.Tau))), true
	case model.Sign:
		if t.Mirror == nil {
			return Exactly[T](big.NewRat(1, 1)), true
		}
		mirror := Thermo[T]{Tau: t.Tau, Species: t.Mirror, LogPrec: t.LogPrec}
		return SignedExp(t.ZSign(), t.logPartition().Sub(mirror.logPartition())), true
	case model.Mu:
		more := t.Species[0]
		return ChemicalPotential(more.Jet.C0, t.Fewer.Jet.C0, more.Ground.Sub(t.Fewer.Ground), t.Tau, t.LogPrec), true
	}
	return Estimate[T]{}, false
}

// ChemicalPotential returns F(n) − F(n − 1), given that Z_n/Z_(n−1) is
// e^(−τ·ground) × more/fewer.
func ChemicalPotential[T elementary.Real[T]](more, fewer, ground, tau T, logPrec uint) Estimate[T] {
	if more.Sign() < 0 || fewer.Sign() < 0 {
		return Refuse[T]("Z is negative for n or for n − 1 particles, so F has no real value there")
	}
	return Of(ground.Sub(more.Quo(fewer).WithPrec(logPrec).Log().Quo(tau)))
}

// ZSign returns the sign of Z, or 0 if it is not certain.
func (t *Thermo[T]) ZSign() int {
	sign := 1
	for _, f := range t.Species {
		sign *= f.Jet.C0.Sign()
	}
	return sign
}

// Energy returns E_T = −d ln Z/dτ.
func (t *Thermo[T]) Energy() T { return t.ground().Add(t.excitation()) }

// Heat returns C_T = τ² d² ln Z/dτ².
func (t *Thermo[T]) Heat() T {
	return t.sum(func(f Factor[T]) T {
		_, variance := f.Jet.Moments()
		return variance
	}).Mul(t.Tau).Mul(t.Tau)
}

func (t *Thermo[T]) sum(of func(Factor[T]) T) T {
	total := t.Tau.FromInt(0)
	for _, f := range t.Species {
		total = total.Add(of(f))
	}
	return total
}

func (t *Thermo[T]) ground() T { return t.sum(func(f Factor[T]) T { return f.Ground }) }

func (t *Thermo[T]) excitation() T {
	return t.sum(func(f Factor[T]) T { return f.Jet.C1.Quo(f.Jet.C0) })
}

func (t *Thermo[T]) logOfWeights() T {
	if t.logWeight == nil {
		total := t.sum(func(f Factor[T]) T { return LogAbs(f.Jet.C0, t.LogPrec) })
		t.logWeight = &total
	}
	return *t.logWeight
}

// logPartition returns ln |Z|.
func (t *Thermo[T]) logPartition() T { return t.logOfWeights().Sub(t.ground().Mul(t.Tau)) }

// LogAbs returns ln |x|, to prec bits.
func LogAbs[T elementary.Real[T]](x T, prec uint) T {
	if x.Sign() < 0 {
		x = x.Neg()
	}
	return x.WithPrec(prec).Log()
}
