package bigcalc

import (
	"errors"
	"fmt"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/box"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/trap"
	"github.com/beadref/beadref/bigcalc/internal/well"
	"github.com/beadref/beadref/model"
)

// kinds holds the entry point of each kind of one-particle system.
var kinds = map[model.Kind]func(kind.Request) (kind.Problem, error){
	model.Trap: trap.New,
	model.Box:  box.New,
	model.Well: well.New,
}

var errZeroSystem = errors.New("the system is empty; make one with model.Spec")

func newProblem(request kind.Request) (kind.Problem, error) {
	entry, known := kinds[request.Systems[0].Kind()]
	if !known {
		return nil, fmt.Errorf("%v: no method serves a %s", request.Systems[0], request.Systems[0].Kind())
	}
	if request.Method == plan.Regrid && request.Systems[0].Kind() != model.Well {
		return nil, errors.New("the method regrid serves only a well, which is computed on a grid; use auto")
	}
	return entry(request)
}

// A share is the rows of a group for which the same quantities are defined.
type share struct {
	kind.Request
	rows []int // their places in the group
}

// definedOf returns the quantities that have a meaning for the system, and passes the others to refuse.
func definedOf(system model.System, quantities []model.Quantity, refuse func(q model.Quantity, reason string)) []model.Quantity {
	if !slices.ContainsFunc(quantities, func(q model.Quantity) bool { return system.Undefined(q) != "" }) {
		return quantities
	}
	return slices.DeleteFunc(slices.Clone(quantities), func(q model.Quantity) bool {
		reason := system.Undefined(q)
		if reason != "" {
			refuse(q, reason)
		}
		return reason != ""
	})
}

// splitByDefinition divides a request so that each quantity of a share is defined
// for each of its rows. It passes the others to refuse, with the reason.
func splitByDefinition(whole kind.Request, refuse func(row int, q model.Quantity, reason string)) ([]share, error) {
	var shares []share
	for i, system := range whole.Systems {
		if system.IsZero() {
			return nil, errZeroSystem
		}
		defined := definedOf(system, whole.Quantities, func(q model.Quantity, reason string) { refuse(i, q, reason) })
		k := slices.IndexFunc(shares, func(s share) bool { return slices.Equal(s.Quantities, defined) })
		if k < 0 {
			k = len(shares)
			shares = append(shares, share{Request: kind.Request{Quantities: defined, Method: whole.Method, DigitBits: whole.DigitBits}})
		}
		shares[k].rows = append(shares[k].rows, i)
	}
	if len(shares) == 1 {
		shares[0].Systems = whole.Systems
		return shares, nil
	}
	for k := range shares {
		for _, i := range shares[k].rows {
			shares[k].Systems = append(shares[k].Systems, whole.Systems[i])
		}
	}
	return shares, nil
}
