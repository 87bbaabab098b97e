package runinput

import (
	"errors"
	"fmt"
	"strings"

	"gopkg.in/ini.v1"
)

// readPimdB fills in what the file leaves out with pimd-b's own defaults.
func (in *Input) readPimdB(text []byte) error {
	file, err := ini.LoadSources(ini.LoadOptions{Insensitive: true}, text)
	if err != nil {
		return fmt.Errorf("this is neither i-PI's XML nor pimd-b's ini: %.100s", err)
	}
	if !file.HasSection("simulation") || !file.HasSection("system") {
		return errors.New("this is neither i-PI's XML nor pimd-b's ini, which has [simulation] and [system]")
	}
	value := func(section, key, otherwise string) string {
		if text := file.Section(section).Key(key).Value(); text != "" {
			return text
		}
		return otherwise
	}
	note := func(key string, cause error) {
		if cause != nil && err == nil {
			err = fmt.Errorf("%s: %w", key, cause)
		}
	}
	amount := func(section, key, otherwise string) string {
		number, unit, _ := strings.Cut(strings.Join(strings.Fields(value(section, key, otherwise)), " "), " ")
		text, cause := energy(number, unit)
		note(key, cause)
		return text
	}
	isOn := func(key, otherwise string) bool {
		word := strings.ToLower(value("simulation", key, otherwise))
		on, known := map[string]bool{"true": true, "yes": true, "on": true, "1": true, "false": false, "no": false, "off": false, "0": false}[word]
		if !known {
			note(key, fmt.Errorf("%.40q is neither true nor false", word))
		}
		return on
	}
	in.IsPimdB, in.FixedCOM, in.EnergyUnit = true, isOn("fixcom", "true"), value("observables", "energy", "kelvin")
	in.Spec.N, in.Spec.Beads = value("system", "natoms", "1"), value("simulation", "nbeads", "4")
	in.Spec.Temperature = amount("system", "temperature", "1 kelvin")
	if in.Spec.Statistics = "boltzmann"; isOn("bosonic", "false") {
		in.Spec.Statistics = "bose"
	}
	if trap := value("external_potential", "name", "free"); strings.EqualFold(trap, "harmonic") {
		in.Spec.HbarOmega = amount("external_potential", "omega", "1 millielectronvolt")
	} else {
		in.Lacks["spring"] = fmt.Sprintf("its external potential is %.40q, not a harmonic trap", trap)
	}
	if pair := value("interaction_potential", "name", "free"); !strings.EqualFold(pair, "free") {
		in.Lacks["coupling"] = fmt.Sprintf("its pair potential is %.40q; only a harmonic one has an exact answer, and needs --coupling", pair)
	}
	return err
}
