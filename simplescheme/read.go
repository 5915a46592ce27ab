package simplescheme

import (
	"io"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// Read checks a document in either form and returns it with everything but its
// events in memory. Those are read from src each time they are ranged over, so
// src must stay open and unchanged.
//
// Near misses, such as a count that is a JSON number, are mended, and each kind
// is reported once through env. Any other fault is an error.
func Read(src imf.Source, env imf.Env) (*Document, error) {
	in, err := open(src)
	if err != nil {
		return nil, err
	}
	return in.read(nil, env)
}

// Scan is like [Read], and also gives the events to each, in order, during the pass
// that checks them. A caller that wants every event once is spared a second pass.
//
// The slice e.Fields is reused when each returns, so copy it to keep it. If Scan
// fails, the events so far were those of a faulty document.
func Scan(src imf.Source, each func(e Event), env imf.Env) (*Document, error) {
	in, err := open(src)
	if err != nil {
		return nil, err
	}
	return in.read(each, env)
}

// read is Scan, or Read if each is nil.
func (in input) read(each func(Event), env imf.Env) (*Document, error) {
	doc := &Document{Events: in.events}
	pass := in.quickPass(doc, env)
	pass.lendEventsTo(each)
	pass.run()
	if err := pass.endReading(env); err != nil {
		return nil, err
	}
	if doc.ID == "" {
		doc.ID = env.NewID().String()
	}
	return doc, nil
}

// Convert writes the document in src in a form. It does what [Read] and then
// [Write] do, but checks the events as it writes them, which saves a pass. So it
// may find a fault after it has written some.
func Convert(w io.Writer, src imf.Source, form Form, env imf.Env) error {
	in, err := open(src)
	if err != nil {
		return err
	}
	doc := in.head()
	if doc == nil {
		if doc, err = in.read(nil, env); err != nil {
			return err
		}
		return Write(w, doc, form)
	}
	doc.Events = func(yield func(Event, error) bool) {
		whole := new(Document)
		pass := in.quickPass(whole, env)
		if !pass.events(yield) {
			return
		}
		if err := pass.endReading(env); err != nil {
			yield(Event{}, err)
		}
		doc.Fields = whole.Fields // Write needs them only after the events
		doc.Events = in.events    // Write reads them again if two ids have one hash
	}
	return Write(w, doc, form)
}

// head returns the id, the rate and the objects if, as in nearly every document,
// they are sound and come before the first event. Otherwise it returns nil.
func (in input) head() *Document {
	w := in.quickPass(new(Document), imf.Env{})
	w.onEvent = func(Event) { w.stop(errStopped) }
	w.run()
	sound := w.err == errStopped && !w.faulty && !w.ids[objectLevel].endFirstPass()
	complete := w.objectsRead && w.sum.ID != "" && w.sum.EditRate.Valid()
	if !sound || !complete {
		return nil
	}
	return &Document{ID: w.sum.ID, EditRate: w.sum.EditRate, Objects: w.doc.Objects}
}

// endReading ends a quick pass. It returns the first fault that cannot be mended,
// or else reports those that were.
func (w *walker) endReading(env imf.Env) error {
	var notes rule.Tally
	onFault := func(f fault) error {
		if f.fatal {
			return rule.Refusal(f.Finding)
		}
		kind := f.Code + f.mend
		if f.mend != "" {
			f.Finding = rule.DocMended.At(f.Place, "%s: %s", f.Message, f.mend)
		}
		notes.CountAs(kind, f.Finding)
		return nil
	}
	if err := w.conclude(env, onFault); err != nil {
		return err
	}
	w.enc.Report(w.src.Name, env)
	notes.Report(env)
	return nil
}

// events yields the events of a document that has been checked.
func (in input) events(yield func(Event, error) bool) {
	w := &walker{input: in}
	tookAll := w.events(yield)
	if !tookAll {
		return
	}
	switch {
	case w.err == errFatal:
		at := imf.Place{File: in.src.Name}
		yield(Event{}, at.Failf("the file changed while it was being read").Advise("try again"))
	case w.err != nil:
		yield(Event{}, w.err)
	}
}

// events runs the pass and reports whether yield took all its events. It parses
// a stride of text ahead, on another goroutine, since what callers do with an
// event costs about as much as parsing it. That goroutine has ended when events
// returns.
func (w *walker) events(yield func(Event, error) bool) bool {
	full := make(chan []Event, 1)
	emptied := make(chan []Event, 1) // batches that can be filled again
	done := make(chan struct{})
	var batch []Event
	w.onEvent = func(e Event) { batch = append(batch, e) }
	w.onStride = func(int64) {
		select {
		case full <- batch:
		case <-done:
			w.stop(errStopped)
		}
		select {
		case batch = <-emptied:
		default:
			batch = nil
		}
	}
	var parser sync.WaitGroup
	parser.Go(func() {
		defer close(full)
		w.run()
		w.onStride(0) // sends the last batch
	})
	defer func() {
		close(done)
		parser.Wait()
	}()
	for batch := range full {
		for _, e := range batch {
			if !yield(e, nil) {
				return false
			}
		}
		select {
		case emptied <- batch[:0]:
		default:
		}
	}
	return true
}
