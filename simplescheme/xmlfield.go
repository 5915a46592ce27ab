package simplescheme

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// The XML side of the mapping in docs/simple-scheme.md.
const (
	mappingNamespace = "urn:imf-tev:mapping:1"
	xsiNamespace     = "http://www.w3.org/2001/XMLSchema-instance"

	itemName = "item"
	textName = "#text"
)

// typeNames are the values of the mapping's attribute "type".
var typeNames = [...]string{
	Text: "escaped", Group: "object", List: "array", Number: "number", Bool: "boolean", Null: "null",
}

// A textRun is text in an open element. It becomes a field only if the element
// turns out to have mixed content.
type textRun struct {
	before   int // the height of the stack when it was read
	from, to int // in chars
}

// field reads the element whose Start is the latest token. Its Namespace is the
// caller's to set. With preserve, an ancestor has xml:space="preserve".
func (x *xmlWalker) field(preserve bool) Field {
	name := x.s.Name()
	f := Field{Name: name.Local}
	typed := x.fieldAttrs(&f)
	if text, ok := x.s.Leaf(); ok {
		f.Value = string(text)
	} else {
		x.content(&f, name.Space, preserves(f.Attrs, preserve))
	}
	if !typed {
		f.Kind = impliedKind(&f)
	} else if !applyKind(&f) {
		x.fail(rule.DocMapping, x.place(),
			"the content of <%.60s> is not of its type %q", name.Local, typeNames[f.Kind])
	}
	return f
}

// skipField passes over the element whose Start is the latest token. It reads
// only the parts that have attributes of the mapping, to check them.
func (x *xmlWalker) skipField() {
	outer := x.s.Depth() - 1
	for kind := xmlscan.Start; x.err == nil; kind = x.next() {
		if kind == xmlscan.Start && x.s.HasAttrIn(mappingNamespace) {
			held := x.held
			x.field(false)
			x.held = held
		} else if kind == xmlscan.Start {
			x.s.Leaf()
		}
		if x.s.Depth() == outer {
			return
		}
		x.s.SkipSpace()
	}
}

// content reads the text and the children of a field in a namespace.
func (x *xmlWalker) content(f *Field, outer string, preserve bool) {
	base := len(x.stack)
	firstRun := len(x.runs)
	firstChar := len(x.chars)
	for kind := x.next(); kind == xmlscan.Start || kind == xmlscan.Text; kind = x.next() {
		if kind == xmlscan.Text {
			from := len(x.chars)
			x.chars = append(x.chars, x.s.Text()...)
			x.runs = append(x.runs, textRun{len(x.stack), from, len(x.chars)})
			continue
		}
		space := x.s.Name().Space
		child := x.field(preserve)
		if space != outer {
			child.Namespace = cmp.Or(space, NoNamespace)
			x.hold(len(space) / fieldSize) // a JSON key spells out what a prefix stood for
		}
		x.push(child)
	}
	if len(x.stack) == base {
		f.Value = string(x.chars[firstChar:])
	} else {
		f.Fields = x.children(base, x.runs[firstRun:], preserve)
	}
	x.runs, x.chars = x.runs[:firstRun], x.chars[:firstChar]
}

// children takes an element's children off the stack, with the text between
// them unless that is layout.
func (x *xmlWalker) children(base int, runs []textRun, preserve bool) Fields {
	isContent := func(r textRun) bool { return preserve || !isLayout(x.chars[r.from:r.to]) }
	if !slices.ContainsFunc(runs, isContent) {
		return x.pop(base)
	}
	mixed := make(Fields, 0, len(x.stack)-base+len(runs))
	next := base
	for _, r := range runs {
		mixed = append(mixed, x.stack[next:r.before]...)
		mixed = append(mixed, Field{Name: textName, Value: string(x.chars[r.from:r.to])})
		next = r.before
	}
	mixed = append(mixed, x.stack[next:]...)
	x.stack = x.stack[:base]
	return mixed
}

// isLayout reports whether text between elements looks like indentation.
func isLayout(b []byte) bool { return xmlscan.IsSpace(b) && bytes.IndexByte(b, '\n') >= 0 }

// preserves reports whether xml:space="preserve" applies to an element.
func preserves(attrs []Attr, inherited bool) bool {
	for _, a := range attrs {
		if a.Name == "space" && a.Namespace == xmlscan.XMLNamespace {
			return a.Value == "preserve"
		}
	}
	return inherited
}

// impliedKind is the Kind of an element that states no type.
func impliedKind(f *Field) Kind {
	if len(f.Fields) == 0 {
		return Text
	}
	if len(f.Attrs) == 0 && areItems(f.Fields) {
		return List
	}
	return Group
}

func areItems(fields Fields) bool {
	for i := range fields {
		if fields[i].Name != itemName || fields[i].Namespace != "" {
			return false
		}
	}
	return true
}

// fieldAttrs takes the attributes of a Start, and reports whether they state f's Kind.
func (x *xmlWalker) fieldAttrs(f *Field) (typed bool) {
	for _, a := range x.s.Attrs() {
		ok := true
		kind := slices.Index(typeNames[:], a.Value)
		switch {
		case a.Name.Space != mappingNamespace:
			x.hold(1)
			f.Attrs = append(f.Attrs, Attr{a.Name.Space, a.Name.Local, x.attrValue(a)})
		case a.Name.Local == "name":
			f.Name, ok = unescape(a.Value)
		case a.Name.Local == "type" && kind >= 0:
			f.Kind, typed = Kind(kind), true
		default:
			ok = false
		}
		if !ok {
			x.fail(rule.DocMapping, x.place(),
				"%.60s=%.60q means nothing in the namespace %s", a.Name.Local, a.Value, mappingNamespace)
		}
	}
	return typed
}

// attrValue returns an attribute's value. In an xsi:type it replaces the prefix by its
// namespace, since prefixes are not kept.
func (x *xmlWalker) attrValue(a xmlscan.Attr) string {
	if a.Name != (xmlscan.Name{Space: xsiNamespace, Local: "type"}) {
		return a.Value
	}
	prefix, local, ok := strings.Cut(a.Value, ":")
	if !ok {
		prefix, local = "", a.Value
	}
	if space := x.s.Lookup(prefix); space != "" && xmlscan.IsName(local) {
		return qualify(space, local)
	}
	return a.Value
}

// applyKind makes the content of f that of its stated Kind, if it can be.
func applyKind(f *Field) (ok bool) {
	if f.Kind == Text {
		f.Value, ok = unescape(f.Value)
		return ok && f.Fields == nil
	}
	f.Value = strings.Trim(f.Value, xmlscan.Space)
	switch f.Kind {
	case Group:
		return f.Value == ""
	case List:
		return f.Value == "" && areItems(f.Fields)
	}
	return f.check() == nil
}

// escape writes s as between the quotes of a JSON string, so that XML can hold it.
func escape(s string) string {
	b, _ := jsontext.AppendQuote(nil, s) // Field.check has found it to be UTF-8
	s = string(b[1 : len(b)-1])
	s = strings.ReplaceAll(s, "\ufffe", `\ufffe`) // JSON can hold these two as they are
	return strings.ReplaceAll(s, "\uffff", `\uffff`)
}

func unescape(s string) (string, bool) {
	b, err := jsontext.AppendUnquote(nil, `"`+s+`"`)
	return string(b), err == nil
}
