package codes

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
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

// LAMMPS writes one log for each bead, and echoes its input into each. The file has four parts:
//
//   - combineLogs groups the logs of one run.
//   - A lammpsLog picks the thermo tables out of one log.
//   - A lammpsScript follows the commands that are echoed between the tables.
//   - A lammpsRun turns the script's state at one table into a system and the meanings of its columns.
func lammps() *Code {
	return &Code{
		Name: "LAMMPS",
		writes: func(head []tables.Line) bool {
			return anyLine(head, func(text string) bool { return strings.HasPrefix(text, "LAMMPS (") || startsThermo(text) })
		},
		combine: combineLogs,
	}
}

func startsThermo(text string) bool {
	return strings.HasPrefix(text, "Per MPI rank memory") || strings.HasPrefix(text, "Memory usage per processor")
}

var lammpsPatterns = sync.OnceValue(func() (p struct{ partition, partitions, atoms, year, vector *regexp.Regexp }) {
	p.partition = regexp.MustCompile(`^Processor partition = (\d{1,6})`)
	p.partitions = regexp.MustCompile(`Running on (\d{1,6}) partitions`)
	p.atoms = regexp.MustCompile(`^(Created |Loop time of .* with |Deleted .* new total = |)(\d{1,9})( atoms)?$`)
	p.year = regexp.MustCompile(`^LAMMPS \(\d+ \w+ (\d{4})`)
	p.vector = regexp.MustCompile(`^f_(\w+)\[(\d)\]$`)
	return p
})

// countIn returns the number that a pattern finds in the first lines, or −1.
func countIn(head []tables.Line, pattern *regexp.Regexp) int {
	for _, line := range head {
		if parts := pattern.FindStringSubmatch(line.Text); parts != nil {
			return int(number(parts[1]))
		}
	}
	return -1
}

// combineLogs makes one output of the logs NAME.0, NAME.1 and so on. The file NAME
// itself only says how many there are.
func combineLogs(files []File, beside Opener) (outputs []*Output, err error) {
	logs, counts := map[string]map[int]File{}, map[string]int{}
	var runs []string
	for _, file := range files {
		bead := countIn(file.Head(), lammpsPatterns().partition)
		if count := countIn(file.Head(), lammpsPatterns().partitions); count >= 0 && bead < 0 {
			counts[file.Name] = count
			continue
		}
		run := file.Name
		if at := strings.LastIndex(run, strconv.Itoa(bead)); at >= 0 {
			run = strings.TrimSuffix(strings.TrimRight(run[:at], "0"), ".") + strings.TrimSuffix(run[at+len(strconv.Itoa(bead)):], ".gz")
		}
		if logs[run] == nil {
			logs[run], runs = map[int]File{}, append(runs, run)
		}
		if other, twice := logs[run][bead]; twice {
			return nil, fmt.Errorf("%s and %s are logs of the same bead", other.Name, file.Name)
		}
		logs[run][bead] = file
	}
	if len(runs) == 0 {
		return nil, fmt.Errorf("%s holds no data; give the log of each bead, as %[1]s.*", files[0].Name)
	}
	for _, run := range runs {
		outputs = append(outputs, openLogs(logs[run], cmp.Or(counts[run], partitionsBeside(run, len(logs[run]), beside))))
	}
	outputs[0].Unread = slices.Sorted(maps.Keys(counts))
	return outputs, nil
}

// partitionsBeside returns the number of beads that the main log gives. Failing
// that, it returns −1 if there is a log beyond those given, and otherwise 0.
func partitionsBeside(run string, given int, beside Opener) int {
	if beside == nil {
		return 0
	}
	if main, err := beside(run); err == nil {
		defer main.Close()
		start, _ := io.ReadAll(io.LimitReader(main, 1000)) // what cannot be read gives no count
		if count := countIn([]tables.Line{{Text: string(start)}}, lammpsPatterns().partitions); count >= given {
			return count
		}
	}
	if next, err := beside(run + "." + strconv.Itoa(given)); err == nil {
		next.Close()
		return -1
	}
	return 0
}

func openLogs(byBead map[int]File, beads int) *Output {
	order := slices.Sorted(maps.Keys(byBead))
	// A single partition writes no such line, so a log that has one is never alone.
	seemsWhole := beads == 0 && (order[0] == -1 || len(order) > 1 && order[len(order)-1] == len(order)-1)
	output, logs := &Output{counter: "Step"}, make([]*lammpsLog, len(order))
	for i, bead := range order {
		file := byBead[bead]
		logs[i] = &lammpsLog{file: file.Name, logs: len(order), beads: beads, seemsWhole: seemsWhole, script: newLammpsScript()}
		if file.Filter = logs[i].filter; i == 0 {
			output.File = file
		} else {
			output.Others = append(output.Others, file)
		}
	}
	output.setupAt = func(place string) *Setup {
		setup := logs[0].setupAt(place)
		for i, other := range output.Others {
			second := logs[i+1].setupAt(other.Table.Place)
			theirs, ours := second.Spec, setup.Spec
			if theirs.N, theirs.Beads = ours.N, ours.Beads; theirs != ours {
				setup.Refusal = fmt.Errorf("%s describes another system (%v), so the logs are not the beads of one run", other.Name, theirs)
			} else if setup.Refusal == nil && second.Refusal != nil {
				setup.Refusal = fmt.Errorf("%s: %w", other.Name, second.Refusal)
			}
			for _, warning := range second.Warnings {
				setup.warn("%s", warning)
			}
		}
		return setup
	}
	return output
}

// A lammpsLog follows a log line by line, and lets only the thermo tables through.
type lammpsLog struct {
	file        string
	logs, beads int  // beads is below 1 unless the main log gives it
	seemsWhole  bool // no log is seen to be missing
	script      *lammpsScript
	starts      []int    // the first line of each table
	setups      []*Setup // of each table
	settings    string   // of the last table
	header      []string // of the last table
	due, inside bool     // a table
}

func (l *lammpsLog) setupAt(place string) *Setup {
	line, _ := strconv.Atoi(strings.FieldsFunc(place+" 0", func(r rune) bool { return r < '0' || r > '9' })[0])
	after, _ := slices.BinarySearch(l.starts, line+1)
	return l.setups[max(after-1, 0)]
}

const (
	maxThermoTables = 100_000
	lammpsText      = "the echoed input and LAMMPS's messages"
)

func (l *lammpsLog) filter(line tables.Line) (reason string, endsTable bool) {
	text := strings.TrimSpace(line.Text)
	fields := strings.Fields(text)
	isMulti := strings.HasPrefix(text, "---") && strings.Contains(text, " Step ")
	switch {
	case len(fields) == 0 || strings.HasPrefix(text, "WARNING"):
		return lammpsText, false
	case l.inside && (strings.HasPrefix(text, "Loop time of") || strings.HasPrefix(text, "ERROR") || strings.HasPrefix(text, "LAMMPS (")):
		setup := l.setups[len(l.setups)-1]
		if l.script.read(line.Text); strings.HasPrefix(text, "ERROR") {
			setup.warn("The run stopped with %.100q.", text)
		} else if l.script.atoms > 0 {
			setup.Spec.N = strconv.Itoa(l.script.atoms)
		}
		l.inside = false
		return lammpsText, true
	case l.inside:
		_, err := strconv.ParseFloat(fields[0], 64)
		if len(fields) == len(l.header) && (err == nil || fields[0] == "-nan") || l.header == nil && len(fields)%3 == 0 && fields[1] == "=" {
			return "", false
		}
		return "not a row of the thermo table", false
	case len(l.starts) < maxThermoTables && (l.due || isMulti || fields[0] == "Step" || slices.Equal(fields, l.header)):
		l.startTable(line.Number)
		if l.header = fields; isMulti {
			l.header = nil
			return "not a row of the thermo table", false
		}
		return "", false
	}
	l.due = startsThermo(text)
	l.script.read(line.Text)
	return lammpsText, false
}

func (l *lammpsLog) startTable(line int) {
	s := l.script
	settings := fmt.Sprint(s.settings, s.fixes, s.masses, s.inEnergy, s.thermo, s.norm)
	if settings == l.settings {
		l.setups = append(l.setups, l.setups[len(l.setups)-1])
	} else {
		l.setups = append(l.setups, l.newSetup())
	}
	l.starts, l.settings, l.due, l.inside = append(l.starts, line), settings, false, true
}

// A lammpsScript is the state that the commands echoed so far have set.
type lammpsScript struct {
	settings              map[string]string   // the first argument of units, dimension and the styles
	fixes                 map[string][]string // by ID: the group, the style and its arguments
	masses, variables     map[string]string
	inEnergy              map[string]bool // the fixes that count towards PotEng
	thermo                []string        // the keywords of the columns
	norm                  bool
	printing, running     bool   // what follows may be output, and no command
	unfinished            string // a command that ends in & goes on in the next line
	beadRows, beadColumns int    // of the thermostat's table
	atoms, year           int
	sites                 [][3]float64 // of the atoms that were placed one by one
	unknown               []string
	longestLoop           int // of the uloop variables
}

func newLammpsScript() *lammpsScript {
	return &lammpsScript{settings: map[string]string{}, fixes: map[string][]string{}, masses: map[string]string{},
		variables: map[string]string{}, inEnergy: map[string]bool{}}
}

const (
	lammpsHarmless wordList = "atom_modify atom_style boundary comm_modify comm_style compute compute_modify create_box delete_atoms dump dump_modify echo group if " +
		"include info jump label lattice log min_modify min_style minimize neigh_modify neighbor newton next package pair_coeff pair_modify partition processors " +
		"quit read_data read_restart region replicate reset_timestep restart run run_style shell suffix thermo timer timestep uncompute undump velocity " +
		"write_data write_dump write_restart"
	lammpsStyles        wordList = "pair_style bond_style angle_style dihedral_style improper_style kspace_style"
	lammpsHarmlessFixes wordList = "print halt vector enforce2d store/state store/force property/atom balance ave/time ave/atom ave/chunk ave/histo ave/correlate"
	lammpsForcingFixes  wordList = "nve nvt npt nph langevin temp press momentum recenter addforce aveforce setforce planeforce lineforce efield gravity " +
		"wall spring indent viscous drag shake rattle rigid deform move plumed colvars"
	lammpsRingKeys wordList = "method fmass fmmode sp temp nhc Tdamp tchain tloop integrator ensemble thermostat tau scale fixcom esynch iso aniso barostat taup"
	// These bound what a log can make beadref remember.
	maxSettings = 1000
	maxCommand  = 10_000 // bytes
)

// read takes a line outside the tables.
func (s *lammpsScript) read(line string) {
	line, s.unfinished = s.unfinished+line, ""
	if start, goesOn := strings.CutSuffix(strings.TrimSpace(line), "&"); goesOn && len(start) < maxCommand {
		s.unfinished = start + " "
		return
	}
	command, _, _ := strings.Cut(line, "#")
	words, mayBeOutput := strings.Fields(command), s.printing || s.running
	s.running = len(words) > 0 && words[0] == "run" || s.running && !strings.HasPrefix(line, "Loop time")
	s.readMessage(line, words)
	s.printing = len(words) > 0 && words[0] == "print"
	isFull := max(len(s.fixes), len(s.masses), len(s.variables), len(s.inEnergy)) > maxSettings
	// A command with a $ in it is echoed again with its variables filled in.
	if len(words) == 0 || s.printing || isFull || strings.Contains(command, "$") {
		return
	}
	if known := s.obey(words); !known && !mayBeOutput && 'a' <= line[0] && line[0] <= 'z' && len(s.unknown) < maxWarnings {
		s.unknown = append(s.unknown, words[0])
	}
}

// readMessage takes the version, and the counts of beads and atoms, from what LAMMPS itself says.
func (s *lammpsScript) readMessage(line string, words []string) {
	if strings.Contains(line, "Bead ID") {
		s.beadRows, s.beadColumns = 0, strings.Count(line, "|")+1
	} else if len(words) > 1 && len(words) == s.beadColumns && words[0] == strconv.Itoa(s.beadRows) && s.running {
		s.beadRows++
	}
	if parts := lammpsPatterns().year.FindStringSubmatch(line); parts != nil {
		*s = *newLammpsScript()
		s.year = int(number(parts[1]))
	} else if parts := lammpsPatterns().atoms.FindStringSubmatch(strings.TrimSpace(line)); parts != nil && parts[1]+parts[3] != "" {
		if parts[1] != "Created " {
			s.atoms = 0
		}
		s.atoms += int(number(parts[2]))
	}
}

// obey records what a command sets, and reports whether the command is known.
func (s *lammpsScript) obey(words []string) (known bool) {
	after := func(keyword string) string { return words[min(slices.Index(words, keyword)+1, len(words)-1)] }
	switch name := words[0]; {
	case name == "clear":
		fresh := newLammpsScript()
		fresh.year, fresh.variables = s.year, s.variables
		*s = *fresh
	case len(words) < 2:
	case name == "units" || name == "dimension" || lammpsStyles.has(name):
		s.settings[name] = words[1]
	case name == "mass" && len(words) == 3:
		s.masses[words[1]] = words[2]
	case name == "set" && slices.Contains(words, "mass"):
		s.settings["set mass"] = after("mass")
	case name == "variable" && len(words) > 3:
		s.variables[words[1]] = strings.Trim(strings.Join(words[3:], ""), `"'`)
		if count, err := strconv.Atoi(words[3]); err == nil && words[2] == "uloop" {
			s.longestLoop = max(s.longestLoop, count)
		}
	case name == "fix" && len(words) > 3:
		s.fixes[words[1]] = words[2:]
		delete(s.inEnergy, words[1])
	case name == "unfix":
		delete(s.fixes, words[1])
	case name == "fix_modify" && slices.Contains(words, "energy"):
		s.inEnergy[words[1]], _ = truth(after("energy"))
	case name == "thermo_style":
		s.thermo, s.norm = words[2:], false
	case name == "thermo_modify" && slices.Contains(words, "norm"):
		s.norm, _ = truth(after("norm"))
	case name == "create_atoms" && len(words) > 5 && words[2] == "single" && len(s.sites) < maxSettings:
		s.sites = append(s.sites, [3]float64{number(words[3]), number(words[4]), number(words[5])})
	default:
		return wordList("fix_modify thermo_modify create_atoms variable").has(name) || lammpsHarmless.has(name)
	}
	return true
}

// lammpsUnits gives the energy unit of each style, and its length in bohr. Masses are in amu.
var lammpsUnits = map[string]struct {
	energy model.EnergyUnit
	length float64
}{"electron": {model.Hartree, 1}, "metal": {model.ElectronVolt, 1 / 0.529177210544}, "real": {model.KilocaloriePerMole, 1 / 0.529177210544}}

// A lammpsRun is one thermo table with the settings that held for it.
type lammpsRun struct {
	*Setup
	script       lammpsScript
	logs, beads  int
	ring, spring string // the IDs of the fixes that make the ring and the external potential
	style        string // of the ring's fix
	options      map[string]string
}

// countBeads returns 0 unless it is sure. The last logs may be missing without
// leaving a gap, and the sign of that is a uloop, which usually counts the beads.
func (l *lammpsLog) countBeads() int {
	if stated := max(l.beads, l.script.beadRows); stated > 0 {
		return stated
	}
	if l.seemsWhole && l.script.longestLoop <= l.logs {
		return l.logs
	}
	return 0
}

func (l *lammpsLog) newSetup() *Setup {
	r := &lammpsRun{Setup: &Setup{Code: "LAMMPS", File: l.file, Defaults: model.Spec{D: "3", Statistics: "boltzmann"}, NoFermions: true},
		script: *l.script, logs: l.logs, beads: l.countBeads(), options: map[string]string{}}
	s := &r.script
	s.variables, s.inEnergy, r.describe = maps.Clone(s.variables), maps.Clone(s.inEnergy), r.layout
	*r.Spec.Field("d") = s.settings["dimension"]
	if s.atoms > 0 {
		r.Spec.N = strconv.Itoa(s.atoms)
	}
	if len(s.fixes) == 0 && s.settings["units"] == "" {
		r.warn("The log does not echo its input, so the system comes from flags, and its energies are taken to be in the system's unit.")
		return r.Setup
	}
	r.lack("beads", "nothing gives the number of beads, and some beads' logs seem to be missing; give them all, as log.lammps.*, or give --beads")
	if r.beads > 0 {
		r.Spec.Beads = strconv.Itoa(r.beads)
	}
	if l.logs < r.beads {
		r.Notes = append(r.Notes, fmt.Sprintf("These are %d of the run's %d logs. With all of them the error bar is smaller.", l.logs, r.beads))
	}
	for _, name := range s.unknown {
		r.warnOfUnknown(name)
	}
	for name := range strings.FieldsSeq(string(lammpsStyles)) {
		if style := cmp.Or(s.settings[name], "none"); style != "none" && style != "zero" {
			r.refuse(name+" "+style, "makes the particles interact")
		}
	}
	if s.settings["set mass"] != "" {
		r.refuse("The command set", "gives some atoms a mass of their own")
	}
	r.readFixes()
	return r.Setup
}

func (r *lammpsRun) readFixes() {
	hasSpring := slices.ContainsFunc(slices.Collect(maps.Values(r.script.fixes)), func(fix []string) bool { return fix[1] == "spring/self" })
	for _, id := range slices.Sorted(maps.Keys(r.script.fixes)) {
		fix := r.script.fixes[id]
		family, _, _ := strings.Cut(fix[1], "/")
		switch isRing := family == "pimd" || family == "pimdb"; {
		case (isRing || fix[1] == "spring/self") && fix[0] != "all":
			r.refuse(fmt.Sprintf("fix %s on the group %s", fix[1], fix[0]), "may act on only some atoms")
		case isRing && r.ring == "":
			r.ring, r.style = id, fix[1]
		case fix[1] == "spring/self" && r.spring == "" && len(fix) > 2:
			r.spring = id
		case fix[1] == "addforce" && fix[0] == "all" && r.spring == "" && !hasSpring:
			r.spring = id
			r.warn("beadref does not read the force of fix addforce. The verdict assumes that it is that of the potential which the flags give.")
		case isRing || lammpsForcingFixes.has(family):
			r.refuse("fix "+fix[1], "adds a force, a constraint or a thermostat")
		case !lammpsHarmlessFixes.has(fix[1]):
			r.warnOfUnknown("fix " + fix[1])
		}
	}
	if r.ring == "" {
		r.Refusal = cmp.Or(r.Refusal, errors.New("no fix pimd acts during this table, so it is not a path-integral run"))
		return
	}
	r.readRing(r.script.fixes[r.ring][2:])
	if style := cmp.Or(r.script.settings["units"], "lj"); lammpsUnits[style].energy == "" {
		r.Spec.Temperature, r.Defaults.Temperature = "", ""
		r.lack("tau", "the units are %.20s, which beadref does not convert; give the temperature and the trap by flags", style)
		r.warn("The units are %.20s, so the temperature and the trap come from flags, and the energies are taken to be in the system's unit.", style)
		return
	}
	r.readTrap()
}

func (r *lammpsRun) readRing(words []string) {
	for len(words) > 1 {
		key := words[0]
		if !lammpsRingKeys.has(key) {
			r.warnOfUnknown("fix " + r.style + " " + key)
		}
		r.options[key] = words[1]
		values := 1
		if key == "lj" {
			values = 5
		} else if words[1] == "PILE_L" {
			values = 2 // this thermostat is followed by a seed
		}
		words = words[min(1+values, len(words)):]
	}
	_, kind, _ := strings.Cut(strings.TrimSuffix(r.style, "/bosonic"), "/")
	if kind != "" && !wordList("nvt langevin").has(kind) {
		r.warnOfUnknown("fix " + r.style)
	}
	switch {
	case wordList("nve nph npt uvt").has(kind):
		r.refuse("fix "+r.style, "does not sample the canonical ensemble")
	case cmp.Or(r.options["ensemble"], "nvt") != "nvt":
		r.refuse("ensemble "+r.options["ensemble"], "does not sample the canonical ensemble")
	case r.options["method"] == "cmd":
		r.refuse("method cmd", "leaves the centroid without a thermostat")
	case number(cmp.Or(r.options["sp"], "1")) != 1:
		r.refuse("sp "+r.options["sp"], "scales Planck's constant")
	}
	r.Spec.Statistics, r.Defaults.Temperature = "boltzmann", "300K"
	if strings.HasSuffix(r.style, "/bosonic") || strings.HasPrefix(r.style, "pimdb") {
		r.Spec.Statistics = "bose"
	}
	if r.options["temp"] != "" {
		r.Spec.Temperature = r.options["temp"] + "K"
	}
	if strings.Contains(r.style, "langevin") {
		fixed, _ := truth(cmp.Or(r.options["fixcom"], "yes"))
		r.Defaults.Temperature = "298.15K"
		r.holdCentre(fixed, "no")
	} else if fixed, given := truth(r.options["fixcom"]); given {
		r.holdCentre(fixed, "no")
	}
}

func (r *lammpsRun) readTrap() {
	s, units := r.script, lammpsUnits[r.script.settings["units"]]
	r.lack("mass", "the masses are in another file; give --mass")
	for _, mass := range s.masses {
		if r.Spec.Mass = cmp.Or(r.Spec.Mass, spell(number(mass))+"amu"); r.Spec.Mass != spell(number(mass))+"amu" {
			r.refuse("The command mass", "gives the particles different masses")
		}
	}
	r.lack("spring", "there is no fix spring/self with a constant K; give --spring, --hbar-omega, --potential or --box")
	if r.spring == "" || s.fixes[r.spring][1] == "addforce" {
		return
	}
	fix := s.fixes[r.spring]
	if axes := cmp.Or(map[string]string{"2": "xy"}[s.settings["dimension"]], "xyz"); len(fix) > 3 && !strings.HasPrefix(fix[3], axes) {
		r.refuse("fix spring/self along "+fix[3], "leaves an axis free")
	}
	k := number(cmp.Or(s.variables[strings.TrimPrefix(fix[2], "v_")], fix[2])) * inUnit(units.energy, model.Hartree) / (units.length * units.length)
	if math.IsNaN(k) {
		return
	}
	if r.Spec.Spring = spell(k); r.Spec.Statistics == "bose" {
		r.checkSharedTrap(k, units.length)
	}
}

// checkSharedTrap wants bosons to have started together, since each atom is tied to its
// own start. The spring constant k and the unit of length are in atomic units.
func (r *lammpsRun) checkSharedTrap(k, length float64) {
	s, apart := r.script, 0.0
	for _, site := range s.sites {
		apart = max(apart, length*math.Hypot(site[0]-s.sites[0][0], math.Hypot(site[1]-s.sites[0][1], site[2]-s.sites[0][2])))
	}
	if width := math.Pow(k*number(strings.TrimSuffix(r.Spec.Mass, "amu"))*1822.8885, -0.25); apart > width/10 {
		r.refuse("fix spring/self on bosons that start apart", "ties each to a trap of its own")
	} else if len(s.sites) < s.atoms {
		r.warn("fix spring/self ties each atom to the place where it started. The verdict assumes that all the bosons started at one point.")
	}
}

// layout finds the potential and the kinetic energies, under whatever names they are printed.
func (r *lammpsRun) layout(header []string, _ []tables.Line) (layout Layout, err error) {
	var potential string
	var kinetics []string
	for i, name := range header {
		keyword := cmp.Or(map[string]string{"PotEng": "pe", "Temp": "temp", "KinEng": "ke", "TotEng": "etotal"}[name], name)
		if len(r.script.thermo) == len(header) {
			keyword = r.script.thermo[i]
		}
		column, isPotential := r.column(keyword)
		column.Key, column.Unit = name, names.Unit{Energy: lammpsUnits[r.script.settings["units"]].energy}
		if layout.Columns = append(layout.Columns, column); column.Why+column.Fault == "" && !isPotential {
			kinetics = append(kinetics, name)
		} else if column.Why+column.Fault == "" {
			potential = cmp.Or(potential, name)
		}
	}
	layout.Recipes = energyRecipes(cmp.Or(potential, "PotEng"), kinetics...)
	if len(kinetics) == 1 && potential == "" {
		layout.Recipes = append(layout.Recipes, twice(kinetics[0]))
	}
	return layout, nil
}

// column gives the meaning of a thermo keyword, once it is averaged over the logs.
func (r *lammpsRun) column(keyword string) (column Column, isPotential bool) {
	s, direct := r.script, !strings.HasPrefix(keyword, "v_")
	for depth := 0; depth < 10 && strings.HasPrefix(keyword, "v_"); depth++ {
		keyword = s.variables[keyword[2:]]
	}
	vector := lammpsPatterns().vector.FindStringSubmatch(keyword)
	switch isPotential = keyword == "pe" || keyword == "c_thermo_pe" || r.spring != "" && keyword == "f_"+r.spring; {
	case isPotential:
		if column.Factor = 1; keyword[0] != 'f' && r.spring != "" && !s.inEnergy[r.spring] {
			column.Fault = fmt.Sprintf("it leaves out the trap; add 'fix_modify %s energy yes' to the input", r.spring)
		}
	case vector != nil && vector[1] == r.ring:
		column = r.vectorEntry(vector[2])
	case wordList("temp ke etotal").has(keyword):
		return Column{Factor: 1, Why: whyClassical}, false
	default:
		return Column{Factor: 1, Why: whyUnknown}, false
	}
	switch {
	case column.Why != "" || !s.norm || !direct && keyword != "pe":
	case !isPotential || s.atoms == 0:
		column.Fault = "thermo_modify norm yes may have divided it by the number of atoms; run with norm no"
	default:
		column.Factor *= float64(s.atoms)
	}
	return column, isPotential
}

// vectorEntry describes an output of the ring's fix. Some are totals, and some
// are each bead's share.
func (r *lammpsRun) vectorEntry(index string) (column Column) {
	isShare := false
	switch isNew := strings.Contains(r.style, "langevin") || r.script.year >= 2026; {
	case r.style == "pimdb":
		column.Why = "the outputs of this fix differ between its versions"
	case isNew && index == "5":
		synchronised, _ := truth(cmp.Or(r.options["esynch"], "yes"))
		column, isShare = primitiveKinetic, !synchronised
	case isNew && index == "6":
		column = virialKinetic
	case isNew && index == "7":
		column = centroidKinetic
	case !isNew && index == "3":
		column, isShare = virialKinetic, true
	case !isNew && index == "4" && r.Spec.Statistics == "bose":
		column, isShare = primitiveKinetic, true
	default:
		column = classical
	}
	column.Factor = 1
	if isShare && r.logs != r.beads {
		column.Fault = "it must be summed over the logs of all the beads, and some are missing"
	} else if isShare {
		column.Factor = float64(r.logs)
	}
	return column
}
