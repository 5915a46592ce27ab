package markers

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

const arrow = "-->"

// maxCueLines is far more than a screen or a style sheet holds.
const maxCueLines = 10_000

var (
	cueTiming = pattern(`^(\d[\d:.,]*)\s*-->\s*(\d[\d:.,]*)(?:\s+(.*))?$`)

	// A word processor makes a dash or a real arrow of -->.
	spoiltTiming = pattern(`^\d+:[\d:]+[.,]\d{3}[^\d\pL]+\d+:[\d:]+[.,]\d{3}`)
)

// A cue is what WebVTT and SubRip have in common.
type cue struct {
	id, settings string
	lines        []string
}

// A cueReader reads the blocks of a WebVTT or SubRip file. A line with an arrow
// begins a cue even where the empty line before it is missing, and text after
// an empty line goes on with the cue before it, so that none is lost.
type cueReader struct {
	*list
	isAside  func(firstLine string) bool // such a block belongs to no cue
	markerOf func(line int, c cue) Marker

	timing mark // of the cue being read; its line is 0 before the first
	cue    cue

	block       []string // lines since the last empty line or timing
	afterTiming bool     // the block follows a timing directly
	inAside     bool     // the block is a header, a note or a style
}

func (r *cueReader) readCues(content string) error {
	line := 0
	for text := range strings.Lines(content) {
		line++
		if err := r.readLine(line, strings.TrimSpace(text)); err != nil {
			return err
		}
	}
	if err := r.endCue(); err != nil {
		return err
	}
	content = strings.TrimSpace(content)
	if r.timing.line > 0 || content == "" || r.isAside(content) {
		return nil
	}
	return r.errorf(0, "no cue was found").Advise("a cue has a line like 00:00:01.000 --> 00:00:02.000")
}

func (r *cueReader) readLine(line int, text string) error {
	if timing := plainSpaces(text); isTiming(timing) {
		return r.beginCue(line, timing)
	}
	if text == "" {
		// A lone number may be that of the next cue, in a file spaced out.
		isLoneNumber := !r.afterTiming && len(r.block) == 1 && allDigits(r.block[0])
		if !isLoneNumber {
			r.endBlock()
		}
		return nil
	}
	if !r.afterTiming && !r.inAside {
		if spoiltTiming().MatchString(text) {
			return r.errorf(line, "%.80q has lost its arrow", text).Advise("write --> between a cue's times")
		}
		r.inAside = len(r.block) == 0 && r.isAside(text)
	}
	r.block = append(r.block, text)
	if len(r.block)+len(r.cue.lines) > maxCueLines {
		return r.errorf(line, "the text is past the limit of %d lines for one cue", maxCueLines).
			Advise("check that the timings are written like 00:00:01.000 --> 00:00:02.000")
	}
	return nil
}

func (r *cueReader) beginCue(line int, timing string) error {
	id := r.takeID()
	if err := r.endCue(); err != nil {
		return err
	}
	start, end, settings, err := parseTiming(timing)
	if err != nil {
		return r.at(line, err)
	}
	r.timing = mark{line: line, start: start, end: end}
	r.cue = cue{id: id, settings: settings}
	r.afterTiming = true
	return nil
}

// takeID takes the line above a timing off the block, unless it is the text of
// the cue before.
func (r *cueReader) takeID() string {
	last := len(r.block) - 1
	if last < 0 || r.inAside {
		return ""
	}
	isTextOfCue := r.afterTiming && !allDigits(r.block[last])
	if isTextOfCue {
		return ""
	}
	id := r.block[last]
	r.block = r.block[:last]
	return id
}

func (r *cueReader) endBlock() {
	if r.timing.line > 0 && !r.inAside {
		r.cue.lines = append(r.cue.lines, r.block...)
	}
	r.block = r.block[:0]
	r.afterTiming, r.inAside = false, false
}

func (r *cueReader) endCue() error {
	r.endBlock()
	m := r.timing
	if m.line == 0 {
		return nil
	}
	m.Marker = r.markerOf(m.line, r.cue)
	return r.add(m)
}

// withoutMarkup takes what tag matches out of a cue's text, and notes if there was any.
func (l *list) withoutMarkup(line int, text string, tag *regexp.Regexp) string {
	plain := tag.ReplaceAllString(text, "")
	if plain != text {
		l.notes.count(rule.MarkersText, line, "cues whose styling was removed")
	}
	return plain
}

// isTiming reports whether a line is meant as a cue's times, right or wrong.
func isTiming(line string) bool {
	i := strings.IndexAny(line, " \t-")
	if i <= 0 || !isDigit(line[0]) || !strings.Contains(line[:i], ":") {
		return false
	}
	rest := strings.TrimLeft(line[i:], " \t")
	return strings.Contains(rest, arrow) || strings.HasPrefix(rest, "->")
}

func parseTiming(line string) (start, end moment, settings string, err error) {
	found := cueTiming().FindStringSubmatch(line)
	if found == nil || notationOf(found[1]) != asClock || notationOf(found[2]) != asClock {
		return start, end, "", imf.Failf("%.80q is not a cue's timing", line).
			Advise("write it like 00:00:01.000 --> 00:00:02.000")
	}
	start, startErr := parseClock(found[1])
	end, endErr := parseClock(found[2])
	return start, end, found[3], cmp.Or(startErr, endErr)
}

// writeCues writes numbered cues, with point before the milliseconds.
func writeCues(x *export, point byte, escape func(string) string) error {
	n := 0
	return x.each(holds{}, func(it exportEvent) error {
		n++
		start, end := clockText(it.start, point), clockText(it.end, point)
		_, err := fmt.Fprintf(x.w, "%d\n%s --> %s\n%s\n\n", n, start, end, escape(x.paragraph(it.Name)))
		return err
	})
}
