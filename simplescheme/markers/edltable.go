package markers

import (
	"slices"
	"strings"
)

// This file reads the table of markers that Avid's List Tool puts at the end of
// an EDL:
//
//	* Number  Color   Marker Name   Start TC     End TC  Duration  Track  Part  Comment
//	*      1  Red     editor1       01:00:10:00                    V1           Flash frame

var (
	tableHeadings = pattern(`(?i)^\*\s*Number\s+Colou?r\s.*\bStart`)
	tableRowStart = pattern(`^\*\s*\d+\s+(\S+)(?:\s|$)`)
	tableRule     = pattern(`^\*\s*(?:[-=]{4,}|Marker Metadata|Sequence name:|$)`)

	// The groups are colour, user, start, end, length, track and the rest.
	tableRow = pattern(`^\*\s*\d+\s+(\S+)\s+(?:(.*?)\s*)??(` + edlLabel + `)(?:\s+(` + edlLabel + `))?` +
		`(?:\s+(\d[\d:;+]*))?(?:\s+((?i:V|A|D|TC|EC)\d{1,3}))?(\s.*)?$`)
)

// A markerTable is what the headings of Avid's table said.
type markerTable struct {
	found         bool
	first         int // the index of its first marker in the list
	part, comment int // how far those columns are from that of the track
}

// isRow reports whether a line is meant as a row of the table, right or wrong.
func (t *markerTable) isRow(text string) bool {
	found := tableRowStart().FindStringSubmatch(text)
	return t.found && found != nil && (isColour(found[1]) || tableRow().MatchString(text))
}

// continuation returns the text of a line that can carry on the comment of a LOC
// line or of a row. Avid writes a Return in a comment as it is.
func (t *markerTable) continuation(text string) (string, bool) {
	switch {
	case edlLocator().MatchString(text), edlStatement().MatchString(text):
		return "", false
	case !t.found:
		return text, text == "" || edlProse().MatchString(text) && !edlEventStart().MatchString(text)
	case t.isRow(text), tableRule().MatchString(text), tableHeadings().MatchString(text):
		return "", false
	}
	return strings.TrimSpace(strings.TrimPrefix(text, "*")), true
}

// tableLine reads the table's headings or a row, and passes over other lines.
func (e *edl) tableLine(line int, text string) error {
	t := &e.table
	if tableHeadings().MatchString(text) && !t.found {
		track := strings.Index(text, "Track")
		*t = markerTable{
			found:   true,
			first:   len(e.marks),
			part:    strings.Index(text, "Part") - track,
			comment: strings.Index(text, "Comment") - track,
		}
	}
	if !t.isRow(text) {
		return nil
	}
	found := tableRow().FindStringSubmatch(text)
	if found == nil {
		return e.errorf(line, "the row of the marker table has no start timecode").
			Advise("export the list again, with markers as timecodes")
	}
	colour, user := found[1], found[2]
	start, end, length := found[3], found[4], found[5]
	track, rest := found[6], found[7]
	part, comment := t.split(len(track), rest)
	m := mark{line: line, Marker: Marker{
		Name: comment, Colour: colour, Extra: []Extra{{"User", user}, {"Track", track}, {"Part", part}},
	}}
	var err error
	if m.start, err = e.label(line, start); err != nil {
		return err
	}
	if end == "" {
		m.end = m.start
		m.Extra = append(m.Extra, Extra{"Duration", length})
		return e.add(m)
	}
	if m.end, err = e.label(line, end); err != nil {
		return err
	}
	return e.add(m)
}

// split divides what follows a row's track, which has the given width. Only its
// column tells a part from the first word of the comment.
func (t *markerTable) split(width int, rest string) (part, comment string) {
	indent := len(rest) - len(strings.TrimLeft(rest, " "))
	hasPartColumn := 0 < t.part && t.part < t.comment
	if !hasPartColumn || width+indent != t.part {
		return "", strings.TrimSpace(rest)
	}
	cut := min(t.comment-width, len(rest))
	if cut < len(rest) && rest[cut-1] != ' ' { // a word runs across both columns
		return "", strings.TrimSpace(rest)
	}
	return strings.TrimSpace(rest[:cut]), strings.TrimSpace(rest[cut:])
}

// dropRepeats removes the LOC lines that the table gives again, with more detail.
func (e *edl) dropRepeats() {
	t := e.table
	if !t.found {
		return
	}
	type key struct {
		start storedTime
		name  string
	}
	rows := e.marks[t.first:]
	inTable := map[key]bool{}
	for _, m := range rows {
		inTable[key{m.start, strings.ToUpper(m.name)}] = true
	}
	earlier := slices.DeleteFunc(e.marks[:t.first], func(m *entry) bool {
		return inTable[key{m.start, strings.ToUpper(m.name)}]
	})
	e.marks = append(earlier, rows...)
}
