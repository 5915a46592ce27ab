package cpl

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/cpl/internal/recut"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/trackfile"
)

// maxResources bounds the conformed tracks together, so that their CPL can be
// read again.
const maxResources = 100_000

// A workDone counts the work on all the tracks of one conform, to hold it to the limits.
type workDone struct{ steps, written int }

// A stretch is a Resource of the old track at its place, in the new track's units.
type stretch struct {
	start, end int64
	plannedResource
}

// A recutter lays an old track's Resources out along the new picture.
type recutter struct {
	*trackPlan
	*workDone
	p         *Playlist
	track     *Track
	old       []stretch
	makeEmpty func(trackfile.Descriptor) (TrackFile, error)
	empty     *plannedFile
	segment   int
}

// recutForm returns the element and rate of a track in the new cut: its own, or
// those of a Generic sequence if the new cut does not suit them.
func (e *edit) recutForm(t *Track, pieces []recut.Piece) (Element, imf.Rate) {
	p := e.p
	var why string
	frame, isBetween := p.betweenUnits(pieces, t.EditRate)
	switch {
	case isBetween:
		why = fmt.Sprintf("the cut at %s falls between two of its edit units of %s", p.label(frame), t.EditRate)
	case t.Sequence == Media && p.trackDividing(t.EditRate, t.ID) == nil:
		why = fmt.Sprintf("its rate %s is not a multiple of that of any track of the new cut", t.EditRate)
	default:
		return t.Element, t.EditRate
	}
	if t.Sequence != Media {
		e.note(rule.ConformRate, e.tree.file(), "the Resources of track %s now count pictures, since %s",
			t.ID.Bare(), why)
		return t.Element, p.EditRate
	}
	e.note(rule.ConformRate, e.tree.file(), "track %s is now a Generic sequence, since %s", t.ID.Bare(), why)
	return Element{namespaceSequence, nameGeneric}, p.EditRate
}

// betweenUnits returns a frame of the new cut at which a Resource of a rate could
// not start or end.
func (p *Playlist) betweenUnits(pieces []recut.Piece, rate imf.Rate) (frame int64, found bool) {
	between := func(frames int64) bool {
		_, exact, err := p.EditRate.Floor(frames, rate)
		return !exact && err == nil
	}
	for _, piece := range pieces {
		entersBetween := piece.Old != recut.New && between(piece.Old)
		if entersBetween || between(piece.Start) {
			return piece.Start, true
		}
	}
	ends := p.segmentEnds()
	if i := slices.IndexFunc(ends, between); i >= 0 {
		return ends[i], true
	}
	return 0, false
}

// segmentEnds returns the frame at which each Segment ends. They must last whole frames.
func (p *Playlist) segmentEnds() []int64 {
	ends := make([]int64, len(p.Segments))
	for i, s := range p.Segments {
		ends[i], _, _ = p.EditRate.Count(s.end())
	}
	return ends
}

// recutTrack plans a track of the old cut as the pieces of the new one play it.
func (e *edit) recutTrack(
	old *Playlist, t *Track, pieces []recut.Piece, work *workDone, empty func(trackfile.Descriptor) (TrackFile, error),
) (*trackPlan, error) {
	p := e.p
	el, rate := e.recutForm(t, pieces)
	stretches, err := old.stretches(t, rate)
	if err != nil {
		return nil, err
	}
	c := &recutter{
		trackPlan: &trackPlan{id: t.ID, name: t.Name, element: el, rate: rate},
		workDone:  work,
		p:         p,
		track:     t,
		old:       stretches,
		makeEmpty: empty,
	}
	c.resources = make([][]plannedResource, len(p.Segments))
	ends := p.segmentEnds()
	for _, piece := range pieces {
		for piece.Length > 0 {
			for piece.Start >= ends[c.segment] {
				c.segment++
			}
			n := min(piece.Length, ends[c.segment]-piece.Start)
			if err := c.place(recut.Piece{Start: piece.Start, Length: n, Old: piece.Old}); err != nil {
				return nil, err
			}
			piece.Start += n
			piece.Length -= n
			if piece.Old != recut.New {
				piece.Old += n
			}
		}
	}
	return c.trackPlan, nil
}

// stretches returns what a track plays in edit units of a rate, in order and cut
// off at Segment ends.
func (p *Playlist) stretches(t *Track, rate imf.Rate) ([]stretch, error) {
	var all []stretch
	type fileKey struct{ id, sourceEncoding imf.ID }
	files := map[fileKey]*plannedFile{}
	for _, r := range t.Resources {
		s, err := p.stretchOf(&r, rate)
		switch {
		case err != nil:
			return nil, err
		case len(all) > 0 && s.start < all[len(all)-1].end:
			return nil, r.Place.Failf("track %s has two Sequences in one Segment", t.ID.Bare()).
				Advise("remove one from the old cut")
		case s.length == 0 || s.start >= s.end:
			continue
		}
		key := fileKey{r.TrackFileID, r.SourceEncoding}
		if files[key] == nil {
			files[key] = p.fileOf(&r)
		}
		s.file = files[key]
		if rate.Compare(r.EditRate) > 0 { // the numbers have grown, and IntrinsicDuration has not
			if err := s.checkWithinFile(rate, r.Descriptor.EditRate); err != nil {
				return nil, r.Place.Failf("%w", err)
			}
		}
		all = append(all, s)
	}
	if t.descriptor() == nil {
		return nil, t.Place.Failf("track %s has no Resource", t.ID.Bare()).Advise("remove it from the old cut")
	}
	return all, nil
}

// stretchOf converts a Resource to edit units of a rate. The result has no file yet.
func (p *Playlist) stretchOf(r *Resource, rate imf.Rate) (stretch, error) {
	start, startExact, startErr := rate.Count(r.Start)
	end, _, endErr := rate.Count(p.Segments[r.Segment].end())
	entry, entryExact, entryErr := r.EditRate.Floor(r.EntryPoint, rate)
	length, lengthExact, lengthErr := r.EditRate.Floor(r.SourceDuration, rate)
	err := cmp.Or(startErr, endErr, entryErr, lengthErr)
	switch {
	case r.Descriptor == nil || !r.Descriptor.EditRate.Valid() || r.TrackFileID.IsZero():
		return stretch{}, r.Place.Failf("the CPL does not describe this Resource's track file").
			Advise("correct the old cut with add %s", imf.OptionReplace)
	case err != nil || entry+length < 0:
		return stretch{}, r.Place.Failf("%w", cmp.Or(err, imf.ErrOverflow)).Advise("check the durations and rates")
	case !startExact || !entryExact || !lengthExact:
		return stretch{}, r.Place.
			Failf("the new cut needs this Resource in edit units of %s, and it starts or ends between two", rate).
			Advise("export the old cut's events with events, and add them to it again with %s", imf.OptionReplace)
	}
	endsWithinSegment := length > 0 && r.RepeatCount <= (end-start)/length
	if endsWithinSegment {
		end = start + r.RepeatCount*length
	}
	return stretch{start, end, plannedResource{entry: entry, length: length, repeats: r.RepeatCount}}, nil
}

// fileOf returns what the CPL says of the track file of a Resource.
func (p *Playlist) fileOf(r *Resource) *plannedFile {
	regXML, _ := p.RegXML(r.SourceEncoding)
	return &plannedFile{
		id:        r.TrackFileID,
		hash:      r.Hash,
		algorithm: cmp.Or(r.HashAlgorithm, algorithmSHA1),
		duration:  r.IntrinsicDuration,
		regXML:    regXML,
	}
}

// place adds the Resources for a piece that lies within the current Segment.
func (c *recutter) place(piece recut.Piece) error {
	length, _, err := c.p.EditRate.Floor(piece.Length, c.rate) // recutForm has made both exact
	from, _, fromErr := c.p.EditRate.Floor(max(piece.Old, 0), c.rate)
	err = cmp.Or(err, fromErr)
	if err != nil || from+length < 0 {
		return c.p.tree.file().Failf("%w", cmp.Or(err, imf.ErrOverflow)).Advise("check the durations and rates")
	}
	if piece.Old == recut.New {
		return c.addBlank(length)
	}
	return c.copyOld(from, from+length)
}

// copyOld adds the Resources that play a range of the old track, and empty ones where
// that track plays nothing.
func (c *recutter) copyOld(from, to int64) error {
	// i is the first stretch that ends after from.
	i, _ := slices.BinarySearchFunc(c.old, from+1, func(s stretch, end int64) int { return cmp.Compare(s.end, end) })
	for from < to {
		var err error
		switch {
		case i == len(c.old):
			return c.addBlank(to - from)
		case from < c.old[i].start:
			gap := min(to, c.old[i].start) - from
			err = c.addBlank(gap)
			from += gap
		case from >= c.old[i].end:
			i++
		default:
			u := c.old[i].part(from, min(to, c.old[i].end))
			err = c.add(u)
			from += u.length * u.repeats
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// part returns as much of a range, from its start, as one Resource can play.
func (s stretch) part(from, to int64) plannedResource {
	offset := (from - s.start) % s.length
	if offset == 0 && to-from >= s.length {
		return plannedResource{s.file, s.entry, s.length, (to - from) / s.length}
	}
	return plannedResource{s.file, s.entry + offset, min(to-from, s.length-offset), 1}
}

// add appends a Resource to the current Segment, or joins it to the one before.
func (c *recutter) add(u plannedResource) error {
	// Joined Resources count as steps, so that the time is bounded as well as the size.
	c.steps++
	if c.steps > recut.MaxPieces+maxResources || c.written >= maxResources {
		return c.p.tree.file().Failf("the new tracks would be past the limit of %d Resources", maxResources).
			Advise("check the RepeatCounts")
	}
	resources := c.resources[c.segment]
	if len(resources) > 0 && resources[len(resources)-1].file == u.file {
		last := &resources[len(resources)-1]
		switch {
		case last.repeats == 1 && u.repeats == 1 && last.entry+last.length == u.entry:
			last.length += u.length
			return nil
		case last.playsSameAs(u):
			last.repeats += u.repeats
			return nil
		}
	}
	c.resources[c.segment] = append(resources, u)
	c.written++
	return nil
}

// addBlank adds a Resource with no events.
func (c *recutter) addBlank(length int64) (err error) {
	d := *c.track.descriptor()
	if c.empty == nil {
		c.empty, err = c.newEmpty(d)
		if err != nil {
			return err
		}
	}
	u := plannedResource{c.empty, 0, length, 1}
	if err := u.checkWithinFile(c.rate, d.EditRate); err != nil {
		return c.p.tree.file().Failf("%w", err)
	}
	return c.add(u)
}

func (c *recutter) newEmpty(d trackfile.Descriptor) (*plannedFile, error) {
	at := c.p.tree.file()
	if c.makeEmpty == nil {
		return nil, at.Failf("the new cut has picture that track %s has no events for", c.id.Bare()).
			Advise("set ConformOptions.Empty")
	}
	d, err := c.p.longEnough(d)
	if err != nil {
		return nil, err
	}
	made, err := c.makeEmpty(d)
	if err != nil {
		return nil, err
	}
	files := clipList{Descriptor: c.track.descriptor()}
	f, _, err := files.addFile(made)
	err = cmp.Or(err, files.mixedRates)
	if err != nil {
		return nil, at.Failf("the empty track file does not suit track %s: %w", c.id.Bare(), err)
	}
	return f, nil
}
