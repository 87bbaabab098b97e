package runinput

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// An element is a value of i-PI's input, with the attributes that say how to read it.
type element struct {
	Text  string `xml:",chardata"`
	Units string `xml:"units,attr"`
	Mode  string `xml:"mode,attr"`
	ID    string `xml:"id,attr"`
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`[]{},:'"`, r) })
}

// items returns the entries of an array, unless they are in another file.
func (e element) items() []string {
	if e.Mode != "manual" && !strings.HasPrefix(strings.TrimSpace(e.Text), "[") {
		return nil
	}
	return words(e.Text)
}

type ipiSimulation struct {
	XMLName xml.Name `xml:"simulation"`
	Direct  []struct {
		Name       string `xml:"name,attr"`
		Potential  string `xml:"pes"`
		Parameters string `xml:"parameters"`
	} `xml:"ffdirect"`
	Systems []ipiSystem `xml:"system"`
}

type ipiSystem struct {
	Forces []struct {
		Field  string `xml:"forcefield,attr"`
		Weight string `xml:"weight,attr"`
		Beads  string `xml:"nbeads,attr"`
	} `xml:"forces>force"`
	Initialize struct {
		Beads     string  `xml:"nbeads,attr"`
		Positions element `xml:"positions"`
		Masses    element `xml:"masses"`
		Labels    element `xml:"labels"`
	} `xml:"initialize"`
	// Restart is where a restart file keeps the same facts.
	Restart struct {
		Beads  string  `xml:"nbeads,attr"`
		Masses element `xml:"m"`
		Labels element `xml:"names"`
	} `xml:"beads"`
	Bosons      element `xml:"normal_modes>bosons"`
	Temperature element `xml:"ensemble>temperature"`
	FixCOM      string  `xml:"motion>fixcom"`
	Dynamics    element `xml:"motion>dynamics"`
}

func (in *Input) readIPI(text []byte) error {
	var simulation ipiSimulation
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(&simulation); err != nil {
		return fmt.Errorf("this is not an i-PI input: %w", err)
	}
	if len(simulation.Systems) != 1 {
		return fmt.Errorf("the input has %d systems, not one; give the system by flags", len(simulation.Systems))
	}
	system := simulation.Systems[0]
	in.FixedCOM = !slices.Contains([]string{"false", "no"}, strings.ToLower(strings.TrimSpace(system.FixCOM)))
	if strings.TrimSpace(system.Temperature.Text) != "" {
		var err error
		if in.Spec.Temperature, err = energy(system.Temperature.Text, cmp.Or(system.Temperature.Units, "atomic_unit")); err != nil {
			return fmt.Errorf("the temperature: %w", err)
		}
	}
	in.readTrap(simulation, system)
	return errors.Join(in.readBeads(system), in.readParticles(system))
}

// readBeads counts two of Suzuki–Chin's beads as one of 4a.
func (in *Input) readBeads(system ipiSystem) error {
	in.Spec.Beads = strings.TrimSpace(cmp.Or(system.Initialize.Beads, system.Restart.Beads))
	if in.SuzukiChin = strings.HasPrefix(system.Dynamics.Mode, "sc"); !in.SuzukiChin {
		return nil
	}
	beads, err := strconv.Atoi(in.Spec.Beads)
	if err != nil || beads%2 != 0 {
		return fmt.Errorf("a Suzuki–Chin run needs an even nbeads, not %.40q", in.Spec.Beads)
	}
	in.Spec.Beads, in.Spec.Propagator = strconv.Itoa(beads/2), "4a"
	return nil
}

func (in *Input) readTrap(simulation ipiSimulation, system ipiSystem) {
	in.Lacks["spring"] = "it does not have one harmonic force with its constant, as it cannot with a socket driver; give --spring or --hbar-omega"
	if len(system.Forces) != 1 {
		return
	}
	force := system.Forces[0]
	if weight, err := number(cmp.Or(force.Weight, "1")); err != nil || weight.RatString() != "1" ||
		!slices.Contains([]string{"", "0", system.Initialize.Beads, system.Restart.Beads}, force.Beads) {
		return
	}
	for _, field := range simulation.Direct {
		if field.Name != force.Field || strings.TrimSpace(field.Potential) != "harmonic" {
			continue
		}
		k := map[string]string{}
		for pair := range slices.Chunk(words(field.Parameters), 2) {
			k[pair[0]] = pair[len(pair)-1]
		}
		// The driver is isotropic unless it has all three.
		if in.Spec.Spring = k["k1"]; k["k2"] != "" && k["k3"] != "" {
			in.Spec.Spring += "," + k["k2"] + "," + k["k3"]
		}
	}
}

// ipiDalton is i-PI's dalton, in electron masses.
const ipiDalton = "1822.8885"

func (in *Input) readParticles(system ipiSystem) error {
	masses := cmp.Or(system.Initialize.Masses, system.Restart.Masses)
	labels := cmp.Or(system.Initialize.Labels, system.Restart.Labels).items()
	if n := cmp.Or(len(masses.items()), len(labels), len(system.Initialize.Positions.items())/3); n > 0 {
		in.Spec.N = strconv.Itoa(n)
	}
	in.Lacks["n"], in.Lacks["mass"] = "its particles are in another file; give -n", "its masses are in another file; give --mass, or --hbar-omega"
	for _, text := range masses.items() {
		mass, err := number(text)
		switch {
		case err != nil:
			return fmt.Errorf("the masses: %w", err)
		case masses.Units == "dalton":
			mass.Mul(mass, rational(ipiDalton))
		case !slices.Contains([]string{"", "automatic", "atomic_unit", "electronmass"}, masses.Units):
			return fmt.Errorf("the masses have the unknown unit %.40q", masses.Units)
		}
		if in.Spec.Mass = cmp.Or(in.Spec.Mass, mass.RatString()); in.Spec.Mass != mass.RatString() {
			return errors.New("the particles have different masses, for which beadref has no exact answer")
		}
	}
	bosons := words(system.Bosons.Text)
	if in.Bosons = len(bosons); system.Bosons.ID == "label" && len(bosons) > 0 {
		if labels == nil {
			in.Bosons, in.Lacks["statistics"] = 0, "it names its bosons by labels that are in another file; give --statistics, and -n 2+1 if only some exchange"
			return nil
		}
		in.Bosons = len(slices.DeleteFunc(labels, func(label string) bool { return !slices.Contains(bosons, label) }))
	}
	if in.Spec.Statistics = "boltzmann"; in.Bosons > 1 {
		in.Spec.Statistics = "bose"
	}
	return nil
}
