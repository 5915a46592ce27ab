package flatten

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A source is what Resources play from: a track file, or one list of markers.
type source struct {
	name   string
	doc    *simplescheme.Document
	events []*event // in document order, and by start once indexed
	times  *interval.Index

	// rewrite renames references as merge has decided.
	rewrite func(simplescheme.Fields) simplescheme.Fields
}

// An event is one of a source, with its times in ticks.
type event struct {
	simplescheme.Event
	interval.Range
	order, slot int // in the document, and among the ids of the track
	played      bool
}

// load reads each source once, and gives that of each Resource.
func load(t *cpl.Track, read func(imf.ID) (*simplescheme.Document, error)) (sources, byResource []*source, err error) {
	files, marked := map[imf.ID]*source{}, 0
	for _, r := range t.Resources {
		s := files[r.TrackFileID]
		switch {
		case t.Kind == cpl.Markers:
			s = markersOf(r, marked)
			marked += len(r.Markers)
			sources = append(sources, s)
		case r.TrackFileID.IsZero():
			return nil, nil, r.Place.Failf("the Resource names no track file").Advise("give it a TrackFileId")
		case s == nil:
			if s, err = readSource(r.TrackFileID, read); err != nil {
				return nil, nil, err
			}
			files[r.TrackFileID], sources = s, append(sources, s)
		}
		if !s.doc.EditRate.Valid() {
			return nil, nil, r.Place.Failf("%s has no edit rate", s.name).Advise("wrap a document that has one")
		}
		byResource = append(byResource, s)
	}
	return sources, byResource, nil
}

func readSource(id imf.ID, read func(imf.ID) (*simplescheme.Document, error)) (*source, error) {
	doc, err := read(id)
	if err != nil {
		return nil, err
	}
	return newSource("track file "+id.Bare(), doc)
}

func newSource(name string, doc *simplescheme.Document) (*source, error) {
	s := &source{name: name, doc: doc}
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		s.add(e)
	}
	return s, nil
}

func (s *source) add(e simplescheme.Event) {
	s.events = append(s.events, &event{Event: e, order: len(s.events)})
}

// markersOf numbers the markers of a Resource after those that came before.
func markersOf(r cpl.Resource, before int) *source {
	s := &source{name: "the markers", doc: &simplescheme.Document{EditRate: r.EditRate}}
	for i, m := range r.Markers {
		marker := markers.Marker{Name: m.Label, Comment: m.Annotation}
		if m.Scope != "" {
			marker.Extra = []markers.Extra{{Name: ExtraScope, Value: m.Scope}}
		}
		at := simplescheme.At(m.Offset)
		s.add(simplescheme.Event{ID: "marker-" + strconv.Itoa(before+i+1), Start: at, End: at, Fields: marker.Fields()})
	}
	return s
}

// index sorts the events by time, and numbers the ids that are new to ids.
func (s *source) index(c clock, ids map[string]int) error {
	perUnit, err := c.ticks(s.doc.EditRate.Seconds(1))
	if err != nil {
		return err
	}
	for _, e := range s.events {
		start, end := e.Event.Start, e.Event.End
		if start.IsSet() && end.IsSet() && end.Compare(start) < 0 {
			return imf.Failf("event %.60q of %s ends before it starts", e.ID, s.name).Advise("correct the document and add it again with %s", imf.OptionReplace)
		}
		slot, known := ids[e.ID]
		if !known {
			slot = len(ids)
			ids[e.ID] = slot
		}
		e.slot, e.Range = slot, interval.Range{Start: scaled(start, perUnit, -forever), End: scaled(end, perUnit, forever)}
	}
	slices.SortFunc(s.events, func(a, b *event) int {
		return cmp.Or(cmp.Compare(a.Range.Start, b.Range.Start), cmp.Compare(a.order, b.order))
	})
	ranges := make([]interval.Range, len(s.events))
	for i, e := range s.events {
		// An instant plays wherever the tick that it begins does.
		ranges[i] = interval.Range{Start: e.Range.Start, End: max(e.Range.End, e.Range.Start+1)}
	}
	s.times = interval.New(ranges)
	return nil
}
