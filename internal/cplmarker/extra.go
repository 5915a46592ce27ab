package cplmarker

import (
	"cmp"
	"slices"
	"strings"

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

// LosesLabel reports whether the event has a Label of its own that none of its marks
// shows. One that an Override replaces, or that only repeats the name, is no loss.
func (e *Event) LosesLabel(marks []Mark) bool {
	hasOwnLabel := e.Override == "" && e.Label != "" && e.Label != e.Name
	showsLabel := func(m Mark) bool { return strings.EqualFold(m.Label, e.Label) }
	return hasOwnLabel && !slices.ContainsFunc(marks, showsLabel)
}
