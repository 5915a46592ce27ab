// Package flatten lays the events of a virtual track out on the timeline of its
// composition. It is the processing model of docs/processing-model.md.
package flatten

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// maxExtra bounds how many more events a track may play than its files hold. A
// few bytes of RepeatCount can ask for any number.
const maxExtra = 10_000_000

// Options give what lies outside the CPL.
type Options struct {
	// Read returns the document of a track file. It is called once a file.
	Read func(id imf.ID) (*simplescheme.Document, error)

	// Cut, if set, returns an event with the Fields for a part of it, which
	// starts head seconds after it does and lasts length seconds, or to its end
	// if length is nil.
	Cut func(e simplescheme.Event, head, length *big.Rat) (simplescheme.Event, error)

	markerFrames bool // see lengthenMarkers
}

// A timeline is a track that is ready to be played any number of times.
type timeline struct {
	Options
	clock
	spans []span
	total int            // events in the sources
	ids   map[string]int // every event id of the sources, numbered
	scale int64          // ticks in an edit unit of the result
}

// Track returns the events of a Timed Events or marker track as they play, in
// order of time. It holds the events of the files in memory, but not those of
// the result.
func Track(ctx context.Context, p *cpl.Playlist, t *cpl.Track, opt Options, env imf.Env) (*simplescheme.Document, error) {
	sources, byResource, err := load(t, opt.Read)
	if err != nil {
		return nil, err
	}
	if opt.markerFrames {
		lengthenMarkers(sources)
	}
	return lay(ctx, p, t, sources, byResource, opt, env)
}

// Document is like [Track] for a document whose time zero is the composition's start.
// It ignores opt.Read.
func Document(
	ctx context.Context, p *cpl.Playlist, doc *simplescheme.Document, at imf.Place, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	return Recut(ctx, p, []cpl.Match{{Duration: p.Duration}}, doc, at, opt, env)
}

// Recut is like [Document] for a document of an older cut, which plays as a conformed
// track would: over the picture that p shares with that cut.
func Recut(
	ctx context.Context, p *cpl.Playlist, shared []cpl.Match, doc *simplescheme.Document,
	at imf.Place, opt Options, env imf.Env,
) (*simplescheme.Document, error) {
	whole := cpl.Segment{Start: new(big.Rat), Duration: p.EditRate.Seconds(p.Duration)}
	t := &cpl.Track{Kind: cpl.Events, EditRate: p.EditRate, Place: at}
	for _, m := range shared {
		t.Resources = append(t.Resources, cpl.Resource{
			Start: p.EditRate.Seconds(m.Start), EditRate: p.EditRate, Place: at,
			EntryPoint: m.OldStart, SourceDuration: m.Duration, RepeatCount: 1,
		})
	}
	s, err := newSource("the document", doc)
	if err != nil {
		return nil, err
	}
	sources := []*source{s}
	return lay(ctx, &cpl.Playlist{Segments: []cpl.Segment{whole}}, t, sources, slices.Repeat(sources, len(shared)), opt, env)
}

// lay plays the sources of a track, which byResource gives for each Resource.
func lay(
	ctx context.Context, p *cpl.Playlist, t *cpl.Track, sources, byResource []*source, opt Options, env imf.Env,
) (_ *simplescheme.Document, err error) {
	doc := &simplescheme.Document{ID: env.NewID().String()}
	if err := merge(doc, sources, t.Place, env); err != nil {
		return nil, err
	}
	tl := &timeline{Options: opt}
	for _, s := range sources {
		tl.total += len(s.events)
	}
	tl.ids = make(map[string]int, tl.total)
	if tl.clock, err = newClock(p, t, sources); err != nil {
		return nil, t.Place.Failf("%w", err).Advise("check the rates and durations")
	}
	for _, s := range sources {
		if err := s.index(tl.clock, tl.ids); err != nil {
			return nil, t.Place.Failf("%w", err)
		}
	}
	if tl.spans, err = spansOf(p, t, byResource, tl.clock); err != nil {
		return nil, err
	}
	if err := tl.checkCount(t); err != nil {
		return nil, err
	}
	tl.survey(t, sources, env)
	if doc.EditRate = tl.rateOf(tl.scale); tl.scale != tl.perUnit || tl.mixed {
		env.Report(rule.EventsFinerRate.At(t.Place, "the times do not all fall on edit units of %s, so they are given at %s", tl.own, doc.EditRate))
	}
	doc.Events = func(yield func(simplescheme.Event, error) bool) { tl.play(ctx, yield) }
	return doc, ctx.Err()
}

func (tl *timeline) checkCount(t *cpl.Track) error {
	left := int64(maxExtra + tl.total)
	for _, s := range tl.spans {
		n := int64(s.source.times.Count(s.heard()))
		if n > left/s.repeats {
			return s.place.Failf("with its repeats, track %s plays more than the limit of %d events beyond those of its files", t.ID.Bare(), maxExtra).Advise("check RepeatCount")
		}
		left -= n * s.repeats
	}
	return nil
}

// survey finds the coarsest unit that holds every time of the result and of the
// sources, and reports the events that never play.
func (tl *timeline) survey(t *cpl.Track, sources []*source, env imf.Env) {
	tl.scale = tl.perUnit
	for _, s := range tl.spans {
		for i := range s.source.times.Overlapping(s.heard()) {
			e := s.source.events[i]
			e.played = true
			part := s.clip(e.Range)
			tl.scale = timebase.GCD(tl.scale, part.Start+s.shift(0))
			tl.scale = timebase.GCD(tl.scale, part.End+s.shift(0))
			if s.repeats > 1 {
				tl.scale = timebase.GCD(tl.scale, s.length())
			}
		}
	}
	var silent rule.Counted[string]
	for _, s := range sources {
		for _, e := range s.events {
			if !e.played {
				silent.Add(e.ID)
			}
		}
	}
	if silent.Count > 0 {
		env.Report(rule.EventsNotPlayed.At(t.Place, "%d of %d events lie outside what the composition plays, starting with %.60q",
			silent.Count, tl.total, silent.First))
	}
}

// play yields the result. It changes nothing that another call could see.
func (tl *timeline) play(ctx context.Context, yield func(simplescheme.Event, error) bool) {
	uses := make([]int, len(tl.ids))
	for _, s := range tl.spans {
		if s.source.times.Count(s.heard()) == 0 {
			continue
		}
		for repeat := range s.repeats {
			for i := range s.source.times.Overlapping(s.heard()) {
				out, err := tl.part(&s, s.source.events[i], repeat, uses)
				if err == nil {
					err = ctx.Err()
				}
				if !yield(out, err) || err != nil {
					return
				}
			}
		}
	}
}

// part returns what one play of a span makes of an event.
func (tl *timeline) part(s *span, e *event, repeat int64, uses []int) (out simplescheme.Event, err error) {
	out = e.Event
	kept := s.clip(e.Range)
	if kept != e.Range && tl.Cut != nil {
		var length *big.Rat
		if kept.End != e.Range.End {
			length = tl.rate.Seconds(kept.End - kept.Start)
		}
		if out, err = tl.Cut(out, tl.head(s.source, e, kept), length); err != nil {
			return simplescheme.Event{}, s.place.Failf("event %.60q cannot be cut here: %w", e.ID, err)
		}
	}
	out.Start = simplescheme.At((kept.Start + s.shift(repeat)) / tl.scale)
	out.End = simplescheme.At((kept.End + s.shift(repeat)) / tl.scale)
	out.ID = e.ID
	if uses[e.slot]++; uses[e.slot] > 1 {
		out.ID, uses[e.slot] = numbered(e.ID, uses[e.slot], func(id string) bool { _, taken := tl.ids[id]; return taken })
	}
	return out, nil
}

// head returns the seconds that are cut from the start of an event. One that has
// no start is measured from time zero.
func (tl *timeline) head(s *source, e *event, kept interval.Range) *big.Rat {
	head := tl.rate.Seconds(kept.Start)
	if start := e.Event.Start.Big(); start != nil {
		began := new(big.Rat).SetInt(start)
		head.Sub(head, began.Mul(began, s.doc.EditRate.Seconds(1)))
	}
	return head
}

// numbered returns id with the first suffix from n on that is free, and that
// number. Different ids never give the same result.
func numbered(id string, n int, taken func(string) bool) (string, int) {
	for ; ; n++ {
		if name := id + "~" + strconv.Itoa(n); !taken(name) {
			return name, n
		}
	}
}
