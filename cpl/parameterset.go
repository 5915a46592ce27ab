package cpl

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// A parameterSet is a TimedEventsVirtualTrackParameterSet (9.2.3).
type parameterSet struct {
	xmldoc.Children
	id, track     imf.ID // zero if unreadable
	relationships []relationship
}

type relationship struct {
	Relationship
	xmldoc.Children
}

func isSet(el *etree.Element) bool {
	return el.Tag == nameSet && isTimedEventsNamespace(el.NamespaceURI())
}

func (r *reader) readSets() {
	for _, el := range r.own.Match(r.root.Get("ExtensionProperties"), formExtensions).All(xmldoc.Foreign) {
		if !isSet(el) {
			continue
		}
		set := r.readSet(el)
		r.sets = append(r.sets, set)
		r.setByTrack[set.track] = append(r.setByTrack[set.track], set)
		if t := r.p.track(set.track); t != nil && t.Kind == Events {
			for _, rel := range set.relationships {
				t.Relationships = append(t.Relationships, rel.Relationship)
			}
		}
	}
}

func (r *reader) readSet(el *etree.Element) *parameterSet {
	set := &parameterSet{Children: r.plugin.Match(el, formSet)}
	set.id, _ = r.id(set.Get("Id"), &r.plugin)
	set.track, _ = r.id(set.Get("TrackId"), &r.plugin)
	for _, el := range set.All("TrackRelationship") {
		c := r.plugin.Match(el, formRelationship)
		related, ok := r.id(c.Get("RelatedTrackId"), &r.plugin)
		if !ok {
			continue
		}
		rel := Relationship{Track: related, Kind: xmldoc.Value(c.Get("RelationshipKind"))}
		set.relationships = append(set.relationships, relationship{rel, c})
	}
	return set
}

// Relate ties a Timed Events track to another track, or changes the kind of the
// tie that is there.
func (p *Playlist) Relate(track imf.ID, r Relationship, env imf.Env) error {
	t, err := p.eventsTrack(track)
	if err != nil {
		return err
	}
	if err := p.checkRelationships(track, []Relationship{r}); err != nil {
		return err
	}
	e := p.edit(env)
	if err := e.relate(t.ID, []Relationship{r}); err != nil {
		return err
	}
	return e.commit()
}

// Unrelate removes the tie to a track, which need not exist any more. It refuses
// to take the last one from a Media sequence.
func (p *Playlist) Unrelate(track, related imf.ID, env imf.Env) error {
	t, err := p.eventsTrack(track)
	if err != nil {
		return err
	}
	if !t.relatedTo(related) {
		return t.Place.Failf("track %s is not related to %s", t.brief(), related.Bare()).
			Advise("info lists its relationships")
	}
	e := p.edit(env)
	if err := e.unrelate(t, related); err != nil {
		return err
	}
	return e.commit()
}

func (t *Track) relatedTo(id imf.ID) bool {
	return slices.ContainsFunc(t.Relationships, func(r Relationship) bool { return r.Track == id })
}

// checkRelationships checks new relationships of a track against 9.2.3.
func (p *Playlist) checkRelationships(track imf.ID, rs []Relationship) error {
	at := p.tree.file()
	seen := map[imf.ID]bool{}
	for _, r := range rs {
		switch {
		case p.track(r.Track) == nil:
			return p.noTrack(r.Track)
		case r.Track == track:
			return at.Failf("track %s cannot be related to itself", track.Bare()).Advise("name another track")
		case seen[r.Track]:
			return at.Failf("track %s is named twice, and a track can be related once only", r.Track.Bare()).
				Advise("name it once")
		case r.Kind != "" && !text.IsURI(r.Kind):
			return at.Failf("the relationship kind %.80q is not a URI", r.Kind).Advise("write it like %s", Describes)
		}
		seen[r.Track] = true
	}
	return nil
}

// relate gives a track these relationships beside those it has, and a
// ParameterSet if it has none.
func (e *edit) relate(track imf.ID, rs []Relationship) error {
	sets := e.tree.setByTrack[track]
	switch {
	case len(sets) == 0:
		e.extensions.add(e.newSet(track, rs))
		return nil
	case len(sets) > 1:
		return e.p.errSeveralSets(track)
	}
	set := sets[0]
	last := set.Before(xmldoc.Foreign)
	for _, r := range rs {
		if !e.changeKind(set, r) {
			e.xml.InsertAfter(last, newRelationship(set.Parent.Space, r))
		}
	}
	return nil
}

func (p *Playlist) errSeveralSets(track imf.ID) error {
	sets := p.tree.setByTrack[track]
	at := p.tree.doc.Place(sets[1].Parent)
	return at.Failf("track %s has %d ParameterSets, and one is allowed", track.Bare(), len(sets)).
		Advise("merge them in the CPL")
}

// changeKind sets the kind of the relationship to r.Track, and removes any repeats of
// it. It reports whether the set has such a relationship.
func (e *edit) changeKind(set *parameterSet, r Relationship) (found bool) {
	kind := cmp.Or(r.Kind, Describes)
	for _, old := range set.relationships {
		el := old.Get("RelationshipKind")
		switch {
		case old.Track != r.Track:
			continue
		case found:
			e.xml.Remove(old.Parent)
		case el == nil:
			e.xml.InsertAfter(old.Get("RelatedTrackId"), leaf(old.Parent.Space, "RelationshipKind", kind))
		case old.Kind != kind:
			e.xml.SetText(el, kind)
		}
		found = true
	}
	return found
}

func (e *edit) unrelate(t *Track, related imf.ID) error {
	isOther := func(o *Track) bool { return o.ID != related }
	staysRelated := slices.ContainsFunc(e.p.related(t.Relationships, t.ID), isOther)
	if t.Sequence == Media && !staysRelated {
		return t.Place.
			Failf("track %s is a Media sequence, which must stay related to some track (ST 2067-206 B.2)", t.ID.Bare()).
			Advise("first relate it to one other than %s", related.Bare())
	}
	for _, set := range e.tree.setByTrack[t.ID] {
		for _, r := range set.relationships {
			if r.Track == related {
				e.xml.Remove(r.Parent)
			}
		}
	}
	return nil
}

// dropRelationships removes what other tracks say of a track that is going.
func (e *edit) dropRelationships(gone *Track) error {
	for _, t := range e.p.tracksOf(Events) {
		if t == gone || !t.relatedTo(gone.ID) {
			continue
		}
		if err := e.unrelate(t, gone.ID); err != nil {
			return fmt.Errorf("track %s cannot be removed: %w", gone.ID.Bare(), err)
		}
		e.note(rule.CPLRelationshipDropped, t.Place, "track %s is no longer related to the removed track %s",
			t.ID.Bare(), gone.ID.Bare())
	}
	return nil
}

func (e *edit) newSet(track imf.ID, rs []Relationship) *etree.Element {
	const prefix = "te"
	set := element(prefix, nameSet, leaf(prefix, "Id", e.newID().String()), leaf(prefix, "TrackId", track.String()))
	xmldoc.Declare(set, e.extensions.scope, prefix, namespaceSet)
	for _, r := range rs {
		set.AddChild(newRelationship(prefix, r))
	}
	return set
}

func newRelationship(prefix string, r Relationship) *etree.Element {
	return element(prefix, "TrackRelationship",
		leaf(prefix, "RelatedTrackId", r.Track.String()),
		leaf(prefix, "RelationshipKind", cmp.Or(r.Kind, Describes)))
}
