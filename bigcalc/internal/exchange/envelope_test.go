package exchange

import (
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// The envelopes are checked angle by angle, since the mean over the angles hides them.
func TestEnvelopesHoldAtEveryAngle(t *testing.T) {
	for _, pairs := range append([]string{"n=1 d=1 tau=3", "n=2 d=1 tau=2", "n=3 d=3 tau=0.8 xi=1"}, append(someFermions[:3:3], someBosons...)...) {
		s := coarseSpectrum(t, pairs, 40)
		p, err := newGrandProduct(t.Context(), s, unitSlopes(s), s.Largest(), circleFor(t, s, 40))
		if err != nil {
			t.Fatal(err)
		}
		tr := p.fermionTransform()
		if p.bosons {
			tr = p.bosonTransform()
		}
		checkEnvelope(t, pairs, tr)
	}
}

// In a gas, the other factors leave so much slack that the fermions' 3 is never needed.
// Very light states leave none, and these bring the Gaussian to just below a power of 2.
func TestTheEnvelopeOfOneFactor(t *testing.T) {
	s := coarseSpectrum(t, "n=1 tau=1", 40)
	state := level[coarse.Ball]{states: 1, weight: s.One.QuoInt(5), x: s.One}
	light := level[coarse.Ball]{states: 212, weight: s.One.QuoInt(1000), x: s.One.FromInt(0)}
	none := newSeries(s, mag.Pow2(0), 40)
	p := &grandProduct[coarse.Ball]{one: s.One, levels: []level[coarse.Ball]{state, light}, particles: none, holes: none, folded: fold(none, none), moments: jet.State(state.weight, state.x).Upper()}
	checkEnvelope(t, "one factor", p.fermionTransform())
}

func checkEnvelope(t *testing.T, pairs string, tr transform[coarse.Ball]) {
	var peak, earlier mag.Mag
	for step := range int64(9) {
		u := cplx.Rect[coarse.Ball]{Re: tr.one.FromInt(0), Im: tr.one.MulInt(step * step).QuoInt(21)}.Exp().Rect()
		h, err := tr.f(t.Context(), circlePoint(u))
		if err != nil {
			t.Fatal(err)
		}
		value := h.value.Rect()
		if earlier = value.Upper(); step == 0 {
			peak = earlier
		}
		bound := tr.skippedBound(tr.envelope(u.Re, peak, earlier))
		second := h.mean.Mul(h.mean).Add(h.variance).Mul(value)
		for i, size := range (jet.Bound{value.Upper(), h.mean.Mul(value).Upper(), second.Upper().Shift(-1)}) {
			if bound[i].Less(size) {
				t.Errorf("%s: coefficient %d passes its envelope at θ = %d/21", pairs, i, step*step)
			}
		}
	}
}
