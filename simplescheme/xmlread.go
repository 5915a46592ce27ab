package simplescheme

import (
	"bytes"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// An xmlWalker follows the structure of A.3.
type xmlWalker struct {
	*walker
	s     *xmlscan.Scanner
	space string // of the root, which in a near miss is not Namespace

	chars []byte // the text of a property, or the runs of text in open fields
	runs  []textRun
}

const asExtension = "kept as an extension"

func walkXML(w *walker) {
	x := &xmlWalker{walker: w, s: xmlscan.New(w.src.Name, w.enc.Reader(w.src))}
	w.scanner = x.s
	if x.next() == 0 {
		return
	}
	root := x.s.Name()
	if root.Local != documentLevel.name {
		w.fail(rule.DocRoot, w.place(), "the root element is <%.60s>, not <document>", root.Local)
		return
	}
	x.space = root.Space
	if root.Space != Namespace {
		w.mend(rule.DocNamespace, "moved there", w.place(),
			"<document> is in the namespace %.100q, not %s", root.Space, Namespace)
	}
	x.entry(documentLevel)
	if w.err == nil {
		if _, err := x.s.Next(); err != io.EOF {
			w.err = err
		}
	}
}

// next returns the next token, or 0 after an error.
func (x *xmlWalker) next() (kind xmlscan.Kind) {
	if x.err == nil {
		kind, x.err = x.s.Next()
	}
	return kind
}

func (x *xmlWalker) skip() {
	if x.err == nil {
		x.err = x.s.Skip()
	}
}

// child moves to the next child of an element that should hold no text.
func (x *xmlWalker) child(parent string) bool {
	for {
		x.s.SkipSpace()
		if kind := x.next(); kind != xmlscan.Text {
			return kind == xmlscan.Start
		}
		if !xmlscan.IsSpace(x.s.Text()) {
			stray := bytes.Trim(x.s.Text(), xmlscan.Space)
			x.fail(rule.DocStrayText, x.place(), "the text %.40q stands directly in <%s>", stray, parent)
		}
	}
}

// entry reads the document, object or event whose Start is the latest token.
func (x *xmlWalker) entry(l *level) {
	e := x.begin(l)
	x.attributes(&e, true)
	latest := 0 // the furthest property so far, or one past them all after an extension
	for x.child(l.name) {
		name := x.s.Name()
		i := slices.Index(l.props, name.Local)
		isProperty := i >= 0 && name.Space == x.space
		if !isProperty {
			if x.isForeign(name) {
				latest = len(l.props)
			} else {
				x.unknown(l, name.Local)
			}
			x.extension(&e)
			continue
		}
		if e.seen&(1<<i) != 0 {
			x.fail(rule.DocRepeated, x.place(), "the %s has a second <%s>", l.name, name.Local)
			x.skip()
			continue
		}
		if i < latest {
			x.outOfOrder(l, name.Local, latest)
		}
		e.seen |= 1 << i
		latest = max(latest, i)
		x.attributes(&e, false)
		if entries := listOf(l.props[i]); entries != nil {
			x.list(&e, l.props[i], entries)
		} else {
			x.leaf(&e, l.props[i])
		}
	}
	x.finish(&e, x.popEntry(&e))
}

// outOfOrder reports a property that follows the one with the index latest, or an
// extension if that is past them all.
func (x *xmlWalker) outOfOrder(l *level, prop string, latest int) {
	later := "the extensions"
	if latest < len(l.props) {
		later = "<" + l.props[latest] + ">"
	}
	x.mend(rule.DocOrder, "put in order", x.place(), "<%s> must come before %s", prop, later)
}

// isForeign reports whether a name is in a namespace that extensions may have.
func (x *xmlWalker) isForeign(name xmlscan.Name) bool {
	return name.Space != x.space && name.Space != "" && name.Space != Namespace
}

// unknown reports an element that is neither a property nor foreign. To keep a
// misspelt property as an extension would move events, so that is not mended.
func (x *xmlWalker) unknown(l *level, name string) {
	prop := l.lookalike(name)
	switch {
	case prop == name:
		x.fail(rule.DocUnknownElement, x.place(), "<%s> is not in the namespace of its %s", name, l.name)
	case prop != "":
		x.fail(rule.DocUnknownElement, x.place(),
			"the %s has <%.60s>, where <%s> is probably meant", l.name, name, prop)
	case name == eventLevel.name || name == objectLevel.name:
		x.fail(rule.DocUnknownElement, x.place(), "<%s> stands outside <%[1]ss>", name)
	default:
		x.mend(rule.DocUnknownElement, asExtension, x.place(), "the %s has no property <%.60s>", l.name, name)
	}
}

// attributes takes those of an entry's own element, or of one of its properties.
func (x *xmlWalker) attributes(e *entry, own bool) {
	for _, a := range x.s.Attrs() {
		if !isSchemaLocation(a.Name) {
			x.attribute(e, a, own)
		}
	}
}

func isSchemaLocation(name xmlscan.Name) bool {
	return name.Space == xsiNamespace && (name.Local == "schemaLocation" || name.Local == "noNamespaceSchemaLocation")
}

func (x *xmlWalker) attribute(e *entry, a xmlscan.Attr, own bool) {
	const has = "<%s> has the attribute %.60s"
	element := x.s.Name().Local
	name := a.Name.Local
	at := x.place()
	i := slices.Index(e.props, name)
	namesTextProperty := a.Name.Space == "" && i >= 0 && listOf(name) == nil
	meant := e.lookalike(name)
	switch {
	case own && namesTextProperty:
		x.mend(rule.DocAttribute, "taken as the property", at, has, e.name, name)
		e.seen |= 1 << i
		x.property(e, name, []byte(a.Value), at)
	case !x.isForeign(a.Name) && meant != "":
		x.fail(rule.DocAttribute, at, has+", where the element <%s> is probably meant", element, name, meant)
	default:
		x.mend(rule.DocAttribute, asExtension, at, has, element, name)
		if e.keep {
			x.push(Field{Namespace: x.topNamespace(a.Name), Name: name, Value: a.Value})
		}
	}
}

func (x *xmlWalker) list(doc *entry, prop string, l *level) {
	for x.child(prop) {
		const holds = "<%s> holds <%.60s>, which is not the Simple Scheme's <%s>"
		name := x.s.Name()
		switch {
		case name.Local == l.name && name.Space == x.space:
			x.entry(l)
			x.progress(x.s.Span().End)
		case x.isForeign(name) && name.Local != l.name:
			x.mend(rule.DocListContent, asExtension+" of the document", x.place(), holds, prop, name.Local, l.name)
			x.extension(doc)
		default:
			x.fail(rule.DocListContent, x.place(), holds, prop, name.Local, l.name)
			x.skip()
		}
	}
	if l == objectLevel {
		x.objectsRead = true
	}
}

// leaf reads a property that holds text.
func (x *xmlWalker) leaf(e *entry, prop string) {
	at := x.place()
	if text, ok := x.s.Leaf(); ok {
		x.property(e, prop, text, at)
		return
	}
	value := x.chars[:0]
	for {
		switch x.next() {
		case xmlscan.Text:
			value = append(value[:0], x.s.Text()...)
		case xmlscan.Start:
			x.fail(rule.DocUnknownElement, x.place(),
				"<%s> holds the element <%.60s>, but may hold only text", prop, x.s.Name().Local)
			x.skip() // the child
			x.skip() // the property
			return
		default:
			x.chars = value[:0]
			x.property(e, prop, value, at)
			return
		}
	}
}

func (x *xmlWalker) extension(e *entry) {
	name := x.s.Name()
	x.noteScheme(e, name.Space)
	if !e.keep {
		x.skipField()
		return
	}
	f := x.field(false)
	f.Namespace = x.topNamespace(name)
	x.push(f)
}

// topNamespace returns the Namespace for a top-level [Field] of that name.
func (x *xmlWalker) topNamespace(name xmlscan.Name) string {
	if !x.isForeign(name) || name.Space == mappingNamespace {
		return ""
	}
	return name.Space
}
