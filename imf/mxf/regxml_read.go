package mxf

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// ReadRegXML reads a RegXML document whose root is a set of any class.
//
// An element that the dictionary lacks is kept as an extension. Unless
// [WriteRegXML] has recorded its key, it gets a private one made from its name,
// and its value is text.
func ReadRegXML(src imf.Source, env imf.Env) (*Set, error) {
	scanner, _, err := xmlscan.Open(src, env)
	if err != nil {
		return nil, err
	}
	x := regReader{
		Scanner:    scanner,
		origin:     &origin{file: src.Name, text: true},
		classes:    map[foreignName]*Class{},
		properties: map[foreignName]*Property{},
		packages:   map[UMID]*Set{},
	}
	if _, err := x.nextChild(); err != nil {
		return nil, err
	}
	root, err := x.readSet()
	if err != nil {
		return nil, err
	}
	if _, err := x.nextChild(); !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := x.linkPackages(env); err != nil {
		return nil, err
	}
	x.found.Report(env)
	return root, nil
}

type regReader struct {
	*xmlscan.Scanner
	origin *origin
	spent  budget
	found  rule.Tally

	classes    map[foreignName]*Class
	properties map[foreignName]*Property
	packages   map[UMID]*Set
	pending    []packageLink

	// Memory that is used again.
	freeItems [][]item
	chars     []byte
}

// A packageLink is a reference by UMID, which may come before its package.
type packageLink struct {
	from     *Set
	property *Property
	to       UMID
}

// nextChild moves to the next child element, or reports false at the parent's end.
func (x *regReader) nextChild() (bool, error) {
	for {
		kind, err := x.Next()
		switch {
		case err != nil || kind != xmlscan.Text:
			return kind == xmlscan.Start, err
		case !xmlscan.IsSpace(x.Text()):
			stray := strings.TrimSpace(string(x.Text()))
			return false, malformedRegXML(x.Place(), "the text %.30q stands where elements are expected", stray)
		}
	}
}

// eachChild calls read at the start of each remaining child of the open element.
func (x *regReader) eachChild(read func() error) error {
	for {
		more, err := x.nextChild()
		if err != nil || !more {
			return err
		}
		if err := read(); err != nil {
			return err
		}
	}
}

func malformedRegXML(at imf.Place, format string, args ...any) error {
	return text.Malformedf(at, format, args...).Advise("correct the RegXML")
}

// readSet reads the element that has just started.
func (x *regReader) readSet() (*Set, error) {
	c, err := x.class()
	if err != nil {
		return nil, err
	}
	s := &Set{Class: c, origin: x.origin, position: int64(x.Place().Line)}
	// The items grow in a borrowed slice, and s keeps a copy without room to spare.
	if last := len(x.freeItems) - 1; last >= 0 {
		s.items = x.freeItems[last]
		x.freeItems = x.freeItems[:last]
	}
	if err := x.eachChild(func() error { return x.readProperty(s) }); err != nil {
		return nil, err
	}
	x.freeItems = append(x.freeItems, s.items[:0])
	s.items = slices.Clone(s.items)
	if id, ok := s.Get("PackageID").PackageID(); ok {
		x.packages[id] = s
	}
	return s, x.spent.spend(s.Place(), 1, len(s.items), 0)
}

// readProperty reads the element that has just started into s.
func (x *regReader) readProperty(s *Set) error {
	place := x.Place()
	p, err := x.property(s.Class)
	switch {
	case err != nil:
		return err
	case len(s.items) == maxSetProperties:
		return overLimit(place, "the number of properties in a set", maxSetProperties)
	case slices.ContainsFunc(s.items, func(it item) bool { return it.property.Key == p.Key }):
		return malformedRegXML(place, "%s has %s twice", s.Class, p)
	}
	digits, hasBytes := x.extensionAttr("bytes")
	if hasBytes && p.Type != nil {
		return x.readExactBytes(s, p, digits)
	}
	var v Value
	if p.Type == nil {
		v, err = x.readUntyped(p)
		p = retyped(p, v.Type)
	} else {
		v, err = x.readValue(p.Type)
	}
	if err != nil {
		return err
	}
	if v.Type == umidType && p.Type.Symbol == packageReference {
		id, _ := v.PackageID()
		x.pending = append(x.pending, packageLink{from: s, property: p, to: id})
		v = UUID(imf.ID{}) // keeps the property's place until linkPackages
	}
	return s.PutProperty(p, v).Err()
}

// readExactBytes takes a property's value from the hexadecimal digits that
// [WriteRegXML] records where text would lose something, and skips the element.
func (x *regReader) readExactBytes(s *Set, p *Property, digits string) error {
	place := x.Place()
	v, err := bytesType.Convert(Text(digits))
	if err != nil {
		return malformedRegXML(place, "%w", err)
	}
	s.items = append(s.items, item{property: p, data: v.data})
	if err := x.Skip(); err != nil {
		return err
	}
	return x.spent.spend(place, 0, 0, int64(len(v.data)))
}

// readValue reads the content of the element that has just started.
func (x *regReader) readValue(t *Type) (v Value, err error) {
	place := x.Place()
	name := x.Name().Local
	switch {
	case t.HoldsSets():
		v, err = x.readSets(nil)
	case hasParts(t):
		v, err = x.readParts(t)
	default:
		var text string
		text, err = x.readText(false)
		v = Text(text)
		if t.Symbol == packageReference && strings.Contains(text, umidURN) {
			t = umidType
		}
	}
	if err != nil {
		return v, err
	}
	v, err = t.Convert(v)
	if err != nil {
		return v, malformedRegXML(place, "%s: %w", name, err)
	}
	return v, x.spent.spend(place, 0, 0, int64(len(v.data)))
}

// readSets reads the remaining children as sets, and adds them to those given.
func (x *regReader) readSets(sets []*Set) (Value, error) {
	err := x.eachChild(func() error {
		s, err := x.readSet()
		sets = append(sets, s)
		return err
	})
	return Refs(sets...), err
}

// readParts reads the elements of an array, or the members of a record.
func (x *regReader) readParts(t *Type) (Value, error) {
	if t.Kind == KindRecord {
		return x.readRecord(t)
	}
	var elements []Value
	err := x.eachChild(func() error {
		if len(elements) == maxElements {
			return overLimit(x.Place(), "the number of elements in an array", maxElements)
		}
		element, err := x.readValue(t.Elem)
		elements = append(elements, element)
		return err
	})
	return List(elements...), err
}

// readRecord takes the members in any order.
func (x *regReader) readRecord(t *Type) (Value, error) {
	parts := make([]Value, len(t.Members))
	err := x.eachChild(func() (err error) {
		name := x.Name().Local
		i := slices.IndexFunc(t.Members, func(m Member) bool { return m.Name == name })
		if i < 0 || parts[i].Exists() {
			return malformedRegXML(x.Place(), "a %s has no further member %s", t.Symbol, name)
		}
		parts[i], err = x.readValue(t.Members[i].Type)
		return err
	})
	if err != nil {
		return Value{}, err
	}
	if i := slices.IndexFunc(parts, func(v Value) bool { return !v.Exists() }); i >= 0 {
		return Value{}, malformedRegXML(x.Place(), "%s has no %s", x.Name().Local, t.Members[i].Name)
	}
	return List(parts...), nil
}

// readText reads up to the end of the open element. With flatten it allows child
// elements, and joins their texts with spaces.
func (x *regReader) readText(flatten bool) (string, error) {
	chars := x.chars[:0]
	for depth := 0; depth >= 0; {
		kind, err := x.Next()
		switch {
		case err != nil:
			return "", err
		case kind == xmlscan.End:
			depth--
		case kind == xmlscan.Start && !flatten:
			return "", malformedRegXML(x.Place(), "the element %s stands where text is expected", x.Name().Local)
		case kind == xmlscan.Start:
			chars = append(chars, ' ')
			depth++
		case len(chars) > maxSetSize:
			return "", overLimit(x.Place(), "the size of a value in bytes", maxSetSize)
		default:
			chars = append(chars, x.Text()...)
		}
	}
	x.chars = chars
	return string(chars), nil
}

// readUntyped reads a property of unknown type as text, or as sets if that is
// what it seems to hold. A record or an array keeps only its values.
func (x *regReader) readUntyped(p *Property) (Value, error) {
	place := x.Place()
	text := ""
	kind, err := x.Next()
	if err == nil && kind == xmlscan.Text {
		text = string(x.Text())
		kind, err = x.Next()
	}
	if err != nil {
		return Value{}, err
	}
	if kind == xmlscan.Start {
		if !strings.HasPrefix(x.Name().Space, typeSpace) && xmlscan.IsSpace([]byte(text)) {
			first, err := x.readSet()
			if err != nil {
				return Value{}, err
			}
			return x.readSets([]*Set{first})
		}
		x.found.Add(rule.RegXMLFlattened, place, "the type of %s is not known, so its parts are kept as one text", p)
		for range 2 { // the rest of the first child, then of the property
			more, err := x.readText(true)
			if err != nil {
				return Value{}, err
			}
			text += " " + more
		}
		text = strings.Join(strings.Fields(text), " ")
	}
	v, err := standard().types["UTF16String"].Convert(Text(text))
	return v, cmp.Or(err, x.spent.spend(place, 0, 0, int64(len(v.data))))
}

func (x *regReader) linkPackages(env imf.Env) error {
	for _, link := range x.pending {
		target := x.packages[link.to]
		if target == nil {
			x.found.Add(rule.MXFReferenceDangling, link.from.Place(), "%s refers to the missing package %s",
				link.property, link.to)
			link.from.Delete(link.property.Symbol)
			continue
		}
		target.ensureID(env)
		if err := link.from.PutProperty(link.property, UUID(target.ID())).Err(); err != nil {
			return err
		}
	}
	return nil
}
