package mxf

import (
	"strings"
	"unicode"

	"github.com/imf-tev/imf-tev/internal/source"
)

// extensionSpace is the RegXML namespace of what neither the dictionary nor an
// extension scheme gives one, and of the attributes that let it be read back.
const extensionSpace = "urn:imf-tev:regxml:extension"

// Bounds on a file's own types. Real ones nest three deep, and the longest
// enumerations have some hundred members.
const (
	maxTypeDepth   = 16
	maxTypeMembers = 1024
	maxTypeSize    = 64 << 10
	maxSymbol      = 200
)

// An extender fills in a catalog's unknown classes and properties from the
// definitions in the file: those of an extension scheme (ST 377-2), or of the
// AAF meta-dictionary that Avid writes. It never overrides the dictionary.
type extender struct {
	catalog
	m      *Metadata
	defs   map[UL]*Set   // by classID of what they define
	spaces map[*Set]*Set // the extension scheme of a definition
	types  map[*Set]*Type
}

func (c catalog) extend(m *Metadata) {
	x := extender{catalog: c, m: m, defs: map[UL]*Set{}, spaces: map[*Set]*Set{}, types: map[*Set]*Type{}}
	var defs []*Set
	for _, s := range m.Sets {
		if !isDefinition(s.Class.Key) {
			continue
		}
		if key, ok := definedKey(s); ok && x.defs[classID(key)] == nil {
			x.defs[classID(key)] = s
			defs = append(defs, s)
		}
		for _, def := range x.listed(s, "MetaDefinitions") {
			x.spaces[def] = s
		}
	}
	for _, def := range defs {
		if def.Is("ClassDefinition") {
			x.defineClass(def)
		}
	}
	for _, def := range defs {
		if def.Is("PropertyDefinition") {
			x.defineProperty(def, x.classOf(def.Get("MemberOf")))
		}
		for _, member := range x.listed(def, "Properties") {
			x.defineProperty(member, x.classOf(def.Get("MetaDefinitionIdentification")))
		}
	}
}

func definedKey(def *Set) (UL, bool) { return def.Get("MetaDefinitionIdentification").Label() }

// listed follows strong references, which have not been linked yet.
func (x *extender) listed(s *Set, symbol string) (sets []*Set) {
	if v := s.Get(symbol); v.Exists() {
		for ids := v.references(); ids != ""; ids = ids[16:] {
			if target := x.m.Lookup(array16(ids)); target != nil {
				sets = append(sets, target)
			}
		}
	}
	return sets
}

// keyOf returns the key that a reference to a definition stands for. ST 377-2
// stores the key itself, and Avid the definition's instance id.
func (x *extender) keyOf(ref Value) (UL, bool) {
	key, ok := ref.Label()
	if def := x.m.Lookup([16]byte(key)); ok && def.Is("MetaDefinition") {
		return definedKey(def)
	}
	return key, ok
}

func (x *extender) classOf(ref Value) *Class {
	if key, ok := x.keyOf(ref); ok {
		return x.class(key)
	}
	return nil
}

func (x *extender) name(def *Set) (symbol, space string) {
	return extensionSymbol(def.Get("MetaDefinitionName").String()), extensionNamespace(x.spaces[def].Get("SymbolSpaceURI").String())
}

// extensionSymbol never gives a symbol of the dictionary, so that no file can
// pass its own things off as those.
func extensionSymbol(name string) string {
	symbol := xmlName(name)
	if d := standard(); d.classes[symbol] != nil || d.properties[symbol] != nil || symbol == "Set" || symbol == "Property" {
		symbol += "_"
	}
	return symbol
}

// extensionNamespace returns uri if it can be declared as a namespace.
func extensionNamespace(uri string) string {
	if len(uri) > maxSymbol || !strings.Contains(uri, ":") || strings.HasPrefix(uri, "http://www.w3.org/") ||
		strings.ContainsFunc(uri, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }) {
		return extensionSpace
	}
	return uri
}

// xmlName makes any text fit to be the name of an element.
func xmlName(s string) string {
	s = strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '_'
	}, s[:min(len(s), maxSymbol)])
	if s == "" || unicode.IsDigit(rune(s[0])) {
		return "_" + s
	}
	return s
}

func (x *extender) defineClass(def *Set) {
	c := x.classOf(def.Get("MetaDefinitionIdentification"))
	if c.Symbol != "" {
		return
	}
	c.Symbol, c.Namespace = x.name(def)
	c.Extension, c.byName = true, map[string]*Property{}
	c.Parent = x.classOf(def.Get("ParentClass"))
	// The root of a hierarchy is its own parent. Definitions come in any order,
	// so the chain is followed through them, and not through the classes.
	for n, up := 0, def; up != nil && c.Parent != nil; n++ {
		key, _ := x.keyOf(up.Get("ParentClass"))
		if up = x.defs[classID(key)]; standard().classKeys[classID(key)] != nil {
			break
		}
		if up == def || n > source.MaxDepth {
			c.Parent = nil
		}
	}
}

func (x *extender) defineProperty(def *Set, owner *Class) {
	key, ok := definedKey(def)
	if !ok {
		return
	}
	p := x.property(key)
	if p.Symbol == "" {
		p.Symbol, p.Namespace = x.name(def)
		p.Extension, p.Type = true, x.typeOf(def.Get("PropertyType"), 0)
	}
	if owner != nil && owner.Extension && owner.byName[p.Symbol] == nil {
		owner.Properties, owner.byName[p.Symbol] = append(owner.Properties, p), p
	}
}

// typeOf returns the type that a reference leads to, or else bytes.
func (x *extender) typeOf(ref Value, depth int) *Type {
	key, _ := x.keyOf(ref)
	if t := standard().typeKeys[versionless(key)]; t != nil {
		return t
	}
	def := x.defs[classID(key)]
	if def == nil || depth > maxTypeDepth {
		return bytesType
	}
	if x.types[def] == nil {
		x.types[def] = bytesType // for a definition that refers to itself
		if t := x.defineType(def, depth+1); t.Kind != KindBytes {
			t.Symbol, _ = x.name(def)
			t.key = key
			x.types[def] = &t
		}
	}
	return x.types[def]
}

func (x *extender) defineType(def *Set, depth int) Type {
	part := func(symbol string) *Type { return x.typeOf(def.Get(symbol), depth) }
	switch def.Class.Symbol {
	case "TypeDefinitionInteger":
		size, _ := def.Get("Size").Int()
		isSigned, _ := def.Get("IsSigned").Bool()
		if size >= 1 && size <= 8 {
			return Type{Kind: KindInteger, Size: int(size), signed: isSigned}
		}
	case "TypeDefinitionRename":
		return *part("RenamedType")
	case "TypeDefinitionStrongObjectReference":
		return *strongType
	case "TypeDefinitionWeakObjectReference":
		return Type{Kind: KindWeak, Size: 16, Elem: auidType}
	case "TypeDefinitionExtendibleEnumeration":
		return *auidType
	case "TypeDefinitionString":
		if unit := part("StringElementType").Size; unit == 1 || unit == 2 {
			return Type{Kind: KindString, unit: unit}
		}
	case "TypeDefinitionSet":
		return arrayOf(part("SetElementType"), 0)
	case "TypeDefinitionVariableArray":
		if elem := part("VariableArrayElementType"); elem.Size > 1 { // runs of bytes have no count
			return arrayOf(elem, 0)
		}
	case "TypeDefinitionFixedArray":
		if count, _ := def.Get("ElementCount").Int(); count > 0 {
			return arrayOf(part("FixedArrayElementType"), count)
		}
	case "TypeDefinitionEnumeration":
		return enumOf(*part("ElementType"), def.Get("ElementNames").Elements(), def.Get("ElementValues").Elements())
	case "TypeDefinitionRecord":
		return x.recordOf(def.Get("MemberNames").Elements(), def.Get("MemberTypes").Elements(), depth)
	}
	return Type{}
}

// plain reports whether t can be a part of an array or a record.
func plain(t *Type) bool { return t.Size > 0 && !t.HoldsSets() && t.depth < maxTypeDepth }

func arrayOf(elem *Type, count int64) Type {
	if !plain(elem) && elem.Kind != KindStrong || count*int64(elem.Size) > maxTypeSize {
		return Type{}
	}
	return Type{Kind: KindArray, Elem: elem, Size: int(count) * elem.Size, depth: elem.depth + 1}
}

func enumOf(t Type, names, values []Value) Type {
	if t.Kind != KindInteger || len(names) != len(values) || len(names) > maxTypeMembers {
		return t
	}
	t.Kind = KindEnum
	for i, name := range names {
		n, _ := values[i].Int()
		t.Members = append(t.Members, Member{Name: xmlName(name.String()), Value: n})
	}
	return t
}

func (x *extender) recordOf(names, types []Value, depth int) Type {
	if len(names) != len(types) || len(names) == 0 || len(names) > maxTypeMembers {
		return Type{}
	}
	t := Type{Kind: KindRecord}
	for i, name := range names {
		m := Member{Name: xmlName(name.String()), Type: x.typeOf(types[i], depth)}
		if t.Size += m.Type.Size; !plain(m.Type) || t.Size > maxTypeSize {
			return Type{}
		}
		t.Members, t.depth = append(t.Members, m), max(t.depth, m.Type.depth+1)
	}
	return t
}
