package cpl

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A TrackFile is what a CPL must know of a Timed Events track file.
type TrackFile struct {
	ID     imf.ID
	SHA1   []byte         // of the whole file; recommended
	RegXML *etree.Element // its descriptor, which gives its rate, length and schemes
}

// A Clip is a range of a track file. The Clips of a track play one after
// another, and together last as long as the composition.
type Clip struct {
	File       TrackFile
	EntryPoint *big.Rat // seconds into the file; nil is 0
	Duration   *big.Rat // seconds; nil is up to the end of the composition
}

// AddOptions adjust [Playlist.Add] and [Playlist.Replace].
type AddOptions struct {
	// Name is written as the Annotation of every Resource. If it is empty, a
	// track that is replaced keeps its name.
	Name string

	// Sequence is Media or Generic. If it is empty, Media is chosen where the
	// file's rate is a multiple of that of the picture or of a related track and
	// every cut falls on one of the file's edit units, and otherwise Generic.
	Sequence Sequence

	// Element names a Sequence element defined elsewhere, which a document that
	// is not of the Simple Scheme must have (9.2.1).
	Element Element

	// Relationships go into the ParameterSet. A Media sequence that would have
	// none is related to the picture, or else to a track that its rate fits.
	Relationships []Relationship
}

// MinDuration returns how many seconds a track file of a rate must last to be
// played from an entry point, which may be nil, by any kind of Sequence.
func (p *Playlist) MinDuration(rate imf.Rate, entryPoint *big.Rat) *big.Rat {
	// B.2 wants a duration much longer than the composition's, so it is doubled.
	need := new(big.Rat).Add(p.seconds(), p.seconds())
	if entryPoint != nil && entryPoint.Sign() > 0 {
		need.Add(need, entryPoint)
	}
	// A Generic Resource counts pictures, yet its IntrinsicDuration is the number
	// of the file's own edit units, so a slow file needs as many of those.
	picture := p.pictureRate()
	if rate.Valid() && rate.Compare(picture) < 0 {
		need.Mul(need, rate.Seconds(1))
		need.Quo(need, picture.Seconds(1))
	}
	return need
}

// Add adds a Timed Events track: a Sequence in every Segment, a descriptor for
// each file, and a ParameterSet.
func (p *Playlist) Add(clips []Clip, opt AddOptions, env imf.Env) (*Track, error) {
	e := p.edit(env)
	return e.putTrack(&Track{ID: e.newID()}, clips, opt)
}

// Replace gives a Timed Events track other files. Its TrackId and ParameterSet
// stay, and the set gains any relationships of opt. Its Sequence element stays
// too, unless opt names another or the new files do not allow it.
func (p *Playlist) Replace(track imf.ID, clips []Clip, opt AddOptions, env imf.Env) (*Track, error) {
	old, err := p.eventsTrack(track)
	if err != nil {
		return nil, err
	}
	e := p.edit(env)
	e.released[track] = true
	return e.putTrack(old, clips, opt)
}

// Remove takes out the marker track, or a Timed Events track with its ParameterSet
// and the descriptors that only it used. Relationships of other tracks to it go too.
func (p *Playlist) Remove(track imf.ID, env imf.Env) error {
	t := p.track(track)
	switch {
	case t == nil:
		return p.noTrack(track)
	case t.Kind != Events && t.Kind != Markers:
		return t.Place.Failf("track %s is not a Timed Events track or the marker track", t.brief()).
			Advise("name one that is")
	case t.Kind == Markers && len(p.Tracks) == 1:
		return t.Place.Failf("the markers are the composition's only track").
			Advise("write others with mark %s", imf.OptionReplace)
	}
	e := p.edit(env)
	e.released[track] = true
	if err := e.dropRelationships(t); err != nil {
		return err
	}
	for _, q := range p.tree.sequences[p.tree.trackIndex[track]] {
		e.xml.Remove(q.el)
	}
	for _, set := range p.tree.setByTrack[track] {
		e.extensions.remove(set.Parent)
	}
	return e.commit()
}

// putTrack writes clips in the place of the track old. For a new track, old has only an id.
func (e *edit) putTrack(old *Track, clips []Clip, opt AddOptions) (*Track, error) {
	if err := e.p.checkRelationships(old.ID, opt.Relationships); err != nil {
		return nil, err
	}
	if err := e.p.checkSegments(); err != nil {
		return nil, err
	}
	c, err := e.p.newClipList(clips)
	if err != nil {
		return nil, e.tree.file().Failf("%w", err)
	}
	t, err := e.planTrack(old, c, opt)
	if err != nil {
		return nil, e.tree.file().Failf("%w", err)
	}
	t.id = old.ID
	t.name = cmp.Or(opt.Name, old.Name)
	if t.joinRepeats() > maxResources {
		return nil, e.tree.file().Failf("the track would be past the limit of %d Resources", maxResources).
			Advise("check the RepeatCounts")
	}
	related := opt.Relationships
	isUnrelated := len(related) == 0 && len(e.p.related(old.Relationships, old.ID)) == 0
	if t.element.sequence() == Media && isUnrelated {
		related = []Relationship{{Track: e.p.trackDividing(t.rate, old.ID).ID}}
	}
	if err := e.relate(t.id, related); err != nil {
		return nil, err
	}
	e.writeTrack(t)
	e.noteExistingFaults()
	if err := e.commit(); err != nil {
		return nil, err
	}
	track := e.p.track(t.id)
	track.Reason = e.p.reasonFor(t, opt)
	return track, nil
}

// checkSegments refuses a composition that gives a new Sequence no length to match.
func (p *Playlist) checkSegments() error {
	if len(p.Segments) == 0 {
		return p.tree.file().Failf("the composition has no Segment, so there is no timeline for events").
			Advise("attach them with sidecar instead")
	}
	for i, s := range p.Segments {
		if s.Duration.Sign() == 0 {
			at := p.tree.doc.Place(p.tree.segments[i].el)
			return at.Failf("Segment %d plays nothing, so there is no timeline for events", i+1).
				Advise("remove it, or attach the events with sidecar instead")
		}
	}
	return nil
}

func isSimple(d *trackfile.Descriptor) bool { return slices.Contains(d.Schemes, simplescheme.URI) }

// formatSeconds gives a time for a message.
func formatSeconds(t *big.Rat) string {
	if digits, exact := t.FloatPrec(); exact && digits <= 6 {
		return t.FloatString(digits) + " s"
	}
	return t.FloatString(6) + " s"
}
