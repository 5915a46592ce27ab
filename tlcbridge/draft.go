package tlcbridge

import (
	"cmp"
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
	track               tlc.Track
	end                 int64    // of the segments, when they became events
	perSecond, perCount *big.Rat // edit units
	pieces              []piece
}

// A piece is a segment before it has its times.
type piece struct {
	segment    *tlc.Segment
	start, end *big.Rat // end is nil for an event that never stops
	runsOn     string
}

func (d *draft) position(count simplescheme.Count, shift *big.Rat) *big.Rat {
	at := new(big.Rat).SetInt(count.Big())
	if !d.perCount.IsInt() || d.perCount.Num().BitLen() != 1 {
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

// rate returns the track's own rate, or the lowest multiple of it that makes
// every position whole, or else false and the finest that will do.
func (d *draft) rate() (imf.Rate, bool) {
	rate := d.track.EditRate
	for _, p := range d.pieces {
		for _, at := range [...]*big.Rat{p.start, p.end} {
			if at == nil || at.IsInt() {
				continue
			}
			seconds := new(big.Rat).Mul(at, d.track.EditRate.Seconds(1))
			var ok bool
			if rate, ok = timebase.Refine(rate, seconds); !ok || !tlxrun.Usable(rate) {
				return preferredRate, false
			}
		}
	}
	return rate, true
}

// finish returns the track, and one more for each depth of overlap.
func (d *draft) finish(env imf.Env) ([]*tlc.Track, error) {
	t := d.track
	rate, exact := d.rate()
	scale := new(big.Rat).Quo(t.EditRate.Seconds(1), rate.Seconds(1))
	var err error
	whole := func(at *big.Rat) int64 {
		if rate != d.track.EditRate {
			at = new(big.Rat).Mul(at, scale)
		}
		n := at.Num()
		if !at.IsInt() {
			n = new(big.Int).Div(n, at.Denom())
		}
		if n.BitLen() > 62 { // so that any length fits too
			err = imf.Failf("the position %.40s at %s: %w", n.String(), rate, imf.ErrOverflow).Advise("move the event")
		}
		return n.Int64()
	}
	if !exact {
		env.Report(rule.TLCRounded.At(imf.Place{}, "no rate that TLC can state fits every label; their times are rounded down at %s", rate))
	}
	t.EditRate, t.Origin = rate, whole(big.NewRat(t.Origin, 1))
	slices.SortStableFunc(d.pieces, func(a, b piece) int {
		if a.start.IsInt() && b.start.IsInt() {
			return a.start.Num().Cmp(b.start.Num())
		}
		return a.start.Cmp(b.start)
	})
	t.Segments = slices.Grow(t.Segments, len(d.pieces))
	for _, p := range d.pieces {
		s := *p.segment
		if s.Start = whole(p.start); p.end != nil {
			s.Duration = new(max(whole(p.end)-s.Start, 0))
		}
		t.Segments = append(t.Segments, s)
	}
	if err != nil {
		return nil, err
	}
	d.runOn(&t)
	if t.Duration != nil && (rate != d.track.EditRate || t.End() != d.end) {
		t.Duration = new(max(t.End(), 0))
	}
	return lanes(t, env)
}

// runOn takes the durations from the segments that had none, if they still end
// where 4.4.2 would have them end.
func (d *draft) runOn(t *tlc.Track) {
	stated := map[int]*int64{}
	for i, p := range d.pieces {
		if s := &t.Segments[i]; p.runsOn != "" {
			if stated[i], s.Duration = s.Duration, nil; p.runsOn == zeroDuration {
				s.Duration = new(int64(0))
			}
		}
	}
	end, all := t.End(), true
	for i, length := range stated {
		all = all && (length == nil || t.Segments[i].Start+*length == end)
	}
	for i, length := range stated {
		if !all && length != nil {
			t.Segments[i].Duration = new(max(*length, 1))
		}
	}
}

// reach is a segment's stated duration, but at least the unit that it starts in.
func reach(s *tlc.Segment) int64 { return max(*cmp.Or(s.Duration, new(int64)), 1) }

func follows(s, before *tlc.Segment) bool { return s.Start >= before.Start+reach(before) }

// lanes moves segments that overlap to further tracks, as 4.4.2 allows none.
func lanes(t tlc.Track, env imf.Env) ([]*tlc.Track, error) {
	all, end, apart := t.Segments, t.End(), true
	for i := 1; i < len(all); i++ {
		apart = apart && follows(&all[i], &all[i-1])
	}
	if apart {
		return []*tlc.Track{&t}, nil
	}
	var tracks []*tlc.Track
	for _, s := range all {
		if s.Duration == nil || *s.Duration == 0 { // its lane may end sooner
			s.Duration = new(max(end-s.Start, 1))
		}
		i := slices.IndexFunc(tracks, func(t *tlc.Track) bool { return follows(&s, &t.Segments[len(t.Segments)-1]) })
		if i < 0 {
			if i = len(tracks); i == maxLanes {
				return nil, imf.Failf("more than the limit of %d labels of one track overlap at position %d", maxLanes, s.Start).Advise("move or shorten them")
			}
			t.Segments = nil
			tracks, t.ID = append(tracks, new(t)), 0
		}
		tracks[i].Segments = append(tracks[i].Segments, s)
	}
	env.Report(rule.TLCSplit.At(imf.Place{}, "labels of one track overlap, so they are spread over %d tracks", len(tracks)))
	return tracks, nil
}
