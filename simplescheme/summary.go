package simplescheme

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/internal/source"
)

// summaryValues is how many values stand in for an event that has no name.
const summaryValues = 3

// Summary returns one line that tells people what the event is: its first
// top-level text named name, label, title or summary, else the start of its
// first few values, else its id.
func (e Event) Summary() string {
	for _, f := range e.Fields {
		switch strings.ToLower(f.Name) {
		case "name", "label", "title", "summary":
			if s := oneLine(f.Value); s != "" {
				return s
			}
		}
	}
	if values := firstValues(nil, e.Fields, 0); len(values) > 0 {
		return strings.Join(values, ", ")
	}
	return oneLine(e.ID)
}

func firstValues(values []string, fields Fields, depth int) []string {
	for _, f := range fields {
		if len(values) == summaryValues || depth == source.MaxDepth {
			break
		}
		if s := oneLine(f.Value); s != "" {
			short := fmt.Sprintf("%.80s", s)
			if short != s {
				short += "…"
			}
			values = append(values, short)
		}
		values = firstValues(values, f.Fields, depth+1)
	}
	return values
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }
