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
	width  int // a row with more filled cells is an error
	images images
	tidy   func(*mark) // what one editor's export needs, if anything

	kind string // of the rows that state none
}

func (s *sheet) hasOnlyStarts() bool { return s.column[roleEnd] < 0 && s.column[roleDuration] < 0 }

func readSheet(l *list, content string) error {
	t, headings, width, err := l.openSheet(content)
	if err != nil {
		return err
	}
	lay, err := layoutOf(headings, width, l.opt.Columns)
	if err != nil {
		return l.at(t.line, err)
	}
	s := sheet{list: l, layout: lay, table: t, width: width}
	if l.opt.Columns.Name == "" {
		s.chooseName()
	}
	if s.hasOnlyStarts() && slices.ContainsFunc(headings, func(h string) bool { return strings.HasPrefix(squash(h), kindChapter) }) {
		s.kind = kindChapter
	}
	if err := s.prepareTimes(content[:len(content)-len(t.rest)]); err != nil {
		return err
	}
	if err := s.read(); err != nil {
		return err
	}
	if i := s.unusedEnd(t); i >= 0 {
		s.notes.once(rule.MarkersEndUnused, fmt.Sprintf("the markers are points, since the column %.40q was not taken for their ends or durations", s.title(i)))
	}
	s.doubt(t)
	return nil
}

// resolveHeading is found only in DaVinci Resolve's edit index.
const resolveHeading = "EDL Clip Name"

// chooseName finds the markers' names where no column is headed so.
func (s *sheet) chooseName() {
	notes, _ := findColumn(s.headings, "Notes")
	if clip, _ := findColumn(s.headings, resolveHeading); clip >= 0 && notes >= 0 {
		// There a marker's name is under Notes, and Name is that of a clip.
		clipName := s.column[roleName]
		s.column[roleName] = notes
		s.tidy = func(m *mark) {
			if i := slices.IndexFunc(m.Extra, func(x Extra) bool { return x.Name == s.title(clipName) }); m.Name == "" && i >= 0 {
				m.Name = m.Extra[i].Value
			}
		}
	} else if (s.column[roleName] < 0 || s.namesAreNumbers()) && s.column[roleComment] >= 0 && s.opt.Columns.Comment == "" {
		s.column[roleName] = s.column[roleComment]
	}
	if s.column[roleComment] == s.column[roleName] {
		s.column[roleComment] = -1
	}
	if s.column[roleName] < 0 {
		s.notes.once(rule.MarkersUnnamed, "no column gives the markers' names")
	}
}

// namesAreNumbers reports whether the best column for names only counts the rows.
func (s *sheet) namesAreNumbers() bool {
	h, _ := recognise(s.title(s.column[roleName]))
	return slices.Contains(subjects, vocabulary[h.role][h.word]) && allDigits(cellAt(s.table.peek(), s.column[roleName]))
}

func (s *sheet) read() error {
	for row := range s.table.rows() {
		if slices.Equal(row, s.headings) {
			continue // repeated at the top of a page
		}
		if s.isCaption(row) {
			s.notes.count(rule.MarkersSkipped, s.table.line, "rows left out as captions or totals, since they have no time")
			continue
		}
		m, err := s.mark(row)
		if err != nil {
			return s.at(s.table.line, err)
		}
		if s.tidy != nil {
			s.tidy(&m)
		}
		if err := s.add(m); err != nil {
			return err
		}
	}
	return s.at(s.table.line, s.table.err)
}

// isCaption reports whether a row is a section's title or a footer.
func (s *sheet) isCaption(row []string) bool {
	if start := timeAt(row, s.column[roleStart]); start == openTime || start != "" && (isDigit(start[0]) || looksLikeTime(start)) {
		return false
	}
	return row[0] != "" && filled(row) == 1 || len(row[0]) < 16 && slices.Contains([]string{"total", "totals", "sum"}, squash(row[0]))
}

func (s *sheet) mark(row []string) (m mark, err error) {
	if len(row) > s.width && (filled(row[s.width:]) > 0 || s.table.sep == ';' && s.splitLabel(row)) {
		return m, imf.Failf("the row has %d cells under %d headings", len(row), s.width).Advise("put quotation marks around a cell that holds %q, or head every column", s.table.sep)
	}
	m.line = s.table.line
	if err := s.times(&m, row); err != nil {
		return m, err
	}
	text := func(r role) string { return unguard(cellAt(row, s.column[r])) }
	m.Name, m.Comment, m.Colour, m.Kind = text(roleName), text(roleComment), text(roleColour), cmp.Or(text(roleKind), s.kind)
	for i, cell := range row {
		if r := slices.Index(s.column[:], i); cell == "" || r >= 0 && role(r) != roleImage {
			continue
		}
		if m.Image == "" {
			if m.Image, err = s.image(i, unguard(cell)); err != nil {
				return m, fmt.Errorf("column %.40q: %w", s.title(i), err)
			}
			if m.Image != "" {
				continue
			}
		}
		m.Extra = append(m.Extra, Extra{s.title(i), unguard(cell)})
	}
	return m, nil
}

// splitLabel reports whether semicolons between cells have cut the frames off
// a drop-frame timecode.
func (s *sheet) splitLabel(row []string) bool {
	return slices.ContainsFunc(s.column[:roleDuration+1], func(i int) bool {
		return i >= 0 && shape(cellAt(row, i)+";"+cellAt(row, i+1)) == asLabel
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
		form := shape(timeAt(row, s.column[roleStart]))
		for i := range row {
			cell := timeAt(row, i)
			if !looksLikeTime(cell) || slices.Contains(s.column[:], i) {
				continue
			}
			_, known := recognise(s.title(i)) // as another start
			if !known && (form != asFrames && shape(cell) == form || lengthHeading().MatchString(s.title(i))) {
				found = i
				break
			}
		}
		return found >= 0
	})
	return found
}
