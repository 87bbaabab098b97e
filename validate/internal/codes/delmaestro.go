package codes

import (
	"cmp"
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

var (
	// A run's files are named ce-KIND-… or, if it is grand canonical, gce-KIND-….
	pimcName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(|.*[/\\])(g?ce)-[a-z_]+-([^/\\]*?)(\.gz)?$`) })
	pimcID   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^#\s*PIMCID:?\s*([\w-]*)`) })
)

const pimcParameters = "Begin Simulation Parameters"

// Del Maestro's pimc samples bosons by the worm algorithm, in kelvin and ångströms.
// Its rows are means over bins.
func delMaestro() *Code {
	return &Code{
		Name:   "DelMaestro pimc",
		writes: func(head []tables.Line) bool { return anyLine(head, pimcID().MatchString) },
		withoutInput: func(output string) *Setup {
			r := newPimcRun()
			if parts := pimcName().FindStringSubmatch(output); parts != nil && parts[2] == "gce" {
				r.refuse("A grand canonical run (gce-)", "lets the number of particles change")
			}
			r.warn("The log of this run was not found. Its default action, gsf, is --propagator 4a with half the slices as --beads, and only a canonical run has an exact answer.")
			return r.Setup
		},
		takes:     func(text string) bool { return strings.Contains(text, pimcParameters) },
		readInput: readPimcLog,
		inputBeside: func(output string) string {
			if parts := pimcName().FindStringSubmatch(output); parts != nil {
				return parts[1] + parts[2] + "-log-" + parts[3]
			}
			return ""
		},
	}
}

// A pimcRun adds the lines of the log, and the options of its command.
type pimcRun struct {
	*Setup
	id           string
	log, options map[string]string
}

func newPimcRun() *pimcRun {
	r := &pimcRun{Setup: &Setup{Defaults: model.Spec{Statistics: "bose"}, NoFermions: true}, log: map[string]string{}, options: map[string]string{}}
	r.describe = r.layout
	return r
}

var pimcMeanings = meanings{
	"E": {}, "K": {}, "V_ext": {}, "E_th": {}, "K_cv": {}, "V_op": {}, "rho_s/rho": {},
	"V":     {Why: "V_ext is judged instead, since V includes the correction of a higher-order action"},
	"V_int": {Why: "there is no interaction"}, "E_mu": {Why: "it follows from E"},
	"E/N": {Why: "it follows from E"}, "K/N": {Why: "it follows from K"}, "V/N": {Why: "it follows from V"},
}

func (r *pimcRun) layout(header []string, head []tables.Line) (layout Layout, err error) {
	if id := pimcID().FindStringSubmatch(head[0].Text); id != nil && r.id != "" && !strings.EqualFold(id[1], r.id) {
		return layout, fmt.Errorf("its PIMCID is %.40s, but %s is the log of the run %.40s", id[1], r.File, r.id)
	}
	window, beads := r.log["Virial Window"], r.log["Number Time Slices"]
	if slices.Contains(header, "K_cv") && number(window) > number(beads) {
		return layout, fmt.Errorf("the Virial Window of %s is longer than the %s time slices, which makes the virial energy in this file wrong; "+
			"run again with a smaller --virial_window, or validate the ce-estimator file", window, beads)
	}
	for _, name := range header {
		layout.Columns = append(layout.Columns, pimcMeanings.of(name, names.Unit{Energy: model.Kelvin}))
	}
	layout.Recipes = []Recipe{recipe(model.ET, "E"), recipe(model.ET, "E_th"), recipe(model.V, "V_ext"), recipe(model.V, "V_op"), recipe(model.Superfluid, "rho_s/rho")}
	// With a higher-order action, these kinetic energies are not E_T − V.
	if r.Spec.Propagator == "pa" || r.Spec.Box != "" {
		layout.Recipes = append(layout.Recipes, recipe(model.K, "K"), recipe(model.K, "K_cv"))
	}
	return layout, nil
}

// pimcKnown lists the options that the log's own lines repeat, or that change no mean.
const pimcKnown wordList = "-N -L -M -m -X -I -C -D -E -S -T -P -t -u -p -R -W -e -n -b -l -s -o -d -r -G -V -w " +
	"--number_particles --size --Lx --Ly --Lz --density --geometry --update_length --mass --external --interaction --worm_constant --com_delta --displace_delta " +
	"--number_eq_steps --number_bins_stored --temperature --number_time_slices --imaginary_time_step --chemical_potential --process --restart --wall_clock " +
	"--estimator --update --omega --action --canonical --window --gaussian_window_width --bin_size --no_save_state --no_sync_state --virial_window " +
	"--relax --relaxmu --seed --rng --label --max_winding --potential_cutoff --start_with_state --output_config --var_updates --staging " +
	"--full_updates --estimator_radius --imaginary_time_length --number_paths --number_broken"

func readPimcLog(text string) (*Setup, error) {
	r := newPimcRun()
	if id := pimcID().FindStringSubmatch(text); id != nil {
		r.id = id[1]
	}
	_, text, _ = strings.Cut(text, pimcParameters)
	text, _, _ = strings.Cut(text, "End Simulation Parameters")
	for line := range strings.Lines(text) {
		if key, value, found := strings.Cut(line, ":"); found {
			r.log[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	words := strings.Fields(strings.ReplaceAll(r.log["Command String"], "=", " "))
	for i, word := range words {
		if !strings.HasPrefix(word, "-") || !math.IsNaN(number(word)) {
			continue
		}
		value := words[min(i+1, len(words)-1)]
		if len(word) > 2 && word[1] != '-' { // as in -N3
			word, value = word[:2], word[2:]
		}
		if r.options[word] = value; word == "--fixed" || word == "-f" {
			r.refuse(word, "adds particles that do not move")
		} else if !pimcKnown.has(word) {
			r.warnOfUnknown(word)
		}
	}
	for _, want := range [][3]string{
		{"Ensemble", "canonical", "lets the number of particles change"}, {"Simulation Type", "PIMC", "has no temperature"},
		{"Interaction Potential", "free", "makes the particles interact"}, {"Container Type", "Prism", "is not a rectangular box"},
		{"Number of paths", "1", "samples several copies together"}, {"Num. Broken World-lines", "0", "leaves some rings open"},
	} {
		if value := r.log[want[0]]; value != "" && !strings.EqualFold(value, want[1]) {
			r.refuse(fmt.Sprintf("%s: %s", want[0], value), want[2])
		}
	}
	r.Spec.N, r.Spec.Temperature = r.log["Initial Number Particles"], r.precise("Temperature", "-T", "--temperature")+"K"
	return r.Setup, cmp.Or(r.Refusal, r.readAction(), r.readSpace())
}

// precise takes a value from the command, since the log rounds it to five decimals.
func (r *pimcRun) precise(key string, options ...string) string {
	for _, option := range options {
		if math.Abs(number(r.options[option])-number(r.log[key])) <= 1e-5 {
			return r.options[option]
		}
	}
	return r.log[key]
}

func (r *pimcRun) readAction() error {
	beads, err := strconv.Atoi(r.log["Number Time Slices"])
	if err != nil {
		return errors.New("the log does not give the Number Time Slices")
	}
	action := r.log["Action Type"]
	switch r.Spec.Propagator = map[string]string{"primitive": "pa", "li_broughton": "ti", "gsf": "4a"}[action]; {
	case r.Spec.Propagator == "":
		r.refuse("Action Type: "+action, "is none of primitive, li_broughton and gsf")
	case action == "gsf" && beads%2 != 0:
		return fmt.Errorf("the action gsf needs an even number of slices, not %d", beads)
	case action == "gsf":
		beads /= 2
	}
	r.Spec.Beads = strconv.Itoa(beads)
	return nil
}

// pimc takes ħ²/m to be 48.48 K·Å² over the mass in amu, where CODATA has 48.5087.
const (
	pimcHbarSquared = 48.48
	trueHbarSquared = 48.508734
)

// readSpace reads the container and the potential in it.
func (r *pimcRun) readSpace() error {
	var sides []float64
	for side := range strings.SplitSeq(r.log["Container Dimensions"], "x") {
		sides = append(sides, number(side))
	}
	mass := number(r.precise("Particle Mass", "-m", "--mass"))
	if !(slices.Min(sides) > 0 && mass > 0) {
		return errors.New("the log does not give the Container Dimensions and the Particle Mass")
	}
	*r.Spec.Field("d"), r.Spec.Mass = strconv.Itoa(len(sides)), strconv.FormatFloat(mass*trueHbarSquared/pimcHbarSquared, 'g', 8, 64)+"amu"
	switch external := r.log["External Potential"]; external {
	case "free":
		var texts []string
		for _, side := range sides {
			texts = append(texts, spell(side))
		}
		r.Spec.Box, r.Spec.Propagator = strings.Join(texts, ",")+"angstrom", ""
	case "harmonic":
		if r.options["--omega"] == "" && r.options["--param_file"] != "" {
			r.lack("spring", "the frequency may be in the --param_file, and the log does not repeat it; give --hbar-omega")
			break
		}
		omega := cmp.Or(r.options["--omega"], "1")
		r.Spec.HbarOmega = omega + "K"
		// The trap sits in a periodic box, which must hold the whole of one particle's cloud.
		width := math.Sqrt(pimcHbarSquared / mass / (2 * number(omega)) / math.Tanh(number(omega)/2/number(r.log["Temperature"])))
		if reach := slices.Min(sides) / 2 / width; reach < 3.5 {
			r.refuse("Container Dimensions: "+r.log["Container Dimensions"], "cuts off the trap where it still holds particles")
		} else if reach < 5 {
			r.warn("The container reaches only %.1f widths of the cloud from the centre of the trap, which may lower the energy. Make it larger.", reach)
		}
	default:
		r.lack("spring", "the external potential is %.40q, not a harmonic trap; if it is a polynomial on each axis, give --potential", external)
	}
	return nil
}
