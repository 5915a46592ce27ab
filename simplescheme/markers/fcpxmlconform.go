package markers

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file follows Final Cut Pro's rate conform, which plays media a little fast or
// slow to fit the rate of a timeline.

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
