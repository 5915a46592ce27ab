package markers

import (
	"cmp"
	"strconv"
	"strings"
)

// A timeSurvey is what the times of a list show by the way they are written, before
// any is converted. It looks at starts and ends, and at lengths only where a
// field says so.
type timeSurvey struct {
	first     moment
	firstLine int
	otherLine int // of the first time that is a timecode if first is none, or the reverse
	times     int

	// Timecodes
	labels        int
	colonLine     int // of the first that is marked non-drop, or 0
	semicolonLine int // of the first that is marked drop-frame, or 0
	dropLengths   bool
	topFrame      int64 // the highest last part, also of 00:01:30.12 and 13012
	midSecond     int   // how many are on another frame than the first of a second

	// Clock times
	clocks       int
	hasHours     bool
	fractions    int         // with a fraction of a second
	hundredths   int         // with one of two digits
	shortLengths *timeColumn // holds lengths like 2:12, beside timecodes

	// Bare numbers, for which the file states no unit
	numbers     int
	hasFraction bool // a length's too
	packed      int  // like 10000500
	belowOne    int
	onSecond    int // as fractions of a day
	mostPlaces  int
}

func surveyTimes(marks []*entry) (s timeSurvey) {
	for _, m := range marks {
		s.addTime(m.start.moment(), m.line())
		switch {
		case m.relative:
			s.addLength(m.end.moment(), m.start.moment())
		case m.end.text != m.start.text || m.end.n != m.start.n:
			s.addTime(m.end.moment(), m.line())
		}
	}
	return s
}

func (s *timeSurvey) addTime(t moment, line int) {
	if t.notation == absent {
		return
	}
	line = max(line, 1)
	s.times++
	if s.times == 1 {
		s.first, s.firstLine = t, line
	}
	if (t.notation == asLabel) != (s.first.notation == asLabel) {
		s.otherLine = cmp.Or(s.otherLine, line)
	}
	switch {
	case t.notation == asLabel:
		s.addLabel(t, line)
	case t.text == "":
		// The reader has counted it already.
	case t.notation == asClock:
		s.addClock(t.text)
	case isBare(t):
		s.addNumber(t)
	}
}

func (s *timeSurvey) addLabel(t moment, line int) {
	s.labels++
	if t.drop {
		s.semicolonLine = cmp.Or(s.semicolonLine, line)
	} else if !isDotted(t.text) {
		s.colonLine = cmp.Or(s.colonLine, line)
	}
	s.addFrame(t.text[lastSeparator(t.text)+1:])
}

// addFrame takes in the digits that are the frames of a time, if it is a timecode.
func (s *timeSurvey) addFrame(digits string) {
	frame, _ := strconv.ParseInt(digits, 10, 32)
	s.topFrame = max(s.topFrame, frame)
	if frame > 0 {
		s.midSecond++
	}
}

func (s *timeSurvey) addClock(text string) {
	s.clocks++
	hasHours := strings.Count(text, ":") == 2
	s.hasHours = s.hasHours || hasHours
	_, fraction := cutFraction(text)
	if fraction != "" {
		s.fractions++
	}
	if len(fraction) == 2 && hasHours {
		s.hundredths++
		s.addFrame(fraction)
	}
}

func (s *timeSurvey) addNumber(t moment) {
	s.numbers++
	s.hasFraction = s.hasFraction || showsSeconds(t)
	whole, fraction := cutFraction(t.text)
	if fraction == "" && (len(whole) == 7 || len(whole) == 8) {
		s.packed++
	}
	if fraction == "" {
		s.addFrame(whole[max(len(whole)-2, 0):])
	}
	if whole != "0" {
		return
	}
	s.belowOne++
	s.mostPlaces = max(s.mostPlaces, len(fraction))
	if timeOfDay(t.text).n%nanoseconds.Num == 0 {
		s.onSecond++
	}
}

func (s *timeSurvey) addLength(t, start moment) {
	switch {
	case t.notation == asLabel:
		s.dropLengths = s.dropLengths || t.drop
	case start.notation == asLabel && t.notation == asClock:
		s.shortLengths = cmp.Or(s.shortLengths, t.column)
	case start.notation != asLabel && isBare(t):
		s.hasFraction = s.hasFraction || showsSeconds(t)
	}
}

// isBare reports whether t is a number for which the file states no unit.
func isBare(t moment) bool {
	hasNoUnit := t.unit == noUnit || t.unit == inTimecode
	return t.notation == asFrames && t.text != "" && isDigit(t.text[len(t.text)-1]) && hasNoUnit
}

// showsSeconds reports whether a bare number has a fraction, as frames have not.
func showsSeconds(t moment) bool {
	_, fraction := cutFraction(t.text)
	// Where commas separate the cells, a full stop is no thousands separator.
	hasPoint := t.column != nil && t.column.commas && strings.Contains(t.text, ".")
	return t.unit == noUnit && strings.Trim(fraction, "0") != "" && (!grouped(t.text) || hasPoint)
}

// dayPlaces is the fewest decimal places in which a fraction of a day tells one
// second from the next with room to spare.
const dayPlaces = 6

// mayBeDays reports whether the times may be fractions of a day, which is what a
// spreadsheet makes of 10:00:05.
func (s *timeSurvey) mayBeDays() bool { return s.belowOne == s.times && s.mostPlaces > 0 }

// areDays reports whether the times can be little else: as seconds they all lie
// in the first, and as days each is a whole second.
func (s *timeSurvey) areDays() bool {
	return s.mayBeDays() && s.onSecond == s.times && s.mostPlaces >= dayPlaces
}

// endInHundredths reports whether the times are like 00:01:30.12.
func (s *timeSurvey) endInHundredths() bool { return s.hundredths > 0 && s.hundredths == s.clocks }

// mayBeTimecodes reports whether times written as a clock's may be timecodes
// that have lost their frames, or have them after a full stop.
func (s *timeSurvey) mayBeTimecodes() bool {
	return s.areDays() || s.clocks == s.times && s.hasHours && (s.fractions == 0 || s.endInHundredths())
}
