package simplescheme

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// maxRootNamespaces bounds the namespaces that are declared once, on the root.
// Others are declared where they are used.
const maxRootNamespaces = 16

// An xmlEncoder writes A.3. The default namespace is always the Simple Scheme's,
// or none, and fields have prefixes.
type xmlEncoder struct {
	*output
	prefixes map[string]string // of the namespaces in scope
	declared []string          // those namespaces, outermost first
}

func (x *xmlEncoder) begin(doc *Document, first Fields) {
	x.prefixes = map[string]string{xmlscan.XMLNamespace: "xml"}
	x.put(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<document xmlns="` + Namespace + `"`)
	x.declareAhead(first)
	for _, o := range doc.Objects {
		x.declareAhead(o.Fields)
	}
	x.put(">")
	x.property(1, propID, doc.ID)
	x.property(1, propRate, doc.EditRate.Spaced())
}

func (x *xmlEncoder) declareAhead(fields Fields) {
	for _, f := range fields {
		if len(x.declared) < maxRootNamespaces && canGather(f.Namespace) {
			x.declare(cmp.Or(f.Namespace, mappingNamespace))
		}
	}
}

// prefix returns the prefix that a namespace has, or will have if it is the next
// to be declared.
func (x *xmlEncoder) prefix(namespace string) (prefix string, inScope bool) {
	if prefix, ok := x.prefixes[namespace]; ok {
		return prefix, true
	}
	switch namespace {
	case mappingNamespace:
		return "map", false
	case xsiNamespace:
		return "xsi", false
	case ourSchemes + "markers:1", ourSchemes + "tlc:1", ourSchemes + "tlx:1", ourSchemes + "dms1:1":
		return strings.TrimSuffix(namespace[len(ourSchemes):], ":1"), false
	}
	return "ns" + strconv.Itoa(len(x.declared)+1), false
}

// declare returns the prefix of a namespace, adding it to the open tag if need be.
func (x *xmlEncoder) declare(namespace string) string {
	prefix, inScope := x.prefix(namespace)
	if !inScope {
		if !canDeclare(namespace) {
			x.fail(imf.Failf("XML cannot have the namespace %.100q", namespace).Advise("use another"))
		}
		x.attr("xmlns", prefix, namespace)
		x.prefixes[namespace] = prefix
		x.declared = append(x.declared, namespace)
	}
	return prefix
}

func (x *xmlEncoder) name(prefix, local string) {
	if prefix != "" {
		x.put(prefix)
		x.put(":")
	}
	x.put(local)
}

func (x *xmlEncoder) attr(prefix, local, value string) {
	x.put(" ")
	x.name(prefix, local)
	x.put(`="`)
	x.buf = xmlscan.AppendAttr(x.buf, value)
	x.put(`"`)
}

func (x *xmlEncoder) text(s string) {
	from := len(x.buf)
	x.buf = xmlscan.AppendText(x.buf, s)
	x.checkToken(from)
}

func (x *xmlEncoder) startTag(depth int, name string) {
	x.line(depth)
	x.put("<")
	x.put(name)
	x.put(">")
}

func (x *xmlEncoder) endTag(prefix, name string) {
	x.put("</")
	x.name(prefix, name)
	x.put(">")
}

func (x *xmlEncoder) property(depth int, prop, value string) {
	if err := xmlscan.CheckText(value); err != nil {
		x.fail(imf.Failf("in its %s, %w", prop, err).Advise("change that"))
	}
	x.startTag(depth, prop)
	x.text(value)
	x.endTag("", prop)
}

func (x *xmlEncoder) count(prop string, c Count) {
	if c.set {
		x.startTag(3, prop)
		x.buf = c.append(x.buf)
		x.endTag("", prop)
	}
}

func (x *xmlEncoder) beginList(prop string) { x.startTag(1, prop) }

func (x *xmlEncoder) endList(prop string, empty bool) {
	if empty {
		x.buf = append(x.buf[:len(x.buf)-len(">")], "/>"...)
		return
	}
	x.line(1)
	x.endTag("", prop)
}

func (x *xmlEncoder) entry(l *level, e Event, _ bool) {
	x.startTag(2, l.name)
	x.property(3, propID, e.ID)
	x.count(propStart, e.Start)
	x.count(propEnd, e.End)
	x.extensions(e.Fields, 3)
	x.line(2)
	x.endTag("", l.name)
}

func (x *xmlEncoder) end(fields Fields) {
	x.extensions(fields, 1)
	x.put("\n</document>\n")
}

func (x *xmlEncoder) extensions(fields Fields, depth int) {
	for i := range fields {
		f := &fields[i]
		x.line(depth)
		x.field(f, f.Name, position{space: cmp.Or(f.Namespace, mappingNamespace), depth: depth})
	}
}

// A position is what an element takes from those around it.
type position struct {
	space    string
	depth    int
	preserve bool // by xml:space
	inline   bool // white space would be content
}

func (x *xmlEncoder) field(f *Field, name string, at position) {
	if name == f.Name && x.plainField(f, at) {
		return
	}
	if !x.admit(f, at.depth) {
		return
	}
	outer, from := len(x.declared), len(x.buf)
	value := f.Value
	typed := f.Kind != impliedKind(f) // the element must state its type
	if f.Kind == List {
		typed = len(f.Fields) == 0 || len(f.Attrs) > 0
	} else if xmlscan.CheckText(value) != nil {
		value, typed = escape(value), true
	}
	prefix, local := x.open(name, at.space)
	if typed {
		x.attr(x.declare(mappingNamespace), "type", typeNames[f.Kind])
	}
	x.attrs(f.Attrs)
	x.checkToken(from)
	// Beside these and the declarations, a tag may have xmlns, a name and a type.
	if len(f.Attrs)+len(x.declared)-outer+3 > xmlscan.MaxAttrs {
		x.fail(imf.Failf("the field %.60q is past the limit of %d XML attributes", name, xmlscan.MaxAttrs).
			Advise("make them fields"))
	}
	if value == "" && len(f.Fields) == 0 {
		x.put("/>")
	} else {
		x.put(">")
		x.text(value)
		x.children(f, at)
		x.endTag(prefix, local)
	}
	for _, namespace := range x.declared[outer:] {
		delete(x.prefixes, namespace)
	}
	x.declared = x.declared[:outer]
}

// plainField is a short cut for most fields: it writes one that is just a name and
// a short text, with nothing to declare, escape or refuse. For any other it does
// nothing and reports false.
func (x *xmlEncoder) plainField(f *Field, at position) bool {
	isLeaf := f.Kind == Text && len(f.Fields) == 0 && len(f.Attrs) == 0
	withinLimits := len(f.Value) < flushSize && at.depth < source.MaxDepth
	if !isLeaf || !withinLimits || f.Value == "" || x.err != nil {
		return false
	}
	prefix, inScope := x.prefixes[at.space]
	if !inScope || !isShortName(f.Name) || !xmlscan.IsPlainText(f.Value) {
		return false
	}
	x.spill(flushSize)
	x.put("<")
	x.name(prefix, f.Name)
	x.put(">")
	x.put(f.Value)
	x.endTag(prefix, f.Name)
	return true
}

// open begins a start tag and returns the name that it has.
func (x *xmlEncoder) open(name, namespace string) (prefix, local string) {
	inScope := false
	if namespace != NoNamespace {
		prefix, inScope = x.prefix(namespace)
	}
	local = name
	if !isShortName(name) {
		local = "field"
	}
	x.put("<")
	x.name(prefix, local)
	if namespace == NoNamespace {
		x.attr("", "xmlns", "")
	} else if !inScope {
		x.declare(namespace)
	}
	if local != name {
		x.attr(x.declare(mappingNamespace), "name", escape(name))
	}
	return prefix, local
}

func (x *xmlEncoder) attrs(attrs []Attr) {
	for _, a := range attrs {
		var prefix string
		if a.Namespace != "" {
			prefix = x.declare(a.Namespace)
		}
		if a.Namespace == xsiNamespace && a.Name == "type" && strings.HasPrefix(a.Value, "{") {
			space, local := unqualify(a.Value)
			if space != "" && space != NoNamespace && xmlscan.IsName(local) {
				a.Value = x.declare(space) + ":" + local
			}
		}
		x.attr(prefix, a.Name, a.Value)
	}
}

func (x *xmlEncoder) children(f *Field, at position) {
	if len(f.Fields) == 0 {
		return
	}
	inner := position{depth: at.depth + 1, preserve: preserves(f.Attrs, at.preserve)}
	mixed := f.Kind == Group && isMixed(f.Fields, inner.preserve)
	inner.inline = at.inline || inner.preserve || mixed
	for i := range f.Fields {
		c := &f.Fields[i]
		if !inner.inline {
			x.line(inner.depth)
		}
		inner.space = at.space
		switch {
		case f.Kind == List:
			x.field(c, itemName, inner)
		case mixed && isRun(*c):
			x.text(c.Value)
		default:
			inner.space = cmp.Or(c.Namespace, at.space)
			x.field(c, c.Name, inner)
		}
	}
	if !inner.inline {
		x.line(at.depth)
	}
}

// isRun reports whether a field can be written as text between elements.
func isRun(f Field) bool {
	isBareText := f.Kind == Text && f.Namespace == "" && len(f.Attrs)+len(f.Fields) == 0
	return f.Name == textName && isBareText && f.Value != "" && xmlscan.CheckText(f.Value) == nil
}

// isMixed reports whether a group's runs of text would read back the same if
// they were written as text. If not, they become elements like any other field.
func isMixed(fields Fields, preserve bool) bool {
	if len(fields) < 2 || !slices.ContainsFunc(fields, isRun) {
		return false
	}
	content := preserve
	for i, f := range fields {
		if isRun(f) {
			if i > 0 && isRun(fields[i-1]) {
				return false
			}
			content = content || !isLayout([]byte(f.Value))
		}
	}
	return content
}
