package markers

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file says how the own time of a Final Cut Pro clip relates to that of its
// timeline: where it starts, and how fast it runs.

// startOf returns the own time at which an element begins to play.
func (f *fcpxml) startOf(el *etree.Element, timeline imf.Rate) *big.Rat {
	switch {
	case el.SelectAttr("start") != nil:
		return f.time(el, "start")
	case el.Tag == "transition":
		return f.transitionStart(el, timeline)
	}
	return f.time(el, "tcStart")
}

// durationOf returns how long an element plays. A clip that does not say plays
// to the end of its asset or compound clip.
func (f *fcpxml) durationOf(el *etree.Element) *big.Rat {
	media := f.resources[el.SelectAttrValue("ref", "-")]
	if media == nil || el.SelectAttr("duration") != nil {
		return f.time(el, "duration")
	}
	media = cmp.Or(media.SelectElement("sequence"), media)
	length := f.time(media, "duration")
	skipped := minus(f.time(el, "start"), f.startOf(media, imf.Rate{}))
	if skipped.Sign() > 0 && skipped.Cmp(length) < 0 {
		return minus(length, skipped)
	}
	return length
}

// transitionStart finds the start that a transition does not state. Like a gap
// or a title it counts from an hour, which at the 1001 rates is no whole frame,
// and other programs count from zero. Its first marker tells which.
func (f *fcpxml) transitionStart(el *etree.Element, timeline imf.Rate) *big.Rat {
	hour := big.NewRat(3600, 1)
	children := el.ChildElements()
	i := slices.IndexFunc(children, isMarker)
	if i < 0 {
		return hour
	}
	marker := f.time(children[i], "start")
	starts := []*big.Rat{hour, new(big.Rat)}
	if _, onFrame, _ := timeline.Count(marker); onFrame {
		nearest, _, _ := imf.Rate{Num: 1, Den: 1}.Nearest(3600, timeline)
		oneHourLabel := 3600 * int64(timecode.BaseOf(timeline))
		starts = slices.Insert(starts, 0, timeline.Seconds(nearest), timeline.Seconds(oneHourLabel))
	}
	for _, start := range starts {
		if into := minus(marker, start); into.Sign() >= 0 && into.Cmp(f.time(el, "duration")) < 0 {
			return start
		}
	}
	return hour
}

// retime applies a change to constant speed, and names any other.
func (f *fcpxml) retime(el *etree.Element, s *fcpPlace) {
	timeMap := el.SelectElement("timeMap")
	if timeMap == nil {
		return
	}
	f.budget -= len(timeMap.Child)
	points := timeMap.SelectElements("timept")
	if len(points) < 2 {
		s.retimed = frozen
		return
	}
	shown, source := f.time(points[0], "time"), f.time(points[0], "value")
	var speed *big.Rat
	for _, p := range points[1:] {
		length := minus(f.time(p, "time"), shown)
		if length.Sign() <= 0 {
			s.retimed = varyingSpeed
			return
		}
		soFar := over(minus(f.time(p, "value"), source), length)
		if speed != nil && soFar.Cmp(speed) != 0 {
			s.retimed = varyingSpeed
			return
		}
		speed = soFar
	}
	switch speed.Sign() {
	case 0:
		s.retimed = frozen
	case -1:
		s.retimed = reversed
	default:
		s.view = f.placed(el, s.view, s.at(shown), source, over(s.scale, speed))
	}
}

// conform returns how many seconds a second of a clip takes on a timeline.
func (f *fcpxml) conform(el *etree.Element, timeline imf.Rate) *big.Rat {
	c := el.SelectElement("conform-rate")
	if c == nil || c.SelectAttrValue("scaleEnabled", "1") == "0" {
		return big.NewRat(1, 1)
	}
	media := f.rateOf(el, imf.Rate{})
	if asset := f.resources[el.SelectAttrValue("ref", "")]; asset != nil {
		media = f.rateOf(asset, media)
	}
	if stated, err := imf.ParseRate(c.SelectAttrValue("srcFrameRate", "")); err == nil {
		media = stated
	}
	if !media.Valid() {
		f.fail(c, "give it a srcFrameRate", "the clip is conformed from a rate that is not stated")
		return big.NewRat(1, 1)
	}
	frame, known := conformedFrame(media, timeline)
	if !known {
		f.notes.count(rule.MarkersAssumed, f.doc.Place(c).Line, fmt.Sprintf(
			"clips at %s on a timeline at %s, taken to play at %s, though Final Cut Pro may conform them otherwise",
			media, timeline, new(big.Rat).Inv(frame)))
	}
	return over(frame, media.Seconds(1))
}

// conformedFrame returns the seconds that Final Cut Pro gives to a frame of media
// that it conforms to a timeline, and whether that is known or only likely.
//
// Apple's FCPXML reference has a chart: media whose rate is near the timeline's,
// or near half or twice that, plays frame for frame. Real exports differ from it
// for 23.976, which plays at 24 in projects at 30, 50, 59.94 and 60.
func conformedFrame(media, timeline imf.Rate) (frame *big.Rat, known bool) {
	film := imf.Rate{Num: 24, Den: 1}
	fifty := imf.Rate{Num: 50, Den: 1}
	is23976 := media.Equal(imf.Rate{Num: 24000, Den: 1001})
	isAbove25 := timeline.Compare(imf.Rate{Num: 25, Den: 1}) > 0
	if is23976 && isAbove25 && !timeline.MultipleOf(media) {
		seen := []imf.Rate{{Num: 30, Den: 1}, fifty, {Num: 60000, Den: 1001}, {Num: 60, Den: 1}}
		return film.Seconds(1), timeline.MultipleOf(film) || slices.ContainsFunc(seen, timeline.Equal)
	}
	if timeline.MultipleOf(media) || media.MultipleOf(timeline) {
		return media.Seconds(1), true
	}
	for n := int64(1); n <= 4; n++ {
		for _, ratio := range [...]*big.Rat{big.NewRat(n, 1), big.NewRat(1, n)} {
			frame = times(timeline.Seconds(1), ratio)
			if !isNear(frame, media.Seconds(1), n <= 2) {
				continue
			}
			// The chart has 24 at 25 in a project at 50, but is wrong there for 23.976.
			doubtful := media.Equal(film) && timeline.Equal(fifty)
			return frame, n <= 2 && !doubtful
		}
	}
	return media.Seconds(1), false
}

// isNear reports whether two frames differ by one part in 1000, or, if wide, by
// no more than those of 23.976 and 25 do.
func isNear(a, b *big.Rat, wide bool) bool {
	limit := big.NewRat(1001, 1000)
	if wide {
		limit = big.NewRat(1043, 1000)
	}
	return over(a, b).Cmp(limit) <= 0 && over(b, a).Cmp(limit) <= 0
}
