package main

// The use of reach in positive's window cannot be planted as a fault, because the
// slack in the terms beside it covers it in every case that was tried.
func init() {
	areas["exchange"] = []fault{
		{"closed has no rest", "internal/exchange/closed.go", "Widen(jet.Uniform(rest))", "Widen(jet.Bound{})"},
		{"the window has no rest", "internal/exchange/window.go", "jet.Bound{mag.Pow2(0), spread,", "jet.Bound{{}, spread,"},
		{"the window's mean has no rest", "internal/exchange/window.go", "mag.Pow2(0), spread, spread.Mul(spread)", "mag.Pow2(0), {}, spread.Mul(spread)"},
		{"the window's variance has no rest", "internal/exchange/window.go", "spread, spread.Mul(spread)}", "spread, {}}"},
		{"excited terms reach less far", "internal/exchange/ground.go", "int64(v.m) * int64(v.m)", "int64(v.m)"},
		{"raising does not spread X", "internal/exchange/positive.go", "after.spread.Add(shift.Upper())", "after.spread.Shift(-9)"},
		{"the condensate has no rest", "internal/exchange/condensate.go", "return m, change", "return m, mag.Mag{}"},
		{"the condensate's moments have no rest", "internal/exchange/condensate.go", ".Mul(spread).Mul(spread).Shift(1)", ".Mul(spread.Shift(-99))"},
		{"the tilted condensate has no last term", "internal/exchange/condensate.go", "return sum.Add(term)", "return sum"},
		{"closed forgets a block's variance", "internal/exchange/closed.go", "variance.Add(moreVariance)", "moreVariance.Add(variance.MulInt(0))"},
		{"projection has no aliases from above", "internal/exchange/transform.go", "above[i].Add(below[i])", "below[i].Add(above[i].Shift(-999))"},
		{"projection has no aliases from below", "internal/exchange/transform.go", "above[i].Add(below[i])", "above[i].Add(below[i].Shift(-999))"},
		{"projection skips angles freely", "internal/exchange/transform.go", "errorAbout(s.centre, s.skipped)", "errorAbout(s.centre, jet.Bound{})"},
		{"the envelope has no pairs", "internal/exchange/transform.go", "a.Mul(a).Shift(-1).Add(t.moments[2])", "t.moments[2]"},
		{"an error is not moved to the centre", "internal/exchange/transform.go", ".Widen(bound).Mul(jet.State(centre.FromInt(1), centre.Neg()))", ".Widen(bound)"},
		{"projection's series has no rest", "internal/exchange/series.go", ".Widen(s.rest)", ""},
		{"the particles' series has no rest on the circle", "internal/exchange/sample.go", ".Widen(particles.rest)", ""},
		{"the holes' series has no rest on the circle", "internal/exchange/sample.go", ".Widen(holes.rest)", ""},
		{"the series forgets its length", "internal/exchange/series.go", "power.Mul(mag.Int(int64(j)+1)).Less(enough)", "power.Less(enough)"},
		{"the series forgets its reach", "internal/exchange/series.go", "s.reach.Mul(s.epsilon)", "s.epsilon"},
		{"the fermions' variance has no rest", "internal/exchange/series.go", ".FromInt(0).Widen(s.rest[0])", ".FromInt(0)"},
		{"slopes of both signs cancel in a bound", "internal/exchange/grand.go", "if signed {", "if false {"},
		{"the fermions' envelope has no 3", "internal/exchange/fermions.go", ".Mul(mag.Int(3))", ".Mul(mag.Int(1))"},
		{"the bosons' envelope has no κ", "internal/exchange/bosons.go", "earlier.Quo(overKappa).Quo(overKappa)", "earlier.Max(overKappa.Shift(-999))"},
		{"Chernoff's bound for the condensate is dropped", "internal/exchange/transform.go", "errorAbout(s.centre, s.massAtOne)", "errorAbout(s.centre, jet.Bound{})"},
		{"a ring may cross the pole", "internal/exchange/bosons.go", "!(inside || outside) ||", "!(inside || outside || true) ||"},
		{"a ring may pass the first excited state", "internal/exchange/bosons.go", "!p.heaviest.Mul(p.outer.Upper()).Less(unit)", "unit.IsZero()"},
	}
}
