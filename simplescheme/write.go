package simplescheme

import (
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// An encoder writes the parts of a document in one form.
type encoder interface {
	// begin writes all that comes before the objects. It gets the fields of the
	// first event, so that XML can declare their namespaces on the root.
	begin(doc *Document, first Fields)
	beginList(prop string)
	entry(l *level, e Event, first bool)
	endList(prop string, empty bool)
	end(fields Fields)
}

// Write writes a document as UTF-8, an event at a time. It refuses one that
// would not conform: without an id or a rate, with ids that repeat or hold a
// comma, or with an event that ends before it starts. Then part of the document
// may have been written. To confirm a repeated id it ranges over the events again.
func Write(w io.Writer, doc *Document, form Form) error {
	dw := &writer{output: output{w: w}, doc: doc}
	switch form {
	case XML:
		dw.encoder = &xmlEncoder{output: &dw.output}
	case JSON:
		dw.encoder = &jsonEncoder{output: &dw.output, indent: true}
	default:
		return imf.Failf("%q is not a form of the Simple Scheme", form).Advise("use %q or %q", XML, JSON)
	}
	switch {
	case strings.TrimSpace(doc.ID) == "":
		return imf.Failf("the document has no id").Advise("give it a URI, such as a urn:uuid")
	case !doc.EditRate.Valid():
		return imf.Failf("the document has no edit rate").Advise("give it one")
	}
	return dw.document()
}

type writer struct {
	output
	encoder
	doc *Document
	id  []byte // reused, to hash each id without allocating
}

func (w *writer) document() error {
	ids := newIDSet()
	var n int64
	for e, err := range w.doc.All() {
		if err != nil {
			return err
		}
		if n == 0 {
			if err := w.head(e.Fields); err != nil {
				return err
			}
		}
		if err := w.add(eventLevel, e, n, ids); err != nil {
			return err
		}
		n++
	}
	if n == 0 {
		if err := w.head(nil); err != nil {
			return err
		}
	}
	if err := checkUnique(eventLevel, ids, w.doc.All()); err != nil {
		return err
	}
	w.endList(propEvents, n == 0)
	w.checkNamespaces(w.doc.Fields)
	w.end(w.doc.Fields)
	w.flush(0)
	if w.err != nil {
		return w.failure("the document")
	}
	return nil
}

// head writes all that comes before the first event.
func (w *writer) head(first Fields) error {
	w.begin(w.doc, first)
	if w.err != nil {
		return w.failure("the document")
	}
	w.beginList(propObjects)
	ids := newIDSet()
	for n, o := range w.doc.Objects {
		if err := w.add(objectLevel, Event{ID: o.ID, Fields: o.Fields}, int64(n), ids); err != nil {
			return err
		}
	}
	w.endList(propObjects, len(w.doc.Objects) == 0)
	w.beginList(propEvents)
	return checkUnique(objectLevel, ids, func(yield func(Event, error) bool) {
		for _, o := range w.doc.Objects {
			if !yield(Event{ID: o.ID}, nil) {
				return
			}
		}
	})
}

// add writes an event, or an object as an event without counts, after n others.
func (w *writer) add(l *level, e Event, n int64, ids *idSet) error {
	switch {
	case strings.Contains(e.ID, ","):
		w.fail(imf.Failf("its id holds a comma").Advise("remove the comma"))
	case e.Start.set && e.End.set && e.End.Compare(e.Start) < 0:
		w.fail(imf.Failf("it ends at %.40s, before its start at %.40s", e.End, e.Start).Advise("correct the counts"))
	}
	w.checkNamespaces(e.Fields)
	w.entry(l, e, n == 0)
	w.flush(flushSize)
	if w.err != nil {
		return w.failure(fmt.Sprintf("%s %d (%.60q)", l.name, n+1, e.ID))
	}
	w.id = append(w.id[:0], e.ID...)
	ids.add(w.id)
	return nil
}

// checkUnique ends the search for repeated ids among entries whose ids have been added.
func checkUnique(l *level, ids *idSet, entries iter.Seq2[Event, error]) error {
	if !ids.endFirstPass() {
		return nil
	}
	var n int64
	for e, err := range entries {
		if err != nil {
			return err
		}
		n++
		if first, ok := ids.repeats([]byte(e.ID), n); ok {
			return imf.Failf("%ss %d and %d both have the id %.60q", l.name, first, n, e.ID).
				Advise("give each an id of its own")
		}
	}
	return nil
}
