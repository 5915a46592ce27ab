package mxf

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

// The trees leave errors of writing to the bufio.Writer, which remembers them.

// A textTree writes a line for each node: its offset, then the rest indented.
type textTree struct {
	w     *bufio.Writer
	depth int
}

func (t *textTree) open(n node) {
	offset := ""
	if n.offset != none {
		offset = strconv.FormatInt(n.offset, 10)
	}
	fmt.Fprintf(t.w, "%10s  %*s%s\n", offset, 2*t.depth, "", n.describe())
	t.depth++
}

// describe gives what a line of text says of n.
func (n node) describe() string {
	var words []string
	isMember := n.kind == "item" || n.kind == "field"
	if n.tag != nil {
		words = append(words, fmt.Sprintf("%04x", *n.tag))
	}
	if n.name != "" {
		words = append(words, n.name)
	}
	if !isMember {
		words = append(words, n.kind)
	}
	// A name stands for its key, except in the primer, which is a list of keys.
	needsKey := n.name == "" || n.kind == "field"
	if n.key != nil && n.kind != "fill" && needsKey {
		words = append(words, auidString(*n.key))
	}
	needsLength := !isMember || n.name == "" || n.clipped
	switch {
	case n.count > 1:
		words = append(words, fmt.Sprintf("(%d packets, %s)", n.count, text.Count(n.length, "byte")))
	case n.openEnded:
		words = append(words, "(unknown length; "+text.Count(n.length, "byte")+" to the end)")
	case n.length != none && needsLength:
		words = append(words, "("+text.Count(n.length, "byte")+")")
	}
	if n.value != nil && (*n.value != "" || n.name != "") {
		if len(words) > 0 {
			words = append(words, "=")
		}
		words = append(words, text.Printable(*n.value))
	}
	if n.clipped {
		words = append(words, "...")
	}
	if len(words) == 0 {
		words = append(words, "-")
	}
	return strings.Join(words, " ")
}

func (t *textTree) close()       { t.depth-- }
func (t *textTree) finish(error) {}

// A jsonTree writes an object for each node, one to a line.
type jsonTree struct {
	w        *bufio.Writer
	hasItems []bool // whether each open object has begun its items
}

func newJSONTree(w *bufio.Writer, src imf.Source) *jsonTree {
	t := &jsonTree{w: w, hasItems: []bool{false}}
	w.WriteString(`{"size":` + strconv.FormatInt(src.Size, 10))
	t.text("file", src.Name)
	return t
}

func (t *jsonTree) text(name, value string) {
	b := append(t.w.AvailableBuffer(), `,"`...)
	b = append(b, name...)
	b = append(b, `":`...)
	b, _ = jsontext.AppendQuote(b, strings.ToValidUTF8(value, "\uFFFD")) // fails only on invalid UTF-8
	t.w.Write(b)
}

func (t *jsonTree) number(name string, n int64) {
	t.w.WriteString(`,"` + name + `":` + strconv.FormatInt(n, 10))
}

func (t *jsonTree) open(n node) {
	parent := len(t.hasItems) - 1
	if t.hasItems[parent] {
		t.w.WriteByte(',')
	} else {
		t.w.WriteString(`,"items":[`)
		t.hasItems[parent] = true
	}
	t.w.WriteString("\n" + strings.Repeat(" ", len(t.hasItems)) + `{"kind":"` + n.kind + `"`)
	t.hasItems = append(t.hasItems, false)
	if n.name != "" {
		t.text("name", n.name)
	}
	if n.offset != none {
		t.number("offset", n.offset)
	}
	if n.length != none {
		t.number("length", n.length)
	}
	if n.openEnded {
		t.w.WriteString(`,"unknownLength":true`)
	}
	if n.count > 0 {
		t.number("count", n.count)
	}
	if n.tag != nil {
		t.text("tag", fmt.Sprintf("%04x", *n.tag))
	}
	if n.key != nil {
		t.text("key", auidString(*n.key))
	}
	if n.value != nil {
		t.text("value", *n.value)
	}
	if n.clipped {
		t.w.WriteString(`,"clipped":true`)
	}
}

func (t *jsonTree) close() {
	last := len(t.hasItems) - 1
	if t.hasItems[last] {
		t.w.WriteByte(']')
	}
	t.w.WriteByte('}')
	t.hasItems = t.hasItems[:last]
}

func (t *jsonTree) finish(err error) {
	if !t.hasItems[0] {
		t.w.WriteString(`,"items":[`)
	}
	t.w.WriteString("\n]")
	if err != nil {
		e := imf.Explain(err)
		t.w.WriteString(`,"error":{"offset":` + strconv.FormatInt(e.Place.Offset, 10))
		e.Place = imf.Place{}
		t.text("message", e.Error())
		t.w.WriteByte('}')
	}
	t.w.WriteString("}\n")
}
