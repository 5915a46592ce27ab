package flatten

import (
	"cmp"
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
)

// A span plays a range of a source without a break, once or several times over.
type span struct {
	source *source
	interval.Range
	at      int64 // where on the composition it first starts
	repeats int64
	closed  bool // an instant at End plays too
	place   imf.Place
}

func (s *span) length() int64 { return s.End - s.Start }

// shift turns a time of the source into one of the composition.
func (s *span) shift(repeat int64) int64 { return s.at + repeat*s.length() - s.Start }

// heard returns the range that an event must overlap in order to play.
func (s *span) heard() interval.Range {
	if s.closed {
		return interval.Range{Start: s.Start, End: s.End + 1}
	}
	return s.Range
}

func (s *span) clip(r interval.Range) interval.Range {
	return interval.Range{Start: max(r.Start, s.Start), End: min(r.End, s.End)}
}

// spansOf joins the Resources that continue one another, so that no event is cut
// where nothing is. What runs past the end of its Segment does not play.
func spansOf(p *cpl.Playlist, t *cpl.Track, sources []*source, c clock) ([]span, error) {
	var spans []span
	var reached int64
	for i, r := range t.Resources {
		segment := p.Segments[r.Segment]
		at, atErr := c.ticks(r.Start)
		stop, stopErr := c.ticks(new(big.Rat).Add(segment.Start, segment.Duration))
		in, inErr := c.ticks(r.EditRate.Seconds(r.EntryPoint))
		length, lengthErr := c.ticks(r.EditRate.Seconds(r.SourceDuration))
		switch err := cmp.Or(atErr, stopErr, inErr, lengthErr); {
		case err != nil || in+length > maxTicks:
			return nil, r.Place.Failf("the Resource's times are too large: %w", cmp.Or(err, imf.ErrOverflow)).Advise("check its rate and durations")
		case at < reached:
			return nil, r.Place.Failf("track %s has two Sequences in one Segment", t.ID.Bare()).Advise("remove one")
		case length == 0 || at >= stop:
			continue
		}
		// A marker may stand at the very end of its Resource, and is in no other.
		closed := t.Kind == cpl.Markers && r.EntryPoint+r.SourceDuration == r.IntrinsicDuration
		add := func(length, repeats int64, closed bool) {
			spans = join(spans, span{sources[i], interval.Range{Start: in, End: in + length}, at, repeats, closed, r.Place})
			at += length * repeats
		}
		// The first and last plays stand apart, as they may join a neighbour.
		whole := min(r.RepeatCount, (stop-at)/length)
		add(length, min(whole, 1), closed)
		add(length, max(whole-2, 0), closed)
		add(length, min(max(whole-1, 0), 1), closed)
		if whole < r.RepeatCount && at < stop {
			add(stop-at, 1, false)
		}
		reached = at
	}
	return spans, nil
}

func join(spans []span, s span) []span {
	if s.repeats == 0 {
		return spans
	}
	if n := len(spans); n > 0 && s.repeats == 1 {
		if last := &spans[n-1]; last.repeats == 1 && last.source == s.source && last.End == s.Start && last.shift(0) == s.shift(0) {
			last.End = s.End
			return spans
		}
	}
	return append(spans, s)
}
