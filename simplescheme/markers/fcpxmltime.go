package markers

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// This file reads the times of a Final Cut Pro clip: where it starts, how long it
// lasts and how fast it runs.

var fcpTime = pattern(`^(-?\d{1,20})(?:/(\d{1,20}))?s$`)

// time reads an attribute such as "1001/24000s"; one that is absent is 0.
func (f *fcpxml) time(el *etree.Element, attr string) *big.Rat {
	s := strings.TrimSpace(el.SelectAttrValue(attr, "0s"))
	if found := fcpTime().FindStringSubmatch(s); found != nil {
		num, _ := new(big.Int).SetString(found[1], 10)
		den, _ := new(big.Int).SetString(cmp.Or(found[2], "1"), 10)
		if den.Sign() > 0 {
			return new(big.Rat).SetFrac(num, den)
		}
	}
	f.fail(el, "write it like 5s or 1001/24000s", "%s=%.40q is not a time", attr, s)
	return new(big.Rat)
}

// rateOf returns the frame rate of an element's format, if it has one.
func (f *fcpxml) rateOf(el *etree.Element, otherwise imf.Rate) imf.Rate {
	format := f.resources[el.SelectAttrValue("format", "-")]
	if format == nil {
		return otherwise
	}
	frame := f.time(format, "frameDuration")
	if frame.Sign() <= 0 || !frame.Num().IsInt64() || !frame.Denom().IsInt64() {
		return otherwise
	}
	return imf.Rate{Num: frame.Denom().Int64(), Den: frame.Num().Int64()}
}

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
		elapsed := minus(marker, start)
		if elapsed.Sign() >= 0 && elapsed.Cmp(f.time(el, "duration")) < 0 {
			return start
		}
	}
	return hour
}

// retime applies a clip's timeMap to place if it has one steady speed forwards.
// Otherwise it sets place.retimed.
func (f *fcpxml) retime(el *etree.Element, place *fcpPlace) {
	timeMap := el.SelectElement("timeMap")
	if timeMap == nil {
		return
	}
	f.budget -= len(timeMap.Child)
	points := timeMap.SelectElements("timept")
	if len(points) < 2 {
		place.retimed = frozen
		return
	}
	shown, source := f.time(points[0], "time"), f.time(points[0], "value")
	var speed *big.Rat
	for _, p := range points[1:] {
		length := minus(f.time(p, "time"), shown)
		if length.Sign() <= 0 {
			place.retimed = varyingSpeed
			return
		}
		soFar := over(minus(f.time(p, "value"), source), length)
		if speed != nil && soFar.Cmp(speed) != 0 {
			place.retimed = varyingSpeed
			return
		}
		speed = soFar
	}
	switch speed.Sign() {
	case 0:
		place.retimed = frozen
	case -1:
		place.retimed = reversed
	default:
		place.view = f.placed(el, place.view, place.at(shown), source, over(place.scale, speed))
	}
}
