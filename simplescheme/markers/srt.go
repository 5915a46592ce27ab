package markers

import (
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// joiner is the invisible WORD JOINER. SubRip has no escapes, so it is put
// inside whatever a player would take for markup or for a timing.
const joiner = "\u2060"

var (
	srtOpening = pattern(`^\s*(?:[^\n]*\n\s*\d+[ \t]*\n\s*|\d+[ \t]*\n\s*)?\d+:\d\d[\d:.,]*[ \t]*-->[ \t]*\d`)
	srtTag     = pattern(`(?i)</?(?:[bius]|font)(?:[ \t][^<>\n]*)?>|\{\\[^{}\n]*\}`)
)

var (
	srtEscape   = strings.NewReplacer("<", "<"+joiner, "{", "{"+joiner, `\`, `\`+joiner, "->", "-"+joiner+">")
	srtUnescape = strings.NewReplacer("<"+joiner, "<", "{"+joiner, "{", `\`+joiner, `\`, "-"+joiner+">", "->")
)

func isSRT(head string) bool {
	beforeArrow, _, _ := strings.Cut(head, arrow)
	isIndented := strings.Contains(beforeArrow, "\n  ") // as cues quoted in YAML are
	return srtOpening().MatchString(head) && !isIndented
}

func readSRT(l *list, content string) error {
	markerOf := func(line int, c cue) Marker {
		text := l.withoutMarkup(line, strings.Join(c.lines, "\n"), srtTag())
		return Marker{Name: srtUnescape.Replace(text), Extra: []Extra{{"Settings", c.settings}}}
	}
	r := cueReader{list: l, isAside: func(string) bool { return false }, markerOf: markerOf}
	return r.readCues(content)
}

func writeSRT(x *export) error {
	if err := x.useCues(milliseconds, false); err != nil {
		return err
	}
	return writeCues(x, ',', func(text string) string {
		escaped := srtEscape.Replace(text)
		if escaped != text {
			x.notes.count(rule.MarkersText, 0,
				"texts given an invisible U+2060, so that players do not take them for markup")
		}
		return escaped
	})
}
