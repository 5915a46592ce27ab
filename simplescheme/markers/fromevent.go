package markers

import (
	"slices"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// FromEvent returns the marker that stands for an event of any scheme in an export,
// and the event's fields that the marker does not hold. An event of another scheme
// is named by its [simplescheme.Event.Summary], and keeps a field named "kind".
func FromEvent(e simplescheme.Event) (m Marker, rest simplescheme.Fields) {
	m, isMarker := FromFields(e.Fields)
	if !isMarker {
		m.Name = e.Summary()
		m.Kind = e.Fields.Get("kind").Value
	}
	for _, f := range e.Fields {
		isOwn := f.Namespace == URI && slices.Contains(schemeFields, f.Name)
		isNameOrKind := !isMarker && f.Kind == simplescheme.Text && (f.Value == m.Name || f.Value == m.Kind)
		if !isOwn && !isNameOrKind {
			rest = append(rest, f)
		}
	}
	return m, rest
}

// schemeFields names the fields that the scheme defines for an event.
var schemeFields = []string{"name", "comment", "colour", "kind", "image", intendedField, "extra"}
