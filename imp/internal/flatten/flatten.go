// Package flatten lays the events of a virtual track out on the timeline of its
// composition. It is the processing model of docs/processing-model.md.
package flatten

import (
	"context"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Options give what lies outside the CPL.
type Options struct {
	// Read returns the document of a track file. It is called once a file.
	Read func(id imf.ID) (*simplescheme.Document, error)

	// Scan, if set, is called in place of Read, and saves a pass over the file by
	// giving its events to each, as [simplescheme.Scan] does.
	Scan func(id imf.ID, each func(simplescheme.Event)) (*simplescheme.Document, error)

	// Cut, if set, returns an event with the Fields for a part of it, which
	// starts head seconds after it does and lasts length seconds, or to its end
	// if length is nil.
	Cut func(e simplescheme.Event, head, length *big.Rat) (simplescheme.Event, error)

	// At, if set, keeps only the events in the composition's frame at so many
	// seconds, as [simplescheme.Document.AtFrame] would, and makes no others.
	At *big.Rat

	// Margin, with At, also keeps the events within so many seconds of that frame.
	Margin *big.Rat

	// ReuseFields saves allocations for a caller that is done with the Fields of each
	// event when it takes the next.
	ReuseFields bool

	markerFrames bool // see markersOf
}

// Track returns the events of a Timed Events or marker track as they play, in
// order of time. It holds the events of the files in memory, but not those of
// the result.
func Track(
	ctx context.Context, p *cpl.Playlist, t *cpl.Track, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	sources, byResource, err := load(t, opt)
	if err != nil {
		return nil, err
	}
	return playSources(ctx, p, t, sources, byResource, opt, env)
}

// An Input is a document that is in no track, such as a sidecar. Its events are held
// in memory, so that one reading serves however often it is played.
type Input struct {
	Doc    *simplescheme.Document // its own Events are not used
	Place  imf.Place              // for findings and errors
	packed packedEvents
}

// Add copies the next event, as [simplescheme.Scan] gives it.
func (in *Input) Add(e simplescheme.Event) { in.packed.add(e) }

// Document is like [Track] for a document whose time zero is the composition's start.
// It ignores opt.Read and opt.Scan.
func Document(
	ctx context.Context, p *cpl.Playlist, in *Input, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	return Recut(ctx, p, []cpl.Match{{Duration: p.Duration}}, in, opt, env)
}

// Recut is like [Document] for a document of an older cut, which plays as a conformed
// track would: over the picture that p shares with that cut.
func Recut(
	ctx context.Context, p *cpl.Playlist, shared []cpl.Match, in *Input, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	whole := cpl.Segment{Start: new(big.Rat), Duration: p.EditRate.Seconds(p.Duration)}
	oneSegment := &cpl.Playlist{EditRate: p.EditRate, Segments: []cpl.Segment{whole}}
	t := &cpl.Track{Kind: cpl.Events, EditRate: p.EditRate, Place: in.Place}
	for _, m := range shared {
		t.Resources = append(t.Resources, cpl.Resource{
			Start: p.EditRate.Seconds(m.Start), EditRate: p.EditRate, Place: in.Place,
			EntryPoint: m.OldStart, SourceDuration: m.Duration, RepeatCount: 1,
		})
	}
	sources := []*source{{name: "the document", doc: in.Doc, packed: &in.packed, idsDiffer: true}}
	return playSources(ctx, oneSegment, t, sources, slices.Repeat(sources, len(shared)), opt, env)
}

// playSources plays the sources of a track, which byResource gives for each Resource.
func playSources(
	ctx context.Context, p *cpl.Playlist, t *cpl.Track, sources, byResource []*source, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	doc := &simplescheme.Document{ID: env.NewID().String()}
	if err := merge(doc, sources, t.Place, env); err != nil {
		return nil, err
	}
	tl, err := newTimeline(p, t, sources, byResource, opt)
	if err != nil {
		return nil, err
	}
	tl.reportUnplayed(env)
	doc.EditRate = tl.rateOf(tl.unit)
	if tl.unit != tl.perUnit || tl.mixed {
		env.Report(rule.EventsFinerRate.At(t.Place,
			"the times do not all fall on edit units of %s, so they are given at %s", tl.firstRate, doc.EditRate))
	}
	doc.Events = func(yield func(simplescheme.Event, error) bool) { tl.play(ctx, yield) }
	if err := ctx.Err(); err != nil || opt.At == nil {
		return doc, err
	}
	tl.narrow(p.EditRate)
	return opt.Filter(doc, p.EditRate)
}
