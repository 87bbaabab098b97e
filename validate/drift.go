package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// leastCancelled is the loss of bits below which cancellation explains nothing.
const leastCancelled = 10

// outOfBits looks for the mark of the alternating recursion: values without error
// bars that fail just where it cancels most. It cancels log₂(1/sign) bits, so
// those and the bits that are left add up to the precision used.
func (d *diagnosis) outOfBits() []string {
	var failed, passed, precisions []float64
	stride := len(d.measurements)/maxWitnesses + 1
	for i, m := range d.measurements {
		if i%stride != 0 || m.errorBar != nil || m.freedom > 0 || m.Verdict == Inconclusive {
			continue
		}
		sign := d.exact(m.System, model.Sign)
		if sign == nil {
			continue
		}
		lost := -sign.Log10() * math.Ln10 / math.Ln2
		if m.Verdict == Pass {
			passed = append(passed, lost)
			continue
		}
		if failed = append(failed, lost); m.Digits >= 1 {
			precisions = append(precisions, lost+m.Digits*math.Ln10/math.Ln2)
		}
	}
	if len(failed) == 0 || slices.Min(failed) < leastCancelled || median(failed) < 2*leastCancelled || len(passed) > 0 && median(passed) >= median(failed) {
		return nil
	}
	hint := fmt.Sprintf("This looks like a recursion that has run out of bits: where the values fail, cancellation takes %.0f to %.0f bits", slices.Min(failed), slices.Max(failed))
	if len(precisions) > 0 {
		hint += fmt.Sprintf(", and what is left suggests a precision of about %.0f bits", median(precisions))
	}
	return []string{hint + ". See beadref compare for the bits needed, and for a stable method."}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// noteDrift says where each quantity of a sweep without error bars first fails.
func (s *diagnosis) noteDrift() {
	type strand struct {
		file     string
		quantity model.Quantity
	}
	previous, done := map[strand]*trial{}, map[strand]bool{}
	for _, m := range s.measurements {
		key := strand{m.File, m.Quantity}
		if before := previous[key]; m.errorBar == nil && m.Verdict == Fail && before != nil && before.Verdict == Pass && !done[key] {
			var changed []string
			for _, name := range model.SpecKeys() {
				if value := *m.System.Field(name); value != *before.System.Field(name) {
					changed = append(changed, name+" = "+value)
				}
			}
			done[key] = true
			s.note(fmt.Sprintf("%s starts to drift at %s (%s, %s): %.1f digits agree, after %.1f.",
				m.Quantity, strings.Join(changed, ", "), m.File, m.Source, m.Digits, before.Digits))
		}
		previous[key] = m
	}
}
