package tlc

import (
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// A stretch is the place on a track for a part of a segment. Its times are seconds
// since the items of the label began a step together.
type stretch struct {
	rate       imf.Rate
	start, end int64    // in edit units; an open end is the largest int64
	labelTime  *big.Rat // at which the label's values are current
	startTime  *big.Rat // of the first edit unit
}

// restart returns segments that give each edit unit of a stretch the label that
// is current when it begins. A segment starts every step afresh, so if the stretch
// starts inside a step, another begins wherever counting afresh would fall behind.
func (r *reader) restart(s Segment, st stretch) ([]Segment, error) {
	var parts []Segment
	start, from := st.start, st.startTime
	for start < st.end {
		if err := r.chargeCutWork(segmentWork+len(valueOf(s.Label).Items), s.Place); err != nil {
			return nil, err
		}
		part := s
		part.Start = start
		part.Duration = nil
		end, err := r.keepsCountUntil(&s, st, start, from)
		if err != nil {
			return nil, err
		}
		var length *big.Rat
		if end < math.MaxInt64 {
			part.Duration = new(end - start)
			length = st.rate.Seconds(end - start)
		}
		part.Label, err = s.Label.Between(st.labelTime, from, length)
		if err != nil {
			return nil, s.Place.Failf("%w", err).Advise("correct the label")
		}
		parts = append(parts, part)
		from = new(big.Rat).Add(from, st.rate.Seconds(end-start))
		start = end
	}
	return parts, nil
}

// keepsCountUntil returns the first position at which a segment that begins at
// start, whose time is from, would be behind the label, or the stretch's end.
func (r *reader) keepsCountUntil(s *Segment, st stretch, start int64, from *big.Rat) (int64, error) {
	// An item whose step begins with the segment never falls behind.
	var rates []imf.Rate
	for _, item := range valueOf(s.Label).Items {
		_, onStep, err := RateOf(item).Count(from)
		if err == nil && !onStep {
			rates = append(rates, RateOf(item))
		}
	}
	if len(rates) == 0 {
		return st.end, nil
	}
	position := start
	for {
		if err := r.chargeCutWork(len(rates), s.Place); err != nil {
			return 0, err
		}
		now := new(big.Rat).Add(from, st.rate.Seconds(position-start))
		wait := int64(math.MaxInt64)
		for _, rate := range rates {
			wait = min(wait, unitsToStep(rate, now, st.rate))
		}
		position = addLength(position, wait)
		if position >= st.end {
			break
		}
		elapsed := st.rate.Seconds(position - start)
		if slices.ContainsFunc(rates, func(rate imf.Rate) bool { return fallsBehind(rate, from, elapsed) }) {
			return position, nil
		}
		if s.Label.stepsAt(elapsed) { // from here the pattern repeats
			break
		}
	}
	return st.end, nil
}

// unitsToStep returns how many edit units after a time an item has taken its next step.
func unitsToStep(item imf.Rate, now *big.Rat, track imf.Rate) int64 {
	steps, _, _ := item.Count(now)
	before := new(big.Rat).Sub(now, item.Seconds(addLength(steps, 1)))
	units, _, _ := track.Count(before) // negative, so this rounds away from now
	return max(-units, 1)
}

// fallsBehind reports whether counting afresh at from misses a step by the time
// that so many seconds have elapsed.
func fallsBehind(item imf.Rate, from, elapsed *big.Rat) bool {
	before, _, _ := item.Count(from)
	after, _, _ := item.Count(new(big.Rat).Add(from, elapsed))
	afresh, _, _ := item.Count(elapsed)
	return afresh != after-before
}
