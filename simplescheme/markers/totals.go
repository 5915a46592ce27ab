package markers

import (
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file tells a row of totals from a marker that happens to be called Total.

// skipTotal reports whether a row adds up those above it, and notes it if so. A row
// with a start is a marker unless the sheet shows more than its label.
func (s *sheet) skipTotal(row, above []string) bool {
	var isTotal bool
	if s.hasStart(row) {
		if above == nil || s.isNextRange(row, above) {
			return false
		}
		label := s.totalLabel(row)
		if label == "" {
			return false
		}
		isTotal = s.showsTotal(row, above, label)
	} else {
		isTotal = slices.ContainsFunc(row, isTotalLabel) || s.isTotalOfSomething(row)
	}
	if isTotal {
		s.notes.count(rule.MarkersTotal, s.table.line, "rows left out as totals")
	}
	return isTotal
}

// isNextRange is a quick test that passes most rows which have an end and start later
// than the row above. Such a row is no total.
func (s *sheet) isNextRange(row, above []string) bool {
	start, previous := cellAt(row, s.column[roleStart]), cellAt(above, s.column[roleStart])
	return len(start) == len(previous) && start > previous && startsLikeTime(cellAt(row, s.column[roleEnd]))
}

// totalLabel returns the cell by which a row with a start may be a total, or nothing.
func (s *sheet) totalLabel(row []string) string {
	for _, column := range [...]int{0, s.column[roleEnd], s.column[roleName]} {
		cell := timeAt(row, column)
		if isTotalLabel(cell) {
			return cell
		}
	}
	return ""
}

// isTotalOfSomething is for a row such as "Total music", which has only a duration.
func (s *sheet) isTotalOfSomething(row []string) bool {
	hasOnlyLength := isBlank(timeAt(row, s.column[roleStart])) && startsLikeTime(timeAt(row, s.column[roleDuration]))
	return hasOnlyLength && slices.ContainsFunc(row, func(cell string) bool {
		words := wordsOf(cell)
		return len(words) == 2 && totalWords.has(words[0])
	})
}

// showsTotal reports whether a row with a start and a label for a total is one. It
// warns of a row that is kept although it may be.
func (s *sheet) showsTotal(row, above []string, label string) bool {
	start := timeAt(row, s.column[roleStart])
	end := timeAt(row, s.column[roleEnd])
	length := timeAt(row, s.column[roleDuration])
	at, _ := roughMillis(start)
	previous, _ := roughMillis(timeAt(above, s.column[roleStart]))
	isInOrder := at > previous
	hasEnd := startsLikeTime(end) || startsLikeTime(length)

	switch {
	case end == label:
		return true
	case hasEnd && isInOrder:
		return false
	case s.standsForNumber(row, above, label), saysItAdds(label):
		return true
	case hasEnd:
		// It spans the markers, or has their length in every cell.
		first, last := s.marks[0], s.marks[len(s.marks)-1]
		spans := start == first.start.text && (end == last.end.text || s.isSum(length))
		repeatsStart := start == end || start == length
		return spans && len(s.marks) > 1 || repeatsStart && s.isSum(start)
	}

	// Where ranges follow each other from zero, the next marker too starts at their sum.
	isSum := s.isSum(start)
	if isSum && !s.isEndOfLast(start) {
		return true
	}
	first, _ := roughMillis(s.marks[0].start.text)
	isInAnotherHour := formOf(start) != numberForm && first-at >= farMinutes*60_000
	if (isSum || isInAnotherHour) && !s.hasStart(s.table.peek()) {
		s.notes.Add(rule.MarkersTotalDoubt, s.place(), "the row %.40q was read as a marker, but may be a total", label)
	}
	return false
}

// standsForNumber reports whether a row has its label in a column that counts the rows.
func (s *sheet) standsForNumber(row, above []string, label string) bool {
	number, err := strconv.Atoi(cellAt(above, slices.Index(row, label)))
	return err == nil && number == len(s.marks)
}

// saysItAdds reports whether a label, such as "Total:" or "Total running time", is
// no name for a marker, as "Total" and "Runtime errors" may be.
func saysItAdds(label string) bool {
	words := wordsOf(label)
	isMeasure := func(word string) bool { return measureWords.has(word) && !totalWords.has(word) }
	hasMeasure := slices.ContainsFunc(words, totalWords.has) && slices.ContainsFunc(words, isMeasure)
	return hasMeasure || strings.HasSuffix(label, ":")
}

// A roughLength is a length before any rate is known.
type roughLength struct{ millis, frames int64 }

func roughLengthOf(cell string) (roughLength, bool) {
	millis, ok := roughMillis(cell)
	if formOf(cell) != labelForm {
		return roughLength{millis: millis}, ok
	}
	frames := millis % 1000
	return roughLength{millis - frames, frames}, ok
}

func (a roughLength) plus(b roughLength) roughLength {
	return roughLength{a.millis + b.millis, a.frames + b.frames}
}

func (a roughLength) minus(b roughLength) roughLength {
	return roughLength{a.millis - b.millis, a.frames - b.frames}
}

// isNearZero reports whether a is within so many frames of nothing at some usual rate.
func (a roughLength) isNearZero(tolerance int64) bool {
	return slices.ContainsFunc([]int64{24, 25, 30, 48, 50, 60}, func(base int64) bool {
		return abs(a.millis*base/1000+a.frames) <= tolerance
	})
}

// A runningTotal adds up the lengths of a sheet's first markers.
type runningTotal struct {
	marks   int         // that were added
	all     roughLength // of those
	section roughLength // of those since the last total
}

// framesOffPerRow is what a last frame and drop-frame counting can add to one length.
const framesOffPerRow = 3

// isSum reports whether a cell has the length of all the markers so far, or of those
// since the last total.
func (s *sheet) isSum(cell string) bool {
	sum := &s.total
	if sum.marks < len(s.marks) {
		sum.section = roughLength{}
	}
	for ; sum.marks < len(s.marks); sum.marks++ {
		m := s.marks[sum.marks]
		length, hasEnd := roughLengthOf(m.end.text)
		if !m.relative {
			start, _ := roughLengthOf(m.start.text)
			length = length.minus(start)
		}
		if hasEnd {
			sum.all = sum.all.plus(length)
			sum.section = sum.section.plus(length)
		}
	}
	given, ok := roughLengthOf(cell)
	if !ok || sum.all == (roughLength{}) {
		return false
	}
	tolerance := framesOffPerRow * int64(sum.marks)
	return sum.all.minus(given).isNearZero(tolerance) || sum.section.minus(given).isNearZero(tolerance)
}

// isEndOfLast reports whether a cell has the time at which the last marker ends.
func (s *sheet) isEndOfLast(cell string) bool {
	m := s.marks[len(s.marks)-1]
	end, _ := roughLengthOf(m.end.text)
	if m.relative {
		start, _ := roughLengthOf(m.start.text)
		end = end.plus(start)
	}
	given, _ := roughLengthOf(cell)
	return end.minus(given).isNearZero(framesOffPerRow)
}
