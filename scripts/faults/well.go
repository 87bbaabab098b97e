package main

// The tests cannot notice the loss of these terms of the well's proof, because the slack
// in the terms beside them is larger: the constant factors, the top eigenvalue's own
// error where it only scales a bound, and the roundings of one unit beside that of a
// dot product.
func init() {
	const (
		matrix, algebra         = "internal/well/band/matrix.go", "internal/well/band/algebra.go"
		quadrature, wholeRing   = "internal/well/quadrature.go", "internal/well/discretisation.go"
		spectrum, sums, traces  = "internal/well/spectrum.go", "internal/well/sums.go", "internal/well/traces.go"
		density, peak, transfer = "internal/well/density.go", "internal/well/peak.go", "internal/well/transfer.go"
	)
	areas["well"] = []fault{
		{"well: an entry's radius", matrix, "each = each.Max(entry.Radius())", ""},
		{"well: an entry's rounding", matrix, "return v, each.Add(mag.Pow2(m.unit()))", "return v, each"},
		{"well: overflow", matrix, "m.Err = mag.Inf()", ""},
		{"well: a Toeplitz matrix's dropped band", matrix, "each.Add(dropped).Mul(mag.Int(int64(n)))", "each.Mul(mag.Int(int64(n)))"},
		{"well: a row's dropped entries", matrix, "each.Add(dropped).Mul(Root(columns))", "each.Mul(Root(columns))"},
		{"well: the error of a trace", matrix, ".Widen(m.Err.Mul(Root(len(m.Rows))))", ""},
		{"well: the error of the left factor", algebra, "a.Err.Mul(b.Norm).Add(a.Norm.Add(a.Err).Mul(b.Err))", "a.Norm.Add(a.Err).Mul(b.Err)"},
		{"well: the error of the right factor", algebra, "a.Err.Mul(b.Norm).Add(a.Norm.Add(a.Err).Mul(b.Err))", "a.Err.Mul(b.Norm)"},
		{"well: the low words of a dot product", algebra, "dotError(a, b, min(a.widest(), b.widest())).Add(mag.Pow2(m.unit()))", "mag.Pow2(m.unit())"},
		{"well: the rounding of a sum", algebra, ".Add(Root(entries).Shift(m.unit()+1))", ""},
		{"well: the fall within a cell", peak, "floor := c[0].Sub(exactly(fall, start.Prec()))", "floor := c[0]"},
		{"well: the left half of a peak", peak, "if !q.isEven() {", "if false {"},
		{"well: the spacing", quadrature, "return spacing.Add(ends)", "return spacing.Shift(-999).Add(ends)"},
		{"well: the ends", quadrature, "return spacing.Add(ends)", "return spacing.Add(ends.Shift(-999))"},
		{"well: the factor's growth in the strip", quadrature, "peak(p.realPart(a).minus(", "peak(p.minus("},
		{"well: the links' growth in the strip", quadrature, "mul(mul(a, a), spread)", "whole(0)"},
		{"well: the growth of an insertion", quadrature, "big.NewRat(3*int64(q.degree()), 5)", "big.NewRat(2*int64(q.degree()), 5)"},
		{"well: the steps that carry an insertion", wholeRing, "kappa.Pow(2 * marked)", "kappa.Pow(0 * marked)"},
		{"well: a step's error beside a run of plain steps", wholeRing, "each := kappa.Mul(d.eta)", "each := d.eta"},
		{"well: a main bead with no factor", wholeRing, "carried = q.freeBeadError()", ""},
		{"well: the size of a derivative", wholeRing, "d.slopes[order].Add(this.exponent[order].size(q.reach()))", "this.exponent[order].size(q.reach()).Shift(-99)"},
		{"well: the size of a pinned bead", wholeRing, "height(variance).Quo(d.main)", "mag.Mag{}"},
		{"well: the grid's error in the gap", wholeRing, "mag.Mag { return d.eta }", "mag.Mag { return mag.Mag{} }"},
		{"well: the size of a moment", traces, "x.single(steps-1), steps, 1, size)", "x.single(steps-1), steps, 1, size.Shift(-size.Exp()))"},
		{"well: the size of the Hamiltonian", "internal/well/hamiltonian.go", "int64(2+order), size)", "int64(2+order), size.Shift(-99))"},
		{"well: a link's dropped band", transfer, "dropped = entry.Upper()", ""},
		{"well: vectors that are not orthonormal", spectrum, "u.Err, u.Norm = g,", "u.Err, u.Norm = mag.Mag{},"},
		{"well: the residual", spectrum, "u.ScaleRows(values)).Frobenius().Shift(1)", "u.ScaleRows(values)).Err"},
		{"well: the count of pivots", spectrum, "r == 0 || r != positive", "r == 0 || positive < 0"},
		{"well: the residual of the factorisation", spectrum, ".Add(unexplained.Frobenius())", ".Add(unexplained.Err)"},
		{"well: a value below the level", spectrum, " || !rest.Less(value.Lower())", ""},
		{"well: the residual in the gap", spectrum, "s.values[j].Widen(s.moved)", "s.values[j]"},
		{"well: the residual in a trace", sums, "s.drift(m).Mul(band.Root(s.size)).Add(", "mag.Mag{}.Add("},
		{"well: the states left out of a trace", sums, ".Add(s.rest.Pow(m).Mul(mag.Int(int64(s.size))))", ""},
		{"well: the leak of a pair", sums, "outside.Add(leaked.Shift(1))", "outside"},
		{"well: the states left out of a density", density, "s.rest.Pow(m).Add(s.drift(m))", "s.drift(m)"},
		{"well: the residual in a density", density, "s.rest.Pow(m).Add(s.drift(m))", "s.rest.Pow(m)"},
		{"well: the radius of a converted number", "internal/well/rows.go", ".Widen(x.Radius())", ""},
	}
}
