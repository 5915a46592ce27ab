package markers

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// This file turns delimited text into rows, as spreadsheets and editors write
// it. Unlike encoding/csv it keeps a cell such as `"Hello" she said` whole,
// without the LazyQuotes by which such a cell swallows the rows that follow.

// separators are tried in this order; commas are the likeliest in plain text.
const separators = "\t;,|"

const dittoMark = `"`

// A quoting says how far a quoted cell may reach.
type quoting int

const (
	quotesAcrossLines quoting = iota
	quotesInLine
	noQuotes
)

// A quoteTrouble is what was odd about the quotation marks of a row.
type quoteTrouble int

const (
	noTrouble     quoteTrouble = iota
	strayQuote                 // a mark that would have opened a cell was kept as text
	rowInsideCell              // a quoted cell has a line that looks like a row
)

// delimited returns the text as a table for each separator.
func delimited(content string) []table {
	var tables []table
	for _, sep := range []byte(separators) {
		tables = append(tables, table{rest: content, sep: sep})
	}
	return tables
}

// splitRow reads the next row of the text into row.
func (t *table) splitRow(row []string) []string {
	if t.raw {
		return t.cells(row, noQuotes)
	}
	before := *t
	row = t.cells(row, quotesAcrossLines)
	source := before.rest[:len(before.rest)-len(t.rest)]
	trouble := noTrouble
	if t.err != nil || strings.Contains(source, `"`) {
		trouble = before.judgeQuotes(row, source, t.err != nil)
	}
	if trouble == strayQuote {
		*t = before
		row = t.cells(row[:0], quotesInLine)
	}
	t.trouble = cmp.Or(trouble, t.trouble)
	if !isEmpty(row) {
		t.lastWidth = len(row)
	}
	return row
}

// judgeQuotes tells quoted cells from quotation marks that somebody typed in a
// program that quotes nothing. The table is about to read source, which gives
// row, or an error if failed is set.
func (t table) judgeQuotes(row []string, source string, failed bool) quoteTrouble {
	oneLine := !strings.Contains(strings.TrimSuffix(source, "\n"), "\n")
	if !failed && oneLine && len(row) >= t.lastWidth {
		return noTrouble
	}
	first := t.cells(nil, quotesInLine)
	opening := slices.IndexFunc(first, func(cell string) bool { return strings.HasPrefix(cell, `"`) })
	if opening < 0 {
		return noTrouble
	}
	isDitto := first[opening] == dittoMark
	timeFollows := slices.IndexFunc(first, isTime) > opening
	isWholeRow := len(first) == t.lastWidth
	switch {
	case failed && (isDitto || timeFollows && isWholeRow):
		return strayQuote
	case failed:
		return noTrouble
	case isDitto && isWholeRow && len(row) != t.lastWidth:
		return strayQuote // the quoted cell would not make a whole row
	case oneLine:
		return noTrouble
	}
	_, t.rest, _ = strings.Cut(source, "\n")
	return t.judgeLaterLines(first, isDitto, timeFollows)
}

// judgeLaterLines looks for rows among the further lines of a quoted cell, which are
// the rest of the table. first is the line in which the cell opens. isDitto says that
// its mark stands alone there, and timeFollows that its first time comes after the mark.
func (t table) judgeLaterLines(first []string, isDitto, timeFollows bool) quoteTrouble {
	for t.rest != "" && t.err == nil {
		line := t.cells(nil, quotesInLine)
		if !haveTimeInSameColumn(first, line) {
			continue
		}
		isAnotherDitto := isDitto && slices.Contains(line, dittoMark)
		isAnotherRow := (isDitto || timeFollows) && len(line) == len(first)
		if isAnotherDitto || isAnotherRow {
			return strayQuote
		}
		inCell := line
		closing := slices.IndexFunc(line, func(cell string) bool { return strings.Contains(cell, `"`) })
		if closing >= 0 {
			inCell = line[:closing]
		}
		if len(line) > 1 && haveTimeInSameColumn(first, inCell) {
			return rowInsideCell
		}
	}
	return noTrouble
}

func haveTimeInSameColumn(a, b []string) bool {
	for i := range min(len(a), len(b)) {
		form := formAt(a, i)
		if form != notTime && form == formAt(b, i) {
			return true
		}
	}
	return false
}

// cells appends the cells of one row to row.
func (t *table) cells(row []string, quotes quoting) []string {
	for more := true; more && t.err == nil; {
		var cell string
		cell, more = t.cell(quotes)
		row = append(row, cell)
		if len(row) > maxColumns {
			t.err = imf.Failf("the row is past the limit of %d columns", maxColumns).Advise("remove some")
		}
	}
	return row
}

// cell reads one cell and reports whether the row has another.
func (t *table) cell(quotes quoting) (cell string, more bool) {
	n := 0
	if quotes != noQuotes {
		cell, n = t.quoted(quotes)
	}
	if n == 0 {
		for n < len(t.rest) && t.rest[n] != t.sep && t.rest[n] != '\n' {
			n++
		}
		cell = strings.TrimSpace(t.rest[:n])
		if cell == dittoMark && quotes != noQuotes {
			t.trouble = strayQuote
		}
	}
	if n == len(t.rest) {
		t.rest = ""
		return cell, false
	}
	more = t.rest[n] == t.sep
	if !more {
		t.ends++
	}
	t.rest = t.rest[n+1:]
	return cell, more
}

// quoted returns a quoted cell and its length in the text, or 0 if the next
// cell is not one.
func (t *table) quoted(quotes quoting) (cell string, n int) {
	body, ok := strings.CutPrefix(strings.TrimLeft(t.rest, " "), `"`)
	if !ok {
		return "", 0
	}
	searched := body
	if quotes == quotesInLine {
		searched, _, _ = strings.Cut(body, "\n")
		if t.endsCell(searched) {
			return "", 0 // a ditto mark
		}
	}
	// Each turn finds a mark, and goes on only if it is the first of a pair ("").
	for i := 0; ; i += len(`""`) {
		next := strings.IndexByte(searched[i:], '"')
		if next < 0 && quotes == quotesInLine {
			return "", 0
		}
		if next < 0 {
			t.err = imf.Failf("a quotation mark opens a cell and none closes it").
				Advise(`close it, or write it twice ("") inside a quoted cell`)
			return "", 0
		}
		i += next
		if strings.HasPrefix(body[i+1:], `"`) {
			continue
		}
		after := strings.TrimLeft(body[i+1:], " ")
		if !t.endsCell(after) {
			return "", 0
		}
		t.ends += strings.Count(body[:i], "\n")
		return strings.ReplaceAll(body[:i], `""`, `"`), len(t.rest) - len(after)
	}
}

// endsCell reports whether nothing but spaces comes before the end of a cell.
func (t *table) endsCell(rest string) bool {
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || rest[0] == t.sep || rest[0] == '\n'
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
	earlier := strings.TrimSpace(content[:len(content)-len(rest)])
	return strings.HasPrefix(rest, "|") || strings.HasPrefix(rest, "  ") && earlier != ""
}
