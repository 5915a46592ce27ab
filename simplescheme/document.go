// Package simplescheme reads, writes and checks documents of the Simple Scheme
// (ST 2067-206 Annex A) in XML and JSON. Its [Document] is the form that every
// other source of events is converted to and from.
package simplescheme

import (
	"iter"

	"github.com/imf-tev/imf-tev/imf"
)

const (
	// URI is the Event Scheme URI of the Simple Scheme (A.2).
	URI = "http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme"

	// Namespace is the XML namespace of a Simple Scheme document.
	Namespace = URI + "/timed-events-resource"
)

// A Document is a timeline of events (A.5).
type Document struct {
	ID       string // a URI
	EditRate imf.Rate
	Objects  []Object

	// Events yields the events in document order and stops after an error. It
	// may be ranged over more than once, and may read its source each time. Nil
	// means no events.
	Events iter.Seq2[Event, error]

	// Fields are the document's own extensions.
	Fields Fields

	// Resources are the ancillary resources that the events refer to. They
	// travel beside the document, not in it.
	Resources []imf.Resource
}

// An Object is something that events refer to, such as a person or a source.
type Object struct {
	ID     string // unique among the objects; no comma
	Fields Fields
}

// An Event covers the time from Start up to End. Without a Start it has always
// been running, without an End it never stops, and if the two are equal it is
// an instant.
type Event struct {
	ID         string // unique among the events; no comma
	Start, End Count
	Fields     Fields
}

// EventsOf returns a value for [Document.Events] that yields the given events.
func EventsOf(events ...Event) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		for _, e := range events {
			if !yield(e, nil) {
				return
			}
		}
	}
}

// All returns Events, or an empty sequence if that is nil.
func (d *Document) All() iter.Seq2[Event, error] {
	if d.Events == nil {
		return EventsOf()
	}
	return d.Events
}

// Collect reads all the events into memory.
func (d *Document) Collect() ([]Event, error) {
	var events []Event
	for e, err := range d.All() {
		if err != nil {
			return nil, err
		}
		events = append(events, e)
	}
	return events, nil
}
