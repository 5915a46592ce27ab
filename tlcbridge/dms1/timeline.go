package dms1

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// Each source clip can repeat a whole track, and those can be clips again, so
// what they bring in is charged against a budget, in bytes. It allows 2,000
// cuts of a source with 2,000 scenes, or about 200,000 small entries.
const (
	maxRepeated = 512 << 20
	lookCost    = 64   // for each entry of the source
	entryCost   = 2048 // for each that is kept, besides its text
)

// ownEntries returns the entries on the tracks of a package, if it is one that was chosen.
func (r *reader) ownEntries(pkg *mxf.Set) ([]Entry, error) {
	if !r.packageOf[pkg].Matches(r.choice) {
		return nil, nil
	}
	var own []Entry
	for _, t := range pkg.Children("PackageTracks") {
		if !slices.ContainsFunc(mxftrack.Components(t), isDescriptive) {
			continue
		}
		entries, err := r.trackEntries(t)
		if err != nil {
			return nil, err
		}
		own = append(own, entries...)
	}
	return own, nil
}

// joinOtherTracks adds to a package's own entries those that it plays from other tracks.
func joinOtherTracks(own, played []Entry) []Entry {
	tracks := map[*mxf.Set]bool{}
	for _, e := range own {
		tracks[e.Track] = true
	}
	return append(own, slices.DeleteFunc(played, func(e Entry) bool { return tracks[e.Track] })...)
}

func isDescriptive(c *mxf.Set) bool { return c.Is("DescriptiveClip") || frameworkOf(c) != nil }

// trackEntries returns the entries of a track, on the timeline of its package.
func (r *reader) trackEntries(track *mxf.Set) ([]Entry, error) {
	return r.follower.Once(track, func() ([]Entry, error) {
		slots, err := cuts.Slots(track)
		if err != nil {
			return nil, err
		}
		var all []Entry
		for _, s := range slots {
			entries, err := r.slotEntries(track, s)
			if err != nil {
				return nil, err
			}
			all = append(all, entries...)
		}
		return all, nil
	})
}

// slotEntries returns the entries of a DM segment or a DM source clip.
func (r *reader) slotEntries(track *mxf.Set, s cuts.Slot) ([]Entry, error) {
	if f := frameworkOf(s.Component); f != nil {
		e := Entry{Kind: kindOf(f), Set: f, Segment: s.Component, Track: track, Start: s.Start, End: s.End}
		return r.withShots(timedEntry{e, s.Clock})
	}
	clip := s.Component
	id, _ := clip.Get("SourceTrackID").Int()
	if !clip.Is("DescriptiveClip") || id == 0 { // 0 ends a chain of references
		return nil, nil
	}
	p := r.packageOf[track]
	if umid, ok := clip.Get("SourcePackageID").PackageID(); ok {
		p = r.packageOf[r.follower.Packages[umid]]
	}
	if p == nil || p.tracks[id] == nil {
		r.tally.Add(rule.DMS1Unresolved, clip.Place(),
			"track %d of the package that this DM source clip refers to is not in the file", id)
		return nil, nil
	}
	entries, err := r.trackEntries(p.tracks[id])
	if err != nil {
		return nil, err
	}
	if s.Start == nil {
		return entries, r.charge(clip, entries, len(entries))
	}
	cut, err := s.Cut()
	if err != nil {
		return nil, err
	}
	return r.excerpt(cut, entries)
}

// excerpt returns the part of a source's entries that a cut plays, at its time.
func (r *reader) excerpt(cut cuts.Cut, source []Entry) ([]Entry, error) {
	var kept []Entry
	play := cut.Player()
	for _, e := range source {
		if span, ok := play(cuts.Span{Start: e.Start, End: e.End}); ok {
			e.Start, e.End = span.Start, span.End
			kept = append(kept, e)
		}
	}
	return kept, r.charge(cut.Clip, kept, len(source))
}

// charge counts what a clip brings in, and the entries looked at, against maxRepeated.
func (r *reader) charge(clip *mxf.Set, kept []Entry, looked int) error {
	r.spent += int64(looked) * lookCost
	for _, e := range kept {
		r.spent += entryCost
		if e.Owner == nil {
			r.spent += r.weight(e.Segment)
		} else {
			r.spent += r.weight(e.Set)
		}
	}
	if r.spent > maxRepeated {
		return clip.Place().Failf("source clips repeat more DMS-1 than the limit of %d MiB", maxRepeated>>20).
			Advise("convert the source file instead")
	}
	return nil
}

// weight returns the bytes of a set and of all that it owns.
func (r *reader) weight(s *mxf.Set) int64 {
	n, ok := r.weights[s]
	if ok {
		return n
	}
	for _, v := range s.All() {
		n += lookCost + int64(len(v.Bytes()))
		for _, child := range v.Sets() {
			n += r.weight(child)
		}
	}
	r.weights[s] = n
	return n
}
