package simplescheme

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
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

// declareAhead declares the namespaces of top-level fields on the root.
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

// undeclare takes all but the outermost n namespaces out of scope.
func (x *xmlEncoder) undeclare(n int) {
	for _, namespace := range x.declared[n:] {
		delete(x.prefixes, namespace)
	}
	x.declared = x.declared[:n]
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
