package cpl

import (
	"cmp"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
)

func (r *reader) checkMarkers() {
	for _, t := range r.p.tracksOf(Markers) {
		r.checkMarkerTrack(t)
	}
}

func (r *reader) checkMarkerTrack(t *Track) {
	var marks []cplmarker.Mark // those that play, in order of time
	var places []imf.Place     // of each of marks
	for _, res := range t.Resources {
		elements := res.el.SelectElements("Marker")
		for _, i := range orderByOffset(res.Markers) {
			m := res.Markers[i]
			at := r.doc.Place(elements[i])
			r.checkLabel(m, at)
			time, plays := res.timeOf(m)
			frame, _, err := r.p.EditRate.Count(time)
			if plays && err == nil {
				mark := cplmarker.Mark{Label: m.Label, Scope: m.Scope, Annotation: m.Annotation, At: frame}
				marks = append(marks, mark)
				places = append(places, at)
			}
		}
	}
	for i, partner := range cplmarker.Pair(marks) {
		m := marks[i]
		if partner == cplmarker.Alone && m.IsLast() {
			r.report(rule.CPLMarkerNoFirst.At(places[i],
				"the last-frame marker %.60q at %s follows no first-frame marker", m.Label, r.p.label(m.At)))
		}
	}
}

// orderByOffset returns the indexes of markers in the order in which they play.
func orderByOffset(markers []Marker) []int {
	order := make([]int, len(markers))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(markers[a].Offset, markers[b].Offset) })
	return order
}

// checkLabel passes any label in a scope that is not SMPTE's.
func (r *reader) checkLabel(m Marker, at imf.Place) {
	given := cmp.Or(m.Scope, cplmarker.Scope2013)
	wanted := cplmarker.ScopeOf(m.Label)
	switch {
	case !cplmarker.IsStandardScope(given) || given == wanted:
	case wanted == "":
		r.report(rule.CPLMarkerLabel.At(at, "the label %.60q is not one of the scope %.100q", m.Label, given))
	default:
		r.report(rule.CPLMarkerLabel.At(at, "the label %s is of the scope %q, not %.100q", m.Label, wanted, given))
	}
}
