package markers

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file serves the formats for distributors, which give events the labels
// of CPL markers and count seconds from the first frame.

const noteNoLastFrame = "ranges written as points, since their label has no last frame"

// useSeconds prepares to write the times of frames as seconds.
func (x *export) useSeconds() error {
	x.rate = cmp.Or(x.opt.rate(), x.doc.EditRate)
	x.max = maxClock(x.rate)
	earliest := int64(farFuture)
	if err := x.survey(func(it exportEvent) { earliest = min(earliest, it.start) }); err != nil {
		return err
	}
	// Seconds do not show that a list of timecodes was counted from the wrong hour.
	almostAnHour := big.NewRat((60-nearMinutes)*60, 1)
	isLate := earliest < farFuture && x.rate.Seconds(earliest).Cmp(almostAnHour) >= 0
	startIsKnown := x.opt.Start != "" || x.opt.Timeline.Rate.Valid() || StartOf(x.doc).Base != 0
	if isLate && !startIsKnown {
		x.notes.advise(rule.MarkersAssumed, "the first event is about an hour or more after the first frame",
			fmt.Sprintf("give the timecode of the first frame with %s, also if it is 00:00:00:00", imf.OptionStart))
	}
	return nil
}

// seconds gives a time to the millisecond. It rounds up, so that the time is
// inside its frame for a reader that rounds down.
func (x *export) seconds(n int64) string { return secondsText(x.millis(n)) }

// millis returns a count in milliseconds, rounded up.
func (x *export) millis(n int64) int64 {
	millis, exact, _ := x.rate.Floor(n, milliseconds) // x.max keeps it in range
	if !exact {
		millis++
	}
	return millis
}

func secondsText(millis int64) string { return fmt.Sprintf("%d.%03d", millis/1000, millis%1000) }

// labelled returns what decides an event's labels, and whether it has further
// fields besides.
func (x *export) labelled(it exportEvent) (e cplmarker.Event, hasMore bool) {
	e = cplmarker.Event{
		Name: it.Name, Kind: it.Kind, Comment: it.Comment,
		Start: it.start, End: it.end, Override: x.opt.Label,
	}
	for _, extra := range it.Extra {
		if !e.TakeExtra(extra.Name, extra.Value) {
			hasMore = true
		}
	}
	return e, hasMore
}

// needFrames refuses to name the last frame of a range where there are none.
func (x *export) needFrames() error {
	if x.opt.rate().Valid() || x.rate.Compare(maxFrameRate) <= 0 {
		return nil
	}
	return imf.Failf("the format %s names last frames, and the events are counted at %s", x.format, x.rate).
		Advise("give the frame rate with %[1]s, such as %[1]s 25", imf.OptionRate)
}
