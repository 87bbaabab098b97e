package textinput

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/beadref/beadref/model"
)

// MaxLine is the most bytes in a line, with room for every quantity at the most digits.
const MaxLine = 4 << 20

const maxBlankLines = 1_000_000

// Lines reads text line by line, whether lines end in LF, CRLF or CR. It skips
// blank lines, and reads a line that is not UTF-8 as Windows-1252.
type Lines struct {
	scanner *bufio.Scanner
	err     error

	// KeepQuotes keeps a line that is blank but for one quote, which may close a cell.
	KeepQuotes bool

	Number int
	Text   string
	Ended  bool // false for a last line with no line end
}

// NewLines reads from decoded text.
func NewLines(text io.Reader) *Lines {
	l := &Lines{scanner: bufio.NewScanner(text)}
	l.scanner.Buffer(make([]byte, 1<<16), MaxLine)
	l.scanner.Split(l.split)
	return l
}

func (l *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexByte(data, '\n')
	if end < 0 {
		end = len(data)
	}
	if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 && cr < end-1 {
		l.Ended = true
		return cr + 1, data[:cr], nil
	}
	if len(data) == 0 || end == len(data) && !atEOF {
		return 0, nil, nil
	}
	line = bytes.TrimSuffix(data[:end], []byte("\r"))
	l.Ended = len(line) < len(data)
	return min(end+1, len(data)), line, nil
}

// oddCharacters are those that word processors and joined files leave behind.
var oddCharacters = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2212", "-", "\ufeff", "", "\u200b", "")

// Next moves to the next line that is not blank.
func (l *Lines) Next() bool {
	for blank := 0; l.err == nil && l.scanner.Scan(); blank++ {
		l.Number++
		line := l.scanner.Bytes()
		if bytes.IndexByte(line, 0) >= 0 {
			l.err = l.Fault("it holds a zero byte, so this is not a text file; save it as UTF-8 text")
			break
		}
		if l.Text = decodeLine(line); !isBlank(l.Text) || l.KeepQuotes && strings.Count(l.Text, `"`)%2 == 1 {
			// A read error may have cut this line, so it comes first.
			return l.Ended || l.scanner.Err() == nil
		}
		if blank > maxBlankLines {
			l.err = fmt.Errorf("line %d: %w: %d blank lines in a row; remove them", l.Number, model.ErrLimit, maxBlankLines)
		}
	}
	return false
}

var colourCodes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]") })

func decodeLine(line []byte) string {
	if isASCII(line) && bytes.IndexByte(line, 0x1b) < 0 && !bytes.HasSuffix(line, []byte{0x1a}) {
		return string(line)
	}
	if !utf8.Valid(line) {
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // every byte has a meaning
	}
	return oddCharacters.Replace(strings.TrimSuffix(string(colourCodes().ReplaceAll(line, nil)), "\x1a"))
}

// isASCII looks at eight bytes at a time, since it sees every line of a long series.
func isASCII(line []byte) bool {
	var bits uint64
	for ; len(line) >= 8; line = line[8:] {
		bits |= binary.LittleEndian.Uint64(line)
	}
	for _, c := range line {
		bits |= uint64(c)
	}
	return bits&0x8080808080808080 == 0
}

// isBlank also takes the empty row of a spreadsheet.
func isBlank(line string) bool {
	for i := range len(line) {
		if c := line[i]; c != ' ' && c != '\t' && c != ',' && c != ';' && c != '"' {
			return false
		}
	}
	return true
}

// Err returns the error that ended the lines, if any.
func (l *Lines) Err() error {
	err := l.scanner.Err()
	switch {
	case l.err != nil || err == nil:
		return l.err
	case errors.Is(err, bufio.ErrTooLong):
		err = fmt.Errorf("%w: it is longer than %d MiB; put one row on each line", model.ErrLimit, MaxLine>>20)
	}
	return fmt.Errorf("line %d: %w", l.Number+1, err)
}

// Fault returns an error that names the current line.
func (l *Lines) Fault(cause string) error { return fmt.Errorf("line %d: %s", l.Number, cause) }
