package markers

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

const (
	edlLabel = `\d{1,2}[:;]\d\d[:;]\d\d[:;]\d{2,3}`
	edlTrack = `(?i:NONE|B|(?:AA?|V)\d*(?:/(?:AA?|V)\d*)?)`

	// edlKeyword begins the lines that programs write under an event.
	edlKeyword = `(?:FROM|TO|KEY) (?:CLIP|FILE)|SOURCE (?:FILE|CLIP)|EFFECTS? NAME|ASC_S(?:OP|AT)|` +
		`M2 |AUD |REM |SPLIT:|FCM:`
)

var (
	edlOpening = pattern(`(?im)^ ?\d+[ \t]+\S+[ \t]+\S+[ \t]+[CDWK][^\n]*?([ \t]+` + edlLabel + `){4}` +
		`|\A\s*(TITLE:.*\s+)?(FCM:|\*\s*LOC:|(\*[\s=]*)+Marker Metadata)`)
	edlEventStart = pattern(`^\d+\s+(?:\S.*?\s+)?` + edlTrack + `\s+(?i:[CD]|W\d*|K[BO]?)\s`)
	edlLocator    = pattern(`(?i)^\*?\s*LOC\s*:\s*(\d\S*)\s*(\S*)\s*(.*)$`)
	edlStatement  = pattern(`^\*?\s*(?:` + edlKeyword + `)`)

	// edlProse matches what a person typed. Comments begin with *, and statements
	// are in capitals.
	edlProse = pattern(`^(?:[^*>:]*[\p{Ll}\p{Lo}]|` + edlLabel + `)`)

	resolveColours = []string{
		"blue", "cyan", "green", "yellow", "red", "pink", "purple", "fuchsia",
		"rose", "lavender", "sky", "mint", "lemon", "sand", "cocoa", "cream",
	}
)

func isEDL(head string) bool { return edlOpening().MatchString(head) }

// An edl is the state of reading an edit decision list.
type edl struct {
	*list
	modeSeen     bool   // the record's FCM line has been read
	record       string // the record timecode at which the last event starts
	eventLine    int
	awaitsMarker bool // that event is one that Resolve writes only to hold a marker
	table        markerTable
}

// edlLines yields the lines of text, trimmed, with their numbers from first.
func edlLines(text string, first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		line := first
		for s := range strings.Lines(text) {
			if !yield(line, plainSpaces(strings.TrimSpace(s))) {
				return
			}
			line++
		}
	}
}

// readEDL holds back the lines under an event until it knows what they are. If
// a Resolve marker ends them they are its note, whatever they look like.
func readEDL(l *list, content string) error {
	e := edl{list: l}
	line, offset := 0, 0
	heldLine, heldFrom := 1, 0
	for raw := range strings.Lines(content) {
		held := content[heldFrom:offset]
		line++
		offset += len(raw)
		text := plainSpaces(strings.TrimSpace(raw))
		var err error
		switch {
		case isResolveMarker(text):
			err = e.marker(line, text, heldLine, held)
		case e.beginsEvent(text):
			err = e.statements(heldLine, held)
			if err == nil {
				err = e.event(line, text)
			}
		default:
			continue
		}
		if err != nil {
			return err
		}
		heldLine, heldFrom = line+1, offset
	}
	if err := e.statements(heldLine, content[heldFrom:]); err != nil {
		return err
	}
	e.dropRepeats()
	if len(l.marks) == 0 && (e.eventLine > 0 || !e.modeSeen) {
		const advice = "for the source timecodes of its cuts, give %s edl-sources; for markers, export it " +
			"with its locators (* LOC: lines), or from DaVinci Resolve as Timeline Markers to EDL"
		return l.errorf(0, "the EDL has no markers").Advise(advice, imf.OptionFrom)
	}
	return nil
}

func isResolveMarker(text string) bool {
	return strings.Contains(text, "|C:") || strings.Contains(text, "|M:") && text[0] != '*'
}

// mayBeEvent reports whether a line has a number and three timecodes or more.
func mayBeEvent(text string) bool {
	const separatorsInTimecode = 3
	separators := strings.Count(text, ":") + strings.Count(text, ";")
	return text != "" && isDigit(text[0]) && separators >= 3*separatorsInTimecode
}

// beginsEvent reports whether a line is an event even if a marker follows it. An
// event of the cut may be quoted in a marker's note.
func (e *edl) beginsEvent(text string) bool {
	switch {
	case !mayBeEvent(text):
		return false
	case e.awaitsMarker:
		return holdsMarker(strings.Fields(text))
	}
	return edlEventStart().MatchString(text)
}

const (
	// cutWords is the number, reel, track and transition of a cut, and four timecodes.
	cutWords = 8

	// minEventWords allows for an event that lacks its reel or has words run together.
	minEventWords = 6
)

// holdsMarker reports whether an event's words are those that Resolve writes
// above a marker: reel 001, and the same times for source and record.
func holdsMarker(words []string) bool {
	if len(words) < minEventWords {
		return false
	}
	reel, track := words[1], words[2]
	// A damaged line counts too, so that it is reported and not taken for a note.
	timesAgree := len(words) != cutWords || words[4] == words[6]
	return reel == "001" && track == "V" && timesAgree
}

// event takes the record timecode from the line of an event.
func (e *edl) event(line int, text string) error {
	words := strings.Fields(text)
	times := words[max(len(words)-4, 0):]
	hasBadTime := slices.ContainsFunc(times, func(s string) bool { return notationOf(s) != asLabel })
	if len(words) < minEventWords || hasBadTime {
		return e.errorf(line, "the event is damaged").
			Advise("it needs a number, reel, track, transition and four timecodes")
	}
	e.record = times[2]
	e.eventLine = line
	e.awaitsMarker = holdsMarker(words)
	return nil
}

// statements reads lines that are no part of a Resolve marker.
func (e *edl) statements(first int, lines string) error {
	var run []string     // the lines that continue the last marker's text
	afterMarker := false // so more may follow
	for line, text := range edlLines(lines, first) {
		more, continues := e.table.continuation(text)
		if afterMarker && continues {
			run = append(run, more)
			continue
		}
		e.continueName(line, run)
		before := len(e.marks)
		if err := e.statement(line, text); err != nil {
			return err
		}
		run = nil
		afterMarker = len(e.marks) > before
	}
	e.continueName(first, run)
	return nil
}

// continueName adds lines to the name of the last marker.
func (e *edl) continueName(line int, lines []string) {
	if len(lines) > 0 {
		last := e.marks[len(e.marks)-1]
		more := e.keep(line, strings.Join(lines, "\n"))
		last.name = strings.TrimSpace(last.name + "\n" + more)
	}
}

// statement reads one line that is no part of a Resolve marker.
func (e *edl) statement(line int, text string) error {
	if found := edlLocator().FindStringSubmatch(text); found != nil {
		return e.locator(line, found[1], found[2], found[3])
	}
	switch {
	case mayBeEvent(text):
		return e.event(line, text)
	case strings.HasPrefix(strings.ToUpper(text), "FCM:"):
		// The first line is that of the record; later ones describe sources.
		if !e.modeSeen && e.eventLine == 0 {
			e.modeSeen = true
			e.stated.findCounting(text, "the line")
		}
		return nil
	}
	return e.tableLine(line, text)
}

// note returns the lines between an event and its Resolve marker, less those
// that a program wrote there.
func (e *edl) note(first int, lines string) (string, error) {
	var note strings.Builder
	for line, text := range edlLines(lines, first) {
		switch {
		case edlLocator().MatchString(text), e.record == "":
			if err := e.statement(line, text); err != nil {
				return "", err
			}
		case e.awaitsMarker || !edlStatement().MatchString(text):
			note.WriteString(text + "\n")
		}
	}
	return note.String(), nil
}

// label reads a record timecode.
func (e *edl) label(line int, s string) (moment, error) {
	if notationOf(s) != asLabel {
		return moment{}, e.errorf(line, "%.40q is not a timecode", s).
			Advise("write it like 01:00:00:00, or 01:00:00;00 for drop-frame")
	}
	m, err := e.parse(s, inTimecode)
	m.drop = m.drop || e.stated.counting.value == DropFrame
	return m, e.at(line, err)
}

// locator reads a CMX LOC line, whose time is on the record side.
func (e *edl) locator(line int, at, colour, name string) (err error) {
	m := mark{line: line, Marker: Marker{Name: name, Colour: colour}}
	if !isColour(colour) {
		m.Name, m.Colour = strings.TrimSpace(colour+" "+name), ""
	}
	if m.start, err = e.label(line, at); err != nil {
		return err
	}
	m.end = m.start
	return e.add(m)
}

// marker reads the line that DaVinci Resolve puts under an event, and the
// lines of its note, which stand above it from the line first.
func (e *edl) marker(line int, text string, first int, above string) error {
	note, err := e.note(first, above)
	if err != nil {
		return err
	}
	comment, rest, _ := strings.Cut(text, "|C:")
	colour, rest, _ := strings.Cut(rest, "|M:")
	i := strings.LastIndex(rest, "|D:")
	if i < 0 || e.record == "" {
		return e.errorf(line, "the marker is incomplete").
			Advise("it needs an event of its own, and under that a line like |C:ResolveColorBlue |M:Name |D:1")
	}
	m := mark{line: e.eventLine, relative: true, Marker: Marker{
		Name:    strings.TrimSpace(rest[:i]),
		Comment: strings.TrimSpace(note + comment),
		Colour:  strings.TrimPrefix(strings.ToLower(colour), "resolvecolor"),
	}}
	if m.start, err = e.label(e.eventLine, e.record); err != nil {
		return err
	}
	length := strings.TrimSpace(rest[i+len("|D:"):])
	if m.end, err = e.parse(cmp.Or(length, "1"), inFrames); err != nil {
		return e.at(line, err)
	}
	e.record, e.awaitsMarker = "", false
	return e.add(m)
}
