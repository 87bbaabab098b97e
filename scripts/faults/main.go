// Command faults plants one fault at a time in the certified path, and checks that
// the tests notice. It compiles through an overlay, so no file is changed. Run it
// with "make faults", and add a fault for every new bound.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A fault replaces text in a file under bigcalc/.
type fault struct{ name, file, old, planted string }

// Two terms of the proof cannot be planted as faults, because the slack in the
// terms beside them covers them in every case that was tried: the r⁴ of the fixed
// kernel's root, and the use of reach in positive's window.
var faults = []fault{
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
	{"closed has no rest", "closed.go", "widen(uniformBound(rest))", "widen(jetBound{})"},
	{"the window has no rest", "positive.go", "jetBound{mag.Pow2(0), spread,", "jetBound{{}, spread,"},
	{"the window's mean has no rest", "positive.go", "mag.Pow2(0), spread, spread.Mul(spread)", "mag.Pow2(0), {}, spread.Mul(spread)"},
	{"the window's variance has no rest", "positive.go", "spread, spread.Mul(spread)}", "spread, {}}"},
	{"excited terms reach less far", "ground.go", "int64(v.m) * int64(v.m)", "int64(v.m)"},
	{"the condensate has no rest", "positive.go", "return m, change", "return m, mag.Mag{}"},
	{"projection has no aliases", "projection.go", ".widen(aliases)", ".widen(aliases.times(mag.Mag{}))"},
	{"projection skips angles freely", "projection.go", ".widen(skipped)", ".widen(skipped.times(mag.Mag{}))"},
	{"projection's series has no rest", "fermisea.go", "zero.widen(rest[0]), zero.widen(rest[1]), zero.widen(rest[2])", "zero, zero, zero"},
	{"complex exp has no rest", "complex.go", "series.widen(rest)", "series.widen(rest.Shift(-99))"},
	{"a disc forgets a radius", "complex.go", ".Add(z.modulus.Mul(w.radius))", ""},
	{"the excited weight is exact", "logarithms.go", ".Widen(sum.c2.Sub(sum.c1.QuoInt(2)).Upper())", ""},
}

// caught reports whether the tests fail with the fault in place.
func caught(f fault, scratch string) (bool, error) {
	path := filepath.Join("bigcalc", f.file)
	source, err := os.ReadFile(path)
	if err != nil || strings.Count(string(source), f.old) != 1 {
		return false, fmt.Errorf("%s does not hold %q exactly once (%v)", path, f.old, err)
	}
	planted, overlay := filepath.Join(scratch, "planted.go"), filepath.Join(scratch, "overlay.json")
	mapping, _ := json.Marshal(map[string]map[string]string{"Replace": {path: planted}})
	for name, content := range map[string]string{planted: strings.Replace(string(source), f.old, f.planted, 1), overlay: string(mapping)} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			return false, err
		}
	}
	// The file's own package is the quickest to notice.
	for _, packages := range []string{"./" + filepath.Dir(path), "./bigcalc/..."} {
		output, err := exec.Command("go", "test", "-overlay", overlay, "-vet=off", "-failfast", "-timeout=3m", packages).CombinedOutput()
		if err != nil && !strings.Contains(string(output), "--- FAIL") {
			return false, fmt.Errorf("the tests did not run:\n%.2000s", output)
		}
		if err != nil {
			return true, nil
		}
	}
	return false, nil
}

func run() error {
	scratch, err := os.MkdirTemp("", "beadref-faults")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	missed := 0
	for _, f := range faults {
		if len(os.Args) > 1 && !strings.Contains(strings.Join(os.Args[1:], "\n"), f.name) {
			continue
		}
		noticed, err := caught(f, scratch)
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if fmt.Println(map[bool]string{true: "caught", false: "MISSED"}[noticed], f.name); !noticed {
			missed++
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d faults went unnoticed", missed)
	}
	return nil
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}
