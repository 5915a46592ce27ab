package flatten

import (
	"context"
	"math/big"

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

// A timeline is a track that is ready to be played any number of times.
type timeline struct {
	Options
	tickGrid
	track   *cpl.Track
	sources []*source
	total   int // events in the sources
	ids     *eventIDs
	spans   []span
	unit    int64 // ticks in an edit unit of the result

	wanted      interval.Range // of the composition, with both its ends; what plays elsewhere is left out
	playsBefore []int32        // by the number of an id, its plays before the first span; nil for none
}

// newTimeline indexes the sources of a track, which byResource gives for each Resource.
func newTimeline(p *cpl.Playlist, t *cpl.Track, sources, byResource []*source, opt Options) (*timeline, error) {
	grid, err := newTickGrid(p, t, sources)
	if err != nil {
		return nil, t.Place.Failf("%w", err).Advise("check the rates and durations")
	}
	tl := &timeline{Options: opt, tickGrid: grid, track: t, sources: sources, wanted: interval.Range{End: forever}}
	for _, s := range sources {
		tl.total += s.packed.count
	}
	tl.ids = newEventIDs(sources)
	for _, s := range sources {
		if err := s.index(grid, tl.ids); err != nil {
			return nil, t.Place.Failf("%w", err)
		}
	}
	tl.ids.finish()
	if tl.spans, err = spansOf(p, t, byResource, grid); err != nil {
		return nil, err
	}
	if err := tl.checkCount(); err != nil {
		return nil, err
	}
	tl.unit = tl.coarsestUnit()
	return tl, nil
}

// checkCount refuses a track that plays too many events, without playing them.
func (tl *timeline) checkCount() error {
	const tooMany = "with its repeats, track %s plays more than the limit of %d events beyond those of its files"
	left := int64(maxExtra + tl.total)
	for _, s := range tl.spans {
		n := int64(s.source.times.Count(s.extent()))
		if n > left/s.repeats {
			return s.place.Failf(tooMany, tl.track.ID.Bare(), maxExtra).Advise("check RepeatCount")
		}
		left -= n * s.repeats
	}
	return nil
}

// coarsestUnit returns the longest unit, in ticks, in which every time of the result and
// of the sources is a whole number.
func (tl *timeline) coarsestUnit() int64 {
	unit := tl.perUnit
	for _, s := range tl.spans {
		if unit == 1 {
			break
		}
		for i := range s.source.times.Overlapping(s.extent()) {
			part := s.clip(s.source.events[i].Range)
			unit = timebase.GCD(unit, part.Start+s.shift(0))
			unit = timebase.GCD(unit, part.End+s.shift(0))
			if s.repeats > 1 {
				unit = timebase.GCD(unit, s.length())
			}
		}
	}
	return unit
}

// reportUnplayed tells of the events that never play.
func (tl *timeline) reportUnplayed(env imf.Env) {
	var unplayed rule.Counted[sourceEvent]
	for e, plays := range countPlays(tl.sources, tl.spans) {
		if plays == 0 {
			unplayed.Add(e)
		}
	}
	if unplayed.Count == 0 {
		return
	}
	first := unplayed.First.source.packed.bare(unplayed.First.event.record)
	env.Report(rule.EventsNotPlayed.At(tl.track.Place,
		"%d of %d events lie outside what the composition plays, starting with %.60q",
		unplayed.Count, tl.total, first.ID))
}

// play yields the events as they play. It does not change the timeline, so it can be
// called again.
func (tl *timeline) play(ctx context.Context, yield func(simplescheme.Event, error) bool) {
	plays := make([]int32, tl.ids.count)
	copy(plays, tl.playsBefore)
	var buffer simplescheme.Fields
	for _, s := range tl.spans {
		if s.source.times.Count(s.extent()) == 0 {
			continue
		}
		for repeat := range s.repeats {
			for i := range s.source.times.Overlapping(s.extent()) {
				e := &s.source.events[i]
				plays[e.id]++
				kept := s.clip(e.Range)
				shift := s.shift(repeat)
				if kept.End+shift < tl.wanted.Start || kept.Start+shift > tl.wanted.End {
					continue
				}
				whole := s.source.unpack(e, buffer)
				if tl.ReuseFields {
					buffer = whole.Fields
				}
				out, err := tl.part(&s, e, whole, shift)
				out.ID = tl.ids.ofPlay(whole.ID, int(plays[e.id]))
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

// part returns what one play of a span makes of an event, which unpacks to whole.
func (tl *timeline) part(s *span, e *event, whole simplescheme.Event, shift int64) (out simplescheme.Event, err error) {
	out = whole
	kept := s.clip(e.Range)
	if kept != e.Range && tl.Cut != nil {
		var length *big.Rat
		if kept.End != e.End {
			length = tl.rate.Seconds(kept.End - kept.Start)
		}
		if out, err = tl.Cut(out, tl.head(s.source, out.Start, kept), length); err != nil {
			return simplescheme.Event{}, s.place.Failf("event %.60q cannot be cut here: %w", whole.ID, err)
		}
	}
	out.Start = simplescheme.At((kept.Start + shift) / tl.unit)
	out.End = simplescheme.At((kept.End + shift) / tl.unit)
	return out, nil
}

// head returns the seconds that are cut from the start of an event. One that has
// no start is measured from time zero.
func (tl *timeline) head(s *source, start simplescheme.Count, kept interval.Range) *big.Rat {
	head := tl.rate.Seconds(kept.Start)
	if !start.IsSet() {
		return head
	}
	began := new(big.Rat).SetInt(start.Big())
	began.Mul(began, s.doc.EditRate.Seconds(1))
	return head.Sub(head, began)
}
