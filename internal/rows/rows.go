// Package rows cuts a sequence of systems into the groups that one recursion can
// serve, in a way that depends on nothing but the sequence.
package rows

import (
	"iter"

	"github.com/beadref/beadref/model"
)

// A Batch is a unit of work: whole groups of neighbours that share their levels.
// Err is that of the row after them, and ends the sequence.
type Batch struct {
	Groups [][]model.System
	Err    error
}

// Batches yields groups of at most groupRows, and packs them into batches until
// these hold batchRows.
func Batches(systems model.Systems, batchRows, groupRows int) iter.Seq[Batch] {
	return func(yield func(Batch) bool) {
		var batch Batch
		held := 0
		for i := range systems.Len() {
			system, err := systems.At(i)
			if err != nil {
				batch.Err = err
				break
			}
			if last := len(batch.Groups) - 1; last >= 0 && len(batch.Groups[last]) < groupRows && batch.Groups[last][0].SharesLevels(system) {
				batch.Groups[last] = append(batch.Groups[last], system)
				held++
				continue
			}
			if held >= max(batchRows, 1) {
				if !yield(batch) {
					return
				}
				batch, held = Batch{}, 0
			}
			batch.Groups = append(batch.Groups, []model.System{system})
			held++
		}
		if held > 0 || batch.Err != nil {
			yield(batch)
		}
	}
}

// samples is how many places EstimateTotal looks at, both ends among them.
const samples = 17

// EstimateTotal scales the cost of a sample of the groups up to all the rows.
func EstimateTotal(systems model.Systems, groupRows int, cost func(group []model.System) (float64, error)) (float64, error) {
	count := min(systems.Len(), samples)
	total, perRow, end := 0.0, 0.0, 0
	for k := range count {
		// The golden ratio keeps the samples out of step with the sweep's lists.
		i := int(int64(k) * int64(systems.Len()-1) / int64(max(count-1, 1)))
		if stride := systems.Len() / samples; 0 < k && k < count-1 && stride > 1 {
			i -= int(float64(k)*0.618*float64(stride)) % stride
		}
		if i >= end {
			group, groupEnd, err := groupAround(systems, i, groupRows)
			if err != nil {
				return 0, err
			}
			groupCost, err := cost(group)
			if err != nil {
				return 0, err
			}
			perRow, end = groupCost/float64(len(group)), groupEnd
		}
		total += perRow * float64(systems.Len()) / float64(count)
	}
	return total, nil
}

// groupAround returns up to most neighbours that share their levels with row i,
// and the index after the last.
func groupAround(systems model.Systems, i, most int) (group []model.System, end int, err error) {
	system, err := systems.At(i)
	if err != nil {
		return nil, 0, err
	}
	shares := func(k int) bool {
		if k < 0 || k >= systems.Len() || len(group) >= most-1 {
			return false
		}
		other, err := systems.At(k)
		if err != nil || !system.SharesLevels(other) {
			return false
		}
		group = append(group, other)
		return true
	}
	for k := i - 1; shares(k); k-- {
	}
	for end = i + 1; shares(end); end++ {
	}
	return append(group, system), end, nil
}
