package markers

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

const premiereHeadings = "Marker Name\tDescription\tIn\tOut\tDuration\tMarker Type\t"

// The columns of Premiere's export.
const (
	premiereIn       = 2
	premiereOut      = 3
	premiereDuration = 4
	premiereColumns  = 6
)

// findPremiere finds Premiere's headings. Premiere translates them, so any six
// are accepted if they end in its stray separator, stand over three timecodes, and
// are not headings that the spreadsheet reader knows.
func findPremiere(content string) (table, bool) {
	isEnglish := func(row []string) bool {
		return squash(strings.Join(row[:premiereColumns], "")) == squash(premiereHeadings)
	}
	t, row := findRow(content, func(row []string) bool {
		hasAllColumns := len(row) >= premiereColumns && filled(row[:premiereColumns]) == premiereColumns
		if !hasAllColumns || looksLikeTime(row[premiereIn]) {
			return false
		}
		if isEnglish(row) {
			return true
		}
		if len(row) == premiereColumns || row[premiereColumns] != "" {
			return false
		}
		cols, _ := layoutOf(row[:min(len(row), maxScored)], len(row), Columns{})
		return cols.column[roleName] < 0 && !slices.Contains(cols.column[:], 0)
	})
	if row == nil || isEnglish(row) {
		return t, row != nil
	}
	next := t.peek()
	hasTimecode := func(column int) bool { return notationOf(timeAt(next, column)) == asLabel }
	return t, hasTimecode(premiereIn) && hasTimecode(premiereOut) && hasTimecode(premiereDuration)
}

func isPremiere(head string) bool {
	_, ok := findPremiere(head)
	return ok
}

func readPremiere(l *list, content string) error {
	t, ok := findPremiere(content)
	if !ok {
		// The user says that it is Premiere's, so go by position alone.
		var row []string
		t, row = findRow(content, func(row []string) bool {
			return filled(row) >= premiereColumns && !looksLikeTime(row[premiereIn])
		})
		if row == nil {
			return l.errorf(0, "Premiere's six columns (name, description, in, out, duration, type) were not found").
				Advise("export the markers as CSV, or read the file as csv")
		}
	}
	headings := t.rewind(content).peek()
	s := sheet{list: l, layout: newLayout(headings), table: t, width: len(headings)}
	for i, r := range [...]role{roleName, roleComment, roleStart, roleEnd, roleDuration, roleKind} {
		s.column[r], s.unit[r] = i, inFrames // a sequence may be set to show frames
	}
	l.stated.ends = statement[Ends]{EndsExclusive, "Premiere writes them so"}
	s.tidy = func(m mark) mark {
		m.Kind = strings.ToLower(m.Kind)
		return m
	}
	return s.read()
}

func writePremiere(x *export) error {
	if err := x.useLabels(); err != nil {
		return err
	}
	w := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Writer(x.w)
	if _, err := w.Write([]byte(premiereHeadings + "\r\n")); err != nil {
		return err
	}
	label := func(s string) string {
		if x.start.Drop {
			return strings.ReplaceAll(s, ":", ";")
		}
		return s
	}
	var row []byte
	return x.each(holds{comment: true, kind: true}, func(it exportEvent) error {
		length := x.start
		length.Frames = it.end - it.start
		kind := cmp.Or(it.Kind, "comment")
		row = append(appendCell(row[:0], it.Name), '\t')
		row = append(appendCell(row, it.Comment), '\t')
		for _, t := range [...]string{x.label(it.start), x.label(it.end), length.String()} {
			row = append(row, label(t)+"\t"...)
		}
		row = append(appendCell(row, capitalised(kind)), "\t\r\n"...)
		_, err := w.Write(row)
		return err
	})
}

// capitalised raises the first letter of an ASCII word.
func capitalised(s string) string {
	if s != "" && 'a' <= s[0] && s[0] <= 'z' {
		return strings.ToUpper(s[:1]) + s[1:]
	}
	return s
}
