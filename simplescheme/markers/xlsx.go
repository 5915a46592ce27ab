package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme/markers/internal/workbook"
)

// A tab is a sheet of a workbook that has been read.
type tab struct {
	workbook.Sheet
	rows  []workbook.Row
	cells []numberedRow
	found *sheet // a trial of its columns; nil if it has no table
}

func readXLSX(l *list) error {
	book, err := workbook.Open(l.src)
	if err != nil {
		return l.at(0, err)
	}
	choose := l.firstTimedTab
	if l.opt.Sheet != "" {
		choose = l.namedTab
	}
	t, err := choose(book)
	if err != nil {
		return l.at(0, err)
	}
	if err := l.checkCells(t); err != nil {
		return err
	}
	pictures, err := book.Pictures(t.Sheet)
	if err != nil {
		return l.at(0, err)
	}
	l.pictures = newRowPictures(pictures)
	if err := l.readRows(t.cells); err != nil {
		return err
	}
	l.noteMarkerRows(t, pictures)
	return nil
}

func (l *list) readTab(book *workbook.Book, sheet workbook.Sheet) (t tab, err error) {
	t.Sheet = sheet
	t.rows, err = book.Rows(sheet)
	if err != nil {
		return t, err
	}
	for _, row := range t.rows {
		t.cells = append(t.cells, numberedRow{row.Number, row.Cells})
	}
	trial := newList(l.src, l.opt, imf.Env{})
	t.found, _ = trial.findSheet([]table{{given: t.cells}}) // readRows explains, if this tab is chosen
	return t, nil
}

// namedTab takes a name before a number, since a sheet may be called 2.
func (l *list) namedTab(book *workbook.Book) (tab, error) {
	wanted := strings.TrimSpace(l.opt.Sheet)
	i := slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool {
		return strings.EqualFold(strings.TrimSpace(s.Name), wanted)
	})
	number, err := strconv.Atoi(wanted)
	if i < 0 && err == nil {
		i = number - 1
	}
	if i < 0 || i >= len(book.Sheets) {
		return tab{}, imf.Failf("there is no sheet %.60q", l.opt.Sheet).
			Advise("give %s one of %s, or its number", imf.OptionSheet, sheetNames(book.Sheets))
	}
	return l.readTab(book, book.Sheets[i])
}

// How much a tab looks like a list of markers.
const (
	noTable = iota
	coverTab
	headedTab // its starts are yet to be filled in, or cannot be read
	timedTab
)

func (t tab) likeness() int {
	if t.found == nil {
		return noTable
	}
	rows := t.found.table.sample()
	switch {
	case !slices.ContainsFunc(rows, t.found.hasStart):
		return headedTab
	case t.found.foundByValues && areTitles(rows, t.found.column[roleStart]):
		return coverTab // such as "Duration: 00:42:00:00"
	}
	return timedTab
}

// firstTimedTab returns the first visible sheet with times, else the likeliest. It
// reports its choice at once, since an error in a row will not name the sheet.
func (l *list) firstTimedTab(book *workbook.Book) (best tab, err error) {
	bestLikeness := -1
	var others []workbook.Sheet
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		t, err := l.readTab(book, sheet)
		if err != nil && bestLikeness == timedTab {
			others = append(others, sheet) // for all we know, it has times
			break
		}
		if err != nil {
			return best, err
		}
		likeness := t.likeness()
		switch {
		case likeness > bestLikeness:
			best, bestLikeness = t, likeness
		case likeness == timedTab:
			others = append(others, sheet)
		}
	}
	place := imf.Place{File: l.src.Name}
	switch {
	case bestLikeness < 0 || bestLikeness == noTable && len(book.Sheets) > 1:
		return best, imf.Failf("no visible sheet has a table of times").
			Advise("give the column of starts the heading Start, or give %s one of %s",
				imf.OptionSheet, sheetNames(book.Sheets))
	case others != nil:
		unread := sheetNames(others)
		l.env.Report(rule.WorkbookSheets.At(place, "the sheet %.40q was read, and not %s", best.Name, unread))
	case len(book.Sheets) > 1:
		l.env.Report(rule.WorkbookSheet.At(place, "the sheet %.40q was read", best.Name))
	}
	return best, nil
}

func sheetNames(sheets []workbook.Sheet) string {
	return text.List(sheets, 12, ", ", func(s workbook.Sheet) string { return fmt.Sprintf("%.40q", s.Name) })
}

// checkCells reports the cells that read otherwise than in a CSV file of the sheet, and
// gives seconds the decimals that their format hides. It refuses a formula with no
// value where a marker's time depends on it.
func (l *list) checkCells(t tab) error {
	for _, row := range t.rows {
		for _, column := range row.Uncomputed {
			if t.found == nil || t.found.needsCell(row, column) {
				return l.errorf(row.Number, "cell %s has a formula with no stored value", row.CellName(column)).
					Advise("open the workbook in Excel and save it")
			}
			l.notes.count(rule.WorkbookFormula, row.Number, "formulas with no stored value, read as empty cells")
		}
		const restored = "times read as they are stored, since their format hides a part"
		for range row.Restored {
			l.notes.count(rule.WorkbookTime, row.Number, restored)
		}
		for _, cell := range row.Unrounded {
			if t.found != nil && t.found.mayBeSeconds(row, cell) {
				row.Cells[cell.Column] = cell.Text // which t.cells shares
				l.notes.count(rule.WorkbookTime, row.Number, restored)
			}
		}
	}
	return nil
}

// mayBeSeconds reports whether a cell is a marker's time that may count seconds, so that
// its decimals choose the frame. Frames and milliseconds are right as they are rounded.
func (s *sheet) mayBeSeconds(row workbook.Row, cell workbook.Cell) bool {
	r := slices.Index(s.timeIndexes(), cell.Column)
	if r < 0 || row.Number <= s.table.line || s.table.unfold != nil {
		return false
	}
	_, own, _ := cutUnit(cell.Text)
	_, given := cutColumnUnit(s.opt.Columns.specs()[r])
	stated := cmp.Or(s.unit[r], s.unit[roleStart].ofNumbers(), s.unit[roleEnd].ofNumbers())
	// [reading.unitFor] cannot be asked until all rows are read.
	u := cmp.Or(own, rankUnits(given, s.opt.Times.unit(), stated, role(r) == roleDuration))
	return u == inSeconds || u == noUnit
}

// needsCell reports whether a cell gives a marker its start or its end.
func (s *sheet) needsCell(row workbook.Row, column int) bool {
	if row.Number <= s.table.line {
		return false
	}
	end := s.column[roleEnd]
	if end < 0 {
		end = s.column[roleDuration]
	}
	if column == s.column[roleStart] {
		return !slices.ContainsFunc(row.Cells, isTotalLabel)
	}
	return column == end && s.hasStart(row.Cells)
}

// noteMarkerRows reports the markers in hidden rows, and the pictures that no marker
// took. A picture above the first marker is taken for a logo, and not reported.
func (l *list) noteMarkerRows(t tab, pictures []workbook.Picture) {
	if len(l.marks) == 0 {
		return
	}
	isMarker := map[int]bool{}
	for _, m := range l.marks {
		isMarker[m.line()] = true
	}
	for _, row := range t.rows {
		if row.Hidden && isMarker[row.Number] {
			l.notes.count(rule.WorkbookHidden, row.Number, "hidden rows that were read as markers")
		}
	}
	for _, p := range pictures {
		if !isMarker[p.Row] && p.Row >= l.marks[0].line() {
			l.notes.count(rule.WorkbookPicture, p.Row,
				"pictures left out, since their row is no marker or has one already")
		}
		isMarker[p.Row] = false
	}
}
