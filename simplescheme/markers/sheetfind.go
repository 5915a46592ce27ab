package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// findHeadings finds the row of headings that we recognise.
func findHeadings(content string) (table, []string) {
	if t, row := findRow(content, func(row []string) bool { return score(row) == 2 }); row != nil {
		return t, row
	}
	return findRow(content, func(row []string) bool { return score(row) == 1 })
}

// findTimes finds the first row that has a timecode or a full clock time.
func findTimes(content string) (table, []string) {
	return findRow(content, func(row []string) bool {
		return len(row) > 1 && slices.ContainsFunc(row, func(cell string) bool {
			return shape(cell) == asLabel || shape(cell) == asClock && strings.Count(cell, ":") == 2
		})
	})
}

var structuredLine = pattern(`^(- |#.|[\w"-]+\s*(: |=))`)

// sheetSeparator returns the separator of a spreadsheet, or 0 for other text.
func sheetSeparator(head string) byte {
	if t, headings := findHeadings(head); headings != nil && !t.nested(head) {
		lay, err := layoutOf(headings, len(headings), Columns{})
		sure, empty := score(headings) == 2, t.peek() == nil
		if t.find(func(row []string) bool {
			cell := timeAt(row, lay.column[roleStart])
			// A mistyped time is for the reader to name, so a digit will do.
			return looksLikeTime(cell) || cell == openTime || sure && (err != nil || cell != "" && isDigit(cell[0]))
		}) != nil || sure && empty {
			return t.sep
		}
	}
	// A table of times under other headings is claimed so that the reader can
	// say how to name its columns.
	t, row := findTimes(head)
	if row == nil || t.nested(head) || structuredLine().MatchString(row[0]) {
		return 0
	}
	first := table{rest: head, sep: t.sep}
	if next := t.peek(); len(next) == len(row) || next == nil && t.line > 1 && len(first.peek()) == len(row) {
		return t.sep
	}
	return 0
}

func isSheet(head string) bool { return sheetSeparator(head) != 0 }

func isTSV(head string) bool { return sheetSeparator(head) == '\t' }

// openSheet returns a table that is ready to give the first row of markers,
// its headings if it has any, and its width.
func (l *list) openSheet(content string) (t table, headings []string, width int, err error) {
	spec := l.opt.Columns.Start
	if spec == "" {
		t, headings = findHeadings(content)
	} else if t, headings = findRow(content, func(row []string) bool {
		i, _ := findColumn(row, spec)
		return cellAt(row, i) != "" && filled(row) > 1
	}); headings != nil {
		if i, _ := findColumn(headings, spec); looksLikeTime(timeAt(headings, i)) {
			return t.rewind(content), nil, maxColumns, nil
		}
	}
	if headings != nil {
		return t, headings, len(headings), nil
	}
	t, row := findRow(content, func(row []string) bool { return filled(row) > 1 })
	switch {
	case strings.TrimSpace(content) == "":
		err = imf.Failf("the file is empty").Advise("a list needs headings such as Start, End and Name, and a row for each marker")
	case row == nil:
		err = imf.Failf("no table was found").Advise("a list needs headings such as Start, End and Name, with commas, semicolons or tabs between them")
	case spec != "":
		err = imf.Failf("there is no column %.60q", spec).Advise("give %s one of %s, or its number", imf.OptionStartColumn, quoteAll(row))
	default:
		err = imf.Failf("no heading says where markers start (this row has %s)", quoteAll(row)).Advise("head that column Start, or name it with %s, by heading or number", imf.OptionStartColumn)
	}
	return t, nil, 0, l.at(t.line, err)
}
