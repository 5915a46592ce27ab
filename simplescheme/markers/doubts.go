package markers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file looks for signs that a spreadsheet, though it can be read, means
// other frames than it gives.

var (
	statedRate = pattern(`(?i)\b(\d{2,3}(?:[.,]\d{1,3})?) ?fps\b|\b(?:fps|frame ?rate)[ \t:=,;|"]+(\d{2,3}(?:\.\d{1,3})?)\b`)
	// These end a heading with a unit of bare numbers, or a form of clock times, that is not read.
	foreignUnit = pattern(`(?i)(?:^|[^a-z])(min|mins|minutes|h|hrs|hours|samples|fields|feet|ticks|microseconds|ns|nanoseconds)\W*$`)
	foreignForm = pattern(`(?i)\b(h?h:mm|(?:m?m:)?s?s:ff)\W*$`)
)

// checkRate refuses to count frames at the composition's rate if the sheet names
// another: in top, which is its title rows and headings, or in a column.
func (s *sheet) checkRate(top string) error {
	first := s.table.peek()
	start, err := s.time(first, roleStart)
	if s.opt.Rate.Valid() || err != nil || start.notation != asLabel && start.notation != asFrames {
		return nil
	}
	if i := slices.IndexFunc(s.headings, func(h string) bool { return squash(h) == "fps" || squash(h) == "framerate" }); i >= 0 {
		top += "fps " + cellAt(first, i)
	}
	var other imf.Rate
	for _, found := range statedRate().FindAllStringSubmatch(top, maxPreamble) {
		rate, err := imf.ParseRate(strings.Replace(found[1]+found[2], ",", ".", 1))
		if err != nil {
			continue
		}
		if base := timecode.BaseOf(rate); base == timecode.BaseOf(s.rate) || base == timecode.BaseOf(s.labelRate) {
			return nil
		}
		other = rate
	}
	if !other.Valid() {
		return nil
	}
	return s.errorf(0, "the list names the rate %s and the composition runs at %s", other, s.rate).Advise("give the one that its frames are counted at, as %[1]s %[2]s or %[1]s %[3]s", imf.OptionRate, other, s.rate)
}

// checkUnits refuses times that their heading gives in a way that is not read,
// such as minutes or mm:ss:ff, and that would be taken for other times. A unit
// given with the column's flag is believed.
func (s *sheet) checkUnits(rows table) error {
	for r := range roleDuration + 1 {
		title, form := cellAt(s.headings, s.column[r]), asFrames
		found := foreignUnit().FindStringSubmatch(title)
		if found == nil {
			found, form = foreignForm().FindStringSubmatch(title), asClock
		}
		if found == nil || s.unit[r] != noUnit {
			continue
		}
		for row := range rows.rows() {
			if shape(timeAt(row, s.column[r])) == form {
				return s.errorf(0, "the column %.40q is in %s, which is not read", title, found[1]).Advise("write its times as timecodes (00:01:30:12), seconds or frames, and head it so")
			}
		}
	}
	return nil
}

// doubt reports what is suspect in a sheet that has been read from rows.
func (s *sheet) doubt(rows table) {
	if s.endsShort() {
		s.notes.once(rule.MarkersEndsShort, "every marker ends one frame before the next starts")
	}
	if s.mayLackFrames(rows.peek()) {
		s.notes.once(rule.MarkersAssumed, "the times have no frames, and were read as time elapsed since the first frame (if they are timecodes, end each with :00)")
	}
	if s.mayEndInFrames(rows) {
		s.notes.once(rule.MarkersAssumed, "the two digits after each time's point were read as hundredths of a second (if they are frames, put a colon before them)")
	}
	if s.lengthsMayEndInFrames(rows) {
		s.notes.once(rule.MarkersAssumed, "the last two digits of each duration were read as seconds (if they are frames, write the durations in full, like 00:00:02:12)")
	}
}

// endsShort reports whether there is a gap of just one frame after every marker.
func (s *sheet) endsShort() bool {
	if s.column[roleEnd] < 0 || s.lastFrames {
		return false
	}
	ranges := false
	for i := 1; i < len(s.marks); i++ {
		m, next := &s.marks[i-1], s.marks[i].start
		if m.relative || m.end.notation == asClock || m.end.rate != next.rate || m.end.n+1 != next.n {
			return false
		}
		ranges = ranges || m.end.n-m.start.n > 1
	}
	return ranges
}

// mayLackFrames reports whether a row starts at a time like 00:30:00 that is
// headed as a timecode, and would be another frame if it were one.
func (s *sheet) mayLackFrames(row []string) bool {
	cell, start := timeAt(row, s.column[roleStart]), s.opt.Timeline.Start
	if s.unit[roleStart] != inTimecode || strings.Count(cell, ":") != 2 || shape(cell) != asClock || strings.ContainsAny(cell, ".,") {
		return false
	}
	return start.Frames != 0 || s.rate.Valid() && s.rate.Num%s.rate.Den != 0
}

// mayEndInFrames reports whether every time is like 00:01:30.12, with a last
// part that could count frames, and not always none.
func (s *sheet) mayEndInFrames(rows table) (may bool) {
	frames := s.frameLimit()
	for row := range rows.rows() {
		for r := range roleDuration + 1 {
			cell := timeAt(row, s.column[r])
			if shape(cell) == absent {
				continue
			}
			_, fraction := cutFraction(cell)
			if strings.Count(cell, ":") != 2 || len(fraction) != 2 || fraction >= frames {
				return false
			}
			may = may || fraction != "00"
		}
	}
	return may
}

// lengthsMayEndInFrames reports whether timecodes are followed by durations like
// 2:12 or 0:02:12, which is how editors show seconds and frames.
func (s *sheet) lengthsMayEndInFrames(rows table) (may bool) {
	frames := s.frameLimit()
	for row := range rows.rows() {
		cell := timeAt(row, s.column[roleDuration])
		if shape(cell) != asClock || shape(timeAt(row, s.column[roleStart])) != asLabel || !isBlank(timeAt(row, s.column[roleEnd])) {
			continue
		}
		last := cell[strings.LastIndexByte(cell, ':')+1:]
		if !allDigits(last) || len(last) > 1 && last >= frames {
			return false
		}
		may = may || strings.Trim(cell, "0:") != ""
	}
	return may
}

// frameLimit returns the least two digits that cannot count frames.
func (s *sheet) frameLimit() string {
	if !s.labelRate.Valid() {
		return "30" // the most in common use
	}
	return fmt.Sprintf("%02d", min(timecode.BaseOf(s.labelRate), 99))
}
