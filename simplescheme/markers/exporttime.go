package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file fits the times of events to what a format can hold.

// fitTimes gives an event times that the format can hold, if there are any.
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
		it.end = x.horizon(it.start)
	}
	if x.cues && it.end-it.start <= x.frame() {
		x.widen(it)
	}
	return true
}

// horizon is where an event that starts at start and never ends is cut off.
func (x *export) horizon(start int64) int64 {
	end, _, err := x.opt.Timeline.Rate.Nearest(x.opt.Timeline.Duration, x.rate)
	if err != nil || end <= start {
		end = x.last
	}
	return min(max(end, start+x.frame()), x.max)
}

// frame returns the length of one of the document's edit units, rounded up.
func (x *export) frame() int64 {
	n, exact, _ := x.doc.EditRate.Floor(1, x.rate)
	if !exact {
		n++
	}
	return min(n, x.max/2+1)
}

// widen makes a cue of an editor's marker, which is only a point.
func (x *export) widen(it *exportEvent) {
	switch {
	case strings.EqualFold(it.Kind, kindChapter):
		end := x.horizon(it.start)
		if i, _ := slices.BinarySearch(x.chapters, it.start+1); i < len(x.chapters) {
			end = min(x.chapters[i], x.max)
		}
		if end > it.end {
			x.notes.count(rule.MarkersRetimed, 0, "chapter points written up to the next chapter or the end")
			it.end = end
		}
	case it.end == it.start && !x.instants:
		x.notes.count(rule.MarkersRetimed, 0, noteInstants)
		it.end += x.frame()
	}
}

const noteInstants = "instants written one frame long"

// frames returns the length of an event in a format that has no instants.
func (x *export) frames(it exportEvent) int64 {
	if it.end == it.start {
		x.notes.count(rule.MarkersRetimed, 0, noteInstants)
	}
	return max(it.end-it.start, 1)
}

func (x *export) label(n int64) string { return x.start.Add(n).String() }
