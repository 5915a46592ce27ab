package text

import (
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// An IDPrefix is what a user typed for an id or the start of one.
type IDPrefix struct{ bare string }

// NewIDPrefix takes typed in any case, with or without "urn:uuid:".
func NewIDPrefix(typed string) IDPrefix {
	return IDPrefix{strings.TrimPrefix(strings.ToLower(strings.TrimSpace(typed)), "urn:uuid:")}
}

// Matches reports whether id starts so. An empty prefix matches none.
func (p IDPrefix) Matches(id imf.ID) bool {
	return p.bare != "" && strings.HasPrefix(id.Bare(), p.bare)
}
