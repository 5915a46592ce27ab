package simplescheme

import "strings"

// The properties of A.5.
const (
	propID      = "id"
	propRate    = "editRate"
	propObjects = "objects"
	propEvents  = "events"
	propStart   = "startCount"
	propEnd     = "endCount"
)

// A level is a kind of thing that has properties and extensions.
type level struct {
	name  string
	props []string // in the order of XML
}

var (
	documentLevel = &level{"document", []string{propID, propRate, propObjects, propEvents}}
	objectLevel   = &level{"object", []string{propID}}
	eventLevel    = &level{"event", []string{propID, propStart, propEnd}}
)

// listOf returns the level of a property's entries, or nil if it is no list.
func listOf(prop string) *level {
	switch prop {
	case propObjects:
		return objectLevel
	case propEvents:
		return eventLevel
	}
	return nil
}

// lookalike returns the property that a name is probably meant to be, if any.
func (l *level) lookalike(name string) string {
	for _, prop := range l.props {
		if resembles(name, prop) {
			return prop
		}
	}
	return ""
}

// resembles reports whether a name has the words of a property in any case and with
// any separator, or just its first word, as "start" has. "edit" alone says too little.
func resembles(name, prop string) bool {
	first, second := prop, ""
	if i := strings.IndexAny(prop, "CR"); i > 0 { // Count or Rate
		first, second = prop[:i], prop[i:]
	}
	if len(name) < len(first) || !strings.EqualFold(name[:len(first)], first) {
		return false
	}
	rest := name[len(first):]
	if rest == "" {
		return prop != propRate
	}
	return second != "" && strings.EqualFold(strings.TrimLeft(rest, " _-"), second)
}
