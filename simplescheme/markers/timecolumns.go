package markers

import (
	"slices"
	"strings"
)

// This file finds the columns of times by their values, where the headings do not.

// A columnSurvey is a table's headings and first rows.
type columnSurvey struct {
	*layout
	rows  [][]string
	forms []timeForm // of most cells of each column
}

func newColumnSurvey(cols *layout, rows [][]string) columnSurvey {
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	v := columnSurvey{layout: cols, rows: rows, forms: make([]timeForm, width)}
	for column := range v.forms {
		var count [labelForm + 1]int
		for _, row := range rows {
			isCaption := filled(row) == 1 && formAt(row, column) == notTime
			if !isBlank(timeAt(row, column)) && !isCaption {
				count[formAt(row, column)]++
			}
		}
		count[clockForm] += count[minutesForm] // 59:00 is followed by 1:02:00
		most := slices.Max(count[numberForm:])
		if most > 0 && 2*most >= count[notTime] {
			v.forms[column] = numberForm + timeForm(slices.Index(count[numberForm:], most))
		}
	}
	return v
}

func (v columnSurvey) form(column int) timeForm {
	if column < 0 || column >= len(v.forms) {
		return notTime
	}
	return v.forms[column]
}

func (v columnSurvey) heading(column int) string { return cellAt(v.headings, column) }

func (v columnSurvey) isFree(column int) bool {
	return !slices.Contains(v.column[:], column) && !strings.HasPrefix(v.heading(column), extraPrefix)
}

// holdsTimes reports whether a column may have times of the timeline.
func (v columnSurvey) holdsTimes(column int) bool {
	heading := v.heading(column)
	if v.form(column) == numberForm {
		return headsNumbers(heading)
	}
	return v.form(column) != notTime && !isOtherClock(heading)
}

// headsNumbers reports whether a heading makes times of bare numbers, as "Début (s)" does.
func headsNumbers(heading string) bool {
	return statedUnit(heading) != noUnit && (timeHint(heading) != noRole || breakWords.in(heading))
}

// freeTimes returns the columns of times that have no role. Those that speak of
// the timeline come first, and then those of the surest form.
func (v columnSurvey) freeTimes() []int {
	var columns []int
	for column := range v.forms {
		if v.isFree(column) && v.holdsTimes(column) {
			columns = append(columns, column)
		}
	}
	rank := func(column int) int {
		if recordWords.in(v.heading(column)) && timeHint(v.heading(column)) != roleDuration {
			return int(labelForm) + 1
		}
		return int(max(v.form(column), minutesForm))
	}
	slices.SortStableFunc(columns, func(a, b int) int { return rank(b) - rank(a) })
	return columns
}

// hinted returns the first free column of times whose heading hints at r, or -1.
func (v columnSurvey) hinted(r role) int {
	for _, column := range v.freeTimes() {
		isOverall := overallWords.in(v.heading(column)) && !overallWords.in(v.heading(v.column[roleStart]))
		if timeHint(v.heading(column)) == r && (r == roleStart || !isOverall) {
			return column
		}
	}
	return -1
}

// compare counts the rows in which one column's time is before, and after, another's.
func (v columnSurvey) compare(a, b int) (before, after int) {
	for _, row := range v.rows {
		x, hasX := roughMillis(timeAt(row, a))
		y, hasY := roughMillis(timeAt(row, b))
		if hasX && hasY {
			before += oneIf(x < y)
			after += oneIf(x > y)
		}
	}
	return before, after
}

// mayEnd reports whether a column's times are like the starts and follow them. A
// few may not: those are slips, for the reader to name.
func (v columnSurvey) mayEnd(column int) bool {
	start := v.column[roleStart]
	before, after := v.compare(column, start)
	isLabel := func(c int) bool { return v.form(c) == labelForm }
	return isLabel(column) == isLabel(start) && 2*before <= after
}

// addsUp reports whether start plus length is end in every row. The tolerance allows
// for frames at an unknown rate, drop-frame counting and inclusive ends.
func (v columnSurvey) addsUp(start, length, end int) bool {
	const tolerance = 1500 // milliseconds
	found := false
	for _, row := range v.rows {
		s, hasStart := roughMillis(timeAt(row, start))
		l, hasLength := roughMillis(timeAt(row, length))
		e, hasEnd := roughMillis(timeAt(row, end))
		if !hasStart || !hasLength || !hasEnd {
			continue
		}
		if abs(s+l-e) > tolerance {
			return false
		}
		found = true
	}
	return found
}

// take gives a role a column, unless that is -1.
func (v columnSurvey) take(r role, column int) {
	if column >= 0 {
		v.column[r], v.unit[r] = column, statedUnit(v.heading(column))
	}
}

// findStart chooses the column of starts, if there is one.
func (v columnSurvey) findStart() {
	columns := slices.DeleteFunc(v.freeTimes(), func(column int) bool {
		hint := timeHint(v.heading(column))
		return hint == roleDuration || hint == roleEnd && !v.isCueOut(column)
	})
	if len(columns) == 0 {
		return
	}
	start := columns[0]
	if hinted := v.hinted(roleStart); hinted >= 0 && v.form(hinted) >= v.form(start) {
		start = hinted
	}
	v.take(roleStart, start)
}

// isCueOut reports whether a column may say where the programme is left for a break.
func (v columnSurvey) isCueOut(column int) bool {
	return slices.Contains(wordsOf(v.heading(column)), "out") && slices.ContainsFunc(v.headings, breakWords.in)
}

// swapCues lets a break run from its cue-out to its cue-in.
func (v columnSurvey) swapCues() {
	start, end := v.column[roleStart], v.column[roleEnd]
	if end < 0 || !v.isCueOut(end) {
		return
	}
	before, after := v.compare(end, start)
	if before == 0 || after > 0 {
		return
	}
	v.column[roleStart], v.column[roleEnd] = end, start
	v.unit[roleStart], v.unit[roleEnd] = v.unit[roleEnd], v.unit[roleStart]
}

// findHintedEnd chooses the end and the duration by the words of their headings.
func (v columnSurvey) findHintedEnd() {
	end := v.hinted(roleEnd)
	if end >= 0 && (v.mayEnd(end) || v.isCueOut(end)) {
		v.take(roleEnd, end)
	}
	if v.column[roleDuration] < 0 {
		v.take(roleDuration, v.hinted(roleDuration))
	}
}

// findUnhintedEnd chooses the end and the duration by their values alone, and
// reports whether those leave no doubt.
func (v columnSurvey) findUnhintedEnd() (sure bool) {
	start := v.column[roleStart]
	columns := slices.DeleteFunc(v.freeTimes(), func(column int) bool {
		return column < start || timeHint(v.heading(column)) != noRole && overallWords.in(v.heading(column))
	})
	slices.Sort(columns)
	if len(columns) == 0 {
		return true
	}
	next := columns[0]
	if len(columns) > 1 {
		for _, pair := range [...]struct{ length, end int }{{columns[1], next}, {next, columns[1]}} {
			if v.mayEnd(pair.end) && v.addsUp(start, pair.length, pair.end) {
				v.take(roleDuration, pair.length)
				v.take(roleEnd, pair.end)
				return true
			}
		}
	}
	if v.mayEnd(next) {
		v.take(roleEnd, next)
		before, _ := v.compare(next, start)
		return before == 0 && !breakWords.in(v.heading(next)) // which may be the next break
	}
	if v.form(next) == v.form(start) || next == start+1 {
		v.take(roleDuration, next)
	}
	return false
}

// hasRival reports whether a column with no role could as well hold the starts.
func (v columnSurvey) hasRival() bool {
	return slices.ContainsFunc(v.freeTimes(), func(column int) bool {
		return v.form(column) >= v.form(v.column[roleStart]) && timeHint(v.heading(column)) != roleDuration
	})
}

// mayBeTimeOfDay reports whether the starts are clock times under a heading that
// does not say start, beside timecodes that were passed over.
func (v columnSurvey) mayBeTimeOfDay() bool {
	start := v.column[roleStart]
	isClock := v.form(start) == minutesForm || v.form(start) == clockForm
	if !isClock || v.unit[roleStart] != noUnit || timeHint(v.heading(start)) == roleStart {
		return false
	}
	return slices.ContainsFunc(v.freeTimes(), func(column int) bool { return v.form(column) == labelForm })
}
