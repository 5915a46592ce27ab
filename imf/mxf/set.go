package mxf

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

const instanceID = "InstanceID"

// A Set is one object of header metadata: a class and the values of its
// properties. The sets that its strong references lead to belong to it alone,
// so sets form trees. A nil *Set reads as an empty one, so that calls can be
// chained.
type Set struct {
	Class *Class

	// A file may have millions of sets, so these are kept small.
	items    []item
	origin   *origin
	position int64 // an offset, or a line
}

// An item is a property of a set with its value, in less memory than a Value takes.
type item struct {
	property *Property
	data     string  // as stored in a file
	sets     *[]*Set // nil unless it holds strong references
}

// An origin is the file that sets were read from, or why a set is unusable.
type origin struct {
	file string
	text bool // positions are lines
	err  error
}

func (it item) value() Value {
	v := Value{Type: it.property.Type, data: it.data}
	if it.sets != nil {
		v.sets = *it.sets
	}
	return v
}

// NewSet returns an empty set of the dictionary's class with a symbol. If there
// is none, [Set.Err] says so.
func NewSet(class string) *Set {
	if c := LookupClass(class); c != nil {
		return NewSetOf(c)
	}
	return NewSetOf(&Class{}).fail(fmt.Errorf("the dictionary has no class %.60q", class))
}

// NewSetOf returns an empty set of a class.
func NewSetOf(c *Class) *Set { return &Set{Class: c} }

// Is reports whether s is of the class with a symbol, or of a descendant.
func (s *Set) Is(class string) bool { return s != nil && s.Class.Is(class) }

// ID returns the instance id, or zero if s has none yet.
func (s *Set) ID() imf.ID {
	id, _ := s.Get(instanceID).UUID()
	return id
}

// Place says where s was read from.
func (s *Set) Place() imf.Place {
	switch {
	case s == nil || s.origin == nil:
		return imf.Place{}
	case s.origin.text:
		return imf.Place{File: s.origin.file, Line: int(s.position)}
	}
	return imf.Place{File: s.origin.file, Offset: s.position}
}

// Get returns the value of the property with a symbol, or the zero Value.
func (s *Set) Get(symbol string) Value {
	if s != nil && symbol != "" {
		for _, it := range s.items {
			if it.property.Symbol == symbol {
				return it.value()
			}
		}
	}
	return Value{}
}

// Child returns the set that a strong reference leads to, or nil.
func (s *Set) Child(symbol string) *Set {
	if sets := s.Children(symbol); len(sets) > 0 {
		return sets[0]
	}
	return nil
}

// Children returns the sets that a list of strong references leads to.
func (s *Set) Children(symbol string) []*Set { return s.Get(symbol).Sets() }

// All yields the properties of s, known or not, in their order.
func (s *Set) All() iter.Seq2[*Property, Value] {
	return func(yield func(*Property, Value) bool) {
		for i := 0; s != nil && i < len(s.items); i++ {
			if !yield(s.items[i].property, s.items[i].value()) {
				return
			}
		}
	}
}

// Require returns an error unless s has a valid value for every symbol.
func (s *Set) Require(symbols ...string) error {
	const advice = "export the file again from the tool that made it"
	if s == nil {
		return imf.Failf("a set that the metadata needs is missing").Advise(advice)
	}
	for _, symbol := range symbols {
		switch v := s.Get(symbol); {
		case !v.Exists():
			return s.Place().Failf("%s has no %s", s.Class, symbol).Advise(advice)
		case !v.fits():
			return s.Place().Failf("%s", describeMisfit(s.Class, symbol, v)).Advise(advice)
		case !v.Valid():
			return s.Place().Failf("%s of %s refers to a set that is missing", symbol, s.Class).Advise(advice)
		}
	}
	return nil
}

func describeMisfit(c *Class, property string, v Value) string {
	return fmt.Sprintf("%s of %s has %d bytes that do not make a %s", property, c, len(v.data), v.Type.Symbol)
}

// Put is [Set.PutProperty] for the property that [Class.Property] finds. A set
// of an unknown class takes any property of the dictionary.
func (s *Set) Put(symbol string, v Value) *Set {
	if s == nil {
		return nil
	}
	p := s.property(symbol)
	if p == nil {
		return s.fail(fmt.Errorf("%s has no property %.60q", s.Class, symbol))
	}
	return s.PutProperty(p, v)
}

func (s *Set) property(symbol string) *Property {
	p := s.Class.Property(symbol)
	if p == nil && s.Class.Symbol == "" {
		return standard().properties[symbol]
	}
	return p
}

// PutProperty gives p the value v, converted to p's type, and returns s. A new
// property goes last. An unknown property takes sets as well as bytes. If v
// does not convert, [Set.Err] says so.
func (s *Set) PutProperty(p *Property, v Value) *Set {
	if s == nil {
		return nil
	}
	if p.Type == bytesType && v.Exists() && v.Type.HoldsSets() {
		p = retyped(p, v.Type)
	}
	v, err := p.Type.Convert(v)
	if err != nil {
		return s.fail(fmt.Errorf("%s of %s: %w", p, s.Class, err))
	}
	it := item{property: p, data: v.data}
	if p.Type.HoldsSets() {
		it.sets = new(v.sets)
	}
	i := slices.IndexFunc(s.items, func(o item) bool { return o.property.Key == p.Key })
	switch {
	case i >= 0:
		s.items[i] = it
	case len(s.items) < 16 && len(s.items) == cap(s.items):
		// Doubling would leave a third of a large tree's memory unused.
		grown := make([]item, 0, len(s.items)+3)
		grown = append(grown, s.items...)
		s.items = append(grown, it)
	default:
		s.items = append(s.items, it)
	}
	return s
}

func retyped(p *Property, t *Type) *Property {
	q := *p
	q.Type = t
	return &q
}

// Delete removes the property with a symbol, if s has it.
func (s *Set) Delete(symbol string) {
	if s != nil && symbol != "" {
		s.items = slices.DeleteFunc(s.items, func(it item) bool { return it.property.Symbol == symbol })
	}
}

// Err returns the first error met in building s itself. Whatever writes a tree
// of sets returns the errors of all its members.
func (s *Set) Err() error {
	if s == nil || s.origin == nil {
		return nil
	}
	return s.origin.err
}

func (s *Set) fail(err error) *Set {
	// Sets share their origin, so the error goes into a copy.
	if s.Err() == nil {
		var o origin
		if s.origin != nil {
			o = *s.origin
		}
		o.err = s.Place().Failf("%w", err)
		s.origin = &o
	}
	return s
}

// walk visits a tree of sets that is about to be written, parents first. It
// fails on a set that could not be built, and on a cycle that a caller made.
func walk(s *Set, depth int, visit func(*Set) error) error {
	switch {
	case s == nil:
		return errors.New("mxf: there is no set to write")
	case s.Err() != nil:
		return s.Err()
	case depth > source.MaxDepth:
		return tooDeep(s)
	}
	if err := visit(s); err != nil {
		return err
	}
	for _, it := range s.items {
		if it.sets == nil {
			continue
		}
		for _, child := range *it.sets {
			if err := walk(child, depth+1, visit); err != nil {
				return err
			}
		}
	}
	return nil
}
