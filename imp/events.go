package imp

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/trackfile"
)

// EventsOptions adjust [Package.Events].
type EventsOptions struct {
	// Track names a [Carrier], as [Package.FindCarrier] takes it. Empty means the
	// only Timed Events track, or else the only carrier. The picture track, such
	// as "image", gives the source labels of its files, as events of the TLC
	// scheme; a file that is absent then gives a warning and no labels.
	Track string

	// Package chooses the package of each picture file whose labels are read,
	// as in [format.Options].
	Package string

	// Pairs makes one range of each first-frame CPL marker and its last-frame
	// marker, and names the markers by their annotations.
	Pairs bool

	// At keeps only the events in the frame at so many seconds from the start of the
	// composition. The result is that of [simplescheme.Document.AtFrame], but the
	// other events are never made. Nil keeps them all.
	At *big.Rat

	// Margin, with At, also keeps the events within so many seconds of that frame. It is
	// for a caller that rescales them and then picks the frame's: give one edit unit of
	// the new rate, since [simplescheme.Rescale] moves no time further.
	Margin *big.Rat

	// Playlist is the composition, if the caller has read it. Nil means that of
	// [Package.CPL].
	Playlist *cpl.Playlist
}

// Events returns the events of a carrier as they play, with times counted from the
// start of the composition and in order of time. The rules are in
// docs/processing-model.md. The document can be used until the package is closed
// or ctx is done. The error wraps [ErrMissing] if track files are absent.
func (p *Package) Events(ctx context.Context, opt EventsOptions, env imf.Env) (*simplescheme.Document, error) {
	playlist, err := p.playlistOrOwn(opt.Playlist, env)
	if err != nil {
		return nil, err
	}
	if picture := pictureTrack(playlist, opt.Track); picture != nil {
		return p.sourceLabels(ctx, playlist, picture, opt, env)
	}
	c, err := p.unnamedCarriers(playlist).findOrDefault(opt.Track)
	if err != nil {
		return nil, err
	}
	return p.carrierEvents(ctx, playlist, c, opt, env)
}

// playOptions returns what package flatten needs of the options.
func (opt EventsOptions) playOptions() flatten.Options {
	return flatten.Options{Cut: tlcbridge.Cut, At: opt.At, Margin: opt.Margin}
}

// carrierEvents returns the events of a carrier as they play. Of the options, it
// uses Pairs, At and Margin.
func (p *Package) carrierEvents(
	ctx context.Context, playlist *cpl.Playlist, c carrier, opt EventsOptions, env imf.Env,
) (*simplescheme.Document, error) {
	play := opt.playOptions()
	switch {
	case c.Kind == CarrierSidecar:
		input := &flatten.Input{Place: c.place()}
		content, err := c.sidecar.scan(ctx, input.Add, env)
		if err != nil {
			return nil, err
		}
		input.Doc = content.doc
		return flatten.Document(ctx, playlist, input, play, env)
	case c.Kind == CarrierMarkers && opt.Pairs:
		doc, err := pairedMarkers(ctx, playlist, c.track, env)
		if err != nil {
			return nil, err
		}
		return play.Filter(doc, playlist.EditRate)
	}
	if absent := absentFiles(c.track, p); len(absent) > 0 {
		return nil, c.place().Failf("%w for %s: %s", ErrMissing, c, strings.Join(absent, ", ")).
			Advise("name the packages that do with %s", imf.OptionWith)
	}
	play.Scan = func(id imf.ID, each func(simplescheme.Event)) (*simplescheme.Document, error) {
		return p.scanDocument(ctx, id, each, env)
	}
	return flatten.Track(ctx, playlist, c.track, play, env)
}

// pictureTrack returns the track that ref names if it is the picture, else nil.
func pictureTrack(playlist *cpl.Playlist, ref string) *cpl.Track {
	t, err := playlist.FindTrack(ref)
	if err != nil || t.Kind != cpl.Image {
		return nil
	}
	return t
}

// playlistOrOwn returns given or, if that is nil, the package's composition.
func (p *Package) playlistOrOwn(given *cpl.Playlist, env imf.Env) (*cpl.Playlist, error) {
	if given != nil {
		return given, nil
	}
	return p.CPL(env)
}

func isSimpleScheme(d trackfile.Descriptor) bool { return slices.Contains(d.Schemes, simplescheme.URI) }

// scanDocument returns the Simple Scheme document of a track file, with its
// ancillary resources, and gives its events to each as [simplescheme.Scan] does.
func (p *Package) scanDocument(
	ctx context.Context, id imf.ID, each func(simplescheme.Event), env imf.Env,
) (*simplescheme.Document, error) {
	r, err := p.openTrackFile(id, env)
	if err != nil {
		return nil, err
	}
	src := source.WithContext(ctx, r.Document())
	if !isSimpleScheme(r.Descriptor) {
		const otherScheme = "the document is of the scheme %.200q, and only the Simple Scheme says where events are"
		return nil, imf.Place{File: src.Name}.Failf(otherScheme, strings.Join(r.Descriptor.Schemes, " ")).
			Advise("get it with unwrap")
	}
	doc, err := simplescheme.Scan(src, each, env)
	if err == nil {
		doc.Resources = r.Resources
	}
	return doc, err
}
