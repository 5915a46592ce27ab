package simplescheme

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file writes fields as XML elements, by the mapping in docs/simple-scheme.md.

// A position is what an element takes from those around it.
type position struct {
	space    string
	depth    int
	preserve bool // by xml:space
	inline   bool // white space would be content
}

// field writes f as an element of the given name, which in a list is not its own.
func (x *xmlEncoder) field(f *Field, name string, at position) {
	if name == f.Name && x.plainField(f, at) {
		return
	}
	if !x.mayWrite(f, at.depth) {
		return
	}
	outer := len(x.declared)
	from := len(x.buf)
	value, needsType := xmlValue(f)
	prefix, local := x.open(name, at.space)
	if needsType {
		x.attr(x.declare(mappingNamespace), "type", typeNames[f.Kind])
	}
	x.attrs(f.Attrs)
	x.checkToken(from)
	const ownAttrs = 3 // xmlns, and the mapping's name and type
	declarations := len(x.declared) - outer
	if len(f.Attrs)+declarations+ownAttrs > xmlscan.MaxAttrs {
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
	x.undeclare(outer)
}

// xmlValue returns the text of a field's element, and whether the element must state
// its type for the field to read back the same.
func xmlValue(f *Field) (value string, needsType bool) {
	if f.Kind == List {
		return f.Value, len(f.Fields) == 0 || len(f.Attrs) > 0
	}
	if xmlscan.CheckText(f.Value) != nil {
		return escape(f.Value), true
	}
	return f.Value, f.Kind != impliedKind(f)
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
	x.flush(flushSize)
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
