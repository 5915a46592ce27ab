package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// resolveHeading is found only in DaVinci Resolve's edit index.
const resolveHeading = "EDL Clip Name"

// chooseName finds the markers' names where no column is headed so, or where
// the one that is does not tell the markers apart.
func (s *sheet) chooseName(v columnSurvey) {
	if s.takeResolveNames() {
		return
	}
	mayUseComments := s.column[roleComment] >= 0 && s.opt.Columns.Comment == ""
	name := s.column[roleName]
	hinted := v.likeliestText(nameWords.in)
	switch {
	case name >= 0 && s.hasOneNameThroughout():
		s.reviewSharedName(v, mayUseComments)
	case mayUseComments && name < 0 && hinted >= 0 && s.foundByValues:
		s.column[roleName] = hinted
	case mayUseComments && (name < 0 || s.namesAreNumbers()):
		s.column[roleName] = s.column[roleComment]
	case name < 0:
		s.column[roleName] = v.findName()
	case s.namesAreNumbers() && v.likeliestText(isNameOrComment) >= 0:
		s.column[roleName] = v.likeliestText(isNameOrComment)
	}
	if s.column[roleComment] == s.column[roleName] {
		s.column[roleComment] = -1
	} else if s.column[roleComment] < 0 && s.foundByValues {
		s.column[roleComment] = v.likeliestText(commentWords.in)
	}
	if s.column[roleName] < 0 {
		s.notes.once(rule.MarkersUnnamed, "no column gives the markers' names")
	}
}

func isNameOrComment(heading string) bool { return nameWords.in(heading) || commentWords.in(heading) }

// takeResolveNames reports whether the sheet is an edit index. There a marker's
// name is under Notes, and Name is that of a clip.
func (s *sheet) takeResolveNames() bool {
	notes, _ := findColumn(s.headings, "Notes")
	clip, _ := findColumn(s.headings, resolveHeading)
	if clip < 0 || notes < 0 {
		return false
	}
	clipName := s.title(s.column[roleName])
	s.column[roleName] = notes
	if s.column[roleComment] == notes {
		s.column[roleComment] = -1
	}
	s.tidy = func(m mark) mark {
		i := slices.IndexFunc(m.Extra, func(x Extra) bool { return x.Name == clipName })
		if m.Name == "" && i >= 0 {
			m.Name = m.Extra[i].Value
		}
		return m
	}
	return true
}

// namesAreNumbers reports whether the best column for names only counts the rows.
func (s *sheet) namesAreNumbers() bool {
	h, _ := recognise(s.title(s.column[roleName]))
	return slices.Contains(subjects, h.text()) && allDigits(cellAt(s.table.peek(), s.column[roleName]))
}

// hasOneNameThroughout reports whether the best column for names is headed Title or
// Name, and has the same text in every row.
func (s *sheet) hasOneNameThroughout() bool {
	name := s.column[roleName]
	heading := squash(s.title(name))
	if heading != "title" && heading != "name" {
		return false
	}
	first, rows := "", 0
	t := s.table
	for row := range t.rows() {
		if !s.hasStart(row) {
			continue
		}
		cell := cellAt(row, name)
		if first != "" && cell != first && cell != "" {
			return false
		}
		first = cmp.Or(first, cell)
		rows++
	}
	return rows > 1 && first != ""
}

// reviewSharedName deals with a name that every row has. As a Title, or as a Name
// before the times, it is the film's. As a Name after them it may be the reviewer's,
// but markers may share a name too, such as "Ad break". Then it gives way only to
// a column of titles, and the user is told of any other column that may be meant.
func (s *sheet) reviewSharedName(v columnSurvey, mayUseComments bool) {
	name := s.column[roleName]
	if squash(s.title(name)) == "title" || name < s.column[roleStart] {
		s.replaceName(v, mayUseComments)
		return
	}
	if titles := v.firstVaried(v.likeliestText(headsTitles)); titles >= 0 {
		s.column[roleName] = titles
		return
	}
	other := v.firstVaried(s.column[roleComment], v.likeliestText(commentWords.in), v.likeliestText(faultWords.in))
	if other >= 0 && s.opt.Columns.Comment == "" && !s.isHeadedAsWritten() {
		s.notes.advise(rule.MarkersColumns,
			fmt.Sprintf("names were taken from %.40q, which is the same in every row", s.title(name)),
			fmt.Sprintf("to take them from %.40q, give %s %d", s.title(other), imf.OptionNameColumn, other+1))
	}
}

// headsTitles reports whether a heading is one for what each marker is called, as
// against its label or its scene.
func headsTitles(heading string) bool {
	h, known := recognise(heading)
	return known && slices.Contains([]string{"name", "title", "summary", "issue"}, h.text())
}

// replaceName takes for names a column whose text varies, if there is one.
func (s *sheet) replaceName(v columnSurvey, mayUseComments bool) {
	isName := func(heading string) bool {
		h, known := recognise(heading)
		return known && h.role == roleName
	}
	comments := -1
	if mayUseComments {
		comments = s.column[roleComment]
	}
	if column := v.firstVaried(v.likeliestText(isName), comments, v.findName()); column >= 0 {
		s.column[roleName] = column
	}
}

// firstVaried returns the first of the columns that has different texts, or -1.
func (v columnSurvey) firstVaried(columns ...int) int {
	for _, column := range columns {
		if distinct, _ := v.variety(column); distinct > 1 {
			return column
		}
	}
	return -1
}

// findName returns the free column that is likeliest to say what each marker
// is, or -1.
func (v columnSurvey) findName() int {
	anyHeading := func(string) bool { return true }
	unvaried := -1
	for _, fits := range [...]func(string) bool{nameWords.in, commentWords.in, faultWords.in, anyHeading} {
		column := v.likeliestText(fits)
		distinct, _ := v.variety(column)
		if distinct > 1 || distinct == 1 && len(v.rows) == 1 {
			return column
		}
		if unvaried < 0 && column >= 0 && (v.headings == nil || isNameOrComment(v.heading(column))) {
			unvaried = column
		}
	}
	return unvaried
}

// likeliestText returns, of the free columns of text whose headings fit, the one
// that varies most and then says most; or -1.
func (v columnSurvey) likeliestText(fits func(heading string) bool) int {
	best, bestDistinct, bestLength := -1, 0, 0
	for column, form := range v.forms {
		heading := v.heading(column)
		isDetail := detailWords.in(heading) && !commentWords.in(heading) || otherClockWords.in(heading)
		if form != notTime || !v.isFree(column) || isDetail || !fits(heading) {
			continue
		}
		distinct, length := v.variety(column)
		if distinct > bestDistinct || distinct == bestDistinct && length > bestLength {
			best, bestDistinct, bestLength = column, distinct, length
		}
	}
	return best
}

// variety counts the different texts that a column has beside a start, and their bytes.
func (v columnSurvey) variety(column int) (distinct, length int) {
	seen := map[string]bool{}
	for _, row := range v.rows {
		cell := cellAt(row, column)
		isText := strings.ContainsFunc(cell, unicode.IsLetter) && !hasImageExtension(cell)
		if isText && !seen[cell] && startsLikeTime(timeAt(row, v.column[roleStart])) {
			seen[cell] = true
			length += len(cell)
		}
	}
	return len(seen), length
}
