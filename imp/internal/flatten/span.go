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

// shift returns what to add to a time of the source to get that of the composition, in
// the play numbered repeat, from 0.
func (s *span) shift(repeat int64) int64 { return s.at + repeat*s.length() - s.Start }

// extent returns the range that an event must overlap in order to play.
func (s *span) extent() interval.Range {
	if s.closed {
		return interval.Range{Start: s.Start, End: s.End + 1}
	}
	return s.Range
}

func (s *span) clip(r interval.Range) interval.Range {
	return interval.Range{Start: max(r.Start, s.Start), End: min(r.End, s.End)}
}

// splitBefore divides the plays into those that end before a time of the composition
// and the rest. Either may have none.
func (s span) splitBefore(time int64) (before, rest span) {
	before, rest = s, s
	before.repeats = min(max(time-1-s.at, 0)/s.length(), s.repeats)
	rest.repeats -= before.repeats
	rest.at += before.repeats * s.length()
	return before, rest
}

// continues reports whether s takes up where an earlier span leaves off, both in the
// source and on the composition.
func (s *span) continues(earlier *span) bool {
	bothOnce := s.repeats == 1 && earlier.repeats == 1
	return bothOnce && s.source == earlier.source && s.Start == earlier.End && s.shift(0) == earlier.shift(0)
}

// resourceTicks are the times of a Resource.
type resourceTicks struct {
	start, segmentEnd int64 // on the composition
	entry, length     int64 // in the source
}

func ticksOf(r *cpl.Resource, segment cpl.Segment, grid tickGrid) (t resourceTicks, err error) {
	var errs [4]error
	t.start, errs[0] = grid.ticks(r.Start)
	t.segmentEnd, errs[1] = grid.ticks(new(big.Rat).Add(segment.Start, segment.Duration))
	t.entry, errs[2] = grid.ticks(r.EditRate.Seconds(r.EntryPoint))
	t.length, errs[3] = grid.ticks(r.EditRate.Seconds(r.SourceDuration))
	err = cmp.Or(errs[:]...)
	if err == nil && t.entry+t.length > maxTicks {
		err = imf.ErrOverflow
	}
	if err != nil {
		return t, r.Place.Failf("the Resource's times are too large: %w", err).Advise("check its rate and durations")
	}
	return t, nil
}

// spansOf joins the Resources that continue one another, so that no event is cut
// where nothing is. What runs past the end of its Segment does not play.
func spansOf(p *cpl.Playlist, t *cpl.Track, sources []*source, grid tickGrid) ([]span, error) {
	var spans []span
	var reached int64 // on the composition, by the spans so far
	for i := range t.Resources {
		r := &t.Resources[i]
		ticks, err := ticksOf(r, p.Segments[r.Segment], grid)
		switch {
		case err != nil:
			return nil, err
		case ticks.start < reached:
			return nil, r.Place.Failf("track %s has two Sequences in one Segment", t.ID.Bare()).Advise("remove one")
		case ticks.length == 0 || ticks.start >= ticks.segmentEnd:
			continue
		}
		reached = ticks.start
		add := func(length, repeats int64, closed bool) {
			played := interval.Range{Start: ticks.entry, End: ticks.entry + length}
			spans = appendSpan(spans, span{
				source: sources[i], Range: played, at: reached, repeats: repeats, closed: closed, place: r.Place,
			})
			reached += length * repeats
		}
		// A marker may stand at the very end of its Resource, and is in no other.
		closed := t.Kind == cpl.Markers && r.EntryPoint+r.SourceDuration == r.IntrinsicDuration

		// The first and last plays get spans of their own, as they may join a neighbour.
		whole := min(r.RepeatCount, (ticks.segmentEnd-ticks.start)/ticks.length)
		first := min(whole, 1)
		last := min(whole-first, 1)
		add(ticks.length, first, closed)
		add(ticks.length, whole-first-last, closed)
		add(ticks.length, last, closed)
		if whole < r.RepeatCount && reached < ticks.segmentEnd {
			add(ticks.segmentEnd-reached, 1, false)
		}
	}
	return spans, nil
}

// appendSpan lengthens the last of the spans instead, if s continues it.
func appendSpan(spans []span, s span) []span {
	if s.repeats == 0 {
		return spans
	}
	if last := len(spans) - 1; last >= 0 && s.continues(&spans[last]) {
		spans[last].End = s.End
		return spans
	}
	return append(spans, s)
}
