package tlc

import (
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

	// Inside the package, every form is read into a tree of Properties and written from one.
	shape   shape
	segment *Segment   // stands for a whole TLCSegment, so that long trees stay small
	run     *[]Segment // likewise, for consecutive segments; see joinRun
	place   imf.Place
}

// A shape tells the writers of text what a property of the model holds.
type shape uint8

const (
	unmodelled shape = iota // it has no field in the model, and is kept in an Extra
	plain                   // text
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

// addMember appends an empty member and returns it. The pointer is good until the next is added.
func (p *Property) addMember() *Property {
	p.Members = append(p.Members, Property{})
	return &p.Members[len(p.Members)-1]
}

// target returns the set that the member of a name refers to, or nil.
func (p *Property) target(name string) *Property {
	if sets := p.get(name).members(); len(sets) > 0 {
		return &sets[0]
	}
	return nil
}

// hasExtra reports whether p has members that are not of the model. They come last.
func (p *Property) hasExtra() bool {
	return len(p.Members) > 0 && p.Members[len(p.Members)-1].shape == unmodelled
}

// expand calls f with the tree of the segment that p stands for. f must not keep it.
func (p *Property) expand(f func(*Property)) {
	withArena(func(a *arena) {
		tree := a.encode("TLCSegment", timedSegment{p.segment})
		f(a.lend(tree))
	})
}

// detached returns a deep copy of p that has exported fields only, and so can be given
// to callers.
func (p *Property) detached() (c Property) {
	if p.segment != nil {
		p.expand(func(p *Property) { c = p.detached() })
		return c
	}
	c = Property{Namespace: p.Namespace, Name: p.Name, Value: p.Value}
	for i := range p.Members {
		m := &p.Members[i]
		if m.run == nil {
			c.Members = append(c.Members, m.detached())
			continue
		}
		for j := range *m.run {
			one := Property{segment: &(*m.run)[j]}
			c.Members = append(c.Members, one.detached())
		}
	}
	return c
}
