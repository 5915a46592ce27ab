package markers

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// auxiliaryReel stands for any source that has no reel name.
const auxiliaryReel = "AX"

func (c *edlCut) shots(r *reading) []Shot {
	var shots []Shot
	type eventWithShot struct {
		*edlEvent
		shot Shot
	}
	previous := map[int]eventWithShot{} // the last event of each layer
	for _, v := range c.events {
		var shot Shot
		if !v.isBlack() {
			shot = c.shotOf(v, r)
			shots = append(shots, shot)
		}
		from := previous[v.layer]
		followsPicture := from.edlEvent != nil && !from.isBlack()
		if v.isTransition && followsPicture && from.shot.End == r.record(v.mark).start {
			shots = append(shots, c.outgoing(from.shot, v, r.record(v.mark), r.editRate))
		}
		previous[v.layer] = eventWithShot{v, shot}
	}
	return shots
}

func (c *edlCut) shotOf(v *edlEvent, r *reading) Shot {
	at := r.record(v.mark)
	s := Shot{
		Start: at.start, End: at.end, Layer: v.layer, Event: v.number,
		Reel: v.reel, Clip: v.clip, File: v.file,
		SourceRate: r.labelRate, Place: imf.Place{File: c.src.Name, Line: v.line},
	}
	if strings.EqualFold(v.reel, auxiliaryReel) {
		s.Reel = ""
	}
	drop := cmp.Or(v.counting, countingOf(r.drop)) == DropFrame
	base := timecode.BaseOf(s.SourceRate)
	in, inErr := timecode.ParseAs(v.sourceIn, base, drop)
	out, outErr := timecode.ParseAs(v.sourceOut, base, drop)
	if cmp.Or(inErr, outErr) != nil {
		c.notes.count(rule.CutSourceUnknown, v.line,
			"shots labelled by name only, since their source timecodes do not exist at the rate "+s.SourceRate.String())
		return s
	}
	s.Source = in
	played, _, _ := r.editRate.Nearest(at.end-at.start, s.SourceRate)
	switch {
	case v.varies:
		c.notes.count(rule.CutSourceUnknown, v.line,
			"shots with a timecode on their first frame only, since their speed varies")
	case v.motion != "":
		c.applyMotion(&s, v)
	case in.Add(played) == out:
		s.Speed = normalSpeed
	default:
		c.notes.count(rule.CutSourceUnknown, v.line,
			"shots with a timecode on their first frame only, "+
				"since source and record differ in length and no speed is given")
	}
	return s
}

// applyMotion gives a shot the speed of its M2 line.
func (c *edlCut) applyMotion(s *Shot, v *edlEvent) {
	stated, _ := new(big.Rat).SetString(v.motion) // edlMotion has checked it
	base := s.Source.Base
	if stated.Sign() < 0 { // the event's own times may be in either order
		s.Source, _ = timecode.ParseAs(v.motionStart, base, s.Source.Drop)
	}
	speed, exact := speedOfMotion(stated, base, s.SourceRate)
	s.Speed = speed
	switch {
	case s.Source.Base == 0 || !storable(s.Speed, s.SourceRate):
		s.Speed = nil
		c.notes.count(rule.CutSourceUnknown, v.line,
			"shots that lack timecodes, since their M2 line cannot be followed")
	case !exact:
		c.notes.count(rule.CutSourceInexact, v.line,
			"shots whose speed the EDL has rounded, so that a timecode after the first may be off")
	}
}

// speedOfMotion turns the frames a second of an M2 line, which have one decimal, into
// a speed. It is exact if a simple fraction rounds to that figure, at the base or at
// the rate: some programs call normal speed 30, and some 29.97.
func speedOfMotion(stated *big.Rat, base int64, rate imf.Rate) (speed *big.Rat, exact bool) {
	nominal := big.NewRat(base, 1)
	actual := big.NewRat(rate.Num, rate.Den)
	rounding := big.NewRat(1, 20)
	speed = over(stated, nominal)
	for _, parts := range []int64{1, 2, 3, 4, 5, 10} {
		simple := nearestFraction(speed, parts)
		if isWithin(times(simple, nominal), stated, rounding) || isWithin(times(simple, actual), stated, rounding) {
			return simple, true
		}
	}
	return speed, false
}

// outgoing returns the part of a shot that plays on under the transition to v.
func (c *edlCut) outgoing(before Shot, v *edlEvent, r record, rate imf.Rate) Shot {
	s := before
	length, _, _ := s.SourceRate.Nearest(v.frames, rate)
	s.Start, s.End = r.start, min(r.start+length, r.end)
	s.Mixed = true
	s.Event = v.number
	if v.frames == 0 {
		c.notes.count(rule.CutSourceUnknown, v.line,
			"transitions of no stated length, whose outgoing source has no label")
	}
	switch {
	case before.End == before.Start: // the usual line of no length, which has the timecode already
	case s.Speed == nil:
		s.Source = timecode.Timecode{}
	default:
		played := times(new(big.Rat).Abs(s.Speed), rate.Seconds(before.End-before.Start))
		frames, exact, _ := s.SourceRate.Count(played)
		s.Source = s.Source.Add(frames * int64(s.Speed.Sign()))
		if !exact {
			c.notes.count(rule.CutSourceInexact, v.line, noteInsideFrame)
		}
	}
	return s
}

const noteInsideFrame = "shots that start inside a source frame, so that a later timecode may be one frame early"
