package markers

import (
	"cmp"
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// This file follows the clips of an xmeml sequence onto the project's timeline.

func (x *xmeml) sequence(el *etree.Element, place xmemlPlace) {
	place.depth++
	if place.depth > source.MaxDepth {
		x.fail(el, "flatten them", "sequences are nested past the limit of %d, or one contains itself", source.MaxDepth)
	}
	x.markers(el, place)
	media := el.SelectElement("media")
	if media == nil || !x.spend(media, len(media.Child)) {
		return
	}
	for essence := range media.ChildElementsSeq() {
		if !x.spend(essence, len(essence.Child)) {
			return
		}
		for _, track := range essence.SelectElements("track") {
			x.track(track, place)
		}
	}
}

func (x *xmeml) track(track *etree.Element, place xmemlPlace) {
	if !x.spend(track, len(track.Child)) {
		return
	}
	items := track.ChildElements()
	transition := func(i int, tag string) *big.Rat {
		if i < 0 || i >= len(items) || items[i].Tag != "transitionitem" {
			return nil
		}
		return x.time(items[i], tag, place.rate)
	}
	for i, item := range items {
		isClip := item.Tag == "clipitem" || item.Tag == "generatoritem"
		if !x.spend(item, len(item.Child)) || !isClip || isEmptyClip(item) {
			continue
		}
		// A clip under a transition gives -1, and plays through all of it.
		start := cmp.Or(x.time(item, "start", place.rate), transition(i-1, "start"))
		end := cmp.Or(x.time(item, "end", place.rate), transition(i+1, "end"))
		x.clip(item, start, end, place)
	}
}

func isEmptyClip(item *etree.Element) bool {
	return item.SelectElement("marker") == nil && item.SelectElement("sequence") == nil
}

// clip walks a clip that plays from start to end of the sequence around it.
func (x *xmeml) clip(el *etree.Element, start, end *big.Rat, outer xmemlPlace) {
	inner := outer
	inner.rate = x.clipRate(el, start, end, outer.rate)
	in := cmp.Or(x.time(el, "in", inner.rate), new(big.Rat))
	out := x.time(el, "out", inner.rate)
	if start == nil && end != nil && out != nil {
		start = minus(end, minus(out, in))
	}
	if start == nil {
		x.fail(el, "export the sequence again", "the clip has no start on its sequence")
		return
	}
	if end == nil && out != nil {
		end = plus(start, minus(out, in))
	}
	speed, change := x.speedOf(el)
	inner.retimed = cmp.Or(outer.retimed, change)
	inner.otherSpeed = outer.otherSpeed || speed.Cmp(big.NewRat(1, 1)) != 0

	// <in> counts frames as they play, so the media starts at in × speed.
	var err error
	inner.view, err = outer.placed(outer.at(start), times(in, speed), over(outer.scale, speed))
	if err != nil {
		x.failWith(el, err)
		return
	}
	if end != nil {
		inner.view = inner.within(outer.at(start), times(outer.scale, minus(end, start)))
	}
	x.markers(el, inner)
	if nested := el.SelectElement("sequence"); nested != nil {
		nested = x.resolve(nested)
		inner.rate = x.rateOf(nested, inner.rate)
		x.sequence(nested, inner)
	}
}

// clipRate returns the rate of a clip's frame numbers. Some programs name the
// rate of the media, but count at that of the sequence.
func (x *xmeml) clipRate(el *etree.Element, start, end *big.Rat, sequence imf.Rate) imf.Rate {
	in, out := x.time(el, "in", sequence), x.time(el, "out", sequence)
	hasAllTimes := start != nil && end != nil && in != nil && out != nil
	if hasAllTimes && minus(out, in).Cmp(minus(end, start)) == 0 {
		return sequence
	}
	return x.rateOf(el, sequence)
}

// speedOf returns a clip's steady speed, or 1 and the reason that it has none.
func (x *xmeml) speedOf(clip *etree.Element) (*big.Rat, speedChange) {
	normal := big.NewRat(1, 1)
	speed := normal
	for _, filter := range clip.SelectElements("filter") {
		effect := filter.SelectElement("effect")
		if childText(effect, "effectid") != "timeremap" || !x.spend(effect, len(effect.Child)) {
			continue
		}
		for _, parameter := range effect.SelectElements("parameter") {
			id := childText(parameter, "parameterid")
			isSet := isTrue(childText(parameter, "value"))
			switch {
			case id == "variablespeed" && isSet:
				return normal, varyingSpeed
			case id == "reverse" && isSet:
				return normal, reversed
			case id == "speed":
				percent := big.NewRat(100, 1)
				speed = over(cmp.Or(x.number(parameter, "value"), percent), percent)
			}
		}
	}
	switch speed.Sign() {
	case 0:
		return normal, frozen
	case -1:
		return normal, reversed
	}
	return speed, ""
}
