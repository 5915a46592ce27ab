package simplescheme

import (
	"errors"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// maxFields bounds what is held in memory at once: the fields of one event, or
// the objects and fields of the document. Each takes about fieldSize bytes.
const (
	maxFields = 2_000_000
	fieldSize = 100
)

// An entry is the document, object or event that is being read.
type entry struct {
	*level
	at         imf.Place
	seen       uint8 // a bit for each of props
	id         string
	start, end Count
	keep       bool // its id and fields are wanted
	base       int  // where its fields begin on the stack
	held       int  // walker.held before it was read
}

// has reports whether a property has been seen.
func (e *entry) has(prop string) bool { return e.seen&(1<<slices.Index(e.props, prop)) != 0 }

// A fault is a finding and what reading can do about it.
type fault struct {
	imf.Finding
	mend  string // what Read does, if that mends it
	fatal bool   // Read refuses the document
}

// An input is a source whose form and encoding are known.
type input struct {
	src  imf.Source
	enc  text.Encoding
	form Form
}

// A walker makes one pass over a document. It holds what XML and JSON share:
// the rules, and the building of whatever this pass wants. It remembers its
// first error, after which every loop ends.
type walker struct {
	input

	// What the pass wants; each may be left out.
	onFault  func(fault) error // this makes the pass slower, as it must track places
	onEvent  func(Event)
	ids      map[*level]*idSet  // hashed if there is no onFault, and compared if there is
	doc      *Document          // for the id, objects and fields
	onStride func(offset int64) // called between entries, after each stride of text

	// lendsFields says that onEvent is done with an event's Fields when it returns.
	lendsFields bool

	sum         Summary
	faulty      bool // something was reported, if only a warning
	objectsRead bool // the list of objects has been read

	// The schemes of this project that the events and objects use, and those that the
	// document's own fields use. Two are enough to show that there are several.
	schemes, documentSchemes []string

	scanner    interface{ Place() imf.Place }
	stack      Fields // the fields of every open entry and group
	held       int    // counted against maxFields
	lastStride int64  // the offset last given to onStride
	err        error
}

// These end a pass that yields events.
var (
	errStopped = errors.New("no more events are wanted")
	errFatal   = errors.New("the document has a fault that cannot be mended")
)

// lendEventsTo gives the events to each, which may be nil, without copying their Fields.
func (w *walker) lendEventsTo(each func(Event)) {
	w.onEvent = each
	w.lendsFields = true
}

func (w *walker) run() {
	w.sum = Summary{Form: w.form, Encoding: w.enc.Name, MIMEType: w.form.MIMEType()}
	if w.ids != nil { // the pass checks the document
		w.checkEncoding()
	}
	if w.form == XML {
		walkXML(w)
	} else {
		walkJSON(w)
	}
	if at, cause, ok := text.Malformed(w.err); ok {
		explained := w.err
		w.err = nil
		w.fail(rule.DocMalformed, at, "%s", cause)
		if w.err != nil {
			w.err = explained // it has the scanner's own advice
		}
	}
}

func (w *walker) stop(err error) {
	if w.err == nil {
		w.err = err
	}
}

// place returns the place of the latest token, if this pass reports places.
func (w *walker) place() imf.Place {
	if w.onFault == nil {
		return imf.Place{}
	}
	return w.scanner.Place()
}

// warn reports something that is read as it stands, but may be a mistake.
func (w *walker) warn(r *rule.Rule, at imf.Place, format string, args ...any) {
	w.report(fault{}, r, at, format, args...)
}

// mend reports a near miss, and how reading mends it.
func (w *walker) mend(r *rule.Rule, how string, at imf.Place, format string, args ...any) {
	w.report(fault{mend: how}, r, at, format, args...)
}

// fail reports what leaves the document's meaning in doubt.
func (w *walker) fail(r *rule.Rule, at imf.Place, format string, args ...any) {
	w.report(fault{fatal: true}, r, at, format, args...)
}

func (w *walker) report(f fault, r *rule.Rule, at imf.Place, format string, args ...any) {
	w.faulty = true
	switch {
	case w.err != nil:
	case w.onFault != nil:
		f.Finding = r.At(at, format, args...)
		w.err = w.onFault(f)
	case w.onEvent != nil && f.fatal:
		w.err = errFatal
	}
}

// begin starts an entry at the latest token.
func (w *walker) begin(l *level) entry {
	keep := w.doc != nil
	if l == eventLevel {
		keep = w.onEvent != nil
	}
	return entry{level: l, at: w.place(), keep: keep, base: len(w.stack), held: w.held}
}

// push adds a field to the innermost open entry or group.
func (w *walker) push(f Field) {
	w.hold(1)
	w.stack = append(w.stack, f)
}

// hold counts fields against maxFields.
func (w *walker) hold(fields int) {
	const tooMany = "past the limit of %d fields in one event, or of objects and fields outside the events"
	w.held += fields
	if w.held > maxFields && w.err == nil {
		w.err = w.scanner.Place().Failf(tooMany, maxFields).Advise("split the document")
	}
}

// pop takes the fields from base upwards off the stack.
func (w *walker) pop(base int) Fields {
	if len(w.stack) == base {
		return nil
	}
	fields := make(Fields, len(w.stack)-base)
	copy(fields, w.stack[base:])
	w.stack = w.stack[:base]
	return fields
}

// popEntry takes the fields of an entry off the stack.
func (w *walker) popEntry(e *entry) Fields {
	if !w.lendsFields || e.level != eventLevel || len(w.stack) == e.base {
		return w.pop(e.base)
	}
	fields := slices.Clip(w.stack[e.base:])
	w.stack = w.stack[:e.base]
	return fields
}

// finish checks an entry that has been read to its end, and passes it on.
func (w *walker) finish(e *entry, fields Fields) {
	if w.err != nil {
		return
	}
	if e.level == documentLevel {
		w.finishDocument(e, fields)
		return
	}
	if !e.has(propID) {
		w.fail(rule.DocEntryIDMissing, e.at, "the %s has no id", e.name)
	}
	if e.level == eventLevel {
		w.finishEvent(e, fields)
		return
	}
	w.sum.Objects++
	if e.keep {
		w.hold(1)
		w.doc.Objects = append(w.doc.Objects, Object{ID: e.id, Fields: fields})
	}
}

func (w *walker) finishEvent(e *entry, fields Fields) {
	if e.start.set && e.end.set && e.end.Compare(e.start) < 0 {
		w.fail(rule.DocEndBeforeStart, e.at, "the event ends at %.40s, before its start at %.40s", e.end, e.start)
	}
	w.sum.Events++
	w.sum.coverEvent(e.start, e.end)
	if e.keep && w.err == nil {
		w.held = e.held
		w.onEvent(Event{ID: e.id, Start: e.start, End: e.end, Fields: fields})
	}
}

// progress is called after each entry with how far the text has been read.
func (w *walker) progress(offset int64) {
	const stride = 128 << 10
	if w.onStride != nil && offset-w.lastStride >= stride {
		w.lastStride = offset
		w.onStride(offset)
	}
}

func (w *walker) finishDocument(e *entry, fields Fields) {
	if w.sum.ID == "" {
		w.mend(rule.DocIDMissing, "given a new one", e.at, "the document has no id")
	}
	if !e.has(propRate) {
		w.fail(rule.DocRateMissing, e.at, "the document has no editRate")
	}
	for _, list := range []string{propObjects, propEvents} {
		if !e.has(list) {
			w.mend(rule.DocListMissing, "taken as empty", e.at, "the document has no %s list", list)
		}
	}
	if e.keep {
		w.doc.ID = w.sum.ID
		w.doc.EditRate = w.sum.EditRate
		w.doc.Fields = fields
	}
}

// ourSchemes begins the URI of every child scheme of this project.
const ourSchemes = "urn:imf-tev:scheme:"

// noteScheme notes the namespace of an entry's extension.
func (w *walker) noteScheme(e *entry, namespace string) {
	seen := &w.schemes
	if e.level == documentLevel {
		seen = &w.documentSchemes
	}
	wanted := len(*seen) < 2 && strings.HasPrefix(namespace, ourSchemes)
	if wanted && !slices.Contains(*seen, namespace) && text.IsURI(namespace) {
		*seen = append(*seen, namespace)
	}
}
