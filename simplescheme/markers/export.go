package markers

import (
	"bufio"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const kindChapter = "chapter"

// maxFrameRate is the highest rate that editors label with timecode. Above it
// a document counts milliseconds or samples.
var maxFrameRate = imf.Rate{Num: 120, Den: 1}

// An export fits a document's events to what one format can hold. A writer first
// calls useLabels, useCues or useSeconds, which survey the events, and then gets
// the fitted events from [export.each].
type export struct {
	w      *bufio.Writer // keeps its first error until it is flushed
	doc    *simplescheme.Document
	format Format
	opt    Options
	notes  notes

	rate     imf.Rate          // of the times that are written
	start    timecode.Timecode // the label of time zero, if timecodes are written
	min, max int64             // the times that the format can hold
	keepOpen bool              // it can say that a start or an end is missing

	cues          bool // the format wants ranges, in order of start
	holdsInstants bool // a cue may have no length

	// What the survey found:
	first, last int64   // the earliest and the latest time, or 0 if that lies further out
	unsorted    bool    // the events are not in order of start
	chapters    []int64 // their starts, in order
}

// An exportEvent is an event as a format will hold it.
type exportEvent struct {
	Marker
	id             string
	start, end     int64
	noStart, noEnd bool
	rounded        bool

	otherFields simplescheme.Fields // those that Marker does not hold
}

// holds says which parts of a marker a format has room for, besides the name.
type holds struct{ comment, colour, kind, image, intended, extra bool }

var allButImage = holds{comment: true, colour: true, kind: true, intended: true, extra: true}

// Counts are cut to these bounds, which leave room for adding to them and are
// outside what any format but a spreadsheet holds.
const farPast, farFuture = math.MinInt64 + 1, math.MaxInt64 - 1

// useLabels prepares to write timecodes.
func (x *export) useLabels() error {
	rate := cmp.Or(x.opt.labelRate(), x.doc.EditRate)
	if !x.opt.rate().Valid() && rate.Compare(maxFrameRate) > 0 {
		return imf.Failf("the format %s needs a frame rate, and the events are counted at %s", x.format, rate).
			Advise("give one with %s, such as %s 25", imf.OptionRate, imf.OptionRate)
	}
	x.rate = rate
	x.min, x.max = farPast+1, farFuture-1
	if err := x.survey(nil); err != nil {
		return err
	}
	return x.setLabels()
}

// setLabels bounds the times to the one day whose labels read back the same. That
// day begins at midnight, or half a day before time zero if that is later.
func (x *export) setLabels() error {
	if err := x.setStart(); err != nil {
		return err
	}
	if err := x.start.Check(); err != nil {
		return err
	}
	day := x.start.FramesPerDay()
	x.min = max(-x.start.Frames, -day/2)
	x.max = x.min + day - 1
	return nil
}

// useCues prepares to write times that have elapsed since time zero.
func (x *export) useCues(rate imf.Rate, holdsInstants bool) error {
	x.rate = rate
	x.cues = true
	x.holdsInstants = holdsInstants
	x.max = maxClock(rate)
	return x.survey(nil)
}

// maxClock is the latest time, some 290 years, that [parseClock] and FFmpeg read.
func maxClock(rate imf.Rate) int64 {
	n, _, err := nanoseconds.Floor(9e18, rate)
	if err != nil {
		return farFuture - 1
	}
	return n
}

// survey reads the events once before anything is written.
func (x *export) survey(visit func(exportEvent)) error {
	previous := int64(math.MinInt64)
	for e, err := range x.doc.All() {
		if err != nil {
			return err
		}
		it := x.convert(e)
		for _, n := range [...]int64{it.start, it.end} {
			if x.keepOpen || x.min <= n && n <= x.max {
				x.first, x.last = min(x.first, n), max(x.last, n)
			}
		}
		start := max(it.start, 0)
		x.unsorted = x.unsorted || start < previous
		previous = start
		if x.cues && strings.EqualFold(it.Kind, kindChapter) {
			x.chapters = append(x.chapters, it.start)
		}
		if visit != nil {
			visit(it)
		}
	}
	slices.Sort(x.chapters)
	return nil
}

// convert gives an event's fields, and its times at the rate of the export. A
// time that is missing is 0.
func (x *export) convert(e simplescheme.Event) exportEvent {
	it := exportEvent{id: e.ID, noStart: !e.Start.IsSet(), noEnd: !e.End.IsSet()}
	it.Marker, it.otherFields = FromEvent(e)
	start, startRounded := x.nearest(e.Start)
	end, endRounded := x.nearest(e.End)
	it.start, it.end = start, end
	it.rounded = startRounded || endRounded
	isRange := !it.noStart && !it.noEnd && e.Start.Compare(e.End) < 0
	if isRange && start == end && end < farFuture {
		it.end++ // a range never becomes an instant
	}
	return it
}

// nearest returns a time at the rate of the export, from farPast to farFuture.
func (x *export) nearest(c simplescheme.Count) (n int64, rounded bool) {
	if !c.IsSet() {
		return 0, false
	}
	exact := false
	n, err := c.Int64()
	if err == nil {
		n, exact, err = x.doc.EditRate.Nearest(n, x.rate)
	}
	switch {
	case err == nil:
		return min(max(n, farPast), farFuture), !exact
	case c.Compare(simplescheme.At(0)) < 0:
		return farPast, false
	}
	return farFuture, false
}

// each calls write for every event that the format can hold.
func (x *export) each(h holds, write func(exportEvent) error) error {
	var held []exportEvent // to be sorted
	rounded := "events rounded to " + unitName(x.rate)
	for e, err := range x.doc.All() {
		if err != nil {
			return err
		}
		it := x.convert(e)
		if !it.noStart && !it.noEnd && e.End.Compare(e.Start) < 0 {
			return imf.Failf("event %.60q ends before it starts", e.ID).Advise("mend the document")
		}
		if !x.fitTimes(&it) {
			x.notes.count(rule.MarkersSkipped, 0,
				"events left out, since they lie outside the times that "+string(x.format)+" can hold")
			continue
		}
		if it.rounded {
			x.notes.count(rule.MarkersRounded, 0, rounded)
		}
		x.fitFields(&it, h)
		if x.cues && x.unsorted {
			held = append(held, it)
		} else if err := write(it); err != nil {
			return err
		}
	}
	slices.SortStableFunc(held, func(a, b exportEvent) int { return cmp.Compare(a.start, b.start) })
	for _, it := range held {
		if err := write(it); err != nil {
			return err
		}
	}
	return nil
}
