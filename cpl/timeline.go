package cpl

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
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
	el        *etree.Element
	id, track imf.ID
	element   Element
	resources []Resource
	name      string // the first Annotation of its Resources
	segment   int
	duration  *big.Rat // seconds
	doubtful  bool     // a value that duration depends on could not be read
}

func (r *reader) readSegments() {
	p, start := r.p, new(big.Rat)
	for _, el := range r.own.Match(r.sole(r.root, "SegmentList"), formSegmentList).All("Segment") {
		s := r.readSegment(el, start)
		p.Segments = append(p.Segments, s)
		start = r.sum(el, start, s.Duration)
	}
	if !p.EditRate.Valid() {
		return
	}
	// Rounding up is rounding the negative down.
	units, _, err := p.EditRate.Count(new(big.Rat).Neg(start))
	if p.Duration = -units; err != nil || p.Duration < 0 {
		r.exceed(r.root.Get("SegmentList"), "check the durations and RepeatCounts", "the composition is too long: %w", imf.ErrOverflow)
	}
}

func (r *reader) readSegment(el *etree.Element, start *big.Rat) Segment {
	c := r.own.Match(el, formSegment)
	id, _ := r.id(c.Get("Id"), &r.own)
	s := segment{el: el, list: r.sole(c, "SequenceList")}
	list := r.own.Match(s.list, formSequenceList)
	for _, el := range slices.Concat(list.All("MarkerSequence"), list.All(xmldoc.Foreign)) {
		q := r.unfoldSequence(el, start)
		if q == nil {
			continue
		}
		s.sequences = append(s.sequences, q)
		if s.main == nil || s.main.element.kind() != Image && (q.element.kind() == Image || q.duration.Cmp(s.main.duration) > 0) {
			s.main = q
		}
	}
	r.segments = append(r.segments, s)
	if s.main == nil {
		return Segment{id, start, new(big.Rat)}
	}
	return Segment{id, start, s.main.duration}
}

// unfoldSequence is readSequence for an element that may be folded. It folds it again,
// unless it is of the marker track, whose Resources are edited in place.
func (r *reader) unfoldSequence(el *etree.Element, start *big.Rat) *sequence {
	if r.unfolder == nil || !isSequence(el) {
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
		r.stray = true
		return nil // the CPL's schema lets an unknown element hold anything
	}
	before := r.refusals
	q.track = r.soleID(c, "TrackId")
	identified := r.refusals == before

	elements := r.own.Match(r.sole(c, "ResourceList"), formResourceList).All("Resource")
	q.resources = make([]Resource, 0, len(elements))
	end := start
	for _, el := range elements {
		res := r.readResource(el, q, end, false)
		q.resources = append(q.resources, res)
		end = r.sum(el, end, res.Duration)
	}
	q.name = firstAnnotation(q.resources)
	q.duration = new(big.Rat).Sub(end, start)
	q.doubtful = r.refusals != before || len(elements) == 0 || !r.p.EditRate.Valid()
	if identified {
		r.join(q)
	} else {
		r.stray = true
	}
	return q
}

// join adds a Sequence to its track.
func (r *reader) join(q *sequence) {
	id := q.track
	i, known := r.trackIndex[id]
	if !known && len(r.p.Tracks) == maxTracks {
		r.exceed(q.el, "split it", "the composition is past the limit of %d virtual tracks", maxTracks)
		return
	}
	if !known {
		i = len(r.p.Tracks)
		r.trackIndex[id] = i
		r.sequences = append(r.sequences, nil)
		r.p.Tracks = append(r.p.Tracks, Track{ID: id, Kind: q.element.kind(), Element: q.element, EditRate: r.p.EditRate, Place: r.doc.Place(q.el)})
	}
	r.sequences[i] = append(r.sequences[i], q)
}

func (r *reader) sum(el *etree.Element, a, b *big.Rat) *big.Rat {
	sum := new(big.Rat).Add(a, b)
	if max(sum.Num().BitLen(), sum.Denom().BitLen()) > maxTimeBits {
		r.exceed(el, "check the rates and durations", "the time here is past the limit of %d bits", maxTimeBits)
		return a
	}
	return sum
}

func (r *reader) readResource(el *etree.Element, q *sequence, start *big.Rat, isEye bool) Resource {
	f := formTrackFileResource
	if !isEye {
		f = r.resourceForm(el, q)
	}
	c := r.own.Match(el, f)
	res := Resource{Segment: q.segment, Start: start, Place: r.doc.Place(el), el: el}
	res.ID, _ = r.id(c.Get("Id"), &r.own)
	r.readRange(&res, c)
	r.readFile(&res, c)
	for _, el := range c.All("Marker") {
		res.Markers = append(res.Markers, r.readMarker(el, &res))
	}
	for _, el := range c.All(xmldoc.Foreign) {
		if el.Tag == "LeftEye" || el.Tag == "RightEye" {
			eye := r.readResource(el, q, start, true)
			if res.Eyes = append(res.Eyes, eye); r.refusal == nil && eye.EditRate.Equal(res.EditRate) && eye.SourceDuration != res.SourceDuration {
				r.note(rule.CPLEyeDuration, el, "%s plays %d edit units and its Resource %d, which is what counts", el.Tag, eye.SourceDuration, res.SourceDuration)
			}
		}
	}
	return res
}

// resourceForm goes by xsi:type, or by the Sequence where that is of no use.
func (r *reader) resourceForm(el *etree.Element, q *sequence) xmldoc.Form {
	want, usual := typeTrackFile, formTrackFileResource
	if q.element.kind() == Markers {
		want, usual = typeMarker, formMarkerResource
	}
	written, name := xmldoc.TypeName(el)
	switch {
	case name.Space == r.p.Namespace && name.Local == want:
		return usual
	case written == "":
		r.note(rule.CPLResourceType, el, "the Resource has no xsi:type")
	case name.Space == "" || name.Local == want:
		r.note(rule.CPLResourceType, el, "xsi:type %.80q does not resolve to the CPL's namespace here", written)
	case q.element.kind() == Events || q.element.kind() == Markers:
		r.note(rule.CPLResourceType, el, "xsi:type is %.80q, but a Resource of %s is a %s", written, q.element.Name, want)
	case name.Local == typeMarker:
		return formMarkerResource
	default:
		return formOtherResource
	}
	return usual
}

func (r *reader) readRange(res *Resource, c xmldoc.Children) {
	before := r.refusals
	res.EditRate = r.rate(r.sole(c, "EditRate"), r.p.EditRate)
	res.IntrinsicDuration = r.number(r.sole(c, "IntrinsicDuration"), 0, 0)
	res.EntryPoint = r.number(r.sole(c, "EntryPoint"), 0, 0)
	rest := res.IntrinsicDuration - res.EntryPoint
	res.SourceDuration = r.number(r.sole(c, "SourceDuration"), 0, rest)
	res.RepeatCount = r.number(r.sole(c, "RepeatCount"), 1, 1)

	const past = "EntryPoint %d and SourceDuration %d run past IntrinsicDuration %d"
	switch {
	case r.refusals != before:
		res.SourceDuration = 0
	case res.SourceDuration < 0:
		r.fail(rule.CPLResourceRange, res.el, "EntryPoint %d is past IntrinsicDuration %d", res.EntryPoint, res.IntrinsicDuration)
		res.SourceDuration = 0
	case res.EntryPoint+res.SourceDuration < 0:
		r.exceed(res.el, "correct them", past+": %w", res.EntryPoint, res.SourceDuration, res.IntrinsicDuration, imf.ErrOverflow)
	case res.SourceDuration > rest:
		r.note(rule.CPLResourceRange, res.el, past, res.EntryPoint, res.SourceDuration, res.IntrinsicDuration)
	}
	if res.Duration = res.EditRate.Seconds(res.SourceDuration); res.RepeatCount > 1 {
		res.Duration.Mul(res.Duration, new(big.Rat).SetInt64(res.RepeatCount))
	}
}

func (r *reader) readFile(res *Resource, c xmldoc.Children) {
	res.TrackFileID, _ = r.id(c.Get("TrackFileId"), &r.own)
	res.Hash = r.base64(c.Get("Hash"))
	r.id(c.Get("KeyId"), &r.own)
	if el := c.Get("HashAlgorithm"); el != nil {
		if res.HashAlgorithm = el.SelectAttrValue("Algorithm", ""); r.p.Namespace == namespace2013 {
			r.note(rule.CPLElementUnexpected, el, "a 2013 CPL has no HashAlgorithm")
		}
	}
	var ok bool
	if res.SourceEncoding, ok = r.id(c.Get("SourceEncoding"), &r.own); ok {
		if d := r.descriptorByID[res.SourceEncoding]; d != nil {
			res.Descriptor = d.events
		}
	}
}

func (r *reader) readMarker(el *etree.Element, res *Resource) Marker {
	c := r.own.Match(el, formMarker)
	m := Marker{Label: xmldoc.Value(c.Get("Label")), Annotation: xmldoc.Value(c.Get("Annotation")), Offset: r.number(r.sole(c, "Offset"), 0, 0)}
	if label := c.Get("Label"); label != nil {
		m.Scope = label.SelectAttrValue("scope", "")
	}
	if m.Scope == namespace2013+"#standard-markers" {
		m.Scope = ""
	}
	if m.Offset > res.IntrinsicDuration {
		r.note(rule.CPLMarkerOffset, el, "the marker's Offset %d is past IntrinsicDuration %d", m.Offset, res.IntrinsicDuration)
	}
	return m
}

func firstAnnotation(resources []Resource) string {
	for _, r := range resources {
		if words := strings.Fields(xmldoc.Value(r.el.SelectElement("Annotation"))); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}

// completeTracks gathers the Resources of each track, and finds the Timed Events
// tracks, whatever their elements are called.
func (r *reader) completeTracks() {
	for i, sequences := range r.sequences {
		t, count := &r.p.Tracks[i], 0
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
