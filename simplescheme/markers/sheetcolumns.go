package markers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// findSheet finds the markers' rows and what their columns hold. The tables are
// the ways to split one file; a workbook has only one.
func (l *list) findSheet(tables []table) (*sheet, error) {
	g, ok := findGrid(tables, l.opt.Columns)
	if !ok {
		line, err := noGrid(tables, l.opt.Columns)
		return nil, l.at(line, err)
	}
	if g.isLate {
		return nil, l.at(0, errLateHeadings())
	}
	s := &sheet{list: l, table: g.table, top: g.top, width: len(g.headings)}
	s.headings = g.headings
	if g.headings == nil {
		s.width = maxColumns
	}
	if err := s.findColumns(); err != nil {
		return nil, l.at(g.table.line, err)
	}
	isChapter := func(heading string) bool { return strings.HasPrefix(squash(heading), kindChapter) }
	if s.hasOnlyStarts() && slices.ContainsFunc(s.headings, isChapter) {
		s.kind = kindChapter
	}
	return s, nil
}

// findColumns gives each role the column that the user named, else the one whose
// heading we know, else the one whose values fit.
func (s *sheet) findColumns() error {
	named := s.opt.Columns
	v, err := s.surveyColumns()
	if err != nil {
		return err
	}
	if named.Start == "" && s.unfoldAcross(v) {
		s.noteSeveralRows(v)
		v, err = s.surveyColumns()
		if err != nil {
			return err
		}
	}
	byHeading := s.column
	sure := s.findTimes(v)
	if s.column[roleStart] < 0 {
		cells := slices.Concat(s.headings, s.table.peek())
		width := max(len(s.headings), len(v.forms)) // a later row may be wider than the first
		return errNoStart(cells[:min(width, len(cells))])
	}
	if s.headings == nil && s.cutsTimes(v) {
		return imf.Failf("the separator %q also stands inside the times", s.table.sep).
			Advise("put quotation marks around each time, or give the columns headings")
	}
	if named.Name == "" {
		s.chooseName(v)
	}
	s.noteColumns(byHeading, sure)
	s.unfoldSpans(v)
	return nil
}

// surveyColumns lays the sheet out by its headings, and samples its rows.
func (s *sheet) surveyColumns() (v columnSurvey, err error) {
	s.layout, err = layoutOf(s.headings, s.width, s.opt.Columns)
	if err != nil {
		return v, err
	}
	rows := slices.DeleteFunc(s.table.sample(), func(row []string) bool {
		return isAmong(row, s.top) || slices.ContainsFunc(row, isTotalLabel)
	})
	if len(rows) == 0 {
		rows = s.table.sample()
	}
	v = newColumnSurvey(&s.layout, rows)
	if s.opt.Columns.Start != "" || len(v.freeTimes()) == 0 {
		return v, nil
	}
	// "From" may be a person, and "Position" a part of the picture.
	start := s.column[roleStart]
	if !slices.ContainsFunc(rows, func(row []string) bool { return startsLikeTime(timeAt(row, start)) }) {
		s.column[roleStart], s.unit[roleStart] = -1, noUnit
		if v.form(s.column[roleEnd]) == notTime && s.opt.Columns.End == "" {
			s.column[roleEnd], s.unit[roleEnd] = -1, noUnit
		}
	}
	return v, nil
}

// findTimes chooses the columns of times that the headings left open, and reports
// whether no other choice is likely.
func (s *sheet) findTimes(v columnSurvey) (sure bool) {
	named := s.opt.Columns
	s.foundByValues = s.column[roleStart] < 0
	if s.foundByValues {
		end := s.column[roleEnd]
		if named.End == "" && end >= 0 && v.isCueOut(end) {
			s.column[roleEnd] = -1 // it may be the start
		}
		v.findStart()
	}
	if s.column[roleStart] < 0 || named.End != "" || named.Duration != "" {
		return true
	}
	if s.hasOnlyStarts() || s.foundByValues && s.column[roleEnd] < 0 {
		v.findHintedEnd()
	}
	hintedEnd := v.hinted(roleEnd)
	if s.column[roleEnd] < 0 && hintedEnd >= 0 && v.mayEnd(hintedEnd) {
		s.otherEnd = hintedEnd
	}
	if named.Start == "" {
		v.swapCues()
	}
	if !s.foundByValues {
		return named.Start != "" || !v.mayBeTimeOfDay()
	}
	sure = !s.hasOnlyStarts() || v.findUnhintedEnd()
	return sure && !v.hasRival()
}

// cutsTimes reports whether the separator has cut the frames or the milliseconds
// off the starts, which a sheet without headings would not otherwise show.
func (s *sheet) cutsTimes(v columnSurvey) bool {
	start := s.column[roleStart]
	var digits int // that a cut would leave in the next cell
	switch s.table.sep {
	case ';':
		digits = 2 // 00:10:00;02
	case ',':
		digits = 3 // 00:10:00,500
	}
	hasWholeTime := func(row []string) bool {
		next := cellAt(row, start+1)
		return isTime(cellAt(row, start)) && (!allDigits(next) || len(next) != digits)
	}
	return s.foundByValues && v.form(start) == clockForm && !slices.ContainsFunc(v.rows, hasWholeTime)
}

var roleNouns = [...]string{"starts", "ends", "durations", "names"}

// noteColumns says which columns were chosen otherwise than by a known heading.
func (s *sheet) noteColumns(byHeading [roleCount]int, sure bool) {
	var chosen []string
	for r, noun := range roleNouns {
		column := s.column[r]
		isExpected := column == byHeading[r] || role(r) == roleName && s.hasUsualNames(byHeading)
		if column >= 0 && (!isExpected || !sure) {
			chosen = append(chosen, fmt.Sprintf("%s from %.40q", noun, s.title(column)))
		}
	}
	list := strings.Join(chosen, ", ")
	switch {
	case !sure:
		s.notes.once(rule.MarkersColumnsDoubt,
			"the columns of times can be understood in several ways; taken were "+list)
	case chosen != nil && s.table.sep != plainLines:
		s.notes.once(rule.MarkersColumns, "columns were chosen by what they hold: "+list)
	}
}

// hasUsualNames reports whether the names are comments because there was no better
// heading, or are those of an edit index.
func (s *sheet) hasUsualNames(byHeading [roleCount]int) bool {
	h, known := recognise(cellAt(s.headings, byHeading[roleName]))
	hadNames := known && !slices.Contains(subjects, h.text())
	return s.tidy != nil || s.column[roleName] == byHeading[roleComment] && !hadNames
}

// noteSeveralRows is for a sheet with several breaks across each row, where a row
// is usually a programme.
func (s *sheet) noteSeveralRows(v columnSurvey) {
	timed := 0
	for _, row := range v.rows {
		if slices.ContainsFunc(row, isTime) {
			timed++
		}
	}
	if timed > 1 {
		s.notes.once(rule.MarkersAssumed, "each row has several markers across it, "+
			"and all rows were put on one timeline (if they are different programmes, keep only one)")
	}
}
