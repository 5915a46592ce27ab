package mxf

import (
	"cmp"
	"strings"

	"github.com/google/uuid"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file finds the class or property that an element of RegXML stands for.

// The names of the elements for a class or a property that has only a key.
const (
	unnamedClass    = "Set"
	unnamedProperty = "Property"
)

// A foreignName is all that an element outside the dictionary says of itself.
type foreignName struct {
	xmlscan.Name
	key, detail string // detail is a class's parent, or a property's type
}

// extensionAttr returns an attribute of the extension namespace.
func (x *regReader) extensionAttr(local string) (string, bool) {
	for _, a := range x.Attrs() {
		if a.Name.Space == extensionSpace && a.Name.Local == local {
			return a.Value, true
		}
	}
	return "", false
}

// registeredSymbol returns the element's name if it could be a symbol of the registers.
func (x *regReader) registeredSymbol() string {
	name := x.Name()
	_, hasKey := x.extensionAttr("key")
	inRegisters := name.Space == "" || strings.HasPrefix(name.Space, "http://www.smpte-ra.org/reg/")
	if inRegisters && !hasKey {
		return name.Local
	}
	return ""
}

func (x *regReader) foreignName(detailAttr string) foreignName {
	n := foreignName{Name: x.Name()}
	n.key, _ = x.extensionAttr("key")
	n.detail, _ = x.extensionAttr(detailAttr)
	return n
}

// identify returns the key, symbol and namespace of a foreign element. An element
// with the name in unnamed (unnamedClass or unnamedProperty) has only a key.
func (x *regReader) identify(n foreignName, unnamed string) (key UL, symbol, space string, err error) {
	key = swapped(uuid.NewSHA1(uuid.NameSpaceURL, []byte(n.Space+"#"+n.Local)))
	if len(x.classes)+len(x.properties) >= maxKeys {
		return key, "", "", overLimit(x.Place(), "the number of different classes and properties", maxKeys)
	}
	if n.key != "" {
		key, err = parseAUID(n.key)
		if err != nil {
			return key, "", "", malformedRegXML(x.Place(), "%w", err)
		}
	}
	if n.Space == extensionSpace && n.Local == unnamed {
		return key, "", "", nil
	}
	return key, extensionSymbol(n.Local), extensionNamespace(n.Space), nil
}

// class returns the class that the element which has just started stands for.
func (x *regReader) class() (*Class, error) {
	if c := LookupClass(x.registeredSymbol()); c != nil {
		return c, nil
	}
	n := x.foreignName("parent")
	if c := x.classes[n]; c != nil {
		return c, nil
	}
	key, symbol, space, err := x.identify(n, unnamedClass)
	c := ClassByKey(key)
	if c.Symbol == "" {
		c.Symbol = symbol
		c.Namespace = space
		c.Extension = symbol != ""
		c.Parent = LookupClass(n.detail)
	}
	x.classes[n] = c
	return c, err
}

// property returns the property that the element which has just started stands for.
// Its Type is nil if the element does not say what it holds.
func (x *regReader) property(c *Class) (*Property, error) {
	symbol := x.registeredSymbol()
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
	key, symbol, space, err := x.identify(n, unnamedProperty)
	p := PropertyByKey(key)
	if p.Symbol == "" {
		p.Symbol = symbol
		p.Namespace = space
		p.Extension = symbol != ""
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
