package main

// The r⁴ of the fixed kernel's root cannot be planted as a fault, because the slack
// in the terms beside it covers it in every case that was tried.
func init() {
	areas["kernels"] = []fault{
		{"magnitudes round to nearest", "internal/mag/mag.go", "up   = 1 + 0x1p-50", "up   = 1.0"},
		{"lower bounds round to nearest", "internal/mag/mag.go", "down = 1 - 0x1p-50", "down = 1.0"},
		{"rounding is free", "ball/ball.go", "radius = radius.Add(mag.Pow2(exp))", ""},
		{"underflow is exact", "ball/ball.go", "radius.Add(mag.Pow2(top))", "radius"},
		{"a small term is dropped", "ball/arithmetic.go", "x.Widen(y.Upper()).WithPrec(prec)", "x.Widen(y.radius).WithPrec(prec)"},
		{"a sum forgets a radius", "ball/arithmetic.go", "x.radius.Add(y.radius), prec", "x.radius, prec"},
		{"a product forgets rs", "ball/arithmetic.go", "y.Upper().Mul(x.radius)", "y.Mid().Upper().Mul(x.radius)"},
		{"a quotient divides by the midpoint", "ball/arithmetic.go", "a.Quo(b))).Quo(y.Lower())", "a.Quo(b))).Quo(b)"},
		{"a remainder is dropped", "ball/arithmetic.go", "rounded(q, exp, radius.Add(mag.Pow2(exp)), prec)", "rounded(q, exp, radius, prec)"},
		{"a short product is exact", "ball/arithmetic.go", "radius.Add(mag.Up(shortProductError, exp))", "radius"},
		{"a root is trusted", "ball/arithmetic.go", "residual.Upper().Quo(y.Lower())", "residual.Lower().Shift(-9)"},
		{"fixed: cutting is free", "internal/fixed/fixed.go", "radius += ulp", ""},
		{"fixed: cutting an inexact ball is free", "internal/fixed/fixed.go", "pack(radius+ulp)", "pack(max(radius, minRadius))"},
		{"fixed: a radius rounds down", "internal/fixed/fixed.go", "+32)>>radiusCut + 1 - radiusBias", ")>>radiusCut - radiusBias"},
		{"fixed: alignment is free", "internal/fixed/arithmetic.go", "radius += 0x1p-192", ""},
		{"fixed: the low words are free", "internal/fixed/arithmetic.go", "radius += 0x1p-189", ""},
		{"fixed: a product forgets rs", "internal/fixed/arithmetic.go", "(y.fraction()+s)*x.radius()", "y.fraction()*x.radius()"},
		{"fixed: a quotient has no rest", "internal/fixed/arithmetic.go", ".Widen(square.Upper().Mul(square.Upper()).Shift(1))", ""},
		{"exp has no rest", "internal/elementary/exp.go", "QuoInt(divisor).Widen(rest)", "QuoInt(divisor).Widen(rest.Shift(-99))"},
		{"exp is linear in the radius", "internal/elementary/exp.go", "r.Add(r.Mul(r))", "r"},
		{"log has no rest", "internal/elementary/log.go", "sum.Widen(size.Pow(terms + 1))", "sum"},
		{"log forgets the radius", "internal/elementary/log.go", ".Widen(x.Radius().Quo(x.Lower()))", ""},
		{"π has no rest", "internal/elementary/log.go", "sum.Widen(power.Upper())", "sum"},
		{"a tie is rounded", "internal/elementary/decimal.go", "low.Cmp(high) != 0 ||", "high == nil ||"},
		{"the grid below a power of ten is ignored", "internal/elementary/decimal.go", "e == first && isPowerOfTen(text)", "false"},
		{"complex exp has no rest", "internal/cplx/cplx.go", "series.Widen(rest)", "series.Widen(rest.Shift(-99))"},
		{"a disc's square forgets a radius", "internal/cplx/cplx.go", "z.modulus.Shift(1).Add(z.radius)", "z.modulus.Add(z.radius)"},
		{"a disc forgets a radius", "internal/cplx/cplx.go", ".Add(z.modulus.Mul(w.radius))", ""},
	}
}
