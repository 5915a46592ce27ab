package markers

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// This file looks for other readings that are plausible too. Each is tried by
// reading the list under the options that its advice names, so the advice leads
// where it says.

// A rivalReading is a reason to think that one part of a reading should be another.
type rivalReading struct {
	rule         *rule.Rule
	subject      string // such as "the timecodes"
	reason       string
	taken, rival choice
}

// warnOf reports a rival if it can be read, lies in the composition as
// well as the reading does, and gives other frames. It says whether it did.
func (r *reading) warnOf(other rivalReading) bool {
	rival, err := r.list.settle(other.rival.opt)
	if err != nil || rival.fit().near < r.fit().near {
		return false
	}
	apart, line := r.distanceTo(rival)
	if apart == 0 {
		return false
	}
	unit := "frame"
	if r.editRate == milliseconds {
		unit = "millisecond"
	}
	what := fmt.Sprintf("%s were taken as %s, but may be %s, since %s; the two readings are up to %s apart (line %d)",
		other.subject, other.taken.meaning, other.rival.meaning, other.reason, text.Count(apart, unit), line)
	advice := fmt.Sprintf("give %s to keep this reading, or %s for the other", other.taken.advice, other.rival.advice)
	r.notes.advise(other.rule, what, advice+other.rival.remark)
	return true
}

// distanceTo returns the furthest that another reading moves a start or an end,
// and the line of that marker.
func (r *reading) distanceTo(other *reading) (furthest int64, line int) {
	between := func(here, there smallCount) int64 {
		n, _, err := other.editRate.Nearest(there.n, r.editRate)
		if err != nil || !here.isSet() {
			return 0
		}
		return abs(here.n - n)
	}
	for i, here := range r.placements {
		there := other.placements[i]
		apart := max(between(here.start, there.start), between(here.end, there.end))
		if apart > furthest {
			furthest = apart
			line = r.list.marks[i].line()
		}
	}
	return furthest, line
}

// warnOfRivals warns of each part of the reading that no option states and that
// may well be otherwise.
func (r *reading) warnOfRivals() {
	if r.times == "" {
		return
	}
	// A warning that clock times may be timecodes covers their start too.
	if !r.checkRivalTimes() {
		r.checkRivalStart()
	}
	if r.times == TimesTimecode {
		r.checkRivalRate()
		r.checkRivalCounting()
		r.checkRivalLengths()
	}
	r.checkRivalEnds()
}

// checkRivalTimes warns if the times may be of another kind. It reports whether it
// warned of clock times that may be timecodes, or the reverse.
func (r *reading) checkRivalTimes() (warned bool) {
	s := &r.list.survey
	isDefault := r.shown.Times.Evidence == imf.EvidenceDefault
	if r.times == TimesSeconds && isDefault {
		r.warnOfBareSeconds()
		return false
	}
	if r.opt.Times != "" {
		return false
	}
	clock := r.withTimes(TimesClock, "time elapsed")
	labels := r.withTimes(TimesTimecode, "timecodes")
	reason := "they lack only frames to be such"
	if s.endInHundredths() {
		reason = "their last two digits could be hundredths of a second or frames"
	}
	warnOf := func(taken, rival choice) bool {
		return r.warnOf(rivalReading{rule.MarkersAssumed, "the times", reason, taken, rival})
	}
	switch {
	case !s.mayBeTimecodes():
		hasLeadIn := leadInOf(r.opt.Timeline.Start) > 0
		return s.fractions == 0 && hasLeadIn && r.checkRivalRunningTimes(clock)
	case r.times == TimesTimecode:
		return s.endInHundredths() && warnOf(labels, clock)
	case !isDefault:
		return false
	}
	return warnOf(clock, labels) || r.checkRivalRunningTimes(clock) || r.checkUnreadableTimecodes(clock, labels)
}

func (r *reading) warnOfBareSeconds() {
	advice := fmt.Sprintf("give %[1]s seconds to confirm that, or else %[1]s ms", imf.OptionTimes)
	if r.list.survey.mayBeDays() {
		advice += fmt.Sprintf("; for fractions of a day, give %[1]s timecode or %[1]s clock", imf.OptionTimes)
	}
	r.notes.advise(rule.MarkersAssumed, "the times are bare numbers with fractions and were read as seconds", advice)
}

// checkUnreadableTimecodes is for clock times that look like timecodes, but cannot be
// read as such without further options, so that there is no rival to compare.
func (r *reading) checkUnreadableTimecodes(clock, labels choice) (warned bool) {
	const highestUsualBase = 30
	s := &r.list.survey
	advice := fmt.Sprintf("give %s to confirm that, or else %s with their", clock.advice, labels.advice)
	switch {
	case !r.rate.Valid() && s.endInHundredths() && s.topFrame < highestUsualBase:
		r.notes.advise(rule.MarkersAssumed,
			"the two digits after each time's point were read as hundredths of a second, and not as frames",
			fmt.Sprintf("%s %s", advice, imf.OptionRate))
	case r.rate.Valid() && r.list.stated.times.value == TimesTimecode:
		r.notes.advise(rule.MarkersAssumed,
			"the times are headed as timecodes but do not fit as such, so they were read as time elapsed",
			fmt.Sprintf("%s %s and %s", advice, imf.OptionStart, imf.OptionRate))
	default:
		return false
	}
	return true
}

// checkRivalRunningTimes is for a sheet's clock times, which may be those of a
// timeline that has 00:00:00:00 where the programme starts.
func (r *reading) checkRivalRunningTimes(clock choice) bool {
	s := &r.list.survey
	start := r.opt.Timeline.Start
	isSheetOfClocks := s.first.column != nil && s.clocks == s.times
	if !isSheetOfClocks || r.opt.Start != "" || start.Frames == 0 || !r.rate.Valid() {
		return false
	}
	programme := start.Add(leadInOf(start))
	zero := timecode.Timecode{Base: start.Base, Drop: start.Drop}
	rival := r.withStart(zero.Add(-leadInOf(start)))
	rival.opt.Times = TimesTimecode
	rival.advice = fmt.Sprintf("%s %s %s", imf.OptionTimes, TimesTimecode, rival.advice)
	rival.meaning = "timecodes that count from zero at " + programme.String()
	if leadInOf(start) > 0 && r.rate.Num%r.rate.Den != 0 {
		// At such a rate, timecodes fall behind the clock.
		rival.remark = fmt.Sprintf(" (%s %s %s if they are timecodes from the first frame)",
			imf.OptionTimes, TimesTimecode, startOption(zero))
	}
	clock.meaning += " since " + start.String()
	return r.warnOf(rivalReading{rule.MarkersAssumed, "the times", "the programme may start there", clock, rival})
}

func (r *reading) checkRivalStart() {
	if r.offset.n != 0 && r.list.project == nil && r.opt.Timeline.Rate.Valid() && r.opt.Times == "" {
		r.checkRivalLateStart()
	}
	if r.otherStart.Base == 0 || r.opt.Times == TimesClock && r.list.survey.mayBeTimecodes() {
		return
	}
	reason := "no marker is much earlier than that"
	if stated := r.list.stated.start; stated.value != "" {
		reason = stated.where + " names a start"
	}
	r.warnOf(rivalReading{rule.MarkersAssumed, "the times", reason, r.withStart(r.ownStart), r.withStart(r.otherStart)})
}

// checkRivalLateStart is for elapsed times counted from a start that the
// user gave, and that fit the composition without it too.
func (r *reading) checkRivalLateStart() {
	usual, err := timecode.ParseAs(r.opt.Timeline.Start.String(), timecode.BaseOf(r.labelRate), false)
	given, _ := timecode.ParseAs(r.opt.Start, usual.Base, false)
	if err != nil || given != usual {
		return // a start that is not the composition's can have no other purpose
	}
	taken := r.withTimes(r.times, "counted from "+r.opt.Start)
	zero := timecode.Timecode{Base: usual.Base}
	reason := "they fit " + r.opt.timelineName() + " so too"
	r.warnOf(rivalReading{rule.MarkersAssumed, "the times", reason, taken, r.withStart(zero)})
}

// checkRivalRate is for timecodes that never use the last frames of a second.
func (r *reading) checkRivalRate() {
	s := &r.list.survey
	base := timecode.BaseOf(r.labelRate)
	if r.shown.Rate.Evidence != imf.EvidenceComposition || r.statesOwnRate() {
		return
	}
	for _, lower := range [...]int64{base / 2, 24, 25, 30} {
		isPossible := 24 <= lower && lower < base && s.topFrame < lower
		if !isPossible || !isUnlikely(lower, base, s.midSecond) {
			continue
		}
		reason := fmt.Sprintf("none of %d has a frame above %d", s.times, s.topFrame)
		rival := r.withRate(atBase(r.labelRate, lower))
		if r.warnOf(rivalReading{rule.MarkersAssumed, "the timecodes", reason, r.withRate(r.labelRate), rival}) {
			return
		}
	}
}

// isUnlikely reports whether there is less than one chance in twenty that n timecodes
// at base all have frames below lower.
func isUnlikely(lower, base int64, n int) bool {
	const certain = 1 << 20
	chance := int64(certain)
	for ; n > 0 && chance > 0; n-- {
		chance = chance * lower / base
	}
	return chance < certain/20
}

func (r *reading) checkRivalCounting() {
	composition := r.opt.Timeline.Start
	stated := r.list.stated.counting
	startIsDrop := strings.Contains(r.opt.Start, ";")
	var reason string
	switch {
	case r.opt.Counting != "" || startIsDrop && r.drop:
		return
	case stated.value != "" && stated.value != countingOf(r.drop):
		reason = stated.where + " says so"
	case startIsDrop:
		reason = "the start that was given is"
	case composition.Base != 0 && composition.Drop != r.drop:
		reason = r.opt.timelineName() + " is"
	case r.list.survey.dropLengths && !r.drop:
		reason = "a duration is"
	default:
		return
	}
	taken := r.withCounting(r.drop, string(countingOf(r.drop)))
	rival := r.withCounting(!r.drop, string(countingOf(!r.drop)))
	r.warnOf(rivalReading{rule.MarkersTimeline, "the timecodes", reason, taken, rival})
}

// checkRivalLengths is for durations like 2:12 or 0:02:12 beside timecodes.
func (r *reading) checkRivalLengths() {
	column := r.list.survey.shortLengths
	if column == nil || column.givenUnit(r.opt.Columns) != noUnit {
		return
	}
	taken := r.withLengths(column, "seconds", "ending in seconds")
	rival := r.withLengths(column, "frames", "ending in frames")
	r.warnOf(rivalReading{rule.MarkersAssumed, "the durations", "editors write them so", taken, rival})
}
