package markers

import (
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// This file keeps the marks of a list in little memory, since there may be millions.

// An entry is a [mark] as its list keeps it. It takes 112 bytes, which is one of
// Go's allocation sizes; a new field belongs in entryDetails.
type entry struct {
	start, end    storedTime
	name, comment string
	details       *entryDetails // nil if the mark has none
	lineNumber    int32
	relative      bool
	ranged        bool
	intended      bool
}

// entryDetails are the parts of a mark that many lists do not have.
type entryDetails struct {
	colour, kind, image string
	extra               []Extra
	check               *moment
}

func (l *list) newEntry(m *mark) *entry {
	e := &entry{
		name: m.Name, comment: m.Comment, intended: m.Intended,
		lineNumber: int32(m.line), relative: m.relative, ranged: m.ranged,
	}
	var previous entry
	if n := len(l.marks); n > 0 {
		previous = *l.marks[n-1]
	}
	e.start = l.storeLike(m.start, previous.start)
	e.end = l.storeLike(m.end, previous.end)
	if m.Colour != "" || m.Kind != "" || m.Image != "" || len(m.Extra) > 0 || m.check != nil {
		e.details = &entryDetails{m.Colour, m.Kind, m.Image, slices.Clone(m.Extra), m.check}
	}
	return e
}

func (e *entry) line() int { return int(e.lineNumber) }

// check returns the length that the file gives beside an end, the end that it
// gives beside a length, or nil.
func (e *entry) check() *moment {
	if e.details == nil {
		return nil
	}
	return e.details.check
}

// hasEnd reports whether the file gives the marker an end, and not a length or
// only its start.
func (e *entry) hasEnd() bool {
	return e.ranged || !e.relative && e.end.notation != absent && e.end != e.start
}

func (e *entry) marker() Marker {
	m := Marker{Name: e.name, Comment: e.comment, Intended: e.intended}
	if d := e.details; d != nil {
		m.Colour, m.Kind, m.Image, m.Extra = d.colour, d.kind, d.image, d.extra
	}
	return m
}

// A storedTime is a [moment] that shares its style with the list's other times.
// Two of one list are equal if their moments are.
type storedTime struct {
	*timeStyle // never changed; to change a time, store another
	n          int64
	text       string
}

// A timeStyle has the fields of a [moment] that seldom differ within a list.
type timeStyle struct {
	rate     imf.Rate
	column   *timeColumn
	notation notation
	drop     bool
	unit     unit
}

func (l *list) store(m moment) storedTime { return l.storeLike(m, storedTime{}) }

// storeLike is [list.store], but quicker if m has the style of another time.
func (l *list) storeLike(m moment, other storedTime) storedTime {
	style := timeStyle{m.rate, m.column, m.notation, m.drop, m.unit}
	if other.timeStyle != nil && *other.timeStyle == style {
		return storedTime{other.timeStyle, m.n, m.text}
	}
	shared := l.styles[style]
	if shared == nil {
		shared = new(style)
		l.styles[style] = shared
	}
	return storedTime{shared, m.n, m.text}
}

func (t storedTime) moment() moment {
	return moment{
		notation: t.notation, drop: t.drop, unit: t.unit, rate: t.rate, column: t.column,
		n: t.n, text: t.text,
	}
}

// A smallCount is a [simplescheme.Count] in eight bytes: no list has one past 64 bits.
type smallCount struct{ n int64 }

// noCount is a start or an end that a marker does not have.
var noCount = smallCount{math.MinInt64}

func (c smallCount) isSet() bool { return c != noCount }

func (c smallCount) count() simplescheme.Count {
	if !c.isSet() {
		return simplescheme.Count{}
	}
	return simplescheme.At(c.n)
}

// A placement is where a mark lies, at the rate of the document.
type placement struct{ start, end smallCount }
