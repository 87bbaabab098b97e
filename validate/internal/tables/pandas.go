package tables

import (
	"fmt"
	"slices"
	"strconv"
)

// indexName heads the labels that pandas gives its rows.
const indexName = "index"

func texts(list node) (cells []string) {
	for _, element := range list.children.nodes {
		cells = append(cells, element.text)
	}
	return cells
}

func listOf(cells []string) node {
	list := &children{}
	for _, text := range cells {
		list.nodes = append(list.nodes, node{text: text})
	}
	return node{children: list}
}

// matrix reads an array of rows, of which the first may hold the names.
func matrix(n node) (*frame, error) {
	f := &frame{}
	for i, element := range n.children.nodes {
		if f.rows = append(f.rows, texts(element)); len(f.rows[i]) != len(f.rows[0]) {
			return nil, fmt.Errorf("row %d of the JSON has %d values, but the first has %d", i+1, len(f.rows[i]), len(f.rows[0]))
		}
	}
	if first := f.rows[0]; len(f.rows) > 1 && !slices.ContainsFunc(first, isNumber) {
		if len(slices.Compact(slices.Sorted(slices.Values(first)))) < len(first) {
			return nil, fmt.Errorf("two columns of the JSON have the same name, among %.200q", first)
		}
		f.names, f.rows = first, f.rows[1:]
		return f, nil
	}
	for column := range f.rows[0] {
		f.names = append(f.names, unnamed+strconv.Itoa(column+1))
	}
	return f, nil
}

func (n node) member(key string) (node, bool) {
	if i := slices.Index(n.children.keys, key); i >= 0 {
		return n.children.nodes[i], true
	}
	return node{}, false
}

// hasOnly reports whether an object has no members but these.
func (n node) hasOnly(keys ...string) bool {
	return !slices.ContainsFunc(n.children.keys, func(key string) bool { return !slices.Contains(keys, key) })
}

func (c *children) add(key string, value node) {
	c.keys, c.nodes = append(c.keys, key), append(c.nodes, value)
}

// fromPandas rewrites an object in one of pandas' orients as an array of rows or an
// object of columns. It returns any other object as it is.
func fromPandas(n node) (node, error) {
	data, hasData := n.member("data")
	columns, _ := n.member("columns")
	name, hasName := n.member("name")
	_, hasSchema := n.member("schema")
	keys := n.children.keys
	switch {
	case hasSchema && data.isArray() && n.hasOnly("schema", "data"):
		return data, nil
	case hasData && columns.isList() && data.isArray() && data.all(node.isList):
		return fromSplit(n, texts(columns), data)
	case hasName && name.isScalar() && data.isList() && n.hasOnly("name", indexName, "data"): // a Series
		series := &children{}
		if index, ok := n.member(indexName); ok {
			series.add(indexName, index)
		}
		if name.text == "NaN" {
			name.text = "value"
		}
		series.add(name.text, data)
		return node{children: series}, nil
	case n.all(node.isScalar) && allNumbers(keys): // a Series by its index
		return node{children: &children{[]string{indexName, "value"}, []node{listOf(keys), listOf(texts(n))}}}, nil
	case !n.all(node.isObject):
		return n, nil
	}
	inner := n.children.nodes[0].children.keys
	isGrid := n.all(func(member node) bool { return member.all(node.isScalar) && slices.Equal(member.children.keys, inner) })
	switch {
	case isGrid && holdsColumns(keys, inner):
		table := &children{}
		if !slices.Contains(keys, indexName) {
			table.add(indexName, listOf(inner))
		}
		for i, key := range keys {
			table.add(key, listOf(texts(n.children.nodes[i])))
		}
		return node{children: table}, nil
	case allNumbers(keys) || isGrid && len(keys) > 1 && !slices.ContainsFunc(inner, valueWords.has):
		rows := &children{}
		for i, key := range keys {
			member := n.children.nodes[i]
			if _, has := member.member(indexName); !has {
				member = node{children: &children{append([]string{indexName}, member.children.keys...), append([]node{{text: key}}, member.children.nodes...)}}
			}
			rows.nodes = append(rows.nodes, member)
		}
		return node{children: rows}, nil
	}
	return n, nil
}

// fromSplit rewrites the members "columns" and "data" as columns, and keeps the others.
func fromSplit(n node, names []string, data node) (node, error) {
	table := &children{}
	for i, key := range n.children.keys {
		if key != "columns" && key != "data" && (key != indexName || !slices.Contains(names, key)) {
			table.add(key, n.children.nodes[i])
		}
	}
	for column, name := range names {
		list := &children{}
		for i, cells := range data.children.nodes {
			if len(cells.children.nodes) != len(names) {
				return n, fmt.Errorf("row %d of the JSON has %d values, but there are %d columns", i+1, len(cells.children.nodes), len(names))
			}
			list.nodes = append(list.nodes, cells.children.nodes[column])
		}
		table.add(name, node{children: list})
	}
	return node{children: table}, nil
}

func allNumbers(keys []string) bool {
	return len(keys) > 0 && !slices.ContainsFunc(keys, func(key string) bool { return !isNumber(key) })
}

// holdsColumns tells the orient "columns" from "index", which is its transpose, by
// which of the two sets of keys reads more like the names of columns.
func holdsColumns(outer, inner []string) bool {
	switch {
	case allNumbers(inner) && allNumbers(outer):
		return len(outer) <= len(inner)
	case allNumbers(inner) || allNumbers(outer):
		return allNumbers(inner)
	case slices.ContainsFunc(inner, valueWords.has) || slices.ContainsFunc(outer, groupWords.has):
		return false
	case slices.ContainsFunc(outer, valueWords.has):
		return true
	}
	_, outerNames := count(outer, commonNames.hasPart)
	_, innerNames := count(inner, commonNames.hasPart)
	return outerNames*len(inner) > innerNames*len(outer)
}
