package xmldoc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// Check reports every way in which el, or anything in it, departs from t.
func (g *Grammar) Check(el *etree.Element, t *Type, report func(Fault, *etree.Element, string)) {
	g.CheckExcept(el, t, nil, report)
}

// CheckExcept is like [Grammar.Check], but passes over some elements.
func (g *Grammar) CheckExcept(
	el *etree.Element, t *Type, skipped map[*etree.Element]bool, report func(Fault, *etree.Element, string),
) {
	c := &checker{Grammar: g, report: report, skipped: skipped, ids: map[string]bool{}}
	c.element(el, t)
}

// CanSkip checks a Foreign element by itself. It reports whether a check of the whole
// document has nothing to learn from it: no fault, and no Id that must be unique.
func (g *Grammar) CanSkip(el *etree.Element) bool {
	hasFault := false
	report := func(Fault, *etree.Element, string) { hasFault = true }
	c := &checker{Grammar: g, report: report, ids: map[string]bool{}}
	c.element(el, c.global(el))
	return !hasFault && len(c.ids) == 0
}

type checker struct {
	*Grammar
	report  func(Fault, *etree.Element, string)
	skipped map[*etree.Element]bool
	ids     map[string]bool // the values of identifier attributes
}

func (c *checker) fault(f Fault, el *etree.Element, format string, args ...any) {
	c.report(f, el, fmt.Sprintf(format, args...))
}

// element checks el. One that nothing declares may hold anything, but what is
// known within it is still checked.
func (c *checker) element(el *etree.Element, declared *Type) {
	if c.skipped[el] {
		return
	}
	t := c.typeOf(el, declared)
	if t == nil {
		for child := range el.ChildElementsSeq() {
			c.element(child, c.global(child))
		}
		return
	}
	c.attributes(el, t)
	if t.Value != nil {
		c.value(el, t.Value)
		return
	}
	if !t.Mixed {
		c.strayText(el)
	}
	c.children(el, t)
}

func (c *checker) global(el *etree.Element) *Type {
	return c.Elements[xmlscan.Name{Space: el.NamespaceURI(), Local: el.Tag}]
}

// TypeName returns the xsi:type of el, as it is written and as it resolves.
func TypeName(el *etree.Element) (written string, name xmlscan.Name) {
	for _, a := range el.Attr {
		if a.Key == "type" && a.Space != "" && Namespace(el, a.Space) == InstanceNamespace {
			written = a.Value
		}
	}
	if written == "" {
		return "", name
	}
	prefix, local, prefixed := strings.Cut(trim(written), ":")
	if !prefixed {
		prefix, local = "", prefix
	}
	return written, xmlscan.Name{Space: Namespace(el, prefix), Local: local}
}

// typeOf returns the Type that el is held to, or nil if there is none.
func (c *checker) typeOf(el *etree.Element, declared *Type) *Type {
	written, name := TypeName(el)
	named := c.Types[name]
	switch {
	case written == "" && declared != nil && declared.Abstract:
		c.fault(WrongType, el, "the %.60s has no xsi:type", el.Tag)
	case written == "":
		return declared
	case name.Space == namespaceXS && declared == nil: // a built-in type, which is not checked
	case named == nil:
		c.fault(WrongType, el, "the xsi:type %.80q of %.60s names no type that is known", written, el.Tag)
	case !named.canStandFor(declared):
		c.fault(WrongType, el, "%.60s cannot be of xsi:type %.80q", el.Tag, written)
	default:
		return named
	}
	return nil
}

// canStandFor reports whether xsi:type may put t in the place of a declared Type, or nil.
func (t *Type) canStandFor(declared *Type) bool {
	return !t.Abstract && (declared == nil || declared == t || declared == t.Base)
}

func (c *checker) attributes(el *etree.Element, t *Type) {
	for _, a := range el.Attr {
		if isAlwaysAllowed(el, a) {
			continue
		}
		i := slices.IndexFunc(t.Attributes, func(allowed Attribute) bool { return allowed.Name == a.FullKey() })
		if i < 0 {
			c.fault(WrongAttribute, el, "the attribute %.60s does not belong in %.60s", a.FullKey(), el.Tag)
			continue
		}
		value := t.Attributes[i].Value
		if !value.Accepts(a.Value) {
			c.fault(WrongAttribute, el, "the %s of %.60s is %.60q, which is not %s", a.Key, el.Tag, a.Value, value.Want)
		}
		if value == identifier {
			c.unique(el, trim(a.Value))
		}
	}
	for _, wanted := range t.Attributes {
		if wanted.Required && el.SelectAttr(wanted.Name) == nil {
			c.fault(WrongAttribute, el, "%.60s has no %s attribute", el.Tag, wanted.Name)
		}
	}
}

func isAlwaysAllowed(el *etree.Element, a etree.Attr) bool {
	switch a.Key {
	case "type", "schemaLocation", "noNamespaceSchemaLocation":
		if a.Space != "" && Namespace(el, a.Space) == InstanceNamespace {
			return true
		}
	}
	return a.Space == "xmlns" || a.FullKey() == "xmlns"
}

func (c *checker) unique(el *etree.Element, id string) {
	if c.ids[id] {
		c.fault(WrongAttribute, el, "%.60s has the Id %.60q of an earlier element", el.Tag, id)
	}
	c.ids[id] = true
}

func (c *checker) value(el *etree.Element, value *ValueType) {
	for child := range el.ChildElementsSeq() {
		c.fault(Unknown, child, "%.60s does not belong in %.60s, which holds only text", child.Tag, el.Tag)
		return
	}
	if !value.Accepts(el.Text()) {
		c.fault(WrongValue, el, "%.60s is %.60q, which is not %s", el.Tag, el.Text(), value.Want)
	}
}

func (c *checker) strayText(el *etree.Element) {
	for _, token := range el.Child {
		data, isText := token.(*etree.CharData)
		if isText && trim(data.Data) != "" {
			c.fault(WrongValue, el, "%.60s holds the text %.60q, where only elements belong", el.Tag, trim(data.Data))
			return
		}
	}
}

func (c *checker) children(el *etree.Element, t *Type) {
	v := t.Children
	owns := func(child *etree.Element) bool {
		return !t.Open && child.NamespaceURI() == cmp.Or(v.Guests[child.Tag], v.Namespace)
	}
	schema := Schema{Owns: owns, Report: c.report}
	if t.Choice != nil {
		c.choice(el, t.Choice, owns)
	} else {
		schema.Match(el, t.Form)
	}
	takesForeign := t.Choice != nil || t.Form.index(Foreign) >= 0
	for child := range el.ChildElementsSeq() {
		if owns(child) {
			c.element(child, cmp.Or(v.Types[el.Tag+"/"+child.Tag], v.Types[child.Tag]))
		} else if takesForeign {
			c.foreign(child, t)
		}
	}
}

func (c *checker) choice(el *etree.Element, choice *ValueType, owns func(*etree.Element) bool) {
	var names strings.Builder
	for child := range el.ChildElementsSeq() {
		if owns(child) {
			names.WriteString(child.Tag + " ")
		} else {
			names.WriteString(Foreign + " ")
		}
	}
	if !choice.Accepts(names.String()) {
		c.fault(Missing, el, "%.60s does not hold %s", el.Tag, choice.Want)
	}
}

func (c *checker) foreign(el *etree.Element, parent *Type) {
	declared := c.global(el)
	switch {
	case el.NamespaceURI() == "" && !parent.Open:
		c.fault(Unknown, el, "%.60s has no namespace, and does not belong in %.60s", el.Tag, el.Parent().Tag)
	case declared == nil && parent.Strict:
		c.fault(Unknown, el, "%.60s takes only elements of a known schema, and %.60s is not one",
			el.Parent().Tag, el.Tag)
	default:
		c.element(el, declared)
	}
}
