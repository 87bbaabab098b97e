package box

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// A row is one system, whose Z is the product of its species'.
type row[T elementary.Real[T]] struct {
	*solver[T]
	counts    []int
	particles int64
	species   []*species[T] // nil if no quantity needs a sum over exchanges
	mirror    []T           // ln Z of each species at −ξ, without the lowest energy; nil if the sign is 1
}

// estimate returns quantity i of the request.
func (r *row[T]) estimate(i int) observable.Estimate[T] {
	switch q := r.Quantities[i]; q.Family() {
	case model.Z:
		return observable.SignedExp(r.sign(), r.logPartition())
	case model.LnZ:
		return observable.Of(r.logPartition())
	case model.F:
		return observable.Of(r.logPartition().Quo(r.tau).Neg())
	case model.S:
		// In ln Z + τE the energy that was taken out cancels exactly.
		return observable.Of(r.sum(func(z *species[T]) T { return z.logWeight.Add(z.jet.C1.Quo(z.jet.C0)) }))
	case model.ET, model.EH, model.K:
		return r.besideClassical(q, r.totalEnergy())
	case model.CT, model.CH:
		return r.besideClassical(q, r.sum(func(z *species[T]) T {
			_, variance := z.jet.Moments()
			return variance
		}))
	case model.Pressure:
		pressure := r.totalEnergy().MulInt(2).QuoInt(int64(len(r.sides)))
		for _, side := range r.sides {
			pressure = pressure.Quo(side)
		}
		return r.besideClassical(q, pressure)
	case model.Sign:
		return r.averageSign()
	case model.Mu:
		return r.species[0].mu
	case model.W2, model.Superfluid:
		return observable.Of(r.windings(q))
	case model.Cycle:
		return r.cycle(i)
	case model.Occupation:
		return r.occupation(i)
	case model.Gap:
		if r.axes[0].down.Sign() != 0 {
			return observable.Of(r.energy(r.axes[0].down).Quo(r.tau))
		}
	case model.Density:
		if side := rational(r.cell.Sides[0]); side != nil {
			return observable.Exactly[T](new(big.Rat).Quo(big.NewRat(r.particles, 1), side))
		}
		return observable.Of(r.one.FromInt(r.particles).Quo(r.sides[0]))
	case model.V:
	default:
		return observable.Refuse[T]("it is not offered for a periodic box")
	}
	return observable.Exactly[T](new(big.Rat))
}

// rational returns r if it has no root and no π, and otherwise nil.
func rational(r model.Radical) *big.Rat {
	if r.Root != 1 || r.PiPower != 0 {
		return nil
	}
	return r.Coefficient
}

func (r *row[T]) sum(of func(*species[T]) T) T {
	total := r.one.FromInt(0)
	for _, z := range r.species {
		total = total.Add(of(z))
	}
	return total
}

// sign returns that of Z, or 0 if it is not certain.
func (r *row[T]) sign() int {
	sign := 1
	for _, z := range r.species {
		sign *= z.jet.C0.Sign()
	}
	return sign
}

// lowestEnergy is that of one particle, times their number.
func (r *row[T]) lowestEnergy() T { return r.inUnits(r.lowest).MulInt(r.particles) }

// logAboveLowest returns ln |Z| without that energy.
func (r *row[T]) logAboveLowest() T {
	return r.sum(func(z *species[T]) T { return z.logWeight.Sub(r.energy(z.quanta)) })
}

func (r *row[T]) logPartition() T { return r.logAboveLowest().Sub(r.lowestEnergy()) }

// totalEnergy is in the system's unit of energy.
func (r *row[T]) totalEnergy() T {
	return r.sum(func(z *species[T]) T { return z.jet.C1.Quo(z.jet.C0).Add(r.energy(z.quanta)) }).Add(r.lowestEnergy()).Quo(r.tau)
}

func (r *row[T]) longestCycle() int { return longestCycle(r.gas.Xi, slices.Max(r.counts)) }

func (r *row[T]) averageSign() observable.Estimate[T] {
	if r.mirror == nil || r.longestCycle() == 1 {
		return observable.Exactly[T](big.NewRat(1, 1))
	}
	log := r.logAboveLowest()
	for _, other := range r.mirror {
		log = log.Sub(other)
	}
	return observable.SignedExp(r.sign(), log)
}

// windings returns W2 = Σ σ × deficit/π², or the superfluid fraction m Σ L²⟨W²⟩/(dτn). As
// σ = 2π²τ/(mL²), that is 2 Σ deficit/(dn).
func (r *row[T]) windings(q model.Quantity) T {
	total := r.one.FromInt(0)
	for i, a := range r.axes {
		deficit := r.sum(func(z *species[T]) T { return z.deficits[i] }).MulInt(int64(a.count))
		if q == model.W2 {
			deficit = deficit.Mul(r.energy(a.up))
		}
		total = total.Add(deficit)
	}
	if q == model.W2 {
		return total.Quo(r.pi.Mul(r.pi))
	}
	return total.MulInt(2).QuoInt(r.particles * int64(len(r.sides)))
}

// hugeBits is the size of a logarithm from which its number is left as a power of e.
const hugeBits = 30

func (r *row[T]) cycle(i int) observable.Estimate[T] {
	if exact := observable.ExactCycle(r.Quantities[i].Argument(), r.longestCycle()); exact != nil {
		return observable.Exactly[T](exact)
	}
	var terms []scaled[T]
	for _, z := range r.species {
		if z.cycles[i].quanta != nil {
			terms = append(terms, z.cycles[i])
		}
	}
	most := slices.MaxFunc(terms, func(a, b scaled[T]) int { return a.quanta.Cmp(b.quanta) }).quanta
	total := r.one.FromInt(0)
	for _, term := range terms {
		total = total.Add(term.value.Mul(r.weight(new(big.Int).Sub(most, term.quanta))))
	}
	total, log := total.QuoInt(r.particles), r.energy(most)
	if log.Upper().Exp() > hugeBits {
		return observable.SignedExp(total.Sign(), observable.LogAbs(total, r.logPrec).Add(log))
	}
	return observable.Of(total.Mul(log.Exp()))
}

// occupation adds what settles a tie in the cold. If no weight is negative, the state is
// sometimes empty, so it holds less on average than it can.
func (r *row[T]) occupation(i int) observable.Estimate[T] {
	e := observable.Of(r.sum(func(z *species[T]) T { return z.occupations[i] }))
	if !r.gas.Cancels() {
		most := 0
		for _, n := range r.counts {
			most += min(n, r.gas.Capacity())
		}
		e.Near, e.Side = big.NewRat(int64(most), 1), -1
	}
	return e
}

// besideClassical adds what settles a tie in the heat. Without exchange, the energy, the
// pressure and the specific heat are then all but equal to their classical values.
func (r *row[T]) besideClassical(q model.Quantity, value T) observable.Estimate[T] {
	e := observable.Of(value)
	if r.longestCycle() > 1 {
		return e
	}
	energy, heat, hot := r.classicalShift()
	near, side := big.NewRat(r.particles*int64(len(r.sides)), 2), heat.Sign()
	if q != model.CT && q != model.CH {
		divisors := []model.Radical{r.cell.Tau}
		if side = energy.Sign(); q == model.Pressure {
			near, divisors = big.NewRat(r.particles, 1), append(divisors, r.cell.Sides...)
		}
		for _, divisor := range divisors {
			if rational(divisor) == nil {
				return e
			}
			near.Quo(near, divisor.Coefficient)
		}
	}
	if hot && side != 0 {
		e.Near, e.Side = near, side
	}
	return e
}
