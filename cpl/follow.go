package cpl

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/cpl/internal/recut"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// Plays returns the track file that a Resource plays and the edit unit of that
// file at which it starts. The left eye stands for a stereoscopic pair.
func (r *Resource) Plays() (file imf.ID, entryPoint int64) {
	if len(r.Eyes) > 0 {
		return r.eye(0)
	}
	return r.TrackFileID, r.EntryPoint
}

// Uses returns where the main image plays a track file, in the order of the
// composition. Each [Match.OldStart] counts frames of that file.
func (p *Playlist) Uses(picture imf.ID) ([]Match, error) {
	pieces, err := p.matchFile(picture)
	if err != nil {
		return nil, err
	}
	return matchesOf(pieces), nil
}

// matchFile finds where each frame of p stands in a picture file. It takes the whole
// file as the old cut.
func (p *Playlist) matchFile(picture imf.ID) ([]recut.Piece, error) {
	shots, err := p.shots()
	if err != nil {
		return nil, err
	}
	whole := recut.Shot{File: picture}
	for _, s := range shots {
		if s.File == picture {
			whole.Length = max(whole.Length, s.In+s.Length)
		}
	}
	if whole.Length == 0 {
		return nil, p.tree.file().Failf("the main image plays no frame of track file %s", picture.Bare()).
			Advise("give %s a picture file of this composition, or the left eye of a pair", imf.OptionFollow)
	}
	match, err := recut.Match([]recut.Shot{whole}, shots)
	if err != nil {
		return nil, p.tree.file().Failf("%w", err).Advise("check the RepeatCounts")
	}
	return match.Pieces, nil
}

// Follow cuts up a Clip whose times count in a picture track file, and returns
// the Clips for [Playlist.Add] that play it wherever that picture plays. The
// Clip's EntryPoint is the time of the file's first frame, and it has no
// Duration. Other picture gets the file that empty makes, as in [ConformOptions].
func (p *Playlist) Follow(
	picture imf.ID, clip Clip, empty func(trackfile.Descriptor) (TrackFile, error),
) ([]Clip, error) {
	if clip.Duration != nil {
		return nil, imf.Failf("events that follow a picture file last as long as it does").
			Advise("give them no duration")
	}
	pieces, err := p.matchFile(picture)
	if err != nil {
		return nil, err
	}
	var blank TrackFile
	if slices.ContainsFunc(pieces, func(piece recut.Piece) bool { return piece.Old == recut.New }) {
		blank, err = p.emptyLike(clip.File, empty)
		if err != nil {
			return nil, err
		}
	}
	firstFrame := cmp.Or(clip.EntryPoint, new(big.Rat))
	cut := make([]Clip, len(pieces))
	for i, piece := range pieces {
		cut[i] = Clip{File: blank, Duration: p.EditRate.Seconds(piece.Length)}
		if piece.Old != recut.New {
			cut[i].File = clip.File
			cut[i].EntryPoint = new(big.Rat).Add(firstFrame, p.EditRate.Seconds(piece.Old))
		}
	}
	return cut, nil
}

// emptyLike makes a track file with no events that can share a track with file.
func (p *Playlist) emptyLike(file TrackFile, empty func(trackfile.Descriptor) (TrackFile, error)) (TrackFile, error) {
	if empty == nil {
		return TrackFile{}, p.tree.file().Failf("the composition has picture that the events do not cover").
			Advise("give a function that makes an empty track file")
	}
	_, d, err := file.parse()
	if err != nil {
		return TrackFile{}, err
	}
	long, err := p.longEnough(*d)
	if err != nil {
		return TrackFile{}, err
	}
	return empty(long)
}

// longEnough returns a copy of d, lengthened if such a file could not play under the
// whole composition.
func (p *Playlist) longEnough(d trackfile.Descriptor) (trackfile.Descriptor, error) {
	units, _, err := d.EditRate.Count(p.MinDuration(d.EditRate, nil))
	if err != nil {
		return d, p.tree.file().Failf("%w", err).Advise("check the durations and rates")
	}
	d.Duration = max(d.Duration, units+1)
	d.Schemes = slices.Clone(d.Schemes)
	return d, nil
}
