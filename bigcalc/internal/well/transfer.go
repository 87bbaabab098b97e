package well

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// A series lists the coefficients of 1, δ, … in a matrix. A nil one is zero.
type series []*band.Matrix

// times returns xy, to the order of x. Every coefficient of y must be symmetric.
func (x series) times(y series) series {
	product := make(series, len(x))
	for i, left := range x {
		for j, right := range y[:min(len(y), len(x)-i)] {
			if left != nil && right != nil {
				product[i+j] = band.Sum(product[i+j], band.Product(left, right))
			}
		}
	}
	return product
}

// A transfer holds one step on the grid: A = φ Ĝ_0 f_1 Ĝ_1 … f_(q−1) Ĝ_(q−1) φ, where
// φ = √f_0 and the f_l are diagonal, and Ĝ has the entries h·G_s(x_i − x_j).
//
// The exact A is symmetric at every δ, since the stages are a palindrome. It has no
// negative eigenvalue, since the factor in the middle, a Gaussian or an f, has none.
type transfer struct {
	quadrature
	words, bandBits int // a link is dropped where it is below 2^−bandBits of its peak
	prec            uint
	points          []ball.Ball
	edge            series   // φ
	factors         []series // f_l, from l = 1 on
	links           []link
	matrix          series // A
}

// A link is the matrix Ĝ. Its entries from the distance width·h on are at most dropped.
type link struct {
	matrix  *band.Matrix
	width   int
	dropped mag.Mag
}

func newTransfer(ctx context.Context, q quadrature, words, bandBits, order int) (*transfer, error) {
	count := len(q.beads)
	t := &transfer{quadrature: q, words: words, bandBits: bandBits, factors: make([]series, count), links: make([]link, count)}
	var largest mag.Mag
	for _, b := range q.beads {
		largest = largest.Max(b.exponent[0].size(q.reach()))
	}
	t.prec = 64*uint(words) + 16 + uint(max(largest.Exp(), 0))
	for j := range q.size {
		t.points = append(t.points, ball.New(q.point(j), t.prec))
	}
	t.edge = t.factor(q.beads[0], big.NewRat(1, 2), order)
	for l, b := range q.beads {
		// The second half of the ring mirrors the first.
		if t.links[l] = t.links[count-1-l]; t.links[l].matrix == nil {
			t.links[l] = t.link(b.variance, polynomial{whole(1)})
		}
		if l > 0 {
			if t.factors[l] = t.factors[count-l]; t.factors[l] == nil {
				t.factors[l] = t.factor(b, whole(1), order)
			}
		}
	}
	var err error
	t.matrix, err = t.finish(ctx, t.edge.times(series{t.links[0].matrix}))
	return t, err
}

func (g grid) point(j int) *big.Rat { return mul(g.spacing, big.NewRat(int64(2*j+1-g.size), 2)) }

// diagonal returns the matrix of a polynomial.
func (t *transfer) diagonal(p polynomial) *band.Matrix {
	return band.Diagonal(p.at(t.points...), t.words)
}

// factor returns e^(−share·P). With share·P = a + bδ + cδ², that is e^(−a)·(1 − bδ + (b²/2 − c)δ²).
func (t *transfer) factor(of bead, share *big.Rat, order int) series {
	minus := new(big.Rat).Neg(share)
	weights := of.exponent[0].scaled(minus).at(t.points...)
	for j := range weights {
		weights[j] = weights[j].Exp()
	}
	first := of.exponent[1].scaled(minus)
	second := first.times(first).scaled(big.NewRat(1, 2)).plus(of.exponent[2].scaled(minus))
	var factor series
	for _, p := range []polynomial{{whole(1)}, first, second}[:order+1] {
		entries := p.at(t.points...)
		for j := range entries {
			entries[j] = entries[j].Mul(weights[j])
		}
		factor = append(factor, band.Diagonal(entries, t.words))
	}
	return factor
}

// link returns the matrix h·G_s(r)·shape(r²/s), for a shape of 1 or a multiple of 1 − z.
// In z = r²/s, both e^(−z/2) and (z − 1)e^(−z/2) fall from z = 3 on. So the first entry
// that is dropped there bounds all the later ones.
func (t *transfer) link(variance *big.Rat, shape polynomial) link {
	scale := gaussianHeight(variance, t.prec).Mul(ball.New(t.spacing, t.prec))
	var entries []ball.Ball
	var dropped mag.Mag
	for k := range int64(t.size) {
		r := mul(t.spacing, whole(k))
		z := quo(mul(r, r), variance)
		entry := bell(z, t.prec).Mul(shape.at(ball.New(z, t.prec))[0]).Mul(scale)
		if z.Cmp(whole(3)) >= 0 && entry.Upper().Less(entries[0].Upper().Shift(-int64(t.bandBits))) {
			dropped = entry.Upper()
			break
		}
		entries = append(entries, entry)
	}
	return link{band.Toeplitz(t.size, entries, dropped, t.words), len(entries), dropped}
}

// bell returns e^(−z/2).
func bell(z *big.Rat, prec uint) ball.Ball { return ball.New(z, prec).Shift(-1).Neg().Exp() }

// inner multiplies a product that ends in the first link by the stages up to f_(q−1).
// It needs q > 1.
func (t *transfer) inner(ctx context.Context, x series) (series, error) {
	for l := 1; l < len(t.beads) && ctx.Err() == nil; l++ {
		if l > 1 {
			x = x.times(series{t.links[l-1].matrix})
		}
		x = x.times(t.factors[l])
	}
	return x, ctx.Err()
}

// finish multiplies a product that ends in the first link by the rest of the step.
func (t *transfer) finish(ctx context.Context, x series) (_ series, err error) {
	if last := len(t.beads) - 1; last > 0 {
		if x, err = t.inner(ctx, x); err != nil {
			return nil, err
		}
		x = x.times(series{t.links[last].matrix})
	}
	return x.times(t.edge), ctx.Err()
}

// discretisation bounds the error of this grid.
func (t *transfer) discretisation() discretisation {
	factors, links := []mag.Mag{t.edge[0].Norm.Pow(2)}, []mag.Mag{}
	for _, f := range t.factors[1:] {
		factors = append(factors, f[0].Norm)
	}
	for _, l := range t.links {
		links = append(links, l.matrix.Norm)
	}
	return t.discretise(factors, links)
}
