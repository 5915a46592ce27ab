package xmldoc

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// Marshal returns root as a UTF-8 file with a declaration, indented by two
// spaces. Text and attribute values read back exactly; a character that XML
// cannot hold is an error. Only elements and text are written, and root is not
// changed.
func Marshal(root *etree.Element) ([]byte, error) {
	m := marshaller{out: []byte(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")}
	m.element(root, "\n")
	if m.err != nil {
		return nil, m.err
	}
	return append(m.out, '\n'), nil
}

// A marshaller remembers its first error.
type marshaller struct {
	out []byte
	err error
}

// element writes el; newline is a line end and el's indent, or empty within text.
func (m *marshaller) element(el *etree.Element, newline string) {
	m.out = append(m.out, '<')
	m.name(el.Space, el.Tag)
	for _, a := range el.Attr {
		m.out = append(m.out, ' ')
		m.name(a.Space, a.Key)
		m.out = append(m.out, `="`...)
		m.out = xmlscan.AppendAttr(m.out, m.checked(el, a.Value))
		m.out = append(m.out, '"')
	}
	if len(el.Child) == 0 {
		m.out = append(m.out, "/>"...)
		return
	}
	m.out = append(m.out, '>')
	var inner string
	if newline != "" && holdsOnlyElements(el) {
		inner = newline + "  "
	}
	for _, child := range el.Child {
		switch child := child.(type) {
		case *etree.Element:
			m.out = append(m.out, inner...)
			m.element(child, inner)
		case *etree.CharData:
			if inner == "" {
				m.out = xmlscan.AppendText(m.out, m.checked(el, child.Data))
			}
		}
	}
	if inner != "" {
		m.out = append(m.out, newline...)
	}
	m.out = append(m.out, "</"...)
	m.name(el.Space, el.Tag)
	m.out = append(m.out, '>')
}

func (m *marshaller) name(prefix, local string) {
	if prefix != "" {
		m.name("", prefix)
		m.out = append(m.out, ':')
	}
	if m.err == nil && !xmlscan.IsName(local) {
		m.err = imf.Failf("%.60q cannot be the name of an XML element or attribute", local).Advise("rename it")
	}
	m.out = append(m.out, local...)
}

func (m *marshaller) checked(el *etree.Element, value string) string {
	if err := xmlscan.CheckText(value); err != nil && m.err == nil {
		m.err = imf.Failf("in %s, %w", el.Tag, err).Advise("remove it from %.60q", value)
	}
	return value
}

// holdsOnlyElements reports whether el has child elements and no text but white space.
func holdsOnlyElements(el *etree.Element) bool {
	return slices.ContainsFunc(el.Child, isElement) && !slices.ContainsFunc(el.Child, isText)
}

func isElement(t etree.Token) bool {
	_, ok := t.(*etree.Element)
	return ok
}

func isText(t etree.Token) bool {
	c, ok := t.(*etree.CharData)
	return ok && strings.Trim(c.Data, xmlscan.Space) != ""
}
