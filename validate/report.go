package validate

import "github.com/beadref/beadref/model"

// A Verdict is the outcome of a check, or of all of them.
type Verdict string

// The verdicts. Any failure makes the whole fail; otherwise any inconclusive
// check makes the whole inconclusive.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// A Report is what [Run] found. The wording of its sentences may change.
type Report struct {
	Verdict Verdict `json:"verdict"`
	// Hints explain a failure, best first, or why there is no verdict.
	Hints []string `json:"hints"`
	// Notes say what was dropped or assumed, and what a pass could not have detected.
	Notes    []string   `json:"notes"`
	Checks   []Check    `json:"checks"`
	Combined []Combined `json:"combined"`
	Files    []Reading  `json:"files"`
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
}

// Combined is the test of one quantity over all rows, which shows a small steady
// bias: Σ deviation/error over √count.
type Combined struct {
	Quantity  model.Quantity `json:"quantity"`
	Checks    int            `json:"checks"`
	Sigmas    float64        `json:"sigmas"`
	Threshold float64        `json:"threshold"`
	Verdict   Verdict        `json:"verdict"`
}

// A Reading says how a file was read.
type Reading struct {
	File    string   `json:"file"`
	Kind    string   `json:"kind"`
	Rows    int      `json:"rows"`
	Dropped int      `json:"dropped"` // rows of transient
	Columns []Column `json:"columns"`
	// Traces has one entry for each check of a time series.
	Traces []Trace `json:"-"`
}

// A Column is a name in a file, and what it was taken for.
type Column struct {
	Name   string `json:"name"`
	ReadAs string `json:"read_as"`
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
