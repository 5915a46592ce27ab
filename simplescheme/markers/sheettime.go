package markers

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// sheetTimes is what a sheet knows about its columns of times.
type sheetTimes struct {
	lastFrames bool // an end is the marker's last frame, not the one after it
}

// prepareTimes takes in what a sheet says about its times, once its columns are
// known. top is its title rows and headings.
func (s *sheet) prepareTimes(top string) error {
	if err := s.checkUnits(s.table); err != nil {
		return err
	}
	s.chooseUnits()
	s.lastFrames = namesLastFrame(cellAt(s.headings, s.column[roleEnd]))
	return s.checkRate(top)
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
