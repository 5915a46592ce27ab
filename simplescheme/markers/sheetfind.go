package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// This file finds where the markers of a sheet begin, and its headings.

// A grid is a table that is ready to give its first row of markers.
type grid struct {
	table    table
	top      [][]string // the rows above: titles, and then headings
	headings []string   // nil if there are none
	isLate   bool       // the rows above are past the limit
}

// textTables returns the ways to split text into rows.
func textTables(content string) []table {
	return append(delimited(content), table{rest: content, sep: plainLines})
}

// findGrid looks for the heading that the user named, else for headings that we
// know, else for times. The tables are the ways to split one file.
func findGrid(tables []table, named Columns) (grid, bool) {
	if named.Start != "" {
		return findNamedGrid(tables, named.Start)
	}
	known, isKnown := findKnownGrid(tables)
	if isKnown && known.hasStarts() {
		return known, true
	}
	if timed, ok := findTimedGrid(tables); ok {
		return timed, true
	}
	return known, isKnown
}

// findNamedGrid finds the table that has the column which the user named as the start.
func findNamedGrid(tables []table, spec string) (grid, bool) {
	// The headings that a message offered may be made of two rows.
	if g, ok := findGrid(tables, Columns{}); ok {
		column, _ := findColumn(g.headings, spec)
		first := g.table.peek()
		if formAt(first, column) > numberForm {
			return g, true
		}
	}
	t, row := findRowIn(tables, func(row []string) bool {
		column, _ := findColumn(row, spec)
		return cellAt(row, column) != "" && filled(row) > 1
	})
	if row == nil {
		return grid{}, false
	}
	column, _ := findColumn(row, spec)
	if looksLikeTime(timeAt(row, column)) {
		return gridAfter(tables, t.sep, t.line-1), true // the row is a marker, and there are no headings
	}
	g := gridAfter(tables, t.sep, t.line)
	g.headings = row
	return g, true
}

// findKnownGrid finds the table whose headings are in the vocabulary.
func findKnownGrid(tables []table) (grid, bool) {
	t, row := findRowIn(tables, func(row []string) bool { return headingScore(row) == severalHeadings })
	if row == nil {
		t, row = findRowIn(tables, func(row []string) bool { return headingScore(row) == startHeading })
	}
	if row == nil {
		return grid{}, false
	}
	// A title such as "Title,Dusk,From,Lab" can pass for headings.
	ahead := t
	ahead.find(func(next []string) bool {
		isAsGood := headingScore(next) >= headingScore(row) && filled(next) >= filled(row)
		if isAsGood && !isSecondHeadingRow(row, next) {
			t, row = ahead, slices.Clone(next)
		}
		return slices.ContainsFunc(next, looksLikeTime)
	})
	g := gridAfter(tables, t.sep, t.line)
	g.headings = row
	g.joinHeadings()
	return g, true
}

// gridAfter returns the grid, without headings, that begins after a line.
func gridAfter(tables []table, sep byte, line int) grid {
	i := slices.IndexFunc(tables, func(t table) bool { return t.sep == sep })
	g := grid{table: tables[i]}
	ahead := g.table
	for row := range ahead.rows() {
		if ahead.line > line {
			break
		}
		g.table = ahead
		g.top = append(g.top, slices.Clone(row))
	}
	return g
}

// hasStarts reports whether the column that is headed as the start has any time.
func (g grid) hasStarts() bool {
	cols, err := layoutOf(g.headings, len(g.headings), Columns{})
	if err != nil {
		return true // for the reader to explain
	}
	return g.table.find(func(row []string) bool { return startsLikeTime(timeAt(row, cols.column[roleStart])) }) != nil
}

// startsLikeTime reports whether a cell is meant as a time. A mistyped one is for
// the reader to name, so a digit will do.
func startsLikeTime(cell string) bool {
	return cell != "" && (isDigit(cell[0]) || looksLikeTime(cell) || strings.EqualFold(cell, openTime))
}

// countCells counts the matching cells among the first of a row.
func countCells(cells []string, match func(string) bool) (n int) {
	for _, cell := range cells[:min(len(cells), maxScored)] {
		if match(cell) {
			n++
		}
	}
	return n
}

// noGrid says why [findGrid] found nothing, and on which line.
func noGrid(tables []table, named Columns) (int, error) {
	const needs = "a list needs headings such as Start, End and Name, "
	t, row := findRowIn(tables, func(row []string) bool { return filled(row) > 1 })
	whole := tables[len(tables)-1]
	switch {
	case len(whole.sample()) == 0:
		return 0, imf.Failf("the file is empty").Advise(needs + "and a row for each marker")
	case lateHeadings(tables) != nil:
		return 0, errLateHeadings()
	case row != nil && named.Start != "":
		return t.line, imf.Failf("there is no column %.60q", named.Start).
			Advise("give %s one of %s, or its number", imf.OptionStartColumn, quoteAll(row))
	case row == nil:
		return 0, imf.Failf("no table was found").Advise(needs + "with commas, semicolons or tabs between them")
	}
	return t.line, errNoStart(row)
}

// lateHeadings returns the table, if any, whose first headings or timecodes come past
// the rows that are searched.
func lateHeadings(tables []table) *table {
	const furthest = 10 * maxSampled
	isTimecode := func(cell string) bool { return formOf(cell) == labelForm }
	for _, t := range tables {
		seen := 0
		for row := range t.rows() {
			seen++
			hasTimecode := t.sep != plainLines && slices.ContainsFunc(row, isTimecode)
			if seen <= maxPreamble && hasTimecode || seen > furthest {
				break
			}
			if seen <= maxPreamble {
				continue
			}
			headsTimes := headingScore(row) == severalHeadings && slices.ContainsFunc(t.peek(), startsLikeTime)
			if headsTimes || hasTimecode && len(row) > 1 {
				return &t
			}
		}
	}
	return nil
}

func errLateHeadings() error {
	return imf.Failf("no headings were found within the limit of %d filled rows", maxPreamble).
		Advise("remove the rows above the headings")
}

func errNoStart(headings []string) error {
	return imf.Failf("no heading says where markers start (this row has %s)", quoteAll(headings)).
		Advise("give that column the heading Start, or name it with %s, by heading or number",
			imf.OptionStartColumn)
}
