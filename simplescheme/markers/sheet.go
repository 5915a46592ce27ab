package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// openTime stands in a cell for a start or an end that an event does not have.
// An empty end cannot: it is how people write an instant.
const openTime = "open"

// A sheet reads the rows of a table whose layout is known.
type sheet struct {
	*list
	layout
	sheetTimes
	table  table
	top    [][]string // the title rows and the rows of headings
	width  int        // a row with more filled cells is an error
	images images
	tidy   func(mark) mark // what one editor's export needs, if anything

	kind          string // of the rows that state none
	foundByValues bool   // no known heading gave the starts
	total         runningTotal
}

func (s *sheet) hasOnlyStarts() bool { return s.column[roleEnd] < 0 && s.column[roleDuration] < 0 }

func readSheet(l *list, content string) error { return l.readTables(textTables(content)) }

// readRows reads a sheet whose rows are cells already, as a workbook's are.
func (l *list) readRows(rows []numberedRow) error { return l.readTables([]table{{given: rows}}) }

// readTables reads a sheet from the ways to split its file into rows.
func (l *list) readTables(tables []table) error {
	s, err := l.findSheet(tables)
	if err != nil {
		return err
	}
	fromTop := s.table
	if err := s.prepareTimes(s.topText()); err != nil {
		return err
	}
	if err := s.read(); err != nil {
		return err
	}
	if i := s.unusedEnd(fromTop); i >= 0 {
		s.notes.once(rule.MarkersEndUnused, fmt.Sprintf(
			"the markers are points, since the column %.40q was not taken for their ends or durations", s.title(i)))
	}
	return nil
}

// topText gives the title rows and headings as lines.
func (s *sheet) topText() string {
	separator := "\t"
	if s.table.sep == ',' || s.table.sep == ';' {
		separator = string(s.table.sep) // which may be part of a rate or a timecode
	}
	var text strings.Builder
	for _, row := range s.top {
		text.WriteString(strings.Join(row, separator) + "\n")
	}
	return text.String()
}

// mark reads a row that is a marker.
func (s *sheet) mark(row []string) (m mark, err error) {
	if s.isTooWide(row) {
		return m, imf.Failf("the row has %d cells under %d headings", len(row), s.width).
			Advise("put quotation marks around a cell that holds %q, or give every column a heading", s.table.sep)
	}
	m.line = s.table.line
	if err := s.times(&m, row); err != nil {
		return m, err
	}
	text := func(r role) string { return unguard(cellAt(row, s.column[r])) }
	m.Name = text(roleName)
	m.Comment = text(roleComment)
	m.Colour = text(roleColour)
	m.Kind = cmp.Or(text(roleKind), s.kind)
	if column := s.column[roleIntended]; column >= 0 {
		s.setIntended(&m, s.title(column), text(roleIntended))
	}
	m.Image = s.rowPicture(text(roleImage))
	err = s.takeOtherCells(&m, row)
	return m, err
}

// takeOtherCells makes further fields of the cells that have no role, except for the
// first that names an image, if the marker has none yet.
func (s *sheet) takeOtherCells(m *mark, row []string) error {
	for column, cell := range row {
		inImageColumn := column == s.column[roleImage]
		hasRole := !inImageColumn && slices.Contains(s.column[:], column)
		if cell == "" || hasRole {
			continue
		}
		text := unguard(cell)
		if inImageColumn && text == m.Image {
			continue
		}
		if m.Image == "" {
			id, err := s.image(column, text)
			if err != nil {
				return fmt.Errorf("column %.40q: %w", s.title(column), err)
			}
			if id != "" {
				m.Image = id
				continue
			}
		}
		m.Extra = append(m.Extra, Extra{s.title(column), text})
	}
	return nil
}

func (s *sheet) isTooWide(row []string) bool {
	if len(row) <= s.width {
		return false
	}
	return filled(row[s.width:]) > 0 || s.table.sep == ';' && s.hasCutTimecode(row)
}

// hasCutTimecode reports whether semicolons between cells have cut the frames off
// a drop-frame timecode.
func (s *sheet) hasCutTimecode(row []string) bool {
	return slices.ContainsFunc(s.timeIndexes(), func(i int) bool {
		return i >= 0 && notationOf(cellAt(row, i)+";"+cellAt(row, i+1)) == asLabel
	})
}

var lengthHeading = pattern(`(?i)^\W*(end|duration|length)\b`)

// unusedEnd returns a column that may have been meant to end the markers, or -1.
func (s *sheet) unusedEnd(rows table) int {
	if !s.hasOnlyStarts() {
		return -1
	}
	found := -1
	rows.find(func(row []string) bool {
		form := notationOf(timeAt(row, s.column[roleStart]))
		for i := range row {
			cell := timeAt(row, i)
			if !looksLikeTime(cell) || slices.Contains(s.column[:], i) || isOtherClock(s.title(i)) {
				continue
			}
			_, known := recognise(s.title(i)) // as another start
			isLikeStart := form != asFrames && notationOf(cell) == form
			if !known && (isLikeStart || lengthHeading().MatchString(s.title(i))) {
				found = i
				break
			}
		}
		return found >= 0
	})
	return found
}
