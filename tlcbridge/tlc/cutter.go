package tlc

import (
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// playedSegments returns what cuts play of a track, at the positions of a clock.
func (r *reader) playedSegments(t *Track, plays []cuts.Cut, kind trackKind, to cuts.Clock) ([]Segment, error) {
	c := cutter{
		reader: r,
		source: &cachedTrack{track: withoutInstants(t, kind)},
		from:   cuts.Clock{Rate: t.EditRate, Origin: t.Origin},
		to:     to,
		played: map[*Segment]bool{},
	}
	for _, cut := range plays {
		if err := r.chargeCutWork(1, t.Place); err != nil {
			return nil, err
		}
		if err := c.addCut(cut); err != nil {
			return nil, err
		}
	}
	unplayed := len(t.Segments) - len(c.played)
	if unplayed > 0 && kind.name == labelTracks.name {
		r.tally.Add(rule.TLCNotPlayed, t.Place,
			"the material package does not play %d of the track's segments", unplayed)
	}
	return c.segments, nil
}

// A cutter gathers the parts of a track's segments that one cut after another plays.
type cutter struct {
	*reader
	source   *cachedTrack
	from, to cuts.Clock        // of the source, and of the result
	played   map[*Segment]bool // the segments of the source that some cut plays
	segments []Segment
}

func (c *cutter) addCut(cut cuts.Cut) error {
	earliest := int64(math.MinInt64)
	if len(c.segments) > 0 {
		earliest = c.segments[len(c.segments)-1].end() // in case its end was rounded up
	}
	in, err := unitAt(c.from, new(big.Rat).Sub(cut.Start, cut.Shift))
	if err != nil {
		return cut.Clip.Place().Failf("the place of a cut: %w", err).Advise("correct the file")
	}
	playedPart := cut.Player()
	for _, sp := range c.source.spansFrom(in) {
		if err := c.chargeCutWork(1, sp.Place); err != nil {
			return err
		}
		whole := cuts.Span{Start: c.from.Time(sp.Start)}
		if sp.end < math.MaxInt64 {
			whole.End = c.from.Time(sp.end)
		}
		shown, ok := playedPart(whole)
		if !ok && sp.end > in {
			break // the spans are in order, so the rest are later still
		}
		if !ok {
			continue
		}
		skipped := new(big.Rat).Sub(shown.Start, cut.Shift)
		skipped.Sub(skipped, whole.Start)
		if err := c.addPart(sp.Segment, shown, skipped, earliest); err != nil {
			return err
		}
	}
	return nil
}

// addPart adds the part of s that is shown, which lacks its first skipped seconds.
// It starts no sooner than the position earliest.
func (c *cutter) addPart(s *Segment, shown cuts.Span, skipped *big.Rat, earliest int64) error {
	start, end, err := unitsOf(c.to, shown)
	if err != nil {
		return s.Place.Failf("the place of a segment: %w", err).Advise("correct the file")
	}
	parts, err := c.restart(*s, stretch{
		rate:      c.to.Rate,
		start:     max(start, earliest),
		end:       end,
		labelTime: new(big.Rat),
		startTime: skipped,
	})
	c.segments = append(c.segments, parts...)
	c.played[s] = true
	return err
}

// withoutInstants returns a copy of t in which no segment is an instant. A last one with
// no duration gets an edit unit, or if it is a timecode track's runs on for ever.
func withoutInstants(t *Track, kind trackKind) *Track {
	c := &Track{Segments: slices.Clone(t.Segments)}
	last := t.End()
	for i := range c.Segments {
		s := &c.Segments[i]
		switch {
		case s.length() > 0:
		case s.Start < last:
			s.Duration = new(last - s.Start)
		case kind.name == timecodeTracks.name:
			s.Duration = new(math.MaxInt64 - s.Start)
		default:
			s.Duration = new(int64(1))
		}
	}
	return c
}

// unitAt returns the position of the edit unit in which a time lies.
func unitAt(c cuts.Clock, seconds *big.Rat) (int64, error) {
	position, _, err := c.Rate.Count(new(big.Rat).Add(seconds, c.Rate.Seconds(c.Origin)))
	return position, err
}

// unitsOf returns the edit units that a span touches. An open end is the largest int64.
func unitsOf(c cuts.Clock, s cuts.Span) (start, end int64, err error) {
	start, err = unitAt(c, s.Start)
	if err != nil || s.End == nil {
		return start, math.MaxInt64, err
	}
	end, err = unitAt(c, s.End)
	if c.Time(end).Cmp(s.End) < 0 {
		end = addLength(end, 1)
	}
	return start, end, err
}
