package imp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

// EventsOptions adjust [Package.Events].
type EventsOptions struct {
	// Track names a Timed Events or marker track, as [cpl.Playlist.FindTrack]
	// takes it. Empty means the only Timed Events track. The picture track, such
	// as "image", gives the source labels of its files, as events of the TLC
	// scheme; a file that is absent then gives a warning and no labels.
	Track string

	// Package chooses the package of each picture file whose labels are read,
	// as in [format.Options].
	Package string

	// Playlist is the composition, if the caller has read it. Nil means that of
	// [Package.CPL].
	Playlist *cpl.Playlist
}

// Events returns the events of a track as they play, with times counted from the
// start of the composition and in order of time. The rules are in
// docs/processing-model.md. The document can be used until the package is closed
// or ctx is done. The error wraps [ErrMissing] if track files are absent.
func (p *Package) Events(ctx context.Context, opt EventsOptions, env imf.Env) (*simplescheme.Document, error) {
	if opt.Playlist == nil {
		var err error
		if opt.Playlist, err = p.CPL(env); err != nil {
			return nil, err
		}
	}
	if opt.Track == "" {
		opt.Track = string(cpl.Events)
		if err := requireEvents(opt.Playlist); err != nil {
			return nil, err
		}
	}
	t, err := opt.Playlist.FindTrack(opt.Track)
	if err != nil {
		return nil, err
	}
	if t.Kind == cpl.Image {
		return p.sourceLabels(ctx, opt.Playlist, t, opt.Package, env)
	}
	if t.Kind != cpl.Events && t.Kind != cpl.Markers {
		return nil, t.Place.Failf("track %s is of the kind %s and has no events", t.ID.Bare(), t.Kind).Advise("give %s a Timed Events, marker or picture track", imf.OptionTrack)
	}
	if absent := absentFiles(t, p); len(absent) > 0 {
		return nil, t.Place.Failf("%w for track %s: %s", ErrMissing, t.ID.Bare(), strings.Join(absent, ", ")).Advise("name the packages that do with %s", imf.OptionWith)
	}
	read := func(id imf.ID) (*simplescheme.Document, error) { return p.readDocument(ctx, id, env) }
	return flatten.Track(ctx, opt.Playlist, t, flatten.Options{Read: read, Cut: tlcbridge.Cut}, env)
}

// requireEvents says what to do about a composition with no Timed Events track.
func requireEvents(p *cpl.Playlist) error {
	first := func(kind cpl.Kind) int {
		return slices.IndexFunc(p.Tracks, func(t cpl.Track) bool { return t.Kind == kind })
	}
	if first(cpl.Events) >= 0 || len(p.Tracks) == 0 {
		return nil
	}
	remedy := "name the package that add wrote"
	if first(cpl.Markers) >= 0 {
		remedy += fmt.Sprintf(", or give %s markers for the CPL's own markers", imf.OptionTrack)
	}
	return imf.Place{File: p.Tracks[0].Place.File}.Failf("the composition has no Timed Events track").Advise("%s", remedy)
}

// absentFiles names the track files of a track that none of the packages has.
func absentFiles(t *cpl.Track, packages ...*Package) []string {
	var absent []string
	for _, id := range t.TrackFiles() {
		if holderOf(id, packages...) == nil {
			absent = append(absent, id.String())
		}
	}
	return absent
}

// holderOf returns the first of the packages that has a file, or nil.
func holderOf(id imf.ID, packages ...*Package) *Package {
	if i := slices.IndexFunc(packages, func(p *Package) bool { return p.Has(id) }); i >= 0 {
		return packages[i]
	}
	return nil
}

// readDocument returns the Simple Scheme document of a track file, with its
// ancillary resources.
func (p *Package) readDocument(ctx context.Context, id imf.ID, env imf.Env) (*simplescheme.Document, error) {
	r, err := p.openTrackFile(id, env)
	if err != nil {
		return nil, err
	}
	src := source.WithContext(ctx, r.Document())
	if !slices.Contains(r.Descriptor.Schemes, simplescheme.URI) {
		return nil, imf.Place{File: src.Name}.Failf("the document is of the scheme %.200q, and only the Simple Scheme says where events are", strings.Join(r.Descriptor.Schemes, " ")).Advise("get it with unwrap")
	}
	doc, err := simplescheme.Read(src, env)
	if err == nil {
		doc.Resources = r.Resources
	}
	return doc, err
}
