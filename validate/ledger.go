package validate

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// A span is a stretch of lines, or of rows in a file that has no lines.
type span struct {
	first, last int
	inRows      bool
}

// spanOf reads a place such as "line 7" or "rows 2-3".
func spanOf(place string) span {
	unit, numbers, _ := strings.Cut(place, " ")
	first, last, _ := strings.Cut(numbers, "-")
	s := span{inRows: strings.HasPrefix(unit, "row")}
	s.first, _ = strconv.Atoi(first) // a typed value has no line, and gets 0
	s.last, _ = strconv.Atoi(cmp.Or(last, first))
	return s
}

func (s span) String() string {
	unit := map[bool]string{false: "line", true: "row"}[s.inRows]
	if s.first == s.last {
		return fmt.Sprintf("%s %d", unit, s.first)
	}
	return fmt.Sprintf("%ss %d-%d", unit, s.first, s.last)
}

func (s span) omission(reason string) Omission {
	return Omission{Place: s.String(), First: s.first, Last: s.last, Reason: reason, Data: true}
}

// A ledger lists the rows and cells of a part that are left out, in bounded memory.
type ledger []Omission

const maxOmissions = 1000

// add leaves out a row, or its cell in a column if one is named. It joins neighbours.
func (l *ledger) add(place, column, reason string) {
	s := spanOf(place)
	if column != "" {
		column = ", " + column
	}
	for i := len(*l) - 1; i >= max(len(*l)-20, 0); i-- {
		o := &(*l)[i]
		if before := (span{o.First, o.Last, s.inRows}); o.Last+1 == s.first && o.Reason == reason && o.Place == before.String()+column {
			o.Last, o.Place = s.last, span{o.First, s.last, s.inRows}.String()+column
			return
		}
	}
	if len(*l) > maxOmissions {
		last := (*l)[maxOmissions]
		(*l)[maxOmissions] = span{min(last.First, s.first), max(last.Last, s.last), s.inRows}.omission("some of these are left out too, and they are too many to list")
		return
	}
	o := s.omission(reason)
	o.Place += column
	*l = append(*l, o)
}
