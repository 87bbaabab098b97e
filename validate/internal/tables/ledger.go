package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Kind is a sort of thing that is left out.
type Kind int

// The kinds.
const (
	Comment  Kind = iota + 1
	Prose         // a title, a message, a rule or markup
	Summary       // a line of averages
	Filtered      // by Reader.Filter
	Cut           // a last line that stops short
	Damaged       // looks like data, but is ragged or spoiled
	Refused       // by the caller
)

// An Omission is a stretch of a file that is in no table that was used.
type Omission struct {
	First, Last int // lines of a text file, and otherwise rows
	Count       int // of the lines or rows between them that were left out
	Kind        Kind
	Reason      string
	Text        string // the start of the first line, as the user wrote it
	inRows      bool
}

// Place names the stretch.
func (o Omission) Place() string { return place(o.First, o.Last, o.inRows) }

func place(first, last int, inRows bool) string {
	unit := "line"
	if inRows {
		unit = "row"
	}
	if first == last {
		return fmt.Sprintf("%s %d", unit, first)
	}
	return fmt.Sprintf("%ss %d-%d", unit, first, last)
}

const (
	// maxOmissions of one kind are listed one by one. A last one sums up the rest,
	// so that many messages cannot crowd out a damaged row.
	maxOmissions = 250
	maxQuoted    = 60
)

// A ledger lists the omissions in bounded memory.
type ledger struct {
	byKind [Refused + 1][]Omission
	inRows bool
}

func (l *ledger) add(o Omission) {
	o.Count, o.inRows = o.Last-o.First+1, l.inRows
	list := l.byKind[o.Kind]
	if len(list) > 0 {
		last := &list[len(list)-1]
		if follows := o.First == last.Last+1 && o.Reason == last.Reason; follows || len(list) > maxOmissions {
			if o.Reason != last.Reason {
				last.Reason = "these are left out for several reasons, and are too many to list"
			}
			last.First, last.Last, last.Count = min(last.First, o.First), max(last.Last, o.Last), last.Count+o.Count
			return
		}
	}
	o.Text = fmt.Sprintf("%.*s", maxQuoted, strings.TrimSpace(o.Text))
	l.byKind[o.Kind] = append(list, o)
}

func (l *ledger) list() []Omission {
	all := slices.Concat(l.byKind[:]...)
	slices.SortStableFunc(all, func(a, b Omission) int { return cmp.Compare(a.First, b.First) })
	return all
}

// nothingFound explains a file with no table, by the line that came closest.
func (l *ledger) nothingFound() error {
	if damaged := l.byKind[Damaged]; len(damaged) > 0 {
		return fmt.Errorf("%w. On %s, %s: %q", errNoTable, damaged[0].Place(), damaged[0].Reason, damaged[0].Text)
	}
	return errNoTable
}
