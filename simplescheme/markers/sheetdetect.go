package markers

import (
	"slices"
	"strings"
)

// structuredLine begins a line of YAML, of an INI file or the like.
var structuredLine = pattern(`^(- |#.|[\w"-]+\s*(: |=))`)

func isSheet(head string) bool { return sheetSeparator(head) != 0 }

func isTSV(head string) bool { return strings.Contains(head, "\t") && sheetSeparator(head) == '\t' }

// sheetSeparator returns the separator of a spreadsheet, or 0 for other text.
func sheetSeparator(head string) byte {
	tables := textTables(head)
	if g, ok := findKnownGrid(tables); ok && !g.table.nested(head) && g.isPlainlySheet() {
		return g.table.sep
	}
	if g, ok := findTimedGrid(tables); ok && g.isTableOfTimes(head) {
		return g.table.sep
	}
	if g, ok := findNumberedGrid(tables); ok && !g.table.nested(head) {
		return g.table.sep
	}
	// Headings too far down are claimed so that the reader can name the limit.
	if t := lateHeadings(tables); t != nil && !t.nested(head) {
		return t.sep
	}
	return 0
}

// isPlainlySheet reports whether known headings have times below them, or are so
// many that they need none.
func (g grid) isPlainlySheet() bool {
	if headingScore(g.headings) == severalHeadings {
		first := g.table.peek()
		return first == nil || g.hasStarts() || slices.ContainsFunc(first, standsForTime)
	}
	cols, _ := layoutOf(g.headings, len(g.headings), Columns{})
	return g.table.find(func(row []string) bool {
		cell := timeAt(row, cols.column[roleStart])
		return looksLikeTime(cell) || isTime(cell) || cell == openTime
	}) != nil
}

// isTableOfTimes tells a grid that was found by its times from prose, YAML and
// the like, in which a time happens to stand between commas.
func (g grid) isTableOfTimes(head string) bool {
	rows := g.table.sample()
	isTimed := func(row []string) bool { return slices.ContainsFunc(row, isTime) }
	timed := slices.DeleteFunc(slices.Clone(rows), func(row []string) bool { return !isTimed(row) })
	first := g.table
	firstTimed := first.find(isTimed)
	if firstTimed == nil || first.nested(head) {
		return false
	}
	line := first.rewind(head).rest
	if first.sep == plainLines {
		line = strings.TrimPrefix(line, "- ")
		isList := len(timed) > 1 || len(g.top) == 0 && isDigit(line[0])
		isMostlyTimed := 2*len(timed) > len(rows) && len(g.top) <= 2*len(timed)
		return isList && isMostlyTimed && !structuredLine().MatchString(line)
	}
	if structuredLine().MatchString(line) && g.headings == nil {
		return false
	}
	width := len(timed[0])
	if len(timed) > 1 {
		beginWithTimes := isTime(timed[0][0]) && isTime(timed[1][0])
		return len(timed[1]) == width || len(g.headings) >= width || beginWithTimes
	}
	isOnlyRow := len(rows) == 1 && len(g.top) == 0
	return len(g.headings) == width || isOnlyRow && (isTime(timed[0][0]) || countCells(timed[0], isTime) > 1)
}

// withoutCellLines joins the lines of each quoted cell of a spreadsheet, so that
// an EDL or subtitles pasted into one are not taken for the file's own lines.
func withoutCellLines(head string) string {
	if !strings.Contains(head, `"`) {
		return head
	}
	g, ok := findGrid(delimited(head), Columns{})
	if !ok {
		return head
	}
	var joined strings.Builder
	t := table{rest: head, sep: g.table.sep}
	for t.rest != "" {
		source := t.rest
		t.next(nil)
		if t.err != nil {
			t.rest = "" // the head ends inside a cell
			if g.headings == nil || t.line <= g.table.line {
				return head
			}
		}
		source = strings.TrimSuffix(source[:len(source)-len(t.rest)], "\n")
		joined.WriteString(strings.ReplaceAll(source, "\n", " ") + "\n")
	}
	return joined.String()
}
