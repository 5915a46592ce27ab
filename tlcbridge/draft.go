package tlcbridge

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/tlxrun"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// preferredRate is that of ST 2134 4.3.2.
var preferredRate = imf.Rate{Num: 1_920_000_000, Den: 1}

// maxLanes bounds the labels of one track that may overlap at once.
const maxLanes = 64

// A draft is a track whose positions may still be fractions of its edit unit.
type draft struct {
	track     tlc.Track
	end       int64    // where its segments ended before they became events
	perSecond *big.Rat // edit units in a second
	perCount  *big.Rat // edit units in a count of the document
	pieces    []piece
}

// A piece is a segment before it has its times.
type piece struct {
	segment    *tlc.Segment
	start, end *big.Rat // end is nil for an event that never stops
	runsOn     string
}

// position returns the edit units of the track at so many seconds after a count.
// It skips the steps that would change nothing, as they are slow.
func (d *draft) position(count simplescheme.Count, shift *big.Rat) *big.Rat {
	at := new(big.Rat)
	if n, err := count.Int64(); err == nil {
		at.Num().SetInt64(n) // unlike at.SetInt64, this allocates no denominator
	} else {
		at.SetInt(count.Big())
	}
	isOneToOne := d.perCount.IsInt() && d.perCount.Num().BitLen() == 1 // it is positive, so this means 1
	if !isOneToOne {
		at.Mul(at, d.perCount)
	}
	if shift.Sign() != 0 {
		at.Add(at, new(big.Rat).Mul(shift, d.perSecond))
	}
	if d.track.Origin != 0 {
		at.Add(at, big.NewRat(d.track.Origin, 1))
	}
	return at
}

// rate returns the lowest multiple of the track's rate that makes every position
// whole. If TLC cannot state that, it returns preferredRate and false.
func (d *draft) rate() (imf.Rate, bool) {
	rate := d.track.EditRate
	for _, p := range d.pieces {
		for _, at := range [...]*big.Rat{p.start, p.end} {
			if at == nil || at.IsInt() {
				continue
			}
			seconds := new(big.Rat).Mul(at, d.track.EditRate.Seconds(1))
			finer, ok := timebase.Refine(rate, seconds)
			if !ok || !tlxrun.Usable(finer) {
				return preferredRate, false
			}
			rate = finer
		}
	}
	return rate, true
}

// A rounder turns positions of a draft into whole ones at a track's final rate.
type rounder struct {
	rate  imf.Rate
	scale *big.Rat // nil if the rate is the draft's own
	err   error    // about the latest position that was too large
}

// maxPositionBits leaves room for any length between two positions.
const maxPositionBits = 62

func (r *rounder) floor(at *big.Rat) int64 {
	if r.scale != nil {
		at = new(big.Rat).Mul(at, r.scale)
	}
	n := at.Num()
	if !at.IsInt() {
		n = new(big.Int).Div(n, at.Denom())
	}
	if n.BitLen() > maxPositionBits {
		r.err = imf.Failf("the position %.40s at %s: %w", n.String(), r.rate, imf.ErrOverflow).Advise("move the event")
	}
	return n.Int64()
}

// finish returns the track, and one more for each depth of overlap.
func (d *draft) finish(env imf.Env) ([]*tlc.Track, error) {
	t := d.track
	rate, exact := d.rate()
	if !exact {
		env.Report(rule.TLCRounded.At(imf.Place{},
			"no rate that TLC can state fits every label; their times are rounded down at %s", rate))
	}
	round := rounder{rate: rate}
	if rate != t.EditRate {
		round.scale = new(big.Rat).Quo(t.EditRate.Seconds(1), rate.Seconds(1))
	}
	t.EditRate = rate
	t.Origin = round.floor(big.NewRat(t.Origin, 1))
	slices.SortStableFunc(d.pieces, func(a, b piece) int { return compare(a.start, b.start) })
	t.Segments = slices.Grow(t.Segments, len(d.pieces))
	for _, p := range d.pieces {
		s := *p.segment
		s.Start = round.floor(p.start)
		if p.end != nil {
			s.Duration = new(max(round.floor(p.end)-s.Start, 0))
		}
		t.Segments = append(t.Segments, s)
	}
	if round.err != nil {
		return nil, round.err
	}
	d.restoreOpenEnds(&t)
	changed := rate != d.track.EditRate || t.End() != d.end
	if t.Duration != nil && changed {
		t.Duration = new(max(t.End(), 0))
	}
	return splitOverlaps(t, env)
}

// restoreOpenEnds removes the duration again from the segments that had none, if
// 4.4.2 would then give them all the ends that their events have.
func (d *draft) restoreOpenEnds(t *tlc.Track) {
	removed := map[*tlc.Segment]int64{}
	for i, p := range d.pieces {
		if p.runsOn == "" {
			continue
		}
		s := &t.Segments[i]
		if s.Duration != nil {
			removed[s] = *s.Duration
		}
		s.Duration = nil
		if p.runsOn == zeroDuration {
			s.Duration = new(int64(0))
		}
	}
	trackEnd := t.End()
	allEndThere := true
	for s, length := range removed {
		if s.Start+length != trackEnd {
			allEndThere = false
		}
	}
	if allEndThere {
		return
	}
	for s, length := range removed {
		s.Duration = new(max(length, 1))
	}
}

// follows reports whether s starts when or after another segment ends. One without a
// duration is taken to last one edit unit.
func follows(s, before *tlc.Segment) bool {
	length := int64(1)
	if before.Duration != nil {
		length = max(*before.Duration, 1)
	}
	return s.Start >= before.Start+length
}

func hasOverlaps(segments []tlc.Segment) bool {
	for i := 1; i < len(segments); i++ {
		if !follows(&segments[i], &segments[i-1]) {
			return true
		}
	}
	return false
}

// splitOverlaps moves segments that overlap to further tracks, as 4.4.2 allows none.
func splitOverlaps(t tlc.Track, env imf.Env) ([]*tlc.Track, error) {
	if !hasOverlaps(t.Segments) {
		return []*tlc.Track{&t}, nil
	}
	trackEnd := t.End()
	var lanes []*tlc.Track
	for _, s := range t.Segments {
		if s.Duration == nil || *s.Duration == 0 { // its lane may end sooner
			s.Duration = new(max(trackEnd-s.Start, 1))
		}
		hasRoom := func(lane *tlc.Track) bool { return follows(&s, &lane.Segments[len(lane.Segments)-1]) }
		if i := slices.IndexFunc(lanes, hasRoom); i >= 0 {
			lanes[i].Segments = append(lanes[i].Segments, s)
			continue
		}
		if len(lanes) == maxLanes {
			return nil, imf.
				Failf("more than the limit of %d labels of one track overlap at position %d", maxLanes, s.Start).
				Advise("move or shorten them")
		}
		lane := t
		lane.Segments = []tlc.Segment{s}
		if len(lanes) > 0 {
			lane.ID = 0 // an id is the first lane's alone
		}
		lanes = append(lanes, &lane)
	}
	env.Report(rule.TLCSplit.At(imf.Place{},
		"labels of one track overlap, so they are spread over %d tracks", len(lanes)))
	return lanes, nil
}
