package main

// The use of reach in positive's window cannot be planted as a fault, because the
// slack in the terms beside it covers it in every case that was tried.
func init() {
	areas["exchange"] = []fault{
		{"closed has no rest", "internal/exchange/closed.go", "Widen(jet.Uniform(rest))", "Widen(jet.Bound{})"},
		{"the window has no rest", "internal/exchange/positive.go", "jet.Bound{mag.Pow2(0), spread,", "jet.Bound{{}, spread,"},
		{"the window's mean has no rest", "internal/exchange/positive.go", "mag.Pow2(0), spread, spread.Mul(spread)", "mag.Pow2(0), {}, spread.Mul(spread)"},
		{"the window's variance has no rest", "internal/exchange/positive.go", "spread, spread.Mul(spread)}", "spread, {}}"},
		{"excited terms reach less far", "internal/exchange/ground.go", "int64(v.m) * int64(v.m)", "int64(v.m)"},
		{"the condensate has no rest", "internal/exchange/positive.go", "return m, change", "return m, mag.Mag{}"},
		{"projection has no aliases", "internal/exchange/projection.go", ".Widen(aliases)", ".Widen(aliases.Times(mag.Mag{}))"},
		{"projection skips angles freely", "internal/exchange/projection.go", ".Widen(skipped)", ".Widen(skipped.Times(mag.Mag{}))"},
		{"projection's series has no rest", "internal/exchange/fermisea.go", "zero.Widen(rest[0]), zero.Widen(rest[1]), zero.Widen(rest[2])", "zero, zero, zero"},
	}
}
