package diagnose

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// A family is a hypothesis with one free parameter. The parameter is a smooth function
// of a number x that may take any value, and whose prior is centred on middle.
type family struct {
	hypothesis
	name, unit     string
	parameter      func(x float64) float64
	middle, spread float64
	start          float64 // where the search for x begins
	mayBeRound     bool    // somebody typed it
	at             func(parameter float64) predictor
	describe       func(value string) string
}

// density is the prior of x: as likely to be within the spread as within a fifth of it.
func (f family) density(x float64) (sum float64) {
	for _, width := range []float64{f.spread, f.spread / 5} {
		sum += math.Exp(-math.Pow((x-f.middle)/width, 2)/2) / (2 * width * math.Sqrt(2*math.Pi))
	}
	return sum
}

func (q *inquiry) families() []family {
	return slices.Concat(q.offCentre(), q.rawCounts(), []family{q.freeTemperature()}, q.freeCoupling(), q.freeSize(), q.freeDifferences())
}

// written returns the number in a field of a Spec, and what follows it.
func written(text string) (float64, string, bool) {
	for end := len(text); end > 0; end-- {
		if x, ok := new(big.Rat).SetString(text[:end]); ok {
			return toFloat(x), strings.TrimSpace(text[end:]), true
		}
	}
	return 0, "", false
}

// scaling fits a factor on one of the system's parameters. Where every witness has the
// same value of it, the result is stated as the user would type it after the flag key.
func (q *inquiry) scaling(h hypothesis, noun, key string, scale func(s *setup, factor float64)) family {
	field := func(r *run) string {
		spec := r.system.Spec()
		return *spec.Field(key)
	}
	f := family{hypothesis: h, name: "factor on " + key, spread: 0.8, mayBeRound: true, parameter: math.Exp,
		describe: func(value string) string { return "another " + noun + ": " + value + " times the " + key + " given" }}
	given, text := 1.0, field(q.lead.run)
	if number, unit, ok := written(text); ok && !strings.Contains(unit, ",") && q.all(func(r *run) bool { return field(r) == text }) {
		given, f.name, f.unit = number, key, unit
		f.parameter = func(x float64) float64 { return given * math.Exp(x) }
		f.describe = func(value string) string { return "another " + noun + ": " + key + " = " + value }
	}
	f.at = func(parameter float64) predictor { return q.changed(func(s *setup) { scale(s, parameter/given) }) }
	return f
}

func (q *inquiry) freeTemperature() family {
	h, spec := hypothesis{id: "temperature", prior: 0.04}, q.lead.System.Spec()
	warm := func(s *setup, factor float64) { s.tau /= factor }
	switch {
	case spec.Theta != "":
		return q.scaling(h, "temperature", "theta", warm)
	case spec.Temperature != "":
		return q.scaling(h, "temperature", "temperature", warm)
	}
	return q.scaling(h, "temperature", "tau", func(s *setup, factor float64) { s.tau *= factor })
}

// freeSize fits the frequency of a trap, or the side of a box.
func (q *inquiry) freeSize() []family {
	switch spec := q.lead.System.Spec(); q.lead.run.kind {
	case model.Trap:
		h, key, power := hypothesis{id: "frequency", prior: 0.008}, "omega", 2.0
		if spec.HbarOmega != "" {
			key = "hbar-omega"
		} else if spec.Spring != "" {
			key, power = "spring", 1
		}
		return []family{q.scaling(h, "frequency of the trap", key, func(s *setup, factor float64) { s.scalePotential(math.Pow(factor, power)) })}
	case model.Box:
		key := "box"
		if spec.Rs != "" {
			key = "rs"
		}
		return []family{q.scaling(hypothesis{id: "box-size", prior: 0.01}, "size of the box", key, func(s *setup, factor float64) {
			if s.scaleSides(factor); spec.Theta != "" {
				s.tau *= factor * factor // the Fermi energy follows r_s
			}
		})}
	}
	return nil
}

// freeCoupling fits λ, in units of mω². x is ln(Ω²/ω²) for the most particles.
func (q *inquiry) freeCoupling() []family {
	lead, most := q.lead.run, 0
	for _, o := range q.witnesses() {
		most = max(most, o.run.particles)
	}
	if lead.kind != model.Trap || lead.particles < 2 {
		return nil
	}
	unit := lead.omegaSquared[0]
	if omega, _, ok := written(lead.system.Spec().Omega); ok {
		unit /= omega * omega
	}
	softest := slices.Min(lead.omegaSquared[:lead.dimension]) / unit
	stated := math.Log1p(float64(most) * lead.coupling / unit / softest)
	return []family{{hypothesis: hypothesis{id: "coupling", prior: 0.02, advice: "Is a pair interaction switched on? --coupling allows for it."},
		name: "coupling", spread: 2, middle: stated, start: stated, mayBeRound: true,
		parameter: func(x float64) float64 { return softest * math.Expm1(x) / float64(most) },
		at: func(lambda float64) predictor {
			return q.changed(func(s *setup) {
				if s.particles > 1 {
					s.coupling = lambda * unit
				}
			})
		},
		describe: func(value string) string { return "a harmonic coupling between the particles: λ = " + value },
	}}
}
