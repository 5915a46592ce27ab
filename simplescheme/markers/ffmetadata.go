package markers

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"strconv"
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

// ffEntries undoes the backslash escapes, by which a value may span lines.
func ffEntries(content string) iter.Seq[ffEntry] {
	return func(yield func(ffEntry) bool) {
		for line := 1; content != ""; line++ {
			if content[0] == ';' || content[0] == '#' {
				_, content, _ = strings.Cut(content, "\n")
				continue
			}
			var parts [2][]byte
			first, part, i := line, 0, 0
			for ; i < len(content) && content[i] != '\n'; i++ {
				if content[i] == '=' && part == 0 {
					part++
					continue
				}
				if content[i] == '\\' && i+1 < len(content) {
					if i++; content[i] == '\n' {
						line++
					}
				}
				parts[part] = append(parts[part], content[i])
			}
			content = content[min(i+1, len(content)):]
			e := ffEntry{first, strings.TrimSpace(string(parts[0])), strings.TrimRight(string(parts[1]), " \t")}
			if e.key != "" && !yield(e) {
				return
			}
		}
	}
}

func readFFMetadata(l *list, content string) error {
	var m *mark
	var last moment // the end of the chapter before
	finish := func() error {
		if m == nil {
			return nil
		}
		rate := cmp.Or(m.end.rate, nanoseconds) // as FFmpeg does
		if m.end.rate = rate; m.start.notation == absent {
			l.notes.count(rule.MarkersAssumed, m.line, "chapters with no START, taken to begin where the one before ends")
			m.start = cmp.Or(last, moment{notation: asClock, rate: rate})
		} else {
			m.start.rate = rate
		}
		if m.end.notation == absent {
			m.end = m.start
		}
		last = m.end
		return l.add(*m)
	}
	for e := range ffEntries(content) {
		if e.key[0] == '[' && e.value == "" {
			if err := finish(); err != nil {
				return err
			}
			if m = nil; strings.EqualFold(e.key, "[CHAPTER]") {
				m = &mark{line: e.line, Marker: Marker{Kind: kindChapter}}
			}
		} else if m != nil {
			if err := m.setFF(e); err != nil {
				return l.at(e.line, err)
			}
		}
	}
	return finish()
}

// setFF takes one entry of a chapter. The time base is kept in the end until
// the chapter is complete.
func (m *mark) setFF(e ffEntry) error {
	key := strings.ToLower(e.key)
	switch key {
	case "timebase":
		base, err := imf.ParseRate(e.value)
		if err != nil || !strings.Contains(e.value, "/") {
			return imf.Failf("%.40q is not a time base", e.value).Advise("write it like 1/1000")
		}
		m.end.rate = imf.Rate{Num: base.Den, Den: base.Num}
	case "start", "end":
		t := &m.start
		if key == "end" {
			t = &m.end
		}
		n, err := strconv.ParseInt(strings.TrimSpace(e.value), 10, 64)
		if err != nil {
			return imf.Failf("%s %.40q is not a whole number of 64 bits", e.key, e.value).Advise("count it in units of the time base")
		}
		t.notation, t.n = asClock, n
	case "title":
		m.Name = e.value
	case "comment":
		m.Comment = e.value
	case "colour":
		m.Colour = e.value
	case "kind":
		m.Kind = e.value
	default:
		m.Extra = append(m.Extra, Extra{e.key, e.value})
	}
	return nil
}

var ffReserved = pattern(`^(?i:\s*(timebase|start|end|title|comment|colour|kind)?\s*$|\s*\[)`)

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
	escape := strings.NewReplacer(`\`, `\\`, "=", `\=`, ";", `\;`, "#", `\#`, "\r\n", "\\\n", "\r", "\\\n", "\n", "\\\n").Replace
	entry := func(key, value string) {
		if strings.HasSuffix(value, `\`) {
			// FFmpeg looks back one character only, and would join the next line.
			x.notes.count(rule.MarkersText, 0, "texts given a space after their last backslash")
			value += " "
		}
		if value != "" {
			fmt.Fprintf(x.w, "%s=%s\n", escape(key), escape(value))
		}
	}
	return x.each(holds{comment: true, colour: true, kind: true, extra: true}, func(it item) error {
		_, err := fmt.Fprintf(x.w, "\n[CHAPTER]\nTIMEBASE=%d/%d\nSTART=%d\nEND=%d\n", rate.Den, rate.Num, it.start, it.end)
		entry("title", it.Name)
		entry("comment", it.Comment)
		entry("colour", it.Colour)
		if it.Kind != kindChapter {
			entry("kind", it.Kind)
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
