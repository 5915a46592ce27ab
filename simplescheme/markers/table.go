package markers

import (
	"iter"
	"slices"
	"strings"
)

const (
	// maxColumns is the width of an Excel sheet, to which one stray format can
	// pad every row.
	maxColumns = 16384

	// maxPreamble is how many filled rows are searched for the headings.
	maxPreamble = 50

	// maxSampled rows are searched for times, and tell what a table's columns hold.
	maxSampled = 200
)

// A table is a place in a run of rows, which come from text or are given as
// cells. A copy reads on from the same place, and does not move the original.
type table struct {
	line int // of the row last read
	err  error

	given []numberedRow // the rows that are left, if they are not text

	rest      string       // the text that is left
	sep       byte         // between its cells, or plainLines; 0 for given rows
	raw       bool         // quotation marks are text
	ends      int          // how many line ends have been read
	lastWidth int          // cells in the row last read
	trouble   quoteTrouble // of the row last read

	unfold  func(row []string) [][]string // if set, gives the rows that one row stands for
	pending [][]string                    // those that are yet to be read
}

// A numberedRow is a row of cells with the number that messages give it.
type numberedRow struct {
	line  int
	cells []string
}

// rows yields each row that is not empty; the slice is used again, and must not
// be changed. Spaces around a cell of text are dropped unless they are quoted.
// Check err afterwards.
func (t *table) rows() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var row []string
		for t.err == nil {
			for len(t.pending) > 0 {
				next := t.pending[0]
				t.pending = t.pending[1:]
				if !yield(next) {
					return
				}
			}
			if t.rest == "" && len(t.given) == 0 {
				return
			}
			row = t.next(row[:0])
			if t.err != nil || isEmpty(row) {
				continue
			}
			if t.unfold != nil {
				t.pending = t.unfold(slices.Clone(row))
			} else if !yield(row) {
				return
			}
		}
	}
}

// next appends the cells of the next row to row.
func (t *table) next(row []string) []string {
	if len(t.given) > 0 {
		first := t.given[0]
		t.given = t.given[1:]
		t.line = first.line
		return append(row, first.cells...)
	}
	t.line = t.ends + 1
	t.trouble = noTrouble
	if t.sep == plainLines {
		return t.splitLine(row)
	}
	return t.splitRow(row)
}

// findRow is [findRowIn] for delimited text.
func findRow(content string, match func(row []string) bool) (table, []string) {
	return findRowIn(delimited(content), match)
}

// findRowIn returns the earliest row near the start of a file that satisfies
// match, and a table that goes on after it. The tables are the ways to split
// the file; of those that give the same line, it takes the one with most cells.
func findRowIn(tables []table, match func(row []string) bool) (found table, row []string) {
	for _, t := range tables {
		r := t.find(match)
		if r == nil || findCellLines(tables).has(t.line) {
			continue
		}
		isWiderOnSameLine := t.line == found.line && len(r) > len(row)
		if row == nil || t.line < found.line || isWiderOnSameLine {
			found, row = t, r
		}
	}
	return found, row
}

// cellLines are the runs of lines that go on with a quoted cell. Another separator
// than the file's own would take them for rows.
type cellLines []lineRun

type lineRun struct{ first, last int }

// findCellLines searches the start of a file, however it is split.
func findCellLines(tables []table) cellLines {
	var runs cellLines
	for _, t := range tables {
		if t.sep == plainLines || !strings.Contains(t.rest, `"`) {
			continue
		}
		seen := 0
		for range t.rows() {
			last := t.ends
			if t.rest == "" {
				last++ // the text may end without a line end
			}
			if last > t.line {
				runs = append(runs, lineRun{t.line + 1, last})
			}
			seen++
			if seen == maxSampled {
				break
			}
		}
	}
	return runs
}

func (runs cellLines) has(line int) bool {
	for _, run := range runs {
		if run.first <= line && line <= run.last {
			return true
		}
	}
	return false
}

// find reads on to a row that satisfies match, if one comes soon.
func (t *table) find(match func(row []string) bool) []string {
	seen := 0
	for row := range t.rows() {
		if match(row) {
			return row
		}
		seen++
		if seen == maxPreamble {
			break
		}
	}
	return nil
}

// peek returns the next row without moving on.
func (t table) peek() []string {
	for row := range t.rows() {
		return row
	}
	return nil
}

// sample returns copies of the next rows without moving on.
func (t table) sample() [][]string { return t.sampleOutside(nil) }

// sampleOutside is like sample, but leaves empty the rows that begin inside a cell.
func (t table) sampleOutside(inCells cellLines) [][]string {
	var rows [][]string
	for row := range t.rows() {
		if inCells.has(t.line) {
			row = nil
		}
		rows = append(rows, slices.Clone(row[:min(len(row), maxScored)]))
		if len(rows) == maxSampled {
			break
		}
	}
	return rows
}

// skip moves past so many rows.
func (t *table) skip(rows int) {
	for range rows {
		t.find(func([]string) bool { return true })
	}
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

func isEmpty(row []string) bool { return !slices.ContainsFunc(row, isFilled) }

// filled counts the cells of a row that are not empty.
func filled(row []string) (n int) {
	for _, cell := range row {
		if isFilled(cell) {
			n++
		}
	}
	return n
}

// padded returns a copy of a row with at least so many cells.
func padded(row []string, width int) []string {
	longer := make([]string, max(len(row), width))
	copy(longer, row)
	return longer
}

// cellAt returns a cell, or nothing if the row has no such column.
func cellAt(row []string, column int) string {
	if column < 0 || column >= len(row) {
		return ""
	}
	return row[column]
}

// timeAt returns a cell without what people add to keep a spreadsheet from
// taking it for a time of day: an apostrophe, or ="...".
func timeAt(row []string, column int) string {
	s := cellAt(row, column)
	if s == "" || isDigit(s[0]) && isDigit(s[len(s)-1]) {
		return s // as nearly all times are
	}
	s = strings.TrimSpace(s)
	if inner, ok := strings.CutPrefix(s, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	return strings.TrimPrefix(s, "'")
}

// formulaLike reports whether a spreadsheet might run s, or would after
// apostrophes were taken off it. Those count so that guarding can be undone.
func formulaLike(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte("=+-@\t\r\n", s[0]) >= 0
}

// unguard is the reverse of the guard in [appendCell].
func unguard(s string) string {
	if strings.HasPrefix(s, "'") && formulaLike(s) {
		return s[1:]
	}
	return s
}

// appendCell writes text as a cell that no spreadsheet takes for a formula.
func appendCell(dst []byte, s string) []byte {
	if formulaLike(s) {
		s = "'" + s
	}
	if !strings.ContainsAny(s, separators+"\"\r\n") && strings.TrimSpace(s) == s {
		return append(dst, s...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(s, `"`, `""`)...)
	return append(dst, '"')
}
