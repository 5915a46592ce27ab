package markers

import (
	"fmt"
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/source"
)

// This file finds and reads the markers of a Final Cut Pro project.

func isMarker(el *etree.Element) bool { return el.Tag == "marker" || el.Tag == "chapter-marker" }

// media returns the compound or multicam clip that an element shows, if any.
func (f *fcpxml) media(el *etree.Element) *etree.Element {
	if el.Tag != "ref-clip" && el.Tag != "mc-clip" {
		return nil
	}
	return f.resources[el.SelectAttrValue("ref", "")]
}

// hasMarkers reports whether an element is or holds a marker. Most clips have
// none, and need not be walked.
func (f *fcpxml) hasMarkers(el *etree.Element, depth int) bool {
	has, known := f.holdsMarkers[el]
	if known {
		return has
	}
	if isMarker(el) || depth > source.MaxDepth { // the walk refuses what is too deep
		return true
	}
	f.holdsMarkers[el] = true // so that a cycle is walked, and refused
	if media := f.media(el); media != nil {
		has = f.hasMarkers(media, depth+1)
	}
	for _, child := range el.ChildElements() {
		has = f.hasMarkers(child, depth+1) || has
	}
	f.holdsMarkers[el] = has
	return has
}

// longestPoint is a little more than a frame at 23.976. Final Cut Pro's markers are
// points, with the duration of one frame or sample of their clip. Other programs
// write ranges.
var longestPoint = big.NewRat(1, 23)

func (f *fcpxml) marker(el *etree.Element, place fcpPlace) {
	m := mark{line: f.doc.Place(el).Line}
	m.Name = el.SelectAttrValue("value", "")
	m.Comment = el.SelectAttrValue("note", "")
	if place.retimed != "" {
		f.skipRetimed(m.line, place.retimed)
		return
	}
	if done := el.SelectAttr("completed"); done != nil {
		m.Kind = "todo"
		m.Extra = []Extra{{"Completed", fmt.Sprint(done.Value == "1")}}
	}
	if el.Tag == "chapter-marker" {
		m.Kind = kindChapter
		m.Extra = []Extra{{"Poster offset", el.SelectAttrValue("posterOffset", "")}}
	}
	start, length := f.time(el, "start"), f.time(el, "duration")
	if length.Cmp(longestPoint) <= 0 {
		length.SetInt64(0)
	}
	if f.err == nil {
		f.err = f.addSeen(m, place.view, start, length)
	}
}
