package cpl

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl/internal/recut"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
)

// maxDiffSteps bounds the shots and pieces of all the tracks of one diff.
const maxDiffSteps = 4 * recut.MaxPieces

// DiffOptions adjust [Playlist.Diff].
type DiffOptions struct {
	// Track names a track of the new cut, as [Playlist.FindTrack] takes it, but
	// "audio" means every sound track. Empty means all picture and sound.
	Track string
}

// A TrackDiff tells how a picture or sound track differs between two cuts.
type TrackDiff struct {
	Kind     Kind   `json:"kind"`
	Track    imf.ID `json:"track,omitzero"`    // zero if only the old cut has it
	OldTrack imf.ID `json:"oldTrack,omitzero"` // zero if only the new cut has it

	EditRate    imf.Rate `json:"editRate"` // of every count, those of Changes too
	Duration    int64    `json:"duration"`
	OldDuration int64    `json:"oldDuration"`
	New         int64    `json:"new"`  // how much of the new track the old one does not play
	Gone        int64    `json:"gone"` // how much of the old track has no place in the new one
	Changes     []Change `json:"changes"`
}

// A ChangeKind says what a [Change] is.
type ChangeKind string

// The kinds of change.
const (
	ChangeNew  ChangeKind = "new"  // a stretch that the old cut does not play
	ChangeJoin ChangeKind = "join" // two old edit units meet that did not follow one another
)

// A Change is a place of the new cut that is not as in the old one.
type Change struct {
	Kind  ChangeKind `json:"kind"`
	Start int64      `json:"start"`
	End   int64      `json:"end"` // the first edit unit after it; for a join, Start

	// The new cut leaves the old one at OldFrom and takes it up again at OldTo,
	// which is earlier if it goes back.
	OldFrom int64 `json:"oldFrom"`
	OldTo   int64 `json:"oldTo"`
	Removed int64 `json:"removed"` // how much from OldFrom up to OldTo is gone, and not merely moved
}

// Diff compares the picture and sound tracks of p with those of an older cut. It
// returns the tracks of p in order, then those that only the old cut has. The rules
// are in docs/conform.md.
func (p *Playlist) Diff(old *Playlist, opt DiffOptions) ([]TrackDiff, error) {
	pairs, err := p.choosePairs(pairTracks(old, p), opt.Track)
	if err != nil {
		return nil, err
	}
	d := differ{at: p.tree.file()}
	diffs := make([]TrackDiff, len(pairs))
	for i, pair := range pairs {
		diffs[i], err = d.compare(pair)
		if err != nil {
			return nil, err
		}
	}
	return diffs, nil
}

// A trackPair is a track in two cuts. One that a cut lacks has only its Kind.
type trackPair struct{ old, cut *Track }

func isPictureOrSound(t *Track) bool { return t.Kind == Image || t.Kind == Audio }

// pairTracks pairs the tracks that are each other's counterparts. One direction is not
// enough, since a new language may share a file of silence with an old one.
func pairTracks(old, cut *Playlist) []trackPair {
	earlier, later := newCounterparts(cut, old, nil), newCounterparts(old, cut, nil)
	paired := map[imf.ID]bool{}
	var pairs []trackPair
	for _, t := range cut.tracksWhere(isPictureOrSound) {
		pair := trackPair{old: &Track{Kind: t.Kind}, cut: t}
		id, _ := earlier.find(t.ID)
		back, _ := later.find(id)
		if !id.IsZero() && back == t.ID {
			pair.old = old.track(id)
			paired[id] = true
		}
		pairs = append(pairs, pair)
	}
	for _, t := range old.tracksWhere(isPictureOrSound) {
		if !paired[t.ID] {
			pairs = append(pairs, trackPair{old: t, cut: &Track{Kind: t.Kind}})
		}
	}
	return pairs
}

func (p *Playlist) choosePairs(pairs []trackPair, ref string) ([]trackPair, error) {
	if len(pairs) == 0 {
		return nil, p.tree.file().Failf("neither cut has picture or sound").Advise("name two compositions that do")
	}
	if ref == "" {
		return pairs, nil
	}
	kind := Kind(strings.ToLower(strings.TrimSpace(ref)))
	ofKind := slices.DeleteFunc(slices.Clone(pairs), func(pair trackPair) bool { return pair.cut.Kind != kind })
	if len(ofKind) > 0 {
		return ofKind, nil
	}
	t, err := p.FindTrack(ref)
	if err != nil {
		return nil, err
	}
	if !isPictureOrSound(t) {
		return nil, t.Place.Failf("track %s is neither picture nor sound", t.brief()).
			Advise("give %s one of these: %s", imf.OptionTrack, listTracks(p.tracksWhere(isPictureOrSound)))
	}
	return slices.DeleteFunc(pairs, func(pair trackPair) bool { return pair.cut != t }), nil
}

// A differ compares the tracks of two cuts.
type differ struct {
	at    imf.Place
	steps int
}

func (d *differ) compare(pair trackPair) (TrackDiff, error) {
	rate, ok := pair.commonRate()
	if !ok {
		return TrackDiff{}, d.at.Failf("no edit rate holds the %s of both cuts: %w", pair.cut.Kind, imf.ErrOverflow).
			Advise("check the rates and durations")
	}
	before, err := reelOf(pair.old, rate)
	if err != nil {
		return TrackDiff{}, err
	}
	after, err := reelOf(pair.cut, rate)
	if err != nil {
		return TrackDiff{}, err
	}
	match, err := recut.Match(before.shots, after.shots)
	if err != nil {
		return TrackDiff{}, d.at.Failf("%w", err).Advise("check the RepeatCounts")
	}
	d.steps += len(before.shots) + len(after.shots) + len(match.Pieces)
	if d.steps > maxDiffSteps {
		return TrackDiff{}, d.at.Failf("the tracks are past the limit of %d Resources and pieces", maxDiffSteps).
			Advise("check the RepeatCounts, or compare one at a time with %s", imf.OptionTrack)
	}
	diff := TrackDiff{
		Kind: pair.cut.Kind, Track: pair.cut.ID, OldTrack: pair.old.ID,
		EditRate: rate, Duration: after.length, OldDuration: before.length, Changes: []Change{},
	}
	diff.listChanges(match, before, after)
	return diff, nil
}

func (t *TrackDiff) listChanges(match recut.Result, before, after reel) {
	var used []interval.Range
	for _, m := range matchesOf(match.Pieces) {
		used = append(used, interval.Range{Start: m.OldStart, End: m.OldStart + m.Duration})
	}
	coverage := interval.NewCoverage(used)
	gone := func(from, to int64) int64 {
		if to <= from {
			return 0
		}
		kept, _ := coverage.Of(interval.Range{Start: from, End: to})
		return to - from - kept
	}
	t.Gone = gone(0, before.length)
	for i, piece := range match.Pieces {
		c := Change{Kind: ChangeJoin, Start: after.startAt(piece.Start), End: after.startAt(piece.Start)}
		var from, to int64
		switch {
		case piece.Old == recut.New:
			c.Kind = ChangeNew
			c.End = after.endAt(piece.Start + piece.Length)
			from, to = match.Between(i)
			t.New += piece.Length
		case i > 0 && match.Pieces[i-1].Old != recut.New:
			previous := match.Pieces[i-1]
			from, to = previous.Old+previous.Length, piece.Old
		default:
			continue
		}
		c.OldFrom = before.startAt(from)
		c.OldTo = before.startAt(to)
		c.Removed = gone(from, to)
		t.Changes = append(t.Changes, c)
	}
}
