package markers

import (
	"slices"
	"strings"
	"unicode"
)

// This file finds where the markers of a sheet begin if no heading is known, by
// their times.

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
		mayBeMarker := slices.ContainsFunc(row, isTime) || standsForTime(cellAt(row, column))
		if mayBeMarker || !areTitles(rows[:i], column) {
			continue
		}
		words := countCells(row, isHeadingLike)
		data := rows[i+next]
		coversData := 2*filled(row) > filled(data) || filled(row) > 1 && len(row) == len(data)
		isWide := coversData && cellAt(row, column) != ""
		isAsGood := best < 0 || filled(row) >= filled(rows[best]) && words >= bestWords
		hasMoreWords := words > bestWords && filled(row) > 1
		if isWide && isAsGood || hasMoreWords {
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
		namesTime := timeHint(label) != noRole || isTotalLabel(label) || recordWords.in(label)
		if namesTime || strings.HasSuffix(label, ":") {
			labelled++
		}
	}
	return 2*labelled >= timed
}

// standsForTime reports whether a cell is a mistyped time, or a word like Throughout.
func standsForTime(cell string) bool {
	isMistyped := cell != "" && isDigit(cell[0]) && strings.Contains(cell, ":")
	isThroughout := len(wordsOf(cell)) <= 2 && throughoutWords.in(cell) && !isHeadingLike(cell)
	return isMistyped || isThroughout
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
