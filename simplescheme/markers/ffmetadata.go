package markers

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

var ffSignature = pattern(`^\s*;(?i:FFMETADATA)`)

func isFFMetadata(head string) bool { return ffSignature().MatchString(head) }

// An ffEntry is a section's heading, with its brackets, or a key and a value.
type ffEntry struct {
	line       int
	key, value string
}

// ffEntries returns the entries of a file, without its comments.
func ffEntries(content string) iter.Seq[ffEntry] {
	return func(yield func(ffEntry) bool) {
		for line := 1; content != ""; line++ {
			if content[0] == ';' || content[0] == '#' {
				_, content, _ = strings.Cut(content, "\n")
				continue
			}
			key, value, rest := cutFFEntry(content)
			e := ffEntry{line, strings.TrimSpace(key), strings.TrimRight(value, " \t")}
			if e.key != "" && !yield(e) {
				return
			}
			line += strings.Count(key, "\n") + strings.Count(value, "\n")
			content = rest
		}
	}
}

// cutFFEntry undoes the backslash escapes of the first entry, by which it may
// span lines.
func cutFFEntry(content string) (key, value, rest string) {
	var keyText, valueText strings.Builder
	part := &keyText
	for i := 0; i < len(content); i++ {
		switch c := content[i]; {
		case c == '\n':
			return keyText.String(), valueText.String(), content[i+1:]
		case c == '=' && part == &keyText:
			part = &valueText
		case c == '\\' && i+1 < len(content):
			i++
			part.WriteByte(content[i])
		default:
			part.WriteByte(c)
		}
	}
	return keyText.String(), valueText.String(), ""
}

// An ffChapter is a [CHAPTER] section that is being read. Its times have no rate
// until it is complete, since TIMEBASE may come last.
type ffChapter struct {
	mark
	rate imf.Rate
}

func readFFMetadata(l *list, content string) error {
	var chapter *ffChapter // nil in other sections
	var previousEnd moment
	endSection := func() error {
		if chapter == nil {
			return nil
		}
		m := l.completeFFChapter(*chapter, previousEnd)
		previousEnd = m.end
		chapter = nil
		return l.add(m)
	}
	for e := range ffEntries(content) {
		isHeading := e.key[0] == '[' && e.value == ""
		switch {
		case isHeading:
			if err := endSection(); err != nil {
				return err
			}
			if strings.EqualFold(e.key, "[CHAPTER]") {
				chapter = &ffChapter{
					mark: mark{line: e.line, Marker: Marker{Kind: kindChapter}},
					rate: nanoseconds, // FFmpeg's default
				}
			}
		case chapter != nil:
			if err := l.setFFEntry(chapter, e); err != nil {
				return l.at(e.line, err)
			}
		}
	}
	return endSection()
}

// completeFFChapter gives a chapter's times their rate, and supplies those it lacks.
func (l *list) completeFFChapter(c ffChapter, previousEnd moment) mark {
	m := c.mark
	m.start.rate = c.rate
	m.end.rate = c.rate
	if m.start.notation == absent {
		l.notes.count(rule.MarkersAssumed, m.line, "chapters with no START, taken to begin where the one before ends")
		m.start = cmp.Or(previousEnd, moment{notation: asClock, rate: c.rate})
	}
	if m.end.notation == absent {
		m.end = m.start
	}
	return m
}

// setFFEntry takes one entry of a chapter.
func (l *list) setFFEntry(c *ffChapter, e ffEntry) (err error) {
	m := &c.mark
	switch strings.ToLower(e.key) {
	case "timebase":
		c.rate, err = ffRate(e.value)
	case "start":
		m.start.notation = asClock
		m.start.n, err = l.ffCount(e)
	case "end":
		m.end.notation = asClock
		m.end.n, err = l.ffCount(e)
	case "title":
		m.Name = e.value
	case "comment":
		m.Comment = e.value
	case "colour":
		m.Colour = e.value
	case "kind":
		m.Kind = e.value
	case intendedField:
		l.setIntended(m, e.key, e.value)
	default:
		m.Extra = append(m.Extra, Extra{e.key, e.value})
	}
	return err
}

// FFmpeg reads the digits that a number begins with and ignores what follows. We
// accept only endings whose meaning is plain: a fraction, an exponent or a remark.
var (
	ffNumber   = pattern(`^\s*([-+]?\d{1,30})((?:\.\d{0,40})?(?:[eE][-+]?\d{1,2})?)\s*(?:[;#].*)?$`)
	ffTimeBase = pattern(`^\s*\+?(\d+)/\s*\+?(\d+)(?:\.0*)?\s*(?:[;#].*)?$`)
)

// ffRate returns the rate whose unit is a time base, such as 1000/1 for "1/1000".
func ffRate(timeBase string) (imf.Rate, error) {
	fraction := ffTimeBase().ReplaceAllString(timeBase, "$1/$2")
	unit, err := imf.ParseRate(fraction)
	if err != nil || !strings.Contains(fraction, "/") {
		return imf.Rate{}, imf.Failf("%.40q is not a time base", timeBase).Advise("write it like 1/1000")
	}
	return imf.Rate{Num: unit.Den, Den: unit.Num}, nil
}

// ffCount reads a chapter's start or end, which scripts often write as a float.
func (l *list) ffCount(e ffEntry) (int64, error) {
	refusal := imf.Failf("%s %.40q is not a whole number of 64 bits", e.key, e.value).
		Advise("count it in units of the time base")
	found := ffNumber().FindStringSubmatch(e.value)
	if found == nil {
		return 0, refusal
	}
	value, _ := new(big.Rat).SetString(found[1] + found[2])
	whole := new(big.Int).Quo(value.Num(), value.Denom())
	switch {
	case !whole.IsInt64():
		return 0, refusal
	case strings.ContainsAny(found[2], "eE"):
		l.notes.count(rule.MarkersAssumed, e.line, "times read with their exponent, which FFmpeg would ignore")
	case !value.IsInt():
		l.notes.count(rule.MarkersRounded, e.line, "times whose fraction was cut off, as FFmpeg does")
	}
	return whole.Int64(), nil
}

var ffEscape = strings.NewReplacer(
	`\`, `\\`, "=", `\=`, ";", `\;`, "#", `\#`,
	"\r\n", "\\\n", "\r", "\\\n", "\n", "\\\n",
)

// ffReserved matches the names that would not read back as those of further fields.
var ffReserved = pattern(`^(?i:\s*(timebase|start|end|title|comment|colour|kind|intended)?\s*$|\s*\[)`)

func writeFFMetadata(x *export) error {
	// The time base can be the edit rate itself, so that nothing is rounded.
	rate := x.doc.EditRate
	if x.opt.Rate.Valid() {
		rate = x.opt.Rate
	}
	if max(rate.Num, rate.Den) > math.MaxInt32 {
		rate = nanoseconds
	}
	if err := x.useCues(rate, true); err != nil {
		return err
	}
	x.w.WriteString(";FFMETADATA1\n")
	entry := func(key, value string) {
		if strings.HasSuffix(value, `\`) {
			// FFmpeg looks back one character only, and would join the next line.
			x.notes.count(rule.MarkersText, 0, "texts given a space after their last backslash")
			value += " "
		}
		if value != "" {
			fmt.Fprintf(x.w, "%s=%s\n", ffEscape.Replace(key), ffEscape.Replace(value))
		}
	}
	return x.each(allButImage, func(it exportEvent) error {
		const chapter = "\n[CHAPTER]\nTIMEBASE=%d/%d\nSTART=%d\nEND=%d\n"
		_, err := fmt.Fprintf(x.w, chapter, rate.Den, rate.Num, it.start, it.end)
		entry("title", it.Name)
		entry("comment", it.Comment)
		entry("colour", it.Colour)
		if it.Kind != kindChapter {
			entry("kind", it.Kind)
		}
		if it.Intended {
			entry(intendedField, intendedText)
		}
		for _, e := range it.Extra {
			if ffReserved().MatchString(e.Name) {
				e.Name = extraPrefix + e.Name
			}
			entry(e.Name, e.Value)
		}
		return err
	})
}
