package charts

import (
	"fmt"
	"slices"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// omissions counts the points of each family, and those that are left out.
type omissions struct {
	points  map[model.Quantity]int
	reasons []omission
	missing []int // by reason
}

type omission struct {
	family model.Quantity
	reason string
}

func (o *omissions) count(q model.Quantity, reason string) {
	if o.points == nil {
		o.points = map[model.Quantity]int{}
	}
	if o.points[q.Family()]++; reason == "" {
		return
	}
	const most = 20
	if why := (omission{q.Family(), reason}); len(o.reasons) < most || slices.Contains(o.reasons, why) {
		i := placeIn(&o.reasons, why)
		if i == len(o.missing) {
			o.missing = append(o.missing, 0)
		}
		o.missing[i]++
	}
}

func (o *omissions) sentences() (all []string) {
	for i, why := range o.reasons {
		where := ""
		if points := o.points[why.family]; o.missing[i] < points {
			where = fmt.Sprintf(" at %d of its %d points", o.missing[i], points)
		}
		all = append(all, fmt.Sprintf("%s is left out%s: %s", why.family, where, why.reason))
	}
	return all
}

func (o *omissions) nothingToDraw() error {
	if len(o.reasons) == 0 {
		return figure.ErrEmpty
	}
	return fmt.Errorf("there is nothing to draw. %s", o.sentences()[0])
}
