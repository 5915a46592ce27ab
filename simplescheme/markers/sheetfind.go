package markers

import (
	"slices"
	"strings"
	"unicode"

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
	g := gridAfter(tables, t.sep, t.line)
	if column, _ := findColumn(row, spec); looksLikeTime(timeAt(row, column)) {
		return gridAfter(tables, t.sep, t.line-1), true
	}
	g.headings = row
	return g, true
}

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
		if headingScore(next) >= headingScore(row) && filled(next) >= filled(row) && !isSecondHeadingRow(row, next) {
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
	g := grid{table: tables[slices.IndexFunc(tables, func(t table) bool { return t.sep == sep })]}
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

// findTimedGrid finds a table by its times. Of the ways to split the file it
// takes the one that leaves most of them whole.
func findTimedGrid(tables []table) (grid, bool) {
	var best table
	var bestRows [][]string
	bestSize, bestCells := 0, 0
	inCells := findCellLines(tables)
	for _, t := range tables {
		rows := t.sampleOutside(inCells)
		size, cells := timesIn(rows)
		if t.sep == plainLines {
			cells = 0 // they are not the file's own
		}
		if size > bestSize || size == bestSize && cells > bestCells {
			best, bestRows = t, rows
			bestSize, bestCells = size, cells
		}
	}
	if bestSize == 0 {
		return findNumberedGrid(tables)
	}
	above, hasHeadings := splitTop(bestRows)
	g := grid{table: best, top: bestRows[:above], isLate: above > maxPreamble}
	g.table.skip(above)
	if hasHeadings && best.sep != plainLines {
		g.headings = g.top[above-1]
		g.joinHeadings()
	}
	return g, true
}

// findNumberedGrid finds bare numbers under a heading such as "Début (s)".
func findNumberedGrid(tables []table) (grid, bool) {
	isStart := func(cell string) bool { return headsNumbers(cell) && timeHint(cell) != roleDuration }
	t, row := findRowIn(tables, func(row []string) bool {
		return len(row) <= maxScored && slices.ContainsFunc(row, isStart)
	})
	if row == nil || formAt(t.peek(), slices.IndexFunc(row, isStart)) != numberForm {
		return grid{}, false
	}
	g := gridAfter(tables, t.sep, t.line)
	g.headings = row
	return g, true
}

// timesIn counts the bytes of the cells that are times, and all cells.
func timesIn(rows [][]string) (size, cells int) {
	for _, row := range rows {
		cells += len(row)
		for column := range row {
			if formAt(row, column) <= numberForm {
				continue
			}
			for _, sp := range spansIn(withoutLetters(timeAt(row, column))) {
				size += len(sp.start) + len(sp.end)
			}
		}
	}
	return size, cells
}

// splitTop returns how many rows stand above the markers, and whether the last
// of them is headings.
func splitTop(rows [][]string) (above int, hasHeadings bool) {
	column := mainTimeColumn(rows)
	isTimed := func(row []string) bool { return formAt(row, column) > numberForm }
	best, bestWords := -1, 0
	for i, row := range rows {
		next := slices.IndexFunc(rows[i:], isTimed)
		if next < 0 {
			break
		}
		if slices.ContainsFunc(row, isTime) || standsForTime(cellAt(row, column)) || !areTitles(rows[:i], column) {
			continue
		}
		words := countCells(row, isHeadingLike)
		data := rows[i+next]
		coversData := 2*filled(row) > filled(data) || filled(row) > 1 && len(row) == len(data)
		isWide := coversData && cellAt(row, column) != ""
		isAsGood := best < 0 || filled(row) >= filled(rows[best]) && words >= bestWords
		if isWide && isAsGood || words > bestWords && filled(row) > 1 {
			best, bestWords = i, words
		}
	}
	if best >= 0 {
		return best + 1, true
	}
	// A first row without a proper time is not to be passed over as a title.
	isMarker := func(row []string) bool { return isTimed(row) || standsForTime(cellAt(row, column)) }
	return slices.IndexFunc(rows, isMarker), false
}

// areTitles reports whether rows may all stand above the headings: any time that
// they have in a column is the value of a label, such as "Duration".
func areTitles(rows [][]string, column int) bool {
	timed, labelled := 0, 0
	for _, row := range rows {
		if formAt(row, column) <= numberForm {
			continue
		}
		label := cellAt(row, column-1)
		if !strings.ContainsFunc(label, unicode.IsLetter) {
			return false
		}
		timed++
		if timeHint(label) != noRole || isTotalLabel(label) || recordWords.in(label) || strings.HasSuffix(label, ":") {
			labelled++
		}
	}
	return 2*labelled >= timed
}

// standsForTime reports whether a cell is a mistyped time, or a word like Throughout.
func standsForTime(cell string) bool {
	isMistyped := cell != "" && isDigit(cell[0]) && strings.Contains(cell, ":")
	return isMistyped || len(wordsOf(cell)) <= 2 && throughoutWords.in(cell) && !isHeadingLike(cell)
}

// mainTimeColumn returns the column with most times; of equals, that of the last row.
func mainTimeColumn(rows [][]string) int {
	var counts [maxScored]int
	best := 0
	for _, row := range slices.Backward(rows) {
		for column := range row {
			if formAt(row, column) <= numberForm {
				continue
			}
			counts[column]++
			if counts[column] > counts[best] {
				best = column
			}
		}
	}
	return best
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
		Advise("head that column Start, or name it with %s, by heading or number", imf.OptionStartColumn)
}
