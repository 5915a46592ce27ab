package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file tells the rows that are markers from those that people put among them.

const noteCaptions = "rows left out as captions, since they have no time"

// read adds a marker for each row that is one.
func (s *sheet) read() error {
	var above []string // the last row that was a marker
	for row := range s.table.rows() {
		hasStart := s.hasStart(row)
		if !hasStart && s.repeatsHeadings(row) {
			continue
		}
		if !hasStart && headingScore(row) == severalHeadings {
			if err := s.beginSection(row); err != nil {
				return s.at(s.table.line, err)
			}
			above = nil
			continue
		}
		s.noteQuotes(row)
		if s.skipTotal(row, above) {
			continue
		}
		row = s.withoutDittos(row, above)
		if !hasStart && s.isCaption(row) {
			s.notes.count(rule.MarkersSkipped, s.table.line, noteCaptions)
			continue
		}
		opened, words := s.withOpenTimes(row)
		m, err := s.mark(opened)
		if err != nil {
			return s.at(s.table.line, err)
		}
		m.Extra = append(m.Extra, words...)
		if s.tidy != nil {
			m = s.tidy(m)
		}
		if err := s.add(m); err != nil {
			return err
		}
		above = append(above[:0], row...)
	}
	return s.at(s.table.line, s.table.err)
}

func (s *sheet) place() imf.Place { return imf.Place{File: s.src.Name, Line: s.table.line} }

func (s *sheet) hasStart(row []string) bool { return startsLikeTime(timeAt(row, s.column[roleStart])) }

// repeatsHeadings reports whether a row with no start is the top of another page.
func (s *sheet) repeatsHeadings(row []string) bool {
	if slices.Equal(row, s.headings) {
		return true
	}
	// After another table, the first one's headings begin a section again.
	beginsSection := s.inSection && headingScore(row) == severalHeadings
	return isAmong(row, s.top) && !beginsSection
}

// beginSection goes on under new headings, as where a report lists faults of sound
// below those of picture. A list has one reading, so its times must be headed alike.
func (s *sheet) beginSection(headings []string) error {
	next, err := layoutOf(slices.Clone(headings), len(headings), Columns{})
	if err != nil {
		return err
	}
	for r, column := range s.column {
		same := -1
		if column >= 0 {
			same = slices.IndexFunc(headings, func(h string) bool { return squash(h) == squash(s.title(column)) })
		}
		isHeadedOtherwise := next.column[r] >= 0 && same != next.column[r]
		lacksStart := role(r) == roleStart && same < 0
		if role(r).isTime() && isHeadedOtherwise || lacksStart {
			return imf.Failf("another table begins here, whose times have other headings").
				Advise("give them the headings of the first, or save each table as a file of its own")
		}
		if same >= 0 {
			next.column[r] = same
		}
	}
	if next.column[roleName] < 0 || next.column[roleName] == next.column[roleComment] {
		next.column[roleName], next.column[roleComment] = next.column[roleComment], -1
	}
	next.unit = s.unit
	next.inSection = true
	s.layout = next
	s.width = len(headings)
	return nil
}

func (s *sheet) noteQuotes(row []string) {
	switch {
	case s.table.trouble == rowInsideCell:
		s.notes.Add(rule.MarkersQuotes, s.place(),
			"a quoted cell has a line that looks like a row, and was read as text")
	case s.table.trouble == strayQuote && !slices.Contains(row, dittoMark):
		s.notes.Add(rule.MarkersQuotes, s.place(), "a quotation mark was kept as text, since its line is a whole row")
	}
}

// withoutDittos gives cells that hold a ditto mark the value above them. A mark
// that was quoted as text stays, except in place of a time.
func (s *sheet) withoutDittos(row, above []string) []string {
	if above == nil || !slices.Contains(row, dittoMark) {
		return row
	}
	row = slices.Clone(row)
	for column, cell := range row {
		isUnquotedOrTime := s.table.trouble == strayQuote || slices.Contains(s.timeIndexes(), column)
		if cell == dittoMark && isUnquotedOrTime {
			row[column] = cellAt(above, column)
		}
	}
	return row
}

// isCaption reports whether a row is a section's title, a footer, or a row of a
// form that nobody filled in.
func (s *sheet) isCaption(row []string) bool {
	start := timeAt(row, s.column[roleStart])
	switch {
	case s.hasStart(row) || hasTimeInside(start):
		return false
	case row[0] != "" && filled(row) == 1:
		return true
	case startsLikeTime(timeAt(row, s.column[roleEnd])) && !strings.HasSuffix(start, ":"):
		return false // a marker whose start is missing
	case strings.HasSuffix(start, ":") || strings.HasSuffix(row[0], ":"):
		return true
	case !throughoutWords.in(start) && detailWords.in(start):
		return true // such as "Checked by"
	}
	return !throughoutWords.in(start) && !s.saysSomething(row)
}

// saysSomething reports whether a row has a name or a comment that is no mere number.
func (s *sheet) saysSomething(row []string) bool {
	name := cellAt(row, s.column[roleName])
	return !isBlank(name) && !allDigits(name) || !isBlank(cellAt(row, s.column[roleComment]))
}

var timeInside = pattern(`[0-9][:;.][0-9]`)

// hasTimeInside reports whether words such as "about 1:30" mean a time after all.
func hasTimeInside(cell string) bool { return timeInside().MatchString(cell) }

// withOpenTimes opens the ends for which a row has words, such as "Throughout" or
// "End of programme". It returns those words as further fields.
func (s *sheet) withOpenTimes(row []string) ([]string, []Extra) {
	start, end := timeAt(row, s.column[roleStart]), timeAt(row, s.column[roleEnd])
	if startsLikeTime(start) && (end == "" || startsLikeTime(end)) {
		return row, nil
	}
	isWords := func(cell string) bool { return !startsLikeTime(cell) && !hasTimeInside(cell) }
	var open []role
	switch {
	case isWords(start) && isWords(end):
		open = []role{roleStart, roleEnd, roleDuration}
		if isBlank(start) {
			s.notes.Add(rule.MarkersUntimed, s.place(), "a row has no time, so its marker lasts throughout")
		} else {
			s.notes.Add(rule.MarkersUntimed, s.place(), "%.40q is not a time, so the marker lasts throughout", start)
		}
	case isWords(start) && startWords.in(start):
		open = []role{roleStart}
		s.notes.Add(rule.MarkersUntimed, s.place(), "%.40q is not a time, so the marker has no start", start)
	case !isBlank(end) && isWords(end) && (endWords.in(end) || onwardWords.in(end)):
		open = []role{roleEnd}
		s.notes.Add(rule.MarkersUntimed, s.place(), "%.40q is not a time, so the marker has no end", end)
	default:
		return row, nil
	}
	row = padded(row, slices.Max(s.column[:])+1)
	var words []Extra
	for _, r := range open {
		column := s.column[r]
		if column < 0 {
			continue
		}
		if !isBlank(row[column]) {
			words = append(words, Extra{s.title(column), row[column]})
		}
		row[column] = openTime
		if r == roleDuration {
			row[column] = ""
		}
	}
	return row, words
}
