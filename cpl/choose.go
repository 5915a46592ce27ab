package cpl

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/trackfile"
)

// choose settles the Sequence element of a track (B.2) and lays the cuts out in
// the edit units that go with it.
func (e *edit) choose(old *Track, c *cutList, opt AddOptions) (*plan, error) {
	p, named := e.p, opt.Element != Element{}
	switch {
	case !slices.Contains([]Sequence{"", Media, Generic, Custom}, opt.Sequence):
		return nil, imf.Failf("%.40q is not a kind of sequence", opt.Sequence).Advise("use media or generic")
	case named && opt.Sequence != "" && opt.Sequence != Custom:
		return nil, imf.Failf("both a %s sequence and the element %s were asked for", opt.Sequence, opt.Element).Advise("ask for one")
	case named:
		if err := opt.Element.checkCustom(); err != nil {
			return nil, err
		}
		return p.planCustom(c, opt.Element)
	case old.Sequence == Custom && (opt.Sequence == Custom || opt.Sequence == "" && suits(old.descriptor(), c.Descriptor)):
		return p.planCustom(c, old.Element)
	case opt.Sequence == Custom:
		return nil, imf.Failf("a custom sequence needs an element").Advise("name it like {http://example.com/ns}NotesSequence")
	case !isSimple(c.Descriptor):
		return nil, imf.Failf("the scheme %.200s is not the Simple Scheme, so it needs a Sequence element of its own (ST 2067-206 9.2.1)", c.Schemes[0]).Advise("name one with %s, like {http://example.com/ns}NotesSequence", imf.OptionSequence)
	case c.oneRate != nil:
		return nil, c.oneRate
	case opt.Sequence == Media:
		return p.planMedia(c, old.ID)
	case opt.Sequence == Generic, old.Sequence == Generic:
		return p.planGeneric(c)
	}

	// With no word from the caller, the events are taken to be about the picture.
	about := p.related(slices.Concat(old.Relationships, opt.Relationships), old.ID)
	if picture := p.picture(); picture != nil {
		about = append(about, picture)
	}
	why := fmt.Sprintf("the events' rate %s is not a multiple of the picture's %s", c.EditRate, p.pictureRate())
	advice := rule.CPLSequenceChosen.Advice
	if p.picture() == nil {
		why = fmt.Sprintf("the composition has no picture, and no related track has a rate that divides the events' %s", c.EditRate)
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
func (p *Playlist) reasonFor(t *plan, opt AddOptions) string {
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

// suits reports whether an element that held files like old can hold next. Its
// definition is unknown, so they must be of one family of schemes.
func suits(old, next *trackfile.Descriptor) bool {
	return old == nil || len(old.Schemes) == 0 || slices.ContainsFunc(old.Schemes, func(s string) bool { return slices.Contains(next.Schemes, s) })
}

func (p *Playlist) planMedia(c *cutList, track imf.ID) (*plan, error) {
	if p.fitting(c.EditRate, track) == nil {
		return nil, imf.Failf("a Media sequence needs a rate that is a multiple of some track's (ST 2067-206 B.2), and the events have %s where the picture has %s", c.EditRate, p.pictureRate()).Advise("use %s generic, or convert them with %s", imf.OptionSequence, imf.OptionRate)
	}
	return p.lay(c, Element{namespaceSequence, nameMedia}, c.EditRate)
}

func (p *Playlist) planGeneric(c *cutList) (*plan, error) {
	return p.lay(c, Element{namespaceSequence, nameGeneric}, p.pictureRate())
}

// planCustom cannot know the rules of the element. It keeps to those of a Media
// sequence where it can, and otherwise to those of a Generic one.
func (p *Playlist) planCustom(c *cutList, el Element) (*plan, error) {
	if c.oneRate != nil && isSimple(c.Descriptor) {
		return nil, c.oneRate
	}
	if c.oneRate == nil {
		if t, err := p.lay(c, el, c.EditRate); !errors.Is(err, errBetweenUnits) {
			return t, err
		}
	}
	return p.lay(c, el, p.pictureRate())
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

// fitting returns a track other than self whose rate divides a rate, or nil. It
// prefers picture, then other essence.
func (p *Playlist) fitting(rate imf.Rate, self imf.ID) *Track {
	for _, kind := range []Kind{Image, Audio, Text, Other, Markers, Events} {
		for i := range p.Tracks {
			if t := &p.Tracks[i]; t.Kind == kind && t.ID != self && rate.MultipleOf(t.EditRate) {
				return t
			}
		}
	}
	return nil
}

var errBetweenUnits = errors.New("not a whole number of edit units")

// lay divides the cuts among the Segments, as Resources of a rate.
func (p *Playlist) lay(c *cutList, el Element, rate imf.Rate) (*plan, error) {
	t := &plan{element: el, rate: rate, uses: make([][]use, len(p.Segments))}
	remedy := "put it on a frame"
	if !rate.Equal(p.pictureRate()) {
		remedy = fmt.Sprintf("use %s generic, whose Resources count pictures at %s", imf.OptionSequence, p.pictureRate())
	}
	whole := func(what string, n int, time *big.Rat) (int64, error) {
		units, exact, err := rate.Count(time)
		if err == nil && !exact {
			err = imf.Failf("%s %d, %s, is %w at %s", what, n+1, seconds(time), errBetweenUnits, rate).Advise("%s", remedy)
		}
		return units, err
	}
	var at int64
	segment := 0
	for i, cut := range c.cuts {
		entry, err := whole("the entry point of clip", i, cut.entry)
		if err != nil {
			return nil, err
		}
		for done := false; !done; {
			what, n, stop := "the end of Segment", segment, p.Segments[segment].end()
			order := cut.stop.Cmp(stop)
			if done = order <= 0; order < 0 {
				what, n, stop = "the end of clip", i, cut.stop
			}
			end, err := whole(what, n, stop)
			if err != nil {
				return nil, err
			}
			u := use{cut.file, entry, end - at, 1}
			if err := u.fits(rate, cut.descriptor.EditRate); err != nil {
				return nil, err
			}
			t.uses[segment] = append(t.uses[segment], u)
			if entry, at = entry+u.length, end; order >= 0 {
				segment++
			}
		}
	}
	return t, nil
}

// fits reports whether a use ends within its file: both in time, and by the bare
// numbers, which is what ST 2067-3 compares even where the rates differ.
func (u use) fits(rate, fileRate imf.Rate) error {
	if u.length <= u.file.duration-u.entry && rate.Seconds(u.entry+u.length).Cmp(fileRate.Seconds(u.file.duration)) <= 0 {
		return nil
	}
	return imf.Failf("track file %s has %d edit units at %s, too few for a Resource that plays %d from %d at %s", u.file.id.Bare(), u.file.duration, fileRate, u.length, u.entry, rate).Advise("wrap it again with a longer %s", imf.OptionDuration)
}
