package compare

import (
	"slices"

	"github.com/beadref/beadref/model"
)

// A Summary says where each run falls below a number of digits. Set Target, then
// add the rows of a sweep.
type Summary struct {
	Target     int          `json:"target_digits"`
	Rows       int          `json:"rows"`
	BitsNeeded float64      `json:"bits_needed"` // by the paper's formulas, in the worst row
	Runs       []RunSummary `json:"runs"`
	Propagator LossSummary  `json:"propagator_loss"`
	Recursion  LossSummary  `json:"recursion_loss"`
}

// A LossSummary follows one loss through a sweep.
type LossSummary struct {
	// Worst is the loss in the first row with the largest prediction, among those that
	// need a remedy if any does.
	Worst Loss `json:"worst"`
	Rows  int  `json:"rows"` // in which float64 needs a remedy
}

func (s *LossSummary) add(loss Loss) {
	if loss.Remedy != "" {
		s.Rows++
	} else if s.Rows > 0 {
		return
	}
	if s.Worst.Status == "" || loss.Predicted > s.Worst.Predicted || s.Rows == 1 {
		s.Worst = loss
	}
}

// A RunSummary follows one method and arithmetic through a sweep.
type RunSummary struct {
	Method      string      `json:"method"`
	Arithmetic  string      `json:"arithmetic"`
	Rows        int         `json:"rows"` // in which it ran
	RowsBelow   int         `json:"rows_below"`
	FirstBelow  *model.Spec `json:"first_below"` // nil if there is none
	FirstStatus Status      `json:"first_status,omitempty"`
	// LeastDigits holds the fewest correct digits of each quantity.
	LeastDigits map[model.Quantity]int `json:"least_digits"`
}

// Add counts one more row.
func (s *Summary) Add(row Row) {
	s.Rows++
	s.BitsNeeded = max(s.BitsNeeded, row.BitsNeeded)
	s.Propagator.add(row.Propagator)
	s.Recursion.add(row.Recursion)
	for _, run := range row.Runs {
		i := slices.IndexFunc(s.Runs, func(r RunSummary) bool { return r.Method == run.Method && r.Arithmetic == run.Arithmetic })
		if i < 0 {
			i, s.Runs = len(s.Runs), append(s.Runs, RunSummary{Method: run.Method, Arithmetic: run.Arithmetic, LeastDigits: map[model.Quantity]int{}})
		}
		if len(run.CorrectDigits) == 0 {
			continue
		}
		r := &s.Runs[i]
		r.Rows++
		for q, digits := range run.CorrectDigits {
			if least, seen := r.LeastDigits[q]; !seen || digits < least {
				r.LeastDigits[q] = digits
			}
		}
		if run.LeastDigits() < s.Target {
			if r.RowsBelow++; r.FirstBelow == nil {
				r.FirstBelow, r.FirstStatus = &row.System, run.Status
			}
		}
	}
}

// Met reports whether something ran, and no run fell below the target.
func (s *Summary) Met() bool {
	return slices.ContainsFunc(s.Runs, func(r RunSummary) bool { return r.Rows > 0 }) &&
		!slices.ContainsFunc(s.Runs, func(r RunSummary) bool { return r.RowsBelow > 0 })
}
