package validate

import (
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/internal/testsystems"
)

const (
	ipiInput = `<?xml version="1.0" encoding="ISO-8859-1"?>
<simulation><ffdirect name="f"><pes>harmonic</pes><parameters>{k1: 1e-9}</parameters></ffdirect><system><forces><force forcefield="f"/></forces>
<initialize nbeads="8"><masses mode="manual" units="dalton">[2, 2, 2]</masses><labels mode="manual">[A, B, A]</labels></initialize>
<normal_modes><bosons id="label">[A]</bosons></normal_modes>
<ensemble><temperature units="millikelvin">500</temperature></ensemble>
<motion mode="dynamics"><dynamics mode="sc"><thermostat mode="pile_l"/></dynamics></motion></system></simulation>`

	pimdBInput = "[simulation]\nnbeads = 6.0\nbosonic = yes ; exchange\n[system]\nnatoms = 5\n[external_potential]\nname = harmonic\n"

	pimcLog = "# PIMCID: 7\n---------- Begin Simulation Parameters ----------\nCommand String : ./pimc.e -T 0.333333333 --omega=2 -u -1\nEnsemble : canonical\n" +
		"Action Type : gsf\nInteraction Potential : free\nExternal Potential : harmonic\nTemperature : 0.33333\nParticle Mass : 48.48000\n" +
		"Number Time Slices : 8\nInitial Number Particles : 3\nContainer Dimensions : 12.00000 x 12.00000\nVirial Window : 5\n"
)

// Each input is changed in one place. What comes of it is the system that is
// judged, with the hints and the notes, or else an error.
func TestInputFiles(t *testing.T) {
	for _, c := range []struct{ input, old, new, flags, want string }{
		{ipiInput, "", "", "", "n=2+1 d=3 beads=4 propagator=4a statistics=bose temperature=0.5K spring=1e-9 mass=3645.777 energy-unit=hartree"},
		{ipiInput, "", "", "", "fixcom on"},
		{ipiInput, "", "", "hbar-omega=1K tau=2 xi=0.5 beads=inf", "n=2+1 d=3 beads=inf tau=2 propagator=4a xi=0.5 hbar-omega=1K"},
		{ipiInput, "harmonic", "morse", "", "socket driver; give --spring"},
		{ipiInput, "1e-9", "1e-9, k2: 2e-9, k3: 3e-9", "", "spring=1e-9,2e-9,3e-9"},
		{ipiInput, `<force forcefield="f"/>`, `<force forcefield="f" weight="0.5"/><force forcefield="f"/>`, "", "spring=1.5e-9"},
		{ipiInput, `"f"/>`, `"f"><mts_weights>[1, 1]</mts_weights></force>`, "", "mts_weights"},
		{ipiInput, "2, 2]", "2, 3]", "", "different masses"},
		{ipiInput, "<bosons", "<open_paths>[0]</open_paths><bosons", "", "open_paths"},
		{ipiInput, `mode="sc"`, `mode="npt"`, "", `"npt"`},
		{ipiInput, `mode="dynamics"`, `mode="minimize"`, "", `"minimize"`},
		{ipiInput, "<system>", `<smotion mode="remd"/><system>`, "", `"remd"`},
		{ipiInput, "<ensemble>", "<ensemble><voltage>1</voltage>", "", `"<voltage>", which beadref does not know`},
		{ipiInput, `<thermostat mode="pile_l"/>`, "", "", "no thermostat"},
		{ipiInput, "</initialize>", `<file mode="xyz">a.xyz</file></initialize>`, "", "masses are in another file"},
		{ipiInput, "<masses", `<file mode="xyz">a.xyz</file><masses`, "", "mass=3645.777"},
		{ipiInput[:200], "", "", "", "not an i-PI input"},
		{pimdBInput, "", "", "d=2", "n=5 d=2 beads=6 propagator=pa statistics=bose temperature=1K hbar-omega=1meV"},
		{pimdBInput, "natoms = 5", "natoms = 5\nnatoms = 2", "", "n=5 "},
		{pimdBInput, "natoms = 5", "natoms = 5\ntemperature = 1 kilocal/mol", "", "temperature=4.1868kJ/mol"},
		{pimdBInput, "nbeads", "pbc = true\nnbeads", "", "pbc = true"},
		{pimdBInput, "nbeads", "thermostat = none\nnbeads", "", "thermostat = none"},
		{pimdBInput, "nbeads", "xi = 0.5\nnbeads", "", `"xi", which beadref does not know`},
		{pimdBInput + "[interaction_potential]\nname = aziz\n", "", "", "", `pair potential "aziz"`},
		{"[simulation]\npbc = true\n[system]\nsize = 2 nanometer\n", "", "", "", "box=2nm"},
		{pimcLog, "", "", "", "n=3 d=2 beads=4 propagator=4a statistics=bose temperature=0.333333333K hbar-omega=2K"},
		{pimcLog, "Potential : harmonic", "Potential : free", "", "box=12,12angstrom"},
		{pimcLog, "Potential : free", "Potential : aziz", "", "aziz makes the particles interact"},
		{pimcLog, "12.00000 x", "2.00000 x", "", "cuts off the trap"},
		{pimcLog, "-u", "--spin", "", `"--spin", which beadref does not know`},
		{pimcLog, "--omega=2", "--param_file run.xml", "", "give --hbar-omega"},
		{pimcLog, "-T 0.3", "-T0.3", "", "temperature=0.333333333K"},
		{"[other]\n", "", "", "", "neither"},
	} {
		input := &File{"in", strings.NewReader(strings.Replace(c.input, c.old, c.new, 1))}
		report, err := Run(t.Context(), nil, Options{System: testsystems.Spec(c.flags), Input: input, Values: []string{"lnZ=0±1e9"}})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(report.Checks[0].System, report.Hints, report.Notes)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.new, got, c.want)
		}
	}
}

func TestAnInputAmongTheFilesMayBeSavedInAnyWay(t *testing.T) {
	const input = "; my run\n" + pimdBInput
	for i, text := range []string{input, gzipped(input), utf16(input, unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(input, "\n", "\r")} {
		report, err := Run(t.Context(), []File{{"in", strings.NewReader(text)}}, Options{Values: []string{"lnZ=0±1e9"}})
		if err != nil || report.Checks[0].System.N != "5" {
			t.Errorf("form %d: %+v, %v", i, report, err)
		}
	}
}

// On any number of beads, one particle in a very soft trap has V = K = 3k_B T/2.
const (
	softEnergy   = 1.5 * 300 * 8.617333e-5 // eV
	lammpsScript = "units metal\nCreated 1 atoms\nmass 1 100\nfix harm all spring/self ${k}\nfix harm all spring/self 1e-4\nfix_modify harm energy yes\n" +
		"fix ring all pimd/langevin temp 300 thermostat PILE_L 1 fixcom no\nvariable prim equal f_ring[5]\nthermo_style custom step pe v_prim\n"
)

// thermoTable prints a run of some steps, whose kinetic column holds a share of K.
func thermoTable(r *rand.Rand, first, steps int, potential, share float64) string {
	text := "run 100\nPer MPI rank memory allocation\nStep PotEng v_prim\n"
	for step := first; step <= first+steps; step++ {
		text += fmt.Sprintf("%d %.6g %.6g\n", step, potential*softEnergy*(1+r.NormFloat64()/10), share*softEnergy*(1+r.NormFloat64()/10))
	}
	return text + "Loop time of 1 on 1 procs for 100 steps with 1 atoms\n"
}

func TestLAMMPSLogs(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	right := func(int) string { return thermoTable(r, 0, 300, 1, 1) }
	halves := func(int) string { return thermoTable(r, 0, 300, 1, 0.5) }
	for name, c := range map[string]struct {
		old, new string
		tables   func(bead int) string
		want     string
	}{
		"two beads":     {"", "", right, "pass [301] n=1 d=3 beads=2 propagator=pa statistics=boltzmann temperature=300K"},
		"averaged":      {"", "", func(bead int) string { return thermoTable(r, 0, 300, 0.5+float64(bead), 1) }, "pass [301]"},
		"summed":        {"fixcom no", "fixcom no esynch no", halves, "pass [301]"},
		"not summed":    {"", "", halves, "fail [301]"},
		"older fix":     {"pimd/langevin temp 300 thermostat PILE_L 1 fixcom no\nvariable prim equal f_ring[5]", "pimd/nvt temp 300\nvariable prim equal f_ring[3]", halves, "pass [301]"},
		"bosons":        {"langevin", "langevin/bosonic", right, "statistics=bose"},
		"continued":     {"", "", func(int) string { return thermoTable(r, 0, 300, 1, 1) + thermoTable(r, 300, 300, 1, 1) }, "pass [601]"},
		"started again": {"", "", func(int) string { return thermoTable(r, 0, 300, 1, 1) + thermoTable(r, 0, 200, 2, 1) }, "fail [301 201]"},
		"heated": {"", "", func(int) string {
			return right(0) + "fix ring all pimd/langevin temp 600 fixcom no\n" + thermoTable(r, 300, 200, 2, 2)
		}, "pass [301 201]"},
		"one log is short": {"", "", func(bead int) string { return thermoTable(r, 0, 300-10*bead, 1, 1) }, "pass [291]"},
		"out of step":      {"", "", func(bead int) string { return thermoTable(r, bead, 300, 1, 1) }, "not of one run"},
		"a useless last": {"", "", func(int) string {
			return right(0) + "thermo_style custom step temp\nStep Temp\n1 2\n2 3\nLoop time of 1\n"
		}, "no estimator"},
		"minimised first":    {"fix ring", "Per MPI rank memory\nStep PotEng\n0 1\n1 0\nLoop time of 1\nfix ring", right, "pass [301]"},
		"stopped":            {"", "", func(int) string { return strings.Replace(right(0), "Loop time", "ERROR: Lost atoms", 1) }, "Lost atoms"},
		"a chain thermostat": {"langevin temp 300 thermostat PILE_L 1 fixcom no", "nvt thermostat NHC temp 299 Tdamp 1 tchain 3", right, "temperature=299K"},
		"a continued line":   {"temp 300", "&\n  temp 299", right, "temperature=299K"},
		"no thermostat":      {"pimd/langevin", "pimd/nve", right, "fix pimd/nve does not sample"},
		"beads in a table": {"", "", func(int) string {
			return strings.Replace(right(0), "Per MPI", "Bead ID | omega | timescale\n0 0 1\n1 1 1\n2 1 1\nPer MPI", 1)
		}, "beads=3"},
		"fixcom":              {" fixcom no", "", right, "fixcom on"},
		"nve":                 {"fixcom no", "ensemble nve", right, "ensemble nve"},
		"another force":       {"mass", "fix 2 all addforce 1 0 0\nmass", right, "fix addforce"},
		"a pair potential":    {"mass", "pair_style lj/cut 2\nmass", right, "pair_style lj/cut"},
		"unknown":             {"mass", "set atom 1 charge 1\nmass", right, `"set", which beadref does not know`},
		"two of four":         {"mass", "variable bead uloop 4 pad\nmass", right, "seem to be missing"},
		"a mass that is set":  {"mass", "set atom 1 mass 2\nmass", right, "mass of their own"},
		"a force on one bead": {"", "", func(bead int) string { return strings.Repeat("fix 2 all gravity 1\n", bead) + right(bead) }, "log.lammps.1: fix gravity"},
		"one axis":            {"1e-4", "1e-4 x", right, "leaves an axis free"},
	} {
		var files []File
		for _, bead := range []int{1, 0} {
			log := fmt.Sprintf("LAMMPS (2 Aug 2023)\nProcessor partition = %d\n", bead) + strings.Replace(lammpsScript, c.old, c.new, 1) + c.tables(bead)
			files = append(files, File{fmt.Sprint("log.lammps.", bead), strings.NewReader(log)})
		}
		report, err := Run(t.Context(), files, Options{Sigma: 4})
		got := fmt.Sprint(err)
		if err == nil {
			var rows []int
			for _, reading := range report.Files {
				rows = append(rows, reading.Rows)
			}
			got = fmt.Sprint(report.Verdict, " ", rows, " ", report.Checks[0].System, report.Hints, report.Notes)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestFilesBesideTheOutput(t *testing.T) {
	beside := map[string]string{"runs/ce-log-7.dat": pimcLog, "log.lammps": "LAMMPS (2 Aug 2023)\nRunning on 6 partitions of processors\n"}
	options := Options{Open: func(name string) (io.ReadCloser, error) {
		if beside[name] == "" {
			return nil, fs.ErrNotExist
		}
		return io.NopCloser(strings.NewReader(beside[name])), nil
	}}
	log := "LAMMPS (2 Aug 2023)\nProcessor partition = 0\n" + lammpsScript + thermoTable(rand.New(rand.NewPCG(9, 9)), 0, 3, 1, 1)
	for _, c := range []struct{ name, text, want string }{
		{"runs/ce-estimator-7.dat", "# PIMCID: 7\n# E N\n1 3\n2 3\n", "beads=4 propagator=4a"},
		{"runs/ce-estimator-7.dat", "# PIMCID: 8\n# E N\n1 3\n2 3\n", "log of the run 7"},
		{"runs/gce-estimator-7.dat", "# PIMCID: 7\n# E N\n1 3\n2 4\n", "grand canonical"},
		{"log.lammps.0", log, "beads=6"},
		{"other.0", log, "seem to be missing"},
	} {
		report, err := Run(t.Context(), []File{{c.name, strings.NewReader(c.text)}}, options)
		got := fmt.Sprint(err)
		if err == nil {
			got = report.Checks[0].System.String()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// One bead has K = V = 3k_B T/2 for each particle. i-PI's kilocalorie per mole is 1.5946679e-3 hartree.
func TestColumnsOfIPI(t *testing.T) {
	r, text := rand.New(rand.NewPCG(10, 10)), "# column 1 --> potential{kilocal/mol} : a\n# column 2 --> r_gyration{angstrom} : b\n# column 3 --> kinetic_td(H) : c\n"
	for range 500 {
		text += fmt.Sprintf("%.8g 0 1\n", 1.5*300*3.1668152e-6/1.5946679e-3*(1+r.NormFloat64()/1000))
	}
	report := judged(t, text, Options{System: testsystems.Spec("n=1 beads=1 temperature=300K spring=1 mass=1")})
	var got []string
	for _, c := range report.Checks {
		got = append(got, fmt.Sprint(c.Source, " ", c.Quantity, " ", c.Verdict))
	}
	if want := []string{"2*potential E_T pass", "potential V pass", "r_gyration^2 gyration pass"}; !slices.Equal(got, want) || report.Files[0].Columns[2].ReadAs != ignored {
		t.Errorf("got %q, from %+v", got, report.Files[0].Columns)
	}
}

// fuzzOptions keep the time in the parsers, whatever system the text asks for.
func fuzzOptions(f *testing.F) Options {
	table, err := golden.Load("bosons")
	if err != nil {
		f.Fatal(err)
	}
	return Options{Golden: table}
}

func FuzzInput(f *testing.F) {
	for _, text := range []string{ipiInput, pimdBInput, pimcLog} {
		f.Add(text)
	}
	options := fuzzOptions(f)
	options.System, options.Values = testsystems.Spec("hbar-omega=1K"), []string{"E=1"}
	f.Fuzz(func(t *testing.T, text string) {
		options.Input = &File{"in", strings.NewReader(text)}
		if report, err := Run(t.Context(), nil, options); err == nil && report.Checks[0].System.HbarOmega != "1K" {
			t.Errorf("the input overrode a flag: %v", report.Checks[0].System)
		}
	})
}

func FuzzLogs(f *testing.F) {
	log := lammpsScript + thermoTable(rand.New(rand.NewPCG(1, 1)), 0, 2, 1, 1)
	f.Add(log, log)
	f.Add("---- Step 0 ----\nPotEng = 1 Temp = 2\n---- Step 1 ----\nPotEng = 2 Temp = 2\n", "thermo_modify norm yes\nclear\nunfix 1\n")
	options := fuzzOptions(f)
	f.Fuzz(func(t *testing.T, first, second string) {
		const start = "LAMMPS (2 Aug 2023)\nProcessor partition = "
		files := []File{{"log.0", strings.NewReader(start + "0\n" + first)}, {"log.1", strings.NewReader(start + "1\n" + second)}}
		if report, err := Run(t.Context(), files, options); err == nil && (len(report.Checks) == 0 || report.Verdict == "") {
			t.Errorf("a verdict of %q from %d checks", report.Verdict, len(report.Checks))
		}
	})
}

// What the log does not say, or says in units that are not read, the flags may.
func TestLAMMPSLogsWithFlags(t *testing.T) {
	const trap = "beads=2 temperature=300K hbar-omega=0.001meV "
	for name, c := range map[string]struct {
		old, new, flags, energy string
		scale                   float64 // of the printed energies, to eV
	}{
		"reduced units":     {"units metal", "units lj", "beads=2 tau=0.01", "2*PotEng", 150 / softEnergy},
		"an added force":    {"spring/self 1e-4", "addforce v_x v_y v_z energy v_e", trap, "", 1},
		"converted by hand": {"units metal", "units real", trap + "energy-unit=eV", "2*PotEng/23.0605", 23.0605},
		// A spring of 1e-4 eV/Å² and a mass of 100 amu make ħω = 6.46541e-5 eV, and so τ = 0.00250093 at 300 K.
		"a bare tau":      {"", "", "beads=2 tau=0.00250093", "", 1},
		"converted to ħω": {"", "", "beads=2 tau=0.00250093", "2*PotEng/6.46541e-5", 1},
		"not converted":   {"units metal", "units real", trap + "energy-unit=eV", "2*PotEng", 23.0605},
	} {
		for factor, want := range map[float64]Verdict{1: Pass, 1.1: Fail} {
			log := "LAMMPS (2 Aug 2023)\n" + strings.Replace(lammpsScript, c.old, c.new, 1) + thermoTable(rand.New(rand.NewPCG(8, 8)), 0, 300, factor*c.scale, c.scale)
			if report, err := tryText(t, log, Options{System: testsystems.Spec(c.flags), Energy: c.energy}); err != nil || report.Verdict != want {
				t.Errorf("%s, times %v: %+v, %v", name, factor, report, err)
			}
		}
	}
}
