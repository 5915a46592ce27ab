package cpl

import (
	"errors"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/trackfile"
)

// planTrack settles the Sequence element of a track (B.2) and lays the clips out in
// the edit units that go with it.
func (e *edit) planTrack(old *Track, c *clipList, opt AddOptions) (*trackPlan, error) {
	p := e.p
	namesElement := opt.Element != Element{}
	oldElementSuits := opt.Sequence == "" && sharesScheme(old.descriptor(), c.Descriptor)
	switch {
	case !slices.Contains([]Sequence{"", Media, Generic, Custom}, opt.Sequence):
		return nil, imf.Failf("%.40q is not a kind of sequence", opt.Sequence).Advise("use media or generic")
	case namesElement && opt.Sequence != "" && opt.Sequence != Custom:
		return nil, imf.Failf("both a %s sequence and the element %s were asked for", opt.Sequence, opt.Element).
			Advise("ask for one")
	case namesElement:
		if err := opt.Element.checkCustom(); err != nil {
			return nil, err
		}
		return p.planCustom(c, opt.Element)
	case old.Sequence == Custom && (opt.Sequence == Custom || oldElementSuits):
		return p.planCustom(c, old.Element)
	case opt.Sequence == Custom:
		return nil, imf.Failf("a custom sequence needs an element").Advise("name it like %s", exampleElement)
	case !isSimple(c.Descriptor):
		const cause = "the scheme %.200s is not the Simple Scheme, " +
			"so it needs a Sequence element of its own (ST 2067-206 9.2.1)"
		return nil, imf.Failf(cause, c.Schemes[0]).
			Advise("name one with %s, like %s", imf.OptionSequence, exampleElement)
	case c.mixedRates != nil:
		return nil, c.mixedRates
	case opt.Sequence == Media:
		return p.planMedia(c, old.ID)
	case opt.Sequence == Generic, old.Sequence == Generic:
		return p.planGeneric(c)
	}
	return e.planMediaOrGeneric(old, c, opt.Relationships)
}

// planMediaOrGeneric is for a caller who asks for neither. The events are taken to be
// about the picture and the related tracks, and get a Media sequence if one of those
// allows it.
func (e *edit) planMediaOrGeneric(old *Track, c *clipList, added []Relationship) (*trackPlan, error) {
	p := e.p
	about := p.related(slices.Concat(old.Relationships, added), old.ID)
	why := fmt.Sprintf("the events' rate %s is not a multiple of the picture's %s", c.EditRate, p.pictureRate())
	advice := rule.CPLSequenceChosen.Advice
	if picture := p.picture(); picture != nil {
		about = append(about, picture)
	} else {
		why = fmt.Sprintf("the composition has no picture, and no related track has a rate that divides the events' %s",
			c.EditRate)
		advice = fmt.Sprintf("for a Media sequence, give %s a track and %s its rate", imf.OptionRelate, imf.OptionRate)
	}
	if slices.ContainsFunc(about, func(t *Track) bool { return c.EditRate.MultipleOf(t.EditRate) }) {
		t, err := p.planMedia(c, old.ID)
		if !errors.Is(err, errBetweenUnits) {
			return t, err
		}
		why = fmt.Sprintf("not every Segment and entry point falls on an edit unit of the events' rate %s", c.EditRate)
	}
	note := rule.CPLSequenceChosen.At(e.tree.file(), "%s, so the track is a Generic sequence", why)
	note.Advice = advice
	e.notes = append(e.notes, note)
	t, err := p.planGeneric(c)
	if err == nil {
		t.reason = why
	}
	return t, err
}

// reasonFor says why a track that was made with opt has its kind of Sequence.
func (p *Playlist) reasonFor(t *trackPlan, opt AddOptions) string {
	switch {
	case t.reason != "":
		return t.reason
	case opt.Sequence != "" || opt.Element != Element{}:
		return "it was asked for"
	case t.element.sequence() != Media:
		return "the track had it before"
	case t.rate.Equal(p.EditRate):
		return fmt.Sprintf("the events' rate %s is the composition's", t.rate)
	case t.rate.MultipleOf(p.EditRate):
		return fmt.Sprintf("the events' rate %s is a multiple of the composition's %s", t.rate, p.EditRate)
	}
	return fmt.Sprintf("the events' rate %s is a multiple of a related track's", t.rate)
}

// sharesScheme reports whether a custom element that held files like old can hold
// next. Its definition is unknown, so they must have a scheme in common.
func sharesScheme(old, next *trackfile.Descriptor) bool {
	if old == nil || len(old.Schemes) == 0 {
		return true
	}
	return slices.ContainsFunc(old.Schemes, func(s string) bool { return slices.Contains(next.Schemes, s) })
}

func (p *Playlist) planMedia(c *clipList, track imf.ID) (*trackPlan, error) {
	if p.trackDividing(c.EditRate, track) == nil {
		const cause = "a Media sequence needs a rate that is a multiple of some track's (ST 2067-206 B.2), " +
			"and the events have %s where the picture has %s"
		return nil, imf.Failf(cause, c.EditRate, p.pictureRate()).
			Advise("use %s generic, or convert them with %s", imf.OptionSequence, imf.OptionRate)
	}
	return p.layOut(c, Element{namespaceSequence, nameMedia}, c.EditRate)
}

func (p *Playlist) planGeneric(c *clipList) (*trackPlan, error) {
	return p.layOut(c, Element{namespaceSequence, nameGeneric}, p.pictureRate())
}

// planCustom lays out an element whose rules we do not know: like a Media sequence
// where that is possible, and otherwise like a Generic one.
func (p *Playlist) planCustom(c *clipList, el Element) (*trackPlan, error) {
	if c.mixedRates != nil && isSimple(c.Descriptor) {
		return nil, c.mixedRates
	}
	if c.mixedRates == nil {
		t, err := p.layOut(c, el, c.EditRate)
		if !errors.Is(err, errBetweenUnits) {
			return t, err
		}
	}
	return p.layOut(c, el, p.pictureRate())
}

// related returns the tracks, other than self, that relationships name.
func (p *Playlist) related(rs []Relationship, self imf.ID) []*Track {
	var tracks []*Track
	for _, r := range rs {
		if t := p.track(r.Track); t != nil && t.ID != self {
			tracks = append(tracks, t)
		}
	}
	return tracks
}

// trackDividing returns a track other than self whose rate divides a rate, or nil. It
// prefers picture, then other essence.
func (p *Playlist) trackDividing(rate imf.Rate, self imf.ID) *Track {
	for _, kind := range []Kind{Image, Audio, Text, Other, Markers, Events} {
		for i := range p.Tracks {
			t := &p.Tracks[i]
			if t.Kind == kind && t.ID != self && rate.MultipleOf(t.EditRate) {
				return t
			}
		}
	}
	return nil
}
