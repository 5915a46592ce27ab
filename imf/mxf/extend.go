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
	m       *Metadata
	defs    map[UL]*Set   // by classID of what they define
	schemes map[*Set]*Set // the extension scheme of a definition
	types   map[*Set]*Type
}

func (c catalog) extend(m *Metadata) {
	x := extender{catalog: c, m: m, defs: map[UL]*Set{}, schemes: map[*Set]*Set{}, types: map[*Set]*Type{}}
	var defs []*Set
	for _, s := range m.Sets {
		if !isDefinition(s.Class.Key) {
			continue
		}
		key, ok := definedKey(s)
		if ok && x.defs[classID(key)] == nil {
			x.defs[classID(key)] = s
			defs = append(defs, s)
		}
		for _, def := range x.children(s, "MetaDefinitions") {
			x.schemes[def] = s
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
		for _, member := range x.children(def, "Properties") {
			x.defineProperty(member, x.definedClass(def))
		}
	}
}

func definedKey(def *Set) (UL, bool) { return def.Get("MetaDefinitionIdentification").Label() }

// definedClass returns the class that one of defs defines. Its key is taken as
// it stands, never as a reference to another definition.
func (x *extender) definedClass(def *Set) *Class {
	key, _ := definedKey(def)
	return x.class(key)
}

// children is [Set.Children] for strong references that have not been linked yet.
func (x *extender) children(s *Set, symbol string) (sets []*Set) {
	v := s.Get(symbol)
	if !v.Exists() {
		return nil
	}
	for ids := v.references(); ids != ""; ids = ids[16:] {
		if target := x.m.Lookup(array16(ids)); target != nil {
			sets = append(sets, target)
		}
	}
	return sets
}

// keyOf returns the key that a reference to a definition stands for. ST 377-2
// stores the key itself, and Avid the definition's instance id.
func (x *extender) keyOf(ref Value) (UL, bool) {
	key, ok := ref.Label()
	def := x.m.Lookup([16]byte(key))
	if ok && def.Is("MetaDefinition") {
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
	symbol = extensionSymbol(def.Get("MetaDefinitionName").String())
	space = extensionNamespace(x.schemes[def].Get("SymbolSpaceURI").String())
	return symbol, space
}

// extensionSymbol makes a symbol of a name from a file. It adds "_" to a symbol of the
// dictionary, so that the file's own class or property is not taken for that one.
func extensionSymbol(name string) string {
	symbol := xmlName(name)
	inDictionary := standard().classes[symbol] != nil || standard().properties[symbol] != nil
	if inDictionary || symbol == unnamedClass || symbol == unnamedProperty {
		symbol += "_"
	}
	return symbol
}

// extensionNamespace returns uri if it can be declared as a namespace.
func extensionNamespace(uri string) string {
	isURI := strings.Contains(uri, ":") &&
		!strings.ContainsFunc(uri, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII })
	isReserved := strings.HasPrefix(uri, "http://www.w3.org/")
	if len(uri) > maxSymbol || !isURI || isReserved {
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
	c := x.definedClass(def)
	if c.Symbol != "" {
		return
	}
	c.Symbol, c.Namespace = x.name(def)
	c.Extension = true
	c.byName = map[string]*Property{}
	c.Parent = x.classOf(def.Get("ParentClass"))
	if c.Parent != nil && x.parentsLoop(def) {
		c.Parent = nil
	}
}

// parentsLoop reports whether the chain of a class's parents has no end. The
// root of a hierarchy is its own parent. Definitions come in any order, so the
// chain is followed through them, and not through the classes.
func (x *extender) parentsLoop(def *Set) bool {
	for ancestor, depth := def, 0; ancestor != nil; depth++ {
		key, _ := x.keyOf(ancestor.Get("ParentClass"))
		if standard().classKeys[classID(key)] != nil {
			return false
		}
		ancestor = x.defs[classID(key)]
		if ancestor == def || depth > source.MaxDepth {
			return true
		}
	}
	return false
}

func (x *extender) defineProperty(def *Set, owner *Class) {
	key, ok := definedKey(def)
	if !ok {
		return
	}
	p := x.property(key)
	if p.Symbol == "" {
		p.Symbol, p.Namespace = x.name(def)
		p.Extension = true
		p.Type = x.typeOf(def.Get("PropertyType"), 0)
	}
	if owner != nil && owner.Extension && owner.byName[p.Symbol] == nil {
		owner.Properties = append(owner.Properties, p)
		owner.byName[p.Symbol] = p
	}
}
