package markers

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// This file reads the picture events of an EDL; edlshots.go makes shots of them.

var (
	// The groups are number, reel, track, transition, its frames and the times.
	edlEventLine = pattern(`^(\d+)\s+(?:(\S.*?)\s+)?(` + edlTrack + `)\s+(?i:([CD]|W\d*|K\s*[BO]?)\s+(?:\(?F\)?\s+)?)` +
		`(?:(\d{1,6})\s+)?(\S+)\s+(\S+)\s+(\S+)\s+(\S+)$`)

	edlPicture = pattern(`(?i)^B$|V(\d{0,3})`)
	edlMotion  = pattern(`^M2\s+(?:(\S.*?)\s+)?([-+]?\d{1,6}(?:[.,]\d{1,6})?)\s+(\S+)$`)
	edlName    = pattern(`(?i)^\*?\s*(FROM|TO|KEY|SOURCE)\s+(CLIP\s+NAME|CLIP|FILE)\s*:(.*)$`)

	// edlSpeedCurve is the comment by which an editor says that M2 is an average.
	edlSpeedCurve = pattern(`(?i)^\*\s*(?:TIMEWARP EFFECT|TIME REMAP|VARIABLE SPEED|SPEED RAMP)`)

	blackReels = []string{"BL", "BLK", "BLACK"}
)

// maxEventLines is more lines of picture than one event has. A list that repeats
// one number beyond that has lost its numbers.
const maxEventLines = 4

// An edlEvent is one line of picture. A transition takes two with one number.
type edlEvent struct {
	line, layer         int
	number              string
	reel, clip, file    string
	sourceIn, sourceOut string
	recordIn, recordOut string
	counting            Counting // of the source, if that is not the record's

	isTransition bool
	frames       int64 // of the transition
	mark         int   // its index in the list, or -1

	motion, motionStart string // the speed and the timecode of its M2 line
	varies              bool   // a comment says that the speed is not steady
}

func (v *edlEvent) isBlack() bool { return slices.Contains(blackReels, strings.ToUpper(v.reel)) }

// An edlCut is the state of reading the picture of an EDL.
type edlCut struct {
	edl
	events []*edlEvent

	group    []*edlEvent // the lines of the last number, which comments are about
	named    *edlEvent   // the one of them that was named last
	lastMode Counting    // of the last FCM line, which holds for the sources below it
}

func (c *edlCut) readEvents(_ *list, content string) error {
	c.stated.ends = statement[Ends]{EndsExclusive, "an EDL's are"}
	for line, text := range edlLines(content, 1) {
		if err := c.readLine(line, text); err != nil {
			return err
		}
	}
	for _, v := range c.events {
		if err := c.addMark(v); err != nil {
			return err
		}
	}
	return nil
}

func (c *edlCut) readLine(line int, text string) error {
	switch {
	case text == "":
	case isResolveMarker(text):
		if c.awaitsMarker && len(c.group) > 0 { // its event is no part of the cut
			c.events = c.events[:len(c.events)-1]
			c.group, c.awaitsMarker = nil, false
		}
	case c.beginsCutEvent(text):
		return c.addEvent(line, text)
	case strings.HasPrefix(strings.ToUpper(text), "FCM:"):
		var said statements
		said.findCounting(text, "")
		c.lastMode = said.counting.value
		return c.statement(line, text)
	case strings.HasPrefix(text, "M2 ") || strings.HasPrefix(text, "M2\t"):
		return c.addMotion(line, text)
	case edlSpeedCurve().MatchString(text) && len(c.group) > 0:
		c.group[len(c.group)-1].varies = true
	default:
		c.addName(line, text)
	}
	return nil
}

// beginsCutEvent reports whether a line is meant as an event. That includes a
// damaged one, so that none is passed over.
func (c *edlCut) beginsCutEvent(text string) bool {
	return mayBeEvent(text) || edlEventStart().MatchString(text) && strings.ContainsAny(text, ":;")
}

func (c *edlCut) addEvent(line int, text string) error {
	if err := c.event(line, text); err != nil {
		return err
	}
	found := edlEventLine().FindStringSubmatch(text)
	if found == nil {
		return c.errorf(line, "the event's track or transition is not known").
			Advise("export the list as CMX 3600, which has events like 001  A001  V  C and four timecodes")
	}
	number, reel, track := found[1], found[2], found[3]
	transition, frames := strings.ToUpper(found[4]), found[5]
	hasNewNumber := len(c.group) > 0 && c.group[0].number != number
	if hasNewNumber || len(c.group) == maxEventLines {
		c.group = nil
	}
	picture := edlPicture().FindStringSubmatch(track)
	if picture == nil {
		return nil
	}
	v := &edlEvent{
		line: line, number: number, reel: c.sourceName(line, reel), mark: -1,
		sourceIn: found[6], sourceOut: found[7], recordIn: found[8], recordOut: found[9],
	}
	v.layer, _ = strconv.Atoi(picture[1])
	v.layer = max(v.layer, 1)
	switch {
	case transition[0] == 'D' || transition[0] == 'W':
		v.isTransition = true
		v.frames, _ = strconv.ParseInt(frames, 10, 64)
	case transition[0] == 'K' && !strings.HasSuffix(transition, "B"): // the key, over its background
		v.layer++
	}
	v.counting = c.sourceCounting(v)
	c.events = append(c.events, v)
	c.group = append(c.group, v)
	c.named = nil
	return nil
}

// sourceCounting returns how an event's source counts, if the EDL sets that apart
// from the record by punctuation or by a later FCM line.
func (c *edlCut) sourceCounting(v *edlEvent) Counting {
	semicolon := strings.Contains(v.sourceIn, ";")
	switch {
	case semicolon != strings.Contains(v.recordIn, ";"):
		return countingOf(semicolon)
	case c.lastMode != c.stated.counting.value:
		return c.lastMode
	}
	return ""
}

// addMotion gives an M2 line to the line of its event that has its timecode, or
// else its reel.
func (c *edlCut) addMotion(line int, text string) error {
	found := edlMotion().FindStringSubmatch(text)
	if found == nil || notationOf(found[3]) != asLabel {
		return c.errorf(line, "the motion effect is damaged").Advise("it needs a reel, a speed and a timecode")
	}
	reel, speed, start := found[1], found[2], found[3]
	var best *edlEvent
	for _, v := range c.group {
		hasReel := len(c.group) == 1 || strings.EqualFold(v.reel, reel)
		fits := hasReel && v.motion == ""
		if fits && (best == nil || best.sourceIn != start) {
			best = v
		}
	}
	if best != nil {
		best.motion = strings.ReplaceAll(speed, ",", ".")
		best.motionStart = start
	}
	return nil
}

// addName reads a comment that names a clip or a file, and passes over others.
// FROM is the first line of an event and TO the last.
func (c *edlCut) addName(line int, text string) {
	found := edlName().FindStringSubmatch(text)
	if found == nil || len(c.group) == 0 {
		return
	}
	first, last := c.group[0], c.group[len(c.group)-1]
	name := c.sourceName(line, found[3])
	v := last
	switch strings.ToUpper(found[1]) {
	case "FROM":
		// A fade from black may name only its picture, and call that FROM.
		if !first.isBlack() || slices.Contains(blackReels, strings.ToUpper(name)) {
			v = first
		}
	case "SOURCE":
		v = cmp.Or(c.named, last)
		if v.file != "" && first.file == "" { // both files follow both names
			first.file = v.file
		}
	}
	if strings.HasSuffix(strings.ToUpper(found[2]), "NAME") {
		v.clip = name
		c.named = v
	} else {
		v.file = name
	}
}

// addMark puts an event's record times in the list. Black needs them only if
// something fades to it.
func (c *edlCut) addMark(v *edlEvent) (err error) {
	if v.isBlack() && !v.isTransition {
		return nil
	}
	m := mark{line: v.line}
	if m.start, err = c.label(v.line, v.recordIn); err != nil {
		return err
	}
	if m.end, err = c.label(v.line, v.recordOut); err != nil {
		return err
	}
	v.mark = len(c.marks)
	return c.add(m)
}
