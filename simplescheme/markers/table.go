package markers

import (
	"iter"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

const (
	// maxColumns is the width of an Excel sheet, to which one stray format can
	// pad every row.
	maxColumns = 16384

	// maxPreamble is how many filled rows are searched for a table's headings.
	maxPreamble = 50
)

// separators are tried in this order; commas are the likeliest in plain text.
const separators = "\t;,|"

// A table reads delimited text as spreadsheets and editors write it. Unlike
// encoding/csv it keeps a cell such as `"Hello" she said` whole, without the
// LazyQuotes by which such a cell swallows the rows that follow.
type table struct {
	rest string
	sep  byte
	raw  bool // quotation marks are text
	line int  // of the row last read
	ends int  // line ends passed
	err  error
}

// rows yields each row that is not empty; the slice is used again. Spaces
// around a cell are dropped unless they are quoted. Check err afterwards.
func (t *table) rows() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var row []string
		for t.rest != "" && t.err == nil {
			row, t.line = row[:0], t.ends+1
			for more := true; more && t.err == nil; {
				var cell string
				cell, more = t.cell()
				if row = append(row, cell); len(row) > maxColumns {
					t.err = imf.Failf("the row is past the limit of %d columns", maxColumns).Advise("remove some")
				}
			}
			if t.err == nil && filled(row) > 0 && !yield(row) {
				return
			}
		}
	}
}

// cell reads one cell and reports whether the row has another.
func (t *table) cell() (cell string, more bool) {
	n := 0
	if !t.raw {
		cell, n = t.quoted()
	}
	if n == 0 {
		for n < len(t.rest) && t.rest[n] != t.sep && t.rest[n] != '\n' {
			n++
		}
		cell = strings.TrimSpace(t.rest[:n])
	}
	if n == len(t.rest) {
		t.rest = ""
		return cell, false
	}
	if more = t.rest[n] == t.sep; !more {
		t.ends++
	}
	t.rest = t.rest[n+1:]
	return cell, more
}

// quoted returns a quoted cell and its length in the text, or 0 if the next
// cell is not one.
func (t *table) quoted() (cell string, n int) {
	body, ok := strings.CutPrefix(strings.TrimLeft(t.rest, " "), `"`)
	if !ok {
		return "", 0
	}
	for i := 0; ; i += 2 {
		next := strings.IndexByte(body[i:], '"')
		if next < 0 {
			t.err = imf.Failf("a quotation mark opens a cell and none closes it").Advise(`close it, or write it twice ("") inside a quoted cell`)
			return "", 0
		}
		if i += next; strings.HasPrefix(body[i+1:], `"`) {
			continue
		}
		after := strings.TrimLeft(body[i+1:], " ")
		if after != "" && after[0] != t.sep && after[0] != '\n' {
			return "", 0
		}
		t.ends += strings.Count(body[:i], "\n")
		return strings.ReplaceAll(body[:i], `""`, `"`), len(t.rest) - len(after)
	}
}

// findRow returns the earliest row near the start of content that, with some
// separator, satisfies match, and a table that goes on after it. Of separators
// that give the same line, it takes the one that gives most cells.
func findRow(content string, match func(row []string) bool) (found table, row []string) {
	for _, sep := range []byte(separators) {
		t := table{rest: content, sep: sep}
		if r := t.find(match); r != nil && (row == nil || t.line < found.line || t.line == found.line && len(r) > len(row)) {
			found, row = t, r
		}
	}
	return found, row
}

// find reads on to a row that satisfies match, if one comes soon.
func (t *table) find(match func(row []string) bool) []string {
	seen := 0
	for row := range t.rows() {
		if match(row) {
			return row
		}
		if seen++; seen == maxPreamble {
			break
		}
	}
	return nil
}

// peek returns the next row without moving on.
func (t table) peek() []string {
	for row := range t.rows() {
		return row
	}
	return nil
}

// rewind returns a table that reads the row last read again.
func (t table) rewind(content string) table {
	for range t.line - 1 {
		_, content, _ = strings.Cut(content, "\n")
	}
	t.rest, t.ends = content, t.line-1
	return t
}

// nested reports whether the row last read is part of a YAML or Markdown file:
// it is indented under an earlier line, or has a border.
func (t table) nested(content string) bool {
	rest := t.rewind(content).rest
	return strings.HasPrefix(rest, "|") || strings.HasPrefix(rest, "  ") && strings.TrimSpace(content[:len(content)-len(rest)]) != ""
}

func filled(row []string) (n int) {
	for _, cell := range row {
		if strings.TrimSpace(cell) != "" {
			n++
		}
	}
	return n
}

// cellAt returns a cell, or nothing if the row has no such column.
func cellAt(row []string, column int) string {
	if column < 0 || column >= len(row) {
		return ""
	}
	return row[column]
}

// timeAt returns a cell without what people add to keep a spreadsheet from
// taking it for a time of day: an apostrophe, or ="...".
func timeAt(row []string, column int) string {
	s := strings.TrimSpace(cellAt(row, column))
	if inner, ok := strings.CutPrefix(s, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	return strings.TrimPrefix(s, "'")
}

// formulaLike reports whether a spreadsheet might run s, or would after
// apostrophes were taken off it. Those count so that guarding can be undone.
func formulaLike(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte("=+-@\t\r\n", s[0]) >= 0
}

// unguard is the reverse of the guard in [appendCell].
func unguard(s string) string {
	if strings.HasPrefix(s, "'") && formulaLike(s) {
		return s[1:]
	}
	return s
}

// appendCell writes text as a cell that no spreadsheet takes for a formula.
func appendCell(dst []byte, s string) []byte {
	if formulaLike(s) {
		s = "'" + s
	}
	if !strings.ContainsAny(s, separators+"\"\r\n") && strings.TrimSpace(s) == s {
		return append(dst, s...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
}
