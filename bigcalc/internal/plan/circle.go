package plan

import (
	"context"
	"math"
)

// A Circle holds the free choices of the projection method. The proof holds for any of
// them, and a poor one costs time or widens the ball.
type Circle struct {
	Pivot              []int64 // the level from which quanta are counted
	LogFugacity        float64 // ln ρ, the weight of a particle on the pivot
	LogInner, LogOuter float64 // the radii at which the aliases are bounded
	Angles             int64   // M, or 0 deep in a condensate
	// The series and the angles stop at terms so many bits below their first.
	SeriesBits, AngleBits uint

	modes Modes
	// The energy of the pivot. Counted from there, the levels from deep up to top are
	// multiplied out at each angle, and the others go into a series.
	base, deep, top float64
}

// NewCircle plans the projection on the first of some ascending counts, and says how
// many of them the circle serves.
func NewCircle(ctx context.Context, modes Modes, counts []int, bosons bool, prec uint) (c Circle, served int, err error) {
	n, bits := counts[0], truncationBits(float64(prec))
	var o outline
	if bosons {
		c, o = bosonCircle(modes, float64(n), bits)
	} else if c, o, err = fermionCircle(ctx, modes, float64(n), bits); err != nil {
		return c, 0, err
	}
	c.cutSeries(o)
	for served = 1; served < len(counts) && float64(counts[served]-n) <= o.span; {
		served++
	}
	if !math.IsInf(o.span, 1) {
		c.Angles += int64(counts[served-1] - n) // the aliases below come nearer by as much
	}
	return c, served, nil
}

// Filled reports whether the level k belongs to the Fermi sea.
func (c *Circle) Filled(k []int64) bool { return c.modes.energy(k) < c.base }

// Deep reports whether the holes on a filled level are rare enough for a series.
func (c *Circle) Deep(k []int64) bool { return c.modes.energy(k)-c.base < c.deep }

// Singly reports whether the level k lies below the series for the high levels.
func (c *Circle) Singly(k []int64) bool { return c.modes.energy(k)-c.base < max(c.top, 0) }

// An outline is what the work of one projection depends on.
type outline struct {
	modes        Modes
	bosons       bool
	n, prec      float64
	inner, outer float64 // the chemical potentials of the two radii
	samples      float64 // the points at which the product is evaluated
	widest       float64 // the last angle among them
	span         float64 // how many more particles the circle serves
}

// truncationBits is where the series and the angles stop. Rounding in the product takes
// more than the difference, so terms below that would add nothing.
func truncationBits(prec float64) float64 { return prec - min(12, math.Floor(prec/12)) }

// sharedSpan is how far above its own a circle serves other counts, given the variance of
// the particle number. Those within three deviations cancel a few bits more. A cold Fermi
// gas has to stay within its shell.
func sharedSpan(variance float64) float64 { return min(3*math.Sqrt(variance), variance/3) }

// cutSeries completes a circle with the cheapest division into levels and series.
func (c *Circle) cutSeries(o outline) {
	gap, _ := o.cheapest()
	c.deep, c.top = c.LogFugacity+c.LogInner-gap, c.LogFugacity+c.LogOuter+gap
}

// cheapest chooses the gap: how far beyond the two radii, in energy, the series start.
// A wider gap has more levels to multiply out, and series that converge sooner.
func (o outline) cheapest() (gap float64, least effort) {
	// A rectangle around u^j grows by e^θ with each power, which the terms must outweigh.
	// And where the levels are far apart, one just beyond the gap would need a long series.
	gap = max(min(o.widest, 0.4), 0.01, min(o.modes[0].Phase/2, 30))
	least = o.work(gap)
	for wider := 1.5 * gap; wider < o.prec && o.modes.below(o.outer+wider+o.modes[0].Phase, true) < 1e15; wider *= 1.5 {
		w := o.work(wider)
		if w.Products < least.Products {
			gap, least = wider, w
		} else if w.Products > 1.5*least.Products {
			break
		}
	}
	return gap, least
}

// work counts the operations of one projection.
func (o outline) work(gap float64) effort {
	m, nats := o.modes, o.prec*math.Ln2+5
	step, d := m[0].Phase, m.dimension()
	top, deep := o.outer+gap, o.inner-gap
	if o.bosons {
		top, deep = max(top, 0), 0
	}
	terms := func(depth float64) float64 { return nats/(depth+step/2) + 1 }
	levels := m.below(top, false) - m.below(deep, false)
	highTerms, deepTerms := terms(max(gap, -o.outer)), 0.0
	// Each cone and each deep level adds to its own number of terms.
	perLevel := 5 + 2*float64(len(m))
	cones := float64(m[0].Axes) * max(m[1:].below(top, false), 1)
	tables := cones*(perLevel+3*highTerms) + highTerms*(6*d+18*float64(len(m))) + levels*(perLevel+12)
	for depth := gap; o.inner-depth > 0 && !o.bosons; depth = 2*depth + step {
		shell := m.below(o.inner-depth, false) - m.below(o.inner-2*depth-step, false)
		tables, deepTerms = tables+shell*(perLevel+3*terms(1.4*depth)), terms(gap)
	}
	degeneracy := 1.0
	if top > 0 {
		degeneracy = m.below(top, true) / m.below(top, false)
	}
	// The bounds of a level's discs cost about as much as its products.
	perSample := levels*(40+3*math.Log2(degeneracy)) + 10*max(highTerms, deepTerms) + 10*math.Sqrt(o.prec) + 5*math.Log2(o.n) + 40
	work := effort{
		Products: tables + (o.samples+1)*perSample,
		Numbers:  5*levels + 3*(d+1)*highTerms + 12*deepTerms + max(o.outer, 0)/step,
		Part:     "the levels that projection multiplies out",
	}
	if !o.bosons {
		work.Bytes = 20 * m.below((o.inner+o.outer)/2+surveyMargin, false)
	}
	if tables > work.Products/2 || 10*max(highTerms, deepTerms) > perSample/2 {
		work.Part = "the series of projection"
	}
	return work
}
