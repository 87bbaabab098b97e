// Package textinput reads text files as people save them. It is the one place
// that knows of compression, encodings, line ends, separators and the spellings
// of numbers.
package textinput

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/beadref/beadref/model"
)

const (
	// Numbers in text compress by a factor of 3 to 30. Past the allowance, a
	// far higher ratio marks a file that expands without end.
	maxExpansion       = 150
	expansionAllowance = 8 << 20
)

// Decode undoes gzip, UTF-16 and a byte-order mark. Reading fails once ctx is
// done or the text passes limit bytes.
func Decode(ctx context.Context, source io.Reader, limit int64) (*bufio.Reader, error) {
	raw := &meter{ctx: ctx, source: source, limit: limit}
	text := bufio.NewReader(raw)
	if head, _ := text.Peek(2); bytes.Equal(head, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(text)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), errors.New("it starts like a gzip file, but its header is damaged or cut short"))
		}
		text = bufio.NewReader(&meter{ctx: ctx, source: unzipped, limit: limit, compressed: raw})
	}
	head, err := text.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
	fallback := transform.Transformer(transform.Nop)
	switch {
	case len(head) == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case len(head) == 0 || head[0] < 0xef:
		return text, nil
	}
	return bufio.NewReader(transform.NewReader(text, unicode.BOMOverride(fallback))), nil
}

// A meter counts what is read through it, and enforces the limits.
type meter struct {
	ctx          context.Context
	source       io.Reader
	count, limit int64
	compressed   *meter // the bytes that these were expanded from
	err          error
}

func (m *meter) Read(p []byte) (n int, err error) {
	switch {
	case m.err != nil:
	case m.ctx.Err() != nil:
		m.err = m.ctx.Err()
	case m.count > m.limit:
		m.err = fmt.Errorf("%w: the text is longer than %d MiB; split it", model.ErrLimit, m.limit>>20)
	case m.compressed != nil && m.count > max(expansionAllowance, maxExpansion*m.compressed.count):
		m.err = fmt.Errorf("%w: the gzip data expands more than %d times; if it is genuine, unpack it first", model.ErrLimit, maxExpansion)
	default:
		n, m.err = m.source.Read(p)
		m.count += int64(n)
		if m.compressed != nil && errors.Is(m.err, io.ErrUnexpectedEOF) {
			m.err = errors.New("the gzip data is cut short")
		}
	}
	return n, m.err
}

// LooksLikeJSON reports whether the text starts with an object or an array.
func LooksLikeJSON(text *bufio.Reader) bool {
	head, _ := text.Peek(1024)
	head = bytes.TrimSpace(head)
	return len(head) > 0 && (head[0] == '{' || head[0] == '[')
}
