package tlc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// descriptiveName is the data definition of every TLC component (4.4.2).
const descriptiveName = "DescriptiveMetadataTrack"

var descriptiveLabel = sync.OnceValue(func() mxf.UL { return klv.MustParseUL("060e2b34.04010101.01030201.10000000") })

func isDescriptive(definition string) bool {
	if strings.EqualFold(definition, descriptiveName) {
		return true
	}
	label, err := klv.ParseUL(definition)
	return err == nil && label.Matches(descriptiveLabel())
}

// bindComponent writes the data definition. On reading, reader.component has
// looked at it.
func bindComponent(b *binder) {
	if b.from != nil {
		b.take("ComponentDataDefinition")
	} else {
		b.to = append(b.to, Property{Name: "ComponentDataDefinition", Value: descriptiveName, shape: plain})
	}
}

// timed is a segment as a sequence holds it.
type timed struct{ *Segment }

func (s timed) bind(b *binder) {
	bindComponent(b)
	optional(b, "ComponentLength", &s.Duration, int64Value)
	required(b, "EventStartPosition", &s.Start, int64Value)
	s.Segment.bind(b)
}

// A sequenceHead is a TLCSequence without its components.
type sequenceHead struct {
	duration *int64
	extra    []Property
}

func (s *sequenceHead) bind(b *binder) {
	optional(b, "ComponentLength", &s.duration, int64Value)
	b.extra = &s.extra
}

// A sequence is a TLCSequence whose components are still trees.
type sequence struct {
	sequenceHead
	components []Property
}

func (s *sequence) bind(b *binder) {
	bindComponent(b)
	s.sequenceHead.bind(b)
	required(b, "StructuralComponents", &s.components, trees(references))
}

// trees is the codec of references whose sets are decoded elsewhere.
func trees(s shape) codec[[]Property] {
	return codec[[]Property]{
		func(p *Property) ([]Property, error) {
			if strings.TrimSpace(p.Value) != "" {
				return nil, p.isNot("a component")
			}
			return p.Members, nil
		},
		func(_ *arena, sets []Property) Property { return Property{Members: sets, shape: s} },
	}
}

// sequenced is a track with its sequence.
type sequenced struct {
	*Track
	segment []Property
}

func (t *sequenced) bind(b *binder) {
	t.Track.bind(b)
	required(b, "TrackSegment", &t.segment, trees(reference))
}

// copying is a derived component with its copy.
type copying struct {
	*Derivation
	copied []Property
}

func (c *copying) bind(b *binder) {
	bindComponent(b)
	c.Derivation.bind(b)
	unlessEmpty(b, "CopiedComponent", &c.copied, trees(reference))
}

// tree returns the track in the shape of clause 8.
func (t *Track) tree() Property {
	s := encode("TLCSequence", &sequence{sequenceHead{t.Duration, t.SequenceExtra}, components(t.Segments, 0, 0)})
	return encode("TLCTrack", &sequenced{t, []Property{s}})
}

// components puts back together the derived components that stand at a depth.
// The segments follow a component that ends at position.
func components(segments []Segment, depth int, position int64) []Property {
	list := make([]Property, 0, len(segments))
	for len(segments) > 0 {
		s, n := &segments[0], 1
		if depth == len(s.Derived) {
			list = append(list, Property{Name: "TLCSegment", segment: s, shape: set})
			segments, position = segments[1:], s.end()
			continue
		}
		d := copying{Derivation: s.Derived[depth]}
		for n < len(segments) && len(segments[n].Derived) > depth && segments[n].Derived[depth] == d.Derivation {
			n++
		}
		if n > 1 || !s.isProvenance(depth, position) {
			d.copied = components(segments[:n], depth+1, position)
			if n > 1 || d.copied[0].segment == nil {
				d.copied = []Property{encode("TLCSequence", &sequence{sequenceHead{duration: d.Duration}, d.copied})}
			}
		}
		list = append(list, encode("TLCDerivedComponent", &d))
		segments, position = segments[n:], segments[n-1].end()
	}
	return list
}

// isProvenance reports whether a derived component with no copy reads back as s.
func (s *Segment) isProvenance(depth int, position int64) bool {
	return s.Label == nil && s.Scheme == "" && s.Comment == "" && len(s.Extra) == 0 && len(s.Derived) == depth+1 &&
		s.Start == position && valueOf(s.Duration) == valueOf(s.Derived[depth].Duration)
}

// isLabelTrack also takes a plain event track that holds TLC.
func isLabelTrack(track *Property) bool {
	isTLC := func(p Property) bool { return strings.HasPrefix(p.Name, "TLC") }
	s := track.target("TrackSegment")
	return isTLC(*track) || track.Name == "EventTrack" && s != nil &&
		(isTLC(*s) || slices.ContainsFunc(s.get("StructuralComponents").members(), isTLC))
}

// component decodes a sequence or a part of one.
func (r *reader) component(p *Property, o Object) error {
	switch definition := fieldOr(p, "ComponentDataDefinition", tagValue); {
	case definition == "":
		r.tally.Add(rule.TLCDataDefinition, p.place, "%s has no data definition", p.Name)
	case !isDescriptive(definition):
		r.tally.Add(rule.TLCDataDefinition, p.place, "%s has the data definition %.60q", p.Name, definition)
	}
	return decode(p, o)
}

// collapse replaces the tree of a segment by the segment.
func (r *reader) collapse(p *Property) error {
	s := &Segment{Place: p.place}
	err := r.component(p, timed{s})
	if err == nil && s.end() != s.Start+s.length() {
		err = p.place.Failf("the segment ends past 64 bits").Advise("correct its position or length")
	}
	*p = Property{Name: p.Name, Namespace: p.Namespace, segment: s, place: p.place}
	if err != nil {
		*p = Property{Name: "Filler"}
		return r.forgive(rule.TLCProperty, err)
	}
	r.noteExtensions(s)
	return nil
}

func (r *reader) noteExtra(extra []Property, at imf.Place) {
	for _, p := range extra {
		if p.Namespace != "" || !isOwnName(p.Name) && !isKXS(p) {
			r.tally.Add(rule.TLCExtension, at, "the property %s is not of ST 2134 and is kept as it is", describe(p.Name, p.Namespace))
		}
	}
}

func (r *reader) noteExtensions(s *Segment) {
	r.noteExtra(s.Extra, s.Place)
	r.noteExtra(valueOf(s.Label).Extra, s.Place)
	for _, item := range valueOf(s.Label).Items {
		if u, ok := item.(*Unknown); ok {
			r.tally.Add(rule.TLCExtension, s.Place, "the item %s is not of ST 2134 and is kept as it is", describe(u.Name, u.Namespace))
		} else {
			r.noteExtra(extraOf(item), s.Place)
		}
	}
}

// extraOf returns the Extra field of any object.
func extraOf(o Object) []Property {
	b := binder{from: &Property{}, probing: true}
	o.bind(&b)
	return valueOf(b.extra)
}

func describe(name, namespace string) string {
	if name == unknownName {
		name = cmp.Or(namespace, name)
	}
	return fmt.Sprintf("%.80s", name)
}

// A layout gathers the segments of one track.
type layout struct {
	*reader
	*Track
	pack     *pack
	position int64 // where the last component ended
}

func (r *reader) labelTrack(p *pack, from *Property) (*Track, error) {
	t := sequenced{Track: &Track{Place: from.place}}
	if err := decode(from, &t); err != nil {
		return nil, r.forgive(rule.TLCProperty, err)
	}
	l := layout{reader: r, Track: t.Track, pack: p}
	if len(t.segment) == 1 && isSequence(&t.segment[0]) {
		var s sequence
		if err := r.component(&t.segment[0], &s); err != nil {
			return nil, r.forgive(rule.TLCProperty, err)
		}
		t.Duration, t.SequenceExtra, t.segment = s.duration, s.extra, s.components
	}
	r.noteExtra(slices.Concat(t.Extra, t.SequenceExtra), t.Place)
	t.Segments = slices.Grow(t.Segments, len(t.segment))
	return t.Track, l.add(t.segment, nil)
}

func isSequence(p *Property) bool { return p.Name == "TLCSequence" || p.Name == "Sequence" }

func (l *layout) add(components []Property, derived []*Derivation) error {
	for i := range components {
		c := &components[i]
		if c.Name == "DescriptiveMarker" || c.Name == "DMSegment" {
			if err := l.collapse(c); err != nil {
				return err
			}
		}
		var err error
		switch {
		case c.segment != nil:
			c.segment.Derived = derived
			l.Segments, l.position = append(l.Segments, *c.segment), c.segment.end()
		case c.Name == "TLCDerivedComponent" || c.Name == "DescriptiveDerivedComponent" || c.Name == "DescriptiveClip":
			err = l.addDerived(c, derived)
		case isSequence(c):
			var s sequence
			if err = l.component(c, &s); err != nil {
				err = l.forgive(rule.TLCProperty, err)
			} else {
				err = l.add(s.components, derived)
			}
		case c.Name == "Filler":
			l.position = later(l.position, fieldOr(c, "ComponentLength", int64Value))
		default:
			l.tally.Add(rule.TLCComponent, c.place, "the component %s holds no TLC and is left out", describe(c.Name, c.Namespace))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// later adds a length to a position, held to 64 bits. A negative length is none.
func later(position, length int64) int64 {
	if sum := position + max(length, 0); sum >= position {
		return sum
	}
	return math.MaxInt64
}
