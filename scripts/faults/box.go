package main

// The constant factors of these bounds (the 2 of a theta series' rest, the 3 of the omitted
// states, and the 2, 4 and 8 of their product) are covered by the slack beside them.
func init() {
	areas["box"] = []fault{
		{"a dot product's cuts are free", "ball/dot.go", "radius.Add(mag.Int(3*terms).Mul(mag.Pow2(unit)))", "radius"},
		{"a dot product forgets a radius", "ball/dot.go", ".Add(y[i].Upper().Mul(x[i].radius))", ""},
		{"a theta series has no rest", "internal/box/theta.go", "Times(mag.Pow2(1))", "Times(mag.Mag{})"},
		{"a theta series' moments have the rest of its sum", "internal/box/theta.go", "jet.State(weight, x).Upper()", "jet.Uniform(weight.Upper())"},
		{"the omitted states are not counted", "internal/box/shells.go", ".Pow(int64(a.count)))", ".Pow(0*int64(a.count)))"},
		{"the omitted states have no moments", "internal/box/shells.go", "moments(reach).Times(weight)", "moments(mag.Mag{}).Times(weight)"},
		{"no shell is omitted", "internal/box/sea.go", "s.particles.lost = s.omitted(c)", ""},
		{"omitted shells carry no momentum", "internal/box/sparse.go", "new(big.Rat).SetFrac(c.limit, c.axes[s.probe].up)", "new(big.Rat)"},
		{"sparse shells hold one particle at most", "internal/box/sparse.go", ", lost: times(s.majorant(w.Upper()))", ""},
		{"sparse shells are blind to ξ", "internal/box/sparse.go", "u = w.Times(s.xi.Upper().Max(mag.Pow2(0)))", "u = w"},
		{"a shell's series has no rest", "internal/box/filling.go", "return weights, rest", "return weights, mag.Mag{}"},
		{"a shell's rest is one term", "internal/box/filling.go", ".Mul(mag.Int(last - j))", ""},
		{"a shell's series always converges", "internal/box/filling.go", "converges && ratio", "(converges || true) && ratio"},
		{"a shell's terms always fall", "internal/box/filling.go", " && ratio.Upper().Less(unit)", ""},
		{"a shell's rest has one particle", "internal/box/filling.go", "y.Upper().Mul(mag.Int(last))", "y.Upper()"},
		{"a shell's momentum has no rest", "internal/box/filling.go", "s.lost[2] = rest.Mul(scale.Upper())", ""},
		{"a product drops low powers freely", "internal/box/series.go", "dropped := m.before[s.start]", "dropped := m.before[0]"},
		{"a product drops high powers freely", "internal/box/series.go", "dropped = plus(dropped, m.tail(s.end, wanted))", ""},
		{"a product forgets the first rest", "internal/box/series.go", "times(lostA, plus(sizeB, lostB))", "times(lostA, lostB)"},
		{"a product forgets the second rest", "internal/box/series.go", "times(sizeA, lostB))", "jet.Bound{})"},
		{"a product forgets both rests together", "internal/box/series.go", "plus(sizeB, lostB)", "sizeB"},
		{"a coefficient forgets the rests", "internal/box/series.go", "total.Widen(inherited(a.size(), a.lost, b.size(), b.lost))", "total"},
		{"an occupation by holes has no rest", "internal/box/positive.go", ".Widen(s.whole.lost[0])", ""},
		{"an occupation by particles has no rest", "internal/box/positive.go", "s.whole.lost[0].Mul(largest)", "mag.Mag{}.Mul(largest)"},
	}
}
