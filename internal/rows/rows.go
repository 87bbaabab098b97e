// Package rows cuts a sequence of systems into the groups that one recursion can
// serve, in a way that depends on nothing but the sequence.
package rows

import (
	"iter"

	"github.com/beadref/beadref/model"
)

// A Group is neighbours that share their levels, from row First. If that row is
// invalid, the group has only its error, and is the last.
type Group struct {
	First   int
	Systems model.List
	Err     error
}

// Groups yields groups of up to most rows.
func Groups(systems model.Systems, most int) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		var group Group
		for i := range systems.Len() {
			system, err := systems.At(i)
			if i > 0 && (err != nil || len(group.Systems) == most || !group.Systems[0].SharesLevels(system)) {
				if !yield(group) {
					return
				}
				group = Group{First: i}
			}
			if err != nil {
				yield(Group{First: i, Err: err})
				return
			}
			group.Systems = append(group.Systems, system)
		}
		if len(group.Systems) > 0 {
			yield(group)
		}
	}
}

// Batches packs groups until they hold at least the given number of rows.
func Batches(groups iter.Seq[Group], least int) iter.Seq[[]Group] {
	return func(yield func([]Group) bool) {
		var batch []Group
		for group := range groups {
			if batch = append(batch, group); group.First+len(group.Systems)-batch[0].First >= least {
				if !yield(batch) {
					return
				}
				batch = nil
			}
		}
		if len(batch) > 0 {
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
