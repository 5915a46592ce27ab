package markers

import (
	"slices"
	"strings"
)

// joinHeadings joins the headings with the row below or above, if they take two rows.
func (g *grid) joinHeadings() {
	next := g.table.peek()
	if isSecondHeadingRow(g.headings, next) {
		g.table.skip(1)
		g.top = append(slices.Clip(g.top), next)
		g.headings = joinRows(g.headings, next)
		return
	}
	if len(g.top) < 2 {
		return
	}
	above := g.top[len(g.top)-2] // the last is the headings
	if isMergedAbove(above, g.headings) {
		g.headings = joinRows(above, g.headings)
	}
}

// isSecondHeadingRow reports whether a row goes on with the headings above it: it
// divides a merged one, translates them or gives their units.
func isSecondHeadingRow(upper, lower []string) bool {
	if len(lower) > maxScored || slices.ContainsFunc(lower, startsLikeTime) || slices.Equal(upper, lower) {
		return false
	}
	if countCells(lower, isUnitRemark) == filled(lower) {
		return lower != nil
	}
	if isMergedAbove(upper, padded(lower, len(upper))) {
		return true
	}
	if headingScore(upper) != notHeadings && headingScore(lower) != notHeadings {
		return false // the first was a title
	}
	for column, cell := range lower {
		h, known := recognise(cellAt(upper, column))
		isUnderTime := known && h.role.isTime() || timeHint(cellAt(upper, column)) != noRole
		isTimeHeading := len(wordsOf(cell)) <= 3 && timeHint(cell) != noRole || isUnitRemark(cell)
		if isUnderTime && isTimeHeading && filled(lower) > 1 {
			return true
		}
	}
	return false
}

// isUnitRemark reports whether a cell says only how times are written.
func isUnitRemark(cell string) bool {
	words := wordsOf(cell)
	isUnit := len(words) == 1 && unitOf(words[0]) != noUnit && words[0] != "timecode" && words[0] != "tc"
	return isUnit || timePattern().MatchString(cell)
}

var timePattern = pattern(`(?i)^\W*[hms]{1,2}(:[msfi]{2})+([.,;]\w+)?\W*$`)

// isMergedAbove reports whether upper has a merged heading over two headings of
// times in lower, and lower is not enough alone: it repeats a heading or lacks one.
func isMergedAbove(upper, lower []string) bool {
	if len(lower) > maxScored || slices.ContainsFunc(upper, isTime) {
		return false
	}
	spans, needed := false, false
	for column, cell := range lower {
		isTimeHeading := timeHint(cell) != noRole
		isMerged := cellAt(upper, column) != "" && cellAt(upper, column+1) == ""
		spans = spans || isMerged && isTimeHeading && timeHint(cellAt(lower, column+1)) != noRole
		needed = needed || isTimeHeading && slices.Contains(lower[:column], cell)
	}
	for column, cell := range upper {
		needed = needed || cell != "" && column < len(lower) && lower[column] == ""
	}
	return spans && needed && filled(upper) > 1
}

// joinRows puts each heading of lower after the one above it, or after the merged
// one that begins to its left.
func joinRows(upper, lower []string) []string {
	joined := make([]string, max(len(upper), len(lower)))
	merged := ""
	for column := range joined {
		above, below := cellAt(upper, column), cellAt(lower, column)
		if above != "" || timeHint(below) == noRole {
			merged = above
		}
		_, knowsAbove := recognise(merged)
		_, knowsBelow := recognise(below)
		isRepeated := countCells(lower, func(cell string) bool { return cell == below }) > 1
		isQualified := knowsAbove || isRepeated || isOtherClock(merged) && timeHint(below) != noRole
		if knowsBelow && !isQualified && !isUnitRemark(below) {
			joined[column] = below // it is clear alone, and the row above may be a title
			continue
		}
		joined[column] = strings.TrimSpace(merged + " " + below)
	}
	return joined
}

// isAmong reports whether a row repeats one of rows, as at the top of a page.
func isAmong(row []string, rows [][]string) bool {
	return slices.ContainsFunc(rows, func(other []string) bool {
		short, long := row, other
		if len(short) > len(long) {
			short, long = long, short
		}
		return slices.Equal(short, long[:len(short)]) && filled(long[len(short):]) == 0
	})
}
