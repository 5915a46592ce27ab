package cpl

import (
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/cpl/internal/recut"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/trackfile"
)

// ConformOptions adjust [Playlist.Conform].
type ConformOptions struct {
	// Tracks are the Timed Events tracks of the old cut to carry; none means all.
	Tracks []imf.ID

	// Empty makes a track file with no events, as the descriptor says. It is
	// called at most once a track, and only if the new cut has new picture.
	Empty func(trackfile.Descriptor) (TrackFile, error)

	// Inserts is empty for [ClearInserts].
	Inserts Inserts
}

// Inserts says what plays over an insert: new picture that takes the place of as
// many old frames, such as a translated title or a regraded master.
type Inserts string

// The ways to treat inserts.
const (
	ClearInserts Inserts = "clear" // no events, as over any other new picture
	KeepInserts  Inserts = "keep"  // the events of the frames that it replaces
)

// A Match is a run of frames that two cuts share, in edit units of both.
type Match struct {
	Start    int64 `json:"start"`
	OldStart int64 `json:"oldStart"`
	Duration int64 `json:"duration"`
}

// An Alignment says where the frames of a new cut stood in an old one.
type Alignment struct {
	Matches []Match // in the order of the new cut; with KeepInserts they include the inserts
	Inserts []Match // whether they are kept or not
}

// Align finds the picture that p shares with an older cut, as [Playlist.Conform]
// does, and changes neither.
func (p *Playlist) Align(old *Playlist, inserts Inserts, env imf.Env) (Alignment, error) {
	match, replacing, err := p.matchPicture(old, inserts)
	if err != nil {
		return Alignment{}, err
	}
	for _, f := range p.matchWarnings(match) {
		env.Report(f)
	}
	return Alignment{Matches: matchesOf(match.Pieces), Inserts: matchesOf(replacing)}, nil
}

// Conform gives p the Timed Events tracks of an older cut of the same picture
// track files, re-cut so that each event stays on its frames. The tracks keep
// their ids, files and relationships, and replace any that p has under those
// ids. A Media sequence becomes Generic if the new cut does not suit its rate.
// Conform returns the picture that the cuts share, in the order of p.
func (p *Playlist) Conform(old *Playlist, opt ConformOptions, env imf.Env) ([]Match, error) {
	old = old.Clone() // it may be p
	tracks, err := old.tracksToCarry(opt.Tracks)
	if err != nil {
		return nil, err
	}
	match, _, err := p.matchPicture(old, opt.Inserts)
	if err != nil {
		return nil, err
	}
	e := p.edit(env)
	e.taken = p.ids()
	for _, t := range tracks {
		if err := e.releaseNamesake(t); err != nil {
			return nil, err
		}
	}
	others := newCounterparts(old, p, tracks)
	work := new(workDone)
	for _, t := range tracks {
		planned, err := e.recutTrack(old, t, match.Pieces, work, opt.Empty)
		if err != nil {
			return nil, err
		}
		if err := e.carrySet(planned, others); err != nil {
			return nil, err
		}
		e.writeTrack(planned)
	}
	e.noteExistingFaults()
	e.notes = append(e.notes, p.matchWarnings(match)...)
	if err := e.commit(); err != nil {
		return nil, err
	}
	return matchesOf(match.Pieces), nil
}

func (p *Playlist) tracksToCarry(ids []imf.ID) ([]*Track, error) {
	for _, id := range ids {
		if _, err := p.eventsTrack(id); err != nil {
			return nil, err
		}
	}
	tracks := p.tracksWhere(func(t *Track) bool {
		return t.Kind == Events && (len(ids) == 0 || slices.Contains(ids, t.ID))
	})
	if len(tracks) == 0 {
		return nil, p.tree.file().Failf("the old cut has no Timed Events track to carry").
			Advise("give %s the package that has the events", imf.OptionFrom)
	}
	return tracks, nil
}

// releaseNamesake gives up the track of the new cut that has the id of an old one, if any.
func (e *edit) releaseNamesake(t *Track) error {
	e.taken[t.ID] = true
	present := e.p.track(t.ID)
	if present == nil {
		return nil
	}
	if present.Kind != Events {
		return present.Place.Failf("track %s has the TrackId of the old cut's Timed Events track", present.brief()).
			Advise("give it another")
	}
	e.released[t.ID] = true
	e.note(rule.ConformReplaced, present.Place, "the new cut had track %s already, and it was replaced", t.ID.Bare())
	return nil
}

// matchPicture finds where each frame of p stood in an old cut. It also returns the inserts.
func (p *Playlist) matchPicture(old *Playlist, inserts Inserts) (recut.Result, []recut.Piece, error) {
	if inserts != "" && inserts != ClearInserts && inserts != KeepInserts {
		return recut.Result{}, nil, imf.Failf("%.40q is not a way to treat inserts", inserts).
			Advise("give %s keep or clear", imf.OptionInserts)
	}
	match, err := p.matchFrames(old)
	replacing := match.Inserts()
	if inserts == KeepInserts {
		match.Pieces = match.KeepInserts()
	}
	return match, replacing, err
}

func (p *Playlist) matchFrames(old *Playlist) (recut.Result, error) {
	if !p.EditRate.Equal(old.EditRate) {
		return recut.Result{}, p.tree.file().
			Failf("the new cut has the rate %s and the old one %s, so they cannot share picture track files",
				p.EditRate, old.EditRate).
			Advise("export the events with events and add them again")
	}
	before, err := old.shots()
	if err != nil {
		return recut.Result{}, err
	}
	after, err := p.shots()
	if err != nil {
		return recut.Result{}, err
	}
	match, err := recut.Match(before, after)
	if err != nil {
		err = p.tree.file().Failf("%w", err).Advise("check the RepeatCounts")
	}
	return match, err
}

// shots returns what the main image plays, in order. The left eye stands for a
// stereoscopic pair.
func (p *Playlist) shots() ([]recut.Shot, error) {
	if err := p.checkSegments(); err != nil {
		return nil, err
	}
	var shots []recut.Shot
	for i, s := range p.tree.segments {
		if s.main.element.kind() != Image {
			return nil, p.tree.doc.Place(s.el).
				Failf("Segment %d has no main image, which events follow from cut to cut", i+1).
				Advise("export them with events and add them again")
		}
		for _, r := range s.main.resources {
			if r.SourceDuration > 0 && !r.EditRate.Equal(p.EditRate) {
				return nil, r.Place.Failf("the picture Resource has the rate %s and the CPL %s",
					r.EditRate, p.EditRate).
					Advise("make them equal (ST 2067-2 6.4)")
			}
			shot := recut.Shot{Length: r.SourceDuration}
			shot.File, shot.In = r.Plays()
			var err error
			shots, err = r.appendRepeats(shots, shot)
			if err != nil {
				return nil, err
			}
		}
	}
	return shots, nil
}

// appendRepeats appends the shot that a Resource plays, once for each repeat.
func (r *Resource) appendRepeats(shots []recut.Shot, shot recut.Shot) ([]recut.Shot, error) {
	switch {
	case shot.Length == 0:
		return shots, nil
	case shot.File.IsZero() || shot.In < 0 || shot.In+shot.Length < 0:
		return nil, r.Place.Failf("the Resource names no frames of a track file").Advise("run validate on the CPL")
	case r.RepeatCount > int64(recut.MaxPieces-len(shots)):
		return nil, r.Place.Failf("with its repeats, the track is past the limit of %d Resources", recut.MaxPieces).
			Advise("check RepeatCount")
	}
	for range r.RepeatCount {
		shots = append(shots, shot)
	}
	return shots, nil
}

// eye returns the file and first frame of one eye. The Resource's own range either
// repeats that of its eyes or is a part of what they play.
func (r *Resource) eye(i int) (file imf.ID, in int64) {
	eye := r.Eyes[i]
	if eye.SourceDuration == r.IntrinsicDuration && eye.SourceDuration != r.SourceDuration {
		return eye.TrackFileID, eye.EntryPoint + r.EntryPoint
	}
	return eye.TrackFileID, eye.EntryPoint
}

// matchesOf leaves out the pieces that are new.
func matchesOf(pieces []recut.Piece) []Match {
	matches := []Match{}
	for _, piece := range pieces {
		if piece.Old != recut.New {
			matches = append(matches, Match{piece.Start, piece.Old, piece.Length})
		}
	}
	return matches
}

// matchWarnings returns what a user should know of a match.
func (p *Playlist) matchWarnings(match recut.Result) (warnings []imf.Finding) {
	at := p.tree.file()
	if len(matchesOf(match.Pieces)) == 0 {
		warnings = append(warnings, rule.ConformNoPicture.At(at,
			"no frame of the new cut is in the old one, so it gets no events"))
	}
	if len(match.Choices) > 0 {
		warnings = append(warnings, rule.ConformAmbiguous.At(at,
			"the old cut uses the picture at %s of the new cut more than once, "+
				"and the use that fits best gave the events (%s in all)",
			p.label(match.Choices[0]), text.Count(len(match.Choices), "such place")))
	}
	return warnings
}

// label names a frame of the composition in a message.
func (p *Playlist) label(frame int64) string {
	tc, _, err := p.Timeline().Label(frame, p.EditRate)
	if err != nil {
		return fmt.Sprintf("frame %d", frame)
	}
	return tc.String()
}
