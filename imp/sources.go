package imp

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// sourceLabels returns the labels of a picture track's files as they play. The
// package of each file is chosen as [tlc.Options] does.
func (p *Package) sourceLabels(
	ctx context.Context, playlist *cpl.Playlist, t *cpl.Track, opt EventsOptions, env imf.Env,
) (*simplescheme.Document, error) {
	env = withoutNotes(env)
	picture := *t
	picture.Resources = slices.Clone(t.Resources)
	for i := range picture.Resources {
		r := &picture.Resources[i]
		r.TrackFileID, r.EntryPoint = r.Plays()
	}
	lengths := map[imf.ID]int64{}
	for _, r := range picture.Resources {
		lengths[r.TrackFileID] = max(lengths[r.TrackFileID], r.EntryPoint+r.SourceDuration)
	}
	play := opt.playOptions()
	play.Read = func(id imf.ID) (*simplescheme.Document, error) {
		tracks, err := p.readLabels(ctx, id, opt.Package, t.Place, env)
		if err != nil {
			return nil, err
		}
		for _, track := range tracks {
			played, _, _ := t.EditRate.Nearest(lengths[id], track.EditRate)
			closeSegments(track, track.Origin+played)
		}
		return labelEvents(tracks, p.fileName(id), t.EditRate)
	}
	return flatten.Track(ctx, playlist, &picture, play, env)
}

// readLabels returns the TLC of a picture file, else its timecode. If it has
// neither or is absent, it warns and returns no track.
func (p *Package) readLabels(
	ctx context.Context, id imf.ID, mxfPackage string, usedAt imf.Place, env imf.Env,
) ([]*tlc.Track, error) {
	if !p.Has(id) {
		env.Report(rule.SourcesFileAbsent.At(usedAt,
			"no package given holds picture file %s, so its frames have no label", p.describeFile(id)))
		return nil, nil
	}
	f, err := p.OpenAsset(id)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r, err := mxf.NewReader(source.WithContext(ctx, f.Source), env)
	if err != nil {
		return nil, err
	}
	tracks, err := tlc.FromMetadata(r.Metadata, tlc.Options{Package: mxfPackage}, env)
	if errors.Is(err, tlc.ErrNoTracks) && mxfPackage == "" {
		env.Report(rule.SourcesUnlabelled.At(imf.Place{File: f.Name},
			"the picture file has no DMS-TLC or timecode track, so its frames have no label"))
		return nil, nil
	}
	return tracks, err
}

// closeSegments gives a duration to each segment that has none, since a cut puts others
// after it. It lasts to the end of the track or, if the track has no later end, as in a
// file that was never closed, to the last position that is played.
func closeSegments(t *tlc.Track, lastPlayed int64) {
	end := t.End()
	for i := range t.Segments {
		s := &t.Segments[i]
		switch {
		case s.Duration != nil && *s.Duration > 0:
		case s.Start < end:
			s.Duration = new(end - s.Start)
		default:
			s.Duration = new(max(lastPlayed-s.Start, 1))
		}
	}
}

// labelEvents returns the labels of a picture file as events that carry its
// name. The first tracks of all files become one track at the picture's rate, as
// do the second ones and so on, or an export would have a track for each file.
func labelEvents(tracks []*tlc.Track, name string, rate imf.Rate) (*simplescheme.Document, error) {
	if len(tracks) == 0 {
		return &simplescheme.Document{EditRate: rate}, nil
	}
	layers := make([]*tlc.Track, len(tracks))
	for i, t := range tracks {
		layers[i] = &tlc.Track{ID: uint32(i + 1), EditRate: rate}
		for j := range t.Segments {
			t.Segments[j].Comment = cmp.Or(t.Segments[j].Comment, name)
		}
	}
	common, err := tlcbridge.FromTLC(layers, rate, imf.Env{})
	if err != nil {
		return nil, err
	}
	doc, err := tlcbridge.FromTLC(tracks, imf.Rate{}, imf.Env{})
	if err != nil {
		return nil, err
	}
	for _, layer := range common.Objects {
		i := slices.IndexFunc(doc.Objects, func(o simplescheme.Object) bool { return o.ID == layer.ID })
		doc.Objects[i] = layer
	}
	events := doc.All()
	doc.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range events {
			e.ID = name
			if !yield(e, err) {
				return
			}
		}
	}
	return doc, nil
}
