package validate

import "github.com/beadref/beadref/model"

// A Verdict is the outcome of a check, or of all of them.
type Verdict string

// The verdicts. Any failure makes the whole fail; otherwise any inconclusive
// check makes the whole inconclusive, unless it is of a quantity that a time
// series offers beside its energy, and that nobody asked for.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// A Report is what [Run] found. The wording of its sentences may change.
type Report struct {
	Verdict Verdict `json:"verdict"`
	// Causes are the mistakes that would explain a failure, best first. There may be none.
	Causes []Cause `json:"causes"`
	// Hints explain a failure, with each of its causes, or why there is no verdict.
	Hints []string `json:"hints"`
	// Notes say what was dropped or assumed, and what a pass could not have detected.
	Notes    []string   `json:"notes"`
	Checks   []Check    `json:"checks"`
	Combined []Combined `json:"combined"`
	// Files has an entry for each table of results, and for each run of a time series.
	Files []Reading `json:"files"`
	// LeftOut lists every line that is neither a header nor in one of Files, and
	// every row and cell of those that was not judged.
	LeftOut []Omission `json:"left_out"`
}

// A Check is one value against its reference.
type Check struct {
	File string `json:"file"`
	// Source is the line of a table, or the estimator of a series.
	Source    string         `json:"source"`
	System    model.Spec     `json:"system"`
	Quantity  model.Quantity `json:"quantity"`
	Measured  string         `json:"measured"`
	Error     string         `json:"error"`     // empty without an error bar
	Reference string         `json:"reference"` // empty if there is none
	Verdict   Verdict        `json:"verdict"`
	Reason    string         `json:"reason,omitempty"`
	// Sigmas is the deviation in error bars, and Threshold the most that passes.
	// Both are 0 without an error bar.
	Sigmas    float64 `json:"sigmas"`
	Threshold float64 `json:"threshold"`
	// Digits is −log₁₀ of the relative deviation, from 0 to the digits printed.
	Digits float64 `json:"digits"`
	// BinWidth is set for a bin of a histogram, whose Reference is the mean over the bin.
	BinWidth float64 `json:"bin_width,omitempty"`
}

// Combined is the test of one quantity over all rows, which shows a small steady
// bias: Σ deviation/error over √count. Values that are correlated, such as the
// points of a curve or two estimators of one run, are never combined.
type Combined struct {
	Quantity model.Quantity `json:"quantity"`
	// Column tells the estimators of one quantity apart, if there are several.
	Column    string  `json:"column,omitempty"`
	Checks    int     `json:"checks"`
	Sigmas    float64 `json:"sigmas"`
	Threshold float64 `json:"threshold"`
	Verdict   Verdict `json:"verdict"`
}

// A Reading says how a table or a run was read.
type Reading struct {
	File string `json:"file"`
	// Place gives its lines, if the file holds several.
	Place   string   `json:"place,omitempty"`
	Kind    string   `json:"kind"`
	Rows    int      `json:"rows"`
	Dropped int      `json:"dropped"` // rows of transient
	Columns []Column `json:"columns"`
	// Parameters describe the system that it was judged as.
	Parameters []Parameter `json:"parameters"`
	// Traces has one entry for each check of a time series.
	Traces []Trace `json:"-"`
}

// A Column is a name in a file, and what it was taken for.
type Column struct {
	Name   string `json:"name"`
	ReadAs string `json:"read_as"`          // "ignored" if it was left out
	Reason string `json:"reason,omitempty"` // why it was left out
}

const ignored = "ignored"

// An Origin is a kind of place from which a parameter comes.
type Origin string

// The origins.
const (
	FromFlag    Origin = "flag"
	FromInput   Origin = "input" // the run's input, or a line of the file itself
	FromColumn  Origin = "column"
	FromDefault Origin = "default" // beadref's, or that of the code which wrote the file
)

// A Parameter is one field of a system's Spec, and where it came from.
type Parameter struct {
	Name   string `json:"name"`  // one of [model.SpecKeys]
	Value  string `json:"value"` // empty if it differs between the checks
	Origin Origin `json:"origin"`
	// Source names the input, the line, the column, or the code whose default it is.
	Source string `json:"source,omitempty"`
}

// An Omission is a part of a file on which the verdict does not rest.
type Omission struct {
	File string `json:"file"`
	// Place names it, as in "lines 3-8" or "line 4, E_H". First and Last count the
	// lines of a text file, and otherwise its rows.
	Place  string `json:"place"`
	First  int    `json:"first"`
	Last   int    `json:"last"`
	Reason string `json:"reason"`
	// Data is true if it looks like data, and false for comments and other text.
	Data bool `json:"data"`
}

// A Trace holds what a picture of a time series needs.
type Trace struct {
	Check int // its place in Report.Checks
	// Means run along the whole series, each over RowsPerMean rows. A reweighted
	// energy has none.
	Means       []float64
	RowsPerMean int
	// Errors[i] is the error of the mean from blocks of BlockRows[i] rows.
	BlockRows []int
	Errors    []float64
}
