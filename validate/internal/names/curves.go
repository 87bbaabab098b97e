package names

import (
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// The kinds of argument, which are the Keys of such columns.
const (
	Position      = "position"
	Distance      = "distance from the centre"
	LowerEdge     = "lower edge of the bin"
	UpperEdge     = "upper edge of the bin"
	BinWidth      = "width of the bin"
	Lag           = "lag in beads"
	ImaginaryTime = "imaginary time"
	AnyTime       = "time along the path"
	CycleLength   = "length of the cycle"
	State         = "number of the state"
)

// arguments lists, for each family, the names of its argument's kinds.
var arguments = map[model.Quantity][][2]string{
	model.Density: {
		{Position, "x position pos centre center xmid xc bincentre bincenter"}, {Distance, "r radius distance rmid"},
		{LowerEdge, "xlo xlow xmin xleft left lower lo binleft binlo rlo rmin rleft"},
		{UpperEdge, "xhi xhigh xmax xright right upper hi binright binhi rhi rmax rright"},
		{BinWidth, "dx dr δx δr width binwidth"},
	},
	model.Corr:       {{Lag, "lag k j i slice separation"}, {ImaginaryTime, "tau τ imaginarytime"}, {AnyTime, "t time t/beta tau/beta τ/β"}},
	model.Cycle:      {{CycleLength, "k l length cyclelength"}},
	model.Occupation: {{State, "j k level state"}},
}

// probabilities are names of a density whose integral is 1.
var probabilities = strings.Fields("p(x) prob probability pdf psi2 |psi|2 |ψ|2 probabilitydensity")

// findCurves marks the argument of each curve. A family with no argument beside
// it loses its meaning: a column "density" alone is more often particles per volume.
func findCurves(columns []Column, context Context) {
	has := func(words string) bool {
		return slices.ContainsFunc(columns, func(c Column) bool { return slices.Contains(strings.Fields(words), squeeze(c.Base)) })
	}
	for i := range columns {
		switch c, name := &columns[i], squeeze(columns[i].Base); {
		case name == "c" && has("lag k t"):
			c.meaning = string(model.Corr)
		case slices.Contains(probabilities, name) && has("x xlo xmin xleft position pos bincentre bincenter"):
			c.meaning, c.PerParticle = string(model.Density), true
		case slices.Contains(probabilities, name) && has("k length cyclelength"):
			c.meaning = string(model.Cycle)
		case c.meaning == string(model.Density) && has("r radius rlo rmin rleft rmid"):
			c.meaning = string(model.Radial)
		case c.meaning == anyValue && isFamily(context.Quantity):
			c.meaning = string(context.Quantity)
		}
	}
	found := map[model.Quantity]bool{}
	for i := range columns {
		family := model.Quantity(columns[i].meaning)
		if !isFamily(family) {
			continue
		}
		if _, done := found[family]; !done {
			found[family] = !context.Series && markArguments(columns, family, context.Given)
		}
		if !found[family] {
			columns[i].meaning, columns[i].Why = "", "a curve needs a column for its argument, such as x, r, lag or k"
		}
	}
}

func markArguments(columns []Column, family model.Quantity, given model.Spec) bool {
	if family == model.Radial {
		family = model.Density
	}
	// A column tau is the system's own unless something else gives the temperature.
	hasHeat := given.Tau+given.Temperature+given.TimeStep != "" || slices.ContainsFunc(columns, func(c Column) bool {
		return c.meaning == "temperature" || c.meaning == "time-step" || c.meaning == "tau" && squeeze(c.Base) != "tau" && c.Base != "τ"
	})
	marked := map[string]bool{}
	for _, kind := range arguments[family] {
		for i := range columns {
			c := &columns[i]
			if !slices.Contains(strings.Fields(kind[1]), squeeze(c.Base)) || slices.Contains([]string{"K", "L", "T"}, c.Base) ||
				c.Unit.Decade != 0 || marked[kind[0]] || family != model.Density && len(marked) > 0 || kind[0] == ImaginaryTime && !hasHeat {
				continue
			}
			c.Role, c.Key, c.meaning, c.Unit.Energy, marked[kind[0]] = Argument, kind[0], "", "", true
		}
	}
	if family == model.Density {
		return marked[Position] || marked[Distance] || marked[LowerEdge] && (marked[UpperEdge] || marked[BinWidth])
	}
	return len(marked) > 0
}
