package main

func init() {
	areas["trap"] = []fault{
		{"the excited weight is exact", "internal/trap/logarithms.go", ".Widen(sum.C2.Sub(sum.C1.QuoInt(2)).Upper())", ""},
	}
}
