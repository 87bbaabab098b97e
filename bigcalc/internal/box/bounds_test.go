package box

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

type number = coarse.Ball

// sharp is so many bits that nothing which is cut off there can be seen.
const sharp = 400

// claiming returns a particle whose constants are sharp, but whose sums stop at so many bits.
func claiming(system model.System, bits uint) *particle[number] {
	p := newParticle(coarse.One(560), newLattice(system.Cell()), system.Cell(), system.Mass())
	p.one = coarse.One(bits)
	p.pi, p.unit, p.step = p.one.Mul(p.pi), p.one.Mul(p.unit), p.one.Mul(p.step)
	return p
}

func fraction(a, b int64) number { return coarse.One(sharp).FromRat(big.NewRat(a, b)) }

// plainTheta sums the states of the first axis one by one.
func plainTheta(p *particle[number], k int64) jet.Jet[number] {
	total := jet.Constant(p.one.FromInt(0))
	for j := int64(-45); j <= 45; j++ {
		x := p.energy(p.axes[0].quanta(j)).MulInt(k)
		total = total.Add(jet.State(x.Neg().Exp(), x))
	}
	return total
}

func TestBothFormsOfThetaContainThePlainSum(t *testing.T) {
	tally := coarse.NewTally(t)
	for _, twist := range []string{"0", "1/2", "0.1", "-0.7", "0.499"} {
		for k, tau := range []string{"0.01", "0.03", "0.033", "0.026", "0.05", "1"} {
			system := testsystems.System(t, "n=1 box=1 tau="+tau+" twist="+twist)
			truth := plainTheta(claiming(system, sharp), int64(k+1))
			for _, bits := range []uint{2, 30, 200} {
				p := claiming(system, bits)
				got, what := newThetas(p)[0].at(int64(k+1)), fmt.Sprint(system, " at ", bits, " bits")
				tally.ContainsJet(what, got.total, truth)
				tally.Contains(what+": excited", got.excited.C0, truth.C0.Sub(p.one.FromInt(p.groundStates())))
				if twist == "0" {
					tally.Contains(what+": deficit", got.deficit, truth.C0.QuoInt(2).Sub(truth.C1))
				}
			}
		}
	}
}

// A bound must cover the sum that it stands for.
func covers(t *testing.T, what string, bound jet.Bound, sum jet.Jet[number]) {
	t.Helper()
	for i, part := range []number{sum.C0, sum.C1, sum.C2} {
		if bound[i].Less(part.Lower()) || bound[i].IsInf() {
			t.Errorf("%s: part %d is 2^%.1f, and its bound 2^%.1f", what, i, part.Lower().Log2(), bound[i].Log2())
		}
	}
}

func list(t *testing.T, c census[number]) []shell[number] {
	t.Helper()
	shells, err := c.shells()
	if err != nil {
		t.Fatal(err)
	}
	return shells
}

func TestShellsCountTheLattice(t *testing.T) {
	// The numbers of ways to write 0, 1, 2, … as a sum of three squares; 7 has none.
	want := []int64{1, 6, 12, 8, 6, 24, 24, 12, 30}
	p := claiming(testsystems.System(t, "n=1 d=3 box=1 tau=1"), 8)
	shells := list(t, census[number]{particle: p, ctx: t.Context(), limit: big.NewInt(9)})
	if len(shells) != len(want) {
		t.Fatalf("there are %d shells", len(shells))
	}
	for i, s := range shells {
		if s.states != want[i] || 3*s.squares != s.states*s.quanta.Int64() {
			t.Errorf("the shell of %v quanta has %d states, and Σ j² = %d", s.quanta, s.states, s.squares)
		}
	}
	// These energies do not fit an int64, and the two long axes are still degenerate.
	p = claiming(testsystems.System(t, "n=1 box=2,2,1 tau=1 twist=1e-30,-1e-30,0"), 8)
	if shells = list(t, census[number]{particle: p, ctx: t.Context(), limit: p.axes[0].up, marked: -1}); len(shells) != 3 || shells[1].states != 2 || shells[2].states != 2 {
		t.Errorf("the lowest shells are %v", shells)
	}
}

func TestOmittedStatesWeighNoMoreThanTheirBound(t *testing.T) {
	for _, spec := range []string{"box=1 tau=0.001", "d=3 box=1 tau=0.01", "box=1,2 tau=0.01 twist=1/2,0.1", "d=2 box=1 tau=0.3"} {
		p := claiming(testsystems.System(t, "n=1 "+spec), sharp)
		quanta := func(energy int64) *big.Int {
			_, high, _ := p.one.FromInt(energy).Quo(p.step).Nearest()
			return high
		}
		for _, fermi := range []int64{0, 6} {
			c := census[number]{particle: p, ctx: t.Context(), limit: quanta(fermi + 7), marked: -1}
			further, sum := c, jet.Constant(p.one.FromInt(0))
			further.limit = quanta(fermi + 25)
			for _, s := range list(t, further) {
				if y := p.energy(new(big.Int).Sub(s.quanta, quanta(fermi))); s.quanta.Cmp(c.limit) > 0 {
					sum = sum.Add(jet.State(y.Neg().Exp().MulInt(s.states), y))
				}
			}
			covers(t, spec, c.omitted(quanta(fermi), p.energy(new(big.Int).Sub(c.limit, quanta(fermi))).Upper()), sum)
		}
	}
}

// distance returns the size of the difference of two series.
func distance(a, b series[number]) jet.Jet[number] {
	zero := jet.Constant(fraction(0, 1))
	at := func(s series[number], power int) jet.Jet[number] {
		if i := power - s.low; 0 <= i && i < len(s.terms) {
			return s.terms[i]
		}
		return zero
	}
	abs := func(x number) number { return x.MulInt(int64(x.Sign())) }
	total := zero
	for power := min(a.low, b.low); power < max(a.low+len(a.terms), b.low+len(b.terms)); power++ {
		d := at(a, power).Sub(at(b, power))
		total = total.Add(jet.New(abs(d.C0), abs(d.C1), abs(d.C2)))
	}
	return total
}

func TestAShellLosesNoMoreThanItSays(t *testing.T) {
	cutOff := 0
	for _, xi := range [][2]int64{{-1, 1}, {1, 1}, {0, 1}, {3, 1}, {1000, 1}, {-3, 10}, {-5, 2}} {
		for _, u := range [][2]int64{{1, 100}, {3, 10}, {9, 10}, {99, 100}, {4, 1}} {
			for _, states := range []int64{2, 6, 30} {
				whole := filler[number]{xi: fraction(xi[0], xi[1]), excludes: xi == [2]int64{-1, 1}, most: 40}
				short, weight, what := whole, fraction(u[0], u[1]), fmt.Sprint("ξ = ", xi, ", u = ", u, ", g = ", states)
				short.cut = mag.Pow2(states % 3 * 10) // however early it is allowed to stop
				for _, write := range []func(*filler[number]) series[number]{
					func(f *filler[number]) series[number] { return f.byEnergy(weight, fraction(7, 2), states) },
					func(f *filler[number]) series[number] { return f.byMomentum(weight, states, 1000*states) },
				} {
					got := write(&short)
					covers(t, what, got.lost, distance(got, write(&whole)))
					if !got.lost[0].IsZero() {
						cutOff++
					}
				}
			}
		}
	}
	if cutOff < 50 {
		t.Errorf("only %d series were cut off", cutOff)
	}
}

func TestAProductLosesNoMoreThanItSays(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	zero := jet.Constant(fraction(0, 1))
	random := func() (s series[number]) {
		s.low = r.IntN(5) - 2
		for range 1 + r.IntN(6) {
			s.terms = append(s.terms, jet.State(elementary.Pow(fraction(1, 3), r.Int64N(6)), fraction(r.Int64N(9), 2)))
		}
		return s
	}
	exact := multiplier[number]{ctx: t.Context(), zero: zero, top: 100, derivatives: true}
	for trial := range 200 {
		rough := exact
		rough.cut = mag.Pow2(-2 - r.Int64N(6))
		a, b, c, d := random(), random(), random(), random()
		left, right := rough.product(a, b), rough.product(c, d)
		got, truth := rough.product(left, right), exact.product(exact.product(a, b), exact.product(c, d))
		covers(t, fmt.Sprint("trial ", trial), left.lost, distance(left, exact.product(a, b)))
		covers(t, fmt.Sprint("trial ", trial), got.lost, distance(got, truth))
		for i, term := range truth.terms {
			if rough.coefficient(left, right, truth.low+i).C0.Sub(term.C0).Sign() != 0 {
				t.Errorf("trial %d: a coefficient misses the truth", trial)
			}
		}
		// Factors that are nothing but a rest.
		onlyRests := exact.product(series[number]{lost: a.size()}, series[number]{lost: b.size()})
		covers(t, fmt.Sprint("trial ", trial), onlyRests.lost, distance(onlyRests, exact.product(a, b)))
	}
}

// sharpNewton is the independent route, with nothing cut off that could be seen.
func sharpNewton(t *testing.T, system model.System) *newton[number] {
	r, err := newNewton(t.Context(), claiming(system, sharp), gas.Of([]model.System{system}), true)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// comparePositive checks all that a route gives.
func comparePositive(tally *coarse.Tally, system model.System, r *positive[number], truth *newton[number]) {
	n, what := system.Particles(), fmt.Sprint(system, " at ", r.one.Prec(), " bits")
	unshifted := func(z partition[number]) jet.Jet[number] {
		return z.jet.Mul(jet.State(r.weight(z.quanta), r.energy(z.quanta)))
	}
	z, want := r.partition(n, 2), truth.partition(n, 2)
	tally.ContainsJet(what, unshifted(z), want.jet)
	if z.unique {
		tally.Contains(what+": excess", r.excess(n), want.jet.C0.Quo(r.weight(z.quanta)).Sub(r.one))
	}
	for j := range int64(4) {
		quanta := r.stateQuanta(big.NewRat(j, 1))
		tally.Contains(what+": occupation", r.occupation(n, quanta), truth.occupation(n, quanta))
	}
	tally.Contains(what+": one fewer", unshifted(r.partition(n-1, 0)).C0, truth.sums[n-1])
	if r.groundStates() == 1 {
		tally.Contains(what+": all excited", unshifted(r.allExcited(n)).C0, truth.allExcited(n).jet.C0)
	}
	if system.Undefined(model.W2) == "" {
		tally.Contains(what+": deficit", r.deficit(n, len(r.axes)-1), truth.deficit(n, len(r.axes)-1))
	}
	if r.err != nil {
		tally.Fatal(r.err)
	}
}

func TestTheSeaContainsWhatNewtonFinds(t *testing.T) {
	tally, r := coarse.NewTally(t), rand.New(rand.NewPCG(1, 5))
	for range 40 {
		spec := testsystems.Box(r, 5)
		spec.N = fmt.Sprint(1 + r.IntN(6))
		if system := testsystems.Must(t, spec); system.Dimension() < 4 {
			route := &positive[number]{particle: claiming(system, 2+r.UintN(12)), ctx: t.Context(), xi: system.Xi()}
			comparePositive(tally, system, route, sharpNewton(t, system))
		}
	}
}

// With nothing dropped from the shells that are listed, only the bound on the others is left.
func TestTheSeaAllowsForTheShellsThatItOmits(t *testing.T) {
	tally := coarse.NewTally(t)
	for _, statistics := range []string{"xi=-1", "xi=1", "xi=-1/2", "xi=0"} {
		for _, spec := range []string{"n=1 box=1 tau=0.05", "n=3 box=1 tau=0.05", "n=2 d=2 box=1 tau=0.1", "n=1 box=1 tau=0.002"} {
			system := testsystems.System(t, spec+" "+statistics)
			n, truth := system.Particles(), sharpNewton(t, system)
			r := &positive[number]{particle: claiming(system, 8), ctx: t.Context(), xi: system.Xi()}
			for _, measure := range []probe{0, energyProbe} {
				s := r.sea(n, 0, measure)
				s.multiplier.cut, s.filler.cut = mag.Mag{}, mag.Mag{}
				_, above, _ := r.one.FromInt(10).Quo(r.step).Nearest()
				c := census[number]{particle: r.particle, ctx: t.Context(), limit: above.Add(above, s.fermi), marked: max(int(measure), -1)}
				s.multiply(c, list(t, c))
				if measure == 0 {
					further, omitted := c, jet.Constant(fraction(0, 1))
					further.limit = new(big.Int).Lsh(c.limit, 1)
					for _, sh := range list(t, further)[len(list(t, c)):] {
						u := r.weight(new(big.Int).Sub(sh.quanta, s.fermi)).Mul(s.tilt)
						omitted = omitted.Add(jet.New(u.MulInt(sh.states), fraction(0, 1), u.MulInt(sh.squares).QuoInt(2)))
					}
					covers(t, spec, s.omitted(c), omitted)
					squares := r.one.FromInt(int64(n)).QuoInt(2).Sub(truth.deficit(n, 0)).Quo(r.energy(r.axes[0].up))
					tally.Contains(spec+": momentum", s.term(n).C2.Mul(s.scale(n)).Mul(r.weight(s.quanta(n))).MulInt(2), squares.Mul(truth.sums[n]))
				}
			}
			comparePositive(tally, system, r, truth)
		}
	}
}

func TestSparseShellsLoseNoMoreThanTheySay(t *testing.T) {
	for _, xi := range []string{"-1", "1", "-1/2", "100", "-7.5"} {
		system := testsystems.System(t, "n=4 d=2 box=1 tau=0.05 xi="+xi)
		r := &positive[number]{particle: claiming(system, 24), ctx: t.Context(), xi: system.Xi()}
		s, state := r.sea(4, 0, energyProbe), func(sh shell[number]) (u, y number) { return r.weight(sh.quanta), r.energy(sh.quanta) }
		shells := list(t, census[number]{particle: r.particle, ctx: t.Context(), limit: big.NewInt(30), marked: -1})
		near, got := s.sparse(shells, state)
		s.multiplier.cut, s.filler.cut = mag.Mag{}, mag.Mag{}
		truth := series[number]{terms: []jet.Jet[number]{jet.Constant(r.one)}}
		for _, sh := range shells[len(near):] {
			u, y := state(sh)
			truth = s.product(truth, s.fill(sh, u, y))
		}
		if covers(t, "ξ = "+xi, got.lost, distance(got, truth)); len(near) == 0 || len(shells)-len(near) < 3 {
			t.Errorf("at ξ = %s, %d of %d shells are not sparse", xi, len(near), len(shells))
		}
	}
}

// The two factors are sharp here, so only their product has a rest.
func TestAnOccupationAllowsForTheRestOfTheSea(t *testing.T) {
	system := testsystems.System(t, "n=9 box=1 tau=0.005")
	truth := sharpNewton(t, system)
	for _, j := range []int64{0, 7} {
		r := &positive[number]{particle: claiming(system, sharp), ctx: t.Context(), xi: system.Xi()}
		s := r.sea(9, 0, noProbe)
		rough := s.multiplier
		rough.cut = mag.Pow2(-12)
		s.whole = new(rough.product(s.particles, s.below))
		quanta := r.stateQuanta(big.NewRat(j, 1))
		if got := r.occupation(9, quanta); got.Sub(truth.occupation(9, quanta)).Sign() != 0 || got.Sign() == 0 {
			t.Errorf("occupation(%d) misses the truth, or says nothing", j)
		}
	}
}
