package markers

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// maxWalked bounds the items that are looked at. One that is nested beside a
// transition is looked at again for each level.
const maxWalked = 1 << 17

// An otioCut is the state of reading the picture of an OpenTimelineIO timeline.
type otioCut struct {
	otioWalk
	found  []Shot // one for each mark, without its place on the timeline
	layers int
	walked int
}

// An otioLayer is how an item appears on the timeline, and what its shots inherit.
type otioLayer struct {
	view
	number int  // of its track, from 1; 0 for the timeline and its stack
	mixed  bool // it plays in a transition, beyond its own range
}

func (c *otioCut) readClips() error {
	root, err := c.openTimeline()
	if err != nil {
		return err
	}
	zero := new(big.Rat)
	if err := c.walk(root, otioLayer{view: viewFrom(zero)}, zero, nil); err != nil {
		return err
	}
	c.noteRecordTimes(root)
	return nil
}

func (c *otioCut) shots(r *reading) []Shot {
	counting := cmp.Or(c.opt.Counting, countingOf(r.origin.Drop || c.opt.Timeline.Start.Drop))
	for i := range c.found {
		s := &c.found[i]
		at := r.record(i)
		s.Start, s.End = at.start, at.end
		// OTIO has only frame counts, and at 29.97 there are two ways to label one.
		mayDrop := canDropFrames(s.Source.Base) && s.SourceRate.Num%s.SourceRate.Den != 0
		if !mayDrop {
			continue
		}
		s.Source.Drop = counting == DropFrame
		if c.opt.Counting == "" {
			c.notes.count(rule.CutSourceAssumed, s.Place.Line,
				"shots whose source timecode was taken to be "+string(counting)+", like that of the timeline")
		}
	}
	return c.found
}

// walk finds the shots of an item that begins at a time of its parent. If handle
// is set, only that range of the parent's time is wanted, which lies outside
// the item's own and plays in a transition.
func (c *otioCut) walk(it *otioItem, parent otioLayer, position *big.Rat, handle *otioRange) error {
	if it.disabled || it.schema == "Track" && it.kind == "Audio" {
		return nil
	}
	c.walked++
	if c.walked > maxWalked {
		return c.errorf(it.line, "the cut's items are past the limit of %d", maxWalked).
			Advise("flatten its nested clips")
	}
	own := parent
	at := parent.at(position)
	if own.number == 0 && it.schema != "Timeline" && it.schema != "Stack" {
		c.layers++
		own.number = c.layers
	}
	switch {
	case handle != nil:
		own.view = own.within(parent.at(handle.start.seconds), times(parent.scale, handle.length.seconds))
		own.mixed = true
	case it.keepsRecordTime():
		c.recordTimes = true
	case it.trimmed != nil:
		own.view = own.within(at, times(parent.scale, it.plays.length.seconds))
	}
	if own.from != nil && own.from.Cmp(own.to) >= 0 {
		return nil
	}
	speed := it.overallSpeed()
	switch {
	case it.schema == "Clip":
		return c.clip(it, own, at, speed)
	case len(it.children) == 0:
		return nil
	case speed == nil || speed.Sign() <= 0:
		c.notes.count(rule.CutSourceUnknown, it.line,
			"nested timelines without labels, since they are frozen, reversed or vary in speed")
		return nil
	}
	var err error
	if own.view, err = own.placed(at, it.plays.start.seconds, over(parent.scale, speed)); err != nil {
		return c.at(it.line, err)
	}
	return c.children(it, own)
}

func (c *otioCut) children(it *otioItem, own otioLayer) error {
	position := new(big.Rat)
	for i, child := range it.children {
		var err error
		if child.schema == "Transition" && it.schema == "Track" {
			err = c.transition(it.children, i, own, position)
		} else {
			err = c.walk(child, own, position, nil)
		}
		if err != nil {
			return err
		}
		if it.schema == "Track" {
			position = plus(position, child.plays.length.seconds)
		}
	}
	return nil
}

// transition adds what the neighbours of items[i] play beyond the cut between
// them: the next item begins before the cut, and the previous one ends after it.
func (c *otioCut) transition(items []*otioItem, i int, track otioLayer, cut *big.Rat) error {
	before, after := items[i].inOffset, items[i].outOffset
	if i+1 < len(items) && before.seconds != nil {
		head := &otioRange{start: otioTime{seconds: minus(cut, before.seconds)}, length: before}
		if err := c.walk(items[i+1], track, cut, head); err != nil {
			return err
		}
	}
	if i == 0 || after.seconds == nil {
		return nil
	}
	previous := items[i-1]
	tail := &otioRange{start: otioTime{seconds: cut}, length: after}
	return c.walk(previous, track, minus(cut, previous.plays.length.seconds), tail)
}

// overallSpeed returns the product of an item's constant speeds, or nil if one
// varies.
func (it *otioItem) overallSpeed() *big.Rat {
	speed := normalSpeed
	for _, effect := range it.effects {
		switch {
		case effect.speed == nil && effect.schema == "TimeEffect":
			return nil
		case speed.Num().BitLen()+speed.Denom().BitLen() > maxTimeBits:
			return nil
		case effect.speed != nil:
			speed = times(speed, effect.speed)
		}
	}
	return speed
}

// clip adds the part of a clip that is seen, whose range begins at a time of the
// project. It has the frames that begin inside that part.
func (c *otioCut) clip(it *otioItem, seen otioLayer, at, speed *big.Rat) error {
	media := cmp.Or(it.reference, &otioItem{})
	if media.schema == "GeneratorReference" { // black, bars or a title
		return nil
	}
	first, firstErr := frameFrom(c.project.rate, seen.from)
	end, endErr := frameFrom(c.project.rate, seen.to)
	if err := cmp.Or(firstErr, endErr); err != nil {
		return c.at(it.line, err)
	}
	if first == end {
		return nil
	}
	s := Shot{
		Layer:      seen.number,
		Mixed:      seen.mixed,
		Reel:       c.sourceName(it.line, it.reel),
		Clip:       c.sourceName(it.line, cmp.Or(it.name, media.name)),
		File:       c.sourceName(it.line, media.url),
		SourceRate: it.sourceRate(),
		Place:      imf.Place{File: c.src.Name, Line: it.line},
	}
	if s.Reel == auxiliaryReel {
		s.Reel = ""
	} else if slices.Contains(blackReels, s.Reel) {
		return nil
	}
	from := c.project.rate.Seconds(first)
	if speed == nil {
		c.notes.count(rule.CutSourceUnknown, it.line, "shots labelled by name only, since their speed varies")
	} else {
		speed = over(speed, seen.scale)
		skipped := times(speed, minus(from, at))
		c.setSource(&s, plus(it.plays.start.seconds, skipped), speed)
	}
	c.found = append(c.found, s)
	return c.addSeen(mark{line: it.line}, viewFrom(new(big.Rat)), from, c.project.rate.Seconds(end-first))
}

// frameFrom returns the first frame that begins at or after a time.
func frameFrom(rate imf.Rate, t *big.Rat) (int64, error) {
	almostFrame := times(rate.Seconds(1), minus(big.NewRat(1, 1), floatSlack))
	n, _, err := rate.Count(plus(t, almostFrame))
	return n, err
}

// sourceRate returns the rate of a clip's media. A clip's own range is often in
// the rate of the timeline.
func (it *otioItem) sourceRate() imf.Rate {
	own := it.plays.start.rate
	if it.available != nil && timecode.BaseOf(it.available.start.rate) != timecode.BaseOf(own) {
		return it.available.start.rate
	}
	return own
}

// setSource gives a shot the timecode of a time in its media, and its speed.
func (c *otioCut) setSource(s *Shot, start, speed *big.Rat) {
	line := s.Place.Line
	frame := s.SourceRate.Seconds(1)
	slack := times(frame, floatSlack)
	n, _, err := s.SourceRate.Count(plus(start, slack))
	simple := simpleFraction(speed)
	source := timecode.Timecode{Frames: n, Base: timecode.BaseOf(s.SourceRate)}
	if err != nil || n < 0 || source.Base > maxSourceBase || !storable(simple, s.SourceRate) {
		c.notes.count(rule.CutSourceUnknown, line,
			"shots labelled by name only, since no timecode fits their start, rate and speed")
		return
	}
	s.Source, s.Speed = source, simple
	perFrame := over(times(simple, c.project.rate.Seconds(1)), frame)
	switch {
	case !isWithin(simple, speed, speedTolerance):
		c.notes.count(rule.CutSourceInexact, line,
			"shots whose speed was rounded to a thousandth, so that a timecode after the first may be off")
	case !perFrame.IsInt() && !isWithin(start, s.SourceRate.Seconds(n), slack):
		c.notes.count(rule.CutSourceInexact, line, noteInsideFrame)
	}
	if speed.Sign() < 0 {
		c.notes.count(rule.CutSourceAssumed, line,
			"reversed shots, taken to run back from the start of their source_range")
	}
}

// maxSourceBase is the highest base that is taken for that of a picture.
const maxSourceBase = 1000

// speedTolerance is how far a float may be from the fraction that it stands for.
var speedTolerance = big.NewRat(1, 10_000_000)

// simpleFraction returns the fraction that a speed stands for, such as 1/3, or
// else the nearest thousandth.
func simpleFraction(speed *big.Rat) *big.Rat {
	const finest = 1000
	for parts := int64(1); parts < finest; parts++ {
		if f := nearestFraction(speed, parts); isWithin(f, speed, speedTolerance) {
			return f
		}
	}
	return nearestFraction(speed, finest)
}
