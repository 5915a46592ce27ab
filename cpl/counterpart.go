package cpl

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// counterparts finds, for the tracks of an old cut, those of a new one.
type counterparts struct {
	old, cut *Playlist
	carried  map[imf.ID]bool
	players  map[imf.ID]*Track // the first track of cut that plays each file
}

func newCounterparts(old, cut *Playlist, carried []*Track) *counterparts {
	c := &counterparts{old, cut, map[imf.ID]bool{}, map[imf.ID]*Track{}}
	for _, t := range carried {
		c.carried[t.ID] = true
	}
	for i := range slices.Backward(cut.Tracks) {
		for r := range cut.Tracks[i].withEyes() {
			c.players[r.TrackFileID] = &cut.Tracks[i]
		}
	}
	delete(c.players, imf.ID{})
	return c
}

// find returns the id that an old track has in the new cut, or zero. The match is assumed
// if all that the two share is that each is the only track of its kind.
func (c *counterparts) find(id imf.ID) (counterpart imf.ID, assumed bool) {
	t := c.old.track(id)
	if t == nil {
		return imf.ID{}, false
	}
	same := c.cut.track(id)
	keepsID := same != nil && same.Kind == t.Kind
	if keepsID || c.carried[id] {
		return id, false
	}
	picture := c.cut.picture()
	if t.Kind == Image && picture != nil {
		return picture.ID, false
	}
	alike := func(o *Track) bool { return o != nil && o.Element.Name == t.Element.Name }
	// The longest Resource decides, as many tracks may share a file of silence.
	var longest *Resource
	for r := range t.withEyes() {
		if alike(c.players[r.TrackFileID]) && (longest == nil || r.Duration.Cmp(longest.Duration) > 0) {
			longest = r
		}
	}
	if longest != nil {
		return c.players[longest.TrackFileID].ID, false
	}
	found := c.cut.tracksWhere(alike)
	isOneInEach := len(found) == 1 && len(c.old.tracksWhere(alike)) == 1
	if isOneInEach && t.Kind != Events {
		return found[0].ID, t.Kind != Markers
	}
	return imf.ID{}, false
}

// carrySet gives the new cut the ParameterSet of an old track, with its foreign
// children, in place of any that it has for that track.
func (e *edit) carrySet(t *trackPlan, others *counterparts) error {
	for _, stale := range e.tree.setByTrack[t.id] {
		e.extensions.remove(stale.Parent)
	}
	var el *etree.Element
	related := map[imf.ID]bool{}
	switch sets := others.old.tree.setByTrack[t.id]; len(sets) {
	case 0:
		el = e.newSet(t.id, nil)
	case 1:
		el = e.copySet(sets[0], others, related)
	default:
		return others.old.errSeveralSets(t.id)
	}
	if t.element.sequence() == Media && len(related) == 0 {
		trackID := el.SelectElement("TrackId")
		relationship := Relationship{Track: e.p.trackDividing(t.rate, t.id).ID}
		el.InsertChildAt(trackID.Index()+1, newRelationship(el.Space, relationship))
	}
	e.extensions.add(el)
	return nil
}

// copySet returns a set as the new cut needs it, and fills related with the
// tracks that it names.
func (e *edit) copySet(set *parameterSet, others *counterparts, related map[imf.ID]bool) *etree.Element {
	el := xmldoc.Import(set.Parent, e.extensions.scope)
	copies := slices.Clone(el.Child) // in the order of the original's children
	copyOf := func(child *etree.Element) *etree.Element { return copies[child.Index()].(*etree.Element) }
	if id := set.Get("Id"); id != nil {
		copyOf(id).SetText(e.newID().String())
	}
	for _, r := range set.relationships {
		at := others.old.tree.doc.Place(r.Parent)
		id, assumed := others.find(r.Track)
		if id.IsZero() || related[id] || id == set.track {
			el.RemoveChild(copyOf(r.Parent))
			e.note(rule.CPLRelationshipDropped, at,
				"track %s was related to %s, which has no counterpart of its own in the new cut",
				set.track.Bare(), r.Track.Bare())
			continue
		}
		if assumed {
			e.note(rule.ConformRelated, at, "track %s was related to %s, and is now related to %s",
				set.track.Bare(), r.Track.Bare(), e.p.track(id).brief())
		}
		related[id] = true
		relatedID := copyOf(r.Parent).Child[r.Get("RelatedTrackId").Index()].(*etree.Element)
		relatedID.SetText(id.String())
	}
	return el
}
