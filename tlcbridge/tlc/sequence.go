package tlc

import (
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// descriptiveName is the data definition of every TLC component (4.4.2).
const descriptiveName = "DescriptiveMetadataTrack"

var descriptiveLabel = sync.OnceValue(func() mxf.UL {
	return klv.MustParseUL("060e2b34.04010101.01030201.10000000")
})

func isDescriptive(definition string) bool {
	if definition == descriptiveName || strings.EqualFold(definition, descriptiveName) { // == is much quicker
		return true
	}
	label, err := klv.ParseUL(definition)
	return err == nil && label.Matches(descriptiveLabel())
}

// bindComponent writes the data definition. On reading, reader.decodeComponent has
// looked at it.
func bindComponent(b *binder) {
	if b.decoding() {
		b.take("ComponentDataDefinition")
	} else {
		b.to = append(b.to, Property{Name: "ComponentDataDefinition", Value: descriptiveName, shape: plain})
	}
}

// timedSegment is a segment as a sequence holds it.
type timedSegment struct{ *Segment }

func (s timedSegment) bind(b *binder) {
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
	required(b, "StructuralComponents", &s.components, undecodedSets(references))
}

// undecodedSets is the codec of references whose sets are decoded elsewhere.
func undecodedSets(s shape) codec[[]Property] {
	return codec[[]Property]{
		parse: func(p *Property) ([]Property, error) {
			if strings.TrimSpace(p.Value) != "" {
				return nil, p.isNot("a component")
			}
			return p.Members, nil
		},
		format: func(_ *arena, sets []Property) Property { return Property{Members: sets, shape: s} },
	}
}

// sequencedTrack is a track with its sequence.
type sequencedTrack struct {
	*Track
	segment []Property
}

func (t *sequencedTrack) bind(b *binder) {
	t.Track.bind(b)
	required(b, "TrackSegment", &t.segment, undecodedSets(reference))
}

// derivedComponent is a derived component with its copy.
type derivedComponent struct {
	*Derivation
	copied []Property
}

func (c *derivedComponent) bind(b *binder) {
	bindComponent(b)
	c.Derivation.bind(b)
	unlessEmpty(b, "CopiedComponent", &c.copied, undecodedSets(reference))
}

// tree returns the track in the shape of clause 8.
func (t *Track) tree() Property {
	head := sequenceHead{t.Duration, t.SequenceExtra}
	s := encode("TLCSequence", &sequence{head, components(t.Segments, 0, 0)})
	return encode("TLCTrack", &sequencedTrack{t, []Property{s}})
}

// components returns the trees of the components that hold the segments. Neighbours
// that came through one derivation go back into one derived component. depth is how
// many derived components enclose these, and position is where the component before ends.
func components(segments []Segment, depth int, position int64) []Property {
	list := make([]Property, 0, len(segments))
	for len(segments) > 0 {
		s := &segments[0]
		n := 1
		if depth == len(s.Derived) {
			list = append(list, Property{Name: "TLCSegment", segment: s, shape: set})
		} else {
			for n < len(segments) && segments[n].cameThrough(s.Derived[depth], depth) {
				n++
			}
			list = append(list, derivedTree(segments[:n], depth, position))
		}
		position = segments[n-1].end()
		segments = segments[n:]
	}
	return list
}

func (s *Segment) cameThrough(d *Derivation, depth int) bool {
	return depth < len(s.Derived) && s.Derived[depth] == d
}

// derivedTree returns the derived component through which all the segments came.
func derivedTree(segments []Segment, depth int, position int64) Property {
	d := derivedComponent{Derivation: segments[0].Derived[depth]}
	several := len(segments) > 1
	if several || !segments[0].isBareReference(depth, position) {
		d.copied = components(segments, depth+1, position)
		if several || d.copied[0].segment == nil { // a copy is one segment or one sequence
			s := &sequence{sequenceHead{duration: d.Duration}, d.copied}
			d.copied = []Property{encode("TLCSequence", s)}
		}
	}
	return encode("TLCDerivedComponent", &d)
}

// isBareReference reports whether a derived component with no copy reads back as s.
func (s *Segment) isBareReference(depth int, position int64) bool {
	isEmpty := s.Label == nil && s.Scheme == "" && s.Comment == "" && len(s.Extra) == 0
	isInnermost := len(s.Derived) == depth+1
	hasSameTimes := s.Start == position && valueOf(s.Duration) == valueOf(s.Derived[depth].Duration)
	return isEmpty && isInnermost && hasSameTimes
}
