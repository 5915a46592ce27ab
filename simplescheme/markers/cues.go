package markers

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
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

// readCues reads the blocks of a WebVTT or SubRip file. A line with an arrow
// begins a cue even where the empty line before it is missing, and text after
// an empty line goes on with the cue before it, so that none is lost. A block
// for which aside is true belongs to no cue.
func readCues(l *list, content string, aside func(firstLine string) bool, marker func(line int, c cue) Marker) error {
	var (
		m       mark
		c       cue
		block   []string // lines since the last empty line or timing
		inCue   bool     // the block follows a timing directly
		skipped bool
		line    int
	)
	endBlock := func() {
		if m.line > 0 && !skipped {
			c.lines = append(c.lines, block...)
		}
		block, inCue, skipped = block[:0], false, false
	}
	endCue := func() error {
		if endBlock(); m.line == 0 {
			return nil
		}
		m.Marker = marker(m.line, c)
		return l.add(m)
	}
	for text := range strings.Lines(content) {
		line++
		text = strings.TrimSpace(text)
		if timing := plainSpaces(text); isTiming(timing) {
			text = timing
		}
		switch {
		case text == "":
			// A lone number may be that of the next cue, in a file spaced out.
			if inCue || len(block) != 1 || !allDigits(block[0]) {
				endBlock()
			}
		case !inCue && !skipped && !isTiming(text) && spoiltTiming().MatchString(text):
			return l.errorf(line, "%.80q has lost its arrow", text).Advise("write --> between a cue's times")
		case !isTiming(text):
			skipped = skipped || len(block) == 0 && !inCue && aside(text)
			if block = append(block, text); len(block)+len(c.lines) > maxCueLines {
				return l.errorf(line, "the text is past the limit of %d lines for one cue", maxCueLines).Advise("check that the timings are written like 00:00:01.000 --> 00:00:02.000")
			}
		default:
			id := ""
			if n := len(block) - 1; n >= 0 && !skipped && (!inCue || allDigits(block[n])) {
				id, block = block[n], block[:n]
			}
			if err := endCue(); err != nil {
				return err
			}
			start, end, settings, err := parseTiming(text)
			if err != nil {
				return l.at(line, err)
			}
			m, c, inCue = mark{line: line, start: start, end: end}, cue{id: id, settings: settings}, true
		}
	}
	if err := endCue(); err != nil || m.line > 0 || strings.TrimSpace(content) == "" || aside(strings.TrimSpace(content)) {
		return err
	}
	return l.errorf(0, "no cue was found").Advise("a cue has a line like 00:00:01.000 --> 00:00:02.000")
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
	if found == nil || shape(found[1]) != asClock || shape(found[2]) != asClock {
		return start, end, "", imf.Failf("%.80q is not a cue's timing", line).Advise("write it like 00:00:01.000 --> 00:00:02.000")
	}
	if start, err = parseClock(found[1]); err == nil {
		end, err = parseClock(found[2])
	}
	return start, end, found[3], err
}

// writeCues writes numbered cues, with point before the milliseconds.
func writeCues(x *export, point byte, escape func(string) string) error {
	n := 0
	return x.each(holds{}, func(it item) error {
		n++
		_, err := fmt.Fprintf(x.w, "%d\n%s --> %s\n%s\n\n", n, clockText(it.start, point), clockText(it.end, point), escape(x.paragraph(it.Name)))
		return err
	})
}
