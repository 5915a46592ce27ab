package mxf

import (
	"bytes"
	"encoding/hex"
	"io"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// baselineSpace holds the uid attribute, as regxmllib writes it.
const baselineSpace = "http://sandflow.com/ns/SMPTEST2001-1/baseline"

// WriteRegXML writes a tree of sets as a RegXML document (ST 2001-1).
//
// RegXML has no form for what the registers lack. Such a class or property, and
// a value that its text would not give back, carry attributes in the namespace
// urn:imf-tev:regxml:extension from which [ReadRegXML] restores them.
func WriteRegXML(w io.Writer, root *Set) error { return writeRegXML(w, root, true) }

// RegXML returns what [WriteRegXML] writes, as an element without indentation.
func RegXML(root *Set) (*etree.Element, error) {
	var b bytes.Buffer
	if err := writeRegXML(&b, root, false); err != nil {
		return nil, err
	}
	doc, err := xmldoc.Parse(imf.NewSource(root.Place().File, b.Bytes()), imf.Env{})
	if err != nil {
		return nil, err
	}
	return doc.Root, nil
}

type regWriter struct {
	w      io.Writer
	err    error
	buf    []byte
	indent bool

	packages           map[imf.ID]Value // UMIDs by instance id
	usesTypes, usesUID bool
	spent              budget
}

// An elementName has one of these prefixes: r0 for classes, r1 for properties, r2
// for the parts of types, x for extensionSpace, or e, which the element declares.
type elementName struct{ prefix, local string }

func writeRegXML(w io.Writer, root *Set, indent bool) error {
	x := regWriter{w: w, indent: indent, packages: map[imf.ID]Value{}}
	if err := walk(root, 0, x.survey); err != nil {
		return err
	}
	x.buf = append(x.buf, `<?xml version="1.0" encoding="UTF-8"?>`...)
	x.set(root, 0)
	x.buf = append(x.buf, '\n')
	x.flush()
	return x.err
}

// survey finds what must be known before the first element is written.
func (x *regWriter) survey(s *Set) error {
	for p, v := range s.All() {
		x.usesUID = x.usesUID || p.unique
		x.usesTypes = x.usesTypes || hasParts(v.Type)
		if p.Symbol == "PackageID" && v.Valid() {
			x.packages[s.ID()] = v
		}
	}
	return x.spent.spend(s.Place(), 1, len(s.items), 0) // or it could not be read again
}

// hasParts reports whether RegXML gives a value of t as elements that are not sets.
func hasParts(t *Type) bool { return t.Kind.isCompound() && !t.HoldsSets() }

func (x *regWriter) flush() {
	if x.err == nil {
		_, x.err = x.w.Write(x.buf)
	}
	x.buf = x.buf[:0]
}

func (x *regWriter) newLine(depth int) {
	if len(x.buf) > 60<<10 {
		x.flush()
	}
	if !x.indent {
		return
	}
	const indented = "\n                                        " // enough for most lines
	const levels = len(indented) / 2
	x.buf = append(x.buf, indented[:1+2*min(depth, levels)]...)
	for range depth - levels {
		x.buf = append(x.buf, ' ', ' ')
	}
}

func (x *regWriter) name(t elementName) {
	x.buf = append(x.buf, t.prefix...)
	x.buf = append(x.buf, ':')
	x.buf = append(x.buf, t.local...)
}

// open writes a start tag up to its attributes.
func (x *regWriter) open(t elementName, depth int) {
	x.newLine(depth)
	x.buf = append(x.buf, '<')
	x.name(t)
}

func (x *regWriter) attr(name, value string) {
	x.buf = append(x.buf, ' ')
	x.buf = append(x.buf, name...)
	x.buf = append(x.buf, '=', '"')
	x.buf = xmlscan.AppendAttr(x.buf, value)
	x.buf = append(x.buf, '"')
}

func (x *regWriter) close(t elementName) {
	x.buf = append(x.buf, '<', '/')
	x.name(t)
	x.buf = append(x.buf, '>')
}

// openForeign starts the element of a class or property that the dictionary
// lacks. Without a symbol, the element is called unnamed.
func (x *regWriter) openForeign(symbol, space, unnamed string, key UL, depth int) elementName {
	t := elementName{"e", symbol}
	if symbol == "" {
		t = elementName{"x", unnamed}
	}
	x.open(t, depth)
	if symbol != "" {
		x.attr("xmlns:e", space)
	}
	x.attr("xmlns:x", extensionSpace)
	x.attr("x:key", auidString(key))
	return t
}

func (x *regWriter) set(s *Set, depth int) {
	c := s.Class
	t := elementName{"r0", c.Symbol}
	if c.inDictionary() {
		x.open(t, depth)
	} else {
		t = x.openForeign(c.Symbol, c.Namespace, unnamedClass, c.Key, depth)
		for c != nil && !c.inDictionary() {
			c = c.Parent
		}
		if c != nil {
			x.attr("x:parent", c.Symbol)
		}
	}
	if depth == 0 {
		x.declareNamespaces()
	}
	for p, v := range s.All() {
		if p.unique {
			x.attr("r3:uid", v.String())
			break
		}
	}
	x.buf = append(x.buf, '>')
	for it := range s.idFirst {
		if x.err == nil {
			x.property(it.property, it.value(), depth+1)
		}
	}
	x.newLine(depth)
	x.close(t)
}

func (x *regWriter) declareNamespaces() {
	x.attr("xmlns:r0", classSpace)
	x.attr("xmlns:r1", propertySpace)
	if x.usesTypes {
		x.attr("xmlns:r2", typeSpace)
	}
	if x.usesUID {
		x.attr("xmlns:r3", baselineSpace)
	}
}

func (x *regWriter) property(p *Property, v Value, depth int) {
	if v.Type.Kind == KindStrong && v.fits() && len(v.sets) == 0 {
		return // a reference that led nowhere, as the reader has reported
	}
	t := elementName{"r1", p.Symbol}
	exact := isExact(v)
	switch {
	case !p.inDictionary():
		t = x.openForeign(p.Symbol, p.Namespace, unnamedProperty, p.Key, depth)
		if name := foreignTypeName(v.Type); name != "" {
			x.attr("x:type", name)
		} else {
			exact = exact && v.Type.Kind == KindBytes
		}
	case p.Namespace != propertySpace:
		t.prefix = "e"
		x.open(t, depth)
		x.attr("xmlns:e", p.Namespace)
	default:
		x.open(t, depth)
	}
	if !exact {
		if p.inDictionary() {
			x.attr("xmlns:x", extensionSpace)
		}
		x.attr("x:bytes", hex.EncodeToString([]byte(v.data)))
	}
	if v.Type.Symbol == packageReference {
		if id, ok := v.UUID(); ok && x.packages[id].Exists() {
			v = x.packages[id]
		}
	}
	x.content(t, v, depth)
}

// packageReference holds an instance id in a file, and a UMID in RegXML.
const packageReference = "PackageWeakReference"

// foreignTypeName returns a name by which a reader can find t, if there is one.
func foreignTypeName(t *Type) string {
	switch {
	case t.Kind == KindStrong:
		return strongType.Symbol
	case t.HoldsSets():
		return strongListType.Symbol
	case standard().types[t.Symbol] == t:
		return t.Symbol
	}
	return ""
}

// isExact reports whether v can be made again from its text.
func isExact(v Value) bool {
	switch t := v.Type; {
	case !v.fits(), t.Kind == KindIndirect:
		return false
	case t.Kind == KindString:
		s := v.String()
		data, err := t.encodeString(s)
		return err == nil && data == untilNUL(v.data, t.unit) && xmlscan.CheckText(s) == nil
	case t.Kind == KindTimestamp:
		return v.hasValidFraction()
	case t.Kind == KindArray && t.Elem.Kind == KindString:
		for _, e := range v.Elements() {
			if !isExact(e) {
				return false
			}
		}
	}
	return true
}

// content writes the rest of an element whose start tag is open.
func (x *regWriter) content(t elementName, v Value, depth int) {
	x.buf = append(x.buf, '>')
	hasChildren := v.fits() && (hasParts(v.Type) || v.Type.HoldsSets())
	if !hasChildren {
		x.buf = xmlscan.AppendText(x.buf, v.String())
		x.close(t)
		return
	}
	empty := len(v.sets) == 0
	for _, child := range v.sets {
		x.set(child, depth+1)
	}
	if hasParts(v.Type) {
		for i, part := range v.Elements() {
			name := part.Type.Symbol
			if v.Type.Kind == KindRecord {
				name = v.Type.Members[i].Name
			}
			child := elementName{"r2", name}
			x.open(child, depth+1)
			x.content(child, part, depth+1)
			empty = false
		}
	}
	if !empty {
		x.newLine(depth)
	}
	x.close(t)
}
