package tlc

import (
	"strings"
	"sync"
)

// An Object is a pointer to one of the structs of this package that stand for
// a set: a [Track], a [Segment], an [Item] and so on.
type Object interface {
	// bind ties each field to the symbol of its property. That one method serves
	// reading and writing, in every form.
	bind(*binder)
}

// A binder decodes the properties of a set into an object, or encodes an object as properties.
type binder struct {
	extra *[]Property // the object's Extra field, or nil if it has none

	// For decoding.
	from    *Property // the set
	taken   []bool    // which of its members have been bound
	probing bool      // the caller wants only extra, so absent properties are no fault
	err     error

	// For encoding.
	to    []Property
	arena *arena
}

// binders saves an allocation for each set, of which a segment has three or more.
var binders = sync.Pool{New: func() any { return new(binder) }}

func newBinder() *binder { return binders.Get().(*binder) }

func (b *binder) release() {
	*b = binder{taken: b.taken[:0]}
	binders.Put(b)
}

func (b *binder) decoding() bool { return b.from != nil }

// A codec converts between a field and its property.
type codec[T any] struct {
	parse  func(*Property) (T, error)
	format func(*arena, T) Property
}

// encode returns the tree of an object, as a set of a class.
func encode(class string, o Object) Property { return (*arena)(nil).encode(class, o) }

// usualMembers is room for the properties of most sets.
const usualMembers = 8

func (a *arena) encode(class string, o Object) Property {
	b := newBinder()
	defer b.release()
	b.arena = a
	b.to = a.take(usualMembers)
	o.bind(b)
	return Property{Name: class, Members: append(b.to, valueOf(b.extra)...), shape: set}
}

// decode fills an object from the tree of a set. It returns the first fault.
func decode(from *Property, o Object) error {
	b := newBinder()
	defer b.release()
	b.from = from
	b.taken = append(b.taken, make([]bool, len(from.Members))...)
	o.bind(b)
	b.take("InstanceID") // not kept: it identifies the set only within one file
	for i := range from.Members {
		m := &from.Members[i]
		switch {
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

// emptySet is never written to.
var emptySet Property

// extraOf returns the Extra field of any object.
func extraOf(o Object) []Property {
	b := newBinder()
	defer b.release()
	b.from = &emptySet
	b.probing = true
	o.bind(b)
	return valueOf(b.extra)
}

func (b *binder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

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
		found = m
		b.taken[i] = true
	}
	return found
}

// bindField decodes a property into v and reports whether it was there, or
// encodes v if present is set.
func bindField[T any](b *binder, symbol string, v *T, c codec[T], present bool) bool {
	if !b.decoding() {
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
	*v, err = c.parse(p)
	b.fail(err)
	return true
}

// required binds a property that must be there.
func required[T any](b *binder, symbol string, v *T, c codec[T]) {
	found := bindField(b, symbol, v, c, true)
	if !found && !b.probing {
		b.fail(b.from.place.Failf("%.60s has no %s", b.from.Name, symbol).Advise("add it"))
	}
}

// defaulted binds a property that is always written but may be absent.
func defaulted[T any](b *binder, symbol string, v *T, c codec[T]) {
	bindField(b, symbol, v, c, true)
}

// unlessZero binds a property whose absence means the zero value.
func unlessZero[T comparable](b *binder, symbol string, v *T, c codec[T]) {
	var zero T
	bindField(b, symbol, v, c, *v != zero)
}

// unlessEmpty binds a list that is left out if it is empty.
func unlessEmpty[T any](b *binder, symbol string, v *[]T, c codec[[]T]) {
	bindField(b, symbol, v, c, len(*v) > 0)
}

// optional binds a property whose absence means nil.
func optional[T any](b *binder, symbol string, v **T, c codec[T]) {
	switch {
	case !b.decoding():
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
	if !b.decoding() {
		if *v != nil {
			target := b.arena.encode(class, P(*v))
			b.to = append(b.to, Property{Name: symbol, Members: b.arena.one(target), shape: reference})
		}
		return
	}
	p := b.from.get(symbol)
	if p == nil {
		return
	}
	if p.shape != set { // in the fields of an event p is the set; elsewhere it holds the set
		if len(p.Members) != 1 || p.Members[0].Name != class {
			return
		}
		p = &p.Members[0]
	}
	b.take(symbol)
	*v = new(T)
	b.fail(decode(p, P(*v)))
}

// setsOf is the codec of a list of sets of one class.
func setsOf[T any, P objectOf[T]](class string) codec[[]T] {
	return codec[[]T]{
		parse: func(p *Property) ([]T, error) {
			if len(p.Members) == 0 {
				return nil, nil
			}
			list := make([]T, len(p.Members))
			for i := range list {
				if err := decode(&p.Members[i], P(&list[i])); err != nil {
					return nil, err
				}
			}
			return list, nil
		},
		format: func(a *arena, list []T) Property {
			p := Property{shape: references}
			for i := range list {
				p.Members = append(p.Members, a.encode(class, P(&list[i])))
			}
			return p
		},
	}
}
