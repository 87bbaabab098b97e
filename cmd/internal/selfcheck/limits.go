package selfcheck

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// checkDerivatives takes central differences. Their error is about the square of
// the step, 1e-40, and rounding adds 1e-60 over the step.
func checkDerivatives(t *trial) string {
	tau, step := rat("2"), rat("1e-20")
	for _, spec := range []model.Spec{{N: "5", Propagator: "pa"}, {N: "5", Propagator: "4a"}, {N: "3+2", Propagator: "ti", Omega: "1,1.5", Coupling: "0.2"}} {
		at := func(tau *big.Rat, q model.Quantity) *big.Rat {
			spec.Beads, spec.Tau = "3", tau.RatString()
			return t.certified(spec, bigcalc.Auto, q)
		}
		descent := func(q model.Quantity) *big.Rat {
			return quo(sub(at(sub(tau, step), q), at(add(tau, step), q)), mul(whole(2), step))
		}
		t.near("E_T", at(tau, model.ET), descent(model.LnZ), "1e-35")
		t.near("C_T", at(tau, model.CT), mul(tau, tau, descent(model.ET)), "1e-35")
		t.near("C_H", at(tau, model.CH), mul(tau, tau, descent(model.EH)), "1e-35")
	}
	return "E_T, C_T and C_H equal differences of lnZ, E_T and E_H, to 35 digits"
}

func checkLimits(t *trial) string {
	for _, n := range []int{1, 4, 100} {
		// The corrections are ε²/8 = 1e-29 and e^−100 when cold, and below (nτ)² when hot.
		cold := model.Spec{N: strconv.Itoa(n), Beads: "1e16", Tau: "100"}
		hot := model.Spec{N: strconv.Itoa(n), Beads: "8", Tau: "1e-16"}
		for _, pair := range [][2]model.Quantity{{model.ET, model.CT}, {model.EH, model.CH}} {
			t.near("the cold "+string(pair[0]), t.certified(cold, bigcalc.Auto, pair[0]), big.NewRat(int64(n*n), 2), "1e-28")
			t.near("the hot "+string(pair[1]), t.certified(hot, bigcalc.Auto, pair[1]), whole(n), "1e-28")
		}
	}
	return "E → n²/2 when cold, and C → n when hot, by both estimators"
}

// checkOrders halves ε. At a finite temperature all estimators share the order of
// w. In the ground state E_H = h n²/2 has twice the order of γ.
func checkOrders(t *trial) string {
	order := func(name, tau string, q model.Quantity) *big.Rat {
		at := func(beads string) *big.Rat {
			return t.certified(model.Spec{N: "4", Beads: beads, Tau: tau, Propagator: name}, bigcalc.Auto, q)
		}
		limit := at("inf")
		measured := new(big.Rat).SetFloat64(math.Log2(toFloat(sub(at("1e6"), limit)) / toFloat(sub(at("2e6"), limit))))
		t.require(measured != nil, fmt.Sprintf("%s of %s does not converge steadily", q, name))
		if measured == nil {
			return one
		}
		return measured
	}
	for name, orders := range map[string][2]int{"pa": {2, 4}, "ti": {4, 4}, "4a": {4, 8}} {
		for _, q := range []model.Quantity{model.ET, model.EH, model.CT, model.CH} {
			t.near(fmt.Sprintf("the order of %s with %s", q, name), whole(orders[0]), order(name, "2", q), "1e-6")
		}
		t.near("the order of the cold E_H with "+name, whole(orders[1]), order(name, "200", model.EH), "1e-6")
	}
	return "errors go as ε² (pa) and ε⁴ (ti, 4a); the cold E_H as ε⁴, ε⁴ and ε⁸"
}
