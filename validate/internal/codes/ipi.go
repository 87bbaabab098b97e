package codes

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

var ipiHeader = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^#\s*col(umn|s\.)\s+\d+(\s*-\s*\d+)?\s*-->`) })

func ipi() *Code {
	return &Code{
		Name:         "i-PI",
		writes:       func(head []tables.Line) bool { return anyLine(head, ipiHeader().MatchString) },
		withoutInput: func(string) *Setup { return newIPIRun().Setup },
		takes: func(text string) bool {
			return strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "<") && strings.Contains(text, "<simulation")
		},
		readInput: readIPI,
	}
}

// An ipiRun adds what the meaning of i-PI's columns depends on.
type ipiRun struct {
	*Setup
	suzukiChin bool
	labels     []string // nil if they are not known
	offset     float64  // in hartree: the force fields subtract it from the potential
}

func newIPIRun() *ipiRun {
	r := &ipiRun{Setup: &Setup{Defaults: model.Spec{D: "3", Statistics: "boltzmann"}, Centre: Centre{Setting: "fixcom"}, NoFermions: true}}
	r.describe = r.layout
	return r
}

// A property is name{unit}(argument), with the brackets in either order.
var ipiProperty = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([^({]*?)\s*(?:\{([^}]*)\})?(?:\(([^)]*)\))?(?:\{([^}]*)\})?$`)
})

var ipiMeanings = meanings{
	"potential": {}, "virial_fq": virialKinetic, "kinetic_td": primitiveKinetic, "kinetic_cv": centroidKinetic,
	"potential_opsc": {}, "potential_tdsc": {}, "kinetic_tdsc": {Needs: NoExchange}, "r_gyration": {Needs: OneParticle},
	"fermionic_sign": {Why: "no particles exchange"},
	"conserved":      classical, "temperature": classical, "kinetic_md": classical, "spring": classical,
}

func (r *ipiRun) layout(header []string, _ []tables.Line) (layout Layout, err error) {
	has := func(key string) bool {
		return slices.ContainsFunc(layout.Columns, func(c Column) bool { return c.Key == key })
	}
	for _, name := range header {
		column := r.column(name)
		if has(column.Key) && column.Key != "" {
			column.Key, column.Why = "", "an earlier column holds the same"
		}
		layout.Columns = append(layout.Columns, column)
	}
	if has("fermionic_sign") {
		layout.Sign, r.Defaults.Statistics = "fermionic_sign", "bose"
	}
	if !r.suzukiChin && (r.File != "" || !has("kinetic_tdsc")) {
		layout.Recipes = []Recipe{
			{Quantity: model.ET, Ways: []Way{{Text: "potential - virial_fq"}, {"-2*virial_fq", Harmonic}, {"2*potential", Harmonic}}},
			{Quantity: model.ET, Ways: []Way{{Text: "potential + kinetic_td"}, {"kinetic_td - virial_fq", Harmonic}}},
			recipe(model.ET, "potential + kinetic_cv"),
			recipe(model.V, "potential"), recipe(model.K, "kinetic_td"), recipe(model.K, "kinetic_cv"),
			recipe(model.Gyration, "r_gyration^2"),
		}
		return layout, nil
	}
	if r.File == "" {
		r.Defaults.Propagator = "4a"
		r.warn("These are Suzuki–Chin estimators: a run with P beads is the propagator 4a with --beads P/2.")
	}
	for i, column := range layout.Columns {
		if wordList("potential virial_fq kinetic_td kinetic_cv r_gyration").has(column.Key) {
			layout.Columns[i].Why = "it is not valid with the Suzuki–Chin action"
		}
	}
	layout.Recipes = []Recipe{recipe(model.ET, "potential_tdsc + kinetic_tdsc"), recipe(model.V, "potential_opsc")}
	return layout, nil
}

// column reads the name of a property. An argument selects atoms or a bead, and is never a unit.
func (r *ipiRun) column(name string) Column {
	parts := ipiProperty().FindStringSubmatch(name)
	if parts == nil {
		return Column{Factor: 1, Why: whyUnknown}
	}
	key, unit, argument := strings.ToLower(parts[1]), parts[2]+parts[4], strings.TrimSpace(parts[3])
	column := ipiMeanings.of(key, names.Unit{})
	if key == "r_gyration" {
		column.Unit.Length, column.Factor = atomicLength(unit)
	} else if key != "fermionic_sign" {
		column.Unit.Energy, column.Factor = atomicUnit(unit)
	}
	if column.Factor == 0 {
		column.Factor, column.Fault = 1, fmt.Sprintf("its unit %.40q is unknown", unit)
	} else if strings.HasPrefix(key, "potential") {
		column.Offset = r.offset * inUnit(model.Hartree, column.Unit.Energy)
	}
	argument = strings.TrimPrefix(argument, "atom=")
	_, notIndex := strconv.Atoi(argument)
	switch others := slices.DeleteFunc(slices.Clone(r.labels), func(label string) bool { return label == argument }); {
	case argument == "", r.labels != nil && len(others) == 0 && key != "potential":
	case key == "r_gyration" && (notIndex == nil || len(r.labels)-len(others) == 1):
		column.Needs = 0
	case column.Why == "":
		column.Key, column.Why = "", "it may cover only some of the atoms or beads"
	}
	return column
}

func readIPI(text string) (*Setup, error) {
	root, err := parseXML(text)
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		problem := strings.Replace(syntax.Msg, "unexpected EOF", "the file ends before every tag is closed", 1)
		return nil, fmt.Errorf("this is not an i-PI input: its XML is broken on line %d: %s", syntax.Line, problem)
	} else if err != nil {
		return nil, fmt.Errorf("this is not an i-PI input: %w", err)
	}
	if count := len(root.all("system")); count != 1 || root.child("system_template") != nil {
		return nil, fmt.Errorf("the input has %d systems, not one; give the system by flags", count)
	}
	r, system := newIPIRun(), root.child("system")
	general := *root
	general.children = slices.DeleteFunc(slices.Clone(root.children), func(e *element) bool { return strings.HasPrefix(e.name, "ff") })
	r.expect(&general, "verbosity threading mode safe_stride floatformat sockets_prefix output prng step total_steps total_time system smotion")
	if mode := root.child("smotion").attribute("mode"); mode != "" && mode != "dummy" {
		r.refuse(fmt.Sprintf("<smotion mode=%q>", mode), "biases the run or exchanges replicas")
	}
	r.expect(system, "prefix forces initialize beads cell normal_modes ensemble motion")
	r.holdCentre(r.readMotion(system.child("motion")), "false")
	err = errors.Join(r.readEnsemble(system.child("ensemble")), r.readParticles(system), r.readBeads(system))
	return r.Setup, cmp.Or(err, r.readForces(root, system))
}

// readMotion reports whether the centre of mass is held.
func (r *ipiRun) readMotion(motion *element) (fixed bool) {
	r.expect(motion, "mode motion dynamics fixcom fixatoms fixatoms_dof")
	for _, name := range []string{"fixatoms", "fixatoms_dof"} {
		if len(motion.child(name).words()) > 0 {
			r.refuse("<"+name+">", "holds some atoms still")
		}
	}
	switch mode := motion.attribute("mode"); mode {
	case "multi":
		for _, inner := range motion.all("motion") {
			fixed = r.readMotion(inner) || fixed
		}
		return fixed
	case "dummy":
		return false
	case "", "dynamics":
	default:
		r.refuse(fmt.Sprintf("<motion mode=%q>", mode), "does not sample a fixed thermal ensemble")
	}
	dynamics := motion.child("dynamics")
	r.expect(dynamics, "mode splitting timestep nmts thermostat barostat")
	switch mode := cmp.Or(dynamics.attribute("mode"), "nve"); mode {
	case "sc":
		r.suzukiChin = true
	case "nvt":
	default:
		r.refuse(fmt.Sprintf("<dynamics mode=%q>", mode), "does not sample the canonical ensemble")
	}
	r.readThermostat(dynamics.child("thermostat"))
	on, ok := truth(strings.Join(motion.child("fixcom").words(), ""))
	return on || !ok
}

func (r *ipiRun) readThermostat(thermostat *element) {
	r.expect(thermostat, "mode tau ethermo pile_lambda pile_centroid_t A C s flip thermostat")
	switch mode := thermostat.attribute("mode"); {
	case strings.HasPrefix(mode, "nm_gle") || mode == "gle" && len(thermostat.child("C").words()) > 0:
		r.refuse(fmt.Sprintf("<thermostat mode=%q>", mode), "uses coloured noise, as PIGLET does, to change the distribution of the beads")
	case mode == "" || mode == "dummy":
		r.refuse("<dynamics> with no thermostat", "does not sample the canonical ensemble")
	case number(strings.Join(thermostat.child("pile_centroid_t").words(), "")) > 0:
		r.refuse("<pile_centroid_t>", "gives the centroid a temperature of its own")
	case !wordList("langevin svr pile_l pile_g gle ffl multi").has(mode):
		r.warnOfUnknown("thermostat " + mode)
	}
	for _, inner := range thermostat.all("thermostat") {
		r.readThermostat(inner)
	}
}

func (r *ipiRun) readEnsemble(ensemble *element) (err error) {
	r.expect(ensemble, "temperature pressure stress eens time bias bias_weights hamiltonian_weights")
	if len(ensemble.child("bias").all("force")) > 0 {
		r.refuse("<bias>", "adds a potential that the estimators leave out")
	}
	if slices.ContainsFunc(ensemble.child("hamiltonian_weights").words(), func(w string) bool { return number(w) != 1 }) {
		r.refuse("<hamiltonian_weights>", "scales the potential")
	}
	if temperature := ensemble.child("temperature"); temperature != nil {
		if r.Spec.Temperature, err = atomicEnergy(temperature.text, temperature.attribute("units")); err != nil {
			return fmt.Errorf("the temperature: %w", err)
		}
	}
	return nil
}

// readBeads counts two of Suzuki–Chin's beads as one of 4a.
func (r *ipiRun) readBeads(system *element) error {
	r.Spec.Beads = ipiBeads(system)
	if !r.suzukiChin {
		return nil
	}
	beads, err := strconv.Atoi(r.Spec.Beads)
	if err != nil || beads%2 != 0 {
		return fmt.Errorf("a Suzuki–Chin run needs an even nbeads, not %.40q", r.Spec.Beads)
	}
	r.Spec.Beads, r.Spec.Propagator = strconv.Itoa(beads/2), "4a"
	return nil
}

// ipiBeads reads an input, or a restart file, which keeps its facts in <beads>.
func ipiBeads(system *element) string {
	return cmp.Or(system.child("initialize").attribute("nbeads"), system.child("beads").attribute("nbeads"))
}

// readForces adds up the harmonic force fields, with their weights and offsets.
func (r *ipiRun) readForces(root, system *element) error {
	forces := system.child("forces").all("force")
	springs, known := [3]float64{}, len(forces) > 0
	for _, force := range forces {
		r.expect(force, "forcefield name weight nbeads fd_epsilon mts_weights force_extras interpolate_extras")
		if beads := force.attribute("nbeads"); number(beads) > 0 && number(beads) < number(ipiBeads(system)) {
			r.refuse(fmt.Sprintf("<force nbeads=%q>", beads), "contracts the force to fewer beads")
		}
		total := 0.0
		for _, word := range force.child("mts_weights").words() {
			total += number(word)
		}
		if force.child("mts_weights") != nil && total != 1 {
			r.refuse("<mts_weights> with a sum other than 1", "changes the strength of the force")
		}
		at := slices.IndexFunc(root.children, func(e *element) bool {
			return strings.HasPrefix(e.name, "ff") && e.attribute("name") == force.attribute("forcefield")
		})
		if at < 0 {
			return fmt.Errorf("there is no force field named %.40q", force.attribute("forcefield"))
		}
		weight := number(cmp.Or(force.attribute("weight"), "1"))
		k, err := r.readField(root.children[at], weight)
		if err != nil {
			return err
		}
		for axis := range springs {
			springs[axis] += weight * k[axis]
		}
		known = known && !math.IsNaN(springs[0]+springs[1]+springs[2])
	}
	if !known {
		r.lack("spring", "there is no constant of a harmonic force, as with a socket driver; give --spring, --hbar-omega or --potential")
	} else if r.Spec.Spring = spell(springs[0]); springs[1] != springs[0] || springs[2] != springs[0] {
		r.Spec.Spring += "," + spell(springs[1]) + "," + spell(springs[2])
	}
	return nil
}

// readField returns the spring constant on each axis, or NaN where there is none.
func (r *ipiRun) readField(field *element, weight float64) (k [3]float64, err error) {
	r.expect(field, "name mode pbc threaded matching address port slots timeout latency exit_on_disconnect max_workers "+
		"assume_consistent_status batch_size parameters pes pes_path offset activelist")
	if active := field.child("activelist").words(); len(active) > 0 && active[0] != "-1" {
		r.refuse("<activelist>", "applies the force to only some atoms")
	}
	if wraps, _ := truth(field.attribute("pbc")); wraps {
		r.warn("The force field has pbc on, so it sees positions wrapped into the cell. That changes a trap unless the cell is much wider than the cloud.")
	}
	if offset := field.child("offset"); offset != nil && number(offset.text) != 0 {
		unit, factor := atomicUnit(offset.attribute("units"))
		if unit == "" || math.IsNaN(number(offset.text)) {
			return k, fmt.Errorf("the offset %.40q is not an energy in a known unit", offset.text)
		}
		r.offset += weight * number(offset.text) * factor * inUnit(unit, model.Hartree)
		r.Notes = append(r.Notes, fmt.Sprintf("The force field subtracts an offset of %s %s from the potential, and it has been added back.", spell(number(offset.text)*factor), unit))
	}
	given := map[string]string{}
	if slices.Equal(field.child("pes").words(), []string{"harmonic"}) {
		for pair := range slices.Chunk(field.child("parameters").words(), 2) {
			if given[pair[0]] = pair[len(pair)-1]; !wordList("k1 k2 k3").has(pair[0]) {
				r.warnOfUnknown("parameters " + pair[0])
			}
		}
	}
	// The driver is isotropic unless it has all three.
	if given["k2"] == "" || given["k3"] == "" {
		given["k2"], given["k3"] = given["k1"], given["k1"]
	}
	return [3]float64{number(given["k1"]), number(given["k2"]), number(given["k3"])}, nil
}

// ipiItems returns the entries of an array, unless they are in another file.
func ipiItems(e *element) []string {
	if e == nil || e.attribute("mode") != "manual" && !strings.HasPrefix(e.text, "[") {
		return nil
	}
	return e.words()
}

func (r *ipiRun) readParticles(system *element) error {
	start, restart, modes := system.child("initialize"), system.child("beads"), system.child("normal_modes")
	r.expect(start, "nbeads file positions velocities momenta masses labels cell gle")
	r.expect(modes, "transform propagator fft_threads fft_float32 frequencies nmts bosons open_paths")
	if len(modes.child("open_paths").words()) > 0 {
		r.refuse("<open_paths>", "leaves some rings open")
	}
	n := 0
	for name, perAtom := range map[string]int{"positions": 3, "masses": 1, "labels": 1} {
		for _, e := range start.all(name) {
			// One mass or label stands for every atom, and so does not count them.
			if count := len(ipiItems(e)); e.attribute("index") == "" && count > 1 {
				n = max(n, count/perAtom)
			}
		}
	}
	if n = cmp.Or(n, len(ipiItems(restart.child("m")))); n > 0 {
		r.Spec.N = strconv.Itoa(n)
	}
	r.lack("n", "the particles are in another file; give -n")
	for _, e := range slices.Concat(restart.all("names"), start.all("labels")) {
		index, err := strconv.Atoi(e.attribute("index"))
		switch labels := ipiItems(e); {
		case err != nil && len(labels) == 1:
			r.labels = slices.Repeat(labels, max(n, 1))
		case err != nil:
			r.labels = labels
		case 0 <= index && index < len(r.labels) && len(labels) == 1:
			r.labels[index] = labels[0]
		}
	}
	r.readBosons(modes.child("bosons"))
	return r.readMasses(slices.Concat(restart.all("m"), start.all("masses", "file")))
}

// readMasses takes the entries in order: one for all atoms replaces those before it, and so does a file.
func (r *ipiRun) readMasses(entries []*element) error {
	var masses []float64
	for _, e := range entries {
		if e.attribute("index") == "" {
			masses = nil
		} else if masses == nil {
			r.refuse("<masses> with an index", "gives some atoms a mass of their own")
		}
		for _, text := range ipiItems(e) {
			mass, err := atomicMass(text, e.attribute("units"))
			if err != nil {
				return fmt.Errorf("the masses: %w", err)
			}
			masses = append(masses, mass)
		}
	}
	switch {
	case masses == nil:
		r.lack("mass", "the masses are in another file; give --mass, or --hbar-omega")
	case slices.Min(masses) != slices.Max(masses):
		r.refuse("<masses>", "gives the particles different masses")
	default:
		r.Spec.Mass = spell(masses[0])
	}
	return nil
}

func (r *ipiRun) readBosons(e *element) {
	bosons := slices.Compact(slices.Sorted(slices.Values(e.words())))
	if r.Bosons = len(bosons); e.attribute("id") == "label" && len(bosons) > 0 {
		if r.Bosons = 0; r.labels == nil {
			r.lack("statistics", "the bosons are named by labels that are in another file; give --statistics, and -n 2+1 if only some exchange")
			return
		}
		for _, label := range r.labels {
			if _, found := slices.BinarySearch(bosons, label); found {
				r.Bosons++
			}
		}
	}
	if r.Spec.Statistics = "boltzmann"; r.Bosons > 1 {
		r.Spec.Statistics = "bose"
	}
}
