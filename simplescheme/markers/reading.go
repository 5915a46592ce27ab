package markers

import (
	"cmp"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// A reading is one way to understand the times of a whole list, and the frames
// that it gives. Each part is taken from the best evidence: an option, then
// what the file states, then what the values and the composition allow, then
// the default.
type reading struct {
	list *list
	opt  Options

	times     Times
	rate      imf.Rate // of frame numbers; zero if not known
	labelRate imf.Rate // of timecodes; zero if not known
	drop      bool
	inclusive bool // an end is the marker's last frame

	origin   timecode.Timecode // the label of time zero
	labelled bool              // the times are labels, which count from origin
	offset   moment            // else the time of the list that is time zero

	// ownStart is what the times were counted from, if otherStart is likely too.
	ownStart, otherStart timecode.Timecode

	editRate   imf.Rate
	placements []placement // one for each mark

	shown imf.Reading
	notes notes
}

// settle reads the list as it is read under opt. It changes nothing, so it can
// also try what a piece of advice would lead to.
func (l *list) settle(opt Options) (*reading, error) {
	if opt.Times == "" && l.survey.mayBeTimecodes() {
		return l.clockOrTimecode(opt)
	}
	r := &reading{list: l, opt: opt, notes: notes{file: l.src.Name}}
	steps := [...]func() error{
		r.chooseTimes, r.chooseRate, r.chooseEditRate, r.chooseCounting, r.chooseStart, r.chooseEnds, r.place,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// because makes a part of the reading that the caller is shown.
func because[T ~string](value T, evidence imf.Evidence, detail string) imf.ReadingPart {
	return imf.ReadingPart{Value: string(value), Evidence: evidence, Detail: detail}
}

// clockOrTimecode settles a list of times like 10:00:05. They are clock times
// unless the heading or the composition says otherwise.
func (l *list) clockOrTimecode(opt Options) (*reading, error) {
	asClock, asTimecode := opt, opt
	asClock.Times, asTimecode.Times = TimesClock, TimesTimecode
	clock, clockErr := l.settle(asClock)
	labels, labelsErr := l.settle(asTimecode)
	labelsFit := labelsErr == nil && labels.fit().isWhole()
	clockMisses := clockErr != nil || labelsFit && clock.fit().inside == 0 && labels.fit().inside > 0
	stated := l.stated.times

	r := clock
	switch {
	case stated.value == TimesTimecode && (labelsFit || clockErr != nil):
		if labelsErr != nil {
			return nil, labelsErr
		}
		r = labels
		r.shown.Times = because(TimesTimecode, imf.EvidenceFile, stated.where)
	case labelsFit && clockMisses && stated.value != TimesClock && opt.Timeline.Rate.Valid():
		r = labels
		r.shown.Times = because(TimesTimecode, imf.EvidenceComposition, "as clock times they miss it")
	case clockErr != nil:
		return nil, clockErr
	case stated.value == TimesClock:
		r.shown.Times = because(TimesClock, imf.EvidenceFile, stated.where)
	default:
		r.shown.Times = because(TimesClock, imf.EvidenceDefault, "they have no frames")
	}
	r.opt = opt
	return r, nil
}

// chooseTimes settles whether the times are timecodes, clock times or numbers.
func (r *reading) chooseTimes() error {
	s := &r.list.survey
	stated := r.list.stated.times
	_, unit, _ := cutUnit(s.first.text)
	unit = cmp.Or(unit, s.first.unit)
	choose := func(times Times, evidence imf.Evidence, detail string) {
		r.times = times
		r.shown.Times = because(times, evidence, detail)
	}
	switch {
	case s.times == 0:
		// There is nothing to settle.
	case s.first.text == "":
		kinds := [...]Times{asLabel: TimesTimecode, asFrames: TimesFrames, asClock: TimesClock}
		choose(kinds[s.first.notation], imf.EvidenceFile, "its format has no others")
	case r.opt.Times != "":
		choose(r.opt.Times, imf.EvidenceOption, "")
	case s.otherLine > 0:
		cause := r.list.errorf(s.otherLine, "the list mixes timecodes with other times (compare line %d)", s.firstLine)
		cause.Advice = r.offer(r.withTimes(TimesTimecode, "if they are all timecodes"))
		return cause.Advise("write them all in one way")
	case s.labels > 0:
		choose(TimesTimecode, imf.EvidenceValues, "they have four parts")
	case s.first.notation == asClock || s.clocks > 0 && !s.hasFraction && isBare(s.first):
		choose(TimesClock, imf.EvidenceValues, "they have minutes and seconds")
	case r.list.stated.unitUnsaid != "":
		choose(TimesFrames, imf.EvidenceDefault, r.list.stated.unitUnsaid)
	case unit != noUnit && unit != inTimecode:
		kinds := [...]Times{inFrames: TimesFrames, inSeconds: TimesSeconds, inMilliseconds: TimesMilliseconds}
		choose(kinds[unit], imf.EvidenceFile, "the unit of the numbers")
	case s.packed == s.times && stated.value == TimesTimecode:
		choose(TimesTimecode, imf.EvidenceFile, stated.where)
	case s.hasFraction:
		choose(TimesSeconds, imf.EvidenceDefault, "the numbers have fractions")
	default:
		// Counting refuses any bare number but zero, which is the same in every unit.
		choose(TimesClock, imf.EvidenceDefault, "")
	}
	return nil
}

// chooseCounting settles whether the timecodes are drop-frame.
func (r *reading) chooseCounting() error {
	if r.times != TimesTimecode {
		return nil
	}
	if !r.labelRate.Valid() {
		return r.list.at(r.list.survey.firstLine, errNoRate("the timecode "+r.list.survey.first.text+" needs"))
	}
	s := &r.list.survey
	stated := r.list.stated.counting
	start, _, _ := r.opt.start(r.labelRate) // chooseStart reports a fault
	canDrop := canDropFrames(timecode.BaseOf(r.labelRate))
	choose := func(drop bool, evidence imf.Evidence, detail string) {
		r.drop = drop
		if canDrop {
			r.shown.Counting = because(countingOf(drop), evidence, detail)
		}
	}
	switch {
	case r.opt.Counting != "":
		choose(r.opt.Counting == DropFrame, imf.EvidenceOption, "")
	case stated.value == DropFrame && canDrop:
		choose(true, imf.EvidenceFile, stated.where)
	case s.semicolonLine > 0 && s.colonLine > 0 && !start.Drop:
		first, second := min(s.semicolonLine, s.colonLine), max(s.semicolonLine, s.colonLine)
		cause := r.list.errorf(second, "the list mixes drop-frame and non-drop timecodes (compare line %d)", first)
		cause.Advice = r.offer(r.withCounting(true, "if all are drop-frame"), r.withCounting(false, "if none is"))
		return cause.Advise("write ; before the frames in all of them or in none")
	case s.semicolonLine > 0:
		choose(true, imf.EvidenceFile, "the timecodes are marked so")
	case stated.value != "":
		choose(false, imf.EvidenceFile, stated.where)
	case s.colonLine == 0 && r.opt.Timeline.Start.Base != 0:
		isDrop := canDrop && (start.Drop || r.opt.Timeline.Start.Drop)
		choose(isDrop, imf.EvidenceComposition, "the times have no mark of their counting")
	case s.colonLine == 0 && start.Drop:
		choose(true, imf.EvidenceOption, "the start is drop-frame")
	default:
		choose(false, imf.EvidenceDefault, "no timecode has a semicolon")
	}
	return nil
}

// chooseEnds settles whether an end is part of its marker.
func (r *reading) chooseEnds() error {
	if !slices.ContainsFunc(r.list.marks, (*entry).hasEnd) {
		return nil
	}
	stated := r.list.stated.ends
	switch {
	case r.opt.Ends != "":
		r.shown.Ends = because(r.opt.Ends, imf.EvidenceOption, "")
	case stated.value != "":
		r.shown.Ends = because(stated.value, imf.EvidenceFile, stated.where)
	case r.lengthsIncludeEnds():
		r.shown.Ends = because(EndsInclusive, imf.EvidenceValues, "every duration counts the end as a frame")
	default:
		r.shown.Ends = because(EndsExclusive, imf.EvidenceDefault, "")
	}
	r.inclusive = r.shown.Ends.Value == string(EndsInclusive)
	return nil
}

// lengthsIncludeEnds reports whether the list gives lengths beside its ends, and
// each counts the end as a frame of the marker.
func (r *reading) lengthsIncludeEnds() (all bool) {
	for _, m := range r.list.marks {
		excess, ok := r.excessLength(m)
		if ok && excess != 1 {
			return false
		}
		all = all || ok
	}
	return all
}

// summary returns the reading as the caller is told it.
func (r *reading) summary() imf.Reading {
	shown := r.shown
	shown.File = r.list.src.Name
	shown.Markers = len(r.placements)
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for _, at := range r.placements {
		if at.start.isSet() {
			first, last = min(first, at.start.n), max(last, at.start.n)
		}
	}
	if first <= last {
		shown.First, shown.Last = r.landing(first), r.landing(last)
	}
	return shown
}

// landing says where a count lies: on the composition, if there is one.
func (r *reading) landing(count int64) imf.Landing {
	tl := r.opt.Timeline
	if !tl.Rate.Valid() {
		tl = timecode.Timeline{Rate: r.editRate}
		if r.origin.Base == timecode.BaseOf(r.editRate) {
			tl.Start = r.origin
		}
	}
	if tl.Rate == milliseconds {
		return imf.Landing{Count: count, Rate: milliseconds, Label: clockText(count, '.')}
	}
	frame, _, frameErr := r.editRate.Floor(count, tl.Rate)
	label, _, labelErr := tl.Label(count, r.editRate)
	if frameErr != nil || labelErr != nil {
		return imf.Landing{}
	}
	return imf.Landing{Count: frame, Rate: tl.Rate, Label: label.String()}
}
