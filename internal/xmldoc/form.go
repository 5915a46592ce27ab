package xmldoc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// A Form lists the children of an element in order. A name may end in "?" if it
// is optional, "+" for one or more, or "*" for any number.
type Form []string

// Foreign stands in a Form for the elements of other namespaces.
const Foreign = "#"

// entry splits the i-th entry of f into its name and what its suffix means.
func (f Form) entry(i int) (name string, required, repeats bool) {
	name = f[i]
	switch last := len(name) - 1; name[last] {
	case '?':
		return name[:last], false, false
	case '+':
		return name[:last], true, true
	case '*':
		return name[:last], false, true
	}
	return name, true, false
}

func (f Form) index(name string) int {
	for i := range f {
		if n, _, _ := f.entry(i); n == name {
			return i
		}
	}
	return -1
}

// A Fault is a way in which an element departs from its Form.
type Fault int

// The faults.
const (
	Missing   Fault = iota // a required child is absent
	Unknown                // a child is not in the Form
	Misplaced              // a child is repeated or out of order

	// Only a [Grammar] finds these.
	WrongValue
	WrongAttribute
	WrongType // xsi:type
)

// A Schema governs the elements of one namespace.
type Schema struct {
	Owns   func(el *etree.Element) bool // false for a Foreign element
	Report func(fault Fault, el *etree.Element, message string)
}

// Match sorts the children of el by a Form, and reports every fault. It takes nil
// as an absent element.
func (s *Schema) Match(el *etree.Element, f Form) Children {
	c := Children{el, f, make([][]*etree.Element, len(f))}
	if el == nil {
		return c
	}
	firsts := make([]*etree.Element, len(f)) // room for one child a slot, in a single allocation
	var last *etree.Element
	lastIndex := 0
	for child := range el.ChildElementsSeq() {
		name := Foreign
		if s.Owns(child) {
			name = child.Tag
		}
		i := f.index(name)
		if i < 0 {
			const stray = "%.60s of namespace %.100q does not belong in %.60s"
			s.Report(Unknown, child, fmt.Sprintf(stray, child.Tag, child.NamespaceURI(), el.Tag))
			continue
		}
		if _, _, repeats := f.entry(i); !repeats && len(c.slots[i]) > 0 {
			s.Report(Misplaced, child, fmt.Sprintf("%.60s has a second %s", el.Tag, name))
		} else if i < lastIndex {
			s.Report(Misplaced, child, fmt.Sprintf("%.60s must come before %.60s", child.Tag, last.Tag))
		}
		if c.slots[i] == nil {
			c.slots[i] = firsts[i : i : i+1]
		}
		c.slots[i] = append(c.slots[i], child)
		last, lastIndex = child, i
	}
	for i := range f {
		if name, required, _ := f.entry(i); required && len(c.slots[i]) == 0 {
			name = strings.Replace(name, Foreign, "element", 1)
			s.Report(Missing, el, fmt.Sprintf("%.60s has no %s", el.Tag, name))
		}
	}
	return c
}

// Children are the child elements of Parent, sorted by the entries of a Form.
type Children struct {
	Parent *etree.Element
	form   Form
	slots  [][]*etree.Element
}

// All returns the children of a name.
func (c Children) All(name string) []*etree.Element {
	if i := c.form.index(name); i >= 0 {
		return c.slots[i]
	}
	return nil
}

// Get returns the first child of a name, or nil.
func (c Children) Get(name string) *etree.Element {
	if all := c.All(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// Before returns the child after which a new element of a name belongs, or nil.
func (c Children) Before(name string) *etree.Element {
	for _, slot := range slices.Backward(c.slots[:c.form.index(name)]) {
		if len(slot) > 0 {
			return slot[len(slot)-1]
		}
	}
	return nil
}

// Requires reports whether the Form must have a child of a name.
func (c Children) Requires(name string) bool {
	return slices.Contains(c.form, name) || slices.Contains(c.form, name+"+")
}

// Value returns the text of el without the white space around it, or "" for nil.
func Value(el *etree.Element) string {
	if el == nil {
		return ""
	}
	return trim(el.Text())
}
