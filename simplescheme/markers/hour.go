package markers

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// This file checks that the markers of a list lie within their composition.

const (
	// nearMinutes is how far outside a composition a marker may lie, on bars or
	// a slate, without suggesting that the list has another start.
	nearMinutes = 5

	// farMinutes is the distance from which two starts are taken to be in different
	// hours, and not to differ by a lead-in.
	farMinutes = 30
)

func framesPerHour(t timecode.Timecode) int64 { return t.FramesPerDay() / 24 }

// minutesOf returns the frames of so many minutes, at the base of t.
func minutesOf(t timecode.Timecode, minutes int64) int64 { return minutes * 60 * t.Base }

func abs(n int64) int64 { return max(n, -n) }

// leadInOf returns the frames from a start to the hour at which its programme
// likely begins, after bars and a slate; 0 if that is not soon.
func leadInOf(start timecode.Timecode) int64 {
	hour := framesPerHour(start)
	leadIn := hour - start.Frames%hour
	if leadIn >= minutesOf(start, farMinutes) {
		return 0
	}
	return leadIn
}

// A distance gives the frames from a start to a time.
type distance func(start timecode.Timecode, n int64) int64

// sameDay is [since] for times that do not wrap at midnight.
func sameDay(start timecode.Timecode, n int64) int64 { return n - start.Frames }

// An extent is where markers can lie, in units of some rate.
type extent struct {
	length int64 // of the composition; endless if that is not known
	slack  int64 // [nearMinutes]
}

func (r *reading) extent(rate imf.Rate) extent {
	tl := r.opt.Timeline
	length, _, err := tl.Rate.Floor(tl.Duration, rate)
	if err != nil || tl.Duration <= 0 {
		length = math.MaxInt64
	}
	return extent{length: length, slack: nearMinutes * 60 * timecode.BaseOf(rate)}
}

// A fit counts markers by where they start.
type fit struct {
	all    int
	near   int // in the composition, or within [nearMinutes] of it
	inside int // in the composition
}

func (f fit) isWhole() bool { return f.near == f.all }

func (f *fit) add(n int64, within extent) {
	f.all++
	if n >= -within.slack && n-within.slack <= within.length {
		f.near++
	}
	if n >= 0 && n <= within.length {
		f.inside++
	}
}

func (within extent) fit(start timecode.Timecode, times []int64, measure distance) (f fit) {
	for _, n := range times {
		f.add(measure(start, n), within)
	}
	return f
}

// fit says how well the markers lie, once they are placed.
func (r *reading) fit() (f fit) {
	within := r.extent(r.editRate)
	for _, at := range r.placements {
		if at.start.isSet() {
			f.add(at.start.n, within)
		}
	}
	return f
}

// checkHour refuses a list whose times, at rate, miss the composition and would
// meet it with a start in another hour. A start that the user gave is believed.
// where is the composition's start as the message gives it.
func (r *reading) checkHour(
	start timecode.Timecode, times []int64, rate imf.Rate, measure distance, where string,
) error {
	if r.opt.Start != "" || !r.opt.Timeline.Rate.Valid() || len(times) == 0 {
		return nil
	}
	within := r.extent(rate)
	now := within.fit(start, times, measure)
	earliest, latest := start, start
	earliest.Frames, latest.Frames = slices.Min(times), slices.Max(times)
	if now.isWhole() {
		r.otherStart = r.likelyStart(earliest, latest, start, measure)
		r.ownStart = start
		return nil
	}
	best, bestFit := within.bestHour(start, times, now)
	hasOnlyStrays := now.near > 0 && !bestFit.isWhole()
	if best == start || hasOnlyStrays {
		return nil
	}
	advice := "if the list counts from another hour, give " + startOption(best)
	switch {
	case r.labelled:
		advice = r.adviseLeadIn(best, start, times, within)
	case earliest.Frames < best.Frames-within.slack: // they would not be counted from it
		advice = "check the times; if they end in frames, end their heading with (mm:ss:ff)"
	}
	cause := r.list.errorf(0, "the markers run from %s to %s, but %s starts at %s%s",
		earliest, latest, r.opt.timelineName(), where, lengthRemark(r.opt.Timeline))
	return cause.Advise("%s (or %s to keep the times as they are)", advice, startOption(start))
}

// bestHour returns the start in another hour under which the times fit best. If none
// has more of them near the composition than now has, it returns start.
func (within extent) bestHour(start timecode.Timecode, times []int64, now fit) (timecode.Timecode, fit) {
	best := start
	bestFit := fit{near: now.near, inside: math.MaxInt} // so that start wins a tie
	for _, other := range otherHours(start) {
		f := within.fit(other, times, sameDay)
		if cmp.Or(f.near-bestFit.near, f.inside-bestFit.inside) > 0 {
			best, bestFit = other, f
		}
	}
	return best, bestFit
}

// adviseLeadIn names the start in the hour of best. If the composition begins
// a little before an hour, the list's hour may be that frame or its first.
func (r *reading) adviseLeadIn(best, start timecode.Timecode, labels []int64, within extent) string {
	hour := framesPerHour(start)
	leadIn := leadInOf(start)
	onHour := best.Add((hour - best.Frames%hour) % hour)
	before := onHour.Add(-leadIn)
	bothFit := within.fit(onHour, labels, since).isWhole() && within.fit(before, labels, since).isWhole()
	if leadIn == 0 || !bothFit {
		return "if the list counts from another hour, give " + startOption(best)
	}
	return fmt.Sprintf("give %s if the list's %s is the programme's start at %s, or %s if it is the first frame",
		startOption(before), onHour, start.Add(leadIn), startOption(onHour))
}

// likelyStart returns another start that a list which fits a long composition
// may count from: the one it states, the composition's own, or 01:00:00:00 as
// editors' timelines do. It returns the zero Timecode if there is none.
func (r *reading) likelyStart(earliest, latest, start timecode.Timecode, measure distance) timecode.Timecode {
	stated, _ := timecode.ParseAs(r.list.stated.start.value, start.Base, start.Drop)
	if stated.Base != 0 && stated != start && r.labelled {
		return stated
	}
	composition, _ := timecode.ParseAs(r.opt.Timeline.Start.String(), start.Base, start.Drop)
	usual := timecode.Timecode{Frames: framesPerHour(start), Base: start.Base, Drop: start.Drop}
	for _, other := range [...]timecode.Timecode{stated, composition, usual} {
		isLater := other.Base != 0 && measure(start, other.Frames) >= minutesOf(start, farMinutes)
		noneMuchEarlier := earliest.Frames >= other.Frames-minutesOf(start, nearMinutes)
		if isLater && noneMuchEarlier && latest.Frames >= other.Frames {
			return other
		}
	}
	return timecode.Timecode{}
}

// otherHours lists the starts worth trying, best first: those whole hours from
// start, then the full hours; of each kind the latest.
func otherHours(start timecode.Timecode) []timecode.Timecode {
	var starts []timecode.Timecode
	hour := framesPerHour(start)
	for _, phase := range slices.Compact([]int64{start.Frames % hour, 0}) {
		for h := int64(23); h >= 0; h-- {
			t := start
			t.Frames = h*hour + phase
			if abs(t.Frames-start.Frames) >= minutesOf(start, farMinutes) {
				starts = append(starts, t)
			}
		}
	}
	return starts
}

// lengthRemark gives " and lasts 00:03:00" for a message, if the length is known.
func lengthRemark(tl timecode.Timeline) string {
	ms, _, err := tl.Rate.Nearest(tl.Duration, milliseconds)
	if err != nil || ms <= 0 {
		return ""
	}
	whole, _ := cutFraction(clockText(ms, '.'))
	return " and lasts " + whole
}
