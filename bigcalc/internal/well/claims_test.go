package well

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/well/candidate"
	"github.com/beadref/beadref/internal/testsystems"
)

// These tests take claims of the proof one at a time, where a whole trace has too much
// slack to show them.

func surveyOf(t *testing.T, system string) *survey {
	t.Helper()
	s, err := newSurvey(testsystems.System(t, "n=1 "+system))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestGrowthCoversEveryInsertion(t *testing.T) {
	for _, system := range []string{"potential=x^2", "potential=x^4+x propagator=ti", "potential=x^12 propagator=4a"} {
		q := quadrature{surveyOf(t, "beads=2 tau=1 "+system).ring, grid{spacing: big.NewRat(1, 4), size: 24}}
		change, reach := q.beads[0].exponent[1], plan.ToFloat(q.reach())
		degree := max(len(q.local()[0].times(change))-1, len(change.times(change))-1, 4) // of C_H, C_T and x4
		for a := range int64(8) {
			for x := range int64(12) {
				z := complex(float64(x), float64(a))
				lnOmega := plan.Approximate(q.growth(whole(a)).at(ball.New(whole(x), 64))[0]) - real(z)*real(z)/(reach*reach)
				if needed := float64(degree) * math.Log(max(cmplx.Abs(z)/reach, 1)); lnOmega < needed {
					t.Errorf("%s: ln ω(%v) is %g, and a power of degree %d needs %g", system, z, lnOmega, degree, needed)
				}
			}
		}
	}
}

// With Ê_0 = diag(1, t) and Ŷ of rank one along (√t, 1), the step Ĉ is far from
// symmetric: its eigenvalue is 2t and its norm about √t. Each Δ is −η or η at one entry.
func TestRingErrorCoversALopsidedStep(t *testing.T) {
	type matrix [2][2]float64
	times := func(a, b matrix) (c matrix) {
		for i := range 8 {
			c[i/4][i/2%2] += a[i/4][i%2] * b[i%2][i/2%2]
		}
		return c
	}
	const root, eta = 1.0 / 64, 0x1p-24
	plain := times(matrix{{1, 0}, {0, root * root}}, matrix{{root * root, root}, {root, 1}})
	d := discretisation{beta: mag.Up(1+root*root, 0), eta: mag.Up(eta, 0)}
	inserted := matrix{{0, 0}, {1, 0}} // any matrix of a norm up to β
	for steps := int64(2); steps < 6; steps++ {
		for marked := range int64(2) {
			trace := func(step matrix) float64 {
				product := matrix{{1, 0}, {0, 1}}
				if marked == 1 {
					product = inserted
				}
				for range steps - marked {
					product = times(product, step)
				}
				return product[0][0] + product[1][1]
			}
			for entry := range 8 {
				moved := plain
				moved[entry/4][entry/2%2] += eta * float64(1-entry%2*2)
				seen := mag.Down(math.Abs(trace(moved)-trace(plain)), 0)
				if bound := d.ringError(mag.Up(2*root*root, 0), steps, marked); bound.Less(seen) {
					t.Errorf("%d steps, %d marked: the bound is 2^%.1f, and the error 2^%.1f", steps, marked, bound.Log2(), seen.Log2())
				}
			}
		}
	}
}

// The least value of x² − x³/2^120 + x⁴/2^240 is 0, but the last cell must start past x = 2^118.
func TestPeakReachesAFarTurn(t *testing.T) {
	q := polynomial{whole(0), whole(0), whole(1), mul(whole(-1), powerOfTwo(-120)), powerOfTwo(-240)}
	if bound := peak(q, whole(0), whole(1)).Log2(); bound < 0 || bound > 2 {
		t.Errorf("the bound is 2^%g, and the peak 1", bound)
	}
}

// A design that falls short is still sound, but doubling the bits costs ten times the work.
func TestTheFirstDesignIsEnough(t *testing.T) {
	for why, system := range map[string]string{
		"an eigenvalue just above the level": "potential=1.9*x^4-x^3-0.4*x^2 beads=3 tau=0.5 mass=4",
		"a shoulder far from the bottom":     "potential=0.2*x^6+1.1*x^5 beads=1 tau=0.5 mass=0.3",
	} {
		b := &bench{survey: surveyOf(t, system)}
		b.wish = plan.WellWish{Steps: float64(b.steps), Longest: 3, Order: 2, Hamiltonian: 2, Lags: 1, Gap: true}
		if bits := plan.Accuracy(b.axis(t, b.levels.Design(b.wish, 40)).trace(0, 3*b.steps)); bits < 40 {
			t.Errorf("%s: the trace has %.0f bits of 40", why, bits)
		}
	}
}

func TestLoweringKeepsThePalindrome(t *testing.T) {
	r := surveyOf(t, "potential=x^4 beads=1 tau=2 propagator=V(1/8)_T(1/3)_V(3/8)_T(1/3)_V(3/8)_T(1/3)_V(1/8)").ring
	r.lower(1, whole(5))
	if len(r.beads[1].exponent[0].minus(r.beads[2].exponent[0])) != 0 || r.ground.Cmp(whole(5)) != 0 {
		t.Errorf("the exponents are %v and %v, and the ground energy is %v", r.beads[1].exponent[0], r.beads[2].exponent[0], r.ground)
	}
}

func TestVerifyIgnoresTheBoundsThatAGuessClaims(t *testing.T) {
	b := &bench{survey: surveyOf(t, "potential=x^4 beads=8 tau=3"), wish: plan.WellWish{Steps: 8, Longest: 1}}
	design := b.levels.Design(b.wish, 20)
	matrix := b.axis(t, design).matrix[0]
	guess, err := candidate.NewSearch(matrix, true).Above(t.Context(), design.Depth, design.ResidualBits)
	if err != nil {
		t.Fatal(err)
	}
	honest := verify(matrix, guess)
	guess.Vectors.Norm, guess.Factor.Norm = mag.Mag{}, mag.Mag{}
	if got := verify(matrix, guess); len(honest.values) == 0 || got.moved != honest.moved || got.rest != honest.rest {
		t.Errorf("false norms change the bounds from %v and %v to %v and %v", honest.moved, honest.rest, got.moved, got.rest)
	}
}
