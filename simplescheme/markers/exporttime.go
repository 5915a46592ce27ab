package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file fits the times of events to what a format can hold.

// fitTimes gives an event times that the format can hold. It reports false if the
// event lies wholly outside them.
func (x *export) fitTimes(it *exportEvent) bool {
	retimed := func(what string) { x.notes.count(rule.MarkersRetimed, 0, what) }
	startsBefore := it.noStart || it.start < x.min
	tooEarly := !it.noEnd && (it.end < x.min || it.end == x.min && startsBefore)
	tooLate := !it.noStart && it.start > x.max
	if tooEarly || tooLate {
		return false
	}
	if !it.noStart && it.start < x.min {
		retimed("events that start too early for the format, and were cut")
		it.start, it.noStart = x.min, x.keepOpen
	}
	if !it.noEnd && it.end > x.max {
		retimed("events that end too late for the format, and were taken to have no end")
		it.end, it.noEnd = x.max, true
	}
	if x.keepOpen {
		return true
	}
	if it.noStart {
		retimed("events with no start, written from time zero")
		it.start = 0
		if !it.noEnd {
			it.start = min(0, it.end-1)
		}
	}
	if it.noEnd {
		retimed("events with no end, written up to the end of the composition or of the last event")
		it.end = x.openEnd(it.start)
	}
	if x.cues && it.end-it.start <= x.oneUnit() {
		x.lengthenPoint(it)
	}
	return true
}

// openEnd returns where an event with no end is cut off: at the end of the
// composition, or else of the last event, but after its own start.
func (x *export) openEnd(start int64) int64 {
	end, _, err := x.opt.Timeline.Rate.Nearest(x.opt.Timeline.Duration, x.rate)
	if err != nil || end <= start {
		end = x.last
	}
	return min(max(end, start+x.oneUnit()), x.max)
}

// oneUnit returns the length of one of the document's edit units, rounded up.
func (x *export) oneUnit() int64 {
	n, exact, _ := x.doc.EditRate.Floor(1, x.rate)
	if !exact {
		n++
	}
	return min(n, x.max/2+1)
}

// lengthenPoint gives a length to a cue that has one unit or none. A chapter lasts
// until the next, and another instant gets one unit if the format needs that.
func (x *export) lengthenPoint(it *exportEvent) {
	switch {
	case strings.EqualFold(it.Kind, kindChapter):
		end := x.openEnd(it.start)
		next, _ := slices.BinarySearch(x.chapters, it.start+1)
		if next < len(x.chapters) {
			end = min(x.chapters[next], x.max)
		}
		if end > it.end {
			x.notes.count(rule.MarkersRetimed, 0, "chapter points written up to the next chapter or the end")
			it.end = end
		}
	case it.end == it.start && !x.holdsInstants:
		x.notes.count(rule.MarkersRetimed, 0, noteInstants)
		it.end += x.oneUnit()
	}
}

const noteInstants = "instants written one frame long"

// lengthOf returns the length of an event in a format that has no instants.
func (x *export) lengthOf(it exportEvent) int64 {
	if it.end == it.start {
		x.notes.count(rule.MarkersRetimed, 0, noteInstants)
	}
	return max(it.end-it.start, 1)
}

// label returns the timecode of a time.
func (x *export) label(n int64) string { return x.start.Add(n).String() }
