package tabular

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/beadref/beadref/model"
)

const (
	maxJSONBytes = 1 << 30
	maxJSONValue = 4 << 20
	maxJSONDepth = 8
)

// jsonRows is JSON flattened into a table. It may be objects, one after another
// or in an array, or an object of equal arrays. Fields beside an array of rows
// hold for all of them.
type jsonRows struct {
	ctx     context.Context
	decoder *json.Decoder
	source  *quotingReader
	names   []string
	index   map[string]int
	rows    [][]string
	next    int
}

func (j *jsonRows) row() []string {
	if j.next == len(j.rows) {
		return nil
	}
	j.next++
	row := j.rows[j.next-1]
	return append(row, make([]string, len(j.names)-len(row))...)
}

func readJSON(ctx context.Context, text io.ByteReader) (*jsonRows, error) {
	j := &jsonRows{ctx: ctx, source: &quotingReader{source: text}, index: map[string]int{}}
	j.decoder = json.NewDecoder(j.source)
	j.decoder.UseNumber()
	for {
		token, err := j.decoder.Token()
		if err == io.EOF && len(j.names) > 0 {
			return j, nil
		}
		if err == io.EOF {
			return nil, errors.New("the JSON holds no rows")
		}
		var rows [][]string
		if err == nil {
			rows, err = j.value(token, "", 0)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("the JSON is cut short")
		}
		if j.rows = append(j.rows, rows...); err == nil && len(j.rows) > model.MaxRows {
			err = errTooManyRows
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", j.source.lineAt(j.decoder), err)
		}
	}
}

var errTooManyRows = fmt.Errorf("%w: JSON may hold %d rows; write a longer series as columns of text", model.ErrLimit, model.MaxRows)

// value returns the rows that one JSON value makes.
func (j *jsonRows) value(token json.Token, name string, depth int) (rows [][]string, err error) {
	j.source.sinceToken = 0
	open, nested := token.(json.Delim)
	if !nested {
		return j.cell(name, token)
	}
	if depth > maxJSONDepth {
		return nil, errors.New("the JSON is nested too deeply to be a table")
	}
	for j.decoder.More() {
		key := name
		if token, err = j.decoder.Token(); err == nil && open == '{' {
			key = joinKeys(name, fmt.Sprint(token))
			token, err = j.decoder.Token()
		}
		if open == '[' && token == json.Delim('{') {
			key = "" // the name of a list of rows says nothing of their columns
		}
		var inner [][]string
		if err == nil {
			inner, err = j.value(token, key, depth+1)
		}
		if open == '[' {
			rows = append(rows, inner...)
		} else if err == nil {
			rows, err = j.merge(rows, inner)
		}
		if err == nil && len(rows) > model.MaxRows {
			err = errTooManyRows
		}
		if err != nil {
			return nil, err
		}
	}
	_, err = j.decoder.Token()
	return rows, err
}

// joinKeys names a nested field: E_T.value is E_T, E_T.error is E_T_error, and
// system.n is n.
func joinKeys(outer, inner string) string {
	switch {
	case outer == "" || slices.Contains([]string{"system", "values", "params", "parameters", "results", "data"}, outer):
		return inner
	case inner == "value" || inner == "mean":
		return outer
	}
	return outer + "_" + inner
}

func (j *jsonRows) cell(name string, token json.Token) ([][]string, error) {
	column, known := j.index[name]
	if name == "" || !known && len(j.names) == maxJSONColumns {
		return nil, errors.New("each row must be an object with a few named fields")
	}
	if !known {
		column, j.index[name], j.names = len(j.names), len(j.names), append(j.names, name)
	}
	row := make([]string, column+1)
	// JavaScript and pandas write NaN as null.
	if row[column] = fmt.Sprint(token); token == nil {
		row[column] = "NaN"
	}
	return [][]string{row}, nil
}

const maxJSONColumns = 200

// merge joins the rows of two fields of one object. A single row serves all.
func (j *jsonRows) merge(a, b [][]string) ([][]string, error) {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) > 1 && len(a) != len(b) {
		return nil, fmt.Errorf("an array of %d values stands beside one of %d; write a list of frequencies as text, such as \"1,2\"", len(b), len(a))
	}
	for i := 0; i < len(a) && len(b) > 0; i++ {
		other := b[i%len(b)]
		a[i] = append(a[i], make([]string, max(len(other)-len(a[i]), 0))...)
		for column, text := range other {
			if text != "" && a[i][column] != "" && a[i][column] != text {
				return nil, fmt.Errorf("%.40q has two values in one row", j.names[column])
			}
			if text != "" {
				a[i][column] = text
			}
		}
	}
	return a, j.ctx.Err()
}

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
	}
	q.pending, q.previous = append(q.pending, c), c
}

// lineAt returns the line that the decoder has reached.
func (q *quotingReader) lineAt(decoder *json.Decoder) int {
	ahead, _ := io.ReadAll(decoder.Buffered())
	return 1 + q.lines - bytes.Count(ahead, []byte("\n"))
}
