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
		var marks []cplmarker.Mark
		var places []imf.Place
		for _, res := range t.Resources {
			elements := res.el.SelectElements("Marker")
			order := make([]int, len(res.Markers))
			for i := range order {
				order[i] = i
			}
			byOffset := func(a, b int) int { return cmp.Compare(res.Markers[a].Offset, res.Markers[b].Offset) }
			slices.SortStableFunc(order, byOffset)
			for _, i := range order {
				m, at := res.Markers[i], r.doc.Place(elements[i])
				r.checkLabel(m, at)
				time, plays := res.timeOf(m)
				frame, _, err := r.p.EditRate.Count(time)
				if plays && err == nil {
					mark := cplmarker.Mark{Label: m.Label, Scope: m.Scope, Annotation: m.Annotation, At: frame}
					marks, places = append(marks, mark), append(places, at)
				}
			}
		}
		for i, partner := range cplmarker.Pair(marks) {
			if m := marks[i]; partner == cplmarker.Alone && m.IsLast() {
				r.report(rule.CPLMarkerNoFirst.At(places[i],
					"the last-frame marker %.60q at %s follows no first-frame marker", m.Label, r.p.label(m.At)))
			}
		}
	}
}

// checkLabel passes any label in a scope that is not SMPTE's.
func (r *reader) checkLabel(m Marker, at imf.Place) {
	given, wanted := cmp.Or(m.Scope, cplmarker.Scope2013), cplmarker.ScopeOf(m.Label)
	switch {
	case !cplmarker.IsStandardScope(given) || given == wanted:
	case wanted == "":
		r.report(rule.CPLMarkerLabel.At(at, "the label %.60q is not one of the scope %.100q", m.Label, given))
	default:
		r.report(rule.CPLMarkerLabel.At(at, "the label %s is of the scope %q, not %.100q", m.Label, wanted, given))
	}
}
