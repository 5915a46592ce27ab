package markers

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// This file makes one row for each marker out of rows that hold several, or
// that have a range in one cell.

// A span is a time or a range inside a cell.
type span struct{ start, end string }

var leadingSpan = pattern(`^(` + timeText + `)(?:(?:` + rangeWord + `)(` + timeText + `))?(?:[\s,;/|&]+(?:and\s+)?|$)`)

// spansIn splits a cell such as "1:00 - 1:05, 2:00"; it returns nil for a cell
// that has anything else.
func spansIn(cell string) []span {
	var spans []span
	for rest := cell; rest != ""; {
		if !isDigit(rest[0]) || len(cell) > maxPlainLine {
			return nil
		}
		found := leadingSpan().FindStringSubmatch(rest)
		if found == nil {
			return nil
		}
		spans = append(spans, span{found[1], found[2]})
		rest = rest[len(found[0]):]
	}
	return spans
}

// unfoldSpans lets a start be a range or a list, in a sheet that has no ends.
func (s *sheet) unfoldSpans(v columnSurvey) {
	start := s.column[roleStart]
	spansOf := func(row []string) []span {
		if formOf(timeAt(row, start)) != notTime {
			return nil
		}
		return spansIn(timeAt(row, start))
	}
	hasSpans := func(row []string) bool { return spansOf(row) != nil }
	if s.column[roleEnd] >= 0 || s.table.unfold != nil || !slices.ContainsFunc(v.rows, hasSpans) {
		return
	}
	end := len(s.headings)
	if s.headings == nil {
		end = len(v.forms)
	} else {
		s.headings = append(slices.Clip(s.headings), s.headings[start])
		s.width++
	}
	s.column[roleEnd], s.unit[roleEnd] = end, s.unit[start]
	s.table.unfold = func(row []string) [][]string {
		spans := spansOf(row)
		row = slices.Insert(padded(row, end), end, "")
		if spans == nil {
			return [][]string{row}
		}
		rows := make([][]string, len(spans))
		for i, sp := range spans {
			rows[i] = slices.Clone(row)
			rows[i][start], rows[i][end] = sp.start, sp.end
		}
		return rows
	}
}

// A columnGroup is the columns of one of several markers in a row.
type columnGroup struct {
	number  string
	name    string         // such as "Break 2"
	columns map[string]int // by their headings without the number
}

var numberedHeading = pattern(`^(\D*?)#?(\d{1,3})(?:st|nd|rd|th|er|re|e|\.|º|ª)?(\PL\D*|[A-Z]\D*|[^\x00-\x7f]\D*)?$`)

// columnGroups finds headings that differ only in a number, such as "Break 1 In"
// and "Break 2 In". It also returns those headings without their numbers.
func columnGroups(headings []string) (groups []columnGroup, stems []string) {
	for column, heading := range headings[:min(len(headings), maxScored)] {
		found := numberedHeading().FindStringSubmatch(withDigits(heading))
		if found == nil || strings.HasPrefix(heading, extraPrefix) {
			continue
		}
		before, number, after := found[1], found[2], found[3]
		stem := strings.Join(strings.Fields(before+" "+after), " ")
		i := slices.IndexFunc(groups, func(g columnGroup) bool { return g.number == number })
		if i < 0 {
			i = len(groups)
			groups = append(groups, columnGroup{number, groupName(heading, before, number), map[string]int{}})
		}
		groups[i].columns[stem] = column
		if !slices.Contains(stems, stem) {
			stems = append(stems, stem)
		}
	}
	// A heading that only one number has, such as "Audio 5.1", is no part of a group.
	stems = slices.DeleteFunc(stems, func(stem string) bool {
		count := 0
		for _, g := range groups {
			if _, ok := g.columns[stem]; ok {
				count++
			}
		}
		return count < 2
	})
	return groups, stems
}

var (
	ordinals  = strings.Fields("first second third fourth fifth sixth seventh eighth ninth tenth")
	cardinals = strings.Fields("one two three four five six seven eight nine ten")
	romans    = strings.Fields("i ii iii iv v vi vii viii ix x")
	letters   = strings.Fields("a b c d e f g h")
)

// withDigits makes "2 break" of "Second break", and "Break 2" of "Break Two", "Break II"
// or "Break B".
func withDigits(heading string) string {
	words := strings.Split(heading, " ")
	if i := slices.Index(ordinals, strings.ToLower(words[0])); i >= 0 {
		words[0] = strconv.Itoa(i + 1)
	}
	if len(words) > 1 && breakWords.in(words[0]) {
		for _, numbers := range [...][]string{cardinals, romans, letters} {
			if i := slices.Index(numbers, strings.ToLower(words[1])); i >= 0 {
				words[1] = strconv.Itoa(i + 1)
			}
		}
	}
	return strings.Join(words, " ")
}

// numberRun returns the headings, with "Breaks 1", "Breaks 2" and so on over a run of
// columns of rising times. Such a run shares one heading like Breaks, or lies across
// the only row. Without one, the headings stay as they are.
func (v columnSurvey) numberRun() []string {
	first := slices.IndexFunc(v.forms, func(form timeForm) bool { return form > numberForm })
	if first < 0 || !v.isFree(first) {
		return v.headings
	}
	title := v.heading(first)
	end := first + 1
	continuesRun := func(column int) bool {
		heading := v.heading(column)
		return v.form(column) == v.form(first) && (heading == "" || heading == title)
	}
	for ; continuesRun(end); end++ {
		if before, _ := v.compare(end, end-1); before > 0 {
			return v.headings
		}
	}
	isBreaks := end-first > 1 && breakWords.in(title)
	isLoneRow := end-first > 2 && len(v.rows) == 1 && !v.addsUp(first, first+1, first+2)
	if !isBreaks && !isLoneRow {
		return v.headings
	}
	headings := padded(v.headings, len(v.forms))
	for column := first; column < end; column++ {
		headings[column] = cmp.Or(title, "Marker") + " " + strconv.Itoa(column-first+1)
	}
	return headings
}

// groupName makes "Break 2" of "Break 2 In".
func groupName(heading, before, number string) string {
	if strings.TrimSpace(before) == "" {
		return heading
	}
	words := strings.Fields(heading)
	if len(words) > 1 && !strings.Contains(heading, number) {
		return words[0] + " " + words[1] // such as "Break B"
	}
	return before + number
}

// unfoldAcross turns a sheet with columns for each of several breaks into one
// with a row for each, and reports whether it was such a sheet.
func (s *sheet) unfoldAcross(v columnSurvey) bool {
	numbered := v.numberRun()
	groups, stems := columnGroups(numbered)
	timed := slices.DeleteFunc(slices.Clone(stems), func(stem string) bool {
		return !slices.ContainsFunc(groups, func(g columnGroup) bool {
			column, ok := g.columns[stem]
			return ok && v.isFree(column) && v.holdsTimes(column)
		})
	})
	// Beside numbered breaks, a Start column is that of the programme and not of a marker.
	hasOwnStart := s.column[roleStart] >= 0 && (s.isHeadedAsWritten() || !slices.ContainsFunc(timed, breakWords.in))
	if len(timed) == 0 || hasOwnStart {
		return false
	}
	hasTwoTimes := len(groups) == 2 && len(timed) == 1
	if hasTwoTimes && statedUnit(timed[0]) == inTimecode && !breakWords.in(timed[0]) {
		return false // TC 1 and TC 2 are the ends of one range
	}
	s.headings = numbered
	s.unfoldGroups(groups, stems, timed)
	return true
}

// sharedColumns returns the columns that belong to no group, and so to every marker
// of their row.
func (s *sheet) sharedColumns(groups []columnGroup, stems []string) (shared []int) {
	inGroup := map[string]bool{}
	for _, g := range groups {
		for _, stem := range stems {
			inGroup[g.cell(s.headings, stem)] = true
		}
	}
	for column, heading := range s.headings {
		if heading == "" || !inGroup[heading] {
			shared = append(shared, column)
		}
	}
	return shared
}

// unfoldGroups makes the table give a row for each group that has a time under one of
// the timed stems: the group's cells, its name, and then the shared cells.
func (s *sheet) unfoldGroups(groups []columnGroup, stems, timed []string) {
	shared := s.sharedColumns(groups, stems)
	headings := append(slices.Clone(stems), "Label")
	for _, column := range shared {
		headings = append(headings, extraPrefix+s.title(column))
	}
	width := len(s.headings)
	top := s.top
	s.table.unfold = func(row []string) [][]string {
		if isAmong(row, top) {
			return nil
		}
		var rest []string
		for _, column := range shared {
			rest = append(rest, cellAt(row, column))
		}
		rest = append(rest, row[min(width, len(row)):]...)
		var rows [][]string
		for _, g := range groups {
			if slices.ContainsFunc(timed, func(stem string) bool { return !isBlank(g.cell(row, stem)) }) {
				rows = append(rows, append(g.cells(row, stems), rest...))
			}
		}
		return rows
	}
	s.headings, s.width = headings, len(headings)
}

// isHeadedAsWritten reports whether the sheet begins as those that we write do.
func (s *sheet) isHeadedAsWritten() bool {
	return strings.HasPrefix(s.title(0), "Start") && strings.HasPrefix(s.title(1), "End")
}

func (g columnGroup) cell(row []string, stem string) string {
	column, ok := g.columns[stem]
	if !ok {
		return ""
	}
	return cellAt(row, column)
}

// cells returns the group's part of a row, and its name.
func (g columnGroup) cells(row, stems []string) []string {
	var cells []string
	for _, stem := range stems {
		cells = append(cells, g.cell(row, stem))
	}
	return append(cells, g.name)
}
