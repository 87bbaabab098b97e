package tables

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/beadref/beadref/model"
)

const (
	maxJSONBytes  = 1 << 30
	maxJSONValue  = 4 << 20 // bytes
	maxJSONValues = 4_000_000
	maxJSONDepth  = 8
)

// openingOfJSON returns the comments, or the fence of a Markdown block, that stand before JSON.
func openingOfJSON(head []byte) []byte { return jsonOpening().Find(head) }

var jsonOpening = pattern("^(?:\\s*(?:#|//|```).*\\n)*")

// isJSON reports whether a file starts with an object or an array, and not with
// something like the "[12:00]" of a log.
func isJSON(head []byte) bool {
	head = bytes.TrimSpace(head)
	if len(head) == 0 || head[0] != '[' {
		return len(head) > 0 && head[0] == '{' && refuseBinary(head) == nil
	}
	decoder := newJSONDecoder(bytes.NewReader(head))
	for range 5 {
		token, err := decoder.Token()
		if err != nil {
			return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		}
		// A word in capitals, such as INFO, has been given quotes as NaN is.
		if word, isWord := token.(string); isWord && !bytes.Contains(head, []byte(`"`)) && !isNumber(word) {
			return false
		} else if token == json.Delim('{') {
			return true
		}
	}
	return true
}

// A node is a JSON value. An object keeps the order of its members.
type node struct {
	text     string // of a scalar
	children *children
}

type children struct {
	keys  []string // nil in an array
	nodes []node
}

func (n node) isScalar() bool { return n.children == nil }
func (n node) isObject() bool { return n.children != nil && n.children.keys != nil }
func (n node) isArray() bool  { return n.children != nil && n.children.keys == nil }

// all reports whether the node has members or elements, and each passes a test.
func (n node) all(test func(node) bool) bool {
	if n.isScalar() {
		return false
	}
	for _, child := range n.children.nodes {
		if !test(child) {
			return false
		}
	}
	return len(n.children.nodes) > 0
}

func (n node) isList() bool { return n.isArray() && n.all(node.isScalar) }

type jsonDecoder struct {
	*json.Decoder
	source *quotingReader
	values int
}

func newJSONDecoder(text io.ByteReader) *jsonDecoder {
	d := &jsonDecoder{source: &quotingReader{source: text}}
	d.Decoder = json.NewDecoder(d.source)
	d.UseNumber()
	return d
}

// decodeJSON reads a whole file. Several values, one after another, make an array.
// The last of those may be cut short, as a running job leaves it.
func decodeJSON(text io.ByteReader, opening int) (root node, isCut bool, err error) {
	d, file := newJSONDecoder(text), &children{}
	for range opening {
		if c, _ := text.ReadByte(); c == '\n' { // these bytes have been seen already
			d.source.lines++
		}
	}
	for {
		token, err := d.Token()
		if err == io.EOF && len(file.nodes) == 1 {
			return file.nodes[0], false, nil
		} else if err == io.EOF {
			return node{children: file}, false, nil
		}
		var value node
		if err == nil {
			value, err = d.value(token, 0)
		}
		var syntax *json.SyntaxError
		switch isCut = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); {
		case isCut && len(file.nodes) > 0:
			return node{children: file}, true, nil
		case isCut:
			err = errors.New("the JSON is cut short")
		case errors.As(err, &syntax):
			err = describeSyntax(syntax)
		}
		if err != nil {
			return node{}, false, fmt.Errorf("line %d: %w", d.source.lineAt(d.Decoder), err)
		}
		file.nodes = append(file.nodes, value)
	}
}

// describeSyntax keeps only the character from the decoder's message.
func describeSyntax(err *json.SyntaxError) error {
	what := "something"
	if parts := strayCharacter().FindStringSubmatch(err.Error()); parts != nil {
		what = "the character " + parts[1]
	}
	return fmt.Errorf("this is not valid JSON, such as Python's json.dump writes: %s is out of place; look for a missing or spare comma, bracket or double quote", what)
}

var strayCharacter = pattern(`^invalid character ('.+?')(?: |$)`)

var errJSONTooLong = fmt.Errorf("%w: JSON may hold %d values; write a longer series as columns of text, or with numpy.save", model.ErrLimit, maxJSONValues)

func (d *jsonDecoder) value(token json.Token, depth int) (n node, err error) {
	d.source.sinceToken = 0
	if d.values++; d.values > maxJSONValues {
		return n, errJSONTooLong
	}
	switch token := token.(type) {
	case nil:
		return node{text: "NaN"}, nil // as JavaScript and pandas write it
	case json.Number:
		return node{text: string(token)}, nil
	case json.Delim:
		if n.children = new(children); token == '{' {
			n.children.keys = []string{}
		}
	default:
		return node{text: fmt.Sprint(token)}, nil
	}
	if depth > maxJSONDepth {
		return n, errors.New("the JSON is nested too deeply to be a table")
	}
	for d.More() {
		if token, err = d.Token(); err == nil && n.isObject() {
			key, _ := token.(string) // the decoder allows nothing else here
			n.children.keys = append(n.children.keys, key)
			token, err = d.Token()
		}
		var child node
		if err == nil {
			child, err = d.value(token, depth+1)
		}
		if err != nil {
			return n, err
		}
		n.children.nodes = append(n.children.nodes, child)
	}
	_, err = d.Token()
	return n, err
}
