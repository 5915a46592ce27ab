package markers

import (
	"html"
	"strings"
)

var (
	vttSignature = pattern(`^\s*(?i:WEBVTT)(\s|$)`)
	vttAside     = pattern(`^((?i:WEBVTT)|NOTE|STYLE|REGION)(\s|$)`)
	vttTag       = pattern(`</?(?:[biuc]|v|lang|ruby|rt|\d[\d:.]*)(?:[. \t][^<>\n]*)?>`)
	vttVoice     = pattern(`<v(?:\.[^ \t<>]*)?[ \t]+([^<>\n]*)>`)
)

func isWebVTT(head string) bool { return vttSignature().MatchString(head) }

func readWebVTT(l *list, content string) error {
	markerOf := func(line int, c cue) Marker {
		text := strings.Join(c.lines, "\n")
		m := Marker{Extra: []Extra{{"Settings", c.settings}}}
		if !allDigits(c.id) {
			m.Extra = append(m.Extra, Extra{"Identifier", c.id})
		}
		if voice := vttVoice().FindStringSubmatch(text); voice != nil {
			m.Extra = append(m.Extra, Extra{"Voice", html.UnescapeString(voice[1])})
		}
		m.Name = html.UnescapeString(l.withoutMarkup(line, text, vttTag()))
		return m
	}
	r := cueReader{list: l, isAside: vttAside().MatchString, markerOf: markerOf}
	return r.readCues(content)
}

func writeWebVTT(x *export) error {
	if err := x.useCues(milliseconds, false); err != nil {
		return err
	}
	x.w.WriteString("WEBVTT\n\n")
	return writeCues(x, '.', strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace)
}
