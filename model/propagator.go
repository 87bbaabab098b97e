package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"
)

// A Stage is one factor of a short-time propagator at time step ε:
// exp(−Weight·ε T̂) if it is kinetic, else exp(−Weight·ε V − Gradient·ε³ |∇V|²/m).
type Stage struct {
	Kinetic  bool
	Weight   *big.Rat
	Gradient *big.Rat
}

// A Propagator is a palindrome of stages whose kinetic weights sum to 1, as do
// its potential weights. Get one from [System.Propagator].
type Propagator struct {
	name         string
	stages       []Stage
	zetaMinusOne polynomial // ζ − 1, in y = (ωε)²
	kappa        polynomial // κ/ε, in y
}

var namedPropagators = map[string]string{
	"pa": "V(1/2) T(1) V(1/2)",
	"ti": "V(1/2,1/48) T(1) V(1/2,1/48)",
	"4a": "V(1/6) T(1/2) V(2/3,1/72) T(1/2) V(1/6)",
}

var otherPropagatorNames = map[string]string{"primitive": "pa", "trotter": "pa", "takahashiimada": "ti", "libroughton": "ti", "chin4a": "4a"}

var primitive = sync.OnceValues(func() (*Propagator, error) { return parsePropagator("pa") })

// String returns the propagator's name, or its stages if it has none.
func (p *Propagator) String() string { return p.name }

// Stages returns a copy of the stages.
func (p *Propagator) Stages() []Stage {
	stages := make([]Stage, len(p.stages))
	for i, s := range p.stages {
		stages[i] = Stage{s.Kinetic, new(big.Rat).Set(s.Weight), new(big.Rat).Set(s.Gradient)}
	}
	return stages
}

// Polynomials returns the coefficients of ζ − 1 and of κ/ε in powers of
// y = (ωε)², from y⁰ up. Forming ζ − 1 from them needs no subtraction.
func (p *Propagator) Polynomials() (zetaMinusOne, kappaOverEpsilon []*big.Rat) {
	return cloneRationals(p.zetaMinusOne), cloneRationals(p.kappa)
}

var withoutSeparators = strings.NewReplacer("-", "", "–", "", "_", "", " ", "")

func parsePropagator(text string) (*Propagator, error) {
	text = strings.TrimSpace(text)
	name := withoutSeparators.Replace(strings.ToLower(text))
	if slices.Contains([]string{"sc", "suzukichin", "gsf"}, name) {
		return nil, fmt.Errorf("%s with P beads is the propagator 4a with P/2; give 4a, and half the number of beads", quote(text))
	}
	if stages, ok := namedPropagators[cmp.Or(otherPropagatorNames[name], name)]; ok {
		text = stages
	}
	stages, err := parseStages(text)
	if err != nil {
		return nil, err
	}
	if err := checkStages(stages); err != nil {
		return nil, err
	}
	p := &Propagator{name: nameStages(stages), stages: stages}
	// The top row (ζ, κ/ε) of the product of the stages' transfer matrices.
	zeta, kappa := polynomial{big.NewRat(1, 1)}, polynomial{}
	for _, s := range stages {
		if s.Kinetic {
			kappa = kappa.plus(zeta, s.Weight, 0)
		} else {
			zeta = zeta.plus(kappa, s.Weight, 1).plus(kappa, new(big.Rat).Add(s.Gradient, s.Gradient), 2)
		}
	}
	zeta[0] = new(big.Rat)
	p.zetaMinusOne, p.kappa = zeta, kappa
	return p, nil
}

func parseStages(text string) ([]Stage, error) {
	if count := strings.Count(text, "("); count > maxStages {
		return nil, limitError(fmt.Sprintf("the propagator has %d stages; use at most %d, and more beads instead", count, maxStages))
	}
	var stages []Stage
	bits := 0
	for rest := text; rest != "" || len(stages) == 0; {
		kind, after, opened := strings.Cut(rest, "(")
		arguments, after, closed := strings.Cut(after, ")")
		kind = strings.ToUpper(strings.TrimSpace(kind))
		weight, gradient, hasGradient := strings.Cut(arguments, ",")
		if !opened || !closed || kind != "V" && (kind != "T" || hasGradient) {
			return nil, fmt.Errorf("cannot read %s; use pa, 4a, ti, or stages T(t), V(v) and V(v,c) such as 'V(1/2) T(1) V(1/2)'", quote(rest))
		}
		stage := Stage{Kinetic: kind == "T", Gradient: new(big.Rat)}
		var err error
		if stage.Weight, err = parseRational(weight); err == nil && hasGradient {
			stage.Gradient, err = parseRational(gradient)
		}
		if err != nil {
			return nil, err
		}
		for _, c := range []*big.Rat{stage.Weight, stage.Gradient} {
			bits += c.Num().BitLen() + c.Denom().BitLen()
		}
		if bits > maxStageBits {
			return nil, limitError(fmt.Sprintf("the propagator's coefficients take more than %d bits in all; shorten them", maxStageBits))
		}
		stages, rest = append(stages, stage), strings.TrimSpace(after)
	}
	return stages, nil
}

func checkStages(stages []Stage) error {
	kinetic, potential := new(big.Rat), new(big.Rat)
	for i, s := range stages {
		if mirror := stages[len(stages)-1-i]; s.text() != mirror.text() {
			return fmt.Errorf("the stages are not a palindrome: %s faces %s; make them read the same backwards", s.text(), mirror.text())
		}
		if s.Kinetic {
			kinetic.Add(kinetic, s.Weight)
		} else {
			potential.Add(potential, s.Weight)
		}
	}
	if kinetic.RatString() != "1" || potential.RatString() != "1" {
		return fmt.Errorf("the T weights sum to %s and the V weights to %s; each must sum to 1 exactly (fractions such as 1/3 are allowed)",
			kinetic.RatString(), potential.RatString())
	}
	return nil
}

func (s Stage) text() string {
	switch {
	case s.Kinetic:
		return "T(" + s.Weight.RatString() + ")"
	case s.Gradient.Sign() == 0:
		return "V(" + s.Weight.RatString() + ")"
	}
	return "V(" + s.Weight.RatString() + "," + s.Gradient.RatString() + ")"
}

func nameStages(stages []Stage) string {
	texts := make([]string, len(stages))
	for i, s := range stages {
		texts[i] = s.text()
	}
	text := strings.Join(texts, " ")
	for name, named := range namedPropagators {
		if named == text {
			return name
		}
	}
	return text
}

// alwaysStable reports whether ζ > 1 and κ > 0 at every time step. The leading
// terms are y/2 and 1, so it is enough that no coefficient is negative.
func (p *Propagator) alwaysStable() bool {
	return !slices.ContainsFunc([]polynomial{p.zetaMinusOne, p.kappa}, polynomial.hasNegativeCoefficient)
}

// checkStable checks ζ > 1 and κ > 0 at y = (ωε)².
func (p *Propagator) checkStable(y *big.Rat) error {
	if !p.zetaMinusOne.positiveAt(y) {
		return errors.New("the propagator has ζ ≤ 1 at this time step, so its path integral diverges; use more beads or other stages")
	}
	if !p.kappa.positiveAt(y) {
		return errors.New("the propagator has κ ≤ 0 at this time step, so its path integral diverges; use more beads or other stages")
	}
	return nil
}
