package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

const edlLabel = `\d{1,2}[:;]\d\d[:;]\d\d[:;]\d{2,3}`

var (
	edlOpening = pattern(`(?im)^ ?\d+[ \t]+\S+[ \t]+\S+[ \t]+[CDWK][^\n]*?([ \t]+` + edlLabel + `){4}|\A\s*(TITLE:.*\s+)?(FCM:\s*(NON.)?DROP.FRAME|\*\s*LOC:)`)
	edlLocator = pattern(`(?i)^\*?\s*LOC\s*:\s*(\d\S*)\s*(\S*)\s*(.*)$`)

	resolveColours = []string{"blue", "cyan", "green", "yellow", "red", "pink", "purple", "fuchsia", "rose", "lavender", "sky", "mint", "lemon", "sand", "cocoa", "cream"}
)

func isEDL(head string) bool { return edlOpening().MatchString(head) }

// An edl is the state of reading an edit decision list.
type edl struct {
	*list
	drop, modeSeen bool
	record         string // where the last event starts
	eventLine      int
	comment        []byte // the lines since that event
}

func readEDL(l *list, content string) error {
	e, line := edl{list: l}, 0
	for text := range strings.Lines(content) {
		line++
		if err := e.readLine(line, plainSpaces(strings.TrimSpace(text))); err != nil {
			return err
		}
	}
	if len(l.marks) == 0 && (e.eventLine > 0 || !e.modeSeen) {
		return l.errorf(0, "the EDL has no markers").Advise("export it with its locators (* LOC: lines), or from DaVinci Resolve as Timeline Markers to EDL")
	}
	return nil
}

func (e *edl) readLine(line int, text string) error {
	switch {
	case text == "":
	case strings.Contains(text, "|C:") || strings.Contains(text, "|M:") && text[0] != '*':
		return e.marker(line, text)
	case isDigit(text[0]) && strings.Count(text, ":")+strings.Count(text, ";") >= 9:
		words := strings.Fields(text)
		times := words[max(len(words)-4, 0):]
		if len(words) < 6 || slices.ContainsFunc(times, func(s string) bool { return shape(s) != asLabel }) {
			return e.errorf(line, "the event is damaged").Advise("it needs a number, reel, track, transition and four timecodes")
		}
		e.record, e.eventLine, e.comment = times[2], line, nil
	case edlLocator().MatchString(text):
		found := edlLocator().FindStringSubmatch(text)
		return e.locator(line, found[1], found[2], found[3])
	case strings.HasPrefix(strings.ToUpper(text), "FCM:"):
		// The first line is that of the record; later ones describe sources.
		if mode := strings.ToUpper(text); !e.modeSeen && e.eventLine == 0 {
			e.drop, e.modeSeen = strings.Contains(mode, "DROP") && !strings.Contains(mode, "NON"), true
		}
	case text[0] != '*' && e.record != "":
		e.comment = append(append(e.comment, text...), '\n')
	}
	return nil
}

func (e *edl) label(line int, s string) (moment, error) {
	m, err := e.parseLabel(s, e.drop || strings.Contains(s, ";"))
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

// marker reads the line that DaVinci Resolve puts under an event.
func (e *edl) marker(line int, text string) (err error) {
	comment, rest, _ := strings.Cut(text, "|C:")
	colour, rest, _ := strings.Cut(rest, "|M:")
	i := strings.LastIndex(rest, "|D:")
	if i < 0 || e.record == "" {
		return e.errorf(line, "the marker is incomplete").Advise("it needs an event of its own, and under that a line like |C:ResolveColorBlue |M:Name |D:1")
	}
	m := mark{line: e.eventLine, relative: true, Marker: Marker{
		Name:    strings.TrimSpace(rest[:i]),
		Comment: strings.TrimSpace(string(e.comment) + comment),
		Colour:  strings.TrimPrefix(strings.ToLower(colour), "resolvecolor"),
	}}
	if m.start, err = e.label(e.eventLine, e.record); err != nil {
		return err
	}
	if m.end, err = e.parse(cmp.Or(strings.TrimSpace(rest[i+len("|D:"):]), "1"), inFrames); err != nil {
		return e.at(line, err)
	}
	m.end.rate = m.start.rate // the frames of the timecode
	e.record, e.comment = "", nil
	return e.add(m)
}

func writeEDL(x *export) error {
	if err := x.useLabels(); err != nil {
		return err
	}
	mode := "NON-DROP FRAME"
	if x.start.Drop {
		mode = "DROP FRAME"
	}
	fmt.Fprintf(x.w, "TITLE: Markers\r\nFCM: %s\r\n\r\n", mode)
	text := func(s string) string {
		if strings.Contains(s, "|") {
			x.notes.count(rule.MarkersText, 0, "texts whose | became ¦, since | separates the parts of an EDL marker")
		}
		return strings.ReplaceAll(x.oneLine(s), "|", "¦")
	}
	n := 0
	return x.each(holds{comment: true, colour: true}, func(it item) error {
		n++
		_, err := fmt.Fprintf(x.w, "%03d  001      V     C        %s %s %[2]s %[3]s  \r\n%s |C:ResolveColor%s |M:%s |D:%d\r\n\r\n",
			n, x.label(it.start), x.label(it.start+1), text(it.Comment), capitalised(x.colour(it.Colour, resolveColours)), text(it.Name), x.frames(it))
		return err
	})
}
