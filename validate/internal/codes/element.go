package codes

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// An element is a node of an XML input. Its methods accept nil, which is absent.
type element struct {
	name       string
	attributes []xml.Attr
	text       string
	children   []*element
}

const (
	maxElements = 100_000
	maxDepth    = 50
)

func parseXML(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var open []*element
	var texts [][]byte
	for count := 0; ; {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		last := len(open) - 1
		switch token := token.(type) {
		case xml.StartElement:
			if count++; count > maxElements || len(open) > maxDepth {
				return nil, errors.New("it has too many elements, or nests them too deeply")
			}
			open, texts = append(open, &element{name: token.Name.Local, attributes: token.Attr}), append(texts, nil)
		case xml.CharData:
			if last >= 0 {
				texts[last] = append(texts[last], token...)
			}
		case xml.EndElement:
			if open[last].text = strings.TrimSpace(string(texts[last])); last == 0 {
				return open[0], nil
			}
			open[last-1].children = append(open[last-1].children, open[last])
			open, texts = open[:last], texts[:last]
		}
	}
}

func (e *element) all(names ...string) (found []*element) {
	for i := 0; e != nil && i < len(e.children); i++ {
		if slices.Contains(names, e.children[i].name) {
			found = append(found, e.children[i])
		}
	}
	return found
}

// child returns the last child of that name, which overrides the others.
func (e *element) child(name string) *element {
	if found := e.all(name); len(found) > 0 {
		return found[len(found)-1]
	}
	return nil
}

func (e *element) attribute(name string) string {
	for i := 0; e != nil && i < len(e.attributes); i++ {
		if e.attributes[i].Name.Local == name {
			return strings.TrimSpace(e.attributes[i].Value)
		}
	}
	return ""
}

// words splits the text of an array or a dictionary.
func (e *element) words() []string {
	if e == nil {
		return nil
	}
	return strings.FieldsFunc(e.text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`[]{},:'"`, r) })
}

// expect warns of each attribute and child that is not among the known.
func (s *Setup) expect(e *element, known wordList) {
	if e == nil {
		return
	}
	for _, a := range e.attributes {
		if !known.has(a.Name.Local) {
			s.warnOfUnknown(e.name + " " + a.Name.Local)
		}
	}
	for _, child := range e.children {
		if !known.has(child.name) {
			s.warnOfUnknown("<" + child.name + ">")
		}
	}
}
