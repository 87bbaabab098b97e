package tables

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"github.com/beadref/beadref/model"
)

// A quotingReader puts quotes round the NaN and Infinity that Python writes bare,
// and enforces the limits.
type quotingReader struct {
	source                  io.ByteReader
	pending                 []byte
	inString, escaped, word bool
	previous                byte
	lines                   int
	total, sinceToken       int
}

func (q *quotingReader) Read(p []byte) (int, error) {
	if q.total > maxJSONBytes || q.sinceToken > maxJSONValue {
		return 0, fmt.Errorf("%w: JSON may be 1 GiB long, and one value 4 MiB; write the results as columns of text", model.ErrLimit)
	}
	for len(q.pending) < len(p)+1 {
		c, err := q.source.ReadByte()
		if err != nil {
			if len(q.pending) == 0 {
				return 0, err
			}
			break
		}
		q.take(c)
	}
	// The last byte is held back while there is more, since it may be a minus sign.
	n := copy(p, q.pending)
	q.pending = append(q.pending[:0], q.pending[n:]...)
	q.total, q.sinceToken, q.lines = q.total+n, q.sinceToken+n, q.lines+bytes.Count(p[:n], []byte("\n"))
	return n, nil
}

func (q *quotingReader) take(c byte) {
	isLetter := 'a' <= c|' ' && c|' ' <= 'z'
	switch {
	case q.inString:
		q.inString, q.escaped = q.escaped || c != '"', !q.escaped && c == '\\'
	case q.word && !isLetter:
		q.pending, q.word = append(q.pending, '"'), false
	case !q.word && (c == 'N' || c == 'I'):
		if q.word = true; q.previous == '-' && len(q.pending) > 0 {
			q.pending = append(q.pending[:len(q.pending)-1], '"', '-')
		} else {
			q.pending = append(q.pending, '"')
		}
	case c == '"':
		q.inString = true
	case c == '`': // of the fence that closes a Markdown block
		c = ' '
	}
	q.pending, q.previous = append(q.pending, c), c
}

// lineAt returns the line that the decoder has reached.
func (q *quotingReader) lineAt(decoder *json.Decoder) int {
	ahead, _ := io.ReadAll(decoder.Buffered())
	return 1 + q.lines - bytes.Count(ahead, []byte("\n"))
}
