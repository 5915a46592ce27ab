package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// The columns of a Media Composer marker file, which has no headings. Newer
// versions add two, the last for a colour that older ones lack.
const (
	avidUser = iota
	avidTime
	avidTrack
	avidColour
	avidText
	avidLength
	_
	avidNewColour
)

var (
	avidColours   = []string{"red", "green", "blue", "cyan", "magenta", "yellow", "black", "white"}
	avidTrackName = pattern(`^(?i:V|A|D|TC|EC)[0-9]{1,3}$`)
)

func isAvidRow(row []string) bool {
	form := notationOf(timeAt(row, avidTime))
	hasTime := form == asLabel || form == asFrames
	return len(row) > avidText && hasTime && avidTrackName().MatchString(row[avidTrack]) && isColour(row[avidColour])
}

// findAvid returns the table, read as far as its first marker. Media Composer
// quotes nothing, but a spreadsheet that saved the file again does.
func findAvid(content string) (table, bool) {
	endsSearch := func(row []string) bool { return isAvidRow(row) || headingScore(row) != notHeadings }
	t := table{rest: content, sep: '\t', raw: true}
	row := t.find(endsSearch)
	isQuoted := isAvidRow(row) && t.line > 1 && findCellLines(delimited(content)).has(t.line)
	if !isAvidRow(row) || isQuoted {
		t, row = findRow(content, endsSearch)
	}
	return t, isAvidRow(row)
}

func isAvid(head string) bool {
	t, ok := findAvid(head)
	return ok && !t.nested(head)
}

func readAvid(l *list, content string) error {
	found, ok := findAvid(content)
	if !ok {
		found = table{sep: '\t', raw: true}
	}
	t := table{rest: content, sep: found.sep, raw: found.raw}
	var record avidRecord
	for row := range t.rows() {
		switch {
		case t.line < found.line && !looksLikeTime(cellAt(row, avidTime)): // a title
		case t.raw && record.continuesWith(row):
			record.extend(t.line, row)
		default:
			if err := l.addAvid(record); err != nil {
				return err
			}
			record = avidRecord{cells: slices.Clone(row), first: t.line, last: t.line}
		}
	}
	return cmp.Or(l.addAvid(record), l.at(t.line, t.err))
}

// An avidRecord is the cells of one marker. Media Composer writes a Return in a
// comment as it is, so they may stand on several lines.
type avidRecord struct {
	cells       []string
	more        []string // the comment's lines after the first, each with its line breaks
	first, last int      // lines
}

// avidRowStart finds a marker whose tabs have become spaces.
var avidRowStart = pattern(edlLabel + `\s+(?i:V|A|D|TC|EC)\d{1,3}\s+\pL+`)

// continuesWith reports whether the record stops in its comment, and row is not a
// marker of its own, not even a damaged one.
func (r *avidRecord) continuesWith(row []string) bool {
	isMarker := notationOf(timeAt(row, avidTime)) == asLabel || avidTrackName().MatchString(cellAt(row, avidTrack))
	return len(r.cells) == avidText+1 && !isMarker && !avidRowStart().MatchString(row[0])
}

func (r *avidRecord) extend(line int, row []string) {
	r.more = append(r.more, strings.Repeat("\n", line-r.last)+row[0])
	r.cells = append(r.cells, row[1:]...)
	r.last = line
}

func (l *list) addAvid(r avidRecord) error {
	if r.cells == nil {
		return nil
	}
	if r.more != nil {
		r.cells[avidText] = strings.TrimSpace(r.cells[avidText] + strings.Join(r.more, ""))
	}
	m, err := l.avidMark(r.cells)
	if err != nil {
		return l.at(r.first, err)
	}
	m.line = r.first
	return l.add(m)
}

func (l *list) avidMark(row []string) (m mark, err error) {
	if len(row) <= avidColour {
		return m, imf.Failf("this is not an Avid marker").
			Advise("write user, timecode, track, colour, comment and duration on one line, with tabs between them")
	}
	m.Name = cellAt(row, avidText)
	m.Colour = row[avidColour]
	m.Extra = []Extra{{"User", row[avidUser]}, {"Track", row[avidTrack]}}
	for i := avidLength + 1; i < len(row); i++ {
		if i == avidNewColour && row[i] != "" {
			m.Colour = row[i]
		} else if row[i] != "" {
			m.Extra = append(m.Extra, Extra{"Column " + strconv.Itoa(i+1), row[i]})
		}
	}
	if m.start, err = l.parse(timeAt(row, avidTime), inFrames); err != nil {
		return m, err
	}
	m.end, err = l.parse(cmp.Or(timeAt(row, avidLength), "1"), inFrames)
	m.relative = true
	return m, err
}

func writeAvid(x *export) error {
	if err := x.useLabels(); err != nil {
		return err
	}
	return x.each(holds{colour: true, extra: true}, func(it exportEvent) error {
		user, track := "imf-tev", "V1"
		losesFields := false
		for _, e := range it.Extra {
			switch {
			case e.Name == "User":
				user = e.Value
			case e.Name == "Track" && avidTrackName().MatchString(e.Value):
				track = e.Value
			default:
				losesFields = true
			}
		}
		if losesFields {
			x.notes.count(rule.MarkersDropped, 0, x.lost("further fields"))
		}
		user = x.oneLine(user)
		colour := x.colour(it.Colour, avidColours)
		_, err := fmt.Fprintf(x.w, "%s\t%s\t%s\t%s\t%s\t%d\r\n",
			user, x.label(it.start), track, colour, x.oneLine(it.Name), x.lengthOf(it))
		return err
	})
}

// editorColours is every name that some editor has for the colour of a marker.
var editorColours = slices.Concat(avidColours, resolveColours, otioColours,
	[]string{"forest", "denim", "violet", "grey", "gray", "gold"})

func isColour(word string) bool { return slices.Contains(editorColours, strings.ToLower(word)) }
