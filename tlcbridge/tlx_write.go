package tlcbridge

import (
	"bufio"
	"cmp"
	"container/heap"
	"io"
	"iter"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// maxTLXLabels bounds the labels that are written one by one, since a small event
// can stand for any number. It is more than a day at 120 frames a second.
const maxTLXLabels = 11_000_000

// A tlxSpan is a run of labels to be written.
type tlxSpan struct {
	start, end int64    // in counts of the document
	rate       imf.Rate // labels a second
	length     int64    // in labels
	label      func(n int64) (tlx.Label, error)
}

// WriteTLX writes the label of every media unit of the TLX and TLC events of a
// document, in order of time, as JSON Lines. It notes what TLX cannot hold. Past
// 11 million labels it writes only the first and last of each event, from which
// the others can be inferred.
func WriteTLX(w io.Writer, doc *simplescheme.Document, env imf.Env) error {
	if err := checkDocumentRate(doc); err != nil {
		return err
	}
	out := tlxWriter{doc: doc, w: bufio.NewWriterSize(w, 64<<10), lost: tlxLosses{}}
	spans, err := out.survey(env)
	if err != nil {
		return err
	}
	if out.total == 0 {
		return imf.Failf("no event holds a TLX label, or a TLC label that TLX can say").
			Advise("write these events in another format")
	}
	if err := out.write(spans); err != nil {
		return err
	}
	out.report(env)
	return out.w.Flush()
}

// A tlxWriter expands events into their labels.
type tlxWriter struct {
	doc     *simplescheme.Document
	w       *bufio.Writer
	total   int64    // labels, up to one more than the limit
	playing tlxQueue // the spans that have begun, and still have labels to write

	// What is to be reported.
	lost     tlxLosses
	foreign  int // events that hold no label
	unplaced int // events whose labels do not show where they start
}

// addToTotal counts the labels of a span. A label counts again for each KiB of its
// extensions, which may be of any size.
func (o *tlxWriter) addToTotal(s tlxSpan) {
	first, _ := s.label(0) // an error recurs in writing
	var size int64
	for _, x := range first.Extensions {
		size += int64(len(x.Item) + len(x.Attribute) + len(x.JSON))
	}
	const pastLimit = maxTLXLabels + 1
	weight := 1 + size/1024
	o.total = min(o.total+min(s.length, pastLimit)*weight, pastLimit)
}

// survey returns the spans by start. They are held in memory only if the events
// are out of order, or some are of TLC.
func (o *tlxWriter) survey(env imf.Env) (iter.Seq2[tlxSpan, error], error) {
	var (
		tlcEvents []simplescheme.Event
		previous  simplescheme.Count
		sorted    = true
	)
	for e, err := range o.doc.All() {
		switch {
		case err != nil:
			return nil, err
		case isTLX(e):
			s, err := tlxSpanOf(e)
			if err != nil {
				return nil, err
			}
			o.addToTotal(s)
			if previous.IsSet() && previous.Compare(e.Start) > 0 {
				sorted = false
			}
			previous = e.Start
		case len(tlcFields(e.Fields)) > 0:
			tlcEvents = append(tlcEvents, e)
		default:
			o.foreign++
		}
	}
	if sorted && tlcEvents == nil {
		return o.tlxSpans, nil
	}
	spans, err := o.tlcSpans(tlcEvents, env)
	if err != nil {
		return nil, err
	}
	for s, err := range o.tlxSpans {
		if err != nil {
			return nil, err
		}
		spans = append(spans, s)
	}
	slices.SortStableFunc(spans, func(a, b tlxSpan) int { return cmp.Compare(a.start, b.start) })
	return func(yield func(tlxSpan, error) bool) {
		for _, s := range spans {
			if !yield(s, nil) {
				return
			}
		}
	}, nil
}

func (o *tlxWriter) tlxSpans(yield func(tlxSpan, error) bool) {
	for e, err := range o.doc.All() {
		if err != nil {
			yield(tlxSpan{}, err)
			return
		}
		if isTLX(e) && !yield(tlxSpanOf(e)) {
			return
		}
	}
}

func tlxSpanOf(e simplescheme.Event) (tlxSpan, error) {
	t, err := parseTLXEvent(e)
	if err != nil {
		return tlxSpan{}, err
	}
	start, errStart := e.Start.Int64()
	end, errEnd := cmp.Or(e.End, e.Start).Int64()
	_, errLast := t.Skip(t.Length - 1)
	if err := cmp.Or(errStart, errEnd, errLast); err != nil {
		return tlxSpan{}, tlxEventError(e.ID, err)
	}
	label := func(n int64) (tlx.Label, error) {
		rest, err := t.Skip(n)
		return rest.First, err
	}
	return tlxSpan{start: start, end: end, rate: t.Rate, length: t.Length, label: label}, nil
}

// write merges spans that overlap, as those of two sources for one picture do.
func (o *tlxWriter) write(spans iter.Seq2[tlxSpan, error]) error {
	var (
		previous      tlxSpan
		previousShift int64
		order         int64
	)
	for s, err := range spans {
		if err != nil {
			return err
		}
		for len(o.playing) > 0 && o.playing[0].at <= s.start {
			if err := o.writeNext(); err != nil {
				return err
			}
		}
		// A reader finds the start again if the span follows the one before, starts
		// with it, or keeps its distance by the media count.
		shift, counted := o.shift(s)
		startsTogether := order > 0 && s.start == previous.start
		placedByCount := order > 0 && counted && shift == previousShift
		if s.start != previous.end && !startsTogether && !placedByCount {
			o.unplaced++
		}
		previous, previousShift = s, shift
		order++
		heap.Push(&o.playing, &tlxCursor{tlxSpan: s, at: s.start, order: order})
	}
	for len(o.playing) > 0 {
		if err := o.writeNext(); err != nil {
			return err
		}
	}
	return nil
}

// shift returns how far a span starts from where its media count would put it, and
// whether it has a count. Between spans of the same shift, the counts show the gap.
func (o *tlxWriter) shift(s tlxSpan) (int64, bool) {
	l, _ := s.label(0)
	rate := imf.Rate{Num: l.Rate.Value[0], Den: l.Rate.Value[1]}
	at, _, err := cmp.Or(rate, s.rate).Nearest(l.Count.Value, o.doc.EditRate)
	return s.start - at, l.Count.Set && err == nil
}

// writeNext writes the earliest label that is due.
func (o *tlxWriter) writeNext() error {
	c := o.playing[0]
	l, err := c.label(c.n)
	var line []byte
	if err == nil {
		line, err = l.MarshalJSON()
	}
	if err != nil {
		return imf.Failf("label %d of the event at %d: %w", c.n+1, c.start, err).Advise("correct the event")
	}
	if _, err := o.w.Write(append(line, '\n')); err != nil {
		return err
	}
	c.n++
	if c.n == c.length {
		heap.Pop(&o.playing)
		return nil
	}
	if o.total > maxTLXLabels { // skip to the last label
		c.n = c.length - 1
	}
	offset, _, err := c.rate.Floor(c.n, o.doc.EditRate)
	c.at = c.start + offset
	if err != nil || c.at < c.start {
		return imf.Failf("the last label of the event at %d: %w", c.start, imf.ErrOverflow).Advise("correct the event")
	}
	heap.Fix(&o.playing, 0)
	return nil
}

func (o *tlxWriter) report(env imf.Env) {
	o.lost.report("TLX", env)
	if o.foreign > 0 {
		env.Report(rule.TLXDropped.At(imf.Place{}, "events that hold no label are left out: %d", o.foreign))
	}
	if o.unplaced > 0 {
		env.Report(rule.TLXDropped.At(imf.Place{},
			"gaps or overlaps between events that are lost, since TLX labels have no position: %d", o.unplaced))
	}
	if o.total > maxTLXLabels {
		env.Report(rule.TLXSparse.At(imf.Place{},
			"the labels are past the limit of %d, so only the first and last of each event are written", maxTLXLabels))
	}
}

// A tlxCursor is the next label of a span.
type tlxCursor struct {
	tlxSpan
	n     int64 // the label's index in the span
	at    int64 // its count in the document
	order int64 // of the span, to break ties
}

// A tlxQueue is a heap with the earliest cursor first.
type tlxQueue []*tlxCursor

func (q tlxQueue) Len() int      { return len(q) }
func (q tlxQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *tlxQueue) Push(c any)   { *q = append(*q, c.(*tlxCursor)) }

func (q tlxQueue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].at, q[j].at), cmp.Compare(q[i].order, q[j].order)) < 0
}

func (q *tlxQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
