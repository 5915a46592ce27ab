package cpl

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

const (
	// maxTimeBits bounds each term of a time in seconds. Every new rate can
	// lengthen the denominator, and sums would otherwise grow without end.
	maxTimeBits = 128

	// maxTracks bounds the virtual tracks, which some rules compare in pairs. A
	// composition with every language has some dozens.
	maxTracks = 1000
)

type segment struct {
	el, list  *etree.Element // Segment and its SequenceList
	sequences []*sequence
	main      *sequence // the one that gives the Segment its length, if any
}

type sequence struct {
	el          *etree.Element
	id, track   imf.ID
	element     Element
	resources   []Resource
	name        string // the first Annotation of its Resources
	segment     int
	duration    *big.Rat // seconds
	isUncertain bool     // a value that duration depends on could not be read
}

func (r *reader) readSegments() {
	p := r.p
	list := r.own.Match(r.single(r.root, "SegmentList"), formSegmentList)
	start := new(big.Rat)
	for _, el := range list.All("Segment") {
		s := r.readSegment(el, start)
		p.Segments = append(p.Segments, s)
		start = r.sum(el, start, s.Duration)
	}
	if !p.EditRate.Valid() {
		return
	}
	// Rounding up is rounding the negative down.
	units, _, err := p.EditRate.Count(new(big.Rat).Neg(start))
	p.Duration = -units
	if err != nil || p.Duration < 0 {
		r.failLimit(r.root.Get("SegmentList"), "check the durations and RepeatCounts",
			"the composition is too long: %w", imf.ErrOverflow)
	}
}

func (r *reader) readSegment(el *etree.Element, start *big.Rat) Segment {
	c := r.own.Match(el, formSegment)
	id, _ := r.id(c.Get("Id"), &r.own)
	if idElement := c.Get("Id"); idElement != nil && !r.isChecking() {
		r.doc.Drop(idElement) // no edit needs it, and a CPL may have very many
	}
	s := segment{el: el, list: r.single(c, "SequenceList")}
	list := r.own.Match(s.list, formSequenceList)
	for _, el := range slices.Concat(list.All("MarkerSequence"), list.All(xmldoc.Foreign)) {
		q := r.unfoldSequence(el, start)
		if q == nil {
			continue
		}
		s.sequences = append(s.sequences, q)
		if s.main == nil || q.outranks(s.main) {
			s.main = q
		}
	}
	r.segments = append(r.segments, s)
	if s.main == nil {
		return Segment{id, start, new(big.Rat)}
	}
	return Segment{id, start, s.main.duration}
}

// outranks reports whether q, and not an earlier Sequence, gives their Segment its
// length. The first picture does that, or without one the longest.
func (q *sequence) outranks(earlier *sequence) bool {
	if earlier.element.kind() == Image {
		return false
	}
	return q.element.kind() == Image || q.duration.Cmp(earlier.duration) > 0
}

// unfoldSequence is readSequence for an element that may be folded. It folds it again,
// unless it is of the marker track, whose Resources are edited in place.
func (r *reader) unfoldSequence(el *etree.Element, start *big.Rat) *sequence {
	if !isSequence(el) {
		return r.readSequence(el, start)
	}
	if err := r.unfolder.Unfold(el); err != nil {
		r.stop(err)
		return nil
	}
	q := r.readSequence(el, start)
	if q != nil && r.isMarkerTrack(q.track) {
		r.unfolder.Keep()
		return q
	}
	if r.isChecking() && grammar().CanSkip(el) && !holdsSet(el) {
		r.faultless[el] = true
	}
	r.unfolder.Fold(el)
	if q != nil {
		forgetElements(q.resources)
	}
	return q
}

func (r *reader) isMarkerTrack(id imf.ID) bool {
	i, known := r.trackIndex[id]
	return known && r.p.Tracks[i].Kind == Markers
}

// forgetElements lets the memory of folded Resources be freed.
func forgetElements(resources []Resource) {
	for i := range resources {
		resources[i].el = nil
		forgetElements(resources[i].Eyes)
	}
}

// readSequence returns nil for an element that belongs to no track.
func (r *reader) readSequence(el *etree.Element, start *big.Rat) *sequence {
	c := r.own.Match(el, sequenceForm(el))
	q := &sequence{el: el, element: Element{el.NamespaceURI(), el.Tag}, segment: len(r.segments)}
	q.id, _ = r.id(c.Get("Id"), &r.own)
	if c.Get("TrackId") == nil && q.element.kind() == Other {
		r.hasTracklessSequence = true
		return nil // the CPL's schema lets an unknown element hold anything
	}
	before := r.refusals
	q.track = r.singleID(c, "TrackId")
	identified := r.refusals == before

	elements := r.own.Match(r.single(c, "ResourceList"), formResourceList).All("Resource")
	q.resources = make([]Resource, 0, len(elements))
	end := start
	for _, el := range elements {
		res := r.readResource(el, q, end, false)
		q.resources = append(q.resources, res)
		end = r.sum(el, end, res.Duration)
	}
	q.name = firstAnnotation(q.resources)
	if len(q.resources) == 1 {
		q.duration = q.resources[0].Duration
	} else {
		q.duration = compact(new(big.Rat).Sub(end, start))
	}
	q.isUncertain = r.refusals != before || len(elements) == 0 || !r.p.EditRate.Valid()
	if identified {
		r.addToTrack(q)
	} else {
		r.hasTracklessSequence = true
	}
	return q
}

// addToTrack adds a Sequence to its track.
func (r *reader) addToTrack(q *sequence) {
	id := q.track
	i, known := r.trackIndex[id]
	if !known && len(r.p.Tracks) == maxTracks {
		r.failLimit(q.el, "split it", "the composition is past the limit of %d virtual tracks", maxTracks)
		return
	}
	if !known {
		i = len(r.p.Tracks)
		r.trackIndex[id] = i
		r.sequences = append(r.sequences, nil)
		r.p.Tracks = append(r.p.Tracks, Track{
			ID:       id,
			Kind:     q.element.kind(),
			Element:  q.element,
			EditRate: r.p.EditRate,
			Place:    r.doc.Place(q.el),
		})
	}
	r.sequences[i] = append(r.sequences[i], q)
}

// sum adds two times, unless the result would be past maxTimeBits.
func (r *reader) sum(el *etree.Element, a, b *big.Rat) *big.Rat {
	sum := new(big.Rat).Add(a, b)
	if max(sum.Num().BitLen(), sum.Denom().BitLen()) > maxTimeBits {
		r.failLimit(el, "check the rates and durations", "the time here is past the limit of %d bits", maxTimeBits)
		return a
	}
	return compact(sum)
}

// compact returns a copy of a result of arithmetic without the spare room, which is
// half of its memory.
func compact(t *big.Rat) *big.Rat { return new(big.Rat).Set(t) }

// completeTracks gathers the Resources of each track, and finds the Timed Events
// tracks, whatever their elements are called.
func (r *reader) completeTracks() {
	for i, sequences := range r.sequences {
		t := &r.p.Tracks[i]
		count := 0
		for _, q := range sequences {
			count += len(q.resources)
		}
		t.Resources = make([]Resource, 0, count)
		for _, q := range sequences {
			t.Resources = append(t.Resources, q.resources...)
			q.resources = t.Resources[len(t.Resources)-len(q.resources):] // so that only one copy is kept
		}
		if count > 0 {
			t.EditRate = t.Resources[0].EditRate
		}
		if t.Kind == Other && t.descriptor() != nil {
			t.Kind = Events
		}
		if t.Kind == Events {
			t.Sequence = t.Element.sequence()
			for _, q := range sequences {
				t.Name = cmp.Or(t.Name, q.name)
			}
		}
	}
}
