package markers

import (
	"cmp"
	"errors"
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
	table  table
	width  int // a row with more filled cells is an error
	images images
	tidy   func(*mark) // what one editor's export needs, if anything

	lastFrames bool   // an end is the marker's last frame, not the one after it
	kind       string // of the rows that state none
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
	if err := s.checkUnits(t); err != nil {
		return err
	}
	s.chooseUnits()
	s.lastFrames = namesLastFrame(cellAt(headings, s.column[roleEnd]))
	if s.hasOnlyStarts() && slices.ContainsFunc(headings, func(h string) bool { return strings.HasPrefix(squash(h), kindChapter) }) {
		s.kind = kindChapter
	}
	if err := s.checkRate(content[:len(content)-len(t.rest)]); err != nil {
		return err
	}
	if err := s.read(); err != nil {
		return err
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

// chooseUnits settles what bare numbers count. A heading's unit holds for the
// other times too; failing that, a fraction shows that they are not frames.
func (s *sheet) chooseUnits() {
	shared := cmp.Or(s.unit[roleStart]%inTimecode, s.unit[roleEnd]%inTimecode)
	if shared == noUnit && s.hasFraction() {
		shared = inSeconds
		s.notes.once(rule.MarkersAssumed, "the times are bare numbers with fractions and were read as seconds")
	}
	for r := range roleDuration + 1 {
		s.unit[r] = cmp.Or(s.unit[r], shared)
	}
}

func (s *sheet) hasFraction() bool {
	t := s.table
	for row := range t.rows() {
		if shape(timeAt(row, s.column[roleStart])) == asLabel {
			return false
		}
		for r := range roleDuration + 1 {
			cell := timeAt(row, s.column[r])
			_, fraction := cutFraction(cell)
			if s.unit[r] == noUnit && shape(cell) == asFrames && strings.Trim(fraction, "0") != "" &&
				(!grouped(cell) || t.sep == ',' && strings.Contains(cell, ".")) {
				return true
			}
		}
	}
	return false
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

func (s *sheet) times(m *mark, row []string) (err error) {
	if timeAt(row, s.column[roleStart]) == "" {
		return imf.Failf("column %.40q is empty", s.title(s.column[roleStart])).Advise("give the marker a start, or remove the row")
	}
	if m.start, err = s.time(row, roleStart); err != nil {
		return err
	}
	hasLength := !isBlank(timeAt(row, s.column[roleDuration]))
	switch {
	case !isBlank(timeAt(row, s.column[roleEnd])):
		if m.end, err = s.end(row); err == nil && hasLength {
			s.compareLength(m, row)
		}
	case hasLength:
		m.end, err = s.time(row, roleDuration)
		m.relative = true
	default:
		m.end = m.start
	}
	return err
}

// isBlank reports whether a cell is empty, or has what people put in one that is.
func isBlank(cell string) bool {
	return strings.Trim(cell, "-–—") == "" || strings.EqualFold(cell, "n/a")
}

// end returns the first frame after a marker.
func (s *sheet) end(row []string) (moment, error) {
	end, err := s.time(row, roleEnd)
	switch {
	case err != nil || !s.lastFrames || end.notation == absent:
	case end.notation == asClock:
		err = imf.Failf("column %.40q names last frames, but holds a clock time", s.title(s.column[roleEnd])).Advise("write timecodes or frames, or head it End")
	default:
		end.n, err = sum(end.n, 1)
	}
	return end, err
}

// compareLength notes a duration that contradicts the end: the sign of a wrong
// rate, or of ends that name an event's last frame.
func (s *sheet) compareLength(m *mark, row []string) {
	length, err := s.time(row, roleDuration)
	if err != nil || length.notation == asClock || length.rate != m.start.rate || length.rate != m.end.rate {
		return
	}
	if span := m.end.n - m.start.n; span >= 0 && span != length.n {
		s.notes.count(rule.MarkersDuration, m.line, "rows whose duration is not their end less their start")
	}
}

func (s *sheet) time(row []string, r role) (moment, error) {
	cell := timeAt(row, s.column[r])
	if strings.EqualFold(cell, openTime) {
		return moment{}, nil
	}
	m, err := s.parse(cell, s.unit[r])
	if err == nil && s.table.sep == ',' && strings.Contains(cell, ",") && shape(cell) == asFrames && grouped(cell) {
		err = errGrouped(cell)
	}
	if err == nil {
		return m, nil
	}
	title := s.title(s.column[r])
	if errors.Is(err, errNoUnit) {
		err = imf.Failf("%w", err).Advise(`head the column "%.40s (frames)" or "%.40[1]s (seconds)", or give %[2]s %[3]d:frames or %[3]d:seconds`,
			title, columnOptions[r], s.column[r]+1)
	}
	return m, fmt.Errorf("column %.40q: %w", title, err)
}
