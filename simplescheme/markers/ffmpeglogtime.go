package markers

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file finds the frames that the seconds of an FFmpeg log stand for.

const (
	// oldDigits is how many significant digits FFmpeg 5 prints. Later versions
	// print that many decimals.
	oldDigits = 6

	// lastLateBlackVersion is the last version known to report black that lasts
	// to the end after its summary, and other black before it.
	lastLateBlackVersion = 5
)

// A logTime is a time as FFmpeg printed it.
type logTime struct {
	given  bool
	nanos  int64
	digits int   // significant ones
	frame  int64 // as metadata=print counts, or noFrame
}

var logNumber = pattern(`^-?(\d{1,12}(?:\.\d{1,20})?)(?:e[-+]\d\d)?$`)

func parseLogTime(text string) (logTime, error) {
	refusal := imf.Failf("%.40q is not a time in seconds", text).Advise("give the log as FFmpeg wrote it")
	found := logNumber().FindStringSubmatch(text)
	if found == nil {
		return logTime{}, refusal
	}
	seconds, _ := new(big.Rat).SetString(text)
	nanos, _, err := nanoseconds.Count(seconds)
	if err != nil || nanos > maxClock(nanoseconds) {
		return logTime{}, refusal
	}
	digits := strings.TrimLeft(strings.Replace(found[1], ".", "", 1), "0")
	// Silence from the first sample may be said to start a little before it.
	return logTime{given: true, nanos: max(nanos, 0), digits: len(digits), frame: noFrame}, nil
}

// lastPlace returns the nanoseconds that the last digit of a time is worth.
func (f *ffmpegLog) lastPlace(t logTime) int64 {
	place := int64(1000) // the sixth decimal
	if f.precise {
		return place
	}
	// Each digit before the point costs one after it.
	for limit := nanoseconds.Num; t.nanos >= limit && limit < 1e18; limit *= 10 {
		place *= 10
	}
	return place
}

// frameRate returns the rate of the picture that FFmpeg saw, or zero.
func (f *ffmpegLog) frameRate() imf.Rate { return cmp.Or(f.videoFPS, f.rate) }

// moment returns a time as the frame that it stands for, if there is one, and
// warns if there may be several.
func (f *ffmpegLog) moment(d detection, t logTime) moment {
	if !t.given {
		return moment{}
	}
	rate := f.frameRate()
	place := f.lastPlace(t)
	standsFor := func(frame int64) bool {
		nanos, _, err := rate.Nearest(frame, nanoseconds)
		return err == nil && max(nanos-t.nanos, t.nanos-nanos) <= place
	}
	if rate.Valid() && t.frame != noFrame && standsFor(t.frame) {
		return moment{notation: asClock, n: t.frame, rate: rate}
	}
	fastestUsual := imf.Rate{Num: 60, Den: 1}
	framesInPlace, _, _ := nanoseconds.Floor(place, cmp.Or(rate, fastestUsual))
	if framesInPlace > 0 {
		f.notes.count(rule.MarkersImprecise, d.line, "times whose six digits fit more than one frame")
	}
	if rate.Valid() {
		nearest, _, err := nanoseconds.Nearest(t.nanos, rate)
		if err == nil && standsFor(nearest) {
			return moment{notation: asClock, n: nearest, rate: rate}
		}
	}
	return moment{notation: asClock, n: t.nanos, rate: nanoseconds}
}

// endOfBlack mends the end of black that lasts to the end of the file, which
// FFmpeg puts on the last frame and not after it.
func (f *ffmpegLog) endOfBlack(d detection, end moment) moment {
	rate := f.frameRate()
	if !rate.Valid() {
		if d.afterSummary {
			return moment{}
		}
		return end
	}
	last, _, err := end.rate.Nearest(end.n, rate)
	if err != nil {
		return end
	}
	if !d.afterSummary {
		reportsLate := 0 < f.version && f.version <= lastLateBlackVersion
		endedBefore := d.end.frame != noFrame || f.finished && reportsLate
		if endedBefore || last+1 != f.length(rate) {
			return end
		}
		f.notes.count(rule.MarkersAssumed, d.line, "stretches of black that end on the last frame, taken to include it")
	}
	return moment{notation: asClock, n: last + 1, rate: rate}
}

// endOfFile returns the end for a detection that has no end line: the end of the
// file if the summary counts its frames, and else none.
func (f *ffmpegLog) endOfFile(start moment) moment {
	end := moment{notation: asClock, n: f.frames, rate: f.frameRate()}
	if !end.rate.Valid() || end.compare(start) <= 0 {
		return moment{}
	}
	return end
}

// length returns the frames of the file by the best evidence, or 0.
func (f *ffmpegLog) length(rate imf.Rate) int64 {
	var fromDuration, fromTimeline int64
	if f.duration.notation != absent {
		fromDuration, _, _ = f.duration.rate.Nearest(f.duration.n, rate)
	}
	if timeline := f.opt.Timeline; timeline.Rate.Valid() {
		fromTimeline, _, _ = timeline.Rate.Nearest(timeline.Duration, rate)
	}
	return cmp.Or(f.frames, fromDuration, fromTimeline)
}
