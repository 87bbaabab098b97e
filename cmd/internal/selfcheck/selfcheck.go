// Package selfcheck checks each step of the paper by an independent route.
package selfcheck

import (
	"context"
	"fmt"
	"math/big"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// An Outcome is the result of one check.
type Outcome struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	Detail string `json:"detail"` // what was shown, or the first thing that failed
}

type check struct {
	name string
	run  func(*trial) (detail string)
}

var checks = []check{
	{"coefficients", checkCoefficients},
	{"contraction", checkContraction},
	{"cycle-trace", checkCycleTrace},
	{"path-integral", checkPathIntegral},
	{"structure", checkStructure},
	{"newton-identity", checkNewtonIdentity},
	{"macdonald", checkMacdonald},
	{"closed-form", checkClosedForm},
	{"derivatives", checkDerivatives},
	{"hamiltonian", checkHamiltonian},
	{"integrand", checkIntegrand},
	{"integrand-balls", checkIntegrandBalls},
	{"limits", checkLimits},
	{"orders", checkOrders},
	{"box", checkBox},
}

// Run runs every check.
func Run(ctx context.Context) ([]Outcome, error) {
	var outcomes []Outcome
	for _, c := range checks {
		outcomes = append(outcomes, (&trial{ctx: ctx}).run(c))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

// A trial is one run of a check.
type trial struct {
	ctx     context.Context
	failure string
	// tamper, which only tests set, may change the value of a named formula.
	tamper func(formula string, value *big.Rat) *big.Rat
}

func (t *trial) run(c check) Outcome {
	if detail := c.run(t); t.failure == "" {
		return Outcome{c.name, true, detail}
	}
	return Outcome{c.name, false, t.failure}
}

// formula passes on the value of a formula that is under test.
func (t *trial) formula(name string, value *big.Rat) *big.Rat {
	if t.tamper == nil {
		return value
	}
	return t.tamper(name, value)
}

func (t *trial) require(holds bool, failure string) {
	if !holds && t.failure == "" {
		t.failure = failure
	}
}

func (t *trial) succeeded(err error) bool {
	t.require(err == nil, fmt.Sprint(err))
	return err == nil
}

// equal demands that a formula gives exactly what the other route does.
func (t *trial) equal(name string, formula, other *big.Rat) { t.near(name, formula, other, "0") }

// near demands that they agree within a relative tolerance.
func (t *trial) near(name string, formula, other *big.Rat, tolerance string) {
	formula = t.formula(name, formula)
	t.require(abs(sub(formula, other)).Cmp(abs(mul(other, rat(tolerance)))) <= 0,
		fmt.Sprintf("%s is %.12g, but the other route gives %.12g", name, new(big.Float).SetRat(formula), new(big.Float).SetRat(other)))
}

// certifiedDigits leaves room for differences of certified values.
const certifiedDigits = 60

// lastDigit is the relative tolerance of a certified value or its square.
const lastDigit = "2e-59"

// certified returns one value from the engine, or 1 after a failure.
func (t *trial) certified(spec model.Spec, method bigcalc.Method, q model.Quantity) *big.Rat {
	system, err := spec.System()
	if !t.succeeded(err) {
		return rat("1")
	}
	result, err := bigcalc.Evaluate(t.ctx, system, bigcalc.Options{Digits: certifiedDigits, Method: method, Quantities: []model.Quantity{q}})
	if !t.succeeded(err) {
		return rat("1")
	}
	return rat(result.Values[q].Decimal)
}

// propagator returns the propagator of a name.
func propagator(name string) *model.Propagator {
	system, err := model.Spec{N: "1", Beads: "1", Tau: "1", Propagator: name}.System()
	if err != nil {
		panic(err) // the names are this package's own
	}
	return system.Propagator()
}
