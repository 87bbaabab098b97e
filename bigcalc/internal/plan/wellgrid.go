package plan

import "math"

// A WellWish says which traces of a well are wanted.
type WellWish struct {
	Steps       float64 // the beads of one particle
	Longest     int     // the longest cycle
	Order       int     // of derivatives in τ
	Hamiltonian int     // 1 for its trace, 2 for the derivative too
	// How many polynomials, correlations and densities.
	Moments, Lags, Points int
	Gap                   bool
	Even                  bool // the well is its own mirror image
	Regrid                bool // use another grid than the usual one
}

func (w WellWish) paired() bool { return w.Order == 2 || w.Hamiltonian == 2 || w.Lags > 0 }

// A WellDesign is a grid, and how exactly to work on it.
type WellDesign struct {
	Spacing, Reach float64
	Strips         []float64 // how far from the real axis to bound each bead
	Stiffness      float64   // of the Gaussian that holds a main bead with no factor

	Words, BandBits int
	// Eigenvalues are sought down to 2^−Depth of the largest, or not at all if that is
	// 0, and then further while more than 2^−LeakBits lies outside their vectors.
	Depth                  float64
	ResidualBits, LeakBits int
}

// Size returns the number of grid points, which is even.
func (d WellDesign) Size() float64 { return 2 * math.Ceil(d.Reach/d.Spacing) }

// WellNoiseBits is how far above the last place of a matrix its eigenvalues can be counted.
const WellNoiseBits = 52

// WellClearBits is how far the residuals stay below the least eigenvalue that is sought.
// An eigenvalue that lies within them of that level spoils the count.
const WellClearBits = 16

// Design aims at traces with so many correct bits.
func (w *WellLevels) Design(wish WellWish, bits float64) WellDesign {
	stepBits, groundBits := math.Log2(wish.Steps), (w.level(0)+w.floor)*math.Log2E
	d := w.Grid(w.gridNats(wish, bits, groundBits))
	if wish.Regrid {
		// The points are odd multiples of half the spacing, so the two grids share hardly any.
		d.Spacing, d.Reach = d.Spacing*0.9, d.Reach*1.05
	}
	sizeBits := math.Log2(d.Size())
	// An error in one step is repeated in every step, and in every pair of them.
	needed := bits + stepBits + sizeBits + 2*groundBits + 8
	if wish.paired() {
		needed += stepBits
	}
	if wish.Steps*float64(wish.Longest) > 1 || wish.Lags > 0 {
		d.Depth = needed / max(wish.Steps-2, 1)
		rank := w.rank(d.Depth * math.Ln2)
		if wish.paired() {
			// A polynomial reaches only a few levels of an oscillator, and otherwise ever fewer.
			rank += min(bits/4, math.Pow(4, float64(len(w.total)-2))) * math.Sqrt(float64(len(w.total)-1)/4)
		}
		d.Depth = max(d.Depth, min(w.Excitation(max(rank, 3))*math.Log2E, needed))
	} else if wish.Gap {
		d.Depth = min(w.Excitation(3)*math.Log2E, needed)
	}
	total := max(needed+sizeBits+10, d.Depth+groundBits+WellNoiseBits+2)
	d.Words = int(math.Ceil(min(total, 1<<26) / 64))
	residual := max(needed, d.Depth+groundBits+WellClearBits)
	d.BandBits, d.ResidualBits, d.LeakBits = int(min(total, 1<<26)), int(min(residual, 1<<26)), int(min(bits, 1<<26))
	return d
}

// gridNats returns −ln of the error that one bead may have.
func (w *WellLevels) gridNats(wish WellWish, bits, groundBits float64) float64 {
	nats := bits * math.Ln2
	reach, size := w.total.reach(nats*float64(len(w.beads))), 1.0
	for _, b := range w.beads {
		size += b.Exponent.size(reach) * float64(len(b.Exponent)+3) / 2
	}
	marked, insertions := float64(max(wish.Order, 1)), math.Pow(wish.Steps*size, float64(wish.Order))
	if wish.Lags > 0 || wish.Moments > 0 {
		marked, insertions = 2, max(insertions, size*size)
	}
	if wish.Hamiltonian > 0 {
		link := (1 + 4*reach*reach/w.beads[0].Variance) * wish.Steps
		marked, insertions = 3, max(insertions, link*math.Pow(wish.Steps*size, float64(wish.Hamiltonian-1)))
	}
	return nats + math.Log(insertions*wish.Steps*float64(len(w.beads))) + (2*marked+2)*groundBits*math.Ln2
}

// Grid returns the coarsest grid on which each bead is off by about e^(−nats).
func (w *WellLevels) Grid(nats float64) WellDesign {
	count := len(w.beads)
	d := WellDesign{Spacing: math.Inf(1), Strips: make([]float64, count)}
	growth := 0.6*float64(len(w.total)-1) + 1
	exponents := make([]Curve, count)
	for l, b := range w.beads {
		if exponents[l] = b.Exponent; len(b.Exponent) == 0 {
			d.Stiffness, exponents[l] = w.freeBead(nats + growth)
		}
		_, least := exponents[l].Least()
		rough := exponents[l].reach(nats)
		d.Reach = max(d.Reach, exponents[l].reach(nats+growth-least+max(math.Log(rough/math.Sqrt(b.Variance)), 0)+2))
	}
	for _, exponent := range exponents {
		d.Reach = exponent.pastShoulders(d.Reach, growth, nats)
	}
	for l, b := range w.beads {
		if mirror := count - l; mirror < l {
			d.Strips[l] = d.Strips[mirror]
			continue
		}
		spread, rate := 1/b.Variance+1/w.beads[(l+count-1)%count].Variance, growth/(d.Reach*d.Reach)
		spacing := func(a float64) float64 {
			_, least := exponents[l].realPart(a).plus(-rate, Curve{a * a, 0, 1}).Least()
			return 2 * math.Pi * a / (nats + a*a*spread + max(math.Log(d.Reach/math.Sqrt(b.Variance)), 0) + 2 - min(least, 0))
		}
		d.Strips[l] = best(spacing, min(math.Sqrt(2*nats/spread), 4*d.Reach))
		d.Spacing = min(d.Spacing, spacing(d.Strips[l]))
	}
	return d
}

// freeBead returns a stiffness for a main bead with no factor, and the exponent that
// the bead then seems to have.
func (w *WellLevels) freeBead(nats float64) (stiffness float64, exponent Curve) {
	next, shortest := w.beads[1].Exponent, math.Inf(1)
	reach := next.reach(nats)
	exponent = Curve{0, 0, 1}
	for _, share := range []float64{0.8, 0.6, 0.4, 0.2} {
		c := share * nats / (reach * reach)
		_, least := next.plus(-c, Curve{0, 0, 1}).Least()
		softened := c / (1 + 2*c*w.beads[0].Variance)
		if length := (nats - least) / softened; length < shortest {
			shortest, stiffness, exponent = length, c, Curve{least, 0, softened}
		}
	}
	return stiffness, exponent
}

// best returns the place of the one maximum of f, somewhere not far below limit.
func best(f func(float64) float64, limit float64) float64 {
	x, value := limit, f(limit)
	for range 200 {
		next := f(0.9 * x)
		if next <= value && value > 0 {
			break
		}
		x, value = 0.9*x, next
	}
	return x
}

// Cost estimates the work on the traces.
func (w *WellLevels) Cost(wish WellWish, d WellDesign) Cost {
	n, words, links := d.Size(), float64(d.Words), float64(len(w.beads))
	product, entry := 0.55e-9*words*(words+1), 40e-9*words+0.55e-9*words*words
	ball := ProductSeconds(128 * words)
	band := min(n, 2*math.Sqrt(2*math.Ln2*64*words*w.variance)/d.Spacing)
	matrices := float64(wish.Order + 1 + wish.Hamiltonian)
	seconds := n*band*matrices*((links-1)*band*product+4*links*entry) + n*links*200*ball
	numbers := n * band * (3*matrices + 5)

	rank, traces := 0.0, matrices+float64(wish.Moments)
	if d.Depth > 0 {
		blocks := 1.0
		if wish.Even {
			blocks = 2
		}
		rank = min(w.rank(d.Depth*math.Ln2), n)
		apart := blocks * (w.Excitation(rank+1) - w.Excitation(rank))
		steps := min(1.3*rank+blocks*(float64(d.ResidualBits)*math.Ln2/(4*math.Sqrt(min(2*apart, 8)))+8), n) // of Lanczos, in all
		seconds += steps * n / blocks * ((steps/blocks+band)*product + 10*entry)
		seconds += rank * steps / blocks * (40*ProductSeconds(64*words+64) + n/blocks*product)
		seconds += n * band * (band*product + 6*entry)
		seconds += rank * n * ((traces+1)*(band*product+entry) + 4*rank*product)
		numbers += n*steps/blocks*3 + rank*n*(traces+4) + 12*rank*rank
	}
	seconds += float64(wish.Lags+4) * rank * rank * ball
	seconds += float64(wish.Points) * band * (30*ball + (2*links*band+rank)*product)
	seconds += (traces + float64(wish.Lags+wish.Points)) * ball * (math.Log2(wish.Steps) + 4) * (rank*math.Log(float64(wish.Longest)+2) + 2*float64(wish.Longest))
	cost := Cost{seconds, 12 * (words + 1) * numbers, "the well's grid"}
	if !(cost.Seconds+cost.Bytes < math.Inf(1)) {
		cost.Seconds, cost.Bytes = math.Inf(1), 0
	}
	return cost
}
