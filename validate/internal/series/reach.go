package series

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// An explanation is what the rows say of the true mean if neighbours have one
// given correlation: it follows Student's distribution.
type explanation struct {
	offset, scale float64 // of that distribution, from the plain mean
	freedom       float64
	weight        float64
}

// A correlation between neighbouring rows, with two weights. Its excuse is how much
// it counts in explaining a deviation as chance, and its share is how much it counts
// among the runs whose errors should be caught.
type correlation struct{ rho, excuse, share float64 }

// correlations returns those that are tried on n rows, the independent case first.
//
// The weights are fitted, not derived: they catch as many errors as they can while a
// correct run fails at most about 0.7% of the time at every correlation up to 0.99,
// for a nominal chance of 0.27%. TestCalibration in package validate measures that.
// Two kinds of run need nearly all of the excuse: those that hardly move, and those
// with a correlation too mild to show.
func correlations(n float64) []correlation {
	const little, minor = 0.001, 0.03
	mild := 0.11 * min(n*n/900, 1)
	return []correlation{
		{0, little, 1}, {0.3, mild, minor}, {0.5, mild, minor}, {0.7, little, minor}, {0.8, little, minor},
		{0.9, little, minor}, {0.95, little, minor}, {0.98, little, minor}, {0.99, min(0.64, 8.3/n), minor},
	}
}

// explain fits x_i − μ = ρ(x_{i−1} − μ) + noise for each correlation ρ.
//
// Put y_0 = s·x_0 and u_0 = s, with s² = 1 − ρ².
// For i > 0 put y_i = x_i − ρ·x_{i−1} and u_i = 1 − ρ.
// Then the y_i − μ·u_i are independent, and have one variance.
// Least squares gives m = Σuy/Σu², which leaves Q = Σ(y − mu)².
// So (μ − m)/√(Q/((n − 1)Σu²)) has Student's distribution with n − 1 degrees of freedom.
// With μ and the variance integrated out, the likelihood of ρ is L = s·(Σu²)^(−1/2)·Q^(−(n − 1)/2).
// The weight of ρ is its excuse times L, over the sum of share times L.
func explain(values []float64, centre float64) (explanations []explanation) {
	n, size, total := float64(len(values)), measure(values).Error, 0.0
	for _, c := range correlations(n) {
		s := math.Sqrt(1 - c.rho*c.rho)
		var uu, uy, yy, before float64
		for i, x := range values {
			x = (x - centre) / size // which keeps the power of Q in range
			u, y := 1-c.rho, x-c.rho*before
			if before = x; i == 0 {
				u, y = s, s*x
			}
			uu, uy, yy = uu+u*u, uy+u*y, yy+y*y
		}
		q := yy - uy*uy/uu
		likelihood := s / math.Sqrt(uu) * math.Pow(q/(n*n), -(n-1)/2)
		explanations = append(explanations, explanation{size * uy / uu, size * math.Sqrt(q/(n-1)/uu), n - 1, c.excuse * likelihood})
		total += c.share * likelihood
	}
	if !(total > 0 && total < math.MaxFloat64) {
		return nil
	}
	widening := skewWidening(values, size)
	for k := range explanations {
		explanations[k].weight /= total
		explanations[k].scale *= widening
	}
	return explanations
}

// skewWidening allows for skewed rows, which make one tail of t heavier. To first
// order a skewness γ moves a threshold t by γ(2t² + 1)/(6√n), and near t = 3 that is
// the fraction γ/√n of it. Only what exceeds the noise of γ, √(6/n), is counted.
func skewWidening(values []float64, size float64) float64 {
	n, centre := float64(len(values)), mean(values)
	var squares, cubes float64
	for _, x := range values {
		x = (x - centre) / size
		squares, cubes = squares+x*x/n, cubes+x*x*x/n
	}
	return 1 + max(math.Abs(cubes)/math.Pow(squares, 1.5)-math.Sqrt(6/n), 0)/math.Sqrt(n)
}

// beyond returns the chance that the true mean is further than a distance from the plain one.
func (x explanation) beyond(distance float64) (chance float64) {
	for _, t := range []float64{(distance - x.offset) / x.scale, (distance + x.offset) / x.scale} {
		tail := mathext.RegIncBeta(x.freedom/2, 0.5, x.freedom/(x.freedom+t*t)) / 2
		if t < 0 {
			tail = 1 - tail
		}
		chance += tail
	}
	return chance
}

// Reach returns how far from the truth the mean of a short run can be, whatever
// its correlation, but for the given chance. It is never less than Student's t
// allows for independent rows. It is infinite for a run that has too few rows or is
// drifting, and for one that has levelled off, which has no use for it.
func (e Estimate) Reach(chance float64) float64 {
	if e.explanations == nil || !(chance > 0) {
		return math.Inf(1)
	}
	isExplained := func(distance float64) bool {
		total := 0.0
		for _, x := range e.explanations {
			total += x.weight * x.beyond(distance)
		}
		return max(total, e.explanations[0].beyond(distance)) > chance
	}
	near, far := 0.0, e.explanations[0].scale
	for isExplained(far) {
		near, far = far, 2*far
	}
	for range 10 {
		if middle := (near + far) / 2; isExplained(middle) {
			near = middle
		} else {
			far = middle
		}
	}
	return far
}
