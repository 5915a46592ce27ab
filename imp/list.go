package imp

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding/charmap"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// A list is what an ASSETMAP, a Packing List and a Sidecar Composition Map have
// in common. Reading one reports where it departs from its schema and goes on.
type list struct {
	doc       *xmldoc.Document
	env       imf.Env
	id        imf.ID
	namespace string
	issuer    string
}

// readList parses a list whose root should be in one of the namespaces, if any
// are given.
func readList(src imf.Source, root string, namespaces []string, env imf.Env) (list, error) {
	doc, err := parseList(src, env)
	if err != nil {
		return list{}, err
	}
	if doc.Root.Tag != root {
		return list{}, text.Malformedf(doc.Place(doc.Root), "the root element is %.60s, not %s", doc.Root.Tag, root).
			Advise("restore the file from the delivery")
	}
	l := list{doc: doc, env: env, namespace: doc.Root.NamespaceURI()}
	if namespaces != nil && !slices.Contains(namespaces, l.namespace) {
		l.report(rule.PackageNamespace, doc.Root,
			"%s is in the namespace %.100q, not %s", root, l.namespace, strings.Join(namespaces, " or "))
	}
	l.id = l.idOf(doc.Root)
	l.issuer = l.value(doc.Root, "Issuer")
	return l, nil
}

// parseList parses a list. It reports bytes that are not UTF-8, as in a title pasted from
// another program, and goes on: the ids, sizes and hashes around them are still good.
func parseList(src imf.Source, env imf.Env) (*xmldoc.Document, error) {
	doc, err := xmldoc.Parse(src, env)
	if _, _, malformed := text.Malformed(err); !malformed {
		return doc, err
	}
	data, readErr := io.ReadAll(src.Reader())
	if readErr != nil || utf8.Valid(data) {
		return nil, err
	}
	doc, mendErr := xmldoc.Parse(imf.NewSource(src.Name, mendUTF8(data)), imf.Env{})
	if mendErr != nil {
		return nil, err
	}
	reportMalformed(err, env)
	return doc, nil
}

// mendUTF8 takes each byte that is no part of a character as Windows-1252.
func mendUTF8(data []byte) []byte {
	mended := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		mended = utf8.AppendRune(mended, r)
		data = data[size:]
	}
	return mended
}

func (l *list) isSigned() bool { return l.doc.Root.SelectElement("Signature") != nil }

func (l *list) report(r *rule.Rule, el *etree.Element, format string, args ...any) {
	l.env.Report(r.At(l.doc.Place(el), format, args...))
}

// checkSchema reports where the list departs from the type of its root.
func (l *list) checkSchema(root *xmldoc.Type) {
	listGrammar().Check(l.doc.Root, root, func(_ xmldoc.Fault, el *etree.Element, message string) {
		l.report(rule.PackageSchema, el, "%s", message)
	})
}

// all returns the children of a name in the list's namespace. The parent may be nil.
func (l *list) all(parent *etree.Element, name string) []*etree.Element {
	if parent == nil {
		return nil
	}
	isForeign := func(el *etree.Element) bool { return el.NamespaceURI() != l.namespace }
	return slices.DeleteFunc(parent.SelectElements(name), isForeign)
}

// child returns the first of all, or nil.
func (l *list) child(parent *etree.Element, name string) *etree.Element {
	children := l.all(parent, name)
	if len(children) == 0 {
		return nil
	}
	return children[0]
}

// value returns the text of a child, or "" if there is none.
func (l *list) value(parent *etree.Element, name string) string {
	return xmldoc.Value(l.child(parent, name))
}

// number returns the whole number that a child holds, or -1 if it has none or one below lowest.
func (l *list) number(parent *etree.Element, name string, lowest int64) int64 {
	n, err := strconv.ParseInt(l.value(parent, name), 10, 64)
	if err != nil || n < lowest {
		return -1
	}
	return n
}

// idOf returns the zero ID unless el has an Id that can be read.
func (l *list) idOf(el *etree.Element) imf.ID { return idIn(l.child(el, "Id")) }

// idIn returns the id that is the text of el, or zero. The element may be nil.
func idIn(el *etree.Element) imf.ID {
	id, _ := imf.ParseID(xmldoc.Value(el))
	return id
}

// addNewID adds id to seen, and reports whether it is an id that was not there.
// A repeat breaks the rule r.
func (l *list) addNewID(seen map[imf.ID]bool, id imf.ID, r *rule.Rule, el *etree.Element) bool {
	if id.IsZero() {
		return false
	}
	if seen[id] {
		l.report(r, el, "%s is listed more than once", id)
		return false
	}
	seen[id] = true
	return true
}
