package tlc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// isLabelTrack also takes a plain event track that holds TLC.
func isLabelTrack(track *Property) bool {
	isTLC := func(p Property) bool { return strings.HasPrefix(p.Name, "TLC") }
	if isTLC(*track) {
		return true
	}
	s := track.target("TrackSegment")
	if track.Name != "EventTrack" || s == nil {
		return false
	}
	return isTLC(*s) || slices.ContainsFunc(s.get("StructuralComponents").members(), isTLC)
}

// decodeComponent decodes a sequence or a part of one.
func (r *reader) decodeComponent(p *Property, o Object) error {
	definition := memberValue(p, "ComponentDataDefinition", tagValue)
	switch {
	case definition == "":
		r.tally.Add(rule.TLCDataDefinition, p.place, "%s has no data definition", p.Name)
	case !isDescriptive(definition):
		r.tally.Add(rule.TLCDataDefinition, p.place, "%s has the data definition %.60q", p.Name, definition)
	}
	return decode(p, o)
}

// decodeSegment replaces the tree of a segment by the segment.
func (r *reader) decodeSegment(p *Property) error {
	s := &Segment{Place: p.place}
	err := r.decodeComponent(p, timedSegment{s})
	if err == nil && s.end() != s.Start+s.length() {
		err = p.place.Failf("the segment ends past 64 bits").Advise("correct its position or length")
	}
	if err != nil {
		*p = Property{Name: "Filler"} // so that a check can go on without it
		return r.reportOrFail(rule.TLCProperty, err)
	}
	*p = Property{Name: p.Name, Namespace: p.Namespace, segment: s, place: p.place}
	r.noteExtensions(s)
	return nil
}

func (r *reader) noteExtra(extra []Property, at imf.Place) {
	for _, p := range extra {
		isOurs := p.Namespace == "" && (isOwnName(p.Name) || isKXS(p))
		if !isOurs {
			r.tally.Add(rule.TLCExtension, at,
				"the property %s is not of ST 2134 and is kept as it is", nameInMessage(p.Name, p.Namespace))
		}
	}
}

func (r *reader) noteExtensions(s *Segment) {
	r.noteExtra(s.Extra, s.Place)
	r.noteExtra(valueOf(s.Label).Extra, s.Place)
	for _, item := range valueOf(s.Label).Items {
		if u, ok := item.(*Unknown); ok {
			r.tally.Add(rule.TLCExtension, s.Place,
				"the item %s is not of ST 2134 and is kept as it is", nameInMessage(u.Name, u.Namespace))
		} else {
			r.noteExtra(extraOf(item), s.Place)
		}
	}
}

// nameInMessage names a class or property in a message, by its key if it has no name.
func nameInMessage(name, namespace string) string {
	if name == unknownName {
		name = cmp.Or(namespace, name)
	}
	return fmt.Sprintf("%.80s", name)
}

// A layout gathers the segments of one track.
type layout struct {
	*reader
	*Track
	pkg      *mxfPackage
	position int64 // where the last component ended
}

func (r *reader) labelTrack(p *mxfPackage, from *Property) (*Track, error) {
	t := sequencedTrack{Track: &Track{Place: from.place}}
	if err := decode(from, &t); err != nil {
		return nil, r.reportOrFail(rule.TLCProperty, err)
	}
	l := layout{reader: r, Track: t.Track, pkg: p}
	if len(t.segment) == 1 && isSequence(&t.segment[0]) {
		var s sequence
		if err := r.decodeComponent(&t.segment[0], &s); err != nil {
			return nil, r.reportOrFail(rule.TLCProperty, err)
		}
		t.Duration = s.duration
		t.SequenceExtra = s.extra
		t.segment = s.components
	}
	r.noteExtra(slices.Concat(t.Extra, t.SequenceExtra), t.Place)
	t.Segments = slices.Grow(t.Segments, len(t.segment))
	return t.Track, l.add(t.segment, nil)
}

func isSequence(p *Property) bool { return p.Name == "TLCSequence" || p.Name == "Sequence" }

func isDerived(p *Property) bool {
	return p.Name == "TLCDerivedComponent" || p.Name == "DescriptiveDerivedComponent" || p.Name == "DescriptiveClip"
}

// add appends the segments of components. derived lists the derived components that enclose them.
func (l *layout) add(components []Property, derived []*Derivation) error {
	for i := range components {
		if err := l.addComponent(&components[i], derived); err != nil {
			return err
		}
	}
	return nil
}

func (l *layout) addComponent(c *Property, derived []*Derivation) error {
	if c.Name == "DescriptiveMarker" || c.Name == "DMSegment" {
		if err := l.decodeSegment(c); err != nil {
			return err
		}
	}
	switch {
	case c.run != nil:
		l.addRun(*c.run, derived)
	case c.segment != nil:
		c.segment.Derived = derived
		l.Segments = append(l.Segments, *c.segment)
		l.position = c.segment.end()
	case isDerived(c):
		return l.addDerived(c, derived)
	case isSequence(c):
		var s sequence
		if err := l.decodeComponent(c, &s); err != nil {
			return l.reportOrFail(rule.TLCProperty, err)
		}
		return l.add(s.components, derived)
	case c.Name == "Filler":
		l.position = addLength(l.position, memberValue(c, "ComponentLength", int64Value))
	default:
		l.tally.Add(rule.TLCComponent, c.place,
			"the component %s holds no TLC and is left out", nameInMessage(c.Name, c.Namespace))
	}
	return nil
}

// addRun adds consecutive segments. A run is usually the whole track, so the first
// is taken over and not copied.
func (l *layout) addRun(run []Segment, derived []*Derivation) {
	for i := range run {
		run[i].Derived = derived
	}
	if len(l.Segments) == 0 {
		l.Segments = run
	} else {
		l.Segments = append(l.Segments, run...)
	}
	l.position = run[len(run)-1].end()
}

// addLength adds a length to a position, stopping at the largest int64. A negative
// length counts as 0.
func addLength(position, length int64) int64 {
	if sum := position + max(length, 0); sum >= position {
		return sum
	}
	return math.MaxInt64
}
