package cpl

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

var (
	formPlaylist = xmldoc.Form{
		"Id", "Annotation?", "IssueDate", "Issuer?", "Creator?", "ContentOriginator?", "ContentTitle",
		"ContentKind?", "ContentVersionList?", "EssenceDescriptorList?", "CompositionTimecode?", "EditRate",
		"TotalRunningTime?", "LocaleList?", "ExtensionProperties?", "SegmentList", "Signer?", "Signature?",
	}
	formTimecode       = xmldoc.Form{"TimecodeDropFrame", "TimecodeRate", "TimecodeStartAddress"}
	formDescriptorList = xmldoc.Form{"EssenceDescriptor+"}
	formDescriptor     = xmldoc.Form{"Id", xmldoc.Foreign + "*"}
	formExtensions     = xmldoc.Form{xmldoc.Foreign + "+"}
	formSegmentList    = xmldoc.Form{"Segment+"}
	formSegment        = xmldoc.Form{"Id", "Annotation?", "SequenceList"}
	formSequenceList   = xmldoc.Form{"MarkerSequence?", xmldoc.Foreign + "*"}
	formSequence       = xmldoc.Form{"Id", "TrackId", "ResourceList"}
	formResourceList   = xmldoc.Form{"Resource+"}
	formMarker         = xmldoc.Form{"Annotation?", "Label", "Offset"}
	formSet            = xmldoc.Form{"Id", "TrackId", "TrackRelationship*", xmldoc.Foreign + "*"}
	formRelationship   = xmldoc.Form{"RelatedTrackId", "RelationshipKind?", xmldoc.Foreign + "*"}

	formResource = xmldoc.Form{"Id", "Annotation?", "EditRate?", "IntrinsicDuration", "EntryPoint?", "SourceDuration?",
		"RepeatCount?"}
	formMarkerResource    = slices.Concat(formResource, xmldoc.Form{"Marker*"})
	formTrackFileResource = slices.Concat(formResource,
		xmldoc.Form{"SourceEncoding", "TrackFileId", "KeyId?", "Hash?", "HashAlgorithm?"})
	// A type from another schema, such as the stereoscopic one, adds its own.
	formOtherResource = slices.Concat(formResource,
		xmldoc.Form{"SourceEncoding?", "TrackFileId?", "KeyId?", "Hash?", "HashAlgorithm?", xmldoc.Foreign + "*"})
)

// nameCDP is the one Sequence element with a child of its own, ParentTrackID.
const nameCDP = "CDPSequence"

// sequenceForm returns the form of a Sequence element.
func sequenceForm(el *etree.Element) xmldoc.Form {
	if el.Tag == nameCDP {
		return slices.Concat(formSequence, xmldoc.Form{xmldoc.Foreign + "?"})
	}
	return formSequence
}

// A dialect is the part of a CPL that one schema governs.
type dialect struct {
	xmldoc.Schema
	value *rule.Rule // for a value of the wrong type
}

func (r *reader) newDialect(missing, unknown, value *rule.Rule, owns func(*etree.Element) bool) dialect {
	rules := map[xmldoc.Fault]*rule.Rule{
		xmldoc.Missing:   missing,
		xmldoc.Unknown:   unknown,
		xmldoc.Misplaced: rule.CPLElementUnexpected,
	}
	report := func(f xmldoc.Fault, el *etree.Element, message string) { r.note(rules[f], el, "%s", message) }
	return dialect{xmldoc.Schema{Owns: owns, Report: report}, value}
}

// single returns a child on which the timeline depends, or nil. The CPL is refused if
// the child is repeated, or is required and absent. Match has reported that already.
func (r *reader) single(c xmldoc.Children, name string) *etree.Element {
	all := c.All(name)
	if len(all) == 0 && c.Requires(name) {
		r.refuse(c.Parent, "it has no "+name)
	} else if len(all) > 1 {
		r.refuse(all[1], "it is given twice")
	}
	return c.Get(name)
}

// id reads a UUID URN, forgiving other spellings. It gives zero for nil.
func (r *reader) id(el *etree.Element, d *dialect) (id imf.ID, ok bool) {
	if el == nil {
		return id, false
	}
	text := xmldoc.Value(el)
	id, err := imf.ParseID(text)
	if err != nil || !strings.HasPrefix(text, "urn:uuid:") {
		r.note(d.value, el, "%s is %.60q, which is not a UUID URN", el.Tag, text)
	}
	return id, err == nil
}

// number reads a whole number of least or more. For a nil element it returns absent.
func (r *reader) number(el *etree.Element, least, absent int64) int64 {
	if el == nil {
		return absent
	}
	n, err := strconv.ParseInt(xmldoc.Value(el), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange) && n > 0:
		r.failLimit(el, "correct it", "%s is %.40s: %w", el.Tag, xmldoc.Value(el), imf.ErrOverflow)
	case err != nil || n < least:
		r.fail(rule.CPLValue, el, "%s is %.60q, which is not a whole number of %d or more",
			el.Tag, xmldoc.Value(el), least)
	default:
		return n
	}
	return least
}

// rate reads two positive numbers, forgiving other spellings. For a nil element it
// returns absent.
func (r *reader) rate(el *etree.Element, absent imf.Rate) imf.Rate {
	if el == nil {
		return absent
	}
	text := xmldoc.Value(el)
	rate, err := imf.ParseRate(strings.TrimPrefix(text, "+"))
	const complaint = `EditRate is %.60q, which is not two positive numbers such as "24000 1001"`
	if err != nil {
		r.fail(rule.CPLValue, el, complaint, text)
	} else if len(strings.Fields(text)) != 2 || strings.ContainsAny(text, "/:") {
		r.note(rule.CPLValue, el, complaint, text)
	}
	return rate
}

func (r *reader) base64(el *etree.Element) []byte {
	if el == nil {
		return nil
	}
	data, err := xmldoc.DecodeBase64(el.Text())
	if err != nil {
		r.note(rule.CPLValue, el, "%s is %.60q, which is not base64", el.Tag, xmldoc.Value(el))
		return nil
	}
	return data
}
