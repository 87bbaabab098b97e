package figure

import (
	"strings"
	"unicode"
)

// Text is words with a little markup: letters between dollar signs are italic
// symbols, _{…} is a subscript, ^{…} a superscript, and a backslash protects the
// character after it. What a user wrote goes through [Verbatim].
type Text string

// maxVerbatim keeps a user's long name from pushing the figure off the page.
const maxVerbatim = 120

// Verbatim returns the Text that shows these very characters.
func Verbatim(plain string) Text {
	var text strings.Builder
	for i, r := range []rune(plain) {
		switch {
		case i == maxVerbatim:
			return Text(text.String() + "…")
		case !unicode.IsGraphic(r):
			r = '?'
		case strings.ContainsRune(`\$_^{}`, r):
			text.WriteByte('\\')
		}
		text.WriteRune(r)
	}
	return Text(text.String())
}

// A Run is a stretch of text in one style.
type Run struct {
	Letters string
	Italic  bool
	Level   int // −1 in a subscript, 1 in a superscript
}

// Runs reads the markup. Subscripts are names, and so stay upright.
func (t Text) Runs() (runs []Run) {
	letters, symbols, level := []rune(string(t)), false, 0
	for i := 0; i < len(letters); i++ {
		r, hasNext := letters[i], i+1 < len(letters)
		switch {
		case r == '\\' && hasNext:
			i++
			r = letters[i]
		case r == '$':
			symbols = !symbols
			continue
		case (r == '_' || r == '^') && hasNext && letters[i+1] == '{':
			level = map[rune]int{'_': -1, '^': 1}[r]
			i++
			continue
		case r == '}' && level != 0:
			level = 0
			continue
		}
		italic := symbols && level >= 0 && unicode.IsLetter(r)
		if last := len(runs) - 1; last < 0 || runs[last].Italic != italic || runs[last].Level != level {
			runs = append(runs, Run{Italic: italic, Level: level})
		}
		runs[len(runs)-1].Letters += string(r)
	}
	return runs
}

// Plain returns the letters without their styles, as in E_T and x^2.
func (t Text) Plain() (plain string) {
	for _, run := range t.Runs() {
		plain += map[int]string{-1: "_", 1: "^"}[run.Level] + run.Letters
	}
	return plain
}
