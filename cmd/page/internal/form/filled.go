package form

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/beadref/beadref/model"
)

// Entries hold the text of each field by its name, as the browser sends it.
type Entries map[string]string

// A Filled is a form with its entries. Fields of another kind of system count as empty.
type Filled struct {
	form    Form
	entries Entries
}

// Fill reads the entries of a form.
func (f Form) Fill(entries Entries) Filled {
	filled := Filled{f, Entries{KindEntry: cmp.Or(entries[KindEntry], string(model.Trap)), PasteEntry: entries[PasteEntry]}}
	for _, field := range f.Fields() {
		if text := strings.TrimSpace(entries[field.Name]); text != "" && field.belongsTo(filled.Kind()) {
			filled.entries[field.Name] = text
		}
	}
	// A menu cannot be emptied, so the field that replaces it wins.
	for menu, replacement := range map[string]string{"statistics": "xi", "propagator": "stages"} {
		if filled.entries[replacement] != "" {
			delete(filled.entries, menu)
		}
	}
	return filled
}

// Kind is the kind of system that is chosen.
func (f Filled) Kind() model.Kind { return model.Kind(f.entries[KindEntry]) }

// Get returns an entry, which is empty if it is not given.
func (f Filled) Get(name string) string { return f.entries[name] }

// With returns a copy in which one entry is changed.
func (f Filled) With(name, text string) Filled {
	f.entries = maps.Clone(f.entries)
	f.entries[name] = text
	return f
}

// Lines returns the lines of an entry that are not blank.
func (f Filled) Lines(name string) (lines []string) {
	for line := range strings.Lines(f.entries[name]) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// Spec returns the entries that describe systems.
func (f Filled) Spec() (spec model.Spec) {
	for _, field := range f.form.Fields() {
		if place := spec.Field(field.key()); place != nil && f.Get(field.Name) != "" {
			*place = f.Get(field.Name)
		}
	}
	return spec
}

// CheckKind refuses a spec that is not of the chosen kind: a box without a side, or a
// well without a potential, would be taken for a trap.
func (f Filled) CheckKind(spec model.Spec) error {
	switch {
	case f.Kind() == model.Box && spec.Box == "" && spec.Rs == "":
		return errors.New("--box: give the side of the box, such as 5, or else the density")
	case f.Kind() == model.Well && spec.Potential == "":
		return errors.New("--potential: give a polynomial in x, such as x^4 - 4*x^2")
	}
	return nil
}

// gives reports whether a field holds anything but its default.
func (f Filled) gives(field Field) bool {
	text := f.Get(field.Name)
	return text != "" && (field.Control != Select || text != field.Choices[0].Value)
}

// Command returns the command line of the form, for a POSIX shell. The words follow
// "beadref" and come before the flags.
func (f Filled) Command(words ...string) string {
	line := slices.Concat([]string{"beadref"}, words)
	for _, field := range f.form.Fields() {
		switch text := f.Get(field.Name); {
		case !f.gives(field):
		case field.Control == Tick:
			line = append(line, field.Flag())
		case field.Control == Lines:
			for _, item := range f.Lines(field.Name) {
				line = append(line, field.Flag(), item)
			}
		default:
			line = append(line, field.Flag(), text)
		}
	}
	for i, word := range line {
		line[i] = quoted(word)
	}
	return strings.Join(line, " ")
}

var plainWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// quoted returns one word of a shell. A character that cannot be seen, or would not
// survive a copy, is written by its bytes.
func quoted(word string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsPrint(r) }):
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	var escaped strings.Builder
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return "$'" + escaped.String() + "'"
}

// mentions finds the flags in a message, and the quoted text in which they do not count.
var mentions = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(?:^|[\s(])(--[a-z][a-z-]*|-[nd]\b)`)

// Blame returns the field that an error is about, and the message to show beside it. That
// is the flag that heads the error, or the first that it names and that is given, or the
// first that it names. The field is empty if the error names none that is in view.
func (f Filled) Blame(err error) (field, message string) {
	message = err.Error()
	var named []Field
	for _, mention := range mentions.FindAllStringSubmatch(message, -1) {
		for _, candidate := range f.form.Fields() {
			if candidate.Flag() == mention[1] && candidate.belongsTo(f.Kind()) {
				named = append(named, candidate)
			}
		}
	}
	if len(named) == 0 {
		return "", message
	}
	message, headed := strings.CutPrefix(message, named[0].Flag()+": ")
	given := slices.IndexFunc(named, func(c Field) bool { return f.gives(c) && (!headed || c.Flag() == named[0].Flag()) })
	return named[max(given, 0)].Name, message
}
