package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// This file settles which time of a list is time zero.

// A project is the timeline that a file states for itself. Its markers are
// given as frames since its start.
type project struct {
	rate      imf.Rate
	start     timecode.Timecode // Base is 0 if the file states none
	labelled  bool              // it has no start, and its times are timecodes
	dropKnown bool              // OTIO gives its start as a bare frame count
}

// start returns the label of time zero at the base of rate, and whether the
// options give one.
func (o Options) start(rate imf.Rate) (t timecode.Timecode, given bool, err error) {
	base := timecode.BaseOf(rate)
	t = o.Timeline.Start
	switch {
	case o.Start != "":
		t, err = timecode.Parse(o.Start, base)
		if err != nil {
			err = fmt.Errorf("the start that was given: %w", err)
		}
		return t, true, err
	case t.Base == 0:
		return timecode.Timecode{Base: base}, false, nil
	case t.Base == base:
		return t, true, nil
	}
	// A start on a whole second has the same name at every base.
	h, m, s, f := t.Clock()
	if f*base%t.Base == 0 {
		drop := t.Drop && base%30 == 0
		same, err := timecode.New(h, m, s, f*base/t.Base, base, drop)
		if err == nil {
			return same, true, nil
		}
	}
	return t, true, imf.Failf("the timeline starts at %s, which is no timecode at the rate %s", t, rate).
		Advise("give the timecode of its first frame with %s", imf.OptionStart)
}

// StartOf returns the timecode that time zero had in the list that doc was read
// from, or the zero Timecode if the document does not say.
func StartOf(doc *simplescheme.Document) timecode.Timecode {
	fields := doc.Fields.In(URI).Get("timecode").Fields
	base, _ := strconv.ParseInt(fields.Get("base").Value, 10, 64)
	start, _ := timecode.Parse(fields.Get("start").Value, base)
	return start
}

// since returns the frames from start to a label. A label more than half a day
// before the start is on the next day.
func since(start timecode.Timecode, label int64) int64 {
	n, day := label-start.Frames, start.FramesPerDay()
	if n < -day/2 {
		return n + day
	}
	return n
}

// sameFace reports whether two labels have the same four numbers.
func sameFace(a, b timecode.Timecode) bool {
	ah, am, as, af := a.Clock()
	bh, bm, bs, bf := b.Clock()
	return ah == bh && am == bm && as == bs && af == bf
}

// recount returns the label with the four numbers of t in another counting.
func recount(t timecode.Timecode, drop bool) (timecode.Timecode, error) {
	h, m, s, f := t.Clock()
	return timecode.New(h, m, s, f, t.Base, drop)
}

// originFields keeps the label of time zero, where no composition does, so that
// a list written from the document has the timecodes that this one had.
func (r *reading) originFields() simplescheme.Fields {
	isDefault := r.origin.Frames == 0 && !r.origin.Drop
	if r.opt.Timeline.Rate.Valid() || isDefault || r.origin.Check() != nil {
		return nil
	}
	parts := simplescheme.Fields{
		{Name: "start", Value: r.origin.String()},
		{Name: "base", Value: strconv.FormatInt(r.origin.Base, 10)},
	}
	return simplescheme.Fields{{Namespace: URI, Name: "timecode", Kind: simplescheme.Group, Fields: parts}}
}

// startOption gives the option for a start. It quotes a semicolon, for shells.
func startOption(t timecode.Timecode) string {
	if t.Drop {
		return fmt.Sprintf("%s %q", imf.OptionStart, t)
	}
	return fmt.Sprintf("%s %s", imf.OptionStart, t)
}

func (r *reading) chooseStart() error {
	switch {
	case r.list.project != nil:
		return r.startProject()
	case r.times == TimesTimecode:
		return r.startLabels()
	case r.times == "":
		return nil
	}
	return r.startElapsed()
}

// showStart records the start that the options gave, or the default.
func (r *reading) showStart(start timecode.Timecode, given bool) {
	r.shown.Start = imf.ReadingPart{Value: start.String(), Evidence: imf.EvidenceDefault}
	if r.opt.Start != "" {
		r.shown.Start.Evidence = imf.EvidenceOption
	} else if given {
		r.shown.Start.Evidence = imf.EvidenceComposition
	}
}

// startLabels settles the start of a list of timecodes, in the list's counting.
func (r *reading) startLabels() error {
	start, given, err := r.opt.start(r.labelRate)
	if err != nil {
		return r.list.at(0, err)
	}
	labels, err := r.starts(r.labelRate)
	if err != nil {
		return err
	}
	r.labelled = true
	r.origin, err = recount(start, r.drop)
	if err != nil {
		return r.list.errorf(0, "the timecodes are %s, which has no label for the start %s", countingOf(r.drop), start).
			Advise("give the list's timecode of that frame with %s", imf.OptionStart)
	}
	r.showStart(r.origin, given)
	if own, ok := r.statedStart(labels); ok {
		r.origin = own
		r.shown.Start = because(own.String(), imf.EvidenceFile, r.list.stated.start.where)
		return nil
	}
	if err := r.checkHour(r.origin, labels, r.labelRate, since, start.String()); err != nil {
		return err
	}
	return r.checkCountingOfStart(start)
}

// checkCountingOfStart refuses a list that is drop-frame while its start is not, or
// the reverse, unless an option says how it counts.
func (r *reading) checkCountingOfStart(start timecode.Timecode) error {
	// From 00:00:00:00, both countings name the same frames exactly. And people
	// type drop-frame with colons too, so such a start proves nothing.
	typedWithColons := r.opt.Start != "" && !start.Drop
	if start.Drop == r.drop || start.Frames == 0 || r.opt.Counting != "" || typedWithColons {
		return nil
	}
	cause := r.list.errorf(r.list.survey.firstLine, "the timecodes are written as %s but the start %s is %s",
		countingOf(r.drop), start, countingOf(start.Drop))
	return cause.Advise("%s", r.offer(
		r.withCounting(start.Drop, "if they count as the start does"),
		r.withCounting(r.drop, "if the list was counted "+string(countingOf(r.drop))+" from its first frame")))
}

// statedStart returns the start that the list's title gives, unless an option
// gives one, or the composition does and the labels fit it.
func (r *reading) statedStart(labels []int64) (timecode.Timecode, bool) {
	own, err := timecode.ParseAs(r.list.stated.start.value, r.origin.Base, r.drop)
	if err != nil || r.opt.Start != "" {
		return own, false
	}
	within := r.extent(r.labelRate)
	if within.fit(own, labels, since).near < len(labels) {
		return own, false
	}
	if !r.opt.Timeline.Rate.Valid() {
		return own, true
	}
	// Where only one of them has a lead-in, they may not name the same frame.
	samePhase := (own.Frames-r.origin.Frames)%framesPerHour(own) == 0
	return own, samePhase && within.fit(r.origin, labels, since).near < len(labels)
}

// startsDropFrame reports whether the options make the start a drop-frame timecode.
func (o Options) startsDropFrame() bool {
	switch {
	case o.Counting != "":
		return o.Counting == DropFrame
	case o.Start != "":
		return strings.Contains(o.Start, ";")
	}
	return o.Timeline.Start.Drop && !o.Rate.Valid()
}

// startElapsed deals with clock times and frame numbers. They count from time
// zero, whatever its label, unless the user gives a late start and they all lie
// around or after it: subtitles for broadcast often begin at one or ten hours.
func (r *reading) startElapsed() error {
	rate := cmp.Or(r.labelRate, milliseconds)
	zero := timecode.Timecode{Base: timecode.BaseOf(rate)}
	if r.times == TimesFrames {
		zero.Drop = r.opt.startsDropFrame() && canDropFrames(zero.Base)
	} else {
		rate = imf.Rate{Num: zero.Base, Den: 1} // a label is taken at face value
	}
	starts, err := r.starts(rate)
	if err != nil {
		return err
	}
	r.shown.Start = because("0", imf.EvidenceDefault, "such times count from the first frame")
	if r.opt.Start == "" {
		const where = "zero (clock times and frame numbers count from its first frame)"
		return r.checkHour(zero, starts, rate, sameDay, where)
	}
	start, err := timecode.ParseAs(r.opt.Start, zero.Base, zero.Drop)
	if err != nil {
		return r.list.errorf(0, "the start that was given: %w", err)
	}
	isLate := start.Frames >= minutesOf(start, farMinutes)
	if !isLate || len(starts) == 0 || slices.Min(starts) < start.Frames-minutesOf(start, nearMinutes) {
		return nil
	}
	if start.Frames%start.Base != 0 && !r.labelRate.Valid() {
		return r.list.errorf(0, "the start %s needs a frame rate", r.opt.Start).
			Advise("give it with %s", imf.OptionRate)
	}
	r.offset = moment{n: start.Frames, rate: rate}
	r.shown.Start = because(r.opt.Start, imf.EvidenceOption, "no time is much earlier")
	if !r.opt.Timeline.Rate.Valid() && r.opt.Times == "" {
		r.notes.advise(rule.MarkersAssumed,
			"the times are as late as the start "+r.opt.Start+", so they were counted from it",
			fmt.Sprintf("give %s %s to confirm that, or leave out %s to keep the times as they are",
				imf.OptionTimes, r.times, imf.OptionStart))
	}
	return nil
}

// startProject moves the markers by the distance between the file's own start
// and that of the options.
func (r *reading) startProject() error {
	p := r.list.project
	own, dropKnown := p.start, p.dropKnown
	if r.opt.Counting != "" && own.Base%30 == 0 && !dropKnown {
		own.Drop = r.opt.Counting == DropFrame
		dropKnown = true
	}
	r.shown.Start = because("0", imf.EvidenceDefault, "the file states no start")
	if own.Base == 0 && !p.labelled {
		return nil
	}
	start, given, err := r.opt.start(p.rate)
	if err != nil {
		return r.list.at(0, err)
	}
	if p.labelled {
		r.labelRate = p.rate
		r.drop = start.Drop
		return r.startLabels()
	}
	r.origin = own
	r.shown.Start = because(own.String(), imf.EvidenceFile, "the start of its timeline")
	if !given {
		return nil
	}
	r.origin = start
	r.showStart(start, given)
	otherCounting := own
	otherCounting.Drop = !own.Drop
	if sameFace(own, start) || !dropKnown && sameFace(otherCounting, start) {
		return nil
	}
	if !dropKnown {
		own.Drop = start.Drop
	}
	return r.shiftProject(own, start)
}

// shiftProject lets the markers keep their timecodes although the file's own start
// is another, or refuses if they may be meant to keep their frame numbers.
func (r *reading) shiftProject(own, start timecode.Timecode) error {
	shift := since(start, own.Frames)
	isFar := abs(shift) >= minutesOf(own, farMinutes)
	differ := fmt.Sprintf("the list's timeline starts at %s and %s at %s", own, r.opt.timelineName(), start)
	sameFrame := "if these are the same frame, give " + startOption(own)
	switch {
	case own.Drop != start.Drop && r.opt.Start != "" && start.Frames != 0:
		counted, _ := recount(start, own.Drop)
		return r.list.errorf(0, "the timeline is %s but the start %s is %s",
			countingOf(own.Drop), start, countingOf(start.Drop)).
			Advise("give the start as the timeline counts it, such as %s", startOption(cmp.Or(counted, own)))
	case r.opt.Start == "" && (isFar || own.Drop != start.Drop):
		return r.list.errorf(0, "%s", differ).Advise("%s", sameFrame)
	case r.opt.Start == "":
		r.notes.advise(rule.MarkersTimeline,
			fmt.Sprintf("%s, %s apart; the markers keep their timecodes",
				differ, text.Count(abs(shift), "frame")),
			fmt.Sprintf("give %s to confirm that; %s", startOption(start), sameFrame))
	}
	r.offset = moment{n: -shift, rate: r.list.project.rate}
	return nil
}
