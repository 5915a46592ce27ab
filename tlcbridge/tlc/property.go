package tlc

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// A Property is a property or a set that the model has no field for, as text.
//
// If the SMPTE registers know it, Name is its symbol and Value its RegXML text.
// If it came from KLV and they do not, Namespace is its key as a URN, Name is
// what the file's own definitions call it, else "Unknown", and Value is its
// bytes in hexadecimal; if they give its type, the member "@text" shows the value.
// Anything else is as the XML or JSON had it.
type Property struct {
	Namespace, Name string
	Value           string

	// Members are the properties of a set or record, the sets that a reference
	// holds, XML attributes (named "@name"), or elements of an array ("item").
	Members []Property

	// Inside the package every form is read to and written from a tree of these.
	shape   shape
	segment *Segment // stands for a whole TLCSegment, so that long trees stay small
	place   imf.Place
}

// A shape tells the writers of text what a property of the model holds.
type shape uint8

const (
	free shape = iota // not of the model
	plain
	number
	boolean
	rational
	record
	array
	set
	reference  // to one set
	references // to a list of sets
)

const (
	itemName   = "item"
	textMember = "#text" // text that stands among the members of a set
)

// get returns the first member of a name, or nil. It is safe on nil.
func (p *Property) get(name string) *Property {
	for i := range p.members() {
		if m := &p.Members[i]; m.Name == name && m.Namespace == "" {
			return m
		}
	}
	return nil
}

func (p *Property) members() []Property {
	if p == nil {
		return nil
	}
	return p.Members
}

// target returns the set that the member of a name refers to, or nil.
func (p *Property) target(name string) *Property {
	if sets := p.get(name).members(); len(sets) > 0 {
		return &sets[0]
	}
	return nil
}

// expand lends f the tree of the segment that p stands for.
func (p *Property) expand(f func(*Property)) {
	withArena(func(a *arena) { f(&a.one(a.encode("TLCSegment", timed{p.segment}))[0]) })
}

// detached returns a copy of p that holds exported fields only.
func (p *Property) detached() (c Property) {
	if p.segment != nil {
		p.expand(func(p *Property) { c = p.detached() })
		return c
	}
	c = Property{Namespace: p.Namespace, Name: p.Name, Value: p.Value}
	for i := range p.Members {
		c.Members = append(c.Members, p.Members[i].detached())
	}
	return c
}

// An Object is a pointer to one of the structs of this package that stand for
// a set: a [Track], a [Segment], an [Item] and so on.
type Object interface {
	// bind ties each field to the symbol of its property. It is all that a class
	// has to say about any form, in either direction.
	bind(*binder)
}

// A binder carries properties into an object, or out of it.
type binder struct {
	from  *Property // the set being decoded, or nil
	taken []bool    // for each of its members
	few   [14]bool  // room for taken
	to    []Property
	arena *arena
	extra *[]Property
	err   error

	probing bool // only extra is wanted
}

// A codec converts between a field and its property.
type codec[T any] struct {
	parse  func(*Property) (T, error)
	format func(*arena, T) Property
}

func encode(class string, o Object) Property { return (*arena)(nil).encode(class, o) }

func (a *arena) encode(class string, o Object) Property {
	b := binder{to: a.take(8), arena: a}
	o.bind(&b)
	return Property{Name: class, Members: append(b.to, valueOf(b.extra)...), shape: set}
}

func decode(from *Property, o Object) error {
	b := binder{from: from}
	b.taken = append(b.few[:0], make([]bool, len(from.Members))...)
	o.bind(&b)
	b.take("InstanceID") // it names the set within one file, and is made anew in the next
	for i := range from.Members {
		switch m := &from.Members[i]; {
		case b.taken[i]:
		case b.extra == nil:
			b.fail(m.place.Failf("%s has no member %.60q", from.Name, m.Name).Advise("remove it"))
		default:
			*b.extra = append(*b.extra, m.detached())
		}
	}
	if text := strings.TrimSpace(from.Value); text != "" && b.extra != nil {
		*b.extra = append(*b.extra, Property{Name: textMember, Value: text})
	}
	return b.err
}

func (b *binder) fail(err error) { b.err = cmp.Or(b.err, err) }

// take returns the member of a name, or nil, and keeps it out of Extra.
func (b *binder) take(symbol string) (found *Property) {
	for i := range b.from.Members {
		m := &b.from.Members[i]
		if m.Name != symbol || m.Namespace != "" {
			continue
		}
		if found != nil {
			b.fail(m.place.Failf("%s has %s twice", b.from.Name, symbol).Advise("remove one"))
		}
		found, b.taken[i] = m, true
	}
	return found
}

// bindField decodes a property into v and reports whether it was there, or
// encodes v if present is set.
func bindField[T any](b *binder, symbol string, v *T, c codec[T], present bool) bool {
	if b.from == nil {
		if present {
			b.to = append(b.to, c.format(b.arena, *v))
			b.to[len(b.to)-1].Name = symbol
		}
		return present
	}
	p := b.take(symbol)
	if p == nil {
		return false
	}
	var err error
	if *v, err = c.parse(p); err != nil {
		b.fail(err)
	}
	return true
}

func required[T any](b *binder, symbol string, v *T, c codec[T]) {
	if !bindField(b, symbol, v, c, true) && !b.probing {
		b.fail(b.from.place.Failf("%.60s has no %s", b.from.Name, symbol).Advise("add it"))
	}
}

// defaulted binds a property that is always written but may be absent.
func defaulted[T any](b *binder, symbol string, v *T, c codec[T]) {
	bindField(b, symbol, v, c, true)
}

func unlessZero[T comparable](b *binder, symbol string, v *T, c codec[T]) {
	var zero T
	bindField(b, symbol, v, c, *v != zero)
}

func unlessEmpty[T any](b *binder, symbol string, v *[]T, c codec[[]T]) {
	bindField(b, symbol, v, c, len(*v) > 0)
}

func optional[T any](b *binder, symbol string, v **T, c codec[T]) {
	switch {
	case b.from == nil:
		bindField(b, symbol, *v, c, *v != nil)
	case b.from.get(symbol) != nil:
		*v = new(T)
		bindField(b, symbol, *v, c, true)
	}
}

// objectOf constrains P to be *T and an Object.
type objectOf[T any] interface {
	*T
	Object
}

// child binds an optional strong reference. A set of another class is not the
// model's, so it stays in Extra.
func child[T any, P objectOf[T]](b *binder, symbol, class string, v **T) {
	if b.from == nil {
		if *v != nil {
			b.to = append(b.to, Property{Name: symbol, Members: b.arena.one(b.arena.encode(class, P(*v))), shape: reference})
		}
		return
	}
	p := b.from.get(symbol)
	if p != nil && p.shape != set { // the fields of an event leave the class out
		if len(p.Members) != 1 || p.Members[0].Name != class {
			return
		}
		p = &p.Members[0]
	}
	if p != nil {
		b.take(symbol)
		*v = new(T)
		b.fail(decode(p, P(*v)))
	}
}

// setsOf is the codec of a list of sets of one class.
func setsOf[T any, P objectOf[T]](class string) codec[[]T] {
	return codec[[]T]{
		func(p *Property) ([]T, error) {
			list := slices.Grow([]T(nil), len(p.Members))[:len(p.Members)]
			for i := range list {
				if err := decode(&p.Members[i], P(&list[i])); err != nil {
					return nil, err
				}
			}
			return list, nil
		},
		func(a *arena, list []T) Property {
			p := Property{shape: references}
			for i := range list {
				p.Members = append(p.Members, a.encode(class, P(&list[i])))
			}
			return p
		},
	}
}
