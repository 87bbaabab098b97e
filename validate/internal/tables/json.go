package tables

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A frame is a table that is held in memory. A row may lack its last cells.
type frame struct {
	path  string // of its member in the JSON, which tells it from the other tables
	names []string
	rows  [][]string
	// isList marks arrays of bare values, which stand side by side if they are equally long.
	isList bool
}

// A jsonParser flattens JSON into tables.
type jsonParser struct {
	reader  *Reader
	source  io.ByteReader // nil once it has been read
	opening int           // bytes before the JSON
	frames  []*frame
	rows    int // handed out
	cells   int // made
}

func (p *jsonParser) nextTable() (Table, bool) {
	if p.source != nil {
		root, isCut, err := decodeJSON(p.source, p.opening)
		if p.source = nil; err == nil {
			p.frames, err = p.flatten(root, "")
		}
		if err == nil && len(p.frames) == 0 {
			err = errors.New("the JSON holds no rows")
		}
		if !p.reader.fail(err) {
			return Table{}, false
		}
		if last := 1; isCut {
			for _, f := range p.frames {
				last += len(f.rows)
			}
			p.reader.ledger.add(Omission{First: last, Last: last, Kind: Cut, Reason: cutReason})
		}
	}
	for len(p.frames) > 0 && len(p.frames[0].rows) == 0 {
		p.frames = p.frames[1:]
	}
	if len(p.frames) == 0 {
		return Table{}, false
	}
	f := p.frames[0]
	table := Table{Names: f.names, Width: len(f.names), Place: place(p.rows+1, p.rows+1, true)}
	if !slices.ContainsFunc(f.names, func(name string) bool { return !strings.HasPrefix(name, unnamed) }) {
		table.Names = nil
	}
	return table, true
}

// unnamed starts the name of a column that has only a place.
const unnamed = "$"

func (p *jsonParser) nextRow(r *row) bool {
	f := p.frames[0]
	if len(f.rows) == 0 {
		return false
	}
	p.rows++
	*r = row{cells: append(f.rows[0], make([]string, len(f.names)-len(f.rows[0]))...), first: p.rows, last: p.rows}
	f.rows = f.rows[1:]
	return true
}

// charge counts cells against the limit, since one value may be copied to many rows.
func (p *jsonParser) charge(cells int) error {
	if p.cells += cells; p.cells > 8*maxJSONValues {
		return errJSONTooLong
	}
	return p.reader.ctx.Err()
}

// flatten returns the tables in a value, none of which is empty.
func (p *jsonParser) flatten(n node, name string) ([]*frame, error) {
	switch {
	case n.isScalar() || n.isList():
		values := []node{n}
		if n.isList() {
			values = n.children.nodes
		}
		f := &frame{names: []string{name}, isList: n.isList()}
		if name == "" {
			f.names[0] = unnamed + "1"
		}
		for _, value := range values {
			f.rows = append(f.rows, []string{value.text})
		}
		return []*frame{f}, nil
	case n.isArray() && n.all(node.isList):
		f, err := matrix(n)
		return []*frame{f}, err
	case n.isArray():
		return p.stack(n.children.nodes)
	}
	n, err := fromPandas(n)
	if err != nil {
		return nil, err
	}
	if n.isArray() {
		return p.flatten(n, name)
	}
	return p.members(n, name)
}

// stack puts the rows of an array's elements one under another.
func (p *jsonParser) stack(elements []node) (tables []*frame, err error) {
	type target struct {
		*frame
		columns map[string]int
	}
	targets := map[string]target{}
	for _, element := range elements {
		if element.isScalar() {
			return nil, errors.New("each row of the JSON must be an object with a few named fields, or each a list of numbers")
		}
		frames, err := p.flatten(element, "")
		if err != nil {
			return nil, err
		}
		for _, f := range frames {
			t, known := targets[f.path]
			if !known {
				t = target{&frame{path: f.path}, map[string]int{}}
				targets[f.path], tables = t, append(tables, t.frame)
			}
			for _, name := range f.names {
				if _, known := t.columns[name]; !known {
					t.columns[name], t.names = len(t.names), append(t.names, name)
				}
			}
			if err := p.charge(len(t.names) * len(f.rows)); err != nil {
				return nil, err
			}
			for _, cells := range f.rows {
				placed := make([]string, len(t.names))
				for column, text := range cells {
					placed[t.columns[f.names[column]]] = text
				}
				t.rows = append(t.rows, placed)
			}
		}
	}
	return tables, nil
}

var (
	// groupWords name members that only group others.
	groupWords = words("system values params parameters results data config settings input output observables meta metadata")
	// axisWords name parameters that may have one value for each axis.
	axisWords = words("omega spring box twist")
)

// joinKeys names a nested field: E_T.value is E_T, E_T.error is E_T_error, and
// system.n is n.
func joinKeys(outer, inner string) string {
	switch {
	case outer == "" || groupWords[outer]:
		return inner
	case inner == "value" || inner == "mean":
		return outer
	}
	return outer + "_" + inner
}

// members returns the tables of an object. Equally long lists are the columns of
// one table, and each array of rows is another.
func (p *jsonParser) members(n node, name string) (tables []*frame, err error) {
	single, lists := &frame{rows: [][]string{nil}}, map[int]*frame{}
	for i, member := range n.children.nodes {
		key := n.children.keys[i]
		if axisWords.has(key) && member.isList() && !hasListBeside(n, i) {
			member = node{text: strings.Join(texts(member), ",")}
		}
		frames, err := p.flatten(member, joinKeys(name, key))
		if err != nil {
			return nil, err
		}
		for _, f := range frames {
			switch list := lists[len(f.rows)]; {
			case len(f.rows) == 1 && f.path == "" && !member.isArray() && !f.isList:
				err = p.widen(single, f)
			case f.isList && list != nil:
				err = p.widen(list, f)
			default:
				if f.path, tables = key+"."+f.path, append(tables, f); f.isList {
					lists[len(f.rows)] = f
				}
			}
			if err != nil {
				return nil, err
			}
		}
	}
	for _, list := range lists {
		if len(lists) > 1 && len(list.names) == 1 && p.reader.isParameter(list.names[0]) {
			return nil, errors.New("the arrays of the JSON have different lengths, so they are not the columns of one table")
		}
	}
	return p.share(single, tables)
}

func hasListBeside(object node, member int) bool {
	for i, other := range object.children.nodes {
		if other.isList() && !axisWords.has(object.children.keys[i]) && len(other.children.nodes) == len(object.children.nodes[member].children.nodes) {
			return true
		}
	}
	return false
}

// share gives every row of the tables the single values that stand beside them.
// A single result is not copied, which would count it many times: the single values
// then make a table of their own as well.
func (p *jsonParser) share(single *frame, tables []*frame) ([]*frame, error) {
	shared, hasResult := &frame{rows: [][]string{nil}}, false
	for column, name := range single.names {
		if text := single.rows[0][column]; isNumber(text) && !p.reader.isParameter(name) {
			hasResult = true
		} else {
			shared.names, shared.rows[0] = append(shared.names, name), append(shared.rows[0], text)
		}
	}
	for _, f := range tables {
		if err := p.widen(f, shared); err != nil {
			return nil, err
		}
	}
	if hasResult || len(tables) == 0 && len(single.names) > 0 {
		return append([]*frame{single}, tables...), nil
	}
	return tables, nil
}

// widen adds the columns of one frame to another. A single row serves all.
func (p *jsonParser) widen(f, other *frame) error {
	for from, name := range other.names {
		column := slices.Index(f.names, name)
		if column < 0 {
			column, f.names = len(f.names), append(f.names, name)
		}
		if len(f.names) > maxColumns {
			return errTooWide
		}
		for i, cells := range f.rows {
			cells = append(cells, make([]string, len(f.names)-len(cells))...)
			if source := other.rows[i%len(other.rows)]; from < len(source) && source[from] != "" {
				if cells[column] != "" && cells[column] != source[from] {
					return fmt.Errorf("%.40q has two values in one row of the JSON", name)
				}
				cells[column] = source[from]
			}
			f.rows[i] = cells
		}
		if err := p.charge(len(f.rows)); err != nil {
			return err
		}
	}
	return nil
}
