package markers

import (
	"github.com/imf-tev/imf-tev/simplescheme"
)

// This file keeps the marks of a list in little memory, since there may be millions.

// An entry is a [mark] as its list keeps it.
type entry struct {
	start, end moment
	check      *moment // a length beside an end, or an end beside a length
	text       markerText
	line       int
	relative   bool
	ranged     bool
}

func newEntry(m *mark) *entry {
	return &entry{
		start: m.start, end: m.end, check: m.check, text: textOf(&m.Marker),
		line: m.line, relative: m.relative, ranged: m.ranged,
	}
}

// hasEnd reports whether the file gives the marker an end, and not a length or
// only its start.
func (e *entry) hasEnd() bool {
	return e.ranged || !e.relative && e.end.notation != absent && e.end != e.start
}

// A markerText is a [Marker] without room for the parts that it lacks.
type markerText struct {
	// values has the name, the other parts that are filled, and then the name and
	// the value of each further field.
	values   []string
	filled   [partCount]bool
	intended bool
}

func textOf(m *Marker) markerText {
	t := markerText{intended: m.Intended}
	parts := m.parts()
	size := 2 * len(m.Extra)
	for i, p := range parts {
		t.filled[i] = i == 0 || *p.value != ""
		size += oneIf(t.filled[i])
	}
	t.values = make([]string, 0, size)
	for i, p := range parts {
		if t.filled[i] {
			t.values = append(t.values, *p.value)
		}
	}
	for _, x := range m.Extra {
		t.values = append(t.values, x.Name, x.Value)
	}
	return t
}

func (t *markerText) name() string { return t.values[0] }

func (t *markerText) rename(name string) { t.values[0] = name }

// marker is the reverse of [textOf]. It appends the further fields to extra.
func (t *markerText) marker(extra []Extra) Marker {
	m := Marker{Intended: t.intended, Extra: extra}
	values := t.values
	for i, p := range m.parts() {
		if t.filled[i] {
			*p.value = values[0]
			values = values[1:]
		}
	}
	for ; len(values) > 0; values = values[2:] {
		m.Extra = append(m.Extra, Extra{values[0], values[1]})
	}
	return m
}

// A smallCount is a [simplescheme.Count] in half the room: no list has one past 64 bits.
type smallCount struct {
	n   int64
	set bool
}

func (c smallCount) count() simplescheme.Count {
	if !c.set {
		return simplescheme.Count{}
	}
	return simplescheme.At(c.n)
}

// A placement is where a mark lies, at the rate of the document.
type placement struct{ start, end smallCount }
