// Package markers converts between Simple Scheme documents and the marker
// lists, chapter lists and spreadsheets that editors exchange. What it reads
// becomes events of the scheme [URI]; the events of any scheme can be written.
// See docs/formats.md for the formats and docs/scheme-markers.md for the scheme.
package markers

import (
	"strings"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// URI names the Event Scheme of markers. It is also the scheme's XML namespace
// and JSON key.
const URI = "urn:imf-tev:scheme:markers:1"

// A Marker is what an event of the scheme says. Every part may be empty.
type Marker struct {
	Name    string
	Comment string
	Colour  string // a name in lower case, such as "red", or "#rrggbb"
	Kind    string // such as "chapter"
	Image   string // the id of an ancillary resource
	Extra   []Extra

	// Intended says that what the marker describes is meant, and is no fault.
	Intended bool
}

// An Extra is a further field of a marker, such as a spreadsheet's own column.
// Its Name may be any text.
type Extra struct {
	Name, Value string
}

// parts lists the marker's own fields in the order of the schema.
func (m *Marker) parts() [partCount]part {
	return [...]part{
		{"name", &m.Name}, {"comment", &m.Comment}, {"colour", &m.Colour},
		{"kind", &m.Kind}, {"image", &m.Image},
	}
}

const partCount = 5

type part struct {
	name  string
	value *string
}

// Fields returns the marker as the fields of an event.
func (m Marker) Fields() simplescheme.Fields {
	return m.appendFields(make(simplescheme.Fields, 0, 2))
}

// maxFields is the most fields that a marker has: its parts, intended and extra.
const maxFields = partCount + 2

func (m *Marker) appendFields(fields simplescheme.Fields) simplescheme.Fields {
	for i, p := range m.parts() {
		isName := i == 0 // which is written even if it is empty
		if isName || *p.value != "" {
			fields = append(fields, simplescheme.Field{Namespace: URI, Name: p.name, Value: *p.value})
		}
	}
	if m.Intended {
		fields = append(fields, simplescheme.Field{Namespace: URI, Name: intendedField, Value: "true"})
	}
	if len(m.Extra) == 0 {
		return fields
	}
	items := make(simplescheme.Fields, len(m.Extra))
	for i, x := range m.Extra {
		pair := simplescheme.Fields{{Name: "name", Value: x.Name}, {Name: "value", Value: x.Value}}
		items[i] = simplescheme.Field{Name: "item", Kind: simplescheme.Group, Fields: pair}
	}
	return append(fields, simplescheme.Field{Namespace: URI, Name: "extra", Kind: simplescheme.List, Fields: items})
}

// FromFields is the reverse of [Marker.Fields]. It reports false if none of
// the fields belongs to the scheme.
func FromFields(fields simplescheme.Fields) (m Marker, ok bool) {
	own := fields.In(URI)
	for _, p := range m.parts() {
		*p.value = own.Get(p.name).Value
	}
	m.Intended = strings.TrimSpace(own.Get(intendedField).Value) == "true"
	for _, item := range own.Get("extra").Fields {
		m.Extra = append(m.Extra, Extra{item.Fields.Get("name").Value, item.Fields.Get("value").Value})
	}
	return m, len(own) > 0
}
