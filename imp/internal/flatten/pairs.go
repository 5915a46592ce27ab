package flatten

import (
	"cmp"
	"context"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// Pairs is like [Track] for the marker track, but makes one range of each first-frame
// marker and its last-frame marker, and names events by their annotations. It also
// returns the one or two markers of each event.
func Pairs(
	ctx context.Context, p *cpl.Playlist, t *cpl.Track, env imf.Env,
) (*simplescheme.Document, [][]cplmarker.Mark, error) {
	doc, err := Track(ctx, p, t, Options{markerFrames: true}, env)
	if err != nil {
		return nil, nil, err
	}
	var played []simplescheme.Event
	var marks []cplmarker.Mark
	for e, err := range doc.All() {
		if err != nil {
			return nil, nil, err
		}
		if len(played) == cpl.MaxMarkers { // all are held in memory
			const tooMany = "with their repeats, the markers are past the limit of %d for pairing"
			return nil, nil, t.Place.Failf(tooMany, cpl.MaxMarkers).Advise("check RepeatCount")
		}
		played = append(played, e)
		marks = append(marks, MarkOf(e))
	}
	var events []simplescheme.Event
	var byEvent [][]cplmarker.Mark
	for i, partner := range cplmarker.Pair(marks) {
		e, m := played[i], marks[i]
		switch {
		case partner == cplmarker.Alone:
			e.End = e.Start
			e.Fields = describe(m, "")
			byEvent = append(byEvent, []cplmarker.Mark{m})
		case m.IsLast():
			continue
		default:
			e.End = played[partner].End
			e.Fields = describe(m, marks[partner].Annotation)
			byEvent = append(byEvent, []cplmarker.Mark{m, marks[partner]})
		}
		events = append(events, e)
	}
	doc.Events = simplescheme.EventsOf(slices.Clip(events)...)
	return doc, byEvent, nil
}

// MarkOf returns the CPL marker that an event of [Track] stands for.
func MarkOf(e simplescheme.Event) cplmarker.Mark {
	m, _ := markers.FromFields(e.Fields)
	mark := cplmarker.Mark{Label: m.Name, Annotation: m.Comment}
	if len(m.Extra) > 0 {
		mark.Scope = m.Extra[0].Value
	}
	mark.At, _ = e.Start.Int64()
	return mark
}

// describe returns the fields of an event that begins with a mark. The annotation
// of its last frame is kept if it says something else.
func describe(first cplmarker.Mark, lastAnnotation string) simplescheme.Fields {
	m := markers.Marker{Name: cmp.Or(first.Annotation, first.Label), Kind: first.Kind()}
	if lastAnnotation != first.Annotation {
		m.Comment = lastAnnotation
	}
	if first.Scope == cplmarker.OwnScope { // whose labels say no more than the kind
		m.Name = first.Annotation
		return m.Fields()
	}
	m.Extra = []markers.Extra{{Name: cplmarker.ExtraLabel, Value: first.Label}}
	if first.Scope != "" {
		m.Extra = append(m.Extra, markers.Extra{Name: cplmarker.ExtraScope, Value: first.Scope})
	}
	return m.Fields()
}
