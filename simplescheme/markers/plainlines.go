package markers

import "strings"

// plainLines is the separator of a table whose lines are a time or a range and
// some words, as in the chapters under a video or the notes in a mail.
const plainLines = ' '

const (
	timeText  = `\d+(?:[:;]\d+){1,3}(?:[.,]\d+)?|\d\d?(?:\.\d\d){3}`
	rangeWord = `\s*(?:-{1,2}>?|[–—→~〜～])\s*|\s+(?:to|until|till|thru|through|bis|à|a|até|tot|do|до)\s+`
	lineTimes = `[\[(]?(` + timeText + `)(?:(?:` + rangeWord + `|\s+)(` + timeText + `))?[\])]?`
	bullet    = `^(?:[-*•]\s+|\d{1,3}[.)]?\s+)?`
)

var (
	timeThenWords = pattern(bullet + lineTimes + `(?:(?:\s*[-–—:|]\s|\s)\s*(.*))?$`)
	wordsThenTime = pattern(bullet + `(.*?)(?:\s*[-–—:@|]\s|\s)\s*` + lineTimes + `$`)
)

// maxPlainLine is the length past which a line is not searched for a time.
const maxPlainLine = 4096

// splitLine appends the next line to row as its start, end and words. A line
// without a time is one cell.
func (t *table) splitLine(row []string) []string {
	var line string
	line, t.rest, _ = strings.Cut(t.rest, "\n")
	t.ends++
	line = strings.TrimSpace(plainSpaces(line))
	if len(line) > 1 && line[0] == '"' && strings.HasSuffix(line, `"`) {
		line = strings.ReplaceAll(line[1:len(line)-1], `""`, `"`) // as a spreadsheet saves one column
	}
	if len(line) > maxPlainLine || !strings.ContainsAny(line, ":;.") {
		return append(row, line)
	}
	if found := timeThenWords().FindStringSubmatch(line); found != nil {
		return append(row, found[1], found[2], found[3])
	}
	if found := wordsThenTime().FindStringSubmatch(line); found != nil {
		return append(row, found[2], found[3], found[1])
	}
	return append(row, line)
}
