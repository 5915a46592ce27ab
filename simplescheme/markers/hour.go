package markers

import (
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

const (
	// nearMinutes is how far outside a composition a marker may lie, on bars or
	// a slate, without suggesting that the list has another start.
	nearMinutes = 5

	// farMinutes apart, two starts are in different hours, not a lead-in apart.
	farMinutes = 30
)

// A distance gives the frames from a start to a time.
type distance func(start timecode.Timecode, n int64) int64

// checkHour refuses a list that misses the composition and would meet it with
// a start in another hour. A start that the user gave is believed.
// where is the composition's start as the message gives it.
func (l *list) checkHour(start timecode.Timecode, rate imf.Rate, since distance, where string) error {
	tl := l.opt.Timeline
	if l.opt.Start != "" || !tl.Rate.Valid() {
		return nil
	}
	length, _, err := tl.Rate.Floor(tl.Duration, rate)
	if err != nil || tl.Duration <= 0 {
		length = math.MaxInt64
	}
	var starts []int64
	for _, m := range l.marks {
		if n, _, err := m.start.rate.Floor(m.start.n, rate); err == nil {
			starts = append(starts, n)
		}
	}
	slack := nearMinutes * 60 * start.Base
	fit := func(from timecode.Timecode, since distance) (near, inside int) {
		for _, label := range starts {
			if n := since(from, label); n >= -slack && n-slack <= length {
				if near++; n >= 0 && n <= length {
					inside++
				}
			}
		}
		return near, inside
	}
	now, _ := fit(start, since)
	if now == len(starts) {
		l.doubtHour(start, starts, since)
		return nil
	}
	best, bestNear, bestInside := start, now, math.MaxInt
	for _, other := range otherHours(start) {
		if near, inside := fit(other, sameDay); near > bestNear || near == bestNear && inside > bestInside {
			best, bestNear, bestInside = other, near, inside
		}
	}
	if best == start || now > 0 && bestNear < len(starts) {
		return nil
	}
	from, to := start, start
	from.Frames, to.Frames = slices.Min(starts), slices.Max(starts)
	return l.errorf(0, "the markers run from %s to %s, but the composition starts at %s%s", from, to, where, lasts(tl)).Advise("if the list counts from another hour, give %s (or %s to keep the times as they are)", startOption(best), startOption(start))
}

// doubtHour warns of a list that fits a long composition as it is, but might
// count from 01:00:00:00, as editors' timelines do.
func (l *list) doubtHour(start timecode.Timecode, starts []int64, since distance) {
	usual := timecode.Timecode{Frames: start.FramesPerDay() / 24, Base: start.Base, Drop: start.Drop}
	if len(starts) > 0 && slices.Min(starts) >= usual.Frames && since(start, usual.Frames) >= farMinutes*60*start.Base {
		const what = "no marker is in the composition's first hour, and the times were taken as they are"
		f := rule.MarkersAssumed.At(imf.Place{File: l.src.Name}, what)
		f.Advice = "if the list counts from the hour, give " + startOption(usual)
		l.notes.CountAs(what, f)
	}
}

// sameDay is [since] for times that do not wrap at midnight.
func sameDay(start timecode.Timecode, n int64) int64 { return n - start.Frames }

// otherHours lists the starts worth trying, best first: those whole hours from
// start, then the full hours; of each kind the latest.
func otherHours(start timecode.Timecode) []timecode.Timecode {
	var starts []timecode.Timecode
	hour := start.FramesPerDay() / 24
	for _, phase := range slices.Compact([]int64{start.Frames % hour, 0}) {
		for t := (timecode.Timecode{Frames: 23*hour + phase, Base: start.Base, Drop: start.Drop}); t.Frames >= 0; t.Frames -= hour {
			if d := t.Frames - start.Frames; max(d, -d) >= farMinutes*60*start.Base {
				starts = append(starts, t)
			}
		}
	}
	return starts
}

func lasts(tl timecode.Timeline) string {
	ms, _, err := tl.Rate.Nearest(tl.Duration, milliseconds)
	if err != nil || ms <= 0 {
		return ""
	}
	whole, _ := cutFraction(clockText(ms, '.'))
	return " and lasts " + whole
}
