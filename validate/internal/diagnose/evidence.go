// Package diagnose says why a code's numbers differ from the exact ones.
//
// Each usual mistake is a hypothesis that predicts every measurement, from the
// physics of a wrong action, a wrong system or a wrong estimator. The hypotheses
// are ranked by their prior times the probability that they give to the data. One
// of them is "a bias that is on no list", so a mistake is named only where it does
// better than that. Nothing here is certified, and no verdict depends on it.
package diagnose

import (
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// Evidence is what the checks found.
type Evidence struct {
	// Measurements holds those that passed as well as those that failed.
	Measurements []Measurement
	// Tolerance is relative, for values without an error bar.
	Tolerance float64
}

// A Measurement is one of the user's values, in its system's units.
type Measurement struct {
	System   model.System
	Quantity model.Quantity
	Value    *decimal.Number // nil if it is not finite
	Error    *decimal.Number // nil without an error bar
	Printed  *decimal.Number // the last place printed, or nil
	Exact    *decimal.Number
	// Freedom counts the error bar's degrees of freedom; 0 takes it as exact.
	Freedom float64
	// Threshold is the most error bars that pass.
	Threshold float64
	// Failed is true if this check failed, or a combined test that holds it.
	Failed bool
	// File and Source say where it stands, as "run.csv" and "line 7".
	File, Source string
	// Run tells the time series of one file apart, if there are several.
	Run string
	// Column is what the user calls it. The rows of a table's column share it.
	Column     string
	Estimator  Estimator
	Reweighted bool // by a sign, from a boson run
	// BinStart and BinWidth are set for a histogram, whose Exact is a mean over the bin.
	BinStart, BinWidth float64
	Code               Code
	// Defaults lists the keys of the system's Spec that nobody gave, and Inputs those
	// that were read from the run's input.
	Defaults, Inputs []string
}

// An Estimator is a way to measure the energy, or the kinetic energy, on a path.
type Estimator int

// The estimators. An Unknown one is guessed from its column's name, or else each
// is tried.
const (
	Unknown        Estimator = iota
	Primitive                // from the springs between the beads
	Virial                   // from x·∇V
	CentroidVirial           // from (x − centroid)·∇V
	TwicePotential           // right in the harmonic trap only
)

// A Code is the program that wrote a measurement. The zero Code is a home-made one.
type Code struct {
	Name string
	// FixedCentre names its setting that holds the centre of mass, if it has one.
	FixedCentre string
	// CentreFixed and CentreFree say that the input shows the setting on, or off.
	CentreFixed, CentreFree bool
}
