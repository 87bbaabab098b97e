// Package runinput reads the system from the input file of a run: i-PI's XML or
// pimd-b's ini.
package runinput

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const maxBytes = 64 << 20

// An Input is what the file says of the run. What it does not say is empty.
type Input struct {
	Spec model.Spec
	// Bosons counts the particles that exchange, where that may be only some.
	Bosons     int
	FixedCOM   bool
	SuzukiChin bool
	IsPimdB    bool
	EnergyUnit string // of pimd-b's output
	// Lacks says, by key, why a field is left for the flags although the system
	// needs it or the default would be wrong.
	Lacks map[string]string
}

// Read tells the two formats apart by their first character.
func Read(ctx context.Context, source io.Reader) (*Input, error) {
	decoded, err := textinput.Decode(ctx, source, maxBytes)
	if err != nil {
		return nil, err
	}
	var text []byte
	lines := textinput.NewLines(decoded)
	for previous := 0; lines.Next(); previous = lines.Number {
		text = append(append(text, strings.Repeat("\n", lines.Number-max(previous, 1))...), lines.Text...)
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	in := &Input{Spec: model.Spec{D: "3"}, Lacks: map[string]string{}}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) {
		return in, in.readIPI(text)
	}
	return in, in.readPimdB(text)
}

// Joules returns the size of an energy unit as these codes spell it, such as
// millielectronvolt or kilocal/mol, or nil.
func Joules(unit string) *big.Rat {
	if known, err := model.ParseEnergyUnit(unit); err == nil {
		return known.Joules()
	}
	unit = strings.ToLower(strings.TrimSpace(unit))
	for prefix, factor := range map[string]string{"": "1", "k": "1e3", "kilo": "1e3", "milli": "1e-3", "micro": "1e-6", "nano": "1e-9"} {
		base, found := strings.CutPrefix(unit, prefix)
		size := map[string]*big.Rat{
			"electronvolt": model.ElectronVolt.Joules(), "kelvin": model.Kelvin.Joules(),
			"atomic_unit": model.Hartree.Joules(), "automatic": model.Hartree.Joules(),
			"j/mol": perMole("1"), "cal/mol": perMole("4.184"),
		}[base]
		if found && size != nil {
			return size.Mul(size, rational(factor))
		}
	}
	return nil
}

func rational(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func perMole(joules string) *big.Rat {
	return new(big.Rat).Quo(rational(joules), rational("6.02214076e23"))
}

// number reads a decimal of ordinary size.
func number(text string) (*big.Rat, error) {
	standard, err := new(textinput.Numbers).Standard(strings.TrimSpace(text))
	_, exponent, _ := strings.Cut(standard, "e")
	if err != nil || !textinput.IsFinite(standard) || len(standard) > 100 || len(exponent) > 4 {
		return nil, fmt.Errorf("%.40q is not a number of ordinary size", text)
	}
	return rational(standard), nil
}

// energy spells a value with its unit as a flag would.
func energy(value, unit string) (string, error) {
	amount, err := number(value)
	if err != nil {
		return "", err
	}
	if known, err := model.ParseEnergyUnit(unit); err == nil {
		return amount.RatString() + string(known), nil
	}
	size := Joules(unit)
	if size == nil {
		return "", fmt.Errorf("unknown unit %.40q", unit)
	}
	return amount.Mul(amount, size).Quo(amount, model.Kelvin.Joules()).RatString() + "K", nil
}
