// Package names works out what the columns of a home-made table hold, from what
// people call them.
package names

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

// A Role is what a column does in its table.
type Role int

// The roles.
const (
	Unused    Role = iota
	Parameter      // of the system
	Value          // of a quantity
	Error          // of a value
	Argument       // of a curve, or an edge or the width of a bin
	Counter        // of steps
)

// A Column is a name with its meaning.
type Column struct {
	Name string
	Base string // the name without its unit
	Unit Unit
	Role Role
	// Key is a parameter's key in the Spec, or the kind of an argument.
	Key string
	// Quantity is what a value holds. It is a bare family for a curve.
	Quantity    model.Quantity
	PerParticle bool
	// Averaged marks a name that speaks of a mean, as <E> and E_avg do.
	Averaged bool
	// A wide table's value also fixes one parameter, as N_8 does.
	WideKey, WideValue string
	// Partner is the column of a value's error bar, or of an error bar's value, or −1.
	Partner int
	// Why says why the column is unused, and Remark how a doubtful name was read.
	Why, Remark string

	meaning string
	first   string // its cell in the first row, if that is known
}

// Describe says what the column is taken for.
func (c Column) Describe(all []Column) string {
	text := c.Key
	switch {
	case c.Role == Unused || c.Role == Counter:
		return ""
	case c.Role == Error:
		return "error bar of " + all[c.Partner].Name
	case c.WideKey != "":
		text = fmt.Sprintf("%s at %s = %s", c.Quantity, c.WideKey, c.WideValue)
	case c.Role == Value:
		text = string(c.Quantity)
	}
	if c.PerParticle {
		text += " per particle"
	}
	if unit := c.Unit.Suffix(c.Key); c.Role == Parameter && unit != "" {
		text += " in " + strings.Replace(unit, "/", "1/", strings.Count(unit[:1], "/"))
	} else if c.Role != Parameter && !c.Unit.IsZero() {
		text += " in " + c.Unit.String()
	} else if c.Unit.Decade != 0 {
		text += " in units of " + c.Unit.String()
	}
	return text
}

// A Context is what is known apart from the names.
type Context struct {
	// Quantity is what a wide table, or a column named "value" or "energy", holds.
	Quantity model.Quantity
	// Given holds the parameters that come from elsewhere.
	Given model.Spec
	// First is the first row, or nil.
	First []string
	// Series leaves out a name that has two meanings, where a table of results asks.
	Series bool
}

var patterns = sync.OnceValue(func() (p struct{ wide, wideValue, errorOf, repeat, perParticle *regexp.Regexp }) {
	const parameter = `[NnPpM]|(?i:n?beads|slices)`
	p.wide = regexp.MustCompile(`^(|` + parameter + `)[ _=]*(\d+|inf|∞)$`)
	p.wideValue = regexp.MustCompile(`^(.+?)[ _(,]+(` + parameter + `)[ _=]*(\d+|inf|∞)\)?$`)
	p.errorOf = regexp.MustCompile(`(?i)^(?:(.+?)[ _.]*(?:err|error|stderr|std_err|sem|_se|_sig|sigma|unc|uncertainty)|(?:error|err|stderr|sem|sigma|σ|delta|δ|d)[ _]?(.+))$`)
	p.repeat = regexp.MustCompile(`^(.*?)[._]?\d$`)
	p.perParticle = regexp.MustCompile(`(?i)^(.+?)\s*(?:/\s*n|[ _\[(]+per[ _](?:particle|atom|electron)[\])]?)$`)
	return p
})

// Interpret gives each name its meaning, or asks where there are two.
func Interpret(header []string, context Context) ([]Column, error) {
	columns := make([]Column, len(header))
	counts := map[string]int{}
	// E_K is the kinetic energy, unless the temperature is called T_K.
	inKelvin := slices.ContainsFunc(header, func(name string) bool {
		base, found := strings.CutSuffix(name, "_K")
		return found && (base == "T" || meaningOf(base) == "temperature")
	})
	for i, name := range header {
		c := Column{Name: name, Partner: -1}
		if base, found := strings.CutSuffix(name, "_K"); found && inKelvin {
			name = base + " [K]"
		}
		c.Base, c.Unit = SplitUnit(name)
		if c.meaning = meaningOf(c.Base); c.Base == "T" {
			c.meaning = "temperature"
		}
		// A curve must be known before its argument is looked for.
		if core, key, value := cutCondition(c.Base); key != "" && isFamily(model.Quantity(meaningOf(core))) {
			c.meaning, c.WideKey, c.WideValue = meaningOf(core), key, value
		}
		c.Averaged = isBracketed(c.Base) || len(undecorated(squeeze(c.Base), meanWords)) > 1
		if context.First != nil {
			c.first = context.First[i]
		}
		columns[i] = c
	}
	findCurves(columns, context)
	for _, c := range columns {
		counts[c.meaning]++
	}
	for i := range columns {
		c := &columns[i]
		counts[c.meaning]--
		err := c.interpret(context, func(meaning string) bool { return counts[meaning] > 0 })
		if counts[c.meaning]++; err != nil && context.Series {
			c.Role, c.Why = Unused, "it "+err.Error()
		} else if err != nil {
			return nil, c.ask(err)
		}
	}
	if attachErrors(columns); context.Series {
		return columns, nil
	}
	// A standard deviation can be left out only if there are error bars besides.
	if at := slices.IndexFunc(columns, func(c Column) bool { return IsSpread(c.Base) }); at >= 0 && !slices.ContainsFunc(columns, func(c Column) bool { return c.Role == Error || c.Role == Value && strings.ContainsAny(c.first, "(±") }) {
		return nil, columns[at].ask(spread)
	}
	return columns, checkRepeats(columns)
}

type ambiguity string

func (a ambiguity) Error() string { return "is ambiguous: it may be " + string(a) }

const spread ambiguity = "the error of the mean (E_T_err) or the spread of the samples"

// IsSpread reports whether a name is that of a standard deviation.
func IsSpread(name string) bool {
	for _, word := range strings.Fields("std stddev stdev sd standarddeviation") {
		if rest, found := strings.CutSuffix(squeeze(name), word); found && (rest == "" || isQuantity(meaningOf(rest))) {
			return true
		}
	}
	return false
}

func (c Column) ask(err error) error {
	return fmt.Errorf("the column %.40q %w; name the columns with --columns, writing _ for one to leave out", c.Name, err)
}

// resolve gives the meaning of the letters that communities use differently. The
// function has tells whether another column has a meaning.
func (c *Column) resolve(context Context, has func(string) bool) (meaning string, err error) {
	given, hasQuantity := context.Given, context.Quantity != ""
	knowsN, knowsBeads := has("n") || given.N != "", has("beads") || has("time-step") || given.Beads != "" || given.TimeStep != ""
	isBox := has("rs") || has("box") || given.Rs != "" || given.Box != ""
	switch name, squeezed := c.Base, squeeze(c.Base); {
	case c.Unit.Decade != 0 && (isParameter(c.meaning) || len(name) == 1 && strings.Contains("NMmL", name)):
		c.Why = "a parameter is not read in that unit"
		c.Remark = fmt.Sprintf("The column %.40q may describe the system, but was left out: %s.", c.Name, c.Why)
		return "", nil
	case squeezed == "action" && isNumber(c.first):
		c.Why = "it holds the value of the action"
		return "", nil
	case name == "N" && has("n") != has("beads"):
		return map[bool]string{true: "beads", false: "n"}[has("n")], nil
	case name == "N" && knowsN && !knowsBeads && !isBox:
		c.Remark = "The column N is read as the number of beads, since the number of particles is given."
		return "beads", nil
	case name == "N" && !knowsN && (knowsBeads || isBox):
		return "n", nil
	case name == "N" && !has("n") && c.first != "" && (c.first == given.N || c.first == given.Beads):
		return map[bool]string{true: "n", false: "beads"}[c.first == given.N], nil
	case name == "N":
		return "", ambiguity("the particles (n) or the beads (beads)")
	case IsTau(name) && (has("tau") || has("temperature")):
		if (has("beads") || given.Beads != "") && !has("time-step") {
			return "time-step", nil // the beads and the temperature will confirm it, or refuse it
		}
		return "", ambiguity("the inverse temperature (beta) or the time step (dtau), which --beads would confirm")
	case name == "t" && !has("tau"):
		return "", ambiguity("the temperature (temperature) or the time")
	case name == "m" && (knowsBeads || isBox), name == "M" && has("beads"):
		return "mass", nil
	case name == "M" && !knowsBeads && !isBox:
		c.Remark = "The column M is read as the number of beads, which nothing else gives."
		return "beads", nil
	case name == "m" || name == "M":
		return "", ambiguity("the beads (beads) or the mass (mass)")
	case (name == "L" || c.meaning == "box") && (given.Omega+given.HbarOmega+given.Spring+given.Potential+given.Coupling != "" || has("omega") || has("hbar-omega") || has("spring")):
		c.Why = "the particles are in a potential, and so not free in a periodic box"
		return "", nil
	case slices.Contains([]string{"nt", "nb", "ntau", "frequency", "kt"}, squeezed) && has(c.meaning), c.Averaged && isParameter(c.meaning):
		c.Why = "it is not taken for a parameter of the system"
		return "", nil
	case slices.Contains([]string{"avg", "average"}, squeezed) && !hasQuantity && (has(anyEnergy) || has("E_T")):
		return "", nil
	case name == "S" && isBox:
		c.Remark = "The column S is read as the entropy. If it is the average sign, call it sign with --columns."
	case name == "L":
		c.Remark = "The column L is read as the side of a periodic box. If it counts the time slices, call it beads with --columns, and if the particles are in a trap, give --omega 1."
		return "box", nil
	case name == "s":
		return "", ambiguity("the average sign (sign) or the entropy (S)")
	case name == "k":
		c.Why = "it may be the kinetic energy (K), a spring constant (spring) or the argument of a curve"
		return "", nil
	case IsSpread(name):
		c.Why = "it " + spread.Error()
	case name == "U":
		c.Why = "it may be the total energy (E) or the potential (V)"
	case IsBareEstimator(name) && hasQuantity:
		return anyValue, nil
	case IsBareEstimator(name):
		c.Why = "it may be the total energy or only its kinetic part"
	}
	return c.meaning, nil
}

func (c *Column) interpret(context Context, has func(string) bool) error {
	if c.Role == Argument {
		return nil
	}
	meaning, err := c.resolve(context, has)
	if err != nil {
		return err
	}
	wide := patterns().wide.FindStringSubmatch(c.Base)
	if wide != nil {
		meaning = anyValue
	} else if meaning == "" && c.meaning == "" {
		meaning, wide = c.readCompound()
	}
	switch q := context.Quantity; {
	case IsCounter(c.Name):
		c.Role, c.Why = Counter, "it is a counter or a clock"
		return nil
	case isParameter(meaning):
		c.Role, c.Key = Parameter, physicalKey(meaning, c.Unit)
		return nil
	case meaning == anyValue && q == "":
		return ambiguity("any quantity, so give --quantity, such as --quantity E_T")
	case meaning == anyValue, meaning == anyEnergy && q.IsEnergy(), meaning == anyHeat && q == model.CH:
		c.Quantity = q
	case isQuantity(meaning):
		c.Quantity = cmp.Or(map[string]model.Quantity{anyEnergy: model.ET, anyHeat: model.CT}[meaning], model.Quantity(meaning))
	default:
		if parts := bracketPattern().FindStringSubmatch(c.Base); parts != nil && (parts[1] == "T" || parts[1] == "m" || isParameter(meaningOf(parts[1]))) {
			c.Why = fmt.Sprintf("%.20q is not a known unit", parts[2])
			c.Remark = fmt.Sprintf("The column %.40q may describe the system, but was left out: %s.", c.Name, c.Why)
		}
		c.Why = cmp.Or(c.Why, "its name is not that of a parameter or a quantity")
		return nil
	}
	if unit := c.Unit.For(c.Quantity); unit.IsZero() && !c.Unit.IsZero() {
		return fmt.Errorf("holds %s, which cannot be measured in %v", c.Quantity, c.Unit)
	}
	if c.WideKey != "" && has(c.WideKey) {
		return ambiguity("for the " + c.WideKey + " in its name, or for that in another column")
	}
	if c.Role, c.Unit = Value, c.Unit.For(c.Quantity); wide == nil {
		return nil
	}
	return c.widen(wide[1], wide[2], has)
}

// readCompound reads a quantity's name that has more in it, as E/N, E_N8 and "E (β = 4)"
// do. It returns the parts of a count such as N8 for widen.
func (c *Column) readCompound() (meaning string, wide []string) {
	core, key, value := cutCondition(c.Base)
	if parts := patterns().wideValue.FindStringSubmatch(c.Base); parts != nil && isValueName(parts[1]) {
		core, key, value, wide = parts[1], "", "", parts[1:]
	}
	meaning, perParticle := quantityOf(core)
	if key == "" && wide == nil && !perParticle || meaning != anyValue && !isQuantity(meaning) || isFamily(model.Quantity(meaning)) {
		return "", nil
	}
	c.WideKey, c.WideValue, c.PerParticle = key, value, perParticle
	return meaning, wide
}

func isNumber(cell string) bool {
	_, err := new(textinput.Numbers).Standard(cell)
	return err == nil
}

func isExtensive(meaning string) bool {
	return slices.Contains([]string{anyEnergy, anyHeat, "E_T", "E_H", "C_T", "C_H", "K", "V", "F", "S", "lnZ"}, meaning)
}

// widen reads the parameter in a name such as N_8.
func (c *Column) widen(letter, count string, has func(string) bool) error {
	switch c.WideKey, c.WideValue = "beads", strings.Replace(count, "∞", "inf", 1); {
	case has("beads") && has("n"):
		return ambiguity("a number of particles or of beads, but both have columns of their own")
	case has("beads") || letter == "n" && !has("n"):
		c.WideKey = "n"
	case count == "0":
		c.WideValue, c.Remark = "inf", fmt.Sprintf("The column %s is read as the continuum, since no run has 0 beads.", c.Name)
	}
	return nil
}

func checkRepeats(columns []Column) error {
	first := map[string]string{}
	for _, c := range columns {
		if c.Role != Parameter && c.Role != Argument {
			continue
		}
		if other, twice := first[c.Key]; twice {
			return fmt.Errorf("the columns %.40q and %.40q both read as %s; name them with --columns, writing _ for one to leave out", other, c.Name, c.Key)
		}
		first[c.Key] = c.Name
	}
	return nil
}
