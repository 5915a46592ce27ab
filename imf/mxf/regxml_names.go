package mxf

import (
	"cmp"
	"strings"

	"github.com/google/uuid"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file finds the class or property that an element of RegXML stands for.

// A foreignName is all that an element outside the dictionary says of itself.
type foreignName struct {
	xmlscan.Name
	key, detail string // detail is a class's parent, or a property's type
}

// attr returns an attribute of the extension namespace.
func (x *regReader) attr(local string) (string, bool) {
	for _, a := range x.Attrs() {
		if a.Name.Space == extensionSpace && a.Name.Local == local {
			return a.Value, true
		}
	}
	return "", false
}

// registered returns the element's name if it could be a symbol of the registers.
func (x *regReader) registered() string {
	name := x.Name()
	if _, keyed := x.attr("key"); !keyed && (name.Space == "" || strings.HasPrefix(name.Space, "http://www.smpte-ra.org/reg/")) {
		return name.Local
	}
	return ""
}

func (x *regReader) foreignName(detail string) foreignName {
	n := foreignName{Name: x.Name()}
	n.key, _ = x.attr("key")
	n.detail, _ = x.attr(detail)
	return n
}

// identify returns the key, symbol and namespace of a foreign element.
func (x *regReader) identify(n foreignName, generic string) (key UL, symbol, space string, err error) {
	key = swapped(uuid.NewSHA1(uuid.NameSpaceURL, []byte(n.Space+"#"+n.Local)))
	if len(x.classes)+len(x.properties) >= maxKeys {
		return key, "", "", overLimit(x.Place(), "the number of different classes and properties", maxKeys)
	}
	if n.key != "" {
		if key, err = parseAUID(n.key); err != nil {
			return key, "", "", malformedRegXML(x.Place(), "%w", err)
		}
	}
	if n.Space == extensionSpace && n.Local == generic {
		return key, "", "", nil
	}
	return key, extensionSymbol(n.Local), extensionNamespace(n.Space), nil
}

func (x *regReader) class() (*Class, error) {
	if c := LookupClass(x.registered()); c != nil {
		return c, nil
	}
	n := x.foreignName("parent")
	if c := x.classes[n]; c != nil {
		return c, nil
	}
	key, symbol, space, err := x.identify(n, "Set")
	c := ClassByKey(key)
	if c.Symbol == "" {
		c.Symbol, c.Namespace, c.Extension, c.Parent = symbol, space, symbol != "", LookupClass(n.detail)
	}
	x.classes[n] = c
	return c, err
}

// property finds the one that has just started. Its Type is nil if the element
// does not say what it holds.
func (x *regReader) property(c *Class) (*Property, error) {
	symbol := x.registered()
	if p := c.Property(symbol); p != nil {
		return p, nil
	}
	if p := standard().properties[symbol]; p != nil {
		return p, nil
	}
	n := x.foreignName("type")
	if p := x.properties[n]; p != nil {
		return p, nil
	}
	key, symbol, space, err := x.identify(n, "Property")
	p := PropertyByKey(key)
	if p.Symbol == "" {
		p.Symbol, p.Namespace, p.Extension = symbol, space, symbol != ""
		switch {
		case n.key == "":
			p.Type = nil
		case n.detail == strongType.Symbol:
			p.Type = strongType
		case n.detail == strongListType.Symbol:
			p.Type = strongListType
		default:
			p.Type = cmp.Or(standard().types[n.detail], bytesType)
		}
	}
	x.properties[n] = p
	return p, err
}
