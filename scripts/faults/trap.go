package main

func init() {
	areas["trap"] = []fault{
		{"the excited weight is exact", "internal/trap/logarithms.go", ".Widen(sum.C2.Sub(sum.C1.QuoInt(2)).Upper())", ""},
		{"any quanta in front are the ground state's", "internal/trap/logarithms.go", "s.hasGroundStateInFront()", "true"},
		{"the excited weight of an anisotropic trap is exact", "internal/trap/logarithms.go", ".Quo(least).Widen(width)", ".Quo(least)"},
		{"any statistics has a ground state of weight 1", "internal/trap/logarithms.go", " || !s.XiIs(1) && s.count > 1", ""},
		{"the quanta in front are not compared", "internal/trap/thermo.go", "t.err = errFrontsDiffer", ""},
		{"a cold energy lies below the ground state", "internal/trap/ground.go", "scale), Side: 1", "scale), Side: -1"},
		{"a side settles any tie", "settle.go", "ok && d == elementary.RoundBeside(e.Near, e.Side, digits)", "ok"},
	}
	areas["structure"] = []fault{
		{"long cycles have no rest", "internal/observable/window.go", "total = total.Widen(rest)", ""},
		{"a state holds one boson", "internal/observable/window.go", "w.xi.Upper().Mul(mag.Int(int64(n)))", "w.xi.Upper()"},
		{"a state holds less than p particles at ξ = −1/p", "internal/observable/window.go", "w.reach = mag.Pow2(0)", "w.reach = w.xi.Upper().Pow(3)"},
		{"holes have no rest", "internal/observable/window.go", "total.Widen(size)", "total"},
		{"any sum over cycles may be cut short", "internal/trap/bodies.go", "(window.Whole || needs.mustBeWhole(q))", "window.Whole"},
		{"high levels have no rest", "internal/trap/levelprofile.go", "total.Widen(rest)", "total"},
		{"high levels are as thin as the lowest", "internal/trap/levelprofile.go", ".Mul(mehler.Upper())", ".Mul(mehler.Quo(mehler).Upper())"},
		{"high levels ignore the fugacity", "internal/trap/levelprofile.go", "s.Ratio().Mul(", "p.one.Mul("},
		{"high levels ignore the other axes", "internal/trap/levelprofile.go", ".Mul(s.tracesOver(p.integrated())(1))", ""},
		{"Mehler's bound is taken below b", "internal/trap/levelprofile.go", "beta = p.mode.B\n", "beta = beta.Mul(p.one)\n"},
	}
}
