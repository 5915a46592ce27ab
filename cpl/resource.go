package cpl

import (
	"math/big"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

func (r *reader) readResource(el *etree.Element, q *sequence, start *big.Rat, isEye bool) Resource {
	f := formTrackFileResource
	if !isEye {
		f = r.resourceForm(el, q)
	}
	c := r.own.Match(el, f)
	res := Resource{Segment: q.segment, Start: start, Place: r.doc.Place(el), el: el, tag: el.Tag}
	res.statesSourceDuration = el.SelectElement("SourceDuration") != nil
	res.statesHash = el.SelectElement("Hash") != nil
	res.ID, _ = r.id(c.Get("Id"), &r.own)
	r.readRange(&res, c)
	r.readFile(&res, c)
	for _, el := range c.All("Marker") {
		res.Markers = append(res.Markers, r.readMarker(el, &res))
	}
	for _, el := range c.All(xmldoc.Foreign) {
		if el.Tag == "LeftEye" || el.Tag == "RightEye" {
			eye := r.readResource(el, q, start, true)
			res.Eyes = append(res.Eyes, eye)
			differs := eye.EditRate.Equal(res.EditRate) && eye.SourceDuration != res.SourceDuration
			if differs && r.refusal == nil {
				r.note(rule.CPLEyeDuration, el, "%s plays %d edit units and its Resource %d, which is what counts",
					el.Tag, eye.SourceDuration, res.SourceDuration)
			}
		}
	}
	return res
}

// resourceForm chooses the form of a Resource by its xsi:type. If that is absent or
// wrong, it reports the fault and takes the usual form for the Sequence.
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
		r.note(rule.CPLResourceType, el, "xsi:type is %.80q, but a Resource of %s is a %s",
			written, q.element.Name, want)
	case name.Local == typeMarker:
		return formMarkerResource
	default:
		return formOtherResource
	}
	return usual
}

func (r *reader) readRange(res *Resource, c xmldoc.Children) {
	before := r.refusals
	res.EditRate = r.rate(r.single(c, "EditRate"), r.p.EditRate)
	res.IntrinsicDuration = r.number(r.single(c, "IntrinsicDuration"), 0, 0)
	res.EntryPoint = r.number(r.single(c, "EntryPoint"), 0, 0)
	rest := res.IntrinsicDuration - res.EntryPoint
	res.SourceDuration = r.number(r.single(c, "SourceDuration"), 0, rest)
	res.RepeatCount = r.number(r.single(c, "RepeatCount"), 1, 1)

	const past = "EntryPoint %d and SourceDuration %d run past IntrinsicDuration %d"
	switch {
	case r.refusals != before:
		res.SourceDuration = 0
	case res.SourceDuration < 0:
		r.fail(rule.CPLResourceRange, res.el, "EntryPoint %d is past IntrinsicDuration %d",
			res.EntryPoint, res.IntrinsicDuration)
		res.SourceDuration = 0
	case res.EntryPoint+res.SourceDuration < 0:
		r.failLimit(res.el, "correct them", past+": %w",
			res.EntryPoint, res.SourceDuration, res.IntrinsicDuration, imf.ErrOverflow)
	case res.SourceDuration > rest:
		r.note(rule.CPLResourceRange, res.el, past, res.EntryPoint, res.SourceDuration, res.IntrinsicDuration)
	}
	res.Duration = r.duration(playLength{res.EditRate, res.SourceDuration, res.RepeatCount})
}

// A playLength is how long a Resource plays.
type playLength struct {
	rate           imf.Rate
	units, repeats int64
}

// duration returns a length in seconds. The caller must not change it.
func (r *reader) duration(l playLength) *big.Rat {
	if r.durations[l] == nil {
		seconds := l.rate.Seconds(l.units)
		if l.repeats > 1 {
			seconds.Mul(seconds, new(big.Rat).SetInt64(l.repeats))
		}
		r.durations[l] = compact(seconds)
	}
	return r.durations[l]
}

func (r *reader) readFile(res *Resource, c xmldoc.Children) {
	res.TrackFileID, _ = r.id(c.Get("TrackFileId"), &r.own)
	res.Hash = r.base64(c.Get("Hash"))
	r.id(c.Get("KeyId"), &r.own) // only checked
	if el := c.Get("HashAlgorithm"); el != nil {
		res.HashAlgorithm = el.SelectAttrValue("Algorithm", "")
		if r.p.Namespace == namespace2013 {
			r.note(rule.CPLElementUnexpected, el, "a 2013 CPL has no HashAlgorithm")
		}
	}
	id, ok := r.id(c.Get("SourceEncoding"), &r.own)
	res.SourceEncoding = id
	if d := r.descriptorByID[id]; ok && d != nil {
		res.Descriptor = d.events
	}
}

func (r *reader) readMarker(el *etree.Element, res *Resource) Marker {
	c := r.own.Match(el, formMarker)
	m := Marker{
		Label:      xmldoc.Value(c.Get("Label")),
		Annotation: xmldoc.Value(c.Get("Annotation")),
		Offset:     r.number(r.single(c, "Offset"), 0, 0),
	}
	if label := c.Get("Label"); label != nil {
		m.Scope = label.SelectAttrValue("scope", "")
	}
	if m.Scope == namespace2013+"#standard-markers" {
		m.Scope = ""
	}
	if m.Offset > res.IntrinsicDuration {
		r.note(rule.CPLMarkerOffset, el, "the marker's Offset %d is past IntrinsicDuration %d",
			m.Offset, res.IntrinsicDuration)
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
