package flatten

import (
	"iter"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A Part is one of the documents of [Join], with its events in order of start.
type Part struct {
	Name string // for messages
	Doc  *simplescheme.Document

	// Tag must give each event an id that no other part has.
	Tag func(simplescheme.Event) simplescheme.Event
}

// Join returns the events of all the parts in order of start, at the lowest
// multiple of a rate that holds them exactly. It holds none in memory.
func Join(parts []Part, rate imf.Rate, at imf.Place, env imf.Env) (*simplescheme.Document, error) {
	var sources []*source
	for _, part := range parts {
		var fits bool
		rate, fits = timebase.Refine(rate, part.Doc.EditRate.Seconds(1))
		if !fits {
			const noRate = "no edit rate holds the times of %s with the others: %w"
			return nil, at.Failf(noRate, part.Name, imf.ErrOverflow).
				Advise("choose one with %s", imf.OptionTrack)
		}
		// A document's own extensions describe it alone.
		doc := *part.Doc
		doc.Fields = nil
		sources = append(sources, &source{name: part.Name, doc: &doc})
	}
	joined := &simplescheme.Document{ID: env.NewID().String(), EditRate: rate}
	if err := merge(joined, sources, at, env); err != nil {
		return nil, err
	}
	joined.Events = func(yield func(simplescheme.Event, error) bool) {
		readers := make([]partReader, len(parts))
		for i, s := range sources {
			next, stop := iter.Pull2(simplescheme.Rescale(s.doc, rate, env).All())
			defer stop()
			readers[i].next = next
			readers[i].advance()
		}
		for i := earliest(readers); i >= 0; i = earliest(readers) {
			e, err := readers[i].event, readers[i].err
			e.Fields = sources[i].rewrite(e.Fields)
			if !yield(parts[i].Tag(e), err) || err != nil {
				return
			}
			readers[i].advance()
		}
	}
	return joined, nil
}

// A partReader holds the next event of a part.
type partReader struct {
	next  func() (simplescheme.Event, error, bool)
	event simplescheme.Event
	err   error
	more  bool
}

func (r *partReader) advance() { r.event, r.err, r.more = r.next() }

// earliest returns the partReader whose event or error comes next, or -1 at the end.
func earliest(readers []partReader) int {
	best := -1
	for i, r := range readers {
		if r.err != nil {
			return i
		}
		if r.more && (best < 0 || r.event.Start.Compare(readers[best].event.Start) < 0) {
			best = i
		}
	}
	return best
}
