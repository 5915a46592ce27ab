package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// lost returns the note about a part of events that the format has no room for.
func (x *export) lost(part string) string {
	return "events that lose their " + part + " in " + string(x.format)
}

// fitFields notes what the format drops, and makes the rest plain text.
func (x *export) fitFields(it *exportEvent, h holds) {
	if x.cues && !h.comment && strings.TrimSpace(withoutControls(it.Name)) == "" {
		// Players pass over a cue without text.
		it.Name = cmp.Or(strings.TrimSpace(withoutControls(it.Comment)), it.id)
		it.Comment = ""
		x.notes.count(rule.MarkersText, 0, "unnamed events written with their comment or id")
	}
	unknown := len(it.otherFields.In(URI)) // such as a misspelt one
	for _, part := range [...]struct {
		name string
		lost bool
	}{
		{"comment", it.Comment != "" && !h.comment},
		{"colour", it.Colour != "" && !h.colour},
		{"kind", it.Kind != "" && !h.kind},
		{"image", it.Image != "" && !h.image},
		{"mark as intended", it.Intended && !h.intended},
		{"further fields", len(it.Extra) > 0 && !h.extra},
		{"unknown fields", unknown > 0},
		{"fields of another scheme", len(it.otherFields) > unknown},
	} {
		if part.lost {
			x.notes.count(rule.MarkersDropped, 0, x.lost(part.name))
		}
	}
	plain := func(s *string) {
		if kept := withoutControls(*s); kept != *s {
			x.notes.count(rule.MarkersText, 0, noteControls)
			*s = kept
		}
	}
	for _, p := range it.parts() {
		plain(p.value)
	}
	for i := range it.Extra {
		plain(&it.Extra[i].Name)
		plain(&it.Extra[i].Value)
	}
}

// noteDocument notes the parts of a document that no marker list holds. Resources
// are not among them, since the caller writes those beside the list.
func (x *export) noteDocument() {
	note := func(what string, n int) {
		if n > 0 {
			x.notes.once(rule.MarkersDropped, fmt.Sprintf("%s that %s cannot hold: %d", what, x.format, n))
		}
	}
	note("objects", len(x.doc.Objects))
	note("fields of the document", len(x.doc.Fields)-len(x.doc.Fields.In(URI)))
}

// colour returns the given colour if the palette has it, and else the palette's first.
func (x *export) colour(colour string, palette []string) string {
	colour = strings.ToLower(colour)
	if slices.Contains(palette, colour) {
		return colour
	}
	if colour != "" {
		x.notes.count(rule.MarkersDropped, 0, x.lost("colour"))
	}
	return palette[0]
}

func isBreak(r rune) bool { return r == '\n' || r == '\r' || r == 0x85 || r == 0x2028 || r == 0x2029 }

// oneLine fits text to a format that has a line for each marker and no escapes.
func (x *export) oneLine(s string) string {
	line := strings.Join(strings.FieldsFunc(s, func(r rune) bool { return isBreak(r) || r == '\t' }), " ")
	if line != s {
		x.notes.count(rule.MarkersText, 0, "texts whose line breaks and tabs became spaces")
	}
	return line
}

// paragraph fits text to a format in which an empty line ends it.
func (x *export) paragraph(s string) string {
	lines := slices.DeleteFunc(strings.FieldsFunc(s, isBreak), func(line string) bool {
		return strings.TrimFunc(line, unicode.IsSpace) == ""
	})
	text := strings.Join(lines, "\n")
	if text != s {
		x.notes.count(rule.MarkersText, 0, "texts whose empty lines were removed")
	}
	return text
}
