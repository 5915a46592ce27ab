package cpl

import (
	"cmp"
	"crypto/sha1"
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
	// B.2 wants a duration that is large beside the composition's.
	need := new(big.Rat).Add(p.seconds(), p.seconds())
	if entryPoint != nil && entryPoint.Sign() > 0 {
		need.Add(need, entryPoint)
	}
	// A Generic Resource counts pictures, yet its IntrinsicDuration is the number
	// of the file's own edit units, so a slow file needs as many of those.
	if picture := p.pictureRate(); rate.Valid() && rate.Compare(picture) < 0 {
		need.Mul(need, rate.Seconds(1)).Quo(need, picture.Seconds(1))
	}
	return need
}

// Add adds a Timed Events track: a Sequence in every Segment, a descriptor for
// each file, and a ParameterSet.
func (p *Playlist) Add(clips []Clip, opt AddOptions, env imf.Env) (*Track, error) {
	e := p.edit(env)
	return e.put(&Track{ID: e.newID()}, clips, opt)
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
	return e.put(old, clips, opt)
}

// Remove takes out the marker track, or a Timed Events track with its ParameterSet
// and the descriptors that only it used. Relationships of other tracks to it go too.
func (p *Playlist) Remove(track imf.ID, env imf.Env) error {
	t := p.track(track)
	switch {
	case t == nil:
		return p.noTrack(track)
	case t.Kind != Events && t.Kind != Markers:
		return t.Place.Failf("track %s is not a Timed Events track or the marker track", t.brief()).Advise("name one that is")
	case t.Kind == Markers && len(p.Tracks) == 1:
		return t.Place.Failf("the markers are the composition's only track").Advise("write others with mark %s", imf.OptionReplace)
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

// put writes clips as the track old, which has only an id if it is new.
func (e *edit) put(old *Track, clips []Clip, opt AddOptions) (*Track, error) {
	if err := e.p.checkRelationships(old.ID, opt.Relationships); err != nil {
		return nil, err
	}
	if err := e.p.checkSegments(); err != nil {
		return nil, err
	}
	c, err := e.p.newCutList(clips)
	if err != nil {
		return nil, e.tree.file().Failf("%w", err)
	}
	t, err := e.choose(old, c, opt)
	if err != nil {
		return nil, e.tree.file().Failf("%w", err)
	}
	t.id, t.name = old.ID, cmp.Or(opt.Name, old.Name)
	if t.foldRepeats() > maxResources {
		return nil, e.tree.file().Failf("the track would be past the limit of %d Resources", maxResources).
			Advise("check the RepeatCounts")
	}
	related := opt.Relationships
	if t.element.sequence() == Media && len(related) == 0 && len(e.p.related(old.Relationships, old.ID)) == 0 {
		related = []Relationship{{Track: e.p.fitting(t.rate, old.ID).ID}}
	}
	if err := e.relate(t.id, related); err != nil {
		return nil, err
	}
	e.writeTrack(t)
	e.noteHost()
	if err := e.commit(); err != nil {
		return nil, err
	}
	track := e.p.track(t.id)
	track.Reason = e.p.reasonFor(t, opt)
	return track, nil
}

// checkSegments reports whether every Segment has a length to match.
func (p *Playlist) checkSegments() error {
	if len(p.Segments) == 0 {
		return p.tree.file().Failf("the composition has no Segment, so there is no timeline for events").Advise("attach them with sidecar instead")
	}
	for i, s := range p.Segments {
		if s.Duration.Sign() == 0 {
			return p.tree.doc.Place(p.tree.segments[i].el).Failf("Segment %d plays nothing, so there is no timeline for events", i+1).Advise("remove it, or attach the events with sidecar instead")
		}
	}
	return nil
}

// A cutList is a run of Clips that has been held to 9.2.2.
type cutList struct {
	*trackfile.Descriptor // of the first file
	oneRate               error
	cuts                  []cut
}

// A cut is a Clip with nothing left out.
type cut struct {
	file        *file
	descriptor  *trackfile.Descriptor
	entry, stop *big.Rat // seconds into the file, and into the composition
}

func (p *Playlist) newCutList(clips []Clip) (*cutList, error) {
	if len(clips) == 0 {
		return nil, imf.Failf("a track needs a track file").Advise("give at least one")
	}
	c, at, end := new(cutList), new(big.Rat), p.seconds()
	known := map[imf.ID]cut{}
	for i, clip := range clips {
		next, ok := known[clip.File.ID]
		if !ok {
			var err error
			if next.file, next.descriptor, err = c.admit(clip.File); err != nil {
				return nil, err
			}
			known[clip.File.ID] = next
		}
		next.entry, next.stop = new(big.Rat), end
		if clip.EntryPoint != nil {
			next.entry = clip.EntryPoint
		}
		if clip.Duration != nil {
			next.stop = new(big.Rat).Add(at, clip.Duration)
		}
		if next.entry.Sign() < 0 {
			return nil, imf.Failf("the entry point %s is negative, and nothing before a file's time zero can play", seconds(next.entry)).Advise("move the events instead (a marker list with %s)", imf.OptionStart)
		}
		if next.stop.Cmp(at) <= 0 {
			return nil, imf.Failf("clip %d of %d would play for no time", i+1, len(clips)).Advise("give each clip but the last a duration, within the composition's %s", seconds(end))
		}
		c.cuts, at = append(c.cuts, next), next.stop
	}
	if at.Cmp(end) != 0 {
		return nil, imf.Failf("the clips last %s and the composition %s", seconds(at), seconds(end)).Advise("leave the duration of the last clip open")
	}
	return c, nil
}

// admit reads the descriptor of a file and compares it with the first.
func (c *cutList) admit(tf TrackFile) (*file, *trackfile.Descriptor, error) {
	f, d, err := tf.parse()
	if err != nil {
		return nil, nil, err
	}
	if c.Descriptor == nil {
		c.Descriptor = d
	}
	if diff := difference(c.Descriptor, d); diff != "" {
		return nil, nil, imf.Failf("%s, and a track's files must agree (ST 2067-206 9.2.2)", diff).Advise("convert the documents to one form")
	}
	if c.oneRate == nil && !d.EditRate.Equal(c.EditRate) {
		c.oneRate = imf.Failf("the track files have the rates %s and %s, and a track has one (ST 2067-206 B.2)", c.EditRate, d.EditRate).Advise("convert the documents with %s", imf.OptionRate)
	}
	return f, d, nil
}

func (tf TrackFile) parse() (*file, *trackfile.Descriptor, error) {
	switch {
	case tf.ID.IsZero():
		return nil, nil, imf.Failf("a track file has no id").Advise("give the one it was written with")
	case tf.RegXML == nil || tf.RegXML.Tag != nameDescriptor:
		return nil, nil, imf.Failf("track file %s has no %s", tf.ID.Bare(), nameDescriptor).Advise("give the RegXML of a Timed Events track file")
	case len(tf.SHA1) != 0 && len(tf.SHA1) != sha1.Size:
		return nil, nil, imf.Failf("the hash of track file %s has %d bytes", tf.ID.Bare(), len(tf.SHA1)).Advise("give the %d of its SHA-1", sha1.Size)
	}
	var faults []string
	d := parseDescriptor(tf.RegXML, func(_ *etree.Element, fault string) { faults = append(faults, fault) })
	if d.Duration == 0 {
		faults = append(faults, "the descriptor gives no length")
	}
	if len(faults) > 0 {
		return nil, nil, imf.Failf("in track file %s, %s", tf.ID.Bare(), faults[0]).Advise("unwrap it and wrap it again")
	}
	return &file{id: tf.ID, hash: tf.SHA1, algorithm: algorithmSHA1, duration: d.Duration, regXML: tf.RegXML}, d, nil
}

func isSimple(d *trackfile.Descriptor) bool { return slices.Contains(d.Schemes, simplescheme.URI) }

// seconds gives a time for a message.
func seconds(t *big.Rat) string {
	if digits, exact := t.FloatPrec(); exact && digits <= 6 {
		return t.FloatString(digits) + " s"
	}
	return t.FloatString(6) + " s"
}
