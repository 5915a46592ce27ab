package flatten

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A source is what Resources play from: a track file, or one list of markers.
type source struct {
	name   string
	doc    *simplescheme.Document
	packed *packedEvents

	idsDiffer bool // it is known that no two events have one id

	// renamed holds the ids of objects and resources if merge has changed any.
	renamed References

	// These are set by index.
	events []event // by start
	times  *interval.Index
}

// An event is one of a source.
type event struct {
	interval.Range        // in ticks
	record         string // in the source's packed events
	order          int32  // in the document
	id             int32  // its number in the track's eventIDs
}

// extent returns the range that a span must overlap to play the event. An instant
// plays wherever the tick that it begins does.
func (e *event) extent() interval.Range {
	return interval.Range{Start: e.Start, End: max(e.End, e.Start+1)}
}

// load reads each source once, and gives that of each Resource.
func load(t *cpl.Track, opt Options) (sources, byResource []*source, err error) {
	files := map[imf.ID]*source{}
	markerCount := 0
	for _, r := range t.Resources {
		s := files[r.TrackFileID]
		switch {
		case t.Kind == cpl.Markers:
			s = markersOf(r, markerCount, opt.markerFrames)
			markerCount += len(r.Markers)
			sources = append(sources, s)
		case r.TrackFileID.IsZero():
			return nil, nil, r.Place.Failf("the Resource names no track file").Advise("give it a TrackFileId")
		case s == nil:
			if s, err = readSource(r.TrackFileID, opt); err != nil {
				return nil, nil, err
			}
			files[r.TrackFileID] = s
			sources = append(sources, s)
		}
		if !s.doc.EditRate.Valid() {
			return nil, nil, r.Place.Failf("%s has no edit rate", s.name).Advise("wrap a document that has one")
		}
		byResource = append(byResource, s)
	}
	return sources, byResource, nil
}

func readSource(id imf.ID, opt Options) (s *source, err error) {
	s = &source{name: "track file " + id.Bare(), packed: new(packedEvents)}
	if opt.Scan != nil {
		s.idsDiffer = true
		s.doc, err = opt.Scan(id, s.packed.add)
		return s, err
	}
	s.doc, err = opt.Read(id)
	if err != nil {
		return nil, err
	}
	for e, err := range s.doc.All() {
		if err != nil {
			return nil, err
		}
		s.packed.add(e)
	}
	return s, nil
}

// markersOf makes a source of the markers of a Resource, numbered from before+1. With
// wholeFrames, each is as long as its frame. Playing it then gives the end of that
// frame, or the end of the Resource if the marker stands there.
func markersOf(r cpl.Resource, before int, wholeFrames bool) *source {
	s := &source{name: "the markers", doc: &simplescheme.Document{EditRate: r.EditRate}, packed: new(packedEvents)}
	for i, m := range r.Markers {
		marker := markers.Marker{Name: m.Label, Comment: m.Annotation}
		if m.Scope != "" {
			marker.Extra = []markers.Extra{{Name: cplmarker.ExtraScope, Value: m.Scope}}
		}
		end := m.Offset
		if wholeFrames && end < math.MaxInt64 {
			end++
		}
		s.packed.add(simplescheme.Event{
			ID:     "marker-" + strconv.Itoa(before+i+1),
			Start:  simplescheme.At(m.Offset),
			End:    simplescheme.At(end),
			Fields: marker.Fields(),
		})
	}
	return s
}

// rewrite renames the references in fields of the source as merge has decided.
func (s *source) rewrite(fields simplescheme.Fields) simplescheme.Fields {
	if s.renamed == nil {
		return fields
	}
	return s.renamed.Rewrite(fields)
}

// unpack returns an event as its document has it, but for renamed references. Its
// Fields are put in buffer if they fit there.
func (s *source) unpack(e *event, buffer simplescheme.Fields) simplescheme.Event {
	whole := s.packed.whole(e.record, buffer)
	whole.Fields = s.rewrite(whole.Fields)
	return whole
}

// index sorts the events by time, and adds their ids to those of the track.
func (s *source) index(grid tickGrid, ids *eventIDs) error {
	perUnit, err := grid.ticks(s.doc.EditRate.Seconds(1))
	if err != nil {
		return err
	}
	s.events = make([]event, 0, s.packed.count)
	for record := range s.packed.records() {
		e := s.packed.bare(record)
		if e.Start.IsSet() && e.End.IsSet() && e.End.Compare(e.Start) < 0 {
			return imf.Failf("event %.60q of %s ends before it starts", e.ID, s.name).
				Advise("correct the document and add it again with %s", imf.OptionReplace)
		}
		s.events = append(s.events, event{
			Range:  interval.Range{Start: toTicks(e.Start, perUnit, -forever), End: toTicks(e.End, perUnit, forever)},
			record: record,
			order:  int32(len(s.events)),
			id:     ids.add(e.ID),
		})
	}
	slices.SortFunc(s.events, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.order, b.order))
	})
	extents := make([]interval.Range, len(s.events))
	for i := range s.events {
		extents[i] = s.events[i].extent()
	}
	s.times = interval.New(extents)
	return nil
}
