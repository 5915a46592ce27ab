package mxf

import "github.com/imf-tev/imf-tev/imf/klv"

// The namespaces of RegXML (ST 2001-1) for what the SMPTE registers define.
const (
	classSpace    = "http://www.smpte-ra.org/reg/395/2014/13/1/aaf"
	propertySpace = "http://www.smpte-ra.org/reg/335/2012"
	typeSpace     = "http://www.smpte-ra.org/reg/2003/2012"
)

// A Class says what a kind of [Set] holds. Classes, properties and types are
// shared, and must not be changed.
type Class struct {
	Symbol     string // empty if the class is unknown
	Namespace  string // in RegXML
	Key        UL     // as in a file, with 53 in byte 6
	Parent     *Class
	Properties []*Property // without those of Parent
	Extension  bool        // defined by a file, not by the dictionary

	byName map[string]*Property // with inherited ones and aliases
}

// A Property is a named, typed member of a [Class].
type Property struct {
	Symbol    string // empty if the property is unknown
	Namespace string // in RegXML
	Key       UL
	Type      *Type
	Extension bool // defined by a file, not by the dictionary

	tag      uint16 // its static local tag, or zero
	required bool
	unique   bool // it identifies its set
}

// A Kind says how the values of a [Type] are stored.
type Kind uint8

const (
	KindBytes     Kind = iota // opaque
	KindInteger               // of Size bytes
	KindBoolean               // one byte
	KindEnum                  // an integer with named Members
	KindString                // UTF-16 or ASCII text
	KindUUID                  // 16 bytes in their usual order
	KindAUID                  // a UL or a UUID
	KindUMID                  // the id of a package
	KindRational              // two 32-bit integers
	KindTimestamp             // a date and time in UTC, to 4 ms
	KindVersion               // major and minor, a byte each
	KindRecord                // Members, in order
	KindArray                 // a number of Elem, fixed if Size is not zero
	KindStrong                // a set that belongs to the one that refers to it
	KindWeak                  // the id, of type Elem, of something kept elsewhere
	KindIndirect              // a value that names its own type
)

func (k Kind) isNumber() bool   { return k == KindInteger || k == KindEnum }
func (k Kind) isCompound() bool { return k == KindArray || k == KindRecord }

// A Type says what a [Value] may be.
type Type struct {
	Symbol  string
	Kind    Kind
	Size    int      // in bytes, or zero if it varies
	Elem    *Type    // of an array or a weak reference
	Members []Member // of a record or an enumeration

	key    UL
	signed bool
	unit   int  // the size of a character of a string
	utf8   bool // a string of bytes need not be ASCII
	short  int  // another size at which a record is read, its last member widened
	depth  int  // of the arrays and records within a type that a file defines
}

// A Member is a part of a record, or a value of an enumeration.
type Member struct {
	Name  string
	Type  *Type // in a record
	Value int64 // in an enumeration
}

// The types of unknown properties, and of values before a property takes them.
var (
	bytesType      = &Type{Symbol: "DataValue", Kind: KindBytes}
	strongType     = &Type{Symbol: "StrongReference", Kind: KindStrong, Size: 16}
	strongListType = &Type{Symbol: "StrongReferenceVector", Kind: KindArray, Elem: strongType}
	intType        = &Type{Symbol: "Int64", Kind: KindInteger, Size: 8, signed: true}
	boolType       = &Type{Symbol: "Boolean", Kind: KindBoolean, Size: 1}
	textType       = &Type{Symbol: "text", Kind: KindString, unit: 1}
	uuidType       = &Type{Symbol: "UUID", Kind: KindUUID, Size: 16}
	auidType       = &Type{Symbol: "AUID", Kind: KindAUID, Size: 16}
	umidType       = &Type{Symbol: "UMID", Kind: KindUMID, Size: 32}
	listType       = &Type{Symbol: "list", Kind: KindArray, Elem: bytesType}
)

// HoldsSets reports whether t is a strong reference or a list of them.
func (t *Type) HoldsSets() bool {
	return t.Kind == KindStrong || (t.Kind == KindArray && t.Elem.Kind == KindStrong)
}

// LookupClass returns the dictionary's class with a symbol, or nil.
func LookupClass(symbol string) *Class { return standard().classes[symbol] }

// ClassByKey returns the dictionary's class with a key, whatever its version
// and coding bytes, or else a new Class that has nothing but the key.
func ClassByKey(key UL) *Class {
	if c := standard().classKeys[classID(key)]; c != nil {
		return c
	}
	if isGroup(key) {
		key[5] = shortSetCoding
	}
	return &Class{Key: key}
}

// PropertyByKey returns the dictionary's property with a key, whatever its
// version byte, or else a new Property that holds bytes.
func PropertyByKey(key UL) *Property {
	if p := standard().propertyKeys[versionless(key)]; p != nil {
		return p
	}
	return &Property{Key: key, Type: bytesType}
}

func isGroup(key UL) bool { return key.IsSMPTE() && klv.Category(key[4]) == klv.Groups }

// versionless clears the byte that writers disagree on, so that a map can find key.
func versionless(key UL) UL {
	if key.IsSMPTE() {
		key[7] = 0
	}
	return key
}

// classID clears the version and coding bytes, which vary among the keys of a class.
func classID(key UL) UL {
	if isGroup(key) {
		key[5] = 0
	}
	return versionless(key)
}

func (c *Class) inDictionary() bool    { return c.Symbol != "" && !c.Extension }
func (p *Property) inDictionary() bool { return p.Symbol != "" && !p.Extension }

// Is reports whether c is the class with a symbol, or descends from it.
func (c *Class) Is(symbol string) bool {
	for ; c != nil && symbol != ""; c = c.Parent {
		if c.Symbol == symbol {
			return true
		}
	}
	return false
}

// Property returns c's own or inherited property with a symbol, or nil. It
// also knows the names that ST 377-1 uses for the common ones, such as Duration
// for ComponentLength.
func (c *Class) Property(symbol string) *Property {
	for ; c != nil; c = c.Parent {
		if p := c.byName[symbol]; p != nil {
			return p
		}
	}
	return nil
}

// String gives the symbol, or else the key as a URN.
func (c *Class) String() string { return symbolOr(c.Symbol, c.Key) }

// String gives the symbol, or else the key as a URN.
func (p *Property) String() string { return symbolOr(p.Symbol, p.Key) }

func symbolOr(symbol string, key UL) string {
	if symbol != "" {
		return symbol
	}
	return auidString(key)
}
