package testsystems

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
)

// Box returns a periodic box with any mixture of statistics, species, sides and twists, from
// frozen to classical, with up to most particles of each species.
func Box(r *rand.Rand, most int) model.Spec {
	d := Pick(r, 1, 1, 2, 2, 3, 3, 4)
	spec := model.Spec{
		N: strconv.Itoa(1 + r.IntN(most)), D: json.Number(strconv.Itoa(d)),
		Xi: Pick(r, "-1", "-1", "-1", "-1", "1", "1", "0", "0.3", "-1/2", "-1/3", "-1/50", "-0.7", "2", "-1.5"),
	}
	perAxis := func(choices ...string) string {
		values := make([]string, d)
		for a := range values {
			values[a] = Pick(r, choices...)
		}
		return strings.Join(values, ",")
	}
	if r.IntN(4) == 0 {
		spec.N += fmt.Sprintf("+%d", 1+r.IntN(most))
	}
	hottest := []float64{30, 4, 1.5, 0.7}[d-1]
	switch r.IntN(3) {
	case 0:
		spec.Rs, spec.Theta = LogUniform(r, 0.1, 10), LogUniform(r, 0.02, hottest)
	case 1:
		spec.Box, spec.Mass, spec.Tau = "2", Pick(r, "", "1.3"), LogUniform(r, 0.1/hottest, 20)
	default:
		spec.Box, spec.Tau = perAxis("2", "3", "1", LogUniform(r, 1, 3)), LogUniform(r, 0.2/hottest, 10)
	}
	if r.IntN(2) == 0 {
		spec.Twist = perAxis("0", "1/2", "-1/2", "1/4", "0.1", "-0.3", "0.8", "1", "0.001", "0.499", "0.1234567890123456789012")
	}
	return spec
}

// BoxQuantities lists one or two of each kind of quantity that a box may have.
func BoxQuantities() []model.Quantity {
	return append(model.AllQuantities(), model.K, model.Mu, model.Gap, model.Pressure, model.W2, model.Superfluid,
		"density(0.5)", "cycle(1)", "cycle(3)", "occupation(0)", "occupation(-1)", "occupation(3)")
}
