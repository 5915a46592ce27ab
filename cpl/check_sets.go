package cpl

import (
	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// checkSets checks the ParameterSets against 9.2.3.
func (r *reader) checkSets() {
	ids, tracks := firstElements{}, firstElements{}
	for _, set := range r.sets {
		el := set.Parent
		r.checkNamespace(el, namespaceSet)
		if first := ids.earlier(set.id, el); first != nil {
			r.note(rule.CPLSetID, el, "the ParameterSet has the Id %s, as has the one on line %d",
				set.id.Bare(), r.doc.Place(first).Line)
		}
		if first := tracks.earlier(set.track, el); first != nil {
			r.note(rule.CPLSetRepeated, el, "track %s has a ParameterSet already, on line %d",
				set.track.Bare(), r.doc.Place(first).Line)
		}
		if t := r.p.track(set.track); t != nil && t.Kind != Events {
			r.note(rule.CPLSetTrack, set.Get("TrackId"), "track %s is not a Timed Events track", t.brief())
		} else if t == nil && !set.track.IsZero() && !r.hasTracklessSequence {
			r.note(rule.CPLSetTrack, set.Get("TrackId"), "the composition has no track %s", set.track.Bare())
		}
		r.checkRelated(set)
	}
	r.findStraySets(r.doc.Root)
}

func (r *reader) checkRelated(set *parameterSet) {
	seen := firstElements{}
	for _, rel := range set.relationships {
		el := rel.Get("RelatedTrackId")
		first := seen.earlier(rel.Track, el)
		switch {
		case first != nil:
			r.note(rule.CPLRelatedRepeated, el, "track %s is related already, on line %d",
				rel.Track.Bare(), r.doc.Place(first).Line)
		case rel.Track == set.track:
			r.note(rule.CPLRelatedSelf, el, "track %s is related to itself", rel.Track.Bare())
		case r.p.track(rel.Track) == nil && !r.hasTracklessSequence:
			r.note(rule.CPLRelatedTrack, el, "the composition has no track %s", rel.Track.Bare())
		}
		if kind := rel.Get("RelationshipKind"); kind != nil && !text.IsURI(rel.Kind) {
			r.note(rule.CPLRelatedKind, kind, "RelationshipKind is %.80q", rel.Kind)
		}
	}
}

// holdsSet reports whether there is a ParameterSet at any depth within parent.
func holdsSet(parent *etree.Element) bool {
	for el := range parent.ChildElementsSeq() {
		if el.Tag == nameSet || holdsSet(el) {
			return true
		}
	}
	return false
}

// findStraySets finds the ParameterSets that a reader would pass over.
func (r *reader) findStraySets(parent *etree.Element) {
	for el := range parent.ChildElementsSeq() {
		switch {
		case el.Tag != nameSet:
			r.findStraySets(el)
		case parent != r.root.Get("ExtensionProperties"):
			r.note(rule.CPLSetPlace, el, "the ParameterSet is a child of %.60s", parent.Tag)
		case !isSet(el):
			r.checkNamespace(el, namespaceSet)
		}
	}
}
