package cplmarker

import (
	"cmp"

	"github.com/imf-tev/imf-tev/internal/text"
)

// The further fields in which an event keeps the label that it was read from.
const (
	ExtraLabel = "label"
	ExtraScope = "scope"
)

// TakeExtra sets the event's Label or Scope from a further field, and reports
// whether it is one of those. With a scope but no label, the Name is the label.
func (e *Event) TakeExtra(name, value string) bool {
	switch {
	case name == ExtraScope && text.IsURI(value):
		e.Scope = value
	case name == ExtraLabel:
		e.Label = value
	default:
		return false
	}
	if e.Scope != "" {
		e.Label = cmp.Or(e.Label, e.Name)
	}
	return true
}
